"""Exercises of lecture 8: queues."""

from itertools import count

from relkit import queueing
from relkit.exercises import Answer, Checker, Count, Number, Probability
from relkit.i18n import _
from relkit.markov import birth_death_limit

check = Checker()


@check.exercise(1)
def _chain() -> dict[str, Answer]:
    p = birth_death_limit([3, 2, 1], [2, 4, 4])
    slips = {
        1 / (1 + 3 / 2 + 2 / 4 + 1 / 4): _("Each weight is the last weight times the ratio."),
        p[0] / (1 - p[0]): _("The sum includes the weight 1 of the first state."),
    }
    return {
        "P0": Probability(p[0], mistakes=slips),
        "mean": Number(p @ range(4), hint=_("Multiply each state's number by its probability.")),
    }


@check.exercise(2)
def _help_desk() -> dict[str, Answer]:
    desk = queueing.with_refusals(6, 3, channels=3)
    r = next(r for r in count(1) if queueing.with_refusals(6, 3, r).refusal_probability < 0.05)
    return {
        "P_refusal": Probability(
            desk.refusal_probability,
            mistakes={desk.idle_probability: _("That is the chance that all lines are free.")},
            hint=_("Turn the 20 minutes into a rate per hour first."),
        ),
        "A": Number(desk.throughput, mistakes={6: _("Refused calls are not served.")}),
        "r": Count(r, hint=_("Add one weight at a time, and divide it by the new sum.")),
    }


@check.exercise(3)
def _two_crews() -> dict[str, Answer]:
    crews = queueing.multi_channel(3, 2, channels=2)
    return {
        "P_wait": Probability(
            crews.wait_probability,
            mistakes={crews.probability(2): _("A fault also waits if others are waiting already.")},
        ),
        "L_q": Number(
            crews.mean_in_queue,
            mistakes={crews.mean_in_system: _("That includes the faults under repair.")},
        ),
        "W": Number(
            crews.mean_time_in_system,
            mistakes={crews.mean_time_in_queue: _("That is the wait alone. Add the repair.")},
        ),
    }


@check.exercise(4)
def _depot() -> dict[str, Answer]:
    refused = _("Count only the units that enter.")
    return {
        "W": Number(queueing.little_time(12, 8), mistakes={12 / 10: refused}),
        "W_q": Number(
            queueing.little_time(12 - 4, 8),
            mistakes={8 / 10: refused, 4 / 8: _("That is the time under repair.")},
        ),
    }
