"""Indicators of a queue from the log of one long run, by batch means.

Neighbouring requests meet the same queue, so they are not independent trials. Long stretches of
the run nearly are. The first fifth is dropped, since it starts empty, and the rest gives 20
batches, whose spread sets the interval.
"""

import math

import numpy as np

from relkit import checks
from relkit.checks import Array
from relkit.errors import InputError
from relkit.i18n import _
from relkit.presentation import Displayable, number, table
from relkit.simulation.estimate import Estimate, mean, proportion

BATCHES = 20
LEAST_REQUESTS = 1000


class QueueRun(Displayable):
    """Estimates under the names that `queueing.Queue` gives the exact values.

    Numbers of requests are averaged over time, and waits over requests, so the two sides of
    Little's formulas are measured apart. `times` and `in_system` are the path of the run.
    """

    def __init__(self, log: Array, channels: int, confidence: float, *, refusals: bool) -> None:
        self.channels, self.confidence, self._refusals = channels, confidence, refusals
        self._arrival, self._start, self._finish = log.T
        self._served = np.isfinite(self._start)
        # Past the last arrival the system only drains, so the path stops there.
        leaving = self._finish[self._finish < self._arrival[-1]]
        moments = np.concatenate([self._arrival, leaving])
        order = np.argsort(moments, kind="stable")
        self.times: Array = moments[order]
        self.in_system = np.concatenate([self._served, np.full(leaving.size, -1)])[order].cumsum()
        self._requests = np.linspace(len(log) // 5, len(log) - 1, 4 * BATCHES + 1).astype(int)
        self._events = np.flatnonzero(order < len(log))[self._requests]

    @property
    def settled(self) -> bool:
        """False if the run is too short for the queue's memory; the intervals are then too narrow.

        The test is whether the mean state in a quarter of a batch foretells the next quarter's.
        """
        steps, edges = np.diff(self.times), self._events
        state = _totals(self.in_system[:-1] * steps, edges) / _totals(steps, edges)
        return bool(np.mean(np.diff(state) ** 2) > 1.4 * np.var(state))

    def probability(self, requests: int) -> Estimate:
        """Pₖ, the share of time with exactly k requests in the system."""
        return self._over_time(self.in_system == checks.whole_number("requests", requests), 1)

    @property
    def idle_probability(self) -> Estimate:
        return self.probability(0)

    @property
    def mean_in_system(self) -> Estimate:
        return self._over_time(self.in_system)

    @property
    def mean_in_queue(self) -> Estimate:
        waiting = np.maximum(self.in_system - self.channels, 0)
        return self._over_time(waiting, 0 if self._refusals else math.inf)

    @property
    def busy_channels(self) -> Estimate:
        return self._over_time(np.minimum(self.in_system, self.channels), self.channels)

    @property
    def load(self) -> Estimate:
        return self._over_time(np.minimum(self.in_system / self.channels, 1), 1)

    @property
    def throughput(self) -> Estimate:
        return self._ratio(self._served, np.diff(self._arrival), self._requests, math.inf)

    @property
    def refusal_probability(self) -> Estimate:
        every = np.ones(self._served.size)
        return self._ratio(~self._served, every, self._requests, 1 if self._refusals else 0)

    @property
    def wait_probability(self) -> Estimate:
        return self._over_requests(self._start > self._arrival, 0 if self._refusals else 1)

    @property
    def mean_time_in_queue(self) -> Estimate:
        return self._over_requests(self._start - self._arrival, 0 if self._refusals else math.inf)

    @property
    def mean_time_in_system(self) -> Estimate:
        return self._over_requests(self._finish - self._arrival, math.inf)

    def to_markdown(self) -> str:
        estimates = {
            _("Chance that the system is empty"): self.idle_probability,
            _("Requests served per unit of time"): self.throughput,
            _("Mean number of busy channels"): self.busy_channels,
            _("Mean number in the system"): self.mean_in_system,
            _("Mean time in the system"): self.mean_time_in_system,
        }
        if self._refusals:
            estimates[_("Chance of a refusal")] = self.refusal_probability
        else:
            estimates[_("Chance that a request waits")] = self.wait_probability
            estimates[_("Mean number in the queue")] = self.mean_in_queue
            estimates[_("Mean time in the queue")] = self.mean_time_in_queue
        rows = [
            (
                name,
                number(float(e.value), 4),
                " … ".join(number(float(x), 4) for x in (e.low, e.high)),
            )
            for name, e in estimates.items()
        ]
        bounds = _("{percent:g} % interval").format(percent=100 * self.confidence)
        text = table([_("Indicator"), _("Estimate"), bounds], rows)
        warning = _(
            "**The run has not settled**, so these intervals are too narrow. Raise requests."
        )
        return text if self.settled else f"{text}\n\n{warning}"

    def __repr__(self) -> str:
        return f"<QueueRun of {self._arrival.size} requests, settled={self.settled}>"

    def _over_time(self, values: np.ndarray, ceiling: float = math.inf) -> Estimate:
        steps = np.diff(self.times)
        return self._ratio(values[:-1] * steps, steps, self._events, ceiling)

    def _over_requests(self, values: np.ndarray, ceiling: float) -> Estimate:
        return self._ratio(np.where(self._served, values, 0), self._served, self._requests, ceiling)

    def _ratio(
        self, top: np.ndarray, bottom: np.ndarray, edges: np.ndarray, ceiling: float
    ) -> Estimate:
        """Σtop/Σbottom, which the model keeps between 0 and `ceiling`."""
        tops, bottoms = _totals(top, edges[::4]), _totals(bottom, edges[::4])
        if not bottoms.any():
            raise InputError(_("No request was served after the warm-up. Raise requests."))
        value = float(tops.sum() / bottoms.sum())
        half = float(mean((tops - value * bottoms) / bottoms.mean(), self.confidence).high)
        low, high = max(0.0, value - half), min(float(ceiling), value + half)
        # A rare event leaves most batches at a bound, and their spread says nothing. What is known
        # then is how many batches saw it at all, and that caps its share.
        above = int((tops > 0).sum())
        below = (
            int((tops < ceiling * bottoms * (1 - 1e-12)).sum()) if ceiling < math.inf else BATCHES
        )
        if above < BATCHES // 2:
            low, high = 0.0, ceiling * float(proportion(above, BATCHES, self.confidence).high)
        elif below < BATCHES // 2:
            share = float(proportion(below, BATCHES, self.confidence).high)
            low, high = ceiling * (1 - share), float(ceiling)
        return Estimate(min(value, float(ceiling)), low, high, self.confidence, BATCHES)


def _totals(values: np.ndarray, edges: np.ndarray) -> Array:
    return np.add.reduceat(values[: edges[-1]].astype(float), edges[:-1])
