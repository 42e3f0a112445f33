"""The `relkit` command. Each subcommand imports what it needs when run, so `--help` is quick."""

import gc
import io
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import click

from relkit.cli.lab import lab
from relkit.cli.language import language_of, speaking
from relkit.cli.report import report
from relkit.cli.solve import solve
from relkit.errors import RelkitError, file_problem
from relkit.foreign import in_our_language
from relkit.i18n import language

# The student pack leaves these out.
INSTRUCTORS_MODULES = ("course", "authoring", "mark", "term", "defence", "hub")


@contextmanager
def _own_code_located() -> Iterator[None]:
    """An error in the code of an instructor's assignment is told by its file and line."""
    try:
        yield
    except Exception as error:
        catalogue = sys.modules.get("relkit.coursework.catalogue")  # or no such code has run
        if catalogue and (fault := catalogue.own_fault(error)):
            raise fault from None
        raise


class _Commands(click.Group):
    def main(self, args: Sequence[str] | None = None, *more: Any, **options: Any) -> Any:
        with speaking(language_of(sys.argv[1:] if args is None else args) or language(), self):
            return super().main(args, *more, **options)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with _own_code_located():
                return super().invoke(ctx)
        except RelkitError as error:
            raise click.ClickException(in_our_language(str(error))) from None
        except OSError as error:
            if error.filename is None:
                raise
            raise click.ClickException(file_problem(error)) from None


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="relkit-workbook")
def relkit() -> None:
    """A reliability-engineering workbook and coursework grader."""


for command in (lab, report, solve):
    relkit.add_command(command)
for module in (f"relkit.cli.{name}" for name in INSTRUCTORS_MODULES):
    for command in import_module(module).COMMANDS if find_spec(module) else ():
        relkit.add_command(command)


def skip_slow_imports() -> None:
    # jsonschema takes over a second to load this optional parser, which nothing here uses.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]


def main() -> None:
    skip_slow_imports()
    gc.set_threshold(50_000)  # the default spends a tenth of a short command on fresh imports
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Redirected output on Windows would otherwise be in a code page without Cyrillic.
            stream.reconfigure(encoding="utf-8", errors="replace")
    relkit(prog_name="relkit")
