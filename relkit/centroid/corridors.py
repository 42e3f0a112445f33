"""The corridor (коридор) that holds a system's P(t) when its structure is not known.

No way of joining the blocks is worse than a series, ∏Pᵢ, or better than a parallel, 1 − ∏Qᵢ.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from numpy.typing import ArrayLike

from relkit import checks
from relkit.centroid.blocks import InParallel, InSeries, checked_blocks, checked_interval, leaders
from relkit.checks import Numbers, plain
from relkit.estimates import data
from relkit.i18n import _
from relkit.laws import Law
from relkit.laws.numerics import integral
from relkit.presentation import Displayable, escape, table


@dataclass(frozen=True, eq=False)
class Corridor(Displayable):
    """P(t) of the blocks in `series` and in `parallel`."""

    t: Numbers
    series: Numbers
    parallel: Numbers

    @property
    def mean(self) -> Numbers:
        """The middle of the corridor. It is a yardstick, not the P(t) of any real structure."""
        return (self.series + self.parallel) / 2

    def to_markdown(self) -> str:
        header = ["$t$", _("series"), _("corridor mean"), _("parallel")]
        return data.columns(header, self.t, self.series, self.mean, self.parallel)


def corridor(blocks: Mapping[str, Law], t: ArrayLike) -> Corridor:
    laws, t = tuple(checked_blocks(blocks).values()), checks.non_negative("t", t)
    return Corridor(plain(t), InSeries(laws).reliability(t), InParallel(laws).reliability(t))


@dataclass(frozen=True)
class DuplicationGains(Displayable):
    """The area gained under P(t), in units of time, by the name of the duplicated block."""

    series: dict[str, float]
    parallel: dict[str, float]

    @property
    def mean(self) -> dict[str, float]:
        return {name: (gain + self.parallel[name]) / 2 for name, gain in self.series.items()}

    @property
    def best_by_series(self) -> tuple[str, ...]:
        """The block to duplicate if the system needs them all; several if they tie."""
        return leaders(self.series)

    @property
    def best_by_mean(self) -> tuple[str, ...]:
        """The block whose duplication lifts the middle of the corridor most."""
        return leaders(self.mean)

    def to_markdown(self) -> str:
        header = [_("duplicated block"), _("series"), _("corridor mean"), _("parallel")]
        rows = [(escape(n), self.series[n], self.mean[n], self.parallel[n]) for n in self.series]
        verdict = _("Best for the corridor mean: {mean}. Best for a series system: {series}.")
        mean, series = escape(", ".join(self.best_by_mean)), escape(", ".join(self.best_by_series))
        return f"{table(header, rows)}\n\n{verdict.format(mean=mean, series=series)}"


def duplication_gains(
    blocks: Mapping[str, Law], *, start: float = 0.0, end: float
) -> DuplicationGains:
    """Duplicating block k adds ∫Qₖ·∏Pᵢ dt to a series, and ∫Pₖ·∏Qᵢ dt to a parallel."""
    blocks, (start, end) = checked_blocks(blocks), checked_interval(start, end)
    series, parallel = InSeries(tuple(blocks.values())), InParallel(tuple(blocks.values()))

    def in_series(law: Law) -> float:
        return integral(series, lambda t: law.unreliability(t) * series.reliability(t), start, end)

    def in_parallel(law: Law) -> float:
        return integral(
            parallel, lambda t: law.reliability(t) * parallel.unreliability(t), start, end
        )

    return DuplicationGains(
        {name: in_series(law) for name, law in blocks.items()},
        {name: in_parallel(law) for name, law in blocks.items()},
    )
