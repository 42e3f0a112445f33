"""What the widgets on laws, tests and centroids tell the reader."""

import re

import pytest

from relkit.centroid import duplication_gains
from relkit.display.widgets.centroid_rule import CentroidRule
from relkit.display.widgets.fit_by_eye import FitByEye
from relkit.display.widgets.life_test import LifeTest
from relkit.display.widgets.maintenance_effect import MaintenanceEffect
from relkit.display.widgets.repeated_tests import RepeatedTests
from relkit.display.widgets.weibull_curves import WeibullCurves
from relkit.laws import Weibull


def numbers(widget):
    return [float(text) for text in re.findall(r"-?\d+(?:\.\d+)?", widget.readout)]


def test_a_large_life_test_finds_the_truth():
    widget = LifeTest()
    widget.set(units=10_000)
    found, true = numbers(widget)[-2:]
    assert true == 0.368 and found == pytest.approx(true, abs=0.015)


def test_at_shape_one_age_does_not_matter():
    widget = WeibullCurves()
    widget.set(shape=1, scale=5000)
    assert "9.5% fail in the next 500 h; of units aged β, 9.5%" in widget.readout


@pytest.mark.parametrize("law", [Weibull(0.7, 30), Weibull(8, 2e5)])
def test_the_best_fit_is_within_reach_of_the_sliders(law):
    widget = FitByEye(law.sample(40, 1))
    widget.set(shape=widget.best.law.shape, scale=widget.best.law.scale)
    yours, best = numbers(widget)
    assert yours == best


def test_the_intervals_hold_the_truth_as_often_as_promised():
    widget, hits = RepeatedTests(), 0
    for seed in range(1, 9):
        widget.set(seed=seed, confidence=0.8)
        hits += numbers(widget)[0]
    assert hits / 400 == pytest.approx(0.8, abs=0.06)


@pytest.mark.parametrize(("shape", "sign"), [(0.5, -1), (1, 0), (2, 1)])
def test_maintenance_helps_only_a_unit_that_wears(shape, sign):
    widget = MaintenanceEffect()
    widget.set(shape=shape)
    kept, alone = numbers(widget)
    assert (kept > alone) - (kept < alone) == sign


@pytest.mark.parametrize(("start", "end"), [(0.001, 20_000), (100, 1000)])
def test_the_quick_gains_are_the_exact_ones(start, end):
    widget = CentroidRule()
    exact = duplication_gains(widget.blocks, start=start, end=end).series
    assert widget.series_gains(start, end) == pytest.approx(exact, rel=1e-5)
