"""The one writer to nbgrader's gradebook.db. It never touches a mark or comment given by hand."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import nbformat
from nbgrader.api import Base, Gradebook, MissingEntry
from nbgrader.preprocessors import SaveCells
from sqlalchemy import create_engine
from sqlalchemy.exc import DatabaseError

from relkit.coursework.notebooks import notebook_bytes
from relkit.errors import InputError
from relkit.grader.course import Course
from relkit.grader.files import write_atomically
from relkit.grader.handouts import Handouts
from relkit.grader.master import item_points
from relkit.grader.roster import Student
from relkit.grader.submission import Result


@dataclass(frozen=True)
class ItemGrade:
    score: float
    most: float
    auto_score: float
    by_hand: bool  # an item that only a person can mark
    has_hand_mark: bool
    awaits_hand: bool


@dataclass(frozen=True)
class Grades:
    """A student's marks and comments as the gradebook has them now, by item."""

    items: dict[str, ItemGrade] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)

    @property
    def score(self) -> float:
        return round(sum(item.score for item in self.items.values()), 2)

    @property
    def auto_score(self) -> float:
        return round(sum(item.auto_score for item in self.items.values()), 2)


def _item_name(cell_name: str) -> str:
    return cell_name.removesuffix("-check").removesuffix("-answer")


class Book:
    """One assignment's part of the gradebook."""

    def __init__(self, gradebook: Gradebook, assignment: str) -> None:
        self._book, self._name = gradebook, assignment

    def enrol(self, course: Course) -> None:
        known = {row.id: (row.last_name, row.first_name) for row in self._book.students}
        for student in course.students:
            last, _, first = student.name.partition(" ")
            if known.get(student.id) != (last, first):
                self._book.update_or_create_student(student.id, last_name=last, first_name=first)

    def _points(self) -> dict[str, float] | None:
        try:
            notebook = self._book.find_notebook(self._name, self._name)
        except MissingEntry:
            return None
        cells = (*notebook.grade_cells, *notebook.task_cells)
        return {_item_name(cell.name): cell.max_score for cell in cells}

    def publish(self, handouts: Handouts) -> None:
        """What `nbgrader generate_assignment` does: fill release/, and list the cells here."""
        course, master = handouts.course, handouts.master
        self.enrol(course)
        path, data = course.path("release", self._name), notebook_bytes(master)
        if path.exists() and path.read_bytes() == data and self._points() == item_points(master):
            return
        self._book.update_or_create_assignment(self._name)
        names = {"notebook": self._name, "assignment": self._name, "db_url": course.database_url}
        try:
            SaveCells().preprocess(nbformat.from_dict(master), {"nbgrader": names})
        except RuntimeError:
            raise InputError(
                f"{handouts.source}: cells were added or removed after grading began, which "
                "nbgrader's gradebook cannot follow. Undo that; their text may change freely."
            ) from None
        self._book.db.expire_all()
        write_atomically(path, data)

    def _notebook(self, student: Student) -> Any:
        try:
            return self._book.find_submission_notebook(self._name, self._name, student.id)
        except MissingEntry:
            return None

    def record(self, student: Student, result: Result, earlier: Result | None) -> None:
        """Save the automatic marks. A hand mark on work that has since changed is flagged."""
        if self._notebook(student) is None:
            with self._book.db.no_autoflush:  # or SQLAlchemy warns of nbgrader's half-made rows
                self._book.update_or_create_submission(self._name, student.id)
        notebook = self._notebook(student)
        for grade in notebook.grades:
            item = _item_name(grade.name)
            score: float | None
            if item in result.scores:
                score = result.scores[item]
                changed = grade.auto_score not in (None, score)
            else:
                score = None if item in result.written else 0
                changed = bool(earlier and earlier.written.get(item) != result.written.get(item))
            grade.auto_score = score
            if grade.manual_score is None:
                grade.needs_manual_grade = score is None
            elif changed:
                grade.needs_manual_grade = True
        for comment in notebook.comments:
            item = _item_name(comment.name)
            unanswered = item not in result.scores and item not in result.written
            comment.auto_comment = "No response." if unanswered else None
        self._book.db.commit()

    def grades(self, student: Student, automatic: set[str]) -> Grades | None:
        notebook = self._notebook(student)
        if notebook is None:
            return None
        items = {}
        for grade in notebook.grades:
            name, auto = _item_name(grade.name), grade.auto_score or 0
            given = grade.manual_score is not None
            items[name] = ItemGrade(
                score=(grade.manual_score if given else auto) + (grade.extra_credit or 0),
                most=grade.max_score,
                auto_score=auto,
                by_hand=name not in automatic,
                has_hand_mark=given,
                awaits_hand=bool(grade.needs_manual_grade),
            )
        comments = {
            _item_name(c.name): c.manual_comment for c in notebook.comments if c.manual_comment
        }
        return Grades(items, comments)


def _create(path: Path) -> None:
    """nbgrader would run the program `alembic`, which is on the PATH only in an activated venv."""
    from alembic.runtime.migration import MigrationContext
    from alembic.script import ScriptDirectory
    from nbgrader.dbutil import ALEMBIC_DIR

    draft = path.with_name(f".{path.name}.part")
    draft.unlink(missing_ok=True)
    engine = create_engine(f"sqlite:///{draft}")
    with engine.begin() as connection:
        Base.metadata.create_all(connection)
        MigrationContext.configure(connection).stamp(ScriptDirectory(ALEMBIC_DIR), "head")
    engine.dispose()
    draft.replace(path)


@contextmanager
def opened(course: Course, assignment: str) -> Iterator[Book]:
    if not (course.root / "gradebook.db").exists():
        _create(course.root.resolve() / "gradebook.db")
    try:
        with Gradebook(course.database_url) as gradebook:
            yield Book(gradebook, assignment)
    except DatabaseError as error:
        raise InputError(
            f"{course.root / 'gradebook.db'}: {error.orig}. If another program has it open, "
            "close that; otherwise restore it from a backup."
        ) from None
