"""`relkit hub`: bringing the server in line with the course. It can be run again at any time."""

import os
import re
import shlex
import shutil
import stat
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from itertools import count
from pathlib import Path

from relkit.coursework.catalogue import all_names
from relkit.coursework.workbook import workbook_root
from relkit.errors import InputError
from relkit.grader.course.folder import SETTINGS_FILE, Course
from relkit.grader.course.pack import write_pack
from relkit.grader.course.roster import csv_bytes
from relkit.grader.files import Generated
from relkit.grader.hub import accounts, ports
from relkit.grader.hub.backlog import hub_warnings
from relkit.grader.hub.record import FOLDER, Hub, find_hub
from relkit.grader.hub.workbook import common_python, install_workbook
from relkit.grader.reports.saving import write_and_tell
from relkit.i18n import _

CONFIG_FILE = "jupyterhub_config.py"
PASSWORDS_FILE = f"{FOLDER}/passwords.csv"
INSTRUCTORS_PAGE = "start-here.md"
_USUAL_PARENT = Path("/srv/relkit")
_CONFIG = """\
# {about}

from pathlib import Path

from relkit.grader.hub.config import configure

c = get_config()  # noqa: F821
configure(c, Path(__file__).parent, idle_minutes=60)

c.Spawner.mem_limit = "2G"  # {memory}

# {own}
# c.JupyterHub.ssl_cert = "/etc/ssl/certs/hub.pem"
# c.JupyterHub.ssl_key = "/etc/ssl/private/hub.key"
"""


def _check_server() -> None:
    if sys.platform != "linux" or os.geteuid() != 0:
        raise InputError(_("A hub needs Linux and root's rights, since it makes accounts."))
    if not (find_spec("jupyterhub") and find_spec("jupyterhub_idle_culler")):
        raise InputError(
            _('JupyterHub is missing. In relkit\'s folder, run `pip install ".[hub]"`.')
        )
    if not shutil.which("configurable-http-proxy"):
        message = _("The proxy is missing. On Debian: `apt install node-configurable-http-proxy`.")
        raise InputError(message)


def _is_free(folder: Path) -> bool:
    return not folder.exists() or (folder.is_dir() and not any(folder.iterdir()))


def _opened(root: Path, folder: Path | None) -> Hub:
    if hub := find_hub(root):
        if folder and folder.resolve() != Path(hub.folder):
            message = _("The students' files are in {folder}, and must stay there.")
            raise InputError(message.format(folder=hub.folder))
        return hub
    name = accounts.plain_name(root.name) or "course"
    usual = (_USUAL_PARENT / (name if n == 1 else f"{name}-{n}") for n in count(1))
    folder = folder.resolve() if folder else next(filter(_is_free, usual))
    is_inside = any(map(folder.is_relative_to, (root, workbook_root())))
    if is_inside or not _is_free(folder) or re.search(r"[:\x00-\x1f]", str(folder)):
        message = _(
            "{folder} cannot hold the students' files. Name a new or empty folder outside the "
            "course and relkit, with no colon in its path."
        )
        raise InputError(message.format(folder=folder))
    return Hub(str(folder), accounts.free_login(f"relkit-{name}"))


def _barrier(*paths: Path) -> Path | None:
    """A folder on the way to one of them that ordinary users cannot pass."""
    above = (parent for path in paths for parent in reversed(path.parents) if parent.exists())
    closed = (one for one in above if not one.stat().st_mode & stat.S_IXOTH)
    return next((one for one in closed if one != workbook_root()), None)  # open to instructors


def _check_places(root: Path, hub: Hub) -> list[str]:
    if closed := _barrier(Path(hub.folder)):
        message = _(
            "Students could not reach {path}, as {closed} is closed. Name another --folder."
        )
        raise InputError(message.format(path=hub.folder, closed=closed))
    are_named = bool(hub.allowed(are_instructors=True))
    closed = _barrier(root, workbook_root(), Path(sys.prefix), Path(sys.executable).resolve())
    hub.shares_course = are_named and not closed
    message = _(
        "Instructors who log in get only the lectures, as {closed} is closed. To give them the "
        "course, keep it under /srv, and install relkit under /opt with the system's Python."
    )
    return [message.format(closed=closed)] if are_named and closed else []


def _logins_of(hub: Hub, names: Sequence[str]) -> list[str]:
    for unknown in (name for name in names if name.casefold() not in hub.logins):
        raise InputError(_("Nobody on this hub is called {name}.").format(name=unknown))
    return [hub.logins[name.casefold()] for name in names]


def _close(folder: Path) -> None:
    folder.chmod(folder.stat().st_mode & ~stat.S_IRWXO)


