"""Fit a law to complete or censored data (подбор закона распределения)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from relkit import checks
from relkit.checks import Array
from relkit.errors import InputError
from relkit.estimates import data
from relkit.i18n import _
from relkit.laws import goodness, likelihood
from relkit.laws.base import Law, generator
from relkit.laws.likelihood import ESTIMATORS
from relkit.lock import solver
from relkit.presentation import Displayable, table

Kind = TypeVar("Kind", bound=Law, covariant=True)


@dataclass(frozen=True, eq=False)
class Fit(Displayable, Generic[Kind]):
    """The most likely `law` of its kind, with the data it was fitted to."""

    law: Kind
    failures: Array
    censored: Array

    @property
    def log_likelihood(self) -> float:
        """ln L = Σ ln f(tᵢ) over the failures + Σ ln P(tⱼ) over the censored units."""
        return likelihood.log_likelihood(self.law, self.failures, self.censored)

    @property
    def aic(self) -> float:
        """Akaike's 2k − 2 ln L for k parameters. Lower is better; a gap under 2 decides nothing."""
        return 2 * ESTIMATORS[type(self.law)][1] - 2 * self.log_likelihood

    @property
    def distance(self) -> float:
        """Kolmogorov's D, the widest gap between the fitted P(t) and the observed one."""
        return goodness.distance(self.law, self.failures, self.censored)

    def kolmogorov_test(
        self, simulations: int = 199, rng: np.random.Generator | int | None = 0
    ) -> goodness.GoodnessOfFit:
        """Kolmogorov's test (критерий Колмогорова), with a p-value found by simulation.

        The printed tables of D assume a law chosen before seeing the data. A fitted law lies
        closer to its own data, so they would pass it far too easily.
        """
        estimator = ESTIMATORS[type(self.law)][0]
        source = generator(rng)
        return goodness.kolmogorov(estimator, self.failures, self.censored, simulations, source)

    def pearson_test(self, intervals: int | None = None) -> goodness.GoodnessOfFit:
        """Pearson's χ² test (критерий Пирсона), for a large complete sample."""
        if self.censored.size:
            raise InputError(_("Pearson's test needs complete data. Use kolmogorov_test."))
        return goodness.pearson(self.law, ESTIMATORS[type(self.law)][1], self.failures, intervals)

    def to_markdown(self) -> str:
        return FitComparison((self,)).to_markdown()


@dataclass(frozen=True)
class FitComparison(Displayable):
    """Fits to the same data, from the lowest AIC to the highest."""

    fits: tuple[Fit[Law], ...]

    @property
    def best(self) -> Fit[Law]:
        return self.fits[0]

    def to_markdown(self) -> str:
        header = [_("law"), _("mean time to failure"), r"$\ln L$", "AIC", "$D$"]
        rows = [
            (each.law._heading(), each.law.mttf, each.log_likelihood, each.aic, each.distance)
            for each in self.fits
        ]
        note = _("Failures: {failed}. Censored units: {lost}.")
        sizes = note.format(failed=self.best.failures.size, lost=self.best.censored.size)
        return f"{table(header, rows)}\n\n{sizes}"


@solver
def fit(kind: type[Kind], failures: ArrayLike, censored: ArrayLike = ()) -> Fit[Kind]:
    """Fit a kind of law by maximum likelihood, as in `fit(Weibull, [410, 760, 980], [1000])`.

    `censored` holds the times at which units that had not failed were last seen.
    """
    if not isinstance(kind, type) or kind not in ESTIMATORS:
        message = _("kind must be one of {choices}, with no brackets, not {kind!r:.60}.")
        choices = ", ".join(law.__name__ for law in ESTIMATORS)
        raise InputError(message.format(choices=choices, kind=kind))
    failed = checks.positive("failures", data.observations("failures", failures))
    lost = data.observations("censored", censored, least=0)
    lost = data.read_only(lost[lost > 0])  # a unit never watched tells nothing
    estimator, parameters = ESTIMATORS[kind]
    if np.unique(failed).size < parameters:
        message = _("{kind} has two parameters, so it needs at least two different failure times.")
        raise InputError(message.format(kind=kind.__name__))
    return Fit(cast(Kind, estimator(failed, lost)), failed, lost)


@solver
def compare_fits(
    failures: ArrayLike, censored: ArrayLike = (), kinds: Iterable[type[Law]] = tuple(ESTIMATORS)
) -> FitComparison:
    """Fit several kinds of law, all five unless told otherwise, and rank them by AIC."""
    fits = [fit(kind, failures, censored) for kind in kinds] if isinstance(kinds, Iterable) else []
    if not fits:
        raise InputError(_("kinds must list at least one law, as in [Exponential, Weibull]."))
    return FitComparison(tuple(sorted(fits, key=lambda each: each.aic)))
