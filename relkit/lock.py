"""The switch that turns the solvers off while an assignment is open.

It keeps an honest student from using a solver by accident. The grader does not rely on it: the
process that runs a submission cannot import the solvers at all.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from relkit.errors import SolverLockedError
from relkit.i18n import _

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_locked = False
_marking: ContextVar[bool] = ContextVar("marking", default=False)


def locked_message(name: str) -> str:
    return _(
        "{name} is switched off in an assignment: work this answer out yourself. "
        "The solvers still work in the lecture notebooks."
    ).format(name=name)


def solver(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Mark a function that could produce a graded answer."""

    @wraps(function)
    def guarded(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if _locked and not _marking.get():
            raise SolverLockedError(locked_message(function.__name__))
        return function(*args, **kwargs)

    return guarded


def lock_solvers(locked: bool = True) -> None:
    global _locked
    _locked = locked


@contextmanager
def marking() -> Iterator[None]:
    """Let the self-check work out its reference answers."""
    token = _marking.set(True)
    try:
        yield
    finally:
        _marking.reset(token)
