"""The assignments by name. Each is imported only when it is asked for."""

from importlib import import_module

from relkit.coursework.assignment import Assignment, Origin
from relkit.errors import InputError
from relkit.i18n import _

# The module relkit.coursework.NAME holds the class.
_CLASSES = {
    "structure": "StructureAssignment",
}
NAMES = tuple(_CLASSES)


def assignment_class(name: str) -> type[Assignment]:
    if name not in _CLASSES:
        message = _("There is no assignment called {name!r:.40}. Choose from: {names}.")
        raise InputError(message.format(name=name, names=", ".join(NAMES)))
    found: type[Assignment] = getattr(import_module(f"relkit.coursework.{name}"), _CLASSES[name])
    return found


def assignment_for(name: str, variant: int, origin: Origin | None = None) -> Assignment:
    variants = assignment_class(name).variants(origin or Origin())
    if variant not in variants:
        message = _("There is no variant {variant!r:.40}. They run from {first} to {last}.")
        raise InputError(message.format(variant=variant, first=min(variants), last=max(variants)))
    return variants[variant]
