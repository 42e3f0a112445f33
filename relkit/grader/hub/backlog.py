"""What a course and its hub have not yet caught up with, for the instructor's commands to tell."""

from relkit.grader.course.folder import Course
from relkit.grader.course.roster import Student
from relkit.grader.hub.hand_ins import hand_ins, handout_folder, released
from relkit.grader.hub.record import SENT, find_hub
from relkit.grader.intake.facts import HUB, Facts
from relkit.i18n import _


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
    for path in course.root.glob(f"{SENT}/[!.]*"):
        if not (path.is_dir() and hub.whose(path.name)):
            message = _("{path} reaches nobody: a folder there must bear a student's login or id.")
            warnings.append(message.format(path=path))
    for name in released(course.root):
        folders = (handout_folder(course.root, name, one.id) for one in course.students)
        if lacking := sum(not folder.is_dir() for folder in folders):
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
