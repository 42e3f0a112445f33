"""Each student's attempts and their times, derived from the facts, the roster and the settings."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from pathlib import Path

from relkit.grader.course.folder import Course
from relkit.grader.course.roster import Student
from relkit.grader.course.times import read_time
from relkit.grader.intake.facts import HUB, Facts, File, Parcel, Unmatched
from relkit.grader.intake.owners import Owners, Sighting
from relkit.grader.moodle.worksheet import Entry
from relkit.i18n import _

MAX_ATTEMPTS = 30

_read_time = cache(read_time)


@dataclass
class Attempt:
    """One file's content, however often and under whatever names it came."""

    file: File
    path: Path  # what is graded: the file as it came, or as the instructor mended it
    problem: str
    turn: int
    own_time: float
    moment: datetime | None = None  # when it was handed in, if that is known
    source: str = ""  # of that time
    is_inferred: bool = False  # its time is only that of the attempt before it
    sent_by: str = ""
    is_mended: bool = False
    last_seen: datetime | None = None  # the latest time that it is said to have come


@dataclass
class Work:
    """All that concerns one student."""

    student: Student
    attempts: list[Attempt] = field(default_factory=list)  # the earliest first
    notes: list[str] = field(default_factory=list)
    participant: int | None = None
    moodle_folder: str = ""
    due_dates: list[datetime] = field(default_factory=list)  # that Moodle gives them


