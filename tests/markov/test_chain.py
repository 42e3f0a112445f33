import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy import linalg, stats

from relkit.errors import InputError, TooLargeError
from relkit.markov import MarkovChain, birth_death, birth_death_limit

LAMBDA, MU = sympy.symbols("lambda mu", positive=True)
ELEMENT = MarkovChain({("up", "down"): 0.01, ("down", "up"): 0.5})


def random_chain(seed, size=9):
    random = np.random.default_rng(seed)
    matrix = random.uniform(0.1, 3, (size, size)) * (random.random((size, size)) < 0.25)
    matrix[np.arange(size), np.arange(1, size + 1) % size] += 0.3
    np.fill_diagonal(matrix, 0)
    pairs = itertools.permutations(range(size), 2)
    return MarkovChain({pair: matrix[pair] for pair in pairs}), matrix - np.diag(matrix.sum(1))


def test_availability_of_one_element_follows_its_closed_form():
    t = np.array([[0, 0.3, 7], [1e3, 1e15, np.inf]])
    expected = (0.5 + 0.01 * np.exp(-0.51 * t)) / 0.51
    assert_allclose(ELEMENT.probability("up", t), expected, rtol=1e-14)
    assert type(ELEMENT.probability("up", 3)) is float
    assert type(ELEMENT.probabilities(3)["up"]) is float
    assert ELEMENT.probability("up", []).shape == (0,)


def test_a_mixed_start():
    expected = 0.5 / 0.51 + (0.25 - 0.5 / 0.51) * math.exp(-0.51 * 2)
    assert ELEMENT.probability("up", 2, {"up": 0.25, "down": 0.75}) == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(6))
def test_random_graphs_against_scipy_linear_algebra(seed):
    chain, generator = random_chain(seed, size=5 + 4 * seed)
    assert_allclose(chain.probabilities(2.7, 3).array, linalg.expm(2.7 * generator)[3], rtol=1e-9)
    null = linalg.null_space(generator.T)[:, 0]
    assert_allclose(chain.limit().array, null / null.sum(), rtol=1e-10)
    times = linalg.solve(-generator[:-2, :-2], np.ones(len(generator) - 2))
    assert chain.mean_time_to(chain.states[-2:], start=1) == pytest.approx(times[1], rel=1e-10)


def test_tiny_probabilities_keep_their_digits():
    chain = birth_death([1e-3] * 12, [0] * 12)
    assert_allclose(chain.probability(12, 1), stats.poisson.sf(11, 1e-3), rtol=1e-12)


def test_stiff_pair_with_repair():
    failure, repair = 1e-9, 10.0
    pair = birth_death([2 * failure, failure], [repair, repair])
    mean = (3 * failure + repair) / (2 * failure**2)
    assert_allclose(pair.mean_time_to(2), mean, rtol=1e-13)
    assert_allclose(pair.limit()[2], 2e-20 / (1 + 2e-10), rtol=1e-13)
    assert_allclose(pair.stopped_at(2).probability(2, mean), 1 - 1 / math.e, rtol=1e-9)


def test_limit_with_two_traps_depends_on_the_start():
    ruin = birth_death([0, 2, 2, 2], [1, 1, 1, 0])
    assert ruin.limit(1)[4] == pytest.approx((1 - 0.5) / (1 - 0.5**4))
    assert ruin.limit(0)[0] == 1
    assert ruin.mean_time_to(4, start=1) == math.inf
    assert ruin.mean_time_formula(4, start=1) == sympy.oo
    assert ruin.mean_time_to(4, start=4) == 0
    assert ruin.mean_time_formula(4, start=4) == 0
    with pytest.raises(InputError, match="depends on its start"):
        ruin.limit_formulas()


def test_a_trap_past_the_goal_does_not_count():
    assert MarkovChain({("a", "b"): 4, ("b", "c"): 1}).mean_time_to("b") == pytest.approx(0.25)


def test_ten_thousand_independent_units_are_binomial():
    n = 10_000
    down = np.arange(n + 1)
    births, deaths = 0.25 * (n - down[:-1]), 0.75 * down[1:]
    final = stats.binom.pmf(down, n, 0.25)
    assert_allclose(birth_death_limit(births, deaths), final, rtol=1e-10, atol=1e-290)
    chain = birth_death(births, deaths)
    assert_allclose(chain.limit().array, final, rtol=1e-8, atol=1e-290)
    early = stats.binom.pmf(down[:, None], n, -0.25 * np.expm1([-0.05, -0.01]))
    assert_allclose(chain.probabilities([0.05, 0.01]).array, early, rtol=1e-8, atol=1e-30)
    with pytest.raises(TooLargeError, match="limit"):
        chain.probabilities(1e6)
    with pytest.raises(TooLargeError, match="1e300"):
        chain.mean_time_to(n)


