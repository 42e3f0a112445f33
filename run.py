"""Set up a private environment in .venv, then run relkit or its tests. Needs only Python.

python run.py                       open the workbook in JupyterLab
python run.py demo demo-course      any relkit command
python run.py book site             build the lectures and the manual as a static site
python run.py test                  the tests; further arguments go to pytest
"""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent


def main(arguments: "list[str]") -> int:
    # The course's language cannot be read yet, so these two are said in both.
    if sys.version_info < (3, 11):  # noqa: UP036 - this script meets whatever Python is there
        found = sys.version.split()[0]
        sys.exit(
            f"relkit needs Python 3.11 or newer; this is {found}.\n"
            f"Нужен Python 3.11 или новее, а запущен {found}."
        )
    if not (ROOT / "launcher").is_dir():
        sys.exit("Unpack the whole zip first.\nСначала распакуйте весь архив.")

    from launcher.environment import Environment
    from launcher.failures import SetupError

    environment = Environment(ROOT)
    try:
        environment.set_up()
        # Not left to a .pth file, which Python skips once iCloud has marked it hidden.
        paths = [str(ROOT), os.environ.get("PYTHONPATH")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
        module = [str(environment.python), "-m"]
        if arguments[:1] == ["test"]:
            options = arguments[1:] or ["-n", "logical", "--maxprocesses=4", "--dist=loadfile"]
            return subprocess.call([*module, "pytest", *options], cwd=ROOT)
        if arguments[:1] in (["book"], ["hub"]) and not environment.is_pack:
            environment.add_extra(arguments[0])
        if arguments[:1] == ["book"] and not environment.is_pack:
            # -P: a book.py in the current folder must not be run in its place.
            return subprocess.call([str(environment.python), "-P", "-m", *arguments])
        if arguments[:1] in ([], ["lab"]):
            signal.signal(signal.SIGINT, lambda *_: None)  # JupyterLab asks before it stops
        return subprocess.call([*module, "relkit", *(arguments or ["lab", str(ROOT)])])
    except SetupError as error:
        sys.exit(environment.explain(error))
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
