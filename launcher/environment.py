"""Build .venv from the lock, whatever state it was left in."""

import errno
import hashlib
import os
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from launcher.failures import SetupError, diagnosed
from launcher.link import write_link
from launcher.words import WORDS

_UNFINISHED = "unfinished"
_ROOM = 1_500_000_000  # bytes: the packages, and their downloads beside them
_DEEPEST = 125  # characters in the path of a needed file, counted from .venv
# What a student never uses: tests, sources, JupyterLab's second copy of its pages, and the like.
_UNUSED = (
    *(f"{library}/**/tests" for library in ("matplotlib", "numpy", "scipy", "sympy")),
    "jupyterlab/galata",
    "jupyterlab/static",
    "jedi/third_party/typeshed/stubs",
    "fontTools/**/*.c",
    "debugpy/**/*.c",
    "debugpy/**/*.pdb",
    "widgetsnbextension/static/*.map",
    "babel/locale-data/[!er]*.dat",  # en, ru and root stay
)
# Importing also compiles, so a pack holds the bytecode of only what is used.
_TRIAL = (
    "import docx, ipykernel.kernelapp, ipywidgets, jupyterlab.labapp, matplotlib.pyplot, oxidd, "
    "scipy.stats, sympy"
)


def _remove(path: Path) -> None:
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    else:
        path.unlink()


