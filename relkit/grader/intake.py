"""From an inbox to nbgrader's submitted/ folder. Every original is kept under received/.

Of several files from one student, a notebook beats any other file, one that can be read beats
one that cannot, and then the newest wins.
"""

import re
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path

from relkit.coursework.notebooks import notebook_bytes, plain_copy, read_submitted
from relkit.errors import RelkitError
from relkit.grader.course import Course
from relkit.grader.files import digest, read_json, write_atomically, write_json
from relkit.grader.identity import Claim, Identifier, claim_of
from relkit.grader.inbox import Arrival, arrivals
from relkit.grader.roster import Student


@dataclass(frozen=True)
class Receipt:
    """The file that counts for a student."""

    file: str = ""
    original: str = ""  # its digest
    stored: str = ""  # the digest of the copy put in submitted/
    problem: str = ""  # why it cannot be graded
    notes: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Unmatched:
    file: str
    reason: str


@dataclass(frozen=True)
class _Candidate:
    arrival: Arrival
    digest: str
    claim: Claim
    problem: str

    @property
    def is_notebook(self) -> bool:
        return not self.problem or self.arrival.name.suffix.lower() == ".ipynb"

    @property
    def rank(self) -> tuple[bool, bool, float, int, str]:
        name = str(self.arrival.name)
        return self.is_notebook, not self.problem, self.arrival.modified, len(name), name


def _folder(course: Course, assignment: str, student: Student) -> Path:
    return course.root / "received" / assignment / student.id


def receipt_of(course: Course, assignment: str, student: Student) -> Receipt:
    return Receipt(**read_json(_folder(course, assignment, student) / "receipt.json"))


def _examined(arrival: Arrival) -> _Candidate:
    data = b""
    try:
        data = arrival.read()
        return _Candidate(arrival, digest(data), claim_of(read_submitted(data)), "")
    except RelkitError as problem:
        return _Candidate(arrival, digest(data or str(problem)), Claim(), str(problem))


def _keep(folder: Path, name: str, data: bytes) -> None:
    safe = re.sub(r"[^\w.() -]", "_", name)[-60:].rstrip(". ")
    write_atomically(folder / f"{digest(data)[:8]}-{safe}", data)


def _notes(student: Student, chosen: _Candidate, others: list[_Candidate]) -> list[str]:
    notes = []
    claimed = chosen.claim.student_id
    if claimed and claimed.casefold() != student.id.casefold():
        notes.append(
            f"The notebook was handed out to {claimed:.60}; it is marked against {student.id}'s "
            f"own variant {student.variant}."
        )
    if unused := [str(other.arrival.name) for other in others if other.digest != chosen.digest]:
        notes.append(f"Taken: {chosen.arrival.name}. Not graded: {', '.join(unused[:10])}.")
    return notes


def _accept(course: Course, assignment: str, student: Student, files: list[_Candidate]) -> None:
    folder, target = (
        _folder(course, assignment, student),
        course.path("submitted", assignment, student),
    )
    chosen, *others = sorted(files, key=lambda candidate: candidate.rank, reverse=True)
    for candidate in files:
        try:
            _keep(folder, candidate.arrival.name.name, candidate.arrival.read())
        except RelkitError:
            continue  # too large or damaged: it stays in the inbox, and the notes name it
    before = receipt_of(course, assignment, student)
    if not chosen.is_notebook and target.exists():
        late = f"Not graded, since {chosen.problem}: {chosen.arrival.name}."
        notes = list(dict.fromkeys([*before.notes, late]))
        write_json(folder / "receipt.json", asdict(before) | {"notes": notes})
        return
    stored = before.stored
    # The same file again leaves submitted/ alone: the instructor may have mended the copy there.
    if chosen.digest != before.original or not (target.exists() or chosen.problem):
        if target.exists() and digest(target.read_bytes()) != before.stored:
            _keep(folder, f"edited-{target.name}", target.read_bytes())
        if chosen.problem:
            target.unlink(missing_ok=True)
        else:
            copy = notebook_bytes(plain_copy(read_submitted(chosen.arrival.read())))
            write_atomically(target, copy)
            stored = digest(copy)
    notes = _notes(student, chosen, others)
    receipt = Receipt(str(chosen.arrival.name), chosen.digest, stored, chosen.problem, notes)
    write_json(folder / "receipt.json", asdict(receipt))


def take_in(course: Course, assignment: str, inbox: Path) -> list[Unmatched]:
    """File each student's work. Returns the files that are nobody's, or of another assignment."""
    identifier = Identifier(course.students, assignment)
    by_student: dict[Student, list[_Candidate]] = defaultdict(list)
    unmatched = []
    for candidate in map(_examined, arrivals(inbox)):
        owner = identifier.owner(candidate.arrival.name, candidate.claim)
        if candidate.claim.assignment not in (None, assignment):
            owner = f"it is the assignment {candidate.claim.assignment:.40}, not {assignment}"
        if isinstance(owner, Student):
            by_student[owner].append(candidate)
        else:
            reason = "; ".join(filter(None, [candidate.problem, owner]))
            unmatched.append(Unmatched(str(candidate.arrival.name), reason))
    for student, files in by_student.items():
        _accept(course, assignment, student, files)
    return unmatched
