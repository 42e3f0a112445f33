"""The instructor's commands."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from relkit.grader.handouts import Handouts

_PATH = click.Path(path_type=Path)
assignment_argument = click.argument("assignment", type=str.lower)
course_option = click.option(
    "--course", "root", type=_PATH, default=".", metavar="DIR", help="The course's folder."
)


def _published(root: Path, assignment: str) -> "Handouts":
    from relkit.grader import gradebook
    from relkit.grader.course import Course
    from relkit.grader.handouts import Handouts

    handouts = Handouts(Course(root), assignment)
    with gradebook.opened(handouts.course, assignment) as book:
        book.publish(handouts)
    return handouts


@click.command()
@click.argument("root", type=_PATH, metavar="DIR")
@click.option("--roster", type=_PATH, required=True, help="The class list: CSV or .xlsx.")
def init(root: Path, roster: Path) -> None:
    """Make a course in DIR.

    The roster has a column `name` (or ФИО), and optionally `student_id`, `group` and `variant`.
    """
    from relkit.grader.course import ROSTER_FILE, create_course

    course = create_course(root, roster)
    _published(root, "structure")
    click.echo(f"Made a course of {len(course.students)} students; see {root / ROSTER_FILE}.")
    click.echo(f'Next: relkit release structure --course "{root}"')


@click.command()
@assignment_argument
@course_option
def release(assignment: str, root: Path) -> None:
    """Write each student's notebook, ready to hand out."""
    from relkit.cli.terminal import print_kept, track

    handouts = _published(root, assignment)
    kept = handouts.release(track)
    print_kept(kept)
    count = len(handouts.course.students) - len(kept)
    click.echo(f"{count} handouts are in {root / 'handout' / assignment}, a folder per student.")


@click.command()
@assignment_argument
@click.argument("inbox", type=_PATH)
@course_option
def grade(assignment: str, inbox: Path, root: Path) -> None:
    """Grade the work in INBOX, a folder or a zip."""
    from relkit.cli.terminal import print_outcome, track
    from relkit.grader import batch
    from relkit.grader.course import Course

    print_outcome(batch.grade(Course(root), assignment, inbox, track), root, assignment)


@click.command()
@assignment_argument
@course_option
def results(assignment: str, root: Path) -> None:
    """Put marks given in formgrader into the table and the feedback."""
    from relkit.cli.terminal import print_outcome, track
    from relkit.grader import batch
    from relkit.grader.course import Course

    print_outcome(batch.write_results(Course(root), assignment, track), root, assignment)


def _key_cell(value: Any) -> str:
    if isinstance(value, list):
        return " ".join(map(_key_cell, value))
    return f"{value:.6g}" if isinstance(value, float) else str(value)


@click.command()
@assignment_argument
@course_option
@click.option("--json", "as_json", is_flag=True, help="Print it as JSON, with all digits.")
@click.option("--notebooks", type=_PATH, metavar="OUT", help="Write solved notebooks to OUT.")
def key(assignment: str, root: Path, as_json: bool, notebooks: Path | None) -> None:
    """Print the answer key."""
    from relkit.cli.terminal import print_table, track
    from relkit.grader.course import Course
    from relkit.grader.handouts import Handouts

    course = Course(root)
    used = {student.variant for student in course.students}
    variants = sorted(course.variants(assignment).items())
    rows = [{"variant": n, **one.key()} for n, one in variants if n or n in used]
    if as_json:
        click.echo(json.dumps(rows, indent=1))
    else:
        columns = [k for k, x in rows[0].items() if not isinstance(x, dict) and k != "scheme"]
        print_table(columns, [[_key_cell(row[column]) for column in columns] for row in rows])
    if notebooks:
        for path in Handouts(course, assignment).write_keys(notebooks, track):
            click.echo(
                f"Left as it is, because it is not the key that was written: {path}", err=True
            )
        click.echo(f"Solved notebooks are in {notebooks}.", err=True)


@click.command()
@click.argument("root", type=_PATH, metavar="DIR")
def demo(root: Path) -> None:
    """Make a course with a synthetic class in DIR, and grade it."""
    from relkit.cli.terminal import print_outcome, track
    from relkit.grader import batch
    from relkit.grader.demo import create_demo_course, fill_inbox

    course = create_demo_course(root)
    handouts = _published(root, "structure")
    handouts.release(track)
    outcome = batch.grade(course, "structure", fill_inbox(handouts, track), track)
    print_outcome(outcome, root, "structure")