class Environment:
    def __init__(self, root: Path) -> None:
        self.root, self.folder = root, root / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
        self.stamp = self.folder / "installed.sha256"
        self.work = self.folder / "setup"  # outlives a rebuild: the log, and what was downloaded
        self.log = self.work / "log.txt"
        settings = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))
        self.project = settings["project"]
        self.language = settings.get("tool", {}).get("relkit", {}).get("language", "en")
        self.is_pack = not (root / "tests").is_dir()

    def set_up(self) -> None:
        recipe = [self.root / name for name in ("requirements.lock", "pyproject.toml")]
        wanted = hashlib.sha256(b"".join(map(Path.read_bytes, recipe))).hexdigest()
        if self._stamped() == wanted and self._starts():
            return
        print(self._words("first"), file=sys.stderr)
        try:
            self.work.mkdir(parents=True, exist_ok=True)
            with self._alone():
                self.log.write_bytes(b"")
                self._prepare()
                self._install()
                self._finish()
                self.stamp.write_text(wanted, encoding="ascii")
        except OSError as error:
            raise diagnosed(str(error)) from error

    def add_extra(self, extra: str) -> None:
        """Install an extra that only the command of its name needs. It may have its own lock."""
        own = f"{extra}/requirements.lock"
        locks = ["requirements.lock", *[own] * (self.root / own).exists()]
        stamp = self.folder / f"{extra}.sha256"
        try:
            recipe = self.stamp.read_bytes() + (self.root / locks[-1]).read_bytes()
            wanted = hashlib.sha256(recipe).hexdigest().encode()
            if stamp.is_file() and stamp.read_bytes() == wanted:
                return
            needs = ["--only-binary=:all:", *(f"--constraint={lock}" for lock in locks)]
            needs += self.project["optional-dependencies"][extra]
            self.work.mkdir(exist_ok=True)
            with self._alone():
                print(self._words("extra").format(extra=extra), end="", file=sys.stderr, flush=True)
                try:
                    self._run("-m", "uv", "pip", "install", "--python", str(self.python), *needs)
                except SetupError:
                    self._run("-m", "pip", "install", "--no-input", *needs)
                stamp.write_bytes(wanted)
        except OSError as error:
            raise diagnosed(str(error)) from error

    def explain(self, error: SetupError) -> str:
        python = f"{sys.version.split()[0]}, {sysconfig.get_platform()}"
        lines = ["", self._words("failed"), self._words(error.cause).format(python=python)]
        if error.said:
            lines += ["", error.said]
            lines += [self._words("log").format(log=self.log)] * os.path.isfile(self.log)  # noqa: PTH113
        return "\n".join(lines)

    def _prepare(self) -> None:
        self._begin("environment")
        # An interrupted install leaves packages that look whole and are not.
        if self._stamped() == _UNFINISHED or not self._starts():
            self.stamp.write_text(_UNFINISHED, encoding="ascii")
            for entry in set(self.folder.iterdir()) - {self.work, self.stamp}:
                _remove(entry)
            self._check_place()
            venv.create(self.folder, symlinks=os.name != "nt")
            with (self.folder / "pyvenv.cfg").open("a", encoding="utf-8") as file:
                file.write("relocatable = true\n")  # uv then writes commands that survive a move
        try:
            self._run("-c", "import pip")
        except SetupError:
            self._run("-m", "ensurepip", "--default-pip")

    def _check_place(self) -> None:
        """Before the long download, not after it."""
        kept = sum(file.stat().st_size for file in self.work.glob("downloads/**/*"))
        if shutil.disk_usage(self.folder).free + kept < _ROOM:
            raise SetupError("disk")
        deep = self.folder / ("x" * _DEEPEST)
        try:
            deep.touch()
        except OSError as error:
            if error.errno in (errno.ENOENT, errno.ENAMETOOLONG):  # Windows says the first
                raise SetupError("long path") from error
            raise
        deep.unlink()

    def _install(self) -> None:
        # Paths are relative, since uv splits that of a constraints file at its spaces.
        locked = ["--only-binary=:all:", "-c", "requirements.lock"]
        pip = ["-m", "pip", "install", "--disable-pip-version-check", "--no-input"]
        uv = ["-m", "uv", "pip", "install", "--python", str(self.python)]
        needs = self.project["dependencies"]
        if self.is_pack:
            pip += ["--no-compile", "--no-cache-dir"]
            # OneDrive refuses hard links.
            uv += ["--cache-dir", str(self.work / "downloads"), "--link-mode=copy"]
        else:
            uv += ["--compile-bytecode"]
            needs = [*needs, *self.project["optional-dependencies"]["dev"]]
        link = write_link(self.project, self.work).relative_to(self.root)

        def install_with(installer: list[str]) -> None:
            self._run(*installer, *locked, *needs)
            self._run(*installer, "--no-deps", "--no-index", "--force-reinstall", str(link))

        self._begin("installer")
        pins = (self.root / "requirements.lock").read_text(encoding="utf-8").split()
        try:
            # Not as a constraint: pip would then not say which versions the server offers.
            self._run(*pip, "--only-binary=:all:", *(x for x in pins if x.startswith("uv==")))
        except SetupError as error:
            if error.cause != "no wheel":  # a mirror may lack it, and pip will do
                raise
        self._begin("packages")
        try:
            install_with(uv)
        except SetupError:
            # uv is several times faster, but does not read pip's mirror and certificate settings.
            install_with(pip)

    def _finish(self) -> None:
        self._begin("trial")
        if self.is_pack:
            self._run("-m", "pip", "uninstall", "--yes", "uv", "setuptools")
            unused = [self.work / "downloads"]
            for packages in self.folder.glob("[Ll]ib/**/site-packages"):
                unused += [path for pattern in _UNUSED for path in packages.glob(pattern)]
            for path in unused:
                with suppress(OSError):  # it only takes room
                    _remove(path)
        self.stamp.write_text(_UNFINISHED, encoding="ascii")  # so a failed trial means a rebuild
        self._run("-c", _TRIAL)

    def _run(self, *arguments: str) -> None:
        """Run the environment's Python into the log, with a dot every two seconds."""
        variables = {name: x for name, x in os.environ.items() if name != "PYTHONPATH"}
        variables["PYTHONIOENCODING"] = "utf-8"
        with self.log.open("a+b") as log:
            start, command = log.tell(), [str(self.python), *arguments]
            with subprocess.Popen(
                command, cwd=self.root, env=variables, stdout=log, stderr=log
            ) as process:
                while process.poll() is None:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(2)
                        continue
                    print(".", end="", file=sys.stderr, flush=True)
            if process.returncode:
                log.seek(start)
                output = log.read().decode(errors="replace")
                if shutil.disk_usage(self.folder).free < 1_000_000:  # too full even for the log
                    raise SetupError("disk")
                raise diagnosed(output)

    @contextmanager
    def _alone(self) -> Iterator[None]:
        """A second double click must not clear what the first is installing."""
        with (self.work / "lock").open("wb") as file:
            try:
                if sys.platform == "win32":
                    import msvcrt

                    msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
                else:
                    import fcntl

                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except (BlockingIOError, PermissionError):
                raise SetupError("busy") from None
            except OSError:
                pass  # a network drive that has no locks
            try:
                yield
            finally:
                print(file=sys.stderr)

    def _starts(self) -> bool:
        """It does not once the Python that it was made from is gone, as on another computer."""
        try:
            return subprocess.call([self.python, "-c", ""], stderr=subprocess.DEVNULL) == 0
        except OSError:
            return False

    def _stamped(self) -> str:
        try:
            return self.stamp.read_text(encoding="ascii", errors="replace") or _UNFINISHED
        except OSError:
            return ""

    def _words(self, key: str) -> str:
        return WORDS[key][self.language == "ru"]

    def _begin(self, step: str) -> None:
        print(f"\n{self._words(step)} ", end="", file=sys.stderr, flush=True)