def _shut_students_out(root: Path, hub: Hub) -> None:
    import pwd

    # A backup's owner may be a number that is now a student's, or nobody's.
    others = {one.pw_uid for one in pwd.getpwall() if one.pw_uid and one.pw_name not in hub.people}
    if hub.shares_course or root.stat().st_uid not in others:
        accounts.give(root, hub.owner)
    shutil.chown(workbook_root(), group=accounts.INSTRUCTORS_GROUP)
    _close(workbook_root())
    for secret in (root / SETTINGS_FILE, workbook_root() / "solutions"):
        if any(accounts.succeeds_as(login, "test", "-r", secret) for login in hub.people):
            message = _("Students can still read {path}. Move it to a disk that keeps permissions.")
            raise InputError(message.format(path=secret))


def _instructors_page() -> str:
    link = "- [{0}](/hub/user-redirect/relkit/mark/{0})"
    return _(
        "# Your course\n"
        "\n"
        "Students' logins and passwords are in `{passwords}`. Give each student their own line.\n"
        "\n"
        "Type the commands in a terminal: *File → New → Terminal*.\n"
        "\n"
        "| Command | What it does |\n"
        "|:--|:--|\n"
        "| `relkit release structure` | puts each student's handout into their folder |\n"
        "| `relkit receipts structure` | lists who has handed in, and when |\n"
        "| `relkit grade structure` | grades what has been handed in |\n"
        "| `relkit feedback structure` | sends the students their feedback |\n"
        "| `relkit term` | writes the term table |\n"
        "\n"
        "The tables are in the folder `grades`. After grading, mark the conclusions here:\n"
        "\n"
        "{links}\n"
    ).format(passwords=PASSWORDS_FILE, links="\n".join(map(link.format, all_names())))


def _write_files(course: Course, hub: Hub) -> list[str]:
    if not (config := course.root / CONFIG_FILE).exists():
        text = _CONFIG.format(
            about=_(
                "Written once by `relkit hub`, which keeps the list of people in hub/hub.json."
            ),
            memory=_("for each of a student's processes"),
            own=_("Add your own settings below. Without a TLS proxy in front, you need these two:"),
        )
        config.write_text(text, encoding="utf-8")
    groups = {one.id: one.group for one in course.students}
    rows = [
        (one.name, _("instructor") if one.is_instructor else groups[one.id], login, one.password)
        for login, one in hub.people.items()
        if one.is_allowed
    ]
    header = [_("Full name"), _("Group"), _("Login"), _("Password")]
    table = csv_bytes(header, rows, "," if hub.language == "en" else ";")
    write_pack(course)
    with Generated(course.root) as generated:
        generated.write_unless_edited(course.root / INSTRUCTORS_PAGE, _instructors_page().encode())
        return write_and_tell(generated, course.root / PASSWORDS_FILE, table)


def start_command(root: Path) -> str:
    return shlex.join([sys.executable, "-m", "jupyterhub", "-f", str(root.resolve() / CONFIG_FILE)])


def set_up(
    course: Course,
    track: accounts.Track,
    instructors: Sequence[str] = (),
    listen: str | None = None,
    folder: Path | None = None,
    new_passwords: Sequence[str] = (),
) -> tuple[Hub, list[str]]:
    """What is not given stays as it was. Returns the hub, and warnings."""
    _check_server()
    root, settings = course.root.resolve(), course.settings
    hub = _opened(root, folder)
    hub.host, hub.port = ports.read_address(listen) if listen else (hub.host, hub.port)
    hub.language, hub.time_zone = settings.language, str(settings.time_zone)
    named = instructors or [one.id for one in hub.allowed(are_instructors=True).values()]
    accounts.enlist(hub, course.students, filter(None, map(str.strip, named)))
    for login in (reissued := _logins_of(hub, new_passwords)):
        hub.people[login].password = accounts.new_password()
    warnings = _check_places(root, hub)
    accounts.refuse_clashes(hub)
    if not hub.proxy_file.exists():
        ports.refuse_taken(hub)
    python = common_python()

    os.umask(0o022)  # students must be able to read their workbook
    _close(root)  # before any password is in it
    hub.save(root)  # before any account is made, so that a killed run can be taken up
    hub.workbook.mkdir(parents=True, exist_ok=True)
    for path, mode in ((hub.state, 0o700), (hub.home(""), 0o711)):
        path.mkdir(mode, exist_ok=True)
        path.chmod(mode)
    Path(hub.folder).chmod(0o755)
    accounts.make_accounts(hub, reissued, track)
    _shut_students_out(root, hub)
    install_workbook(course, hub, python)
    return hub, warnings + _write_files(course, hub) + hub_warnings(course)
