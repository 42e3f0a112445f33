"""Exercises of lecture 3: series, parallel and mixed schemes."""

import math

from relkit.exercises import Answer, Checker, Count, Function, Probability
from relkit.i18n import _
from relkit.structure import parallel, series

check = Checker()


@check.exercise(1)
def _drive() -> dict[str, Answer]:
    p = {1: 0.98, 2: 0.97, 3: 0.95, 4: 0.99}
    slips = {
        1 - sum(1 - value for value in p.values()): _("Adding the q is only an estimate."),
        min(p.values()): _("A series scheme is worse than its worst element."),
    }
    return {
        "P": Probability(series(*p).reliability(p), mistakes=slips),
        "p_needed": Probability(0.95 ** (1 / 4), hint=_("Four equal factors must give 0.95.")),
    }


@check.exercise(2)
def _radio_links() -> dict[str, Answer]:
    n = math.ceil(math.log(1 - 0.999) / math.log(1 - 0.7))
    return {
        "n": Count(n, mistakes={n - 1: _("Work out P for that many: it is just short.")}),
        "P": Probability(1 - 0.3**n, hint=_("Use the whole number of links that you found.")),
    }


@check.exercise(3)
def _cooling() -> dict[str, Answer]:
    p = {1: 0.99, 2: 0.9, 3: 0.95, 4: 0.9, 5: 0.95, 6: 0.8, 7: 0.8}
    scheme = series(1, parallel(series(2, 3), series(4, 5)), parallel(6, 7))
    shared = series(1, parallel(2, 4), parallel(3, 5), parallel(6, 7))
    slips = {shared.reliability(p): _("Each pump can use only its own valve.")}
    return {"P": Probability(scheme.reliability(p), mistakes=slips)}


@check.exercise(4)
def _gas_valves() -> dict[str, Answer]:
    in_line, side_by_side = series(1, 2), parallel(1, 2)
    drawn = _("That follows the pipework. Ask how many valves must do their job.")
    return {
        "P_shut": Probability(
            side_by_side.reliability(q=0.04), mistakes={in_line.reliability(q=0.04): drawn}
        ),
        "P_open": Probability(
            in_line.reliability(q=0.01), mistakes={side_by_side.reliability(q=0.01): drawn}
        ),
    }


@check.exercise(5)
def _own_function() -> dict[str, Answer]:
    cases = [([0.9, 0.8],), ([0.5],), ([0.3, 0.6, 0.2, 0.7],)]
    return {
        "in_parallel": Function(
            lambda ps: 1 - math.prod(1 - p for p in ps),
            cases,
            mistakes={lambda ps: math.prod(1 - p for p in ps): _("That is Q. Return P.")},
        )
    }
