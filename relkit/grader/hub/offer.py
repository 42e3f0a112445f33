"""The files that a student is given, by their paths in the student's folder."""

import re
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path

from relkit.grader.course.pack import PACK_FILE
from relkit.grader.files import digest
from relkit.grader.hub.record import FOLDER

_FROM_PACK = re.compile(r"[^/]+/(notebooks/.*[^/]|assignments/[^/]+\.ipynb|custom/.*[^/])")


@dataclass(frozen=True)
class File:
    digest: str
    read: Callable[[], bytes]


def sent_folder(root: Path, student_id: str) -> Path:
    """Whatever is put here reaches the student."""
    return root / FOLDER / "sent" / student_id.casefold()


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_ctime_ns, status.st_size


@lru_cache(maxsize=1)
def _packed(path: Path, _changed: tuple[int, int]) -> dict[str, File]:
    with zipfile.ZipFile(path) as pack:
        found = filter(None, map(_FROM_PACK.fullmatch, pack.namelist()))
        files = {re.sub("^custom/", ".relkit/custom/", x[1]): pack.read(x[0]) for x in found}
    return {name: File(digest(data), partial(bytes, data)) for name, data in files.items()}


@lru_cache(maxsize=100_000)
def _loose(path: Path, _changed: tuple[int, int]) -> File:
    return File(digest(path.read_bytes()), path.read_bytes)


def offer(root: Path, student_id: str) -> dict[str, File]:
    files: dict[str, File] = {}
    with suppress(FileNotFoundError):
        files |= _packed(root / PACK_FILE, _stamp(root / PACK_FILE))
    sources = [("homework/", one / student_id) for one in sorted(root.glob("handout/*"))]
    for prefix, folder in (*sources, ("", sent_folder(root, student_id))):
        for path in sorted(folder.rglob("*")):
            inner = path.relative_to(folder)
            if path.is_file() and not any(part.startswith(".") for part in inner.parts):
                files[prefix + inner.as_posix()] = _loose(path, _stamp(path))
    return files
