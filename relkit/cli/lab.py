"""`relkit lab`."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import click


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[DIR] [JUPYTER OPTIONS]")
def lab(arguments: tuple[str, ...]) -> None:
    """Open the workbook in JupyterLab.

    It is copied to DIR (by default relkit-workbook) if it is not there; nothing is overwritten.
    If DIR is a course, formgrader opens instead. Options such as --port go to JupyterLab.
    """
    from relkit.coursework.catalogue import CUSTOM, use_custom_folder
    from relkit.coursework.workbook import copy_workbook

    named = bool(arguments) and not arguments[0].startswith("-")
    folder, options = Path(arguments[0] if named else "relkit-workbook"), list(arguments[named:])
    if (folder / "relkit.toml").is_file():
        use_custom_folder(folder / CUSTOM)
        page = "/formgrader"
    else:
        if copied := copy_workbook(folder):
            click.echo(f"Copied {copied} files of the workbook to {folder}.")
        page = "/lab/tree/notebooks/00-start.ipynb"
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")  # as in a container, where there is no other user
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url={page}", *options]
    click.echo("Starting JupyterLab. To stop it, press Ctrl+C twice here.")
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, lambda *_: None)  # JupyterLab asks before it stops
        sys.exit(subprocess.call(command, cwd=folder))
    sys.stdout.flush()
    os.chdir(folder)
    os.execv(sys.executable, command)
