"""The `queueing` assignment: formula, substitution and result for every step."""

from collections.abc import Iterable, Mapping
from typing import Any

from relkit.coursework.queueing import QueueingAssignment, models
from relkit.coursework.queueing.problem import Mine
from relkit.grader.solutions import Steps
from relkit.grader.solutions.substitution import over
from relkit.i18n import _
from relkit.presentation import latex_number as n
from relkit.presentation import number, table
from relkit.structure.formulas import equation

_Key = Mapping[str, Any]


def _times(*factors: float) -> str:
    return r" \cdot ".join(map(n, factors))


def _plus(terms: Iterable[float]) -> str:
    return " + ".join(map(n, terms))


def _loads(mine: Mine) -> list[str]:
    desk = rf"{mine.calls_per_hour} \cdot {over(mine.call_minutes, 60)}"
    crews = rf"{over(mine.faults_per_day, 24)} \cdot {n(mine.fault_hours)}"
    fleet = over(mine.truck_repair_hours, mine.truck_run_hours)
    return [
        _(r"$\rho = \lambda/\mu$ is the rate times the mean service time, both in hours."),
        _("The desk:"),
        equation(r"\rho", desk, n(mine.desk_rho)),
        _("The electricians:"),
        equation(r"\rho", crews, n(mine.crews_rho)),
        _("One truck:"),
        equation(r"\rho", fleet, n(mine.fleet_rho)),
    ]


def _states(weights: list[float], sums: list[str]) -> list[str]:
    states = models.normalised(weights)
    rows = [(k, f"${sums[k]}$", weights[k], states[k]) for k in states]
    return [
        table(["$k$", _("Substitution"), _("Weight $w_k$"), "$P_k = w_k/S$"], rows),
        equation("S", r"\sum w_k", n(sum(weights))),
    ]


def _desk(mine: Mine) -> list[str]:
    sums = [f"{n(mine.desk_rho)}^{{{k}}}/{k}!" for k in range(mine.lines + 1)]
    return [
        _(r"With $k$ lines busy, the weight is $w_k = \rho^k/k!$."),
        *_states(models.erlang_weights(mine.desk_rho, mine.lines), sums),
    ]


def _refusals(mine: Mine, key: _Key) -> list[str]:
    served = rf" \cdot (1 - {n(key['P_refusal'])})"
    return [
        _("A call is lost when every line is busy:"),
        equation("P_r", f"P_{mine.lines}", n(key["P_refusal"])),
        _("The calls served in an hour, and the mean number of busy lines:"),
        equation("A", r"\lambda(1 - P_r)", n(mine.calls_per_hour) + served, n(key["calls_served"])),
        equation(r"\bar k", r"\rho(1 - P_r)", n(mine.desk_rho) + served, n(key["busy_lines"])),
    ]


def _lines(mine: Mine, key: _Key) -> list[str]:
    weights = models.erlang_weights(mine.desk_rho, mine.lines_compared[-1])
    rows = [
        (r, weights[r], sum(weights[: r + 1]), lost)
        for r, lost in mine.refusals(mine.desk_rho).items()
    ]
    verdict = _("The refusals first fall to {limit} or less at $r = {lines}$.")
    return [
        _("Each new line adds one weight to the sum."),
        table(["$r$", r"$w_r = \rho^r/r!$", "$S$", "$P_r = w_r/S$"], rows),
        verdict.format(limit=number(mine.refusal_limit), lines=key["lines_needed"]),
    ]


