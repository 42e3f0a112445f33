"""Exercises of lecture 9: staffing a repair service."""

from itertools import count

from relkit.exercises import Answer, Checker, Count, Number, Probability
from relkit.i18n import _
from relkit.queueing import finite_fleet, staffing

check = Checker()


@check.exercise(1)
def _compressors() -> dict[str, Answer]:
    fleet = finite_fleet(1 / 40, 1 / 10, units=3, repairers=1)
    unqueued = finite_fleet(1 / 40, 1 / 10, units=3, repairers=3)
    alone = _("One mechanic mends one compressor at a time.")
    return {
        "P0": Probability(fleet.idle_probability, mistakes={unqueued.idle_probability: alone}),
        "down": Number(
            fleet.mean_in_system,
            mistakes={
                unqueued.mean_in_system: alone,
                fleet.mean_in_queue: _("The compressor under repair is down too."),
            },
        ),
        "W": Number(
            fleet.mean_time_in_system,
            mistakes={fleet.mean_in_system / (3 / 40): _("Only working compressors can fail.")},
            hint=_("Divide the mean number down by the rate of failures."),
        ),
    }


@check.exercise(2)
def _presses() -> dict[str, Answer]:
    best = staffing(0.1, 0.5, units=4, downtime_cost=10, wage=2).best
    return {
        "r": Count(best.repairers, hint=_("Compare the total costs of crews of 1, 2 and 3.")),
        "cost": Number(
            best.cost,
            mistakes={
                best.downtime: _("Add the wages."),
                best.downtime + best.wages * best.queue.load: _("Idle repairers are paid too."),
            },
        ),
    }


@check.exercise(3)
def _overload() -> dict[str, Answer]:
    down = finite_fleet(0.01, 1, units=500, repairers=2).mean_in_system
    return {
        "down": Number(down, mistakes={500 - down: _("That many are still running.")}),
        "r": Count(6, mistakes={5: _("That only equals the work offered. It must exceed it.")}),
    }


@check.exercise(4)
def _trucks() -> dict[str, Answer]:
    cheap = staffing(0.002, 0.1, units=200, downtime_cost=5, wage=8).best.repairers
    quick = next(r for r in count(1) if finite_fleet(0.002, 0.1, 200, r).mean_time_in_queue < 0.5)
    return {
        "r_cheap": Count(cheap, hint=_("Add a mechanic at a time until the total cost rises.")),
        "r_quick": Count(quick, hint=_("The wait is the time out of action less the repair.")),
    }
