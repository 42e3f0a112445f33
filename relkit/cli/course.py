"""The instructor's commands."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relkit import i18n
from relkit.i18n import _, set_language

if TYPE_CHECKING:
    from relkit.grader.course.folder import Course
    from relkit.grader.course.handouts import Handouts

_PATH = click.Path(path_type=Path)
_LANGUAGE = click.Choice(["en", "ru"], case_sensitive=False)
assignment_argument = click.argument("assignment", type=str.lower)
course_option = click.option(
    "--course", "root", type=_PATH, default=".", metavar="DIR", help="The course's folder."
)
moodle_option = click.option(
    "--moodle",
    "worksheet",
    type=_PATH,
    metavar="FILE",
    help="Moodle's grading worksheet, to fill in.",
)


def _opened(root: Path, assignment: str) -> "Course":
    from relkit.grader.authoring.rehearsal import rehearse
    from relkit.grader.course.folder import Course

    course = Course(root)
    rehearse(course, assignment)
    return course


def _published(course: "Course", assignment: str) -> "Handouts":
    from relkit.grader.course.handouts import Handouts
    from relkit.grader.gradebook import book as gradebook

    handouts = Handouts(course, assignment)
    with gradebook.opened(course, assignment) as book:
        book.publish(handouts)
    return handouts


@click.command()
@click.argument("root", type=_PATH, metavar="DIR")
@click.option(
    "--roster", type=_PATH, required=True, help="The class list: .xlsx, .xls, .ods, .docx or CSV."
)
@click.option("--language", type=_LANGUAGE, help="Of handouts and feedback; en by default.")
@click.option("--seed", type=int, help="Another seed gives a class other numbers; 0 by default.")
def init(root: Path, roster: Path, language: str | None, seed: int | None) -> None:
    """Make a course in DIR, or add students to it.

    The roster lists the students' names, and optionally their ids, groups and variants.
    """
    from relkit.grader.course.creation import start_course, update_course
    from relkit.grader.course.folder import ROSTER_FILE, SETTINGS_FILE, Course
    from relkit.grader.hub.backlog import hub_warnings

    if (root / SETTINGS_FILE).exists():
        course = Course(root)
        if language not in (None, course.settings.language) or seed not in (
            None,
            course.settings.seed,
        ):
            message = _("To change the language or seed, edit {file}.")
            raise click.ClickException(message.format(file=root / SETTINGS_FILE))
        enrolment = update_course(course, roster)
        ending = _("{folder} is already a course. Students added: {count}; see {file}.")
    else:
        set_language(language or "en")
        enrolment = start_course(root, roster, language or "en", seed or 0)
        _published(Course(root), "structure")
        ending = _(
            "Made a course of {count} students; see {file}.\n"
            'Next: relkit release structure --course "{folder}"'
        )
    click.echo(enrolment.account())
    click.echo(ending.format(folder=root, count=len(enrolment.added), file=root / ROSTER_FILE))
    for warning in hub_warnings(Course(root)):
        click.echo(warning)


def _release(course: "Course", assignment: str) -> "Handouts":
    from relkit.cli.terminal import print_kept, track
    from relkit.grader.course.lectures import are_outdated
    from relkit.grader.course.pack import PACK_FILE, write_pack
    from relkit.grader.hub.backlog import hub_warnings
    from relkit.grader.hub.record import find_hub
    from relkit.grader.term.files import follow

    handouts = _published(course, assignment)
    folder, pack = course.root / "handout", course.root / PACK_FILE
    with course.exclusively():
        kept = handouts.release(track)
        count = len(course.students) - len(kept)
        kept += [pack] * (not write_pack(course))
        for warning in follow(course)[1]:  # everybody now owes this too
            click.echo(warning)
    print_kept(kept)
    message = _("{count} handouts are in {folder}, a folder per student.")
    click.echo(message.format(count=count, folder=folder / assignment))
    click.echo(_("Everyone also gets {pack}.").format(pack=pack))
    if find_hub(course.root):
        click.echo(_("Students on the hub already have theirs, in the folder homework."))
    for warning in hub_warnings(course, assignment):
        click.echo(warning)
    if are_outdated(course.root):
        message = _('To take up the newer lectures, run: relkit lectures --course "{folder}"')
        click.echo(message.format(folder=course.root))
    return handouts


@click.command()
@assignment_argument
@course_option
def release(assignment: str, root: Path) -> None:
    """Write each student's notebook, and the student pack."""
    _release(_opened(root, assignment), assignment)


