import math

import numpy as np
import pytest
from hypothesis import given, settings
from pytest import approx

from relkit import bridge, k_of_n, lifetime, parse
from relkit.errors import InputError
from relkit.integrity import IntegrityScheme
from relkit.laws import Exponential, Normal, Uniform, Weibull
from relkit.lifetime import SystemLaw
from tests import oracle

RATE = 1e-3
UNIT = Exponential(RATE)
TIMES = np.array([0, 10, 700, 5000])


@pytest.mark.parametrize("system", ["x1 | x2", "(x1 | x2) & (x2 | x1)"])
def test_a_hot_pair_matches_its_closed_forms(system):
    pair, p = SystemLaw(system, UNIT), np.exp(-RATE * TIMES)
    assert pair.reliability(TIMES) == approx(2 * p - p**2)
    assert pair.density(TIMES) == approx(2 * RATE * p * (1 - p))
    assert pair.hazard(TIMES) == approx(2 * RATE * (1 - p) / (2 - p))
    assert pair.unreliability(1e-7) == approx(1e-20, rel=1e-9, abs=0)
    assert pair.gamma_life(91) == approx(-math.log(0.7) / RATE)
    assert type(pair.reliability(1)) is type(pair.density(1)) is float


@pytest.mark.parametrize(
    ("system", "laws", "expected"),
    [
        (bridge(1, 2, 3, 4, 5), UNIT, 49 / 60 / RATE),
        (k_of_n(50, *range(100)), UNIT, sum(1 / i for i in range(50, 101)) / RATE),
        ("x1 | x2", {1: Exponential(1e-9), 2: Exponential(1e3)}, 1e9 + 1e-3 - 1 / (1e3 + 1e-9)),
        ("x1 & x2", Weibull(0.5, 100), 100 / 4 * math.gamma(3)),
        ("x1 | x2 | x3", Uniform(0, 100), 75),
        ("x1 | x2", Normal(1e4, 10), 1e4 + 10 / math.sqrt(math.pi)),
    ],
)
def test_mean_time_to_failure(system, laws, expected):
    assert SystemLaw(system, laws).mttf == approx(expected, rel=1e-9)


@settings(max_examples=40, derandomize=True)
@given(oracle.problems())
def test_p_and_q_keep_their_digits_early_and_late(problem):
    system, chances = problem
    laws = {name: Exponential(0.5 + chance) for name, chance in chances.items()}
    life, times = SystemLaw(system, laws), np.array([0, 1e-20, 1e-9, 1, 45])
    sums = {True: 0 * times, False: 0 * times}
    pairs = {name: (law.unreliability(times), law.reliability(times)) for name, law in laws.items()}
    for up in oracle.subsets(system.elements):
        sums[oracle.works(system, up)] += math.prod(pairs[name][name in up] for name in pairs)
    assert life.reliability(times) == approx(sums[True], rel=1e-12, abs=0)
    assert life.unreliability(times) == approx(sums[False], rel=1e-12, abs=0)


@pytest.mark.parametrize("system", ["bridge(1, 2, 3, 4, 5)", "~(~x1 & ~x2)", "(x1 | false) & true"])
def test_unlike_elements_match_brute_force(system):
    structure = parse(system)
    laws = {name: Weibull(2, i) for i, name in enumerate(structure.elements, start=1)}
    expected = oracle.probabilities(structure, {name: laws[name].reliability(2) for name in laws})
    life = SystemLaw(system, laws)
    assert (life.reliability(2), life.unreliability(2)) == approx(expected, rel=1e-12)


def test_mixed_laws_match_a_simulation():
    random = np.random.default_rng(1)
    n = 200_000
    pump, spare, pipe = 800 * random.weibull(2, n), random.exponential(1e3, n), random.random(n)
    lives = np.minimum(np.maximum(pump, spare), 3000 * pipe)
    scheme = IntegrityScheme({"flow": "pump | spare", "system": "pipe & flow", "other": "x9"})
    laws = {"pump": Weibull(2, 800), "spare": UNIT, "pipe": Uniform(0, 3000), "x9": UNIT}
    system = SystemLaw(scheme, laws)
    assert system.mttf == approx(lives.mean(), rel=0.005)
    assert system.gamma_life(50) == approx(np.median(lives), rel=0.01)
    assert system.density(500) == approx(np.mean(abs(lives - 500) < 25) / 50, rel=0.04)


def test_an_infinite_density_at_zero_gives_the_limit():
    # Q ≈ (t/100)^0.5 each, so the pair has Q ≈ t/100.
    assert SystemLaw("x1 | x2", Weibull(0.5, 100)).density([0, 1e-12]) == approx(0.01, rel=1e-6)
    assert SystemLaw("x1 & x2", Weibull(0.5, 100)).density(0) == math.inf


def test_fixed_probabilities():
    switched = SystemLaw("x1 | x2 & switch", UNIT, p={"switch": 0.8})
    assert switched.mttf == approx((1 + 0.8 / 2) / RATE)
    assert SystemLaw("x1 | x2", UNIT, q={2: 0.5}).mttf == math.inf
    assert SystemLaw("x1", {}, p={1: 0.5}).reliability(TIMES) == approx([0.5] * 4)


def test_a_system_can_be_an_element():
    assert SystemLaw("a | b", SystemLaw("x1 & x2", UNIT)).mttf == approx(0.75 / RATE)


def test_long_arrays_go_in_slices(monkeypatch):
    monkeypatch.setattr(lifetime, "_VALUES_AT_ONCE", 3)
    times = TIMES.reshape(2, 2)
    assert SystemLaw("x1 & x2", UNIT).reliability(times) == approx(np.exp(-2 * RATE * times))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: SystemLaw("x1 & ~x2", UNIT), "not monotone"),
        (lambda: SystemLaw("x1 & x2", {1: UNIT}), "No law is given for x2"),
        (lambda: SystemLaw("x1", {1: UNIT, 2: UNIT}), "x2, but the scheme has no such"),
        (lambda: SystemLaw("x1", 0.001), "must be a failure law"),
        (lambda: SystemLaw("x1", {1: UNIT}, p={1: 0.9}), "both a law and a probability"),
        (lambda: SystemLaw("x1", UNIT, p=0.9), "as dicts"),
        (lambda: SystemLaw("x1 & x2", UNIT, p={2: 1.5}), "between 0 and 1"),
        (lambda: SystemLaw("x1", UNIT).reliability(-1), "t must be 0 or more"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
