"""What a student is given: files, by their paths in their folder, and a table of their work."""

import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from zoneinfo import ZoneInfo

from relkit.grader.course.pack import PACK_FILE
from relkit.grader.files import digest
from relkit.grader.hub.hand_ins import hand_ins, handout_folder, released, settings_of
from relkit.grader.hub.record import SENT, Hub
from relkit.i18n import _
from relkit.presentation import escape, table

_FROM_PACK = re.compile(r"[^/]+/(notebooks/.*[^/]|assignments/[^/]+\.ipynb|custom/.*[^/])")


@dataclass(frozen=True)
class File:
    digest: str
    read: Callable[[], bytes]


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_ctime_ns, status.st_size


@lru_cache(maxsize=1)
def _packed(path: Path, _changed: tuple[int, int]) -> dict[str, File]:
    with zipfile.ZipFile(path) as pack:
        found = filter(None, map(_FROM_PACK.fullmatch, pack.namelist()))
        files = {re.sub("^custom/", ".relkit/custom/", x[1]): pack.read(x[0]) for x in found}
    return {name: File(digest(data), partial(bytes, data)) for name, data in files.items()}


@lru_cache(maxsize=100_000)
def _loose(path: Path, _changed: tuple[int, int]) -> File:
    return File(digest(path.read_bytes()), path.read_bytes)


def _files_in(folder: Path, prefix: str = "") -> Iterator[tuple[str, Path]]:
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder)
        if path.is_file() and not any(part.startswith(".") for part in inner.parts):
            yield prefix + inner.as_posix(), path


def offer(root: Path, hub: Hub, login: str) -> dict[str, File]:
    who, own = hub.people[login].id, dict[str, Path]()
    for name in released(root):
        own |= _files_in(handout_folder(root, name, who), "homework/")
        own |= {f"receipts/{name}-{x.code}.ipynb": x.path for x in hand_ins(root, name, who)}
    for folder in sorted(root.glob(f"{SENT}/*")):
        if folder.name.casefold() in (login, who.casefold()) and hub.whose(folder.name) == login:
            for name, path in _files_in(folder):
                # In a folder of its own, a file cannot hide a handout or a lecture.
                own[name if name.startswith(("feedback/", "receipts/")) else f"sent/{name}"] = path
    files = {name: _loose(path, _stamp(path)) for name, path in own.items()}
    with suppress(FileNotFoundError):
        return _packed(root / PACK_FILE, _stamp(root / PACK_FILE)) | files
    return files


def standing(root: Path, hub: Hub, login: str) -> str:
    """In Markdown: each assignment's deadline, and when it was last handed in."""
    who, zone, rows = hub.people[login].id, ZoneInfo(hub.time_zone), []
    due = settings.deadline if (settings := settings_of(root)) else {}
    no_date = "—" if settings else "?"
    for name in (one for one in released(root) if handout_folder(root, one, who).is_dir()):
        last = due[name].due_for(who).astimezone(zone) if name in due else None
        attempts, state = hand_ins(root, name, who), _("not handed in")
        if attempts:
            time = f"{attempts[-1].moment(zone):%Y-%m-%d %H:%M}"
            state = _("{time}, attempt {number}").format(time=time, number=len(attempts))
        rows.append([escape(name), f"{last:%Y-%m-%d %H:%M %Z}" if last else no_date, state])
    return table([_("Assignment"), _("Deadline"), _("Last handed in")], rows) if rows else ""