@click.command()
@course_option
def lectures(root: Path) -> None:
    """Take up new lectures. Those that you have edited are kept."""
    from relkit.grader.course.folder import Course
    from relkit.grader.course.lectures import take_up

    with (course := Course(root)).exclusively():
        changes = take_up(root)
    for path, copy in changes.beside.items():
        message = _(
            "You edited or deleted {path}, so it is left that way. The new copy is {copy}; the "
            "student pack leaves it out until you rename it."
        )
        click.echo(message.format(path=path, copy=copy.name))
        if (twin := path.parent / course.settings.language / path.name).exists():
            click.echo(_("Students read {path}, which lacks your edit.").format(path=twin))
    message = _("Lectures added: {added}; replaced: {replaced}.")
    click.echo(message.format(added=len(changes.added), replaced=len(changes.replaced)))
    if changes.added or changes.replaced:
        click.echo(_("Release an assignment again to put them into the student pack."))


@click.command()
@assignment_argument
@click.argument("inbox", type=_PATH, required=False)
@course_option
@moodle_option
@click.option(
    "--allow-unconfined", is_flag=True, help="Run the code even if it cannot be confined."
)
def grade(
    assignment: str, inbox: Path | None, root: Path, worksheet: Path | None, allow_unconfined: bool
) -> None:
    """Grade the work in INBOX: a folder, a zip or Moodle's download.

    With no INBOX, grade what has been handed in on the course's hub.
    """
    from relkit.running import forking

    forking.warm_up()  # on another core, while this process does its own imports

    from relkit.cli.terminal import confirm, print_outcome, track
    from relkit.grader import batch
    from relkit.grader.hub.hand_ins import inbox_of
    from relkit.grader.hub.record import find_hub

    course = _opened(root, assignment)
    if not inbox:
        if not find_hub(root):
            raise click.UsageError(_("Name the folder or zip to grade: this course has no hub."))
        (inbox := inbox_of(root, assignment)).mkdir(parents=True, exist_ok=True)

    def consent(reason: str) -> bool:
        click.echo(
            _("Students' code cannot be confined here: {reason}").format(reason=reason), err=True
        )
        click.echo(
            _("It would run with your rights, and could read or change your files."), err=True
        )
        if allow_unconfined or course.settings.allow_unconfined:
            return True
        return sys.stdin.isatty() and confirm(_("Run it all the same?"))

    print_outcome(
        batch.grade(course, assignment, inbox, track, worksheet, consent), root, assignment
    )


@click.command()
@assignment_argument
@course_option
@moodle_option
def results(assignment: str, root: Path, worksheet: Path | None) -> None:
    """Bring tables and feedback up to date with marks given by hand, settings and roster."""
    from relkit.cli.terminal import print_outcome, track
    from relkit.grader import batch
    from relkit.grader.course.folder import Course

    print_outcome(batch.refresh(Course(root), assignment, track, worksheet), root, assignment)


def _key_cell(value: Any) -> str:
    from relkit.presentation import number

    if isinstance(value, list | tuple):
        return " ".join(map(_key_cell, value))
    if i18n.language() != "en":
        if isinstance(value, bool):
            return _("yes") if value else _("no")
        if isinstance(value, float):
            return number(value)
    return f"{value:.6g}" if isinstance(value, float) else str(value)


