"""Set up a private environment in .venv, then run relkit or its tests. Needs only Python.

python run.py                       open the workbook in JupyterLab
python run.py demo demo-course      any relkit command
python run.py test                  the tests; further arguments go to pytest
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = ROOT / "requirements.lock"
STAMP = ENVIRONMENT / "installed.sha256"


def succeeds(*arguments: str | Path) -> bool:
    return subprocess.call([PYTHON, "-m", *arguments], stdout=sys.stderr) == 0


def set_up() -> None:
    recipe = LOCK.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    wanted = hashlib.sha256(recipe).hexdigest()
    if STAMP.exists() and STAMP.read_text(encoding="ascii") == wanted:
        return
    print(f"Setting up {ENVIRONMENT} (needed once)...", file=sys.stderr)
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    project = f"{ROOT}[dev]" if (ROOT / "tests").is_dir() else ROOT  # a student pack has none
    packages: list[str | Path] = ["--quiet", "-c", LOCK, "-e", project]
    with_uv = succeeds("pip", "install", "--quiet", "uv") and succeeds(
        "uv", "pip", "install", "--python", PYTHON, "--compile-bytecode", *packages
    )
    # uv is several times faster, but does not read pip's mirror and certificate settings.
    if not with_uv and not succeeds("pip", "install", *packages):
        sys.exit("The packages could not be installed. Check the network, then run this again.")
    STAMP.write_text(wanted, encoding="ascii")


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script meets whatever Python is there
        sys.exit(f"relkit needs Python 3.11 or newer; this is {sys.version.split()[0]}.")
    set_up()
    try:
        if arguments[:1] == ["test"]:
            options = arguments[1:] or ["-n", "logical", "--maxprocesses=4", "--dist=loadfile"]
            return subprocess.call([PYTHON, "-m", "pytest", *options], cwd=ROOT)
        return subprocess.call([PYTHON, "-m", "relkit", *(arguments or ["lab", str(ROOT)])])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
