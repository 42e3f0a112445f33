"""Sending feedback to the students' folders."""

import re
from collections.abc import Sequence

from relkit.grader.course.folder import Course
from relkit.grader.files import write_atomically
from relkit.grader.hub.backlog import awaiting_grading
from relkit.grader.hub.record import SENT, Hub
from relkit.grader.reports.standing import Standing

# JupyterLab shows a page in a frame that such a link cannot leave. Its text names the file.
_LINK_INTO_COURSE = re.compile(rb'<a href="\.\./\.\./\.\./[^"]*">(.*?)</a>')


def send_feedback(
    course: Course, hub: Hub, assignment: str, standings: Sequence[Standing]
) -> list[Standing]:
    """Returns those who were sent it: all whose latest work has been through grading."""
    logins = {one.id: login for login, one in hub.allowed(are_instructors=False).items()}
    waiting, sent = awaiting_grading(course, assignment), []
    for one in standings:
        if one.status != "missing" and one.student not in waiting and one.student.id in logins:
            page = course.path("feedback", assignment, one.student).with_suffix(".html")
            target = course.root / SENT / logins[one.student.id] / "feedback" / page.name
            write_atomically(target, _LINK_INTO_COURSE.sub(rb"\1", page.read_bytes()))
            sent.append(one)
    return sent
