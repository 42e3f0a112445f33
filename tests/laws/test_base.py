"""A subclass that gives only P, Q and f gets everything else."""

import math

import numpy as np
import pytest
from scipy import stats

from relkit.errors import InputError
from relkit.laws import Exponential, Law, Normal, Uniform, Weibull

pytestmark = pytest.mark.filterwarnings("error")


class Mixture(Law):
    """Shares of a batch follow different laws; `immortal` never fail and `dead` never work."""

    def __init__(self, parts, immortal=0.0, dead=0.0):
        self.parts, self.immortal, self.dead = parts, immortal, dead

    def reliability(self, t):
        return self.immortal + sum(share * law.reliability(t) for law, share in self.parts.items())

    def unreliability(self, t):
        return self.dead + sum(share * law.unreliability(t) for law, share in self.parts.items())

    def density(self, t):
        return sum(share * law.density(t) for law, share in self.parts.items())


class Lomax(Law):
    def __init__(self, power):
        self.power = power

    def reliability(self, t):
        return (1 + np.asarray(t)) ** -self.power

    def unreliability(self, t):
        return -np.expm1(-self.power * np.log1p(t))

    def density(self, t):
        return self.power * (1 + np.asarray(t)) ** (-self.power - 1)


def close(expected):
    return pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize("scale", [1e-30, 1, 1e30])
@pytest.mark.parametrize("shape", [0.1, 1, 200])
def test_any_time_scale(shape, scale):
    law = Mixture({Weibull(shape, scale): 1})
    assert law.mttf == close(scale * math.gamma(1 + 1 / shape))
    assert law.gamma_life(90) == close(scale * (-math.log(0.9)) ** (1 / shape))
    assert law.hazard(scale) == close(shape / scale)


@pytest.mark.parametrize(
    ("parts", "mttf"),
    [
        ({Exponential(1): 1 - 1e-9, Exponential(1e-12): 1e-9}, 1001 - 1e-9),
        ({Normal(1e6, 1): 1}, 1e6),
        ({Uniform(10, 11): 0.3, Uniform(5000, 5001): 0.7}, 0.3 * 10.5 + 0.7 * 5000.5),
    ],
)
def test_mttf_of_awkward_shapes(parts, mttf):
    assert Mixture(parts).mttf == close(mttf)


def test_heavy_tail():
    assert Lomax(1.5).mttf == close(2)
    assert Lomax(1.0).mttf == math.inf


def test_units_that_never_fail():
    law = Mixture({Exponential(1): 0.5}, immortal=0.5)
    assert law.mttf == math.inf
    assert law.gamma_life([75, 25]) == close([math.log(2), math.inf])


def test_units_that_never_work():
    law = Mixture({Exponential(0.01): 0.8}, dead=0.2)
    assert law.mttf == close(80)
    assert np.mean(law.sample(5000, rng=2) == 0) == pytest.approx(0.2, abs=0.02)
    with pytest.raises(InputError, match="Only 80 %"):
        law.gamma_life(90)


def test_sample_follows_the_law():
    assert stats.kstest(Lomax(2).sample(3000, rng=3), stats.lomax(2).cdf).pvalue > 0.05


def test_hazard_with_no_survivors_is_refused():
    with pytest.raises(InputError, match="t = 1000"):
        Mixture({Exponential(1): 1}).hazard([1, 1000])
