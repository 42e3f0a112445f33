"""The `queueing` assignment: a desk with refusals, crews with a queue, and a closed fleet."""

from collections.abc import Mapping, Sequence
from typing import Any

from relkit.coursework.assignment import Item
from relkit.coursework.note.subjects import sources
from relkit.coursework.note.subjects.base import Subject, named
from relkit.coursework.note.symbols import Quantity
from relkit.coursework.note.values import Values
from relkit.i18n import _

_ERLANG = "sum(desk_rho**j / factorial(j) for j in range({} + 1))"
_ALL_BUSY = "crews_rho**crews / (factorial(crews) * (1 - crews_rho / crews))"
_RULES = {
    "desk_rho": "calls_per_hour * call_minutes / 60",
    "crews_rho": "faults_per_day * fault_hours / 24",
    "fleet_rho": "truck_repair_hours / truck_run_hours",
    "desk_states": (
        f"{{k: desk_rho**k / (factorial(k) * {_ERLANG.format('lines')}) for k in desk_states}}"
    ),
    "P_refusal": "desk_states[lines]",
    "calls_served": "calls_per_hour * (1 - P_refusal)",
    "busy_lines": "desk_rho * (1 - P_refusal)",
    "refusal_by_lines": (
        f"{{r: desk_rho**r / (factorial(r) * {_ERLANG.format('r')}) for r in refusal_by_lines}}"
    ),
    "P_idle": f"1 / (sum(crews_rho**k / factorial(k) for k in range(crews)) + {_ALL_BUSY})",
    "P_wait": f"{_ALL_BUSY} * P_idle",
    "queue_length": "P_wait * crews_rho / (crews - crews_rho)",
    "wait_hours": "24 * queue_length / faults_per_day",
    "outage_hours": "wait_hours + fault_hours",
    "fleet_states": (
        "{k: fleet_states[0] * prod((trucks - j) * fleet_rho / min(j + 1, repairers)"
        " for j in range(k)) for k in fleet_states}"
    ),
    "trucks_down": "sum(k * fleet_states[k] for k in fleet_states)",
    "truck_flow": "(trucks - trucks_down) / truck_run_hours",
    "hours_down": "trucks_down / truck_flow",
}


class Queueing(Subject):
    literature = (sources.VENTZEL,)
    main_results = (
        *("P_refusal", "busy_lines", "lines_needed", "P_wait", "queue_length", "outage_hours"),
        *("trucks_down", "hours_down", "best_repairers"),
    )

    def topic(self) -> str:
        return _("Calculating a mine's services as queueing systems")

    def aim(self) -> str:
        return _(
            "The task is to find whether a mine has enough telephone lines, electricians and truck "
            "repairers. Every flow is a Poisson one, service times are exponential, and the "
            "systems are in the steady state."
        )

    def statement(self, part: str) -> Sequence[Any]:
        return [] if part else super().statement(part)

    def table_captions(self, part: str) -> Sequence[str]:
        return [_("Data of the desk"), _("Data of the electricians"), _("Data of the fleet")]

    def step_title(self, item: Item) -> str:
        titles = {"lines": _("The number of lines needed"), "times": _("The length of a fault")}
        return titles.get(item.name) or super().step_title(item)

    def quantities(self) -> Mapping[str, Quantity]:
        hours, rate = _("h"), _("1/h")
        busy, lost = _("the probability that $k$ lines are busy"), _("P_lost")
        by_lines = _("the probability that a call is lost with $r$ lines")
        down = _("the probability that $k$ trucks are down")
        costs = _("the total cost with $r$ repairers")
        return {
            "desk_rho": Quantity(r"\rho_{1}", _("the offered load of the desk")),
            "crews_rho": Quantity(r"\rho_{2}", _("the offered load of the electricians")),
            "fleet_rho": Quantity(r"\rho_{3}", _("the offered load of one truck")),
            "desk_states": Quantity("P_{#}", busy, index="k"),
            "P_refusal": named(lost, _("the probability that a call is lost")),
            "calls_served": Quantity("A", _("the throughput of the desk"), rate),
            "busy_lines": Quantity(r"\overline{k}", _("the mean number of busy lines")),
            "refusal_by_lines": Quantity("B_{#}", by_lines, index="r"),
            "lines_needed": Quantity(r"r_{\min}", _("the least sufficient number of lines")),
            "P_idle": Quantity("P_{0}", _("the probability that every crew is free")),
            "P_wait": named(_("P_wait"), _("the probability that a fault has to wait")),
            "queue_length": Quantity("L_{q}", _("the mean length of the queue")),
            "wait_hours": Quantity("W_{q}", _("the mean wait in the queue"), hours),
            "outage_hours": Quantity("W", _("the mean time until a fault is cleared"), hours),
            "fleet_states": Quantity("P_{#}", down, index="k"),
            "trucks_down": Quantity(r"\overline{n}", _("the mean number of trucks down")),
            "truck_flow": Quantity(r"\Lambda", _("the rate of the whole fleet's failures"), rate),
            "hours_down": named(_("T_down"), _("the mean time for which a truck is down"), hours),
            "costs": Quantity("C_{#}", costs, _("roubles/h"), "r"),
            "best_repairers": named(_("r_opt"), _("the best number of repairers")),
        }

    def given(self) -> Mapping[str, Quantity]:
        hours, money = _("h"), _("roubles/h")
        run = _("a truck's mean time between failures")
        return {
            "calls_per_hour": Quantity(r"\lambda_{1}", _("the rate of calls"), _("1/h")),
            "call_minutes": Quantity("t_{1}", _("the mean length of a call"), _("min")),
            "lines": Quantity("r_{1}", _("the number of lines")),
            "refusal_limit": Quantity(r"B_{\max}", _("the share of calls that may be lost")),
            "faults_per_day": Quantity(r"\lambda_{2}", _("the rate of faults"), _("1/day")),
            "fault_hours": Quantity("t_{2}", _("the mean time to clear a fault"), hours),
            "crews": Quantity("r_{2}", _("the number of crews")),
            "trucks": Quantity("N", _("the number of trucks")),
            "truck_run_hours": Quantity("T_{0}", run, hours),
            "truck_repair_hours": named(_("T_r"), _("the mean time of a repair"), hours),
            "repairers": Quantity("r_{3}", _("the number of repairers")),
            "downtime_cost": named(_("c_down"), _("the loss from one truck down"), money),
            "wage": named(_("c_wage"), _("the cost of one repairer"), money),
        }

    def rule(self, name: str, values: Values) -> str:
        return _RULES.get(name, "")
