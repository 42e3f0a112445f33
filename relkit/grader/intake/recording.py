"""Adding to the facts: an inbox, a worksheet, and what the instructor changed in submitted/.

Seeing the same thing again adds nothing. Another time for the same files in the same place is a
correction.
"""

from collections import defaultdict
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path, PurePosixPath

from relkit.coursework.notebooks import MAX_BYTES
from relkit.errors import InputError, RelkitError
from relkit.grader.course.folder import Course
from relkit.grader.course.roster import Student
from relkit.grader.course.times import read_time
from relkit.grader.files import digest
from relkit.grader.intake.facts import HUB, Facts, File, Parcel, Sheet, Unmatched
from relkit.grader.intake.inbox import Arrival, arrivals, files_in
from relkit.grader.intake.lateness import TIMESTAMP_FILE, read_timestamp, timestamp_path
from relkit.grader.intake.receipts import receipt_of
from relkit.grader.moodle.worksheet import Entry, as_upload
from relkit.i18n import _
from relkit.textfiles import decode

_MARK_OF_OUR_COPY = b'"cell-0"'


def record_sheet(facts: Facts, rows: Mapping[int, Entry], turn: int) -> Sheet:
    for sheet in facts.sheets:
        if sheet.rows == rows:
            return sheet
    facts.sheets.append(Sheet(turn, dict(rows)))
    return facts.sheets[-1]


def _is_timestamp(arrival: Arrival) -> bool:
    """One that a student could have put there, in their own zip or upload, is not believed."""
    is_theirs = arrival.from_inner_zip or as_upload(arrival.name)
    return arrival.name.name.lower() == TIMESTAMP_FILE and not is_theirs


def _identity(parcel: Parcel) -> object:
    # Each download from Moodle is a new sighting, even if it is saved under the same name.
    files = ((one.name, one.digest, one.upload and one.modified) for one in parcel.files)
    return parcel.inbox, frozenset(files)


class Delivery:
    """An inbox on its way into the facts."""

    def __init__(self, course: Course, facts: Facts, inbox: Path, is_hubs: bool = False) -> None:
        if course.root.resolve().is_relative_to(inbox.resolve()):
            message = _(
                "{path} holds the course itself. Put the students' files in a folder of their own."
            )
            raise InputError(message.format(path=inbox))
        self._facts, self._zone = facts, course.settings.time_zone
        self._inbox = HUB if is_hubs else str(inbox.resolve())
        if is_hubs:  # it limits each student, so that none can make the whole inbox too large
            self._arrivals = list(
                files_in(inbox, f"*/*/{inbox.name}.ipynb", f"*/*/{TIMESTAMP_FILE}")
            )
        else:
            self._arrivals = arrivals(inbox, self._zone)
        self._kept = {path.name for path in facts.folder.glob("*/*")}
        self._known = {one.digest: one for parcel in facts.parcels for one in parcel.files}
        self.parcels: list[Parcel] = []
        self.unreadable: list[Unmatched] = []

    def _stamps(self) -> dict[PurePosixPath, str]:
        stamps = {}
        for arrival in filter(_is_timestamp, self._arrivals):
            try:
                text = decode(arrival.read()[:400]).strip()
                read_time(text, self._zone)
                stamps[arrival.name.parent] = text
            except RelkitError as problem:
                self.unreadable.append(Unmatched(str(arrival.name), str(problem)))
        return stamps

    def _file(self, arrival: Arrival) -> File:
        name, modified = str(arrival.name), ""
        if arrival.modified > 0:
            moment = datetime.fromtimestamp(
                arrival.modified, UTC if arrival.has_zone else self._zone
            )
            modified = moment.replace(tzinfo=UTC if arrival.has_zone else None).isoformat()
        try:
            data = arrival.read()
        except RelkitError as problem:
            return File(name, digest(str(problem)), modified, str(problem))
        if known := self._known.get(digest(data)):
            file = File(name, known.digest, modified, known.problem, known.claim)
        else:
            file = File.examined(name, data, modified)
        if file.kept_name not in self._kept:
            self._facts.keep(file, data)
        return file

    def _note_renamings(self, present: list[File]) -> None:
        names, bodies = {x.name for x in present}, {(x.digest, x.modified) for x in present}
        for parcel in self._facts.parcels:
            for file in parcel.files if parcel.inbox == self._inbox else ():
                if (file.digest, file.modified) in bodies:
                    file.is_renamed = file.name not in names

    def record(self, turn: int, sheet: Sheet | None = None) -> None:
        stamps = self._stamps()
        groups: dict[tuple[object, PurePosixPath | None], list[File]] = defaultdict(list)
        for arrival in self._arrivals:
            if not _is_timestamp(arrival):
                file = self._file(arrival)
                stamped = next((one for one in file.path.parents if one in stamps), None)
                groups[
                    (file.upload.folder if file.upload else stamped or file.name), stamped
                ].append(file)
        self._note_renamings([file for files in groups.values() for file in files])
        known = {_identity(parcel): parcel for parcel in self._facts.parcels}
        for (_place, stamped), files in groups.items():
            student = files[0].path.parts[0] if self._inbox == HUB else ""
            fresh = Parcel(self._inbox, files, turn, student=student)
            if (parcel := known.get(_identity(fresh), fresh)) is fresh:
                self._facts.parcels.append(parcel)
            parcel.stamp = stamps[stamped] if stamped else parcel.stamp
            if sheet and sheet.turn not in parcel.sheets:
                parcel.sheets.append(sheet.turn)
            self.parcels.append(parcel)


def record_edits(course: Course, facts: Facts, assignment: str, student: Student) -> None:
    """What differs in submitted/ from what relkit left there is the instructor's word."""
    receipt = receipt_of(course, assignment, student)
    copy = course.path("submitted", assignment, student)
    stamp, moment = read_timestamp(timestamp_path(course, assignment, student), course)
    before = datetime.fromisoformat(receipt.handed_in) if receipt.handed_in else None
    is_retimed = moment != (before and before.replace(microsecond=0))
    is_retimed &= bool(stamp) or copy.exists()
    attempt = f"{student.id}/{receipt.original}"
    if copy.exists():
        with copy.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1)
        if digest(data) != receipt.stored:
            # A stranger to the folder with a time of its own is new work, as nbgrader collects it.
            if not receipt.original or (is_retimed and _MARK_OF_OUR_COPY not in data):
                modified = datetime.fromtimestamp(copy.stat().st_mtime, UTC).isoformat()
                name = copy.relative_to(course.root).as_posix()
                facts.keep(file := File.examined(name, data, modified), data, student.id)
                parcel = Parcel("submitted", [file], facts.next_turn, stamp, student=student.id)
                facts.parcels.append(parcel)
                facts.mends[f"{student.id}/{file.digest}"] = file.digest  # it stays as it was put
                return
            facts.keep(facts.mended(digest(data)), data, student.id)
            facts.mends[attempt] = digest(data)
    if is_retimed:
        facts.times[attempt] = stamp
