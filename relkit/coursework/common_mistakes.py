"""Slips that can happen to any probability, in any assignment."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from relkit.coursework.assignment import Mistake, Section
from relkit.coursework.expected import Expected, Number, Probability, Table
from relkit.i18n import _

WORKING_AND_FAILING = Section("03-series-parallel", "Working and failing")
ROUNDING = Section("05-paths-cuts-decomposition", "Rounding")


def _changed(
    right: Mapping[str, Expected], change: Callable[[float], float], scale: float = 1.0
) -> dict[str, Expected]:
    wrong: dict[str, Expected] = {}
    for name, one in right.items():
        if isinstance(one, Probability):
            wrong[name] = Number(change(one.value), one.tolerance * scale, one.relative)
        elif isinstance(one, Table) and one.of_probabilities:
            values = {key: change(value) for key, value in one.values.items()}
            wrong[name] = replace(one, values=values, tolerance=one.tolerance * scale)
    return wrong


def rounded_early(answers: Mapping[str, Expected]) -> Mistake:
    explanation = _("You rounded too early. In every step, keep as many digits as the task asks.")
    return Mistake("rounded_early", explanation, ROUNDING, answers)


def probability_slips(right: Mapping[str, Expected]) -> Iterator[Mistake]:
    yield Mistake(
        "per_cent",
        _("You gave per cent. Give a probability as a fraction of 1: 0.95, not 95."),
        ROUNDING,
        _changed(right, lambda value: 100 * value, scale=100),
    )
    yield Mistake(
        "complement",
        _("You gave the opposite probability: P is that of working, and Q = 1 − P of failing."),
        WORKING_AND_FAILING,
        _changed(right, lambda value: 1 - value),
    )
    # Two decimals are not looked for: a guess such as 0.99 would pass for rounded work.
    yield rounded_early(_changed(right, lambda value: round(value, 3), scale=1e-3))
