"""Exercises of lecture 12: technical diagnostics."""

from relkit import diagnostics
from relkit.exercises import Answer, Checker, Choice, Items, Number
from relkit.i18n import _

check = Checker()


@check.exercise(1)
def _search() -> dict[str, Answer]:
    blame, minutes = {1: 0.1, 2: 0.4, 3: 0.3, 4: 0.2}, {1: 2, 2: 12, 3: 3, 4: 10}
    best = diagnostics.search_order(blame, minutes)
    unchecked = diagnostics.search_order(blame, minutes, order=best.order, check_last=False)
    slips = {
        (2, 3, 4, 1): _("That is the likeliest first. The times matter too."),
        (1, 3, 4, 2): _("That is the quickest first. The probabilities matter too."),
        best.order[::-1]: _("Start with the least time over probability."),
    }
    return {
        "order": Items(best.order, ordered=True, mistakes=slips),
        "T": Number(
            best.expected_time,
            mistakes={unchecked.expected_time: _("Count the check of the last unit as well.")},
            hint=_("A fault is found after its own check and all those before it."),
        ),
    }


@check.exercise(2)
def _fault_table() -> dict[str, Answer]:
    table = diagnostics.FaultTable.from_blocks({1: [], 2: [1], 3: [1], 4: [2, 3]})
    [block] = table.decode("1010")
    slips = {
        table.checks: _("They do locate it, but one of them is not needed."),
        table.least_checks("detect"): _("That detects a fault, but does not say which."),
    }
    return {
        "block": Choice(block, table.faults, hint=_("Which has good inputs and a bad output?")),
        "checks": Items(table.least_checks("locate"), mistakes=slips),
    }


@check.exercise(3)
def _gearbox() -> dict[str, Answer]:
    sound, faulty = (60, 5), (75, 5)
    bayes = diagnostics.bayes_rule(sound, faulty, 0.05, miss_cost=10)
    slips = {
        67.5: _("The midpoint ignores the priors and the costs."),
        diagnostics.bayes_rule(sound, faulty, 0.05).threshold: _("Allow for the costs."),
        2 * 67.5 - bayes.threshold: _("The ratio under the logarithm is upside down."),
    }
    return {
        "x_bayes": Number(bayes.threshold, tolerance=1e-3, mistakes=slips),
        "miss": Number(
            bayes.miss,
            tolerance=1e-2,
            mistakes={bayes.false_alarm: _("That is the probability of a false alarm.")},
        ),
        "x_np": Number(
            diagnostics.neyman_pearson_rule(sound, faulty, 0.01).threshold,
            tolerance=1e-3,
            hint=_("Only the sound class matters: 99 per cent of it lies below the threshold."),
        ),
    }


@check.exercise(4)
def _insulation() -> dict[str, Answer]:
    drift = diagnostics.forecast_drift([0, 1, 2, 3], [50, 47, 41, 38], limit=20)
    slips = {
        drift.time: _("That counts from the first reading. Count from the last."),
        (38 - 20) / 4: _("That line uses only the two end readings. Fit all four."),
    }
    return {"remaining": Number(drift.remaining, mistakes=slips)}
