"""The one writer to nbgrader's gradebook.db. It never touches a mark or comment given by hand."""

import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import Any

from relkit.coursework.notebooks import notebook_bytes
from relkit.errors import InputError
from relkit.grader.course import Course
from relkit.grader.deadlines import Deadline
from relkit.grader.files import digest, read_json, write_atomically, write_json
from relkit.grader.handouts import Handouts
from relkit.grader.master import item_points
from relkit.grader.roster import Student
from relkit.grader.stored_grades import Grades, item_name, read_grades, read_names, read_points
from relkit.grader.submission import Result


def _in_utc(moment: datetime | None) -> datetime | None:
    return moment and moment.astimezone(UTC).replace(tzinfo=None)


class Book:
    """One assignment's part of the gradebook. nbgrader is loaded only if there is work for it."""

    def __init__(self, course: Course, assignment: str, stack: ExitStack) -> None:
        self._course, self._name, self._stack = course, assignment, stack
        self._reader = stack.enter_context(closing(sqlite3.connect(course.root / "gradebook.db")))
        self._grades: dict[str, Grades] | None = None
        self._has_written = False

    @cached_property
    def _book(self) -> Any:
        from nbgrader.api import Gradebook

        self._has_written = True
        return self._stack.enter_context(Gradebook(self._course.database_url))

    def grades(self, student: Student) -> Grades | None:
        if self._grades is None:
            self._grades = read_grades(self._reader, self._name)
        return self._grades.get(student.id)

    def _enrol(self) -> None:
        known = read_names(self._reader)
        for student in self._course.students:
            last, _, first = student.name.partition(" ")
            if known.get(student.id) != (last, first):
                self._book.update_or_create_student(student.id, last_name=last, first_name=first)

    def publish(self, handouts: Handouts) -> None:
        """What `nbgrader generate_assignment` does: fill release/, and list the cells here."""
        course, master = self._course, handouts.master
        self._enrol()
        path, data = course.path("release", self._name), notebook_bytes(master)
        is_listed = read_points(self._reader, self._name) == item_points(master)
        if is_listed and path.exists() and path.read_bytes() == data:
            return
        import nbformat
        from nbgrader.preprocessors import SaveCells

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
        self._grades = None
        write_atomically(path, data)

    def _notebook(self, student: Student) -> Any:
        from nbgrader.api import MissingEntry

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
            item = item_name(grade.name)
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
            item = item_name(comment.name)
            unanswered = item not in result.scores and item not in result.written
            comment.auto_comment = "No response." if unanswered else None
        self._book.db.commit()
        self._grades = None

    def record_lateness(
        self, deadline: Deadline | None, lateness: Mapping[Student, tuple[datetime | None, float]]
    ) -> None:
        """Save when each student handed in and their penalty, for nbgrader's own exports."""
        path, record = (
            self._course.root / ".relkit" / f"{self._name}-lateness.json",
            {"digest": digest(repr((deadline, lateness)))},
        )
        if not self._has_written and read_json(path) == record:
            return
        for student, (handed_in, penalty) in lateness.items():
            if (notebook := self._notebook(student)) is None:
                continue
            submission = notebook.assignment
            submission.timestamp = _in_utc(handed_in)
            submission.assignment.duedate = _in_utc(deadline.due if deadline else None)
            extension = deadline.due_for(student.id) - deadline.due if deadline else None
            submission.extension = extension or None
            notebook.late_submission_penalty = penalty or None
        self._book.db.commit()
        write_json(path, record)


def _create(path: Path) -> None:
    """nbgrader would run the program `alembic`, which is on the PATH only in an activated venv."""
    from alembic.runtime.migration import MigrationContext
    from alembic.script import ScriptDirectory
    from nbgrader.api import Base
    from nbgrader.dbutil import ALEMBIC_DIR
    from sqlalchemy import create_engine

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
    path = course.root / "gradebook.db"
    try:
        with course.exclusively(), ExitStack() as stack:
            if not path.exists():
                _create(path.resolve())
            yield Book(course, assignment, stack)
    except Exception as error:
        cause = getattr(error, "orig", error)  # SQLAlchemy wraps the database's own error
        if not isinstance(cause, sqlite3.DatabaseError):
            raise
        raise InputError(
            f"{path}: {cause}. If another program has it open, close that; otherwise restore it "
            "from a backup."
        ) from None
