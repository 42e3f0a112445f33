"""Writing files so that nothing is lost: not to a crash, and not an edit made by a person."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from relkit.errors import InputError
from relkit.i18n import _


def digest(data: bytes | str) -> str:
    return hashlib.sha256(data.encode() if isinstance(data, str) else data).hexdigest()


def write_atomically(path: Path, data: bytes) -> None:
    if path.is_file() and path.read_bytes() == data:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except PermissionError as error:
        raise PermissionError(error.errno, error.strerror, str(path)) from None
    finally:
        draft.unlink(missing_ok=True)


def give_to_owner(root: Path, paths: Iterable[Path]) -> None:
    """What root has made in another user's course must not shut that user out."""
    if sys.platform != "win32" and os.geteuid() == 0 and root.exists():
        owner = root.stat()
        for path in paths if owner.st_uid else ():
            with suppress(FileNotFoundError):
                if path.lstat().st_uid == 0:
                    os.lchown(path, owner.st_uid, owner.st_gid)


def damaged(record: Path) -> InputError:
    return InputError(
        _("{path}: this record is damaged. Restore it from a backup.").format(path=record)
    )


def read_json(path: Path) -> dict[str, Any]:
    """One of the course's own records; empty if there is none yet."""
    if not path.exists():
        return {}
    try:
        return dict(json.loads(path.read_bytes()))
    except (ValueError, TypeError):
        raise damaged(path) from None


def write_json(path: Path, record: dict[str, Any]) -> None:
    write_atomically(path, json.dumps(record, ensure_ascii=False, indent=1).encode())


def set_aside(path: Path, folder: Path) -> Path:
    stem = re.sub(r"\.edited-\d+$", "", path.stem)
    names = (folder / f"{stem}.edited-{n}{path.suffix}" for n in count(1))
    return path.rename(next(name for name in names if not name.exists()))


class Generated:
    """Writes files that people may go on to edit, and remembers how it left them."""

    def __init__(self, root: Path) -> None:
        self._root = root.resolve()
        self._path = root / ".relkit" / "generated.json"
        self._digests = read_json(self._path)

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        write_json(self._path, self._digests)

    def _key(self, path: Path) -> str:
        full = path.resolve()
        return (
            full.relative_to(self._root) if full.is_relative_to(self._root) else full
        ).as_posix()

    def is_untouched(self, path: Path) -> bool:
        return digest(path.read_bytes()) == self._digests.get(self._key(path))

    def write_unless_edited(self, path: Path, data: bytes) -> bool:
        if path.exists() and path.read_bytes() != data and not self.is_untouched(path):
            return False
        write_atomically(path, data)
        self._digests[self._key(path)] = digest(data)
        return True

    def write(self, path: Path, data: bytes) -> Path | None:
        """Write in any case. An edited file is first renamed, and its new path returned."""
        if self.write_unless_edited(path, data):
            return None
        aside = set_aside(path, path.parent)
        self.write_unless_edited(path, data)
        return aside
