"""What was seen of an assignment's work: each file, where it lay, and each claim about its time.

Nothing here is a decision. Times are kept as they were written, and nobody owns a file yet, so a
corrected roster, zone or deadline corrects every mark. The files themselves are under received/.
"""

import re
from dataclasses import asdict, dataclass, field, replace
from datetime import datetime, tzinfo
from pathlib import Path, PurePosixPath
from typing import Any

from relkit.coursework.notebooks import read_submitted
from relkit.errors import InputError, RelkitError
from relkit.grader.files import damaged, digest, read_json, write_atomically, write_json
from relkit.grader.intake.identity import Claim, claim_of
from relkit.grader.moodle.worksheet import Entry, Upload, as_upload
from relkit.i18n import _

FORMAT = 1
UNMATCHED = "(unmatched)"  # no student's id has brackets
HUB = "(hub)"  # as an inbox: the hub's login says whose its files are, and its clock when they came


@dataclass
class File:
    name: str  # within its inbox
    digest: str
    modified: str = ""  # its own time; one from a zip has no zone
    problem: str = ""  # why it is no readable notebook
    claim: Claim = field(default_factory=Claim)
    is_renamed: bool = False  # it has since been seen under another name, in the same inbox

    @classmethod
    def examined(cls, name: str, data: bytes, modified: str = "") -> "File":
        try:
            return cls(name, digest(data), modified, claim=claim_of(read_submitted(data)))
        except RelkitError as problem:
            return cls(name, digest(data), modified, str(problem))

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name)

    @property
    def upload(self) -> Upload | None:
        return as_upload(self.path)

    @property
    def is_notebook(self) -> bool:
        return not self.problem or self.path.suffix.lower() == ".ipynb"

    @property
    def kept_name(self) -> str:
        safe = re.sub(r"[^\w.() -]", "_", self.path.name)[-60:].rstrip(". ")
        return f"{self.digest[:8]}-{safe}"

    def own_time(self, zone: tzinfo) -> float:
        if not self.modified:
            return 0
        moment = datetime.fromisoformat(self.modified)
        return moment.replace(tzinfo=moment.tzinfo or zone).timestamp()


@dataclass
class Parcel:
    """Files that one time speaks for: a folder with a timestamp.txt, an upload, or a lone file."""

    inbox: str  # empty for what an earlier release took in
    files: list[File]
    turn: int  # commands that brought something new are counted from 1
    stamp: str = ""  # its timestamp.txt
    sheets: list[int] = field(default_factory=list)  # the turns of worksheets given with it
    student: str = ""  # if it was found already filed under a student
    is_replaced: bool = False  # by an earlier release, under which only the last file counted

    @property
    def contents(self) -> frozenset[str]:
        return frozenset(file.digest for file in self.files)


@dataclass
class Sheet:
    """One of Moodle's worksheets."""

    turn: int
    rows: dict[int, Entry]


@dataclass(frozen=True)
class Unmatched:
    file: str
    reason: str


def _parcel(stored: dict[str, Any]) -> Parcel:
    files = [File(**one | {"claim": Claim(**one["claim"])}) for one in stored["files"]]
    return replace(Parcel(**stored), files=files)


def _sheet(stored: dict[str, Any]) -> Sheet:
    return Sheet(stored["turn"], {int(n): Entry(**row) for n, row in stored["rows"].items()})


class Facts:
    def __init__(self, root: Path, assignment: str) -> None:
        self.folder = root / "received" / assignment
        self.path = self.folder / "facts.json"
        stored = read_json(self.path)
        try:
            if stored.get("format", FORMAT) > FORMAT:
                newer = _("{path}: this record is from a newer relkit. Upgrade relkit.")
                raise InputError(newer.format(path=self.path))
            self.parcels = [_parcel(one) for one in stored.get("parcels", [])]
            self.sheets = [_sheet(one) for one in stored.get("sheets", [])]
        except (KeyError, TypeError, AttributeError):
            raise damaged(self.path) from None
        # The instructor's corrections, by "STUDENT_ID/DIGEST": a mended copy's digest, and a time.
        self.mends: dict[str, str] = stored.get("mends", {})
        self.times: dict[str, str] = stored.get("times", {})

    @property
    def next_turn(self) -> int:
        turns = [one.turn for one in self.parcels] + [one.turn for one in self.sheets]
        return 1 + max(turns, default=0)

    @property
    def rows(self) -> dict[int, Entry]:
        """Each of Moodle's participants, as the newest worksheet that lists them has it."""
        return {number: row for sheet in self.sheets for number, row in sheet.rows.items()}

    def save(self) -> None:
        record = {
            "format": FORMAT,
            "parcels": [asdict(one) for one in self.parcels],
            "sheets": [asdict(one) for one in self.sheets],
            "mends": self.mends,
            "times": self.times,
        }
        write_json(self.path, record)

    def mended(self, content: str) -> File:
        """An instructor's mended copy, by its digest."""
        return File(f"edited-{self.folder.name}.ipynb", content)

    def keep(self, file: File, data: bytes, owner: str = UNMATCHED) -> None:
        write_atomically(self.folder / owner / file.kept_name, data)

    def kept(self, file: File, owner: str) -> Path:
        """The file's place in its owner's folder, to which it is brought if it lies elsewhere."""
        path = self.folder / owner / file.kept_name
        if path.exists():
            return path
        if (waiting := self.folder / UNMATCHED / file.kept_name).exists():
            path.parent.mkdir(exist_ok=True)
            return waiting.replace(path)
        for other in self.folder.glob(f"*/{file.digest[:8]}-*"):
            if digest(data := other.read_bytes()) == file.digest:
                write_atomically(path, data)
                break
        return path
