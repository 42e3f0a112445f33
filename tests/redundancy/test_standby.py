import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, linalg

from relkit import redundancy
from relkit.errors import InputError, TooLargeError
from relkit.laws import Exponential, Weibull
from relkit.redundancy import ColdSequence, Standby

UNIT = Exponential(1e-3)
WEARING = Weibull(shape=2, scale=1000)
MODES = [("hot", None, 1e-3), ("warm", 3e-4, 3e-4), ("warm", 0, 0), ("cold", None, 0)]


@pytest.mark.parametrize(("spares", "working"), [(0, 1), (1, 1), (3, 1), (2, 3)])
@pytest.mark.parametrize(("mode", "standby_rate", "waiting"), MODES)
def test_against_the_matrix_exponential(mode, standby_rate, waiting, spares, working):
    rates = working * 1e-3 + waiting * np.arange(spares, -1, -1)
    generator = np.diag(-rates) + np.diag(rates[:-1], 1)
    times = [0, 300, 4000]
    alive = np.array([linalg.expm(generator * t)[0] for t in times])
    group = Standby(UNIT, spares, mode, standby_rate=standby_rate, working=working)
    assert_allclose(group.reliability(times), alive.sum(1), rtol=1e-10)
    assert_allclose(group.unreliability(times), 1 - alive.sum(1), rtol=1e-9)
    assert_allclose(group.density(times), alive[:, -1] * rates[-1], rtol=1e-9)
    assert group.mttf == pytest.approx(-linalg.inv(generator)[0].sum())
    assert_allclose(group.gamma_life(100 * alive[1:].sum(1)), times[1:], rtol=1e-8)
    values = {"p": math.exp(-0.3), "t": 300, "lambda": 1e-3, "lambda_0": waiting}
    formula = group.formula()
    number = formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols})
    assert float(number) == pytest.approx(alive[1].sum())
    assert (group.reliability(math.inf), group.density(math.inf)) == (0, 0)


def test_the_warm_approximation_is_q_not_p():
    result = Standby(UNIT, 2, "warm", standby_rate=2e-4).approximation([0, 1e-7, 100])
    assert_allclose(result.approximate, np.array([0, 1e-30, 1e-3]) / 6 * 1 * 1.2 * 1.4)
    assert_allclose(result.exact[1], 2.8e-31, rtol=1e-9)
    assert_allclose(result.relative_error, [0, 0, 0.094], atol=1e-3)
    assert "| 100 |" in result.to_markdown()


def test_cold_approximation_and_a_nearly_cold_spare():
    assert Standby(UNIT, 3, "cold").approximation(100).approximate == pytest.approx(0.1**4 / 24)
    nearly = Standby(UNIT, 1, "warm", standby_rate=1e-18)
    assert_allclose([nearly.reliability(1000), nearly.density(1000)], [2 / math.e, 1e-3 / math.e])
    assert nearly.gamma_life(200 / math.e) == pytest.approx(1000)


def test_hot_spares_with_a_wearing_law():
    pair, p = Standby(WEARING), math.exp(-0.25)
    assert pair.reliability(500) == pytest.approx(2 * p - p**2)
    assert pair.mttf == pytest.approx(1000 * math.gamma(1.5) * (2 - 2**-0.5))
    assert pair.gamma_life(100 * (2 * p - p**2)) == pytest.approx(500)
    assert Standby(Weibull(shape=0.5, scale=100)).density(0) == pytest.approx(1 / 100)


def test_unlike_cold_spares():
    pair, t = ColdSequence([Exponential(1), Exponential(3)]), np.array([0.2, 30])
    assert_allclose(pair.reliability(t), (3 * np.exp(-t) - np.exp(-3 * t)) / 2)
    assert_allclose(pair.density(t), 1.5 * (np.exp(-t) - np.exp(-3 * t)))
    assert pair.mttf == pytest.approx(4 / 3)
    assert pair.sample(40_000, 1).mean() == pytest.approx(4 / 3, rel=0.02)
    tiny = pair.approximation(1e-12)
    assert_allclose([tiny.exact, tiny.approximate], 1.5e-24, rtol=1e-10)
    assert ColdSequence([UNIT] * 2).reliability(1000) == pytest.approx(2 / math.e)


def test_multiplicity_is_not_reduced():
    group = redundancy.sliding([UNIT] * 2, spares=4)
    assert str(group.multiplicity) == "4:2"
    assert group.multiplicity != Standby(UNIT, 2).multiplicity
    assert "multiplicity 4:2" in group.to_markdown()


def test_whole_system_and_per_element_with_unlike_laws():
    a, b = math.exp(-0.5), math.exp(-0.25)
    whole = redundancy.whole_system([UNIT, WEARING], 2)
    each = redundancy.per_element([UNIT, WEARING], [2, 1])
    assert whole.reliability(500) == pytest.approx(1 - (1 - a * b) ** 3)
    assert each.reliability(500) == pytest.approx((1 - (1 - a) ** 3) * (1 - (1 - b) ** 2))
    for system in (whole, each):
        assert integrate.quad(system.density, 0, 500)[0] == pytest.approx(system.unreliability(500))
        assert system.density(1e9) == 0
    assert redundancy.gain(UNIT, Standby(UNIT), 500) == pytest.approx(2 - a)


def test_a_warm_copy_of_the_system_fails_at_the_sum_of_its_rates():
    system = redundancy.whole_system(
        [UNIT, Exponential(2e-3)], 1, "warm", standby_rate=[1e-4, 4e-4]
    )
    assert system.mttf == pytest.approx(1 / 3.5e-3 + 1 / 3e-3)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Standby(0.9), InputError, "failure law"),
        (lambda: Standby(UNIT, -1), InputError, "spares"),
        (lambda: Standby(UNIT, 1, "tepid"), InputError, "mode is"),
        (lambda: Standby(UNIT, 1, "warm"), InputError, "standby_rate"),
        (lambda: Standby(UNIT, standby_rate=1e-4), InputError, "together"),
        (lambda: Standby(UNIT, 1, "warm", standby_rate=0.1), InputError, "must not exceed"),
        (lambda: Standby(WEARING, 1, "cold"), InputError, "simulation"),
        (lambda: Standby(UNIT, 99).formula(), TooLargeError, "reliability"),
        (lambda: redundancy.sliding([UNIT, WEARING]), InputError, "alike"),
        (lambda: redundancy.per_element([UNIT] * 3, [1, 2]), InputError, "2 values for 3"),
        (lambda: redundancy.gain(0, 0.5), InputError, "P is 0"),
        (lambda: redundancy.gain(UNIT, UNIT), InputError, "time t"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
