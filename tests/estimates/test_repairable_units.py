"""Failure flow, repairs and the availability coefficients."""

import math

import pytest

from relkit import estimates
from relkit.errors import InputError


def test_course_availability_and_utilisation():
    assert estimates.availability(769, 1.37) == pytest.approx(0.998222, abs=5e-7)
    utilisation = estimates.technical_utilisation(769, maintenance=0.15 * 769, repair=1.37)
    assert utilisation == pytest.approx(0.868220, abs=5e-7)


def test_the_two_operational_availabilities_differ():
    assert estimates.availability_with_delay(90, 4, delay=6) == pytest.approx(0.9)
    assert estimates.operational_availability(90, 10, [0, 90]) == pytest.approx([0.9, 0.9 / math.e])


def test_tiny_unavailability_keeps_its_digits():
    assert estimates.unavailability(1e20, 2) == pytest.approx(2e-20, rel=1e-8, abs=0)


def test_equivalent_outage():
    assert estimates.equivalent_outage(10, planned=40, weight=0.25) == 20


def test_flow_pools_the_units():
    assert estimates.failure_flow([1, 5], [100, 200]) == pytest.approx(0.02)
    assert estimates.mtbf([1, 5, 0], 200) == pytest.approx(100)
    flow = estimates.failure_flow_by_interval([0, 100, 300], [12, 6], units=4)
    assert flow == pytest.approx([0.03, 0.0075])


def test_repairs():
    repairs = estimates.from_repairs([4, 1, 2, 1])
    assert (repairs.mttr, repairs.rate) == (2, 0.5)
    assert list(repairs.repaired_within([0.5, 1, 3, 4])) == [0, 0.5, 0.75, 1]
    assert "| 4 | 2 | 0.5 |" in repairs._repr_markdown_()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: estimates.availability(0, 1), "mtbf"),
        (lambda: estimates.availability(1, math.inf), "mttr must be finite"),
        (lambda: estimates.availability([1, 2], [1, 2, 3]), "one length"),
        (lambda: estimates.equivalent_outage(1, 1, 25), "weight"),
        (lambda: estimates.mtbf_from_availability(1, 2), "below 1"),
        (lambda: estimates.mtbf([0, 0], 100), "no failure"),
        (lambda: estimates.failure_flow(3, [100, 200]), "for each operating time"),
        (lambda: estimates.from_repairs([0]), "durations"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
