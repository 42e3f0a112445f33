"""Exercises of lecture 5: paths, cuts and decomposition."""

from relkit.exercises import Answer, Checker, Choice, ElementSets, Number, Probability
from relkit.i18n import _
from relkit.structure import bridge, decomposition, k_of_n, logical_schemes, parallel, parse, series

check = Checker()


@check.exercise(1)
def _sets() -> dict[str, Answer]:
    scheme = series(1, parallel(2, k_of_n(2, 3, 4, 5)))
    paths, cuts = tuple(scheme.minimal_paths()), tuple(scheme.minimal_cuts())
    return {
        "paths": ElementSets(paths, mistakes={cuts: _("Those are the cuts.")}),
        "cuts": ElementSets(cuts, mistakes={paths: _("Those are the paths.")}),
    }


@check.exercise(2)
def _shared_elements() -> dict[str, Answer]:
    working = logical_schemes(parse("1 & 2 | 2 & 3 | 3 & 4"), 0.8)
    early = _("The numbers went in before the brackets were opened.")
    return {
        "P": Probability(working.P, mistakes={working.upper_bound: early}),
        "bound": Probability(working.upper_bound),
    }


@check.exercise(3)
def _bridge() -> dict[str, Answer]:
    working = decomposition(bridge(1, 2, 3, 4, 5), {1: 0.9, 2: 0.7, 3: 0.6, 4: 0.8, 5: 0.95})
    up, down = working.P_if_works, working.P_if_failed
    swapped = _("That is the other case. A working link is a wire; a failed one is a break.")
    weights = {0.4 * up + 0.6 * down: _("The weights p and q are the wrong way round.")}
    return {
        "P_works": Probability(up, mistakes={down: swapped}),
        "P_failed": Probability(down, mistakes={up: swapped}),
        "P": Probability(working.P, mistakes=weights),
    }


@check.exercise(4)
def _duplication() -> dict[str, Answer]:
    scheme = series(1, parallel(2, 3), k_of_n(2, 4, 5, 6))
    p = {1: 0.98, 2: 0.7, 3: 0.85, 4: 0.9, 5: 0.9, 6: 0.9}
    gains = scheme.duplication_gains(p)
    best = max(gains, key=lambda name: gains[name])
    compare = _("Work out the gain for each element and compare.")
    return {
        "P": Probability(scheme.reliability(p)),
        "element": Choice(best, scheme.elements, hint=compare),
        "G": Number(gains[best], tolerance=1e-4, hint=_("G is the new P over the old one.")),
    }
