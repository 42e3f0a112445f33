"""Sending feedback to the students' folders, and telling what the hub has not caught up with."""

import re

from relkit.grader.course.folder import Course
from relkit.grader.course.roster import Student
from relkit.grader.files import write_atomically
from relkit.grader.hub.hand_ins import hand_ins, handout_folder, released
from relkit.grader.hub.record import SENT, find_hub
from relkit.grader.intake.facts import HUB, Facts
from relkit.i18n import _

# JupyterLab shows a page in a frame that such a link cannot leave. Its text names the file.
_LINK_INTO_COURSE = re.compile(rb'<a href="\.\./\.\./\.\./[^"]*">(.*?)</a>')


def awaiting_grading(course: Course, assignment: str) -> list[Student]:
    if not (found := hand_ins(course.root, assignment)):
        return []
    parcels = Facts(course.root, assignment).parcels
    seen = {file.name for parcel in parcels if parcel.inbox == HUB for file in parcel.files}
    ids = {one.student_id for one in found if one.name not in seen}
    return [student for student in course.students if student.id.casefold() in ids]


def hub_warnings(course: Course, assignment: str = "") -> list[str]:
    """None for a course that has no hub."""
    if not (hub := find_hub(course.root)):
        return []
    warnings = []
    let_in = {one.id for one in hub.allowed(are_instructors=False).values()}
    stated = (course.settings.language, str(course.settings.time_zone))
    if let_in != {one.id for one in course.students} or stated != (hub.language, hub.time_zone):
        message = _(
            "The roster, language or time zone has changed since the hub was set up. Its "
            "administrator must run `relkit hub` again."
        )
        warnings.append(message)
    for stray in (
        one
        for one in course.root.glob(f"{SENT}/[!.]*")
        if not one.is_dir() or not hub.whose(one.name)
    ):
        message = _("{path} reaches nobody: a folder there must bear a student's login or id.")
        warnings.append(message.format(path=stray))
    for name in released(course.root):
        if lacking := sum(
            not handout_folder(course.root, name, x.id).is_dir() for x in course.students
        ):
            message = _(
                "Students with no handout of {name}: {count}. "
                'Run: relkit release {name} --course "{folder}"'
            )
            warnings.append(message.format(count=lacking, name=name, folder=course.root))
    if assignment and (waiting := awaiting_grading(course, assignment)):
        message = _(
            "Students whose latest work on the hub is not graded yet: {count}. "
            'Run: relkit grade {name} --course "{folder}"'
        )
        warnings.append(message.format(count=len(waiting), name=assignment, folder=course.root))
    return warnings


def send_feedback(course: Course, assignment: str, student: Student, login: str) -> None:
    page = course.path("feedback", assignment, student).with_suffix(".html")
    target = course.root / SENT / login / "feedback" / page.name
    write_atomically(target, _LINK_INTO_COURSE.sub(rb"\1", page.read_bytes()))
