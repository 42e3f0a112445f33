"""What students' servers run: the student pack, installed once for all. It has no solutions."""

import os
import subprocess
import sys
from functools import partial
from importlib.metadata import version
from pathlib import Path

from relkit.errors import InputError
from relkit.grader.course.folder import Course
from relkit.grader.course.pack import pack_files
from relkit.grader.files import write_atomically
from relkit.grader.hub.accounts import succeeds_as
from relkit.grader.hub.record import Hub
from relkit.i18n import _

_IS_NEW_ENOUGH = "import sys, venv; sys.exit(sys.version_info < (3, 11))"


def common_python() -> Path:
    """One that anybody can run. That which runs relkit may lie in root's home."""
    for python in (Path(sys.executable).resolve(), Path("/usr/bin/python3")):
        if succeeds_as("nobody", python, "-c", _IS_NEW_ENOUGH):
            return python
    message = _(
        "Students need a Python 3.11 or newer that every user can run. On Debian: "
        "`apt install python3-venv`."
    )
    raise InputError(message)


def _unpack(files: dict[str, bytes], folder: Path) -> None:
    for name, data in files.items():
        if not name.endswith("/"):
            write_atomically(folder / name, data)
    for top in {name.partition("/")[0] for name in files}:
        for path in (folder / top).rglob("*"):
            is_stale = path.relative_to(folder).as_posix() not in files and path.suffix != ".pyc"
            if is_stale and path.is_file():
                path.unlink()


def install_workbook(course: Course, hub: Hub, python: Path) -> None:
    _unpack(pack_files(course, [f"jupyterhub=={version('jupyterhub')}"]), hub.workbook)
    variables = {name: x for name, x in os.environ.items() if not name.startswith("PYTHON")}
    run = partial(subprocess.call, cwd=hub.workbook, env=variables, stdout=subprocess.DEVNULL)
    if run([python, "run.py", "--version"]):
        message = _("The students' workbook is not installed. Mend that, and run this again.")
        raise InputError(message)
    # Students cannot write here, so each of them would compile every module at every start.
    # Some libraries ship files that do not compile, and are never imported.
    run([hub.students_python, "-m", "compileall", "-qq", "-j0", "."])
