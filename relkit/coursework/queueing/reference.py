"""The right answers to each item, built on the truth or on the student's own earlier answers."""

from collections.abc import Callable

from relkit.coursework import answers
from relkit.coursework.assignment import Basis
from relkit.coursework.expected import Expected, Function, Number
from relkit.coursework.queueing import models
from relkit.coursework.queueing.kinds import (
    BackedCount,
    Distribution,
    WorkedNumber,
    WorkedProbability,
    WorkedTable,
    is_worked,
)
from relkit.coursework.queueing.models import States
from relkit.coursework.queueing.problem import Mine

FUNCTION = "mean_down"
ABSOLUTE = 1e-4  # for probabilities
RELATIVE = 1e-3  # for everything else
_FEW_LOST = 0.005
_BODY = """weights = [1]
for k in range(units):
    weights.append(weights[k] * (units - k) * rho / min(k + 1, repairers))
return sum(k * weights[k] for k in range(units + 1)) / sum(weights)"""

Variables = dict[str, Expected]


def figure(value: float) -> Number:
    return WorkedNumber(value, 0, RELATIVE)


def chance(value: float) -> Number:
    return WorkedProbability(value, ABSOLUTE)


def distribution(states: States) -> Distribution:
    return Distribution(states, tolerance=ABSOLUTE)


def own_rho(mine: Mine, name: str, basis: Basis) -> float:
    return float(basis.earlier(name, getattr(mine, name)))


def loads(mine: Mine, basis: Basis) -> Variables:
    names = ("desk_rho", "crews_rho", "fleet_rho")
    return {name: Number(getattr(mine, name), 0, RELATIVE) for name in names}


def desk_states(mine: Mine, basis: Basis) -> States:
    return models.normalised(models.erlang_weights(own_rho(mine, "desk_rho", basis), mine.lines))


def desk(mine: Mine, basis: Basis) -> Variables:
    return {"desk_states": distribution(desk_states(mine, basis))}


def refusals(mine: Mine, basis: Basis) -> Variables:
    states = basis.earlier("desk_states", desk_states(mine, basis))
    served = 1 - basis.earlier("P_refusal", states[mine.lines])
    throughput = basis.earlier("calls_served", mine.calls_per_hour * served)
    # From wrong figures ΣkPₖ, A/μ and ρ(1 − Pᵣ) differ, and each is a right method.
    if basis.own.keys() == {"desk_states"}:
        busy = models.mean(states)
    elif "calls_served" in basis.own:
        busy = throughput * mine.call_minutes / 60
    else:
        busy = own_rho(mine, "desk_rho", basis) * served
    # With so few calls lost, λ and ρ themselves would pass for A and k̄.
    if states[mine.lines] < _FEW_LOST and "desk_states" not in basis.own:
        raise ArithmeticError("nothing shows that the refusals were worked out")
    return {
        "P_refusal": chance(states[mine.lines]),
        "calls_served": figure(mine.calls_per_hour * served),
        "busy_lines": figure(busy),
    }


def _count(count: int, name: str, table: Expected, basis: Basis) -> BackedCount:
    lacking = [] if is_worked(table, basis.chosen(name)) else [name]
    return BackedCount([count], answers.read_whole, lacking=lacking, share=0.4)


def refusal_table(values: States) -> WorkedTable:
    return WorkedTable(values, tolerance=ABSOLUTE)


def lines(mine: Mine, basis: Basis) -> Variables:
    values = mine.refusals(own_rho(mine, "desk_rho", basis))
    enough = mine.lines_enough(basis.earlier("refusal_by_lines", values))
    least = (enough or mine.lines_enough(mine.refusals(mine.desk_rho)))[0]
    table = refusal_table(values)
    return {
        "refusal_by_lines": table,
        "lines_needed": _count(least, "refusal_by_lines", table, basis),
    }


def waiting(mine: Mine, basis: Basis) -> Variables:
    load, tail, idle = models.waiting(own_rho(mine, "crews_rho", basis), mine.crews)
    waits = tail * basis.earlier("P_idle", idle)
    return {
        "P_idle": chance(idle),
        "P_wait": chance(waits),
        "queue_length": figure(basis.earlier("P_wait", waits) * load / (1 - load)),
    }


def own_queue(mine: Mine, basis: Basis) -> float:
    if (own := basis.earlier("queue_length", None)) is not None:
        return float(own)
    load, tail, idle = models.waiting(own_rho(mine, "crews_rho", basis), mine.crews)
    return tail * idle * load / (1 - load)


def times(mine: Mine, basis: Basis) -> Variables:
    wait = own_queue(mine, basis) / mine.fault_rate
    # W = W_q + 1/μ and W = (L_q + ρ)/λ differ only when ρ is the student's own.
    repair = own_rho(mine, "crews_rho", basis) / mine.fault_rate
    return {
        "wait_hours": figure(wait),
        "outage_hours": figure(basis.earlier("wait_hours", wait) + repair),
    }


def fleet_states(mine: Mine, basis: Basis) -> States:
    rho = own_rho(mine, "fleet_rho", basis)
    return models.normalised(models.fleet_weights(rho, mine.trucks, mine.repairers))


def fleet(mine: Mine, basis: Basis) -> Variables:
    return {"fleet_states": distribution(fleet_states(mine, basis))}


def own_fleet(mine: Mine, basis: Basis) -> tuple[States, float, float]:
    """The states, the trucks down and the failures an hour."""
    states = basis.earlier("fleet_states", fleet_states(mine, basis))
    down = basis.earlier("trucks_down", models.mean(states))
    return states, down, basis.earlier("truck_flow", (mine.trucks - down) / mine.truck_run_hours)


def downtime(mine: Mine, basis: Basis) -> Variables:
    states, down, flow = own_fleet(mine, basis)
    return {
        "trucks_down": figure(models.mean(states)),
        "truck_flow": figure((mine.trucks - down) / mine.truck_run_hours),
        "hours_down": figure(down / flow),
    }


def cost_table(values: States) -> WorkedTable:
    return WorkedTable(values, tolerance=0, relative=RELATIVE, of_probabilities=False)


def own_down_by_crew(mine: Mine, basis: Basis) -> dict[int, float]:
    down = mine.down_by_crew(own_rho(mine, "fleet_rho", basis))
    return down | {mine.repairers: basis.earlier("trucks_down", down[mine.repairers])}


def staffing(mine: Mine, basis: Basis) -> Variables:
    values = mine.costs(own_down_by_crew(mine, basis))
    own, table = basis.earlier("costs", values), cost_table(values)
    return {"costs": table, "best_repairers": _count(min(own, key=own.get), "costs", table, basis)}


def function_answer(down: Callable[[float, int, int], float], basis: Basis) -> Variables:
    values = [down(rho, units, repairers) for units, repairers, rho in basis.probes[FUNCTION]]
    return {FUNCTION: Function(values, "units, repairers, rho", _BODY, 0, RELATIVE)}


def function(mine: Mine, basis: Basis) -> Variables:
    return function_answer(models.mean_down, basis)


ITEMS: dict[str, Callable[[Mine, Basis], Variables]] = {
    item.__name__: item
    for item in (loads, desk, refusals, lines, waiting, times, fleet, downtime, staffing, function)
}
