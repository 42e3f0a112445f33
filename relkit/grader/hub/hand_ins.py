"""Attempts handed in on the hub. They lie in the course as an inbox, which no student can reach."""

import os
import secrets
import shutil
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path
from zoneinfo import ZoneInfo

from relkit.coursework.notebooks import Cell, Submitted, read_submitted
from relkit.errors import InputError, RelkitError, TooLargeError
from relkit.grader.course.folder import SETTINGS_FILE
from relkit.grader.course.master import SETUP
from relkit.grader.course.settings import Settings, read_settings
from relkit.grader.course.times import read_time
from relkit.grader.files import give_to_owner, write_atomically
from relkit.grader.hub.record import FOLDER, SENT, Hub, Person
from relkit.grader.intake.attempts import MAX_ATTEMPTS
from relkit.grader.intake.identity import claim_of
from relkit.grader.intake.lateness import TIMESTAMP_FILE, write_timestamp
from relkit.i18n import _
from relkit.presentation import number
from relkit.textfiles import read_text

MAX_TOTAL_BYTES = 100_000_000  # of one student's attempts at one assignment

_last_settings: dict[Path, Settings] = {}


@dataclass(frozen=True)
class HandIn:
    """The notebook, at ASSIGNMENT/STUDENT_ID/NUMBER-CODE/ASSIGNMENT.ipynb."""

    path: Path

    @property
    def student_id(self) -> str:
        return self.path.parts[-3]

    @property
    def code(self) -> str:
        """On the receipt. It begins with the attempt's number."""
        return self.path.parent.name

    @property
    def name(self) -> str:
        """Within the inbox."""
        return "/".join(self.path.parts[-3:])

    def moment(self, zone: tzinfo) -> datetime:
        text = read_text(self.path.with_name(TIMESTAMP_FILE), limit=1000)
        return read_time(text.strip(), zone).astimezone(zone)


def inbox_of(root: Path, assignment: str) -> Path:
    return root / FOLDER / "handed-in" / assignment


def hand_ins(root: Path, assignment: str, student_id: str = "*") -> list[HandIn]:
    paths = inbox_of(root, assignment).glob(f"{student_id.casefold()}/*/{assignment}.ipynb")
    return list(map(HandIn, sorted(paths)))


def released(root: Path) -> list[str]:
    return sorted(one.name for one in root.glob("handout/*") if one.is_dir())


def settings_of(root: Path) -> Settings | None:
    """The last that could be read: the instructor may be in the middle of an edit."""
    with suppress(RelkitError, OSError):
        _last_settings[root] = read_settings(root / SETTINGS_FILE)
    return _last_settings.get(root)


def handout_folder(root: Path, assignment: str, student_id: str) -> Path:
    return root / "handout" / assignment / student_id


def _handout_cells(root: Path, assignment: str, student: Person) -> tuple[Cell, ...]:
    with suppress(RelkitError, OSError):
        path = handout_folder(root, assignment, student.id) / f"{assignment}.ipynb"
        return read_submitted(path.read_bytes()).cells
    return ()


def _assignment_of(root: Path, student: Person, notebook: Submitted) -> str:
    claim = claim_of(notebook)
    if (claim.student_id or "").casefold() != student.id.casefold():
        raise InputError(_("This is not your handout. Yours are in the folder homework."))
    if claim.assignment not in released(root):
        message = _("This course has not handed out an assignment called {name!r:.40}.")
        raise InputError(message.format(name=claim.assignment))
    return str(claim.assignment)


def _is_blank(notebook: Submitted, handout: Sequence[Cell]) -> bool:
    given = {"", *(cell.source.strip() for cell in handout)}
    return all(cell.is_untouched or cell.source.strip() in given for cell in notebook.cells)


def _caution(notebook: Submitted, handout: Sequence[Cell]) -> str:
    """Work on other data is still taken, as the deadline may be a minute away."""
    own = {cell.source.strip() for cell in notebook.cells}
    if all(cell.source.strip() in own for cell in handout if SETUP in cell.ids):
        return ""
    return _(
        "\nTake care: the first code cell is not that of your current handout, whose data the "
        "marking uses. Look on the first page for a corrected one, and hand that in.\n"
    )


