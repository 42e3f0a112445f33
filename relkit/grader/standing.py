"""Where each student stands: the last grading and the gradebook, read together."""

from dataclasses import dataclass

from relkit.coursework.notebooks import Notebook
from relkit.grader.gradebook import Book, Grades
from relkit.grader.handouts import Handouts
from relkit.grader.intake import receipt_of
from relkit.grader.roster import Student
from relkit.grader.submission import Submission, result_of
from relkit.i18n import _


@dataclass(frozen=True)
class Standing:
    student: Student
    status: str  # "graded", "missing" or "failed"
    grades: Grades
    notes: list[str]
    file: str
    titles: dict[str, str]  # of every item, in order
    points: dict[str, float]
    auto_max: float

    @property
    def max_score(self) -> float:
        return round(sum(self.points.values()), 2)

    @property
    def awaits_hand(self) -> list[str]:
        return [name for name, item in self.grades.items.items() if item.awaits_hand]


def standing_of(
    handouts: Handouts, book: Book, student: Student, notebook: Notebook | None = None
) -> tuple[Standing, Notebook | None]:
    """A student's standing, and their autograded notebook if they have one."""
    submission = Submission(handouts, student)
    automatic = {item.name: item.title for item in submission.assignment.items}
    own = {"conclusions": _("Conclusions")}
    titles = {name: (automatic | own).get(name, name) for name in handouts.points}
    notebook = notebook or submission.earlier()
    grades = book.grades(student, set(automatic))
    receipt = receipt_of(handouts.course, handouts.name, student)
    if submission.is_missing:
        status, notes, grades, notebook = "missing", [], None, None
    elif notebook is None or grades is None:
        status, notes, grades = "failed", [_("Not graded yet: run `relkit grade` again.")], None
    else:
        result = result_of(notebook)
        status, notes = result.status, [*result.notes, *receipt.notes]
        if result.fingerprint not in ("", submission.fingerprint()):
            notes.append(_("The work or the course has changed since grading: grade again."))
        for name, item in grades.items.items():
            if item.awaits_hand and item.has_hand_mark:
                note = _("{item} changed after it was marked by hand. That mark is kept; check it.")
                notes.append(note.format(item=titles[name]))
    auto_max = round(sum(handouts.points[name] for name in automatic), 2)
    standing = Standing(
        student, status, grades or Grades(), notes, receipt.file, titles, handouts.points, auto_max
    )
    return standing, notebook
