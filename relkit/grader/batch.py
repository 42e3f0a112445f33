"""Grading a whole class, and writing its grades table and feedback."""

import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from relkit.coursework.notebooks import Notebook, notebook_bytes
from relkit.grader import gradebook
from relkit.grader.course import Course
from relkit.grader.feedback import feedback_page
from relkit.grader.files import Generated, write_atomically
from relkit.grader.grades_table import table_bytes
from relkit.grader.handouts import Handouts, Track, untracked
from relkit.grader.intake import Unmatched, take_in
from relkit.grader.roster import Student
from relkit.grader.standing import Standing, standing_of
from relkit.grader.submission import Submission, result_of


@dataclass
class Outcome:
    standings: list[Standing]
    table: Path
    set_aside: Path | None = None  # where a table that someone had edited is now
    graded_now: int = 0
    unmatched: list[Unmatched] = field(default_factory=list)


def record(book: gradebook.Book, submission: Submission) -> Notebook:
    """Mark a submission that has run, and save its marks."""
    earlier, notebook = submission.earlier(), submission.finish()
    book.record(submission.student, result_of(notebook), result_of(earlier) if earlier else None)
    return notebook


def _is_due(handouts: Handouts, book: gradebook.Book, student: Student) -> bool:
    submission = Submission(handouts, student)
    if submission.is_missing:
        return False
    earlier = submission.earlier()
    unchanged = earlier and result_of(earlier).fingerprint == submission.fingerprint()
    return not unchanged or book.grades(student, set()) is None


def _run_all(handouts: Handouts, students: list[Student]) -> Iterator[Submission]:
    """Each student's submission in turn, run on all cores, with only a few in memory."""
    workers = os.cpu_count() or 1
    pool = ThreadPoolExecutor(workers)
    running: deque[tuple[Submission, Future[None]]] = deque()
    try:
        for count, student in enumerate(students, start=1):
            submission = Submission(handouts, student)
            submission.prepare()
            running.append((submission, pool.submit(submission.run)))
            while len(running) > (8 * workers if count < len(students) else 0):
                submission, future = running.popleft()
                future.result()
                yield submission
    finally:
        pool.shutdown(cancel_futures=True)


def _write_results(handouts: Handouts, book: gradebook.Book, track: Track) -> Outcome:
    course, name = handouts.course, handouts.name
    standings = []
    for student in track(course.students, "Writing feedback"):
        standing, notebook = standing_of(handouts, book, student)
        page = feedback_page(name, standing, notebook)
        write_atomically(course.path("feedback", name, student).with_suffix(".html"), page.encode())
        standings.append(standing)
    table = course.root / "grades" / f"{name}.csv"
    with Generated(course.root) as generated:
        return Outcome(standings, table, generated.write(table, table_bytes(standings)))


def write_results(course: Course, name: str, track: Track = untracked) -> Outcome:
    """Bring the table and the feedback up to date with marks given in formgrader."""
    handouts = Handouts(course, name)
    with gradebook.opened(course, name) as book:
        return _write_results(handouts, book, track)


def grade(course: Course, name: str, inbox: Path, track: Track = untracked) -> Outcome:
    """Take an inbox in, and grade all work that is new or whose grounds have changed."""
    handouts = Handouts(course, name)
    with gradebook.opened(course, name) as book:
        book.publish(handouts)
        unmatched = take_in(course, name, inbox)
        due = [student for student in course.students if _is_due(handouts, book, student)]
        for student, submission in zip(track(due, "Grading"), _run_all(handouts, due), strict=True):
            # The gradebook first: if we are killed in between, the student is simply due again.
            notebook = record(book, submission)
            write_atomically(course.path("autograded", name, student), notebook_bytes(notebook))
        outcome = _write_results(handouts, book, track)
    outcome.graded_now, outcome.unmatched = len(due), unmatched
    return outcome