def _receipt(root: Path, student: Person, one: HandIn, zone: tzinfo) -> str:
    moment, assignment = one.moment(zone), one.path.stem
    text = _(
        "Assignment: {assignment}\n"
        "Student: {name}\n"
        "Server's time: {time}\n"
        "Attempt: {number} of at most {most}\n"
        "Receipt: {code}\n"
    ).format(
        assignment=assignment,
        name=student.name,
        time=f"{moment:%Y-%m-%d %H:%M:%S %Z}",
        number=int(one.code.partition("-")[0]),
        most=MAX_ATTEMPTS,
        code=one.code,
    )
    if not (settings := settings_of(root)):
        return text
    if settings.attempts == "best":
        text += _("Your best attempt counts.\n")
    else:
        text += _("Your last attempt counts, even if an earlier one is better.\n")
    deadline = settings.deadline.get(assignment)
    if deadline and (days := deadline.days_late(student.id, moment)):
        message = _(
            "It is late: by the course's settings it was due {due}, and costs {per_cent} %.\n"
        )
        text += message.format(
            due=f"{deadline.due_for(student.id).astimezone(zone):%Y-%m-%d %H:%M}",
            per_cent=number(deadline.per_cent(days)),
        )
    return text


def _store(one: HandIn, data: bytes, moment: datetime, draft: Path) -> None:
    """Whole or not at all, and on the disk before a receipt says so."""
    try:
        write_atomically(draft / one.path.name, data)
        (draft / one.path.name).chmod(0o444)  # or JupyterLab would save an instructor's run of it
        write_timestamp(draft / TIMESTAMP_FILE, moment)
        one.path.parents[1].mkdir(parents=True, exist_ok=True)
        draft.rename(one.path.parent)
    finally:
        shutil.rmtree(draft, ignore_errors=True)
    for path in (*one.path.parent.iterdir(), *one.path.parents[:3]):
        os.fsync(descriptor := os.open(path, os.O_RDONLY))
        os.close(descriptor)


def accept(root: Path, hub: Hub, login: str, data: bytes, moment: datetime) -> str:
    """Keep an attempt, and return the text of its receipt."""
    student, zone = hub.people[login], ZoneInfo(hub.time_zone)
    assignment = _assignment_of(root, student, notebook := read_submitted(data))
    if _is_blank(notebook, handout := _handout_cells(root, assignment, student)):
        raise InputError(_("Nothing is filled in. Is your work in another notebook?"))
    caution = _caution(notebook, handout)
    earlier = hand_ins(root, assignment, student.id)
    sizes = [one.path.stat().st_size for one in earlier]
    for one, size in zip(earlier, sizes, strict=True):
        if size == len(data) and one.path.read_bytes() == data:
            again = _("You have handed in this very notebook before. Its receipt stands.")
            return f"{again}\n\n{_receipt(root, student, one, zone)}{caution}"
    if len(earlier) >= MAX_ATTEMPTS or sum(sizes) + len(data) > MAX_TOTAL_BYTES:
        message = _(
            "One assignment takes at most {count} attempts and {size:g} MB. Download the notebook, "
            "and send it to your instructor."
        )
        raise TooLargeError(message.format(count=MAX_ATTEMPTS, size=MAX_TOTAL_BYTES / 1e6))
    code = f"{len(earlier) + 1:02}-{secrets.token_hex(4)}"
    inbox = inbox_of(root, assignment)
    one = HandIn(inbox / student.id.casefold() / code / f"{assignment}.ipynb")
    _store(one, data, moment, draft=inbox.with_name(f".{code}"))
    text = _receipt(root, student, one, zone) + caution
    copy = root / SENT / login / "receipts" / f"{assignment}-{code}.txt"
    with suppress(OSError):  # the attempt is in, and the student must be told so
        write_atomically(copy, text.encode())
        for path in (*one.path.parent.iterdir(), copy):
            give_to_owner(root, [path, *(x for x in path.parents if x.is_relative_to(root))])
    return text
