import math
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from relkit import queueing
from relkit.errors import InputError, SolverLockedError, TooLargeError
from relkit.lock import lock_solvers


def test_single_channel_closed_forms():
    queue = queueing.single_channel(4, 5)
    assert_allclose(queue.probability([0, 1, 30]), 0.2 * 0.8 ** np.array([0, 1, 30]))
    assert_allclose([queue.mean_in_system, queue.mean_in_queue], [4, 3.2])
    assert_allclose([queue.mean_time_in_system, queue.mean_time_in_queue], [1, 0.8])
    assert queue.wait_probability == pytest.approx(0.8)


def test_two_channels_closed_forms():
    queue, load = queueing.multi_channel(3, 2, channels=2), 0.75
    assert queue.idle_probability == pytest.approx((1 - load) / (1 + load))
    assert queue.mean_in_system == pytest.approx(2 * load / (1 - load**2))
    assert queue.wait_probability == pytest.approx(2 * load**2 / (1 + load))
    assert queue.probability(range(400)).sum() == pytest.approx(1)


def test_course_erlang_example():
    queue = queueing.with_refusals(1, 1, channels=2)
    assert_allclose(queue.probability([0, 1, 2, 3]), [0.4, 0.4, 0.2, 0])
    assert_allclose([queue.refusal_probability, queue.busy_channels], [0.2, 0.8])
    assert "| Chance of a refusal | $P_r$ | 0.2 |" in queue.to_markdown()


@pytest.mark.parametrize(
    ("ratio", "repairers", "idle", "down", "load"),
    [
        (1.6e-3, 1, 0.0600, 12.4789, 0.9400),
        (1.6e-3, 2, 0.3520, 1.2407, 0.4790),
        (1.6e-3, 3, 0.3795, 0.9965, 0.3195),
        (1.6e-3, 4, 0.3827, 0.9640, 0.2396),
        (2.8e-3, 1, 0.0000, 242.8571, 1.0000),
        (2.8e-3, 2, 0.0909, 5.2196, 0.8327),
        (2.8e-3, 3, 0.1706, 2.0510, 0.5581),
        (2.8e-3, 4, 0.1839, 1.7490, 0.4188),
    ],
)
def test_course_fleet_of_600(ratio, repairers, idle, down, load):
    fleet = queueing.finite_fleet(ratio, 1, 600, repairers)
    found = [fleet.idle_probability, fleet.mean_in_system, fleet.load]
    assert_allclose(found, [idle, down, load], atol=5e-5, rtol=0)


def test_no_crew_brings_the_units_down_to_the_printed_one():
    # With a repairer each, the units are independent, and each is down ρ/(1 + ρ) of the time.
    floor = 600 * 0.0028 / 1.0028
    down = [queueing.finite_fleet(2.8e-3, 1, 600, r).mean_in_system for r in (4, 5, 6, 600)]
    assert down == sorted(down, reverse=True)
    assert down[-1] == pytest.approx(floor)


def test_a_failing_unit_sees_the_fleet_without_itself():
    others = queueing.finite_fleet(0.3, 1, 6, 2)
    expected = others.probability(range(2, 7)).sum()
    assert queueing.finite_fleet(0.3, 1, 7, 2).wait_probability == pytest.approx(expected)


@pytest.mark.parametrize("offered", [9_000, 9_950])
def test_ten_thousand_channels_against_the_erlang_recursion(offered):
    r, refusal = 10_000, 1.0
    for k in range(1, r + 1):
        refusal = offered * refusal / (k + offered * refusal)
    assert_allclose(queueing.with_refusals(offered, 1, r).refusal_probability, refusal, rtol=1e-10)
    waiting = refusal / (1 - offered / r * (1 - refusal))
    assert_allclose(queueing.multi_channel(offered, 1, r).wait_probability, waiting, rtol=1e-10)


def test_ten_thousand_units():
    served = queueing.finite_fleet(1, 3, 10_000, 10_000)
    assert_allclose(served.probability(2400), stats.binom.pmf(2400, 10_000, 0.25), rtol=1e-10)
    swamped = queueing.finite_fleet(0.01, 1, 10_000, 5)
    assert swamped.mean_in_system == pytest.approx(10_000 - 5 / 0.01, rel=1e-12)


