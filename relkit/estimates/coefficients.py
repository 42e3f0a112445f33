"""Indicators that join failures with repairs (комплексные показатели надёжности).

T₀ = `mtbf` is the mean operating time between failures, and T_r = `mttr` the mean repair time.
"""

import numpy as np
from numpy.typing import ArrayLike

from relkit import checks
from relkit.checks import Array, Numbers, plain
from relkit.errors import InputError
from relkit.estimates import data
from relkit.i18n import _
from relkit.lock import solver


def _up_and_down(mtbf: ArrayLike, mttr: ArrayLike) -> tuple[Array, Array]:
    up, down = checks.positive("mtbf", mtbf), data.finite("mttr", mttr)
    data.matching(mtbf=up, mttr=down)
    return up, down


@solver
def availability(mtbf: ArrayLike, mttr: ArrayLike) -> Numbers:
    """K = T₀/(T₀ + T_r) (коэффициент готовности)."""
    up, down = _up_and_down(mtbf, mttr)
    return plain(up / (up + down))


@solver
def unavailability(mtbf: ArrayLike, mttr: ArrayLike) -> Numbers:
    """1 − K = T_r/(T₀ + T_r) (коэффициент простоя)."""
    up, down = _up_and_down(mtbf, mttr)
    return plain(down / (up + down))


@solver
def availability_with_delay(mtbf: ArrayLike, mttr: ArrayLike, delay: ArrayLike) -> Numbers:
    """T₀/(T₀ + T_r + T_org), where T_org = `delay` is the wait for a crew or for parts.

    Some texts call this operational availability; the standard gives that name to K·P(t).
    """
    up, down = _up_and_down(mtbf, mttr)
    wait = data.finite("delay", delay)
    data.matching(mtbf=up, mttr=down, delay=wait)
    return plain(up / (up + down + wait))


@solver
def operational_availability(mtbf: ArrayLike, mttr: ArrayLike, t: ArrayLike) -> Numbers:
    """K·P(t) = K·exp(−t/T₀) (коэффициент оперативной готовности), for a constant hazard.

    The unit works when it is called on, and then goes on working for a time t.
    """
    up, down = _up_and_down(mtbf, mttr)
    t = checks.non_negative("t", t)
    data.matching(mtbf=up, mttr=down, t=t)
    return plain(up / (up + down) * np.exp(-t / up))


@solver
def technical_utilisation(
    operating: ArrayLike, maintenance: ArrayLike, repair: ArrayLike
) -> Numbers:
    """t/(t + t_maintenance + t_repair) (коэффициент технического использования).

    The three times cover one and the same period.
    """
    up = checks.positive("operating", operating)
    planned, forced = data.finite("maintenance", maintenance), data.finite("repair", repair)
    data.matching(operating=up, maintenance=planned, repair=forced)
    return plain(up / (up + planned + forced))


@solver
def equivalent_outage(emergency: ArrayLike, planned: ArrayLike, weight: ArrayLike) -> Numbers:
    """T_emergency + γ·T_planned (эквивалентная продолжительность отключений).

    γ = `weight` is the harm of a planned hour beside an emergency one, usually 0.1 to 0.4.
    """
    sudden, announced = data.finite("emergency", emergency), data.finite("planned", planned)
    gamma = checks.non_negative("weight", weight)
    if (gamma > 1).any():
        message = _("weight must lie between 0 and 1, usually 0.1 to 0.4, not {value:g}.")
        raise InputError(message.format(value=gamma.max()))
    data.matching(emergency=sudden, planned=announced, weight=gamma)
    return plain(sudden + gamma * announced)


@solver
def mtbf_from_availability(availability: ArrayLike, mttr: ArrayLike) -> Numbers:
    """T₀ = T_r·K/(1 − K). Do not round K first: the answer hangs on its last digits."""
    share, down = checks.probability("availability", availability), checks.positive("mttr", mttr)
    if (share == 1).any():
        raise InputError(_("availability must be below 1 for a unit whose repair takes time."))
    data.matching(availability=share, mttr=down)
    return plain(down * share / (1 - share))
