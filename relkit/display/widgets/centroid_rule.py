"""The centroid rule's choice beside what each duplicate really gains, as the interval changes."""

import numpy as np
from scipy.integrate import simpson

from relkit.centroid import compare_centroids, corridor
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import log_slider, whole_slider
from relkit.i18n import _
from relkit.laws import Weibull


class CentroidRule(Explorer):
    """The three blocks are those of Sorokoletov and Voinov."""

    size = (8.4, 3.3)

    def __init__(self) -> None:
        self.blocks = {
            _("electronics"): Weibull.from_rate(1e-4, shape=1),
            _("software"): Weibull.from_rate(0.005, shape=0.5),
            _("mechanics"): Weibull.from_rate(1e-7, shape=1.8),
        }
        super().__init__(
            start=log_slider(_("Start t₁, h"), 1, low=0.001, high=100),
            end=whole_slider(_("End t₂, h"), 2500, low=1000, high=20_000, step=500),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.left, self.right = picture.subplots(1, 2)
        self.left.set(xlabel=_("Centroid's time, h"), xlim=(0, 8000), xticks=[0, 4000, 8000])
        self.left.set(ylabel=_("Centroid's height, per 1000 h"), ylim=(0, 0.3))
        self.left.set_yticks([0, 0.1, 0.2, 0.3])
        self.right.set(xlabel=_("Duplicated block"), xlim=(-0.6, 2.6))
        self.right.set_xticks(range(3), list(self.blocks))
        self.right.set(ylabel=_("Gain in series, h"), ylim=(0, 1000), yticks=[0, 500, 1000])
        self.right.grid(visible=False, axis="x")

    def series_gains(self, start: float, end: float) -> dict[str, float]:
        """As `duplication_gains` gives them, but on a fixed grid, to keep up with a slider."""
        t = np.geomspace(start, end, 401)
        whole = corridor(self.blocks, t).series
        return {
            name: float(simpson(np.asarray(law.unreliability(t) * whole), x=t))
            for name, law in self.blocks.items()
        }

    def draw(self, start: float, end: int) -> str:
        found = compare_centroids(self.blocks, start=start, end=end)
        mean, gains = found.mean, self.series_gains(start, end)
        for (name, point), marker in zip(found.centroids.items(), "osD", strict=True):
            heights = [1000 * point.density, 1000 * mean.density]
            times = [point.time, mean.time]
            self.left.plot(times, heights, marker + ":", markevery=[0], linewidth=1, label=name)
        star = {"color": style.INK, "markersize": 11, "label": _("mean")}
        self.left.plot(mean.time, 1000 * mean.density, "*", **star)
        self.left.legend(loc="upper right")
        self.right.bar(range(3), list(gains.values()), 0.6, color=style.PALETTE[:3])
        best = max(gains, key=gains.__getitem__)
        text = _(
            "Farthest along t: {by_time}. Farthest along f: {by_density}.\n"
            "Best for a series system: {best}, which gains {gain:.0f} h."
        )
        return text.format(
            by_time=", ".join(found.farthest_by_time),
            by_density=", ".join(found.farthest_by_density),
            best=best,
            gain=gains[best],
        )
