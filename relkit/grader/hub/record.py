"""Who may log in to a course's hub, and where its parts are.

The running hub reads this, not the roster: a slip there must not stop anybody handing in.
"""

from dataclasses import asdict, dataclass, field
from pathlib import Path

from relkit.errors import InputError
from relkit.grader.course.folder import HUB_FILE
from relkit.grader.files import damaged, read_json, write_json
from relkit.i18n import _

FORMAT = 1
FOLDER = "hub"  # in the course
SENT = f"{FOLDER}/sent"  # what is put in a student's folder here reaches them


@dataclass
class Person:
    id: str  # a student's, or an instructor's name as it was given
    name: str
    password: str  # the one that was issued; they may have changed it
    is_instructor: bool = False
    is_allowed: bool = True  # one who has left keeps their login and their files


@dataclass
class Hub:
    folder: str  # outside the course, which students cannot enter
    owner: str  # the account that owns the course, and as which instructors work
    host: str = "127.0.0.1"
    port: int = 8000
    language: str = "en"
    time_zone: str = "UTC"
    shares_course: bool = False  # whether instructors get it, or only what students do
    people: dict[str, Person] = field(default_factory=dict)  # by login, which names their account

    @property
    def address(self) -> str:
        return f"http://{self.host}:{self.port}"

    @property
    def workbook(self) -> Path:
        return Path(self.folder, "workbook")

    @property
    def students_python(self) -> Path:
        return self.workbook / ".venv/bin/python"

    @property
    def state(self) -> Path:
        return Path(self.folder, "state")

    def home(self, login: str) -> Path:
        return Path(self.folder, "home", login)

    def allowed(self, are_instructors: bool) -> dict[str, Person]:
        return {
            login: one
            for login, one in self.people.items()
            if one.is_allowed and one.is_instructor == are_instructors
        }

    @property
    def logins(self) -> dict[str, str]:
        """By what a person may type: their login, or else their id."""
        by_id = {one.id.casefold(): login for login, one in self.people.items() if one.is_allowed}
        return by_id | {login: login for login, one in self.people.items() if one.is_allowed}

    def whose(self, name: str) -> str | None:
        """The login that a name means. Unlike `logins`, it keeps those of people who have left."""
        return (
            name.casefold() if name.casefold() in self.people else self.logins.get(name.casefold())
        )

    @property
    def proxy_file(self) -> Path:
        """It is there while the hub runs."""
        return self.state / "proxy.pid"

    def save(self, root: Path) -> None:
        write_json(root / HUB_FILE, {"format": FORMAT, **asdict(self)})


def find_hub(root: Path) -> Hub | None:
    path = root / HUB_FILE
    if not (stored := read_json(path)):
        return None
    try:
        if stored.pop("format") > FORMAT:
            newer = _("{path}: this record is from a newer relkit. Upgrade relkit.")
            raise InputError(newer.format(path=path))
        stored["people"] = {login: Person(**one) for login, one in stored["people"].items()}
        return Hub(**stored)
    except (KeyError, TypeError, AttributeError):
        raise damaged(path) from None


def hub_of(root: Path) -> Hub:
    if hub := find_hub(root):
        return hub
    raise InputError(_("{folder} has no hub. `relkit hub` sets one up.").format(folder=root))
