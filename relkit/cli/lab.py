"""`relkit lab`."""

import json
import os
import signal
import subprocess
import sys
import tomllib
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

import click

from relkit.cli.first_page import PAGE, start_page, write_first_page
from relkit.i18n import LANGUAGES, _, language, set_language, use_language

# Defaults only: whatever a user chooses in JupyterLab's settings overrides them.
DEFAULTS = Path(__file__).with_name("jupyter")
SERVED_COURSE = "RELKIT_SERVED_COURSE"  # the variable that an instructor's server on a hub sets


def _pack_language(folder: Path) -> str | None:
    """None unless the folder is a student pack."""
    try:
        settings = tomllib.loads((folder / "pyproject.toml").read_text(encoding="utf-8"))
        return str(settings["tool"]["relkit"]["language"])
    except (OSError, ValueError, KeyError):
        return None


def prepare_jupyter(*more_defaults: str) -> None:
    """For the JupyterLab that is about to start: our defaults, and errors explained in kernels."""
    from relkit.explaining import showing

    named = [DEFAULTS / name for name in (language(), "all", *more_defaults)]
    paths = [os.environ.get("JUPYTER_CONFIG_PATH"), *map(str, filter(Path.is_dir, named))]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    os.environ[showing.LANGUAGE_VARIABLE] = language()
    os.environ.setdefault("PYTHONSTARTUP", str(Path(showing.__file__).with_name("at_startup.py")))


def _quiet(options: list[str]) -> list[str]:
    """Or the server's English chatter buries our two lines."""
    if any("log" in option or option == "--debug" for option in options):
        return options
    return [*options, "--ServerApp.log_level=ERROR", "--LabApp.log_level=ERROR"]


def _serve(folder: Path, page: str, options: list[str], *defaults: str) -> None:
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")  # as in a container, where there is no other user
    command = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url={page}", *options]
    prepare_jupyter(*defaults)
    click.echo(_("Starting JupyterLab in your browser. Leave this window open while you work."))
    click.echo(_("To stop, save your work and press Ctrl+C twice here."))
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, lambda *_: None)  # JupyterLab asks before it stops
        sys.exit(subprocess.call(command, cwd=folder))
    sys.stdout.flush()
    os.chdir(folder)
    os.execv(sys.executable, command)


def serve_course(root: Path, page: str, options: list[str]) -> None:
    """One server holds formgrader and the marking page."""
    from relkit.coursework.catalogue import CUSTOM, use_custom_folder

    if os.environ.get(SERVED_COURSE) == str(root.resolve()):
        message = _("On the hub it is already open: follow its link in {page}.")
        return click.echo(message.format(page=PAGE))
    use_custom_folder(root / CUSTOM)
    options = options if language() == "en" else _quiet(options)
    _serve(root, page, [f"--ServerApp.root_dir={root.resolve()}", *options], "course")


def _usual_folder(code: str | None) -> Path:
    from relkit.coursework.workbook import workbook_root

    if code and _pack_language(workbook_root()):
        return workbook_root()  # a pack cannot make another edition
    return Path("relkit-workbook" if code in (None, "en") else f"relkit-workbook-{code}")


def _workbook_language(folder: Path) -> str | None:
    """That of its practice assignments; None if it has none yet."""
    for path in sorted(folder.glob("assignments/*.ipynb")):
        with suppress(OSError, ValueError, KeyError, TypeError):
            if (
                code := json.loads(path.read_bytes())["metadata"]["relkit"]["language"]
            ) in LANGUAGES:
                return str(code)
    return None


def _serve_workbook(folder: Path, asked: str | None, options: list[str]) -> None:
    from relkit.coursework.workbook import copy_workbook

    found = _workbook_language(folder)
    if asked and found and asked != found:
        message = _("{folder} holds the workbook in another language. Name a new folder, or none.")
        raise click.ClickException(message.format(folder=folder))
    code, copied = asked or found or "en", 0
    if code != "en":
        set_language(code)
        options = _quiet(options)
        if find_spec("relkit.grader"):  # a pack has none, and its assignments are translated
            from relkit.grader.course.self_study import write_translated

            copied = write_translated(folder)
    if copied := copied + copy_workbook(folder):
        message = _("Copied {count} files of the workbook to {folder}.")
        click.echo(message.format(count=copied, folder=folder))
    with use_language(code):
        page = start_page(folder)
    _serve(folder, f"/lab/tree/{page}", options)


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[DIR] [JUPYTER OPTIONS]")
@click.option(
    "--language",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    help="Of a new workbook; en by default. The Russian one's folder is relkit-workbook-ru.",
)
def lab(arguments: tuple[str, ...], language: str | None = None) -> None:
    """Open the workbook in JupyterLab.

    It is copied to DIR (by default relkit-workbook) if it is not there; nothing is overwritten.
    If DIR is a course, formgrader opens instead, and a student pack opens at its first page.
    Options such as --port go to JupyterLab.
    """
    named = bool(arguments) and not arguments[0].startswith("-")
    folder = Path(arguments[0]) if named else _usual_folder(language)
    options = list(arguments[named:])
    if (folder / "relkit.toml").is_file():
        serve_course(folder, "/formgrader", options)
    elif code := _pack_language(folder):
        set_language(code)
        write_first_page(folder)
        _serve(folder, f"/lab/tree/{PAGE}", _quiet(options))
    else:
        _serve_workbook(folder, language, options)
