"""Tables and feedback follow the marks: `relkit results`, run whenever the marker pauses.

It runs in a process of its own, so the page stays quick.
"""

import json
import os
import subprocess
import sys
import threading
import time
from pathlib import Path

_PAUSE = 1.5
_BEFORE_ANOTHER_TRY = 5


class Follower:
    def __init__(self, root: Path, assignment: str) -> None:
        self._command = [sys.executable, "-P", "-m", __name__, str(root), assignment]
        self._lock = threading.Lock()
        self._due: float | None = None
        self.is_behind = False
        self.problem = ""
        self.warnings: list[str] = []

    def nudge(self) -> None:
        with self._lock:
            self._due = time.monotonic() + _PAUSE
            if not self.is_behind:
                self.is_behind = True
                # Not a daemon, so a server that is stopped first writes out the last marks.
                threading.Thread(target=self._catch_up, daemon=False).start()

    def _catch_up(self) -> None:
        while True:
            is_last = not threading.main_thread().is_alive()
            with self._lock:
                if self._due is None:
                    self.is_behind = False
                    return
                if is_time := is_last or time.monotonic() >= self._due:
                    self._due = None
            if not is_time:
                time.sleep(0.1)
                continue
            self.run()
            if self.problem and is_last:
                print(self.problem, file=sys.stderr)
            elif self.problem:
                self._due = time.monotonic() + _BEFORE_ANOTHER_TRY

    def run(self) -> None:
        # In its own session, Ctrl+C in the server's window does not reach it.
        done = subprocess.run(self._command, capture_output=True, start_new_session=True)
        try:
            self.problem, self.warnings = json.loads(done.stdout.splitlines()[-1])
        except (ValueError, IndexError):
            self.problem = done.stderr.decode(errors="replace")[-300:] or str(done.returncode)


def _refresh(root: Path, assignment: str) -> tuple[str, list[str]]:
    from relkit.errors import RelkitError, file_problem
    from relkit.grader import batch
    from relkit.grader.course.folder import Course

    try:
        course = Course(root)
        with course.briefly:
            return "", batch.refresh(course, assignment).warnings
    except RelkitError as error:
        return str(error), []
    except OSError as error:
        return file_problem(error), []


if __name__ == "__main__":
    if sys.platform != "win32":
        os.nice(10)
    print(json.dumps(_refresh(Path(sys.argv[1]), sys.argv[2])))
