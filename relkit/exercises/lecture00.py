"""The first exercise, which shows how the checks work."""

from relkit.exercises import Answer, Checker, Probability
from relkit.i18n import _

check = Checker()


@check.exercise(1)
def _lamps() -> dict[str, Answer]:
    slips = {0.9 * 5: _("One star multiplies. A power takes two.")}
    return {"P": Probability(0.9**5, mistakes=slips, hint=_("A power is written with two stars."))}
