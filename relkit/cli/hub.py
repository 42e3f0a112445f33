"""The commands of a course on JupyterHub."""

from pathlib import Path

import click

from relkit.cli.course import assignment_argument, course_option
from relkit.i18n import _


@click.command()
@course_option
@click.option(
    "--instructor",
    "instructors",
    multiple=True,
    metavar="NAME",
    help='An instructor who may log in. Repeat it to name them all; "" for none.',
)
@click.option(
    "--listen", metavar="ADDRESS", help="[HOST:]PORT; at first 8000, for this machine alone."
)
@click.option(
    "--folder",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="For the students' files; a new one in /srv/relkit at first.",
)
@click.option(
    "--new-password",
    "new_passwords",
    multiple=True,
    metavar="NAME",
    help="Issue a new password for this login.",
)
def hub(
    root: Path,
    instructors: tuple[str, ...],
    listen: str | None,
    folder: Path | None,
    new_passwords: tuple[str, ...],
) -> None:
    """Set up JupyterHub for the course, or bring it up to date with the roster.

    It needs root's rights on Linux. Options that are left out stay as they were.
    """
    from relkit.cli.terminal import track
    from relkit.coursework.workbook import workbook_root
    from relkit.grader.course.folder import Course
    from relkit.grader.hub.setting_up import CONFIG_FILE, PASSWORDS_FILE, set_up, start_command

    with (course := Course(root)).exclusively():
        made, warnings = set_up(course, track, instructors, listen, folder, new_passwords)
    message = _(
        "Students: {count}. Instructors: {instructors}.\n"
        "Their logins and passwords are in {passwords}.\n"
        "Students' files are in {homes}.\n"
        "Closed to other users: the course, and {relkit}, which holds the solutions."
    )
    click.echo(
        message.format(
            count=len(made.allowed(are_instructors=False)),
            instructors=", ".join(made.allowed(are_instructors=True)) or "—",
            passwords=root / PASSWORDS_FILE,
            homes=made.home(""),
            relkit=workbook_root(),
        )
    )
    if respelt := [
        f"{x.id} → {k}" for k, x in made.people.items() if x.is_allowed and k != x.id.casefold()
    ]:
        message = _(
            "These names are taken or unfit for an account, but may be typed too: {logins}."
        )
        warnings.append(message.format(logins=", ".join(respelt[:5]) + ", …" * (len(respelt) > 5)))
    if new_passwords:
        message = _("New passwords are in the table, and work at once: {logins}.")
        warnings.append(message.format(logins=", ".join(new_passwords)))
    if left := [login for login, one in made.people.items() if not one.is_allowed]:
        message = _("No longer let in, with their files kept: {logins}.")
        warnings.append(message.format(logins=", ".join(left)))
    if not made.host.startswith(("127.", "localhost", "[::1]")):
        message = _("Passwords will cross the network. Name a TLS certificate in {file}.")
        warnings.append(message.format(file=root / CONFIG_FILE))
    for warning in warnings:
        click.echo(warning)
    message = _(
        "Start the hub as root, or restart it if its people or settings have changed. "
        "Its address is {address}"
    )
    click.echo(message.format(address=made.address))
    click.echo(f"  {start_command(root)}")


@click.command()
@assignment_argument
@course_option
def receipts(assignment: str, root: Path) -> None:
    """List the attempts handed in on the hub, each with its time and receipt."""
    from relkit.cli.terminal import print_table
    from relkit.coursework.catalogue import assignment_class
    from relkit.grader.course.folder import Course
    from relkit.grader.hub.hand_ins import hand_ins
    from relkit.grader.hub.record import hub_of

    course = Course(root)
    people = {one.id.casefold(): [one.name, one.id] for one in hub_of(root).people.values()}
    assignment_class(assignment)
    found, zone = hand_ins(root, assignment), course.settings.time_zone
    rows = [
        [
            *people.get(x.student_id, ["", x.student_id]),
            f"{x.moment(zone):%Y-%m-%d %H:%M:%S %Z}",
            x.code,
        ]
        for x in found
    ]
    print_table([_("Student"), "student_id", _("Server's time"), _("Receipt")], sorted(rows))
    message = _("Students who have handed in: {count} of {total}.")
    count = len({one.student_id for one in found} & {x.id.casefold() for x in course.students})
    click.echo(message.format(count=count, total=len(course.students)))


@click.command()
@assignment_argument
@course_option
def feedback(assignment: str, root: Path) -> None:
    """Send each student on the hub their feedback, as it now stands."""
    from relkit.cli.terminal import track
    from relkit.grader import batch
    from relkit.grader.course.folder import Course
    from relkit.grader.hub.feedback import send_feedback
    from relkit.grader.hub.record import hub_of

    course = Course(root)
    its_hub = hub_of(root)
    outcome = batch.refresh(course, assignment, track)
    sent = send_feedback(course, its_hub, assignment, outcome.standings)
    message = _(
        "Feedback sent: {count} of {total}. None goes to a student with no work, or with work "
        "that is not graded yet."
    )
    click.echo(message.format(count=len(sent), total=len(outcome.standings)))
    if unmarked := sum(bool(one.awaits_hand) for one in sent):
        message = _("Sent before marking by hand: {count}. Send again when you have marked them.")
        click.echo(message.format(count=unmarked))
    for warning in outcome.warnings:
        click.echo(warning)


COMMANDS = (hub, receipts, feedback)
