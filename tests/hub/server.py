"""A throwaway server, set up as the administrator's page says.

It has its own /etc, /srv and processes, so the accounts that a hub makes never reach this machine.
"""

import csv
import io
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PROGRAM, COURSE = "/srv/program", "/srv/course"
HOMES = "/srv/relkit/course/home"
_PYTHON = "/usr/bin/python3"
_PARTS = ("assignments", "launcher", "notebooks", "relkit", "solutions")
_FILES = ("LICENSE", "pyproject.toml", "requirements.lock", "run.py")


def lacking():
    """Why no hub can be started here, if none can."""
    if sys.platform != "linux" or os.geteuid() != 0:
        return "a hub needs Linux and root"
    if not shutil.which("configurable-http-proxy"):
        return "configurable-http-proxy is not installed"
    trials = {
        "the system has no Python 3.11 with venv": f"{_PYTHON} -c 'import ensurepip, tomllib'",
        "namespaces cannot be made here": "unshare --mount --pid --fork --mount-proc true",
    }
    for reason, trial in trials.items():
        if subprocess.run(trial, shell=True, capture_output=True).returncode:
            return reason
    return None


def free_ports():
    """The first of three in a row."""
    while True:
        with ExitStack() as held:
            first = held.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1]
            try:
                for port in (first + 1, first + 2):
                    held.enter_context(socket.create_server(("127.0.0.1", port)))
            except (OSError, OverflowError):
                continue
            return first


def wait_for(condition, what, seconds=90):
    limit = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < limit, f"gave up waiting for {what}"
        time.sleep(0.2)
    return found


class Server:
    def __init__(self, folder):
        self.folder, self.log, self.port = folder, folder / "hub.log", free_ports()
        self.address, self._hub = f"http://127.0.0.1:{self.port}", None
        (self.path(PROGRAM) / "tests").mkdir(parents=True)  # which tells it from a student pack
        for name in _PARTS:
            shutil.copytree(CHECKOUT / name, self.path(PROGRAM) / name)
        for name in _FILES:
            shutil.copy(CHECKOUT / name, self.path(PROGRAM))
        subprocess.run(["cp", "-a", "/etc", folder], check=True)
        script = "mount --bind etc /etc && mount --bind srv /srv && echo up && read -r _; exit"
        own = ["unshare", "--mount", "--pid", "--fork", "--mount-proc"]
        # Its processes all end with this one, which ends when its input does.
        self._first = subprocess.Popen(
            [*own, "bash", "-c", script], cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        assert self._first.stdout.readline() == b"up\n"
        spaces = f"/proc/{self._first.pid}/ns"
        self.inside = ["nsenter", f"--mount={spaces}/mnt", f"--pid={spaces}/pid_for_children"]
        self._variables = {k: x for k, x in os.environ.items() if not k.startswith("PYTHON")}

    def close(self):
        self._first.communicate()
        for bulk in (f"{PROGRAM}/.venv", "/srv/relkit/course/workbook", "/etc"):
            shutil.rmtree(self.path(bulk), ignore_errors=True)

    def path(self, inside):
        return self.folder / inside.lstrip("/")

    def edit(self, inside, old, new):
        text = self.path(inside).read_text(encoding="utf-8")
        assert old in text
        self.path(inside).write_text(text.replace(old, new, 1), encoding="utf-8")

    def run(self, *command, user=None, succeeds=True):
        become = ["setpriv", f"--reuid={user}", f"--regid={user}", "--init-groups", "--reset-env"]
        done = subprocess.run(
            [*self.inside, *(become if user else []), *map(str, command)],
            env=self._variables,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=900,
        )
        assert (done.returncode == 0) == succeeds, done.stdout
        return done.stdout

    def relkit(self, *arguments, **options):
        return self.run(f"{PROGRAM}/.venv/bin/relkit", *arguments, "--course", COURSE, **options)

    def make_course(self, roster, language, *hub_options):
        self.path("/srv/roster.csv").write_text(roster, encoding="utf-8")
        run_py = (_PYTHON, f"{PROGRAM}/run.py")
        self.run(*run_py, "init", COURSE, "--roster", "/srv/roster.csv", "--language", language)
        return self.run(*run_py, "hub", "--course", COURSE, "--listen", self.port, *hub_options)

    @property
    def passwords(self):
        text = self.path(f"{COURSE}/hub/passwords.csv").read_text(encoding="utf-8-sig")
        rows = csv.reader(io.StringIO(text), delimiter=";" if ";" in text else ",")
        return {login: password for _name, _group, login, password in list(rows)[1:]}

    def start_hub(self):
        # A run in the background ignores SIGINT, with which the hub stops what it has started.
        command = ["env", "--default-signal", f"{PROGRAM}/.venv/bin/python", "-m", "jupyterhub"]
        command += ["--pid-file=/srv/hub.pid", "-f", f"{COURSE}/jupyterhub_config.py"]
        with self.log.open("ab") as log:
            start = log.tell()
            self._hub = subprocess.Popen(
                [*self.inside, *command], env=self._variables, stdout=log, stderr=log
            )

        def is_up():
            assert self._hub.poll() is None, self.log.read_text(encoding="utf-8")
            return b"JupyterHub is now running" in self.log.read_bytes()[start:]

        wait_for(is_up, "the hub")

    def stop_hub(self):
        self.run("sh", "-c", "kill $(cat /srv/hub.pid)")
        self._hub.wait(120)
