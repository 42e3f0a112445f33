import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from relkit import diagnostics
from relkit.diagnostics import bayes_rule, linear_decision, neyman_pearson_rule, threshold_rule
from relkit.errors import InputError

CLASSES = [((10, 1), (13, 2)), ((10, 2), (13, 1)), ((10, 1), (7, 1)), ((5, 1), (5, 3))]
CLASSES += [((10, 2), (9, 0.5)), ((10, 1), (12, 1 + 1e-12))]


def test_boundary_midway_between_two_rows_of_points():
    rule = linear_decision([(0, 0), (0, 1)], [(1, 0), (1, 1)])
    assert_allclose([*rule.weights, rule.offset], [2, 0, -1], atol=1e-12)
    assert rule.is_faulty((0.6, 9)) is True
    assert_allclose(linear_decision([1, 2], [6, 9]).value([2, 4, 6]), [-1, 0, 1], atol=1e-12)


@pytest.mark.parametrize("seed", range(12))
def test_widest_margin_against_a_general_optimiser(seed):
    random = np.random.default_rng(seed)
    points = random.normal(size=(60, 2 + seed % 4))
    points = (points - points.mean(0)) / points.std(0)
    sign = np.sign(points @ random.normal(size=points.shape[1]) + 0.3)
    rows = sign[:, None] * np.column_stack([points, np.ones(60)])
    best = optimize.minimize(
        lambda w: w[:-1] @ w[:-1] / 100,
        np.zeros(rows.shape[1]),
        constraints=optimize.LinearConstraint(rows, lb=1),
        options={"ftol": 1e-12},
    ).x
    units = 10.0 ** random.integers(-5, 5, points.shape[1])
    rule = linear_decision(points[sign < 0] * units, points[sign > 0] * units)
    assert_allclose([*(rule.weights * units), rule.offset], best, rtol=1e-4, atol=1e-4)
    assert rule.false_alarms == rule.misses == 0


def test_fisher_on_overlapping_classes():
    rule = linear_decision([0, 2, 4], [3, 5, 7], method="fisher")
    assert_allclose([*rule.weights, rule.offset], [3 / 4, -3.5 * 3 / 4])
    assert (rule.false_alarms, rule.misses) == (1, 1)
    assert r"0.75\,x_{1} - 2.625" in rule.to_markdown()


def test_three_classes():
    classifier = diagnostics.linear_classifier({"new": [1, 2], "worn": [4, 5], "broken": [9]})
    assert [classifier.classify(x) for x in (2.9, 3.1, 7.1)] == ["new", "worn", "broken"]


def test_bayes_threshold_with_equal_deviations():
    rule = bayes_rule((10, 2), (16, 2), 0.1, miss_cost=3)
    x = 13 + 4 * math.log(0.9 / 0.3) / 6
    assert rule.threshold == pytest.approx(x)
    assert_allclose([rule.false_alarm, rule.miss], stats.norm.cdf([(10 - x) / 2, (x - 16) / 2]))
    assert list(rule.is_faulty([x - 0.01, x + 0.01])) == [False, True]


@pytest.mark.parametrize("prior", [0, 0.001, 0.2, 0.99, 1])
@pytest.mark.parametrize(("sound", "faulty"), CLASSES)
def test_bayes_risk_is_the_area_under_the_lower_curve(sound, faulty, prior):
    x, step = np.linspace(-20, 35, 20_001, retstep=True)
    alarm, miss = (
        (1 - prior) * 2 * stats.norm.pdf(x, *sound),
        prior * 5 * stats.norm.pdf(x, *faulty),
    )
    risk = bayes_rule(sound, faulty, prior, 2, 5).risk(prior, 2, 5)
    assert risk == pytest.approx(np.minimum(alarm, miss).sum() * step, rel=1e-5)


def test_neyman_pearson_from_the_normal_table():
    assert neyman_pearson_rule((10, 2), (16, 3), 0.05).threshold == pytest.approx(13.289707)
    assert neyman_pearson_rule((10, 2), (4, 3), 0.05).threshold == pytest.approx(6.710293)
    assert_allclose(threshold_rule((0, 1), (20, 1), 10).false_alarm, 7.619853e-24, rtol=1e-6)


@pytest.mark.parametrize(("sound", "faulty"), CLASSES)
def test_neyman_pearson_against_taking_the_likeliest_readings_first(sound, faulty):
    x, step = np.linspace(-20, 35, 50_001, retstep=True)
    first, second = stats.norm.pdf(x, *sound) * step, stats.norm.pdf(x, *faulty) * step
    order = np.argsort(stats.norm.logpdf(x, *sound) - stats.norm.logpdf(x, *faulty))
    caught = np.interp(0.1, first[order].cumsum(), second[order].cumsum())
    rule = neyman_pearson_rule(sound, faulty, 0.1, single_threshold=False)
    assert_allclose([rule.false_alarm, rule.miss], [0.1, 1 - caught], rtol=1e-5)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: linear_decision([(0, 0), (1, 1)], [(0, 1), (1, 0)]), "No straight boundary"),
        (lambda: linear_decision([1, 2], [2, 3]), "No straight boundary"),
        (lambda: linear_decision([(0, 0)], [(1, 1, 1)]), "same number of features"),
        (lambda: linear_decision([], [1]), "sound must list"),
        (lambda: linear_decision([(0, 0)], [(1, 1)], "fisher"), "more points"),
        (lambda: linear_decision([(0, 0)], [(1, 1)]).value([1, 2, 3]), "2 features"),
        (lambda: bayes_rule((0, 0), (1, 1), 0.5), "sound must be"),
        (lambda: bayes_rule((0, 1), (0, 1), 0.5), "the same"),
        (lambda: bayes_rule((0, 1), (1, 1), 5), "fault_probability"),
        (lambda: bayes_rule((0, 1), (3, 2), 0.5).threshold, "2 thresholds"),
        (lambda: neyman_pearson_rule((0, 1), (1, 1), 0), "false_alarm"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(InputError, match=words):
        call()
