import math

import numpy as np
import pytest
from scipy import stats

from relkit.errors import InputError, TooLargeError
from relkit.maintenance import (
    PLANS,
    evaluate_test,
    failures_needed,
    units_needed,
    units_needed_for_mean,
)


@pytest.mark.parametrize(
    ("plan", "extra", "total"),
    [
        ("NUT", {"duration": 1000}, 1200 + 7 * 1000),
        ("NUr", {}, 1200 + 7 * 700),
        ("[NRT]", {"duration": 1000}, 10 * 1000),
        ("NRR", {}, 10 * 700),
        ("NMT", {"duration": 1000, "downtime": 40}, 10 * 1000 - 40),
        ("NMr", {"downtime": 25}, 10 * 700 - 25),
    ],
)
def test_total_time_by_hand(plan, extra, total):
    result = evaluate_test(plan, 10, failure_times=[100, 700, 400], **extra)
    assert (result.rate, result.mttf) == pytest.approx((3 / total, total / 3))
    assert result.reliability(total) == pytest.approx(math.exp(-3))


def test_bounds_against_a_printed_chi_squared_table():
    by_time = evaluate_test("NRT", 10, failures=5, duration=50)
    by_count = evaluate_test("NRr", 10, failures=5, duration=50)
    assert by_time.rate_bounds == pytest.approx((3.940e-3, 21.026e-3), abs=5e-7)
    assert by_count.rate_bounds == pytest.approx((3.940e-3, 18.307e-3), abs=5e-7)
    assert by_count.mttf_bounds == pytest.approx((1000 / 18.307, 1000 / 3.940), rel=1e-4)
    assert by_count.reliability_bounds(100) == pytest.approx(np.exp([-1.8307, -0.394]), rel=1e-4)


def test_no_failure_gives_a_bound_but_no_estimate():
    result = evaluate_test("NUT", 20, failures=0, duration=500, two_sided=False)
    assert result.mttf_bounds == pytest.approx((10000 / math.log(10), math.inf))
    assert "| — | 4342.94 | ∞ |" in result._repr_markdown_()
    with pytest.raises(InputError, match="only a bound"):
        _ = result.rate


def simulate(plan, rng, units=8, duration=0.8, last=5):
    """A test of units with λ = 1; a repair takes 0.3."""
    repair = 0.3 if plan[1] == "M" else 0
    lives = rng.exponential(size=(units, 1 if plan[1] == "U" else 12))
    times = np.sort(np.cumsum(lives + repair, axis=1) - repair, axis=None)
    end = duration if plan[2] == "T" else times[last - 1]
    times = times[times <= end]
    downtime = np.minimum(end - times, repair).sum()
    return evaluate_test(plan, units, failure_times=times, duration=end, downtime=downtime)


@pytest.mark.parametrize("plan", PLANS)
def test_bounds_cover_the_true_rate(plan):
    rng = np.random.default_rng(1)
    bounds = np.array([simulate(plan, rng).rate_bounds for _ in range(1500)])
    covered = np.mean((bounds[:, 0] <= 1) & (bounds[:, 1] >= 1))
    assert 0.88 <= covered <= (0.92 if plan[2] == "r" else 0.97)


@pytest.mark.parametrize("confidence", [0.8, 0.9, 0.95])
@pytest.mark.parametrize("two_sided", [True, False])
def test_failures_needed_is_the_least_that_suffices(confidence, two_sided):
    r = np.arange(1, 3000)
    tail = (1 - confidence) / (1 + two_sided)
    expected = r[2 * r / stats.chi2.ppf(tail, 2 * r) <= 1.05][0]
    assert failures_needed(0.05, confidence, two_sided=two_sided) == expected


def test_units_needed_yield_the_failures():
    r = failures_needed(0.2)
    assert units_needed("NRT", mttf=1000, duration=100, relative_error=0.2) == 10 * r
    assert units_needed("NUT", 1000, 100, 0.2) == math.ceil(r / (1 - math.exp(-0.1)))
    assert units_needed("NUr", 1000, 1e6, 0.2) == r


def test_units_for_a_normal_mean_against_students_table():
    # t(0.975; 17) = 2.110 and 2.110/√18 < 0.5, while t(0.975; 16) = 2.120 and 2.120/√17 > 0.5.
    assert units_needed_for_mean(0.2, relative_error=0.1, confidence=0.95) == 18


@pytest.mark.parametrize(
    ("plan", "arguments", "cause"),
    [
        ("NXT", {"failures": 1, "duration": 1}, "one of NUT"),
        ("NRT", {"duration": 1}, "either"),
        ("NRT", {"failures": 1}, "duration"),
        ("NUT", {"failures": 1, "duration": 1}, "needs failure_times"),
        ("NUT", {"failure_times": [5], "duration": 1}, "after the end"),
        ("NUr", {"failure_times": [5], "duration": 9}, "stops at its last failure"),
        ("NUr", {"failure_times": [1, 2, 3]}, "more than the 2 units"),
        ("NRr", {"failures": 0, "duration": 1}, "1 or more"),
        ("NRT", {"failures": 1, "duration": 9, "downtime": 1}, "downtime"),
        ("NMT", {"failures": 1, "duration": 9, "downtime": 18}, "downtime"),
        ("NRT", {"failures": 1, "duration": 9, "confidence": 90}, "confidence"),
    ],
)
def test_bad_input_is_named(plan, arguments, cause):
    with pytest.raises(InputError, match=cause):
        evaluate_test(plan, 2, **arguments)


def test_sample_size_limits():
    with pytest.raises(InputError, match="share below 1"):
        failures_needed(5)
    with pytest.raises(TooLargeError):
        failures_needed(1e-9)
