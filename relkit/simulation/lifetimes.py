"""Simulated times to failure, and the indicators read off them."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from relkit import checks
from relkit.checks import Array
from relkit.i18n import _
from relkit.presentation import Displayable
from relkit.simulation.estimate import Estimate, mean, proportion


@dataclass(frozen=True, eq=False)
class Lifetimes(Displayable):
    """`times` holds one time to failure for each trial, in the order drawn."""

    times: Array = field(repr=False)
    confidence: float

    def __post_init__(self) -> None:
        self.times.setflags(write=False)

    def reliability(self, t: ArrayLike) -> Estimate:
        """P(t), the share of trials that outlast t."""
        return proportion(self.times.size - self._failed(t), self.times.size, self.confidence)

    def unreliability(self, t: ArrayLike) -> Estimate:
        """Q(t), the share of trials that fail by t."""
        return proportion(self._failed(t), self.times.size, self.confidence)

    @property
    def mttf(self) -> Estimate:
        """The mean time to failure. One trial that never fails proves it infinite."""
        if np.isinf(self.times).any():
            return Estimate(math.inf, math.inf, math.inf, self.confidence, self.times.size)
        if self.times.size == 1:
            return Estimate(float(self.times[0]), 0.0, math.inf, self.confidence, 1)
        estimate = mean(self.times, self.confidence)
        return replace(estimate, low=max(0.0, float(estimate.low)))

    def to_markdown(self) -> str:
        return f"**{_('Simulated mean time to failure')}**\n\n{self.mttf.to_markdown()}"

    def _failed(self, t: ArrayLike) -> np.ndarray:
        finite = np.sort(self.times[np.isfinite(self.times)])
        return np.asarray(np.searchsorted(finite, checks.non_negative("t", t), side="right"))
