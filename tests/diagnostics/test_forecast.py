import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from relkit.diagnostics import forecast_drift
from relkit.errors import InputError


def test_exact_trends():
    rising = forecast_drift([0, 10, 20], [4, 5, 6], limit=9)
    assert_allclose([rising.initial, rising.rate, rising.time, rising.remaining], [4, 0.1, 50, 30])
    assert_allclose([rising.earliest, rising.latest], 50)
    assert r"4 + 0.1\,t" in rising.to_markdown()
    halving = forecast_drift([0, 1, 2], [64, 32, 16], limit=1, model="exponential")
    assert_allclose([halving.time, halving.value(3)], [6, 8])


@pytest.mark.parametrize("values", [[4, 3, 2], [0.1, 0.1, 0.1], [4, 5, 4]])
def test_no_drift_toward_the_limit_never_reaches_it(values):
    assert forecast_drift([0.1, 0.2, 0.3], values, limit=9).time == math.inf


def test_a_limit_already_passed_leaves_no_life():
    passed = forecast_drift([0, 1, 2, 3], [1, 2, 3, 4], limit=1.5)
    assert (passed.time, passed.remaining) == (pytest.approx(0.5), 0)


@pytest.mark.parametrize("seed", range(20))
def test_bounds_against_scanning_the_textbook_band(seed):
    random, t = np.random.default_rng(seed), np.arange(8.0)
    y = random.uniform(-0.2, 1) * t + random.normal(size=8)
    limit = y[0] + random.uniform(0.1, 8)
    fit, grid = stats.linregress(t, y), np.geomspace(1, 1e5, 50_000) - 1
    half = stats.t.ppf(0.95, 6) * fit.stderr * np.sqrt(t.var() + (grid - t.mean()) ** 2)
    edges = fit.intercept + fit.slope * grid + np.outer([1, 0, -1], half)
    expected = [min(grid[edge >= limit], default=math.inf) for edge in edges]
    for sign in (1, -1):
        result = forecast_drift(t, sign * y, sign * limit)
        assert_allclose([result.earliest, result.time, result.latest], expected, 1e-3, 1e-3)
    assert_allclose(result.band(grid), -edges[[0, 2]], atol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "options", "words"),
    [
        (([0, 1], [1, 2], 5), {}, "at least 3"),
        (([1, 1, 1], [1, 2, 3], 5), {}, "same time"),
        (([0, 1, 2], [5, 6, 7], 5), {}, "already at the limit"),
        (([0, 1, 2], [0, 1, 2], 5), {"model": "exponential"}, "values"),
        (([0, 1, 2], [0, 1, 2], 5), {"confidence": 90}, "confidence"),
    ],
)
def test_bad_input_is_named(arguments, options, words):
    with pytest.raises(InputError, match=words):
        forecast_drift(*arguments, **options)
