"""Exercises of lecture 4: m of n and the bridge, by enumeration and the combinatorial method."""

import math

from relkit.exercises import Answer, Checker, Count, Function, Probability
from relkit.i18n import _
from relkit.structure import bridge, combinatorial, k_of_n

check = Checker()


def _at_least(m: int, n: int, p: float) -> float:
    return float(k_of_n(m, *range(n)).reliability(p))


@check.exercise(1)
def _generators() -> dict[str, Answer]:
    m, n, p = 4, 6, 0.9
    slips = {
        math.comb(n, m) * p**m * (1 - p) ** (n - m): _("That is exactly four. More will do too."),
        _at_least(m + 1, n, p): _("Four working generators are enough: add that term."),
    }
    counts = {m: _("m counts the working ones."), n - m: _("That many it still survives.")}
    return {
        "failures": Count(n - m + 1, mistakes=counts),
        "P": Probability(_at_least(m, n, p), mistakes=slips),
    }


@check.exercise(2)
def _fans() -> dict[str, Answer]:
    p = {1: 0.95, 2: 0.9, 3: 0.85, 4: 0.8}
    working = combinatorial(k_of_n(3, *p), p)
    mean = _at_least(3, 4, sum(p.values()) / 4)
    return {
        "exactly_three": Probability(
            working.terms[0].probability, hint=_("Four states: each fan is the failed one once.")
        ),
        "P": Probability(working.P, mistakes={mean: _("The mean p is not good enough.")}),
    }


@check.exercise(3)
def _bridge() -> dict[str, Answer]:
    scheme = bridge(1, 2, 3, 4, 5)
    slips = {_at_least(2, 5, 0.8): _("Not every two working elements make a path.")}
    return {
        "P": Probability(scheme.reliability(0.8), mistakes=slips),
        "P_no_link": Probability(
            scheme.given(3, works=False).reliability(0.8),
            hint=_("Without the link, two chains stand in parallel."),
        ),
    }


@check.exercise(4)
def _own_function() -> dict[str, Answer]:
    slips = {
        lambda m, n, p: _at_least(m, n, p) - p**n: _("range(m, n) stops before n."),
    }
    cases = [(2, 3, 0.9), (1, 4, 0.3), (5, 5, 0.8), (3, 7, 0.6)]
    return {"at_least": Function(_at_least, cases, mistakes=slips)}
