"""Indicators in the long run, when every element is repaired independently of the others.

Kᵢ = Tᵢ/(Tᵢ + T_rᵢ)       K = the polynomial at pᵢ = Kᵢ        w = Σ ∂K/∂Kᵢ · λᵢKᵢ
MTBF = K/w                mean repair time = (1 − K)/w         P(t) ≈ exp(−t/MTBF)

A criterion that is not monotone can also be lost through a repair. An element fails, and is
repaired, λᵢKᵢ times an hour, and whenever it decides the outcome one of the two loses the
criterion. So in general the probability that element i decides stands in place of ∂K/∂Kᵢ.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from relkit import checks
from relkit.checks import Numbers
from relkit.errors import InputError
from relkit.i18n import _
from relkit.presentation import Displayable, table
from relkit.structure.decision_diagram import critical_states
from relkit.structure.exact import graph_importance, solve_graph
from relkit.structure.graph import TRUE, Graph
from relkit.structure.probabilities import Probabilities


@dataclass(frozen=True)
class RepairIndicators(Displayable):
    """K (коэффициент готовности), 1 − K, and w (параметр потока отказов)."""

    availability: float
    unavailability: float
    failure_frequency: float

    @property
    def mtbf(self) -> float:
        """K/w, the mean working time between failures (средняя наработка на отказ)."""
        return self.availability / self.failure_frequency

    @property
    def mttr(self) -> float:
        """(1 − K)/w, the mean repair time of the system (среднее время восстановления)."""
        return self.unavailability / self.failure_frequency

    def reliability(self, t: ArrayLike) -> Numbers:
        """P(t) ≈ exp(−t/MTBF). It is close when repairs are far shorter than lives."""
        return checks.plain(np.exp(-checks.non_negative("t", t) / self.mtbf))

    def unreliability(self, t: ArrayLike) -> Numbers:
        return checks.plain(-np.expm1(-checks.non_negative("t", t) / self.mtbf))

    def rows(self) -> list[tuple[str, float]]:
        return [
            (_("Availability K"), self.availability),
            (_("Unavailability 1 − K"), self.unavailability),
            (_("Failure frequency, per hour"), self.failure_frequency),
            (_("Mean time between failures, h"), self.mtbf),
            (_("Mean repair time, h"), self.mttr),
        ]

    def to_markdown(self) -> str:
        return table([_("Indicator"), _("Value")], self.rows())


def with_repair(
    graph: Graph, harmful: Sequence[str], mttf: Mapping[str, float], mttr: Mapping[str, float]
) -> RepairIndicators:
    """`harmful` are the elements whose failure can make the criterion hold."""
    cycle = {name: mttf[name] + mttr[name] for name in mttf}  # λᵢKᵢ = 1/cycle
    pairs = {n: Probabilities(mttf[n] / cycle[n], mttr[n] / cycle[n]) for n in cycle}
    decides = graph_importance(graph, pairs)
    for name, states in zip(harmful, critical_states(graph, harmful), strict=False):
        decides[name] = float(states.probability(pairs, TRUE))
    frequency = math.fsum(decides[name] / cycle[name] for name in cycle)
    availability, unavailability = solve_graph(graph, pairs)
    if not (frequency > 0 and availability > 0):
        message = _("The criterion never changes (K = {0:g}), so it has no time between failures.")
        raise InputError(message.format(availability))
    return RepairIndicators(availability, unavailability, frequency)