def _waiting(mine: Mine, key: _Key) -> list[str]:
    rho, r = mine.crews_rho, mine.crews
    load, tail, idle = models.waiting(rho, r)
    free = f"1 - {n(load)}"
    return [
        _("The load of one crew is below 1, so the queue has a steady state:"),
        equation(r"\chi", over(r"\rho", "r"), over(rho, r), n(load)),
        _("The states with every crew busy together weigh $B$:"),
        equation(
            "B",
            over(r"\rho^r", r"r!\,(1 - \chi)"),
            over(f"{n(rho)}^{r}", rf"{r}!\,({free})"),
            n(tail),
        ),
        equation(
            "P_0",
            r"\Bigl(\sum_{k=0}^{r-1} \frac{\rho^k}{k!} + B\Bigr)^{-1}",
            f"({_plus([*models.erlang_weights(rho, r - 1), tail])})^{{-1}}",
            n(idle),
        ),
        equation("P_w", "B P_0", _times(tail, idle), n(key["P_wait"])),
        equation(
            "L_q",
            r"P_w \frac{\chi}{1 - \chi}",
            rf"{n(key['P_wait'])} \cdot {over(load, free)}",
            n(key["queue_length"]),
        ),
    ]


def _little(mine: Mine, key: _Key) -> list[str]:
    wait = over(key["queue_length"], f"{mine.faults_per_day}/24")
    outage = _plus([key["wait_hours"], mine.fault_hours])
    return [
        _(r"No fault is lost, so the flow in Little's formula is $\lambda$. In hours:"),
        equation("W_q", over("L_q", r"\lambda"), wait, n(key["wait_hours"])),
        equation("W", r"W_q + \frac{1}{\mu}", outage, n(key["outage_hours"])),
    ]


def _fleet(mine: Mine) -> list[str]:
    weights = models.fleet_weights(mine.fleet_rho, mine.trucks, mine.repairers)
    sums = [
        f"{_times(weights[k], mine.trucks - k, mine.fleet_rho)}/{min(k + 1, mine.repairers)}"
        for k in range(mine.trucks)
    ]
    return [
        _("With $k$ trucks down, each weight comes from the one before:"),
        equation("w_{k+1}", r"w_k \frac{(N - k)\rho}{\min(k + 1,\ r)}"),
        *_states(weights, ["1", *sums]),
    ]


def _downtime(mine: Mine, key: _Key) -> list[str]:
    states = models.normalised(models.fleet_weights(mine.fleet_rho, mine.trucks, mine.repairers))
    down, flow = key["trucks_down"], key["truck_flow"]
    working = over(f"{mine.trucks} - {n(down)}", mine.truck_run_hours)
    return [
        equation(r"\bar n", r"\sum k P_k", _plus(k * states[k] for k in states if k), n(down)),
        _("Only the working trucks fail. Their flow, per hour, gives the hours down:"),
        equation("A", r"(N - \bar n)\lambda", working, n(flow)),
        equation("W", over(r"\bar n", "A"), over(down, flow), n(key["hours_down"])),
    ]


def _staffing(mine: Mine, key: _Key) -> list[str]:
    down = mine.down_by_crew(mine.fleet_rho)
    costs, rows = mine.costs(down), []
    for r in down:
        weights = models.fleet_weights(mine.fleet_rho, mine.trucks, r)
        moment = models.mean(dict(enumerate(weights)))
        cost = f"${_times(down[r], mine.downtime_cost)} + {_times(r, mine.wage)}$"
        rows.append((r, sum(weights), moment, down[r], cost, costs[r]))
    header = ["$r$", r"$\sum w_k$", r"$\sum k w_k$", r"$\bar n$", _("Substitution"), "$C$"]
    verdict = _("The cheapest is $r = {best}$, at {cost} roubles an hour.")
    best = key["best_repairers"]
    return [
        _("Work the weights out afresh for each number of repairers."),
        equation("C", _(r"\bar n\,C_\text{down} + r\,C_\text{wage}")),
        table(header, rows),
        verdict.format(best=best, cost=number(costs[best])),
    ]


def steps(assignment: QueueingAssignment) -> Steps:
    mine, key = assignment.mine, assignment.key()
    return {
        "loads": _loads(mine),
        "desk": _desk(mine),
        "refusals": _refusals(mine, key),
        "lines": _lines(mine, key),
        "waiting": _waiting(mine, key),
        "times": _little(mine, key),
        "fleet": _fleet(mine),
        "downtime": _downtime(mine, key),
        "staffing": _staffing(mine, key),
    }
