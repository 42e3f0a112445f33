"""The assignments by name: relkit's, each imported only when asked for, and a course's own."""

import os
import sys
import traceback
from functools import cache
from importlib import import_module
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

from relkit.coursework.assignment import Assignment, Origin
from relkit.coursework.workbook import workbook_root
from relkit.errors import InputError
from relkit.i18n import _

# The module relkit.coursework.NAME holds the class.
_CLASSES = {
    "structure": "StructureAssignment",
    "laws": "LawsAssignment",
    "redundancy": "RedundancyAssignment",
    "queueing": "QueueingAssignment",
    "integrity": "IntegrityAssignment",
}
NAMES = tuple(_CLASSES)

CUSTOM = "custom"
# A variable, so that a notebook's kernel started from this process finds the folder too.
_CUSTOM_VARIABLE = "RELKIT_CUSTOM"


def use_custom_folder(folder: Path) -> None:
    os.environ[_CUSTOM_VARIABLE] = str(folder.resolve())


def _custom_files() -> dict[str, Path]:
    folder = Path(os.environ.get(_CUSTOM_VARIABLE) or workbook_root() / CUSTOM)
    return {path.stem: path for path in sorted(folder.glob("[a-z]*.py")) if path.stem not in NAMES}


def all_names() -> tuple[str, ...]:
    return (*NAMES, *_custom_files())


@cache
def _custom_class(path: Path, _changed: int) -> type[Assignment]:
    spec = spec_from_file_location(f"relkit_custom_{path.stem}", path)
    assert spec and spec.loader
    module = sys.modules[spec.name] = module_from_spec(spec)
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        lines = [
            f.lineno for f in traceback.extract_tb(error.__traceback__) if f.filename == str(path)
        ]
        place = f", line {lines[-1]}" if lines else ""
        raise InputError(f"{path}{place}: {type(error).__name__}: {error}") from None
    for found in vars(module).values():
        is_assignment = isinstance(found, type) and issubclass(found, Assignment)
        if is_assignment and getattr(found, "name", None) == path.stem:
            kind: type[Assignment] = found
            return kind
    raise InputError(f'{path}: it needs an Assignment class with name = "{path.stem}".')


def assignment_class(name: str) -> type[Assignment]:
    if name in _CLASSES:
        kind: type[Assignment] = getattr(import_module(f"relkit.coursework.{name}"), _CLASSES[name])
        return kind
    if path := _custom_files().get(name):
        return _custom_class(path, path.stat().st_mtime_ns)
    message = _("There is no assignment called {name!r:.40}. Choose from: {names}.")
    raise InputError(message.format(name=name, names=", ".join(all_names())))


def assignment_for(name: str, variant: int, origin: Origin | None = None) -> Assignment:
    variants = assignment_class(name).variants(origin or Origin())
    if variant not in variants:
        message = _("There is no variant {variant!r:.40}. They run from {first} to {last}.")
        raise InputError(message.format(variant=variant, first=min(variants), last=max(variants)))
    return variants[variant]
