"""Two addresses on the hub, behind its login: what a student is given, and handing in.

Only bytes pass through them. Nothing with more rights than a student's ever opens their folder.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from jupyterhub.apihandlers.base import APIHandler
from jupyterhub.user import User
from tornado import web

from relkit.errors import RelkitError
from relkit.grader.hub.hand_ins import accept
from relkit.grader.hub.offer import offer, standing
from relkit.grader.hub.record import Hub, hub_of
from relkit.i18n import _

_ONE_AT_A_TIME = ThreadPoolExecutor(1)  # so that a double click cannot make one attempt twice


class _StudentsOwn(APIHandler):  # type: ignore[misc]
    def initialize(self, root: Path, course_hub: Hub) -> None:
        self.root, self.course_hub = root, course_hub

    @property
    def login(self) -> str:
        user = self.current_user
        if not isinstance(user, User) or user.name not in self.course_hub.logins.values():
            raise web.HTTPError(403)
        return str(user.name)


class Files(_StudentsOwn):
    def get(self, name: str) -> None:
        files = offer(self.root, self.course_hub, self.login)
        if not name:
            digests = {path: file.digest for path, file in files.items()}
            table = standing(self.root, self.course_hub, self.login)
            self.finish({"files": digests, "standing": table})
        elif name in files:
            self.set_header("Content-Type", "application/octet-stream")
            self.finish(files[name].read())
        else:
            raise web.HTTPError(404)


class HandIn(_StudentsOwn):
    async def post(self) -> None:
        work = (self.root, self.course_hub, self.login, self.request.body, datetime.now(UTC))
        try:
            answer = {"receipt": await asyncio.wrap_future(_ONE_AT_A_TIME.submit(accept, *work))}
        except RelkitError as problem:
            answer = {"refusal": str(problem)}
        except OSError as error:
            self.log.error("%s: %s", self.login, error)
            answer = {"refusal": _("The server could not store it. Tell your instructor at once.")}
        self.set_status(200 if "receipt" in answer else 400)
        self.finish(answer)


def routes(root: Path) -> list[Any]:
    course = {"root": root, "course_hub": hub_of(root)}
    return [("/api/relkit/files/(.*)", Files, course), ("/api/relkit/hand-in", HandIn, course)]