class Intake:
    def __init__(self, course: Course, assignment: str, facts: Facts) -> None:
        self._facts, self._settings = facts, course.settings
        self._rows = facts.rows
        self._lectures = {path.name for path in (course.root / "notebooks").rglob("*.ipynb")}
        owners = Owners(facts, course.students, assignment)
        self.sightings, self._identifier = owners.sightings, owners.identifier
        owned: dict[Student | None, list[Sighting]] = defaultdict(list)
        sent: dict[Student | None, list[Sighting]] = defaultdict(list)
        self._by_handout: dict[Student | None, list[Sighting]] = defaultdict(list)
        afresh = {one.file.digest for one in self.sightings if one.parcel.inbox}
        for one in self.sightings:
            is_spent = one.parcel.is_replaced and one.file.digest not in afresh
            if not (is_spent and course.settings.attempts == "last"):
                owned[one.owner].append(one)
                sent[one.sender].append(one)
                if one.owner:
                    self._by_handout[self._identifier.with_id(one.file.claim.student_id)].append(
                        one
                    )
        self.works = [
            self._work(Work(who, participant=owners.participants.get(who)), owned[who], sent[who])
            for who in course.students
        ]

    def unmatched(self, parcels: list[Parcel]) -> list[Unmatched]:
        """Their files that are nobody's, or a stranger's copy of a student's own."""
        wanted = set(map(id, parcels))
        with_own = {x.owner for x in self.sightings if not x.sent_by and not x.file.problem}
        found = []
        for one in (one for one in self.sightings if id(one.parcel) in wanted):
            if not one.owner:
                reason = "; ".join(filter(None, [one.file.problem, one.reason]))
                found.append(Unmatched(one.file.name, reason))
            elif one.stranger and one.owner in with_own:
                reason = _("{sender} is not on the roster, and {name} has sent their own")
                reason = reason.format(sender=one.stranger, name=one.owner.name)
                found.append(Unmatched(one.file.name, reason))
        return found

    def _time(self, text: str) -> datetime:
        return _read_time(text, self._settings.time_zone)

    def _by_worksheet(self, one: Sighting, row: int, others: list[Sighting]) -> list[str]:
        """A worksheet dates only what Moodle then held, so it must be paired with that."""
        parcel = one.parcel
        said = {
            sheet.turn: sheet.rows[row].handed_in
            for sheet in self._facts.sheets
            if row in sheet.rows and sheet.rows[row].handed_in
        }
        rivals = [
            other.parcel
            for other in others
            if other.parcel.contents != parcel.contents and other.parcel.turn != parcel.turn
        ]
        # A time that came with the work before this one is stale, even if it is given again.
        stale = {said.get(turn) for x in rivals if x.turn < parcel.turn for turn in x.sheets}
        given_with = max(
            (x for x in said.keys() & parcel.sheets if said[x] not in stale), default=0
        )
        replaced = min((x.turn for x in rivals if x.turn > parcel.turn), default=float("inf"))
        theirs = {said[turn] for rival in rivals for turn in rival.sheets if turn in said}
        spare = {turn: text for turn, text in said.items() if text not in theirs}
        since = [spare[turn] for turn in spare if max(given_with, parcel.turn) < turn < replaced]
        if given_with or since:
            return [said[given_with], *since] if given_with else since
        remembered = max((turn for turn in said if turn < parcel.turn), default=0)
        is_spent = len(set(said.values())) == 1 and any(x.turn < parcel.turn for x in rivals)
        return [spare[remembered]] if remembered in spare and parcel.inbox and not is_spent else []

    def _claims(
        self, work: Work, same: list[Sighting], owned: list[Sighting]
    ) -> Iterator[tuple[datetime, str]]:
        """For each sighting of this content, when it is said to have come, and who says so."""
        has_uploads = any(one.file.upload for one in owned)
        for one in same:
            claims = []
            if one.parcel.stamp:
                sources = {"": _("as first recorded"), HUB: _("the hub's receipt")}
                source = sources.get(one.parcel.inbox, "timestamp.txt")
                claims.append((self._time(one.parcel.stamp), source))
            row = work.participant if one.row is None else one.row
            if row and (one.file.upload or not (has_uploads or one.parcel.stamp)):
                others = [
                    x for x in owned if bool(x.file.upload) == has_uploads and x.row == one.row
                ]
                claims += [(self._time(x), "Moodle") for x in self._by_worksheet(one, row, others)]
            if claims:
                yield min(claims)

    def _attempt(self, work: Work, same: list[Sighting], owned: list[Sighting]) -> Attempt:
        facts, zone, who = self._facts, self._settings.time_zone, work.student.id
        shown = max(
            same, key=lambda one: (not one.sent_by, bool(one.parcel.inbox), -one.parcel.turn)
        )
        file, key = shown.file, f"{who}/{shown.file.digest}"
        path = [facts.kept(one.file, who) for one in (*same, shown)][-1]
        own_time = min(one.file.own_time(zone) for one in same)
        attempt = Attempt(file, path, file.problem, min(x.parcel.turn for x in same), own_time)
        attempt.sent_by = shown.sent_by
        if key in facts.mends:
            if facts.mends[key] != file.digest:
                attempt.path = facts.kept(facts.mended(facts.mends[key]), who)
            attempt.problem, attempt.is_mended = "", True
        if not attempt.problem and not attempt.path.exists():
            attempt.problem = _("its copy in received/ is gone; grade its inbox again")
        # A time may have been set before there was any work; it is then the first file's.
        is_first = attempt.turn == min(one.parcel.turn for one in owned)
        text = facts.times.get(key, facts.times.get(f"{who}/") if is_first else None)
        if text is not None:
            attempt.moment = self._time(text) if text else None
            attempt.source, attempt.own_time = _("set by the instructor"), 0
        elif claims := list(self._claims(work, same, owned)):
            (attempt.moment, attempt.source), attempt.last_seen = min(claims), max(claims)[0]
        elif self._settings.trust_file_times and own_time:
            attempt.moment = datetime.fromtimestamp(own_time, zone)
            attempt.source = _("the file's own time")
        return attempt

    def _may_be_work(self, one: Attempt) -> bool:
        is_lecture = one.file.path.name in self._lectures and not one.file.claim.assignment
        return one.is_mended or (one.file.is_notebook and not is_lecture)

    def _work(self, work: Work, owned: list[Sighting], sent: list[Sighting]) -> Work:
        by_content: dict[str, list[Sighting]] = defaultdict(list)
        for one in owned:
            by_content[one.file.digest].append(one)
        files = [self._attempt(work, same, owned) for same in by_content.values()]
        files.sort(key=lambda one: (one.turn, one.own_time, len(one.file.name), one.file.name))
        attempts = [one for one in files if self._may_be_work(one)] or files[-1:]
        work.attempts = _in_order(attempts)[-MAX_ATTEMPTS:]
        if unused := [one.file.name for one in files if one not in work.attempts]:
            work.notes.append(
                _("Also received, and not graded: {files}.").format(files=_listed(unused))
            )
        for attempt in work.attempts:
            if attempt.last_seen != attempt.moment and attempt.source == "timestamp.txt":
                note = _("{file} is also dated {time}. The earlier time counts.")
                time = f"{attempt.last_seen:%Y-%m-%d %H:%M}"
                work.notes.append(note.format(file=attempt.file.name, time=time))
        for one in self._by_handout[work.student] if not work.attempts else ():
            note = _("Their handout came as {file}, and is taken as the work of {name}.")
            work.notes.append(note.format(file=one.file.name, name=one.owner and one.owner.name))
        for one in sent:
            if one.owner and one.owner != work.student:
                note = _("{file} came with this student's work, but is {name}'s.")
                work.notes.append(note.format(file=one.file.path.name, name=one.owner.name))
            if one.row is not None and one.row == work.participant and one.file.upload:
                work.moodle_folder = one.file.upload.folder
        if work.participant in self._rows:
            self._read_row(work, self._rows[work.participant], has_sent=bool(sent))
        work.notes = list(dict.fromkeys(work.notes))
        return work

    def _read_row(self, work: Work, row: Entry, has_sent: bool) -> None:
        work.due_dates = [self._time(text) for text in (row.extension, row.due) if text]
        if row.name and work.student not in self._identifier.named(row.name):
            work.notes.append(
                _("Moodle's row for {name} is taken as theirs.").format(name=row.name)
            )
        if row.is_draft and work.attempts:
            work.notes.append(_("In Moodle this is a draft that was never submitted."))
        last = max(work.attempts, key=lambda one: one.turn, default=None)
        if last and last.file.upload and last.is_inferred:
            note = _("No worksheet gives the time of {file}. Grade again with a fresh one.")
            work.notes.append(note.format(file=last.file.name))
        if not row.handed_in or (has_sent and not work.attempts):
            return
        known = [one.last_seen for one in work.attempts if one.last_seen]
        if not any(moment >= self._time(row.handed_in) for moment in known):
            note = _("Moodle shows a change at {time}. If that work is new, download and grade it.")
            if not any(one.source == _("set by the instructor") for one in work.attempts):
                work.notes.append(note.format(time=f"{self._time(row.handed_in):%Y-%m-%d %H:%M}"))


def _listed(names: list[str]) -> str:
    return ", ".join(names[:10]) + ", …" * (len(names) > 10)


def _in_order(arrived: list[Attempt]) -> list[Attempt]:
    """By their times. One that came with none is no earlier than those that came before it."""
    latest = None
    for attempt in arrived:
        if attempt.moment:
            latest = max(latest or attempt.moment, attempt.moment)
        elif latest and not attempt.source:
            attempt.moment, attempt.is_inferred = latest, True
            attempt.source = _("no earlier than the attempt before it")
    return sorted(arrived, key=lambda one: one.moment.timestamp() if one.moment else 0)
