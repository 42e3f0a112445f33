"""The marking page's addresses on the Jupyter server, behind that server's login."""

import asyncio
import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.utils import url_path_join
from tornado import web

from relkit.errors import InputError, RelkitError, file_problem
from relkit.foreign import in_our_language
from relkit.grader.by_hand.desk import Desk
from relkit.grader.by_hand.following import Follower
from relkit.grader.by_hand.pile import Pile, Question, grounds
from relkit.grader.gradebook.hand_marks import transaction
from relkit.grader.reports.pages import PAGES
from relkit.i18n import _


class Office:
    """What the server keeps between requests."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._piles: dict[str, Pile] = {}
        self._followers: dict[str, Follower] = {}

    def pile(self, name: str) -> Pile:
        if name not in self._piles or self._piles[name].grounds != grounds(self.root, name):
            try:
                self._piles[name] = Pile(self.root, name)
            except RelkitError:
                if name not in self._piles:
                    raise
                # A slip in the settings must not stop the marking. The follower will name it.
                self._piles[name].grounds = grounds(self.root, name)
                self.follower(name).nudge()
        return self._piles[name]

    def follower(self, name: str) -> Follower:
        return self._followers.setdefault(name, Follower(self.root, name))


class _Handler(JupyterHandler):
    auth_resource = "contents"
    _nonce = ""

    def initialize(self, office: Office) -> None:
        self.office = office

    @property
    def content_security_policy(self) -> str:
        """Only the page's own script runs, and nothing is fetched from elsewhere."""
        scripts = f"'nonce-{self._nonce}'" if self._nonce else "'none'"
        return (
            f"default-src 'none'; script-src {scripts}; style-src 'unsafe-inline'; img-src data:; "
            "connect-src 'self'; form-action 'none'; base-uri 'none'; frame-ancestors 'self'"
        )

    @contextmanager
    def answering(self) -> Iterator[None]:
        self.set_header("Cache-Control", "no-store")
        try:
            yield
        except (RelkitError, OSError, sqlite3.Error) as error:
            text = file_problem(error) if isinstance(error, OSError) else str(error)
            self.set_status(409)
            self.set_header("Content-Type", "text/plain; charset=utf-8")
            text = in_our_language(text)
            self.finish(f"gradebook.db: {text}" if isinstance(error, sqlite3.Error) else text)

    def question(self, name: str) -> tuple[Pile, Question]:
        pile = self.office.pile(name)
        if not (question := pile.questions.get(self.get_argument("question"))):
            raise InputError(_("There is no such question. Reload the page."))
        return pile, question


class Page(_Handler):
    @web.authenticated
    @authorized
    async def get(self, name: str) -> None:
        with self.answering():
            if "JUPYTERHUB_USER" in os.environ:  # where no `relkit mark` brought it up to date
                self.office.pile(name)  # which refuses an assignment that has no marks
                await asyncio.to_thread(self.office.follower(name).run)
            pile, self._nonce = self.office.pile(name), secrets.token_hex(16)
            self.set_header("Content-Security-Policy", self.content_security_policy)
            page = PAGES.get_template("mark.html")
            self.finish(page.render(pile=pile, nonce=self._nonce, xsrf=self.xsrf_token.decode()))


class Work(_Handler):
    @web.authenticated
    @authorized
    def get(self, name: str) -> None:
        with self.answering():
            pile, question = self.question(name)
            self.finish(pile.pane(question, pile.course.student(self.get_argument("student"))))


class Tables(_Handler):
    @web.authenticated
    @authorized
    def get(self, name: str) -> None:
        with self.answering():
            one = self.office.follower(name)
            self.finish({"behind": one.is_behind, "problem": one.problem, "warnings": one.warnings})


class Marks(_Handler):
    @web.authenticated
    @authorized
    def get(self, name: str, _what: str) -> None:
        with self.answering():
            pile, question = self.question(name)
            with transaction(pile.course.root) as database:
                state = Desk(pile, question, database).state()
            self.finish(state)

    @web.authenticated
    @authorized
    def post(self, name: str, what: str) -> None:
        with self.answering():
            pile, question = self.question(name)
            with transaction(pile.course.root) as database:
                desk = Desk(pile, question, database)
                (desk.mark if what == "marks" else desk.rubric)(self.get_json_body() or {})
                state = desk.state()
            self.office.follower(name).nudge()
            self.finish(state)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    page = url_path_join(server.base_url, r"relkit/mark/(\w+)")
    routes = {"": Page, "/work": Work, "/tables": Tables, "/(marks|rubric)": Marks}
    office = {"office": Office(Path(server.root_dir))}
    server.web_app.add_handlers(".*$", [(page + end, x, office) for end, x in routes.items()])
