"""What the note knows of each assignment: its symbols, its terms and the course's formulas."""

from relkit.coursework.assignment import Assignment
from relkit.coursework.note.subjects.base import Subject
from relkit.coursework.note.subjects.integrity import Integrity
from relkit.coursework.note.subjects.laws import Laws
from relkit.coursework.note.subjects.queueing import Queueing
from relkit.coursework.note.subjects.redundancy import Redundancy
from relkit.coursework.note.subjects.structure import Structure

_KINDS: dict[str, type[Subject]] = {
    "structure": Structure,
    "laws": Laws,
    "redundancy": Redundancy,
    "queueing": Queueing,
    "integrity": Integrity,
}


def subject_of(assignment: Assignment) -> Subject:
    return _KINDS.get(assignment.name, Subject)(assignment)
