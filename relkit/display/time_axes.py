"""Axes for the indicators as functions of time, shared by the plots of laws and of data."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from relkit import checks
from relkit.checks import Array
from relkit.display.style import PALETTE, Picture
from relkit.i18n import _

POINTS = 600


def time_grid(until: float) -> Array:
    """Times from just after 0, where a density may be infinite, to `until`."""
    t = np.linspace(0, checks.single("until", checks.positive("until", until)), POINTS)
    t[0] = t[1] / 100
    return t


def literal(text: str) -> str:
    """A user's text, with no dollar sign taken for the start of a formula."""
    return str(text).replace("$", r"\$")


def unit_name(unit: str) -> str:
    return _("h") if unit == "h" else literal(unit)


def looks() -> "cycle[dict[str, Any]]":
    """Colours paired with dashes, so that curves differ in a black-and-white print too."""
    dashes = cycle(["-", "--", "-.", ":"])
    return cycle([{"color": colour, "linestyle": next(dashes)} for colour in PALETTE])


def label(axes: Axes, indicator: str, until: float, unit: str) -> None:
    """Name and scale both axes for "reliability", "density" or "hazard". Call it after drawing."""
    names = {
        "reliability": _("Reliability $P(t)$"),
        "density": _("Density $f(t)$, 1/{unit}"),
        "hazard": _(r"Hazard $\lambda(t)$, 1/{unit}"),
    }
    label_time(axes, until, unit)
    axes.set_ylabel(names[indicator].format(unit=unit_name(unit)))
    axes.set_ylim(0, 1.03 if indicator == "reliability" else None)
    axes.ticklabel_format(axis="y", scilimits=(-2, 4))


def label_time(axes: Axes, until: float, unit: str) -> None:
    axes.set_xlabel(_("Time $t$, {unit}").format(unit=unit_name(unit)))
    axes.set_xlim(0, until)
    axes.locator_params(axis="x", nbins=4)


def legend_below(picture: Picture, axes: Axes, columns: int = 4) -> None:
    """One legend for the whole picture, where it can hide no curve."""
    picture.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)


def fit_height(axes: Axes, curves: list[Array], skip: int = POINTS // 50) -> None:
    """Let a curve that shoots to infinity at t = 0 leave the frame, not flatten the rest."""
    top = 0.0
    for curve in np.where(np.isfinite(curves), curves, 0.0):
        shoots = curve[0] > 1.1 * curve[1]
        top = max(top, curve[skip:].max() if shoots else curve.max())
    if top > 0:
        axes.set_ylim(0, 1.08 * top)