@click.command()
@assignment_argument
@course_option
@click.option("--json", "as_json", is_flag=True, help="Print it as JSON, with all digits.")
@click.option("--notebooks", type=_PATH, metavar="OUT", help="Write solved notebooks to OUT.")
@click.option("--worked", type=_PATH, metavar="OUT", help="Write step-by-step solutions to OUT.")
@click.option("--variant", type=int, help="Only this variant.")
def key(
    assignment: str,
    root: Path,
    as_json: bool,
    notebooks: Path | None,
    worked: Path | None,
    variant: int | None,
) -> None:
    """Print the answer key."""
    from relkit.cli.terminal import print_table, track
    from relkit.grader.course.handouts import Handouts
    from relkit.grader.files import Generated
    from relkit.grader.reports.feedback import solution_page

    course = _opened(root, assignment)
    handouts, variants = Handouts(course, assignment), course.variants(assignment)
    used = {student.variant for student in course.students}
    numbers = [n for n in sorted(variants) if (n or n in used if variant is None else n == variant)]
    if not numbers:
        message = _("There is no variant {variant}. The last is {last}.")
        raise click.ClickException(message.format(variant=variant, last=max(variants)))
    rows = [{"variant": number, **variants[number].key()} for number in numbers]
    if as_json:
        click.echo(json.dumps(rows, indent=1))
    else:
        columns = [k for k, x in rows[0].items() if not isinstance(x, dict) and k != "scheme"]
        print_table(
            [_("variant"), *columns[1:]],
            [[_key_cell(row.get(column, "")) for column in columns] for row in rows],
        )
    kept = handouts.write_keys(notebooks, numbers, track) if notebooks else []
    if worked:
        with Generated(root) as generated:
            for number in track(numbers, _("Writing solutions")):
                path, page = (
                    worked / f"{assignment}-{number}.html",
                    solution_page(handouts, variants[number]),
                )
                kept += [path] * (not generated.write_unless_edited(path, page.encode()))
    for path in kept:
        message = _("Left as it is, because it is not the file that was written: {path}")
        click.echo(message.format(path=path), err=True)
    for folder in filter(None, (notebooks, worked)):
        click.echo(_("Solutions are in {folder}.").format(folder=folder), err=True)


def _rest_of_term(course: "Course") -> None:
    from relkit.cli.defence import defence
    from relkit.cli.term import term
    from relkit.coursework.catalogue import NAMES
    from relkit.grader.demo import mark_by_hand, weigh_term

    context = click.get_current_context()
    context.invoke(defence, assignment="structure", root=course.root)
    for name in NAMES:
        mark_by_hand(course, name, with_defence=name == "structure")
    weigh_term(course, NAMES)
    context.invoke(term, root=course.root)
    message = _('The first group is marked. Mark the second: relkit mark structure --course "{0}"')
    click.echo(message.format(course.root))


@click.command()
@click.argument("root", type=_PATH, metavar="DIR")
@click.option(
    "--all",
    "everything",
    is_flag=True,
    help="A whole term: all assignments, the defence, the term table.",
)
@click.option("--language", type=_LANGUAGE, default="en", help="Of handouts and feedback.")
def demo(root: Path, everything: bool, language: str) -> None:
    """Make a course with a synthetic class in DIR, and grade it."""
    from relkit.cli.terminal import print_outcome, track
    from relkit.coursework.catalogue import NAMES
    from relkit.grader import batch
    from relkit.grader.demo import create_demo_course, fill_inbox

    def consent(reason: str) -> bool:
        message = _("The demo's own code runs unconfined here: {reason}")
        click.echo(message.format(reason=reason), err=True)
        return True

    course = create_demo_course(root, language)
    for name in NAMES if everything else ["structure"]:
        inbox = fill_inbox(_release(course, name), track)
        print_outcome(batch.grade(course, name, inbox, track, consent=consent), root, name)
    if everything:
        _rest_of_term(course)


COMMANDS = (demo, init, release, lectures, grade, results, key)
