"""Complete, grouped and censored data."""

import statistics

import numpy as np
import pytest
from scipy import stats

from relkit.errors import InputError
from relkit.estimates import from_counts, from_survivors, from_times, kaplan_meier

pytestmark = pytest.mark.filterwarnings("error")

TIMES = [700, 100, 200, 200, 400, 500, 900, 1300, 1700, 2000]


def test_course_lamps():
    lamps = from_survivors([0, 1000, 2000], [1000, 950, 450])
    assert lamps.reliability == pytest.approx([1, 0.95, 0.45])
    assert lamps.unreliability == pytest.approx([0, 0.05, 0.55])
    assert lamps.density == pytest.approx([5e-5, 5e-4])
    assert lamps.hazard == pytest.approx([5e-5, 5.263e-4], abs=5e-8)
    assert lamps.midpoint_hazard[1] == pytest.approx(500 / 700 / 1000)


def test_course_lamps_have_no_mean_life():
    lamps = from_counts([0, 1000, 2000], [50, 500], units=1000)
    with pytest.raises(InputError, match=r"450 of 1000 units .* censored"):
        _ = lamps.mttf
    assert lamps.restricted_mean == pytest.approx(975 + 700)
    assert "censored" in lamps._repr_markdown_()


def test_complete_sample():
    sample = from_times(TIMES)
    assert sample.reliability([0, 199, 200, 2000]) == pytest.approx([1, 0.9, 0.7, 0])
    assert sample.unreliability(450) == 0.4
    assert sample.mttf == 800
    assert sample.variance == pytest.approx(statistics.variance(TIMES))
    assert sample.variation == pytest.approx(statistics.stdev(TIMES) / 800)
    assert list(sample.gamma_life([99, 90, 70, 69, 1])) == [100, 100, 200, 400, 2000]
    assert "| 800 |" in sample._repr_markdown_()


def test_grouping_counts_a_failure_on_an_edge_in_the_earlier_interval():
    table = from_times(TIMES).grouped([0, 500, 1000, 2000, 3000])
    assert list(table.failures) == [5, 2, 3]
    midpoints = [250] * 5 + [750] * 2 + [1500] * 3
    assert table.mttf == pytest.approx(statistics.mean(midpoints))
    assert table.variation == pytest.approx(statistics.stdev(midpoints) / 725)
    assert from_times(TIMES).grouped([0, 500]).survivors[-1] == 5


def test_grouped_gamma_life_interpolates_and_crosses_empty_intervals():
    table = from_counts([0, 10, 20, 30, 40], [0, 2, 0, 4], units=10)
    assert table.gamma_life([90, 80, 60, 40]) == pytest.approx([15, 20, 35, 40])


def test_kaplan_meier_agrees_with_scipy():
    rng = np.random.default_rng(1)
    failures, censored = rng.integers(1, 30, 40), rng.integers(1, 40, 25)  # with many ties
    ours = kaplan_meier(failures, censored)
    theirs = stats.ecdf(stats.CensoredData(failures, right=censored)).sf
    t = np.arange(failures.min(), ours.end)
    assert ours.reliability(t) == pytest.approx(theirs.evaluate(t))
    with np.errstate(all="ignore"):
        interval = theirs.confidence_interval(0.8, method="log-log")
    lower, upper = ours.reliability_bounds(t, confidence=0.8)
    assert lower == pytest.approx(interval.low.evaluate(t))
    assert upper == pytest.approx(interval.high.evaluate(t))


def test_kaplan_meier_by_hand():
    estimate = kaplan_meier([100, 300], censored=[200, 400, 400])
    assert estimate.reliability([100, 300]) == pytest.approx([4 / 5, 4 / 5 * 2 / 3])
    assert estimate.restricted_mean == pytest.approx(100 + 200 * 0.8 + 100 * 8 / 15)
    assert list(estimate.gamma_life([80, 60])) == [100, 300]
    assert "no mean time" in estimate._repr_markdown_()


def test_kaplan_meier_without_censoring_is_the_plain_estimate():
    estimate = kaplan_meier(TIMES)
    assert estimate.mttf == pytest.approx(800)
    assert list(estimate.gamma_life([90, 70, 30, 10])) == [100, 200, 900, 1700]
    for t, working in [(50, 10), (5000, 0)]:
        exact = stats.binomtest(working, 10).proportion_ci(0.9)
        assert estimate.reliability_bounds(t) == pytest.approx(tuple(exact))


def test_long_table_is_cut_short():
    assert "970 more rows" in kaplan_meier(np.arange(1, 1001))._repr_markdown_()


def test_result_does_not_follow_the_callers_array():
    survivors = np.array([10.0, 5.0])
    table = from_survivors([0, 1], survivors)
    survivors[1] = 0
    assert table.reliability[1] == 0.5


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: from_times([]), "at least 1"),
        (lambda: from_times([1, -2]), "-2"),
        (lambda: from_times([[1, 2]]), "flat list"),
        (lambda: from_times([5]).variance, "no spread"),
        (lambda: from_counts([1000, 2000], [50, 500], 1000), "start of the first interval"),
        (lambda: from_counts([0, 1, 2], [6, 6], 10), "12 failures"),
        (lambda: from_counts([0, 2, 1], [1, 1], 10), "must rise"),
        (lambda: from_counts([0, 1], [0.5], 10), "whole number"),
        (lambda: from_counts([0, 1, 2], [10, 0], 10), "No unit works after t = 1"),
        (lambda: from_counts([0, 1], [1], 10).gamma_life(50), "90 % still working"),
        (lambda: from_survivors([1, 2], [9, 8]), "begin at 0"),
        (lambda: from_survivors([0, 2], [8, 9]), "cannot rise"),
        (lambda: from_survivors([0, 2], [8]), "one for each"),
        (lambda: kaplan_meier([1], [2]).reliability(3), "end at t = 2"),
        (lambda: kaplan_meier([1], [2]).mttf, "no mean time"),
        (lambda: kaplan_meier([1], [2]).gamma_life(10), "50 % still working"),
        (lambda: kaplan_meier([1], [2]).reliability_bounds(1, 95), "confidence"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
