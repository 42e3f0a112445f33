"""Plots of the centroid method."""

import math
from collections.abc import Mapping
from itertools import cycle

import numpy as np

from relkit.centroid import CentroidComparison, Duplicated, corridor
from relkit.display import time_axes
from relkit.display.style import BLUE, GREY, INK, PALE_BLUE, Picture
from relkit.i18n import _
from relkit.laws import Law

PANELS_IN_A_ROW = 3


def plot_centroids(comparison: CentroidComparison, unit: str = "h") -> Picture:
    """Each block's density with its centroid, and the mean centroid.

    A centroid of infinite height is an arrow at the top of the frame, above its time t̄.
    """
    points, end = comparison.centroids.values(), comparison.end
    if end == math.inf:
        end = comparison.start + 1.3 * max(point.time - comparison.start for point in points)
    t = comparison.start + time_axes.time_grid(end - comparison.start)
    curves = [np.asarray(law.density(t)) for law in comparison.blocks.values()]
    picture = Picture(figsize=(7.6, 4.2))
    axes = picture.subplots()
    time_axes.fit_height(axes, curves, skip=time_axes.POINTS // 20)
    top = max([axes.get_ylim()[1], *(1.15 * p.density for p in points if not p.diverges)])
    axes.set_ylim(0, top)

    looks, shapes = time_axes.looks(), cycle("osDPXv")
    marks = []
    for (name, point), curve in zip(comparison.centroids.items(), curves, strict=True):
        look = next(looks)
        axes.plot(t, curve, **look)
        axes.fill_between(t, curve, color=look["color"], alpha=0.07, linewidth=0)
        marks.append((time_axes.literal(name), point, {**look, "marker": next(shapes), "ms": 8}))
    mean_look = {"color": INK, "linestyle": "none", "marker": "*", "ms": 14}
    for name, point, look in [*marks, (_("mean centroid"), comparison.mean, mean_look)]:
        if point.diverges:
            look = {**look, "marker": r"$\uparrow$", "ms": 14, "linestyle": "none"}
            name = _(r"{name}, $\bar f = \infty$").format(name=name)
        axes.plot(point.time, min(point.density, 0.96 * top), label=name, zorder=3, **look)
    time_axes.label(axes, "density", end, unit)
    time_axes.legend_below(picture, axes)
    return picture


def plot_corridors(blocks: Mapping[str, Law], until: float, unit: str = "h") -> Picture:
    """The corridor with each block duplicated in turn, over the corridor with none."""
    t = time_axes.time_grid(until)
    before = corridor(blocks, t)
    columns, rows = min(len(blocks), PANELS_IN_A_ROW), math.ceil(len(blocks) / PANELS_IN_A_ROW)
    picture = Picture(figsize=(9.6, 0.6 + 3 * rows))
    for place, (name, law) in enumerate(blocks.items(), start=1):
        axes = picture.add_subplot(rows, columns, place)
        after = corridor({**blocks, name: Duplicated(law)}, t)
        band = _("corridor, from series to parallel")
        axes.fill_between(t, after.series, after.parallel, color=PALE_BLUE, label=band)
        axes.plot(t, after.mean, color=BLUE, label=_("its mean"))
        edges = np.transpose([before.series, before.parallel])
        axes.plot(t, edges, ":", color=GREY, lw=1.5)[0].set_label(_("corridor with no duplicate"))
        axes.plot(t, before.mean, "--", color=INK, lw=1.2, label=_("mean with no duplicate"))
        axes.set_title(_("Duplicated: {name}").format(name=time_axes.literal(name)))
        time_axes.label(axes, "reliability", t[-1], unit)
    time_axes.legend_below(picture, picture.axes[0])
    return picture
