"""The child process, seen from outside: lines in, lines out, and a way to end it."""

import json
import os
import queue
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

_MAX_LINE = 16_000_000
_MAX_TOTAL = 64_000_000
_SCRIPT = Path(__file__).with_name("restrict.py")
_KEPT_VARIABLES = ("SYSTEMROOT", "LD_LIBRARY_PATH", "PYTHONHOME")


class Ended(Exception):
    """The child has died, or has stopped making sense."""


def _environment(home: Path) -> dict[str, str]:
    """Nothing of the instructor's, and one thread each, since several run at once."""
    environment = {name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ}
    for name in ("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP", "MPLCONFIGDIR", "IPYTHONDIR"):
        environment[name] = str(home)
    return environment | {
        "PYTHONPATH": os.pathsep.join([*sys.path[1:], str(_SCRIPT.parents[3])]),
        "PYTHONUTF8": "1",
        "PYTHONHASHSEED": "0",
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
    }


def _share_font_list(home: Path) -> None:
    """Saves each submission that plots from searching the machine's fonts afresh."""
    if matplotlib := sys.modules.get("matplotlib"):
        for font_list in Path(matplotlib.get_cachedir()).glob("fontlist-*.json"):
            shutil.copy(font_list, home)


class Child:
    def __init__(self, home: Path) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", _SCRIPT],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=home,
            env=_environment(home),
            start_new_session=True,
        )
        self._lines: queue.Queue[bytes] = queue.Queue()
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self._process.stdout
        total = 0
        with self._process.stdout as stream:
            while (line := stream.readline(_MAX_LINE)) and (
                total := total + len(line)
            ) < _MAX_TOTAL:
                self._lines.put(line)
        self._lines.put(b"")

    def send(self, message: Any) -> None:
        def write() -> None:
            assert self._process.stdin
            with suppress(OSError, ValueError):
                self._process.stdin.write(json.dumps(message).encode() + b"\n")
                self._process.stdin.flush()

        # A child that does not read must not block the grader.
        threading.Thread(target=write, daemon=True).start()

    def receive(self, seconds: float) -> dict[str, Any]:
        try:
            event = json.loads(self._lines.get(timeout=max(seconds, 0)), parse_constant=str)
        except queue.Empty:
            raise TimeoutError from None
        except (ValueError, RecursionError):
            raise Ended from None
        if not isinstance(event, dict):
            raise Ended
        return event

    def end(self) -> None:
        if sys.platform != "win32":
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            assert self._process.stdin
            self._process.stdin.close()


@contextmanager
def started() -> Iterator[Child]:
    with tempfile.TemporaryDirectory(prefix="relkit-", ignore_cleanup_errors=True) as folder:
        _share_font_list(Path(folder))
        child = Child(Path(folder))
        try:
            yield child
        finally:
            child.end()
