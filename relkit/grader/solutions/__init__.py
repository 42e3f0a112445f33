"""Step-by-step solutions of any variant. They are the instructor's, so they live in the grader.

The module named after an assignment has `steps(assignment)`, which gives, for each item's name,
a list of Markdown texts and pictures.
"""

from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any

from relkit.coursework.assignment import Assignment
from relkit.coursework.marking import reference
from relkit.lock import marking

Steps = Mapping[str, Sequence[Any]]


def _as_code(assignment: Assignment) -> Steps:
    return {
        item: ["```\n" + "\n".join(one.code(name) for name, one in variables.items()) + "\n```"]
        for item, variables in reference(assignment).items()
    }


def worked_solution(assignment: Assignment) -> Steps:
    """An item with no steps written for it gets its right answers as code."""
    module = f"{__name__}.{assignment.name}"
    with marking():
        written = import_module(module).steps(assignment) if find_spec(module) else {}
    return {**_as_code(assignment), **written}
