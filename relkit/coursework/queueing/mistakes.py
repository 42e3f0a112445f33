"""The wrong routes that students take in this assignment, and what each gives for a variant."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from relkit.coursework import answers
from relkit.coursework.assignment import Basis, Mistake, Section
from relkit.coursework.common_mistakes import probability_slips
from relkit.coursework.expected import Choice
from relkit.coursework.queueing import models, reference
from relkit.coursework.queueing.problem import CREWS_COMPARED, Mine
from relkit.coursework.queueing.reference import Variables, chance, distribution, figure, own_rho
from relkit.i18n import _

_WEIGHTS = Section("08-queues", "Birth and death")
_REFUSALS = Section("08-queues", "Channels with refusals")
_QUEUE = Section("08-queues", "Channels with a queue")
_LITTLE = Section("08-queues", "Little's formulas")
_FLEET = Section("09-staffing", "A finite fleet")
_CREW = Section("09-staffing", "The cheapest crew")

Mistakes = Iterator[Mistake]
_Weights = Callable[[float, int, int], list[float]]  # from ρ, the units and the repairers


def _loads(mine: Mine, basis: Basis) -> Mistakes:
    yield Mistake(
        "mixed_units",
        _("You mixed units of time. Put the rate and the mean time in hours before multiplying."),
        _REFUSALS,
        {"desk_rho": figure(mine.desk_rho * 60), "crews_rho": figure(mine.crews_rho * 24)},
    )
    yield Mistake(
        "rho_inverted",
        _("You gave μ/λ. The offered load is ρ = λ/μ: the arrival rate times the mean service."),
        _WEIGHTS,
        {name: figure(1 / getattr(mine, name)) for name in ("desk_rho", "crews_rho", "fleet_rho")},
    )
    yield Mistake(
        "rho_per_channel",
        _("You divided by the number of channels. That is χ = ρ/r; here ρ = λ/μ is asked for."),
        _QUEUE,
        {
            "desk_rho": figure(mine.desk_rho / mine.lines),
            "crews_rho": figure(mine.crews_rho / mine.crews),
            "fleet_rho": figure(mine.fleet_rho / mine.repairers),
        },
    )
    yield Mistake(
        "rho_of_whole_fleet",
        _("You took the failure rate of the whole fleet. Its ρ is that of one working truck."),
        _FLEET,
        {"fleet_rho": figure(mine.fleet_rho * mine.trucks)},
    )


def _no_factorial(wrong: Variables) -> Mistake:
    explanation = _("You left out k!. With k channels busy, requests leave at the rate kμ, not μ.")
    return Mistake("no_factorial", explanation, _WEIGHTS, wrong)


def _badly_scaled(name: str, weights: list[float]) -> Mistakes:
    explanation = _("These are the weights. Divide each by the sum of them all.")
    yield Mistake(
        "not_normalised", explanation, _WEIGHTS, {name: distribution(dict(enumerate(weights)))}
    )
    explanation = _("Your sum of weights lacks the weight 1 of the empty state.")
    short = {k: weight / sum(weights[1:]) for k, weight in enumerate(weights)}
    yield Mistake("first_weight_lost", explanation, _WEIGHTS, {name: distribution(short)})


def _powers(rho: float, channels: int) -> dict[int, float]:
    return models.normalised(rho**k for k in range(channels + 1))


def _desk(mine: Mine, basis: Basis) -> Mistakes:
    rho = own_rho(mine, "desk_rho", basis)
    yield _no_factorial({"desk_states": distribution(_powers(rho, mine.lines))})
    yield from _badly_scaled("desk_states", models.erlang_weights(rho, mine.lines))


def _refusals(mine: Mine, basis: Basis) -> Mistakes:
    states = basis.earlier("desk_states", reference.desk_states(mine, basis))
    rho, lost = own_rho(mine, "desk_rho", basis), states[mine.lines]
    explanation = _("That is the chance that all lines are free. A call is lost when all are busy.")
    yield Mistake("idle_as_refusal", explanation, _REFUSALS, {"P_refusal": chance(states[0])})
    yield Mistake(
        "refused_counted",
        _("You counted every call. Only the share that is not refused is served and takes a line."),
        _REFUSALS,
        {"calls_served": figure(mine.calls_per_hour), "busy_lines": figure(rho)},
    )
    yield Mistake(
        "share_for_number",
        _("That is a share. The task asks for a number: of calls an hour, or of lines."),
        _REFUSALS,
        {"calls_served": figure(1 - lost), "busy_lines": figure(rho * (1 - lost) / mine.lines)},
    )


def _lines(mine: Mine, basis: Basis) -> Mistakes:
    rho, compared = own_rho(mine, "desk_rho", basis), mine.lines_compared
    powers = {r: _powers(rho, r)[r] for r in compared}
    yield _no_factorial({"refusal_by_lines": reference.refusal_table(powers)})
    weights = models.erlang_weights(rho, compared[-1])
    stale = {r: weights[r] / sum(weights[: mine.lines + 1]) for r in compared}
    yield Mistake(
        "old_sum_kept",
        _("You kept the old P₀. Each new line adds a state, so the sum of the weights grows."),
        _REFUSALS,
        {"refusal_by_lines": reference.refusal_table(stale)},
    )
    for least in mine.lines_enough(mine.refusals(rho))[:1]:
        yield Mistake(
            "one_line_short",
            _("With that many lines the refusals are still above the limit."),
            _REFUSALS,
            {"lines_needed": Choice([least - 1], answers.read_whole)},
        )


def _waiting(mine: Mine, basis: Basis) -> Mistakes:
    rho = own_rho(mine, "crews_rho", basis)
    load, tail, idle = models.waiting(rho, mine.crews)
    erlang = models.normalised(models.erlang_weights(rho, mine.crews))
    yield Mistake(
        "queue_left_out",
        _("You used the formulas for refusals. Here faults wait, so states go on past r."),
        _QUEUE,
        {"P_idle": chance(erlang[0]), "P_wait": chance(erlang[mine.crews])},
    )
    yield Mistake(
        "one_fast_channel",
        _("You used the formulas for one channel. Several crews are not one crew that is faster."),
        _QUEUE,
        {
            "P_idle": chance(1 - load),
            "P_wait": chance(load),
            "queue_length": figure(load**2 / (1 - load)),
        },
    )
    yield Mistake(
        "exactly_all_busy",
        _("That is the state with all crews busy and no queue. A fault also waits behind others."),
        _QUEUE,
        {"P_wait": chance(tail * basis.earlier("P_idle", idle) * (1 - load))},
    )
    queue = basis.earlier("P_wait", tail * idle) * load / (1 - load)
    yield _system_for_queue({"queue_length": figure(queue + rho)})


def _system_for_queue(wrong: Variables) -> Mistake:
    explanation = _("You mixed up the queue and the whole system, which includes the repairs.")
    return Mistake("system_for_queue", explanation, _LITTLE, wrong)


def _times(mine: Mine, basis: Basis) -> Mistakes:
    queue = reference.own_queue(mine, basis)
    wait = queue / mine.fault_rate
    yield _system_for_queue(
        {"wait_hours": figure(wait + mine.fault_hours), "outage_hours": figure(wait)}
    )
    yield Mistake(
        "days_for_hours",
        _("You divided by the faults a day, which gives days. The answer is asked for in hours."),
        _LITTLE,
        {"wait_hours": figure(wait / 24), "outage_hours": figure((wait + mine.fault_hours) / 24)},
    )
    yield Mistake(
        "divided_by_service_rate",
        _("You divided by μ. Little's formula divides by the flow of requests that enter."),
        _LITTLE,
        {"wait_hours": figure(queue * mine.fault_hours)},
    )


def _steady_flow(rho: float, units: int, repairers: int) -> list[float]:
    weights = [1.0]
    for k in range(units):
        weights.append(weights[-1] * units * rho / min(k + 1, repairers))
    return weights


def _wrong_fleets(answer: Callable[[_Weights], Variables]) -> Mistakes:
    yield Mistake(
        "flow_never_falls",
        _("You let all N trucks fail in every state. With k of them down, only N − k can fail."),
        _FLEET,
        answer(_steady_flow),
    )
    yield Mistake(
        "no_truck_waits",
        _("You repaired all k trucks at once. The repair rate stops growing at rμ."),
        _FLEET,
        answer(lambda rho, units, repairers: models.fleet_weights(rho, units, units)),
    )
    yield Mistake(
        "all_repairers_on_one",
        _("You took the repair rate as rμ in every state. With k < r trucks down it is kμ."),
        _FLEET,
        answer(lambda rho, units, repairers: models.fleet_weights(rho / repairers, units, 1)),
    )


def _fleet(mine: Mine, basis: Basis) -> Mistakes:
    data = own_rho(mine, "fleet_rho", basis), mine.trucks, mine.repairers
    yield from _wrong_fleets(
        lambda weights: {"fleet_states": distribution(models.normalised(weights(*data)))}
    )
    yield from _badly_scaled("fleet_states", models.fleet_weights(*data))


def _downtime(mine: Mine, basis: Basis) -> Mistakes:
    states, down, flow = reference.own_fleet(mine, basis)
    queue = sum(max(k - mine.repairers, 0) * states[k] for k in states)
    yield _system_for_queue({"trucks_down": figure(queue), "hours_down": figure(queue / flow)})
    yield Mistake(
        "working_for_down",
        _("That is the mean number of trucks at work. State k has k trucks down."),
        _FLEET,
        {"trucks_down": figure(mine.trucks - models.mean(states))},
    )
    whole = mine.trucks / mine.truck_run_hours
    yield Mistake(
        "whole_fleet_fails",
        _("You took the flow as Nλ. A truck that is down cannot fail, so it is (N − n̄)λ."),
        _LITTLE,
        {"truck_flow": figure(whole), "hours_down": figure(down / whole)},
    )


def _staffing(mine: Mine, basis: Basis) -> Mistakes:
    rho, down = own_rho(mine, "fleet_rho", basis), reference.own_down_by_crew(mine, basis)

    def costs(down: models.States, wage: int = mine.wage) -> Variables:
        return {"costs": reference.cost_table(replace(mine, wage=wage).costs(down))}

    explanation = _("You left out the wages. Each repairer is paid, busy or not.")
    yield Mistake("no_wages", explanation, _CREW, costs(down, wage=0))
    explanation = _("You kept one n̄ for every crew. Work the states out afresh for each r.")
    yield Mistake(
        "same_downtime", explanation, _CREW, costs(dict.fromkeys(down, down[mine.repairers]))
    )
    explanation = _("You charged only for trucks that wait. One under repair earns nothing either.")
    queued = {r: down[r] - (mine.trucks - down[r]) * rho for r in down}
    yield Mistake("only_waiting_charged", explanation, _CREW, costs(queued))
    yield from _wrong_fleets(
        lambda weights: costs({r: _mean(weights(rho, mine.trucks, r)) for r in CREWS_COMPARED})
    )


def _mean(weights: list[float]) -> float:
    return models.mean(models.normalised(weights))


def _function(mine: Mine, basis: Basis) -> Mistakes:
    yield from _wrong_fleets(
        lambda weights: reference.function_answer(lambda *data: _mean(weights(*data)), basis)
    )


_BY_ITEM: dict[str, Callable[[Mine, Basis], Mistakes]] = {
    "loads": _loads,
    "desk": _desk,
    "refusals": _refusals,
    "lines": _lines,
    "waiting": _waiting,
    "times": _times,
    "fleet": _fleet,
    "downtime": _downtime,
    "staffing": _staffing,
    "function": _function,
}
_WITH_PROBABILITIES = {
    "desk": _REFUSALS,
    "refusals": _REFUSALS,
    "lines": _REFUSALS,
    "waiting": _QUEUE,
    "fleet": _FLEET,
}


def known(mine: Mine, item: str, basis: Basis) -> Mistakes:
    yield from _BY_ITEM[item](mine, basis)
    if item not in _WITH_PROBABILITIES:
        return
    for slip in probability_slips(reference.ITEMS[item](mine, basis)):
        if slip.name == "complement":  # its usual words speak of working and failing
            explanation = _("You gave the probability of the opposite event: 1 minus the answer.")
            slip = replace(slip, explanation=explanation, section=_WITH_PROBABILITIES[item])
        yield slip
