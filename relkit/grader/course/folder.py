"""A course folder: an ordinary nbgrader course, with a roster, variants and settings beside it."""

import atexit
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from random import Random

from filelock import BaseFileLock, FileLock, Timeout

from relkit.coursework import catalogue
from relkit.coursework.assignment import Assignment, Origin, Probes
from relkit.coursework.variants import read_variants
from relkit.errors import InputError
from relkit.grader.course.roster import Student, read_roster
from relkit.grader.course.settings import read_settings
from relkit.grader.files import give_to_owner, read_json, write_json
from relkit.i18n import _, set_language

SETTINGS_FILE = "relkit.toml"
ROSTER_FILE = "roster.csv"
DEALT_FILE = ".relkit/dealt.json"
HUB_FILE = "hub/hub.json"


def _give_back(root: Path) -> None:
    """On a hub, root and the instructors' account both run commands in the course."""
    if os.path.exists(root / HUB_FILE):  # noqa: PTH110 - which raises nothing
        give_to_owner(root, root.rglob("*"))


class Course:
    """Opening a course also makes its language, and its own assignments, those of the process."""

    def __init__(self, root: Path) -> None:
        if not (root / SETTINGS_FILE).is_file():
            message = _(
                "{folder} is not a course: it has no {file}. Name the course's folder with "
                "--course, or make one with `relkit init`."
            )
            raise InputError(message.format(folder=root, file=SETTINGS_FILE))
        self.root = root
        atexit.register(_give_back, root.resolve())
        self.settings = settings = read_settings(root / SETTINGS_FILE)
        set_language(settings.language)
        catalogue.use_custom_folder(root / catalogue.CUSTOM)
        named = {*settings.points, *settings.deadline, *settings.solutions_in_feedback}
        for name in named - set(catalogue.all_names()):
            message = _("{file}: there is no assignment called {name}.")
            raise InputError(message.format(file=root / SETTINGS_FILE, name=name))
        self._variants: dict[str, Mapping[int, Assignment]] = {}

    def _lock(self, name: str) -> BaseFileLock:
        (self.root / ".relkit").mkdir(exist_ok=True)
        return FileLock(self.root / ".relkit" / name)

    @cached_property
    def briefly(self) -> BaseFileLock:
        """For work in the background: a command that finds this held waits, and is not refused."""
        return self._lock("brief-lock")

    @contextmanager
    def exclusively(self) -> Iterator[None]:
        """The system frees the lock when a process dies, so a killed run leaves none behind."""
        lock = self._lock("lock")
        try:
            with self.briefly:
                lock.acquire(timeout=0)
        except Timeout:
            message = _(
                "{folder}: another grader is working on this course. Wait for it to finish, "
                "then run this again."
            )
            raise InputError(message.format(folder=self.root)) from None
        try:
            yield
        finally:
            lock.release()

    @property
    def database_url(self) -> str:
        return f"sqlite:///{self.root.resolve() / 'gradebook.db'}"

    def path(self, step: str, assignment: str, student: Student | None = None) -> Path:
        """A notebook's place in one of nbgrader's folders: source, submitted, autograded…"""
        folder = self.root / step / student.id if student else self.root / step
        return folder / assignment / f"{assignment}.ipynb"

    def variants(self, assignment: str) -> Mapping[int, Assignment]:
        if assignment not in self._variants:
            settings = self.settings
            origin = Origin(self.root / "variants", settings.seed, settings.new_structure_data)
            self._variants[assignment] = catalogue.assignment_class(assignment).variants(origin)
        return self._variants[assignment]

    def variant_of(self, student: Student, assignment: str) -> Assignment:
        if student.variant not in self.variants(assignment):
            message = _(
                "{file}: {student.name} has variant {student.variant}, which {name} does not have. "
                "Give them another."
            )
            file = self.root / ROSTER_FILE
            raise InputError(message.format(file=file, student=student, name=assignment))
        return self.variants(assignment)[student.variant]

    def probes_for(self, student: Student, assignment: str) -> Probes:
        random = Random(f"{self.settings.secret}/{assignment}/{student.id}")
        return self.variant_of(student, assignment).probes(random)

    @cached_property
    def variant_numbers(self) -> list[int]:
        return list(read_variants(self.root / "variants"))

    @cached_property
    def students(self) -> list[Student]:
        dealt = read_json(self.root / DEALT_FILE)
        students = read_roster(self.root / ROSTER_FILE, self.variant_numbers, dealt)
        write_json(self.root / DEALT_FILE, {who: fields for who, fields in dealt.items() if fields})
        ids = {student.id.lower() for student in students}
        for name, deadline in self.settings.deadline.items():
            for unknown in deadline.extensions.keys() - ids:
                message = _(
                    "{file}: deadline.{name}.extensions names {id}, who is not in roster.csv. "
                    "Write their student_id, in quotes."
                )
                file = self.root / SETTINGS_FILE
                raise InputError(message.format(file=file, name=name, id=unknown))
        return students

    def student(self, student_id: str) -> Student:
        for student in self.students:
            if student.id.casefold() == student_id.casefold():
                return student
        message = _("{file}: there is no student {id}. Add them.")
        raise InputError(message.format(file=self.root / ROSTER_FILE, id=student_id))