def test_birth_death_limit_against_fractions():
    weights = [Fraction(1), Fraction(3, 2), Fraction(3 * 5, 2 * 7), Fraction(3 * 5, 2 * 7 * 4)]
    expected = [float(weight / sum(weights)) for weight in weights]
    assert_allclose(birth_death_limit([3, 5, 1], [2, 7, 4]), expected, rtol=1e-14)


def test_formulas_of_a_pair_with_one_repairer():
    pair = birth_death([2 * LAMBDA, LAMBDA], [MU, MU])
    assert sympy.cancel(pair.mean_time_formula(2) - (3 * LAMBDA + MU) / (2 * LAMBDA**2)) == 0
    down = 2 * LAMBDA**2 / (2 * LAMBDA**2 + 2 * LAMBDA * MU + MU**2)
    assert sympy.cancel(pair.limit_formulas()[2] - down) == 0
    system = pair.balance_equations()
    solved = sympy.solve(system.equations, list(system.unknowns.values()))
    assert sympy.cancel(solved[system.unknowns[2]] - down) == 0
    assert pair.substitute({LAMBDA: 1, "mu": 2}).limit()[2] == pytest.approx(0.2)


def test_kolmogorov_equations_hold_for_the_known_solution():
    system = MarkovChain({("up", "down"): LAMBDA, ("down", "up"): MU}).kolmogorov_equations()
    (t,) = system.unknowns["up"].args
    up = (MU + LAMBDA * sympy.exp(-(LAMBDA + MU) * t)) / (LAMBDA + MU)
    for equation in system.equations:
        known = {system.unknowns["up"]: up, system.unknowns["down"]: 1 - up}
        assert sympy.cancel((equation.lhs - equation.rhs).subs(known).doit()) == 0
    assert r"\text{up}" in system.to_markdown()


def test_tables_show_names_as_text_and_stay_short():
    chain = MarkovChain({("a|b", "c"): 1, ("c", "a|b"): 3})
    assert r"| a\|b | 0.75 |" in chain.limit().to_markdown()
    assert r"| c | a\|b | 3 |" in chain.to_markdown()
    long = birth_death([2] * 99, [1] * 99).limit().to_markdown()
    assert "| 99 | 0.5 |" in long
    assert "25 of 100" in long


def complete_graph(size):
    pairs = itertools.permutations(range(size), 2)
    return MarkovChain({(i, j): sympy.Symbol(f"a{i}_{j}") for i, j in pairs})


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: MarkovChain({}), InputError, "dictionary"),
        (lambda: MarkovChain({"ab": 1}), InputError, "pair"),
        (lambda: MarkovChain({("a", "a"): 1}), InputError, "itself"),
        (lambda: MarkovChain({("a", "b"): -1.0}), InputError, "from 'a' to 'b'"),
        (lambda: MarkovChain({("a", "b"): -MU}), InputError, "0 or more"),
        (lambda: MarkovChain({("a", "b"): math.inf}), InputError, "finite"),
        (lambda: MarkovChain({("a", "b"): MU}).limit(), InputError, "substitute"),
        (lambda: MarkovChain({("a", "b"): MU}).substitute({"nu": 1}), InputError, "nu"),
        (lambda: ELEMENT.probability("Up"), InputError, "no state 'Up'"),
        (lambda: ELEMENT.probability([]), InputError, "at least one"),
        (lambda: ELEMENT.probabilities(1, ["up"]), InputError, "no state"),
        (lambda: ELEMENT.probabilities(-1), InputError, "t must"),
        (lambda: ELEMENT.probabilities(1, {"up": 0.5}), InputError, "add up to 1"),
        (lambda: birth_death([1, 2], [1]), InputError, "same length"),
        (lambda: birth_death_limit(1, 2), InputError, "same length"),
        (lambda: birth_death([MU] * 20, [1] * 20).limit_formulas(), TooLargeError, "12 states"),
        (lambda: complete_graph(7).limit_formulas(), TooLargeError, "too long"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
