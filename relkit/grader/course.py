"""A course folder: an ordinary nbgrader course, with a roster, variants and settings beside it."""

import shutil
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from random import Random
from typing import Any

from relkit.coursework.assignment import Assignment, Origin, Probes
from relkit.coursework.catalogue import NAMES, assignment_class
from relkit.coursework.variants import SCHEMES_FILE, TABLE_FILE, printed_variants
from relkit.coursework.workbook import copy_workbook, workbook_root
from relkit.errors import InputError
from relkit.grader.files import read_json, write_atomically, write_json
from relkit.grader.roster import Student, read_roster, roster_bytes
from relkit.grader.settings import new_settings_text, read_settings

SETTINGS_FILE = "relkit.toml"
ROSTER_FILE = "roster.csv"

_NBGRADER_CONFIG = '''\
"""Makes nbgrader's own commands and formgrader's buttons mark as `relkit grade` does."""

from pathlib import Path

from relkit.grader.nbgrader_hooks import configure

c = get_config()  # noqa: F821
configure(c, Path(__file__).parent)
'''


class Course:
    def __init__(self, root: Path) -> None:
        if not (root / SETTINGS_FILE).is_file():
            raise InputError(
                f"{root} is not a course: it has no {SETTINGS_FILE}. Name the course's folder "
                "with --course, or make one with `relkit init`."
            )
        self.root = root
        self.settings = read_settings(root / SETTINGS_FILE)
        for name in self.settings.points.keys() - set(NAMES):
            raise InputError(f"{root / SETTINGS_FILE}: [points.{name}] names no assignment.")
        self._variants: dict[str, Mapping[int, Assignment]] = {}

    @property
    def database_url(self) -> str:
        return f"sqlite:///{self.root.resolve() / 'gradebook.db'}"

    def path(self, step: str, assignment: str, student: Student | None = None) -> Path:
        """A notebook's place in one of nbgrader's folders: source, submitted, autograded…"""
        folder = self.root / step / student.id if student else self.root / step
        return folder / assignment / f"{assignment}.ipynb"

    def variants(self, assignment: str) -> Mapping[int, Assignment]:
        if assignment not in self._variants:
            origin = Origin(self.root / "variants")
            self._variants[assignment] = assignment_class(assignment).variants(origin)
        return self._variants[assignment]

    def variant_of(self, student: Student, assignment: str) -> Assignment:
        if student.variant not in self.variants(assignment):
            raise InputError(
                f"{self.root / ROSTER_FILE}: {student.name} has variant {student.variant}, "
                f"which {assignment} does not have. Give them another."
            )
        return self.variants(assignment)[student.variant]

    def probes_for(self, student: Student, assignment: str) -> Probes:
        random = Random(f"{self.settings.secret}/{assignment}/{student.id}")
        return self.variant_of(student, assignment).probes(random)

    @cached_property
    def students(self) -> list[Student]:
        record = self.root / ".relkit" / "dealt.json"
        dealt = read_json(record)
        students = read_roster(self.root / ROSTER_FILE, self.variants("structure").keys(), dealt)
        write_json(record, {who: fields for who, fields in dealt.items() if fields})
        return students

    def student(self, student_id: str) -> Student:
        for student in self.students:
            if student.id.casefold() == student_id.casefold():
                return student
        raise InputError(f"{self.root / ROSTER_FILE}: there is no student {student_id}. Add them.")


def _copy_if_absent(source: Path, target: Path) -> None:
    if not target.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)


def source_of(course: Course, assignment: str) -> Path:
    """The course's own copy of an assignment, which the instructor may edit."""
    assignment_class(assignment)
    path = course.path("source", assignment)
    _copy_if_absent(workbook_root() / "solutions" / f"{assignment}.ipynb", path)
    return path


def create_course(root: Path, roster: Path) -> Course:
    if (root / SETTINGS_FILE).exists():
        raise InputError(
            f"{root} is already a course, and is left as it is. To add students, "
            f"add rows to {root / ROSTER_FILE}."
        )
    if (root / "nbgrader_config.py").exists() or (root / "gradebook.db").exists():
        raise InputError(f"{root} holds another nbgrader course. Choose a new folder.")
    dealt: dict[str, Any] = {}
    students = read_roster(roster, printed_variants().keys(), dealt)
    own_roster = root / ROSTER_FILE
    if not own_roster.exists():
        write_atomically(own_roster, roster_bytes(students))
    elif not own_roster.samefile(roster) and own_roster.read_bytes() != roster_bytes(students):
        raise InputError(f"{own_roster} is in the way. Move it, or give it as --roster.")
    for name in (TABLE_FILE, SCHEMES_FILE):
        _copy_if_absent(workbook_root() / "assignments" / name, root / "variants" / name)
    write_atomically(root / SETTINGS_FILE, new_settings_text().encode())
    write_atomically(root / "nbgrader_config.py", _NBGRADER_CONFIG.encode())
    copy_workbook(root, ["notebooks"])  # the feedback links to these
    course = Course(root)
    for name in NAMES:
        source_of(course, name)
    return course
