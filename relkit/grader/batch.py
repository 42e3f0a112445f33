"""Grading a whole class. Every command adds what it sees to the facts, and derives all the rest."""

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing
from datetime import datetime
from pathlib import Path

from relkit.coursework.notebooks import Notebook
from relkit.errors import InputError
from relkit.grader.course.folder import SETTINGS_FILE, Course
from relkit.grader.course.handouts import Handouts, Track, untracked
from relkit.grader.gradebook import book as gradebook
from relkit.grader.hub.backlog import hub_warnings
from relkit.grader.hub.hand_ins import inbox_of
from relkit.grader.intake.attempts import Intake
from relkit.grader.intake.facts import Facts, Unmatched
from relkit.grader.intake.receipts import file_attempt
from relkit.grader.intake.recording import Delivery, record_edits, record_sheet
from relkit.grader.moodle import upload as moodle
from relkit.grader.moodle.worksheet import Entry
from relkit.grader.reports.results import Outcome, write_results
from relkit.grader.running.submission import Submission, result_of
from relkit.grader.settling import Case
from relkit.grader.upgrade import upgrade
from relkit.i18n import _
from relkit.running import confinement, forking

# Is told why code cannot be confined here, and answers whether to run it all the same.
Consent = Callable[[str], bool]


def is_confined(course: Course, consent: Consent | None = None) -> bool:
    """Whether code will be confined. Where it cannot be, grading goes on only by consent."""
    reason = confinement.unavailable_reason()
    if reason is None:
        return True
    if consent(reason) if consent else course.settings.allow_unconfined:
        return False
    message = _(
        "Nothing was run, because students' code cannot be confined here. Grade on Linux (on "
        "Windows, in WSL2), or consent with --allow-unconfined or in {file}."
    )
    raise InputError(message.format(file=course.root / SETTINGS_FILE))


def record(book: gradebook.Book, submission: Submission) -> Notebook:
    """Mark a submission that has run, and save its marks."""
    earlier, notebook = submission.earlier(), submission.finish()
    book.record(submission.student, result_of(notebook), result_of(earlier) if earlier else None)
    return notebook


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def _run_all(
    submissions: Iterable[Submission], confined: bool
) -> Generator[Submission, None, None]:
    """Each in turn, run on all cores, with only a few in memory."""
    workers = _cores()
    pool = ThreadPoolExecutor(workers)
    running: deque[tuple[Submission, Future[None]]] = deque()

    def finished(room: int) -> Generator[Submission, None, None]:
        while running and (len(running) > room or running[0][1].done()):
            running[0][1].result()
            yield running.popleft()[0]

    try:
        for submission in submissions:
            submission.prepare()
            running.append((submission, pool.submit(submission.run, confined)))
            yield from finished(room=8 * workers)
        yield from finished(room=0)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        if running:  # interrupted: Python would otherwise wait for these before it could exit
            forking.stop()


def _take_in(
    handouts: Handouts,
    book: gradebook.Book,
    inbox: Path | None,
    rows: Callable[[], Mapping[int, Entry]],
) -> tuple[Intake, list[Unmatched]]:
    course, name = handouts.course, handouts.name
    facts = Facts(course.root, name)
    upgrade(handouts, book, facts)
    for student in course.students:
        record_edits(course, facts, name, student)
    is_hubs = bool(inbox and inbox.resolve() == inbox_of(course.root, name).resolve())
    delivery = Delivery(course, facts, inbox, is_hubs) if inbox else None
    turn, entries = facts.next_turn, rows()
    sheet = record_sheet(facts, entries, turn) if entries else None
    if delivery:
        delivery.record(turn, sheet)
    facts.save()
    intake = Intake(course, name, facts)
    return intake, delivery.unreadable + intake.unmatched(delivery.parcels) if delivery else []


def take_in(
    course: Course, assignment: str, inbox: Path, times: Mapping[int, datetime]
) -> list[Unmatched]:
    """File each student's last readable work in submitted/, and run nothing.

    `times` says when each of Moodle's participants handed in. Returns the files that are nobody's.
    """
    rows = {number: Entry(handed_in=moment.isoformat()) for number, moment in times.items()}
    with gradebook.unlocked(course, assignment) as book:
        intake, unmatched = _take_in(Handouts(course, assignment), book, inbox, lambda: rows)
    for work in intake.works:
        last = max(reversed(work.attempts), key=lambda one: not one.problem, default=None)
        file_attempt(course, assignment, work, last, [])
    return unmatched


def grade(
    course: Course,
    name: str,
    inbox: Path | None,
    track: Track = untracked,
    worksheet: Path | None = None,
    consent: Consent | None = None,
    must_run: bool = True,
) -> Outcome:
    """Take an inbox in, run all work that is new or whose grounds have changed, and mark it.

    Unless `must_run`, work that may not be run here is left as it was graded, with a note.
    """
    handouts = Handouts(course, name)

    def rows() -> Mapping[int, Entry]:
        sheet = moodle.worksheet_of(course, name, new=worksheet) if worksheet else None
        return sheet.entries() if sheet else {}

    with gradebook.opened(course, name) as book:
        book.publish(handouts)
        intake, unmatched = _take_in(handouts, book, inbox, rows)
        from_moodle = {work.student.id: work.due_dates for work in intake.works}
        deadline, warnings = book.due_dates.deadline(from_moodle)
        cases = {work.student: Case(handouts, book, work) for work in intake.works}
        due, confined = [student for student, case in cases.items() if case.is_due], True
        if any(case.has_code_to_run for case in cases.values()):
            try:
                confined = is_confined(course, consent)
            except InputError:
                if must_run:
                    raise
                due = []
        submissions = [cases[student].to_run() for student in due]
        with closing(_run_all((one for each in submissions for one in each), confined)) as runs:
            for student in track(due, _("Grading")):
                cases[student].take_results(runs)
                cases.pop(student).settle(deadline)
        for case in cases.values():
            case.settle(deadline)
        outcome = write_results(handouts, book, track, deadline)
    outcome.graded_now, outcome.unmatched = len(due), unmatched
    outcome.warnings += warnings + hub_warnings(course, name)
    return outcome


def refresh(
    course: Course, name: str, track: Track = untracked, worksheet: Path | None = None
) -> Outcome:
    """Bring everything up to date with the marks given by hand, the settings and the roster."""
    return grade(course, name, None, track, worksheet, must_run=False)
