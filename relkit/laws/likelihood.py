"""Maximum likelihood (метод максимального правдоподобия) for each kind of law.

    ln L = Σ ln λ(tᵢ) over the failures − Σ Λ(tⱼ) over all units, failed or censored.

Each function takes checked arrays of failure times and of censoring times above 0.
scipy.optimize is imported inside them, because it is slow to import.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from relkit.checks import Array
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws.base import Law
from relkit.laws.standard import Exponential, LinearHazard, Normal, Uniform, Weibull


def log_likelihood(law: Law, failures: Array, censored: Array) -> float:
    if isinstance(law, Uniform):  # at its end both λ and Λ are infinite, while f is not
        failed = np.sum(np.log(law.density(failures)))
    else:
        failed = np.sum(np.log(law.hazard(failures)) - law.cumulative_hazard(failures))
    return float(failed - np.sum(law.cumulative_hazard(censored)))


def exponential(failures: Array, censored: Array) -> Exponential:
    """λ = failures / total time on test."""
    return Exponential(float(failures.size / (failures.sum() + censored.sum())))


def weibull(failures: Array, censored: Array) -> Weibull:
    """For a given α the best β is explicit, which leaves one equation in α."""
    from scipy.optimize import brentq

    times = np.append(failures, censored)
    logs = np.log(times / times.max())  # at most 0, so no power overflows
    target = logs[: failures.size].mean()

    def score(log_shape: float) -> float:
        shape = np.exp(log_shape)
        return float(np.average(logs, weights=np.exp(shape * logs)) - 1 / shape - target)

    shape = np.exp(brentq(score, -20, 60, xtol=1e-14))
    scale = times.max() * (np.exp(shape * logs).sum() / failures.size) ** (1 / shape)
    return Weibull(shape, scale)


def normal(failures: Array, censored: Array) -> Normal:
    """m is kept at 0 or more: on data with no wear, it would run off to −∞."""
    from scipy.optimize import minimize

    times = np.append(failures, censored)
    centre, unit = failures.mean(), np.sqrt(np.mean((times - failures.mean()) ** 2))

    def parameters(x: Array) -> tuple[float, float]:
        # A negative m is mirrored, because a bound would stall the search at m = 0.
        return float(abs(centre + unit * x[0])), float(unit * np.exp(x[1]))

    def loss(x: Array) -> float:
        mean, deviation = parameters(x)
        failed = np.sum(((failures - mean) / deviation) ** 2) / 2 + failures.size * x[1]
        working = special.log_ndtr((mean - censored) / deviation).sum()
        cut = times.size * special.log_ndtr(mean / deviation)
        return float(failed - working + cut) / failures.size

    options: Any = {"initial_simplex": np.eye(3, 2) / 2, "xatol": 1e-7, "maxiter": 2000}
    best = minimize(loss, np.zeros(2), method="Nelder-Mead", options=options)
    if not best.success:
        raise InputError(_("No normal law fits these data. Try the Weibull law."))
    return Normal(*parameters(best.x))


def uniform(failures: Array, censored: Array) -> Uniform:
    """a is the first failure; b is the last, unless censored units push it later."""
    from scipy.optimize import brentq

    start = failures.min()
    lost = censored[censored > start] - start
    span = max(failures.max() - start, lost.max(initial=0) * (1 + 1e-12))

    def score(width: float) -> float:
        return float(np.sum(lost / (width - lost))) - failures.size

    if score(span) <= 0:
        return Uniform(start, failures.max())
    return Uniform(start, start + brentq(score, span, span * (2 + lost.size), xtol=1e-14 * span))


def linear_hazard(failures: Array, censored: Array) -> LinearHazard:
    """At the best fit ΣΛ(tⱼ) equals the number of failures; find the share of it due to bt."""
    from scipy.optimize import brentq

    times = np.append(failures, censored)
    initial, slope = failures.size / times.sum(), 2 * failures.size / float(times @ times)
    flat, rising = initial, slope * failures

    def score(share: float) -> float:
        return float(np.sum((rising - flat) / (share * rising + (1 - share) * flat)))

    share = 0.0 if score(0) <= 0 else 1.0 if score(1) >= 0 else brentq(score, 0, 1, xtol=1e-14)
    return LinearHazard((1 - share) * initial, share * slope)


# For each kind of law: its estimator, and how many parameters that sets.
ESTIMATORS: dict[type[Law], tuple[Callable[[Array, Array], Law], int]] = {
    Exponential: (exponential, 1),
    Weibull: (weibull, 2),
    Normal: (normal, 2),
    Uniform: (uniform, 2),
    LinearHazard: (linear_hazard, 2),
}
