"""Three ways to back up elements in series. Each gives a failure law."""

from collections import Counter
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from relkit import checks
from relkit.checks import Numbers, plain
from relkit.errors import InputError
from relkit.i18n import _
from relkit.laws import Exponential, Law
from relkit.laws.base import checked_law
from relkit.lock import solver
from relkit.redundancy import arguments
from relkit.redundancy.arguments import Mode
from relkit.redundancy.standby import Standby, just_after_start


class SeriesSystem(Law):
    """P = ∏Pᵢ: `parts` in series, each an element or a group with its spares."""

    def __init__(self, parts: Iterable[Law]) -> None:
        self.parts = arguments.laws(parts)
        # Like parts are worked out once.
        hashable = all(isinstance(getattr(p, "element", p), Hashable) for p in self.parts)
        self._counted = (
            list(Counter(self.parts).items()) if hashable else [(p, 1) for p in self.parts]
        )

    def cumulative_hazard(self, t: ArrayLike) -> Numbers:
        return plain(sum(count * part.cumulative_hazard(t) for part, count in self._counted))

    def reliability(self, t: ArrayLike) -> Numbers:
        return plain(np.exp(-self.cumulative_hazard(t)))

    def unreliability(self, t: ArrayLike) -> Numbers:
        return plain(-np.expm1(-self.cumulative_hazard(t)))

    def density(self, t: ArrayLike) -> Numbers:
        times = checks.non_negative("t", t)
        p = np.asarray(self.reliability(times))
        result, alive = np.zeros(p.shape), p > 1e-300
        for part, count in self._counted:
            result[alive] += count * part.hazard(just_after_start(part, times[alive])) * p[alive]
        return plain(result)

    def __repr__(self) -> str:
        return f"<SeriesSystem of {len(self.parts)} parts>"

    def _heading(self) -> str:
        return f"**{_('Series system')}**, " + _("parts: {0}").format(len(self.parts))


def whole_system(
    elements: Iterable[Law], spares: int = 1, mode: Mode = "hot", *, standby_rate: Any = None
) -> Standby:
    """Hot: P = 1 − (1 − ∏pᵢ)^(l+1). Each spare is a copy of the system (общее резервирование).

    `standby_rate` is λ₀ of an element: one number for all, or a list with one for each.
    """
    laws = arguments.laws(elements)
    rates = arguments.for_each("standby_rate", standby_rate, len(laws))
    waiting = sum(
        Standby(law, 0, mode, standby_rate=rate).standby_rate or 0.0
        for law, rate in zip(laws, rates, strict=True)
    )
    constant = [law.rate for law in laws if isinstance(law, Exponential)]
    system = Exponential(sum(constant)) if len(constant) == len(laws) else SeriesSystem(laws)
    return Standby(system, spares, mode, standby_rate=waiting if mode == "warm" else None)


def per_element(
    elements: Iterable[Law],
    spares: int | Iterable[int] = 1,
    mode: Mode = "hot",
    *,
    standby_rate: Any = None,
) -> SeriesSystem:
    """Hot: P = ∏(1 − qᵢ^(lᵢ+1)). Each element has its own spares (раздельное резервирование).

    `spares` and `standby_rate` are one number for all elements, or a list with one for each.
    """
    laws = arguments.laws(elements)
    counts = arguments.for_each("spares", spares, len(laws))
    rates = arguments.for_each("standby_rate", standby_rate, len(laws))
    return SeriesSystem(
        Standby(law, count, mode, standby_rate=rate)
        for law, count, rate in zip(laws, counts, rates, strict=True)
    )


def sliding(
    elements: Iterable[Law], spares: int = 1, mode: Mode = "hot", *, standby_rate: Any = None
) -> Standby:
    """Hot: "n of n + l". The n like elements share their spares (скользящее резервирование)."""
    laws = arguments.laws(elements)
    rates = arguments.for_each("standby_rate", standby_rate, len(laws))
    if any(law != laws[0] for law in laws) or any(rate != rates[0] for rate in rates):
        raise InputError(_("A sliding spare must fit any place, so all elements must be alike."))
    return Standby(laws[0], spares, mode, standby_rate=rates[0], working=len(laws))


@solver
def gain(before: Law | ArrayLike, after: Law | ArrayLike, t: ArrayLike | None = None) -> Numbers:
    """G = P′/P (коэффициент выигрыша надёжности): of two laws at time t, or two probabilities."""

    def reliability(name: str, value: Law | ArrayLike) -> Numbers:
        if t is not None:
            return checked_law(name, value).reliability(t)
        if isinstance(value, Law):
            raise InputError(_("{name} is a failure law, so give the time t.").format(name=name))
        return checks.probability(name, value)

    old, new = reliability("before", before), reliability("after", after)
    if np.any(old == 0):
        raise InputError(_("P is 0 without the spares, so the gain P′/P has no value."))
    if np.ndim(old) and np.ndim(new) and np.shape(old) != np.shape(new):
        raise InputError(_("before and after must have the same length."))
    return plain(new / old)
