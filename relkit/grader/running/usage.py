"""The limits that only root could ask the kernel to keep, so the grader watches them itself."""

import os
import re
from pathlib import Path

from relkit.i18n import _

MAX_WRITTEN = 200_000_000  # in all, so deleting a file that is still open hides nothing
MAX_ENTRIES = 500
MAX_THREADS = 64
_BLOCK = 4096  # the room that a write of one byte may take


def _field(text: str, name: str) -> int:
    found = re.search(rf"^{name}:\s*(\d+)", text, re.MULTILINE)
    assert found
    return int(found[1])


def _is_crowded(scratch: Path) -> bool:
    folders, count = [str(scratch)], 0
    while folders:
        try:
            with os.scandir(folders.pop()) as entries:
                for entry in entries:
                    if (count := count + 1) > MAX_ENTRIES:
                        return True
                    folders += [entry.path] * entry.is_dir(follow_symlinks=False)
        except (FileNotFoundError, NotADirectoryError):
            continue
        except OSError:
            return True  # a folder that cannot be read could hold anything
    return False


def excess(pid: int, scratch: Path) -> str | None:
    """Why a process on Linux must be stopped, if it must."""
    try:
        counts, status = (
            Path(f"/proc/{pid}/{name}").read_text("ascii", "replace") for name in ("io", "status")
        )
    except OSError:
        return _("it crashed Python")
    if _field(status, "Threads") > MAX_THREADS:
        return _("it started more than {limit} threads").format(limit=MAX_THREADS)
    if _field(counts, "wchar") + _BLOCK * _field(counts, "syscw") > MAX_WRITTEN:
        return _("it wrote more than {size:g} MB").format(size=MAX_WRITTEN / 1e6)
    if _is_crowded(scratch):
        return _("it made more than {limit} files").format(limit=MAX_ENTRIES)
    return None
