"""Plots of planned maintenance and of one repairable element."""

import numpy as np

from relkit.display import time_axes
from relkit.display.style import BLUE, GREY, VERMILION, Picture
from relkit.i18n import _
from relkit.maintenance import Maintained, RepairableElement


def plot_maintenance(law: Maintained, until: float | None = None, unit: str = "h") -> Picture:
    """λ(t) and P(t) with maintenance and without, over four periods unless told otherwise."""
    t = time_axes.time_grid(4 * law.period if until is None else until)
    picture = Picture(figsize=(8.4, 3.6))
    left, right = picture.subplots(1, 2)
    name = _("maintained every {period:.4g} {unit}")
    name = name.format(period=law.period, unit=time_axes.unit_name(unit))
    alive = t[np.asarray(law.law.reliability(t)) > 1e-300]
    left.plot(t[:-1], law.hazard(t[:-1]), color=BLUE, label=name)
    left.plot(alive, law.law.hazard(alive), "--", color=VERMILION, label=_("never maintained"))
    right.plot(t, law.reliability(t), color=BLUE)
    right.plot(t, law.law.reliability(t), "--", color=VERMILION)
    time_axes.label(left, "hazard", t[-1], unit)
    time_axes.label(right, "reliability", t[-1], unit)
    time_axes.legend_below(picture, left)
    return picture


def plot_availability(
    element: RepairableElement, until: float | None = None, unit: str = "h"
) -> Picture:
    """K(t) on its way to the limit, beside P(t) of the same element with no repair."""
    settling = 5 / (element.failure_rate + element.repair_rate)
    t = time_axes.time_grid(settling if until is None else until)
    picture = Picture()
    axes = picture.subplots()
    axes.plot(t, element.availability(t), color=BLUE, label=_("with repair, $K(t)$"))
    limit = element.limiting_availability
    axes.axhline(limit, color=GREY, linestyle=":", label=_(r"limit, $\mu/(\lambda + \mu)$"))
    if element.initial == 1:
        unrepaired = np.exp(-element.failure_rate * t)
        axes.plot(t, unrepaired, "--", color=VERMILION, label=_("with no repair, $P(t)$"))
    time_axes.label_time(axes, t[-1], unit)
    axes.set_ylabel(_("Probability of working at time $t$"))
    time_axes.legend_below(picture, axes)
    return picture
