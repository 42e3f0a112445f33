import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from relkit.errors import InputError, TooLargeError
from relkit.laws import Exponential
from relkit.redundancy import allocate_spares, cheapest_spares, compare, least_spares, spare_parts

HUNDRED = [Exponential(1e-5)] * 100


def test_course_three_elements_duplicated():
    result = compare([0.9] * 3)
    assert_allclose([result.whole_system.gain, result.per_element.gain], [1.271, 1.331])
    assert result.sliding.reliability == pytest.approx(0.9**4 + 4 * 0.9**3 * 0.1)
    assert "| Sliding | 1:3 | 1 | 0.9477 |" in result.to_markdown()
    assert compare([0.9, 0.8]).sliding is None


@pytest.mark.parametrize(("n", "copies"), [(3, 2), (5, 3), (10, 4)])
def test_course_ratio_of_failure_probabilities_for_small_q(n, copies):
    result = compare([Exponential(1e-10)] * n, copies - 1, t=1)
    ratio = result.whole_system.unreliability / result.per_element.unreliability
    assert ratio == pytest.approx(n ** (copies - 1), rel=1e-8)


@pytest.mark.parametrize(
    ("arrangement", "mode", "spares", "reliability"),
    [
        ("whole_system", "hot", 6, 0.959673),
        ("per_element", "hot", 1, 0.990148),
        ("whole_system", "cold", 3, 0.981012),
    ],
)
def test_course_hundred_elements(arrangement, mode, spares, reliability):
    assert compare(HUNDRED, t=1000).without.reliability == pytest.approx(0.367879, abs=5e-7)
    result = least_spares(HUNDRED, 0.95, arrangement, mode, t=1000)
    assert (result.spares, result.added_elements) == (spares, 100 * spares)
    assert result.reliability == pytest.approx(reliability, abs=5e-7)


@pytest.mark.parametrize("nines", range(1, 13))
def test_a_target_met_exactly_is_met(nines):
    target = float("0." + "9" * nines)
    assert least_spares([0.9], target).spares == nines - 1
    assert cheapest_spares([0.9], target).spares == (nines - 1,)


@pytest.mark.parametrize("units", [1, 40, 10_000])
def test_spare_parts_are_a_poisson_quantile(units):
    assert spare_parts(1e-4, 8760, 0.95, units) == stats.poisson.ppf(0.95, 0.876 * units)


@pytest.mark.parametrize("mode", ["hot", "cold"])
@pytest.mark.parametrize("seed", range(10))
def test_allocation_against_every_plan(seed, mode):
    random = np.random.default_rng(seed)
    rates, tenths = random.uniform(0.02, 0.9, 4), random.integers(3, 15, 4)
    plans = np.array(list(itertools.product(range(11), repeat=4)))
    if mode == "hot":
        reliability = (1 - (1 - np.exp(-rates)) ** (plans + 1)).prod(axis=1)
    else:
        reliability = stats.poisson.cdf(np.arange(11)[:, None], rates)[plans, range(4)].prod(axis=1)
    laws, cost = [Exponential(rate) for rate in rates], plans @ tenths
    best = allocate_spares(laws, 3.0, tenths / 10, mode, t=1)
    assert best.spares == tuple(plans[np.argmax(reliability * (cost <= 30))])
    assert best.reliability == pytest.approx(reliability[cost <= 30].max())
    cheapest = cheapest_spares(laws, 0.9, tenths / 10, mode, t=1)
    assert cheapest.cost == pytest.approx(cost[reliability >= 0.9].min() / 10)
    assert cheapest.reliability >= 0.9


def test_the_best_gain_for_the_price_is_not_the_best_plan():
    result = allocate_spares([0.9, 0.7], budget=4, costs=[1, 4])
    assert result.spares == (0, 1)
    assert "Cost 4; $P$ = 0.819" in result.to_markdown()


def test_no_spares_go_to_a_perfect_element():
    assert allocate_spares([1, 0.5], budget=3).spares == (0, 3)
    assert allocate_spares([0.9, 0.5], budget=0).spares == (0, 0)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: compare([]), InputError, "at least one"),
        (lambda: compare([0.9, 95]), InputError, r"elements\[1\]"),
        (lambda: compare([0.9, 0]), InputError, "P is 0"),
        (lambda: compare(HUNDRED), InputError, "time t"),
        (lambda: compare([0.9], mode="cold"), InputError, "from_reliability"),
        (lambda: least_spares([0.9], 1), InputError, "below 1"),
        (lambda: least_spares([0.9], 0.9, "each"), InputError, "per_element"),
        (lambda: least_spares([0.5] * 40, 0.9), TooLargeError, "each element"),
        (lambda: allocate_spares([0.9], -1), InputError, "budget"),
        (lambda: allocate_spares([0.9], 1, costs=0), InputError, "costs"),
        (lambda: allocate_spares([0.9, 0], 1), InputError, "P = 0"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
