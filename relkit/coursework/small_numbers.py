"""A slip that can happen to any rate, or other number far below 1."""

from collections.abc import Mapping

from relkit.coursework.assignment import Mistake
from relkit.coursework.common_mistakes import ROUNDING
from relkit.coursework.expected import Number
from relkit.i18n import _


def decimals_for_digits(right: Mapping[str, float]) -> Mistake:
    explanation = _(
        "Five decimals leave too little of so small a number. Keep five significant digits, "
        "as in `1.2345e-5`."
    )
    wrong = {name: Number(round(value, 5), 1e-12) for name, value in right.items()}
    return Mistake("decimals_for_digits", explanation, ROUNDING, wrong)
