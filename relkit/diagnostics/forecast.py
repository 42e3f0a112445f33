"""When a drifting parameter will reach its tolerance limit (прогнозирование отказа)."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy import stats

from relkit import checks
from relkit.checks import Array, Numbers
from relkit.errors import InputError
from relkit.i18n import _
from relkit.presentation import Displayable, latex_number, number, table


@dataclass(frozen=True)
class Forecast(Displayable):
    """The trend y = a + bt, or y = a·exp(bt), with a = `initial` and b = `rate`.

    `time` is when it reaches the limit: infinite if it leads away. `earliest` and `latest` are
    when the two edges of its confidence band do. All count from t = 0, not from the last reading.
    """

    model: Literal["linear", "exponential"]
    limit: float
    time: float
    earliest: float
    latest: float
    confidence: float
    last_reading: float
    _line: Polynomial = field(repr=False)
    _spread: Polynomial = field(repr=False)  # the squared half-width of the band

    @property
    def initial(self) -> float:
        return float(self.value(0))

    @property
    def rate(self) -> float:
        return float(self._line.deriv()(0))

    @property
    def remaining(self) -> float:
        """The life left after the last reading (остаточный ресурс)."""
        return max(0.0, self.time - self.last_reading)

    def value(self, t: ArrayLike) -> Numbers:
        """The trend at time t."""
        return self._measured(self._line(_times("t", t)))

    def band(self, t: ArrayLike) -> tuple[Numbers, Numbers]:
        """Confidence bounds of the trend at time t. Single readings scatter more widely."""
        times = _times("t", t)
        line, half = self._line(times), np.sqrt(self._spread(times))
        return self._measured(line - half), self._measured(line + half)

    def to_markdown(self) -> str:
        a, b = latex_number(self.initial, 4), latex_number(self.rate, 4)
        trend = rf"{a} + {b}\,t" if self.model == "linear" else rf"{a}\,\exp({b}\,t)"
        bounds = _("{percent:g} % bounds").format(percent=100 * self.confidence)
        header = [_("Trend"), _("Limit"), _("Reached at"), bounds, _("Remaining")]
        span = f"{number(self.earliest, 4)} … {number(self.latest, 4)}"
        row = [f"$y = {trend.replace('+ -', '- ')}$", self.limit, number(self.time, 4), span]
        return table(header, [[*row, number(self.remaining, 4)]])

    def _measured(self, fitted: Any) -> Numbers:
        with np.errstate(over="ignore"):
            return checks.plain(fitted if self.model == "linear" else np.exp(fitted))


def forecast_drift(
    times: ArrayLike,
    values: ArrayLike,
    limit: float,
    *,
    model: Literal["linear", "exponential"] = "linear",
    confidence: float = 0.9,
) -> Forecast:
    """Fit y = a + bt by least squares; the limit is reached at t = (limit − a)/b.

    The exponential model fits ln y instead. The limit is an upper one if the earliest reading is
    below it, and a lower one otherwise. The bounds assume that the trend keeps its form, and that
    the errors of the readings are independent and normal.
    """
    if model not in ("linear", "exponential"):
        raise InputError(_('model is "linear" or "exponential", not {0!r:.60}.').format(model))
    t, y = _times("times", times), checks.numbers("values", values)
    limit = checks.single("limit", checks.numbers("limit", limit))
    level = checks.single("confidence", checks.probability("confidence", confidence))
    if level in (0, 1):
        raise InputError(_("confidence must lie above 0 and below 1, as in 0.9."))
    if t.ndim != 1 or t.shape != y.shape or t.size < 3 or not np.ptp(t):
        raise InputError(_("Give one value for each time: at least 3, not all at the same time."))
    if np.isinf(y).any() or math.isinf(limit):
        raise InputError(_("values and limit must be finite numbers."))
    goal = limit
    if model == "exponential":
        y, goal = np.log(checks.positive("values", y)), math.log(checks.positive("limit", limit))
    side = float(np.sign(goal - y[t.argmin()]))
    if not side:
        raise InputError(_("The first reading is already at the limit."))

    # Time runs as u, from the mean time in standard deviations, which keeps the roots accurate.
    centre, scale = float(t.mean()), float(t.std())
    u, domain = (t - centre) / scale, (centre - scale, centre + scale)
    mean, slope = float(y.mean()), float(np.mean(u * (y - y[0])))
    if abs(slope) <= 1e-14 * np.ptp(y):
        slope = 0.0  # rounding is not a drift
    variance = ((y - mean - slope * u) ** 2).sum() / (t.size - 2)
    square = float(stats.t.isf((1 - level) / 2, t.size - 2) ** 2 * variance / t.size)

    def reached(edge: int) -> float:
        u_first = _first_reach(side * (mean - goal), side * slope, edge * square**0.5, u.min())
        return max(float(t.min()), centre + scale * u_first)

    return Forecast(
        model,
        limit,
        time=reached(0),
        earliest=reached(+1),
        latest=reached(-1),
        confidence=level,
        last_reading=float(t.max()),
        _line=Polynomial([mean, slope], domain),
        _spread=Polynomial([square, 0, square], domain),
    )


def _first_reach(a: float, b: float, c: float, start: float) -> float:
    """The first u from `start` on at which a + bu + c·√(1 + u²) reaches 0."""
    if a + b * start + c * math.hypot(1, start) >= 0:
        return float(start)
    # u = sinh(ln v) makes it (b + c)v² + 2av + (c − b) = 0. Take the root at which it rises.
    discriminant = a * a + b * b - c * c
    if discriminant < 0:
        return math.inf
    root = math.sqrt(discriminant)
    top, bottom = (root - a, b + c) if a <= 0 else (b - c, root + a)
    if top <= 0 or bottom <= 0:
        return math.inf
    u = (top / bottom - bottom / top) / 2
    return u if u >= start - 1e-9 else math.inf


def _times(name: str, value: ArrayLike) -> Array:
    times = checks.non_negative(name, value)
    if np.isinf(times).any():
        raise InputError(_("{name} must hold finite numbers.").format(name=name))
    return times
