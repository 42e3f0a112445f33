"""The coefficient method, the maintenance period and one repairable element."""

import math

import numpy as np
import pytest
import sympy
from scipy.integrate import quad
from scipy.linalg import expm

from relkit import maintenance
from relkit.errors import InputError
from relkit.estimates import mtbf_from_availability
from relkit.laws import Exponential, LinearHazard, Uniform, Weibull

pytestmark = pytest.mark.filterwarnings("error")


def test_course_readiness_and_the_time_derived_from_it():
    ready = maintenance.readiness(60e-6, 0.5, operating_time=500, allowed_time=2)
    assert ready == pytest.approx(0.989128, abs=5e-7)
    assert mtbf_from_availability(ready, mttr=2) == pytest.approx(181.95, abs=0.005)


def test_the_motors_true_availability_gives_back_its_mean_life():
    motor = maintenance.RepairableElement(60e-6, 0.5)
    assert mtbf_from_availability(motor.limiting_availability, mttr=2) == pytest.approx(1e6 / 60)


def test_coefficient_method_by_hand():
    motor = maintenance.operating_rate("induction motor", {"load": (1.5, 2), "care": (2, -1)})
    assert motor.nominal_rate == pytest.approx(1.28e-5)
    assert motor.law.rate == pytest.approx(1.28e-5 * 2.25 / 2)
    assert "| × load | 2.25 |" in motor._repr_markdown_()
    assert maintenance.operating_rate(10, base_rate=1e-6).rate == pytest.approx(1e-5)


def test_period_gives_the_asked_ratio():
    period = maintenance.maintenance_period(1e-4, 2e-8, ratio=1.1)
    mean = quad(lambda t: 1e-4 + 2e-8 * t, 0, period)[0] / period
    assert (1e-4 + 2e-8 * period) / mean == pytest.approx(1.1)


def test_period_formula_is_the_courses():
    a, b, beta = sympy.symbols("a b beta", positive=True)
    printed = 2 * a * (beta - 1) / (b * (2 - beta))
    assert sympy.simplify(maintenance.maintenance_period_formula() - printed) == 0


def test_maintenance_does_nothing_for_a_constant_hazard():
    law = maintenance.Maintained(Exponential(0.01), period=30)
    t = np.array([0, 30, 75, 900, math.inf])
    assert law.reliability(t) == pytest.approx(np.exp(-0.01 * t))
    assert (law.mttf, law.variance) == pytest.approx((100, 100**2))
    assert "maintained every 30" in law._repr_markdown_()


def test_maintained_unit_against_a_simulation():
    lives = np.random.default_rng(1).weibull(2, (20_000, 80))
    periods = np.argmax(lives < 0.5, axis=1)
    total = 0.5 * periods + lives[np.arange(len(lives)), periods]
    law = maintenance.Maintained(Weibull(2, 1), period=0.5)
    assert (law.mttf, law.variance) == pytest.approx((total.mean(), total.var()), rel=0.04)
    assert law.reliability(1.7) == pytest.approx(np.mean(total > 1.7), abs=0.01)
    assert maintenance.Maintained(LinearHazard(1, 2), 10).hazard(23) == pytest.approx(7)


@pytest.mark.parametrize("initial", [1, 0, 0.3])
def test_availability_against_the_matrix_exponential(initial):
    element = maintenance.RepairableElement(0.02, 0.3, initial)

    def states(t):
        return np.array([initial, 1 - initial]) @ expm(np.array([[-0.02, 0.02], [0.3, -0.3]]) * t)

    assert (element.availability(4), element.unavailability(4)) == pytest.approx(states(4))
    assert element.availability(math.inf) == pytest.approx(states(500)[0])
    mean = quad(lambda t: states(t)[0], 0, 4)[0] / 4
    assert element.mean_availability([0, 4, math.inf]) == pytest.approx([initial, mean, 0.9375])
    assert "| 0.9375 | 0.0625 |" in element._repr_markdown_()


def test_tiny_unavailability_keeps_its_digits():
    element = maintenance.RepairableElement(1e-15, 1)
    assert element.unavailability(1e-9) == pytest.approx(1e-24, rel=1e-8, abs=0)


def test_availability_formula_solves_its_equation():
    failure, repair, t = sympy.symbols("lambda mu t", positive=True)
    k = maintenance.availability_formula()
    assert sympy.simplify(k.diff(t) + failure * k - repair * (1 - k)) == 0
    assert sympy.simplify(k.subs(t, 0)) == 1


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: maintenance.operating_rate("motor"), "one of induction motor"),
        (lambda: maintenance.operating_rate(5, {"load": 1.2}), "load needs two numbers"),
        (lambda: maintenance.operating_rate(5, {"load": (-1, 2)}), "load must be"),
        (lambda: maintenance.operating_rate(5, {"load": (120, 400)}), "influence of load"),
        (lambda: maintenance.operating_rate(5, [(1.2, 3)]), "must name"),
        (lambda: maintenance.maintenance_period(1, 1, 2), "below 2"),
        (lambda: maintenance.maintenance_period(1, 0, 1.1), "slope"),
        (lambda: maintenance.Maintained(Uniform(5, 9), 2), "no unit fails"),
        (lambda: maintenance.RepairableElement(1, -1), "repair_rate"),
        (lambda: maintenance.readiness(1, 1, -5, 2), "operating_time"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
