"""The student pack: the lectures and the student's half of relkit, with no solutions or grader."""

import io
import json
import re
import zipfile
from collections.abc import Iterator, Sequence
from importlib.metadata import requires, version
from pathlib import Path

import relkit
from relkit.coursework.catalogue import CUSTOM, shipped_names
from relkit.coursework.lectures import FOLDER, edition
from relkit.coursework.variants import SCHEMES_FILE, TABLE_FILE
from relkit.coursework.workbook import workbook_root
from relkit.grader.course.folder import Course
from relkit.grader.course.lectures import is_copy_beside
from relkit.grader.course.master import packaged_student_version
from relkit.grader.course.start_files import MACOS, start_files
from relkit.grader.files import Generated
from relkit.i18n import LANGUAGES, _, language

PACK_FILE = "handout/student-pack.zip"
_DISTRIBUTION = "relkit-workbook"
_WITHHELD = (
    "grader",
    "workbook",
    "cli/terminal.py",
    *(f"cli/{name}.py" for name in ("course", "authoring", "mark", "term", "defence", "hub")),
    *(f"locale/ru/{name}.po" for name in ("grader", "commands", "mark", "term", "defence", "hub")),
)
_GRADERS_OWN = {
    "alembic",
    "filelock",
    "latex2mathml",
    "nbgrader",
    "nh3",
    "rich",
    "sqlalchemy",
    "tzdata",
    "xlrd",
}
_MENUS = {"ru": ["jupyterlab-language-pack-ru-ru"]}
_PROJECT = """\
[build-system]
requires = ["hatchling>=1.27"]
build-backend = "hatchling.build"

[project]
name = "{name}"
version = "{version}"
requires-python = ">=3.11"
dependencies = {dependencies}

[project.scripts]
relkit = "relkit.cli:main"

[tool.relkit]
language = "{language}"

[tool.hatch.build.targets.wheel]
packages = ["relkit"]

[tool.hatch.build.targets.wheel.force-include]
"""


def _read_me(lectures: Path) -> str:
    return _(
        "1. Install Python 3.14 from python.org (3.11 to 3.13 will do too), and unpack this zip.\n"
        "2. Put the notebook that your instructor gave you into the folder homework.\n"
        "3. Double-click start-windows.bat, or on a Mac start-macos.command.\n"
        "   If the system will not open it, and on Linux, run in this folder:  python3 run.py\n"
        "   (on Windows:  py run.py).\n"
        "   The first start downloads what it needs and takes a few minutes. JupyterLab then opens "
        "in your browser.\n"
        "\n"
        "The lectures begin at {start}. Practice assignments are in assignments.\n"
    ).format(start=f"{FOLDER}/{edition(lectures)}")


def _files_in(folder: Path, withheld: tuple[str, ...] = ()) -> Iterator[tuple[str, bytes]]:
    for path in sorted(folder.rglob("*")):
        inner = path.relative_to(folder)
        hidden = any(part.startswith(".") or part == "__pycache__" for part in inner.parts)
        if path.is_file() and not hidden and not any(map(inner.is_relative_to, withheld)):
            yield f"{folder.name}/{inner.as_posix()}", path.read_bytes()


def _lectures(folder: Path) -> dict[str, bytes]:
    """A translation comes with the English, by whose headings the hints find its own."""
    files = _files_in(folder, tuple(code for code in LANGUAGES if code != language()))
    return {k: data for k, data in files if not is_copy_beside(k.removeprefix(f"{FOLDER}/"))}


def _project(folders: list[str], more_needs: Sequence[str]) -> str:
    needs = [line for line in requires(_DISTRIBUTION) or () if "extra ==" not in line]
    kept = [line for line in needs if re.split(r"[^\w-]", line)[0].lower() not in _GRADERS_OWN]
    listed = json.dumps([*kept, *_MENUS.get(language(), []), *more_needs], indent=4)
    text = _PROJECT.format(
        name=_DISTRIBUTION, version=version(_DISTRIBUTION), dependencies=listed, language=language()
    )
    return text + "".join(f'{folder} = "relkit/workbook/{folder}"\n' for folder in folders)


def _practice(name: str) -> bytes:
    if language() == "en":
        return (workbook_root() / "assignments" / f"{name}.ipynb").read_bytes()
    return packaged_student_version(name)


def pack_files(course: Course, more_needs: Sequence[str] = ()) -> dict[str, bytes]:
    root = workbook_root()
    code, ours = root / "assignments", shipped_names()
    custom = dict(_files_in(course.root / CUSTOM))
    tables = [f"assignments/{name}" for name in (TABLE_FILE, SCHEMES_FILE)]
    folders = ["notebooks", "assignments", *[CUSTOM] * bool(custom)]
    return {
        "README.txt": _read_me(course.root / FOLDER).encode("utf-8-sig"),
        "pyproject.toml": _project(folders, more_needs).encode(),
        "homework/": b"",
        **start_files(),
        **dict(_files_in(root / "launcher")),
        **{
            name: (root / name).read_bytes()
            for name in ("run.py", "requirements.lock", "LICENSE", *tables)
        },
        **{f"assignments/{name}.ipynb": _practice(name) for name in ours},
        **{f"assignments/{x}": data for name in ours for x, data in _files_in(code / name)},
        **_lectures(course.root / FOLDER),
        **dict(_files_in(Path(relkit.__file__).parent, _WITHHELD)),
        **custom,
    }


def student_pack(course: Course) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in pack_files(course).items():
            entry = zipfile.ZipInfo(f"{_DISTRIBUTION}/{name}")
            mode = 0o40755 if name.endswith("/") else 0o100755 if name == MACOS else 0o100644
            entry.external_attr = mode << 16
            entry.create_system = 3  # Unix, or the mode of a pack made on Windows is ignored
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def write_pack(course: Course) -> bool:
    """False if the one that is there has been edited."""
    with Generated(course.root) as generated:
        return generated.write_unless_edited(course.root / PACK_FILE, student_pack(course))
