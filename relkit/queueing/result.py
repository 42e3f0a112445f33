"""The steady state of a queue, and the indicators that follow from it in every model."""

import math
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from relkit import checks
from relkit.checks import Array, Numbers
from relkit.errors import InputError
from relkit.i18n import _
from relkit.markov import Formulas, MarkovChain, birth_death
from relkit.markov.chain import check_size
from relkit.presentation import Displayable, table
from relkit.queueing.formulas import formulas_of


@dataclass(frozen=True)
class Queue(Displayable):
    """A queue in its steady state. Times are in the unit that the rates are given per.

    For a finite fleet, `arrival_rate` is the failure rate of one working unit, the channels are
    the repairers, and the requests in the system are the units that are down.
    """

    model: Literal["single_channel", "multi_channel", "with_refusals", "finite_fleet"]
    arrival_rate: float
    service_rate: float
    channels: int
    capacity: float
    """The most requests that the system can hold; infinite for an unbounded queue."""
    throughput: float
    """A, the requests served in a unit of time (абсолютная пропускная способность)."""
    mean_in_queue: float
    """L_q (средняя длина очереди)."""
    wait_probability: float
    """The chance that a new request has to wait (вероятность ожидания)."""
    refusal_probability: float
    """The chance that a new request is lost (вероятность отказа в обслуживании)."""
    _head: Array = field(repr=False, compare=False)

    @property
    def idle_probability(self) -> float:
        """P₀, the chance that the system is empty (вероятность простоя)."""
        return float(self._head[0])

    @property
    def busy_channels(self) -> float:
        """k̄ = A/μ (среднее число занятых каналов)."""
        return min(self.throughput / self.service_rate, float(self.channels))

    @property
    def load(self) -> float:
        """k̄/r, the share of time that a channel is busy (коэффициент загрузки)."""
        return self.busy_channels / self.channels

    @property
    def mean_in_system(self) -> float:
        """L = L_q + k̄ (среднее число заявок в системе)."""
        return self.mean_in_queue + self.busy_channels

    @property
    def mean_time_in_queue(self) -> float:
        """W_q = L_q/A, over all served requests, waiting or not (среднее время ожидания)."""
        return self.mean_in_queue / self.throughput

    @property
    def mean_time_in_system(self) -> float:
        """W = L/A (среднее время пребывания в системе)."""
        return self.mean_in_system / self.throughput

    def probability(self, requests: ArrayLike) -> Numbers:
        """Pₖ, the chance that the system holds exactly k requests."""
        k = checks.non_negative("requests", requests)
        if (k != np.floor(k)).any():
            raise InputError(_("requests must be whole numbers."))
        listed = np.minimum(k, len(self._head) - 1).astype(int)
        ratio = self.load if math.isinf(self.capacity) else 0.0
        return checks.plain(self._head[listed] * ratio ** (k - listed))

    def chain(self, up_to: int | None = None, *, symbolic: bool = False) -> MarkovChain:
        """The state graph, cut off after the state `up_to`; in λ and μ if `symbolic`."""
        if up_to is None and math.isinf(self.capacity):
            raise InputError(_("This queue has endless states. Give the last one: chain(up_to=5)."))
        last = math.inf if up_to is None else checks.whole_number("up_to", up_to, least=1)
        steps = range(int(min(last, self.capacity)))
        check_size(len(steps) + 1)
        arrival, service = self.arrival_rate, self.service_rate
        if symbolic:
            import sympy

            arrival, service = sympy.symbols("lambda mu", positive=True)
        sources = [int(self.capacity) - k if self.model == "finite_fleet" else 1 for k in steps]
        return birth_death(
            [count * arrival for count in sources],
            [min(k + 1, self.channels) * service for k in steps],
        )

    def formulas(self) -> Formulas:
        """This model's formulas as sympy expressions, under the names of the attributes."""
        return formulas_of(self.model)

    def to_markdown(self) -> str:
        if self.model == "finite_fleet":
            rows = [
                (_("Chance that no unit is down"), "$P_0$", self.idle_probability),
                (_("Chance that a failed unit waits"), "$P_w$", self.wait_probability),
                (_("Repairs per unit of time"), "$A$", self.throughput),
                (_("Mean number of busy repairers"), r"$\bar k$", self.busy_channels),
                (_("Load of a repairer"), r"$\bar k / r$", self.load),
                (_("Mean number of units down"), r"$\bar n$", self.mean_in_system),
            ]
        else:
            rows = [
                (_("Chance that the system is empty"), "$P_0$", self.idle_probability),
                (_("Chance of a refusal"), "$P_r$", self.refusal_probability)
                if self.model == "with_refusals"
                else (_("Chance that a request waits"), "$P_w$", self.wait_probability),
                (_("Requests served per unit of time"), "$A$", self.throughput),
                (_("Mean number of busy channels"), r"$\bar k$", self.busy_channels),
                (_("Load of a channel"), r"$\bar k / r$", self.load),
                (_("Mean number in the system"), "$L$", self.mean_in_system),
            ]
        if self.model != "with_refusals":
            rows.append((_("Mean number in the queue"), "$L_q$", self.mean_in_queue))
            rows.append((_("Mean time in the queue"), "$W_q$", self.mean_time_in_queue))
        rows.append((_("Mean time in the system"), "$W$", self.mean_time_in_system))
        return table([_("Indicator"), _("Symbol"), _("Value")], rows)
