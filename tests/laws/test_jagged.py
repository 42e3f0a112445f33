"""Laws with many kinks, against sums over the periods of a maintained unit."""

import math

import pytest
from scipy.integrate import quad

from relkit.centroid import centroid_of
from relkit.errors import InputError
from relkit.laws import Weibull
from relkit.lifetime import SystemLaw
from relkit.maintenance import Maintained

WEARING = Weibull(2, 1)


def maintained(periods_in_a_life):
    return Maintained(WEARING, math.sqrt(1 / periods_in_a_life))


def integral_of_square(function, period):
    """Each period repeats the last, scaled by P(period)."""
    first = quad(lambda t: function(t) ** 2, 0, period, epsabs=0)[0]
    return first / (1 - WEARING.reliability(period) ** 2)


@pytest.mark.parametrize("periods", [10, 100, 1000, 10**6])
def test_mean_life_of_two_maintained_units_in_parallel(periods):
    law = maintained(periods)
    expected = 2 * law.mttf - integral_of_square(WEARING.reliability, law.period)
    assert SystemLaw("x1 | x2", law).mttf == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("periods", [10, 100])
def test_centroid_of_a_maintained_unit(periods):
    law = maintained(periods)
    point = centroid_of(law)
    height = integral_of_square(WEARING.density, law.period) / 2
    assert (point.time, point.density) == pytest.approx((law.mttf, height), rel=1e-6)


def test_too_many_jumps_are_refused_rather_than_guessed():
    with pytest.raises(InputError, match="too irregular"):
        centroid_of(maintained(10**4))