@pytest.mark.parametrize(
    "queue",
    [
        queueing.single_channel(1, 2),
        queueing.multi_channel(1, 2, 3),
        queueing.with_refusals(1, 2, 3),
        queueing.finite_fleet(1, 2, 7, 3),
    ],
    ids=lambda queue: queue.model,
)
def test_formulas_and_state_graph_agree_with_the_numbers(queue):
    values = {"rho": Fraction(1, 2), "r": 3, "N": 7, "P_0": queue.idle_probability}
    for name, formula in queue.formulas().items():
        value = formula.subs({symbol: values[symbol.name] for symbol in formula.free_symbols})
        assert float(value.doit()) == pytest.approx(getattr(queue, name)), name
    chain = queue.chain(up_to=50, symbolic=True).substitute({"lambda": 1, "mu": 2})
    assert chain.rates == queue.chain(up_to=50).rates
    assert_allclose(chain.limit().array, queue.probability(chain.states), rtol=1e-12)


def test_little():
    assert queueing.little_time(6, throughput=4) == 1.5
    assert_allclose(queueing.little_number([1.5, 2], throughput=4), [6, 8])


@pytest.mark.parametrize("downtime_cost", [1, 3])
@pytest.mark.parametrize(("ratio", "best"), [(1.6e-3, 2), (2.8e-3, 3)])
def test_course_best_crew(ratio, best, downtime_cost):
    result = queueing.staffing(ratio, 1, 600, downtime_cost=downtime_cost, wage=3)
    assert result.best.repairers == best
    assert f"| **{best}** |" in result.to_markdown()


def test_only_the_listed_crews_are_compared():
    result = queueing.staffing(2.8e-3, 1, 600, downtime_cost=3, wage=3, repairers=[2, 1])
    assert [option.repairers for option in result.options] == [1, 2]
    assert result.best.cost == pytest.approx(3 * 5.2196 + 6, abs=2e-4)


@pytest.mark.parametrize("seed", range(25))
def test_best_crew_against_trying_every_crew(seed):
    random = np.random.default_rng(seed)
    units, (ratio, wage) = int(random.integers(1, 60)), 10 ** random.uniform(-2, 1, 2)
    costs = [
        queueing.finite_fleet(ratio, 1, units, r).mean_in_system + r * wage
        for r in range(1, units + 1)
    ]
    result = queueing.staffing(ratio, 1, units, downtime_cost=1, wage=wage)
    assert result.best.repairers == 1 + np.argmin(costs)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: queueing.single_channel(2, 2), InputError, "unstable.*at least 2 channels"),
        (lambda: queueing.multi_channel(0.3, 0.1, 3), InputError, "at least 4 channels"),
        (lambda: queueing.with_refusals(-1, 1, 2), InputError, "arrival_rate"),
        (lambda: queueing.with_refusals(1, math.nan, 2), InputError, "service_rate"),
        (lambda: queueing.with_refusals(1e300, 1e-300, 2), InputError, "1e100"),
        (lambda: queueing.with_refusals(1, 1, 2.5), InputError, "channels"),
        (lambda: queueing.finite_fleet(1, 1, 5, 0), InputError, "repairers"),
        (lambda: queueing.finite_fleet(1, 1, 10**9, 1), TooLargeError, "units"),
        (lambda: queueing.single_channel(1, 2).probability(0.5), InputError, "whole"),
        (lambda: queueing.single_channel(1, 2).chain(), InputError, "up_to"),
        (lambda: queueing.single_channel(1, 2).chain(10**9), TooLargeError, "states"),
        (lambda: queueing.little_time([1, 2], [1, 2, 3]), InputError, "same length"),
        (
            lambda: queueing.staffing(1, 1, 5, downtime_cost=1, wage=1, repairers=3),
            InputError,
            "must list",
        ),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_solvers_are_off_in_an_assignment():
    lock_solvers()
    try:
        with pytest.raises(SolverLockedError, match="finite_fleet"):
            queueing.finite_fleet(1, 1, 5, 2)
    finally:
        lock_solvers(False)
