import numpy as np
import pytest
import sympy
from hypothesis import given
from pytest import approx

from relkit.errors import InputError, TooLargeError
from relkit.structure import Element, bridge, decision_diagram, k_of_n, parallel, parse, series
from tests import oracle

BRIDGE = bridge(1, 2, 3, 4, 5)


@given(oracle.problems(inversions=True))
def test_p_and_q_match_brute_force(problem):
    scheme, p = problem
    found = (scheme.reliability(p), scheme.unreliability(p))
    assert found == approx(oracle.probabilities(scheme, p), abs=1e-13)


@given(oracle.problems(inversions=True))
def test_importance_matches_brute_force(problem):
    scheme, p = problem
    for name, value in scheme.importance(p).items():
        up, down = (oracle.probabilities(scheme, p | {name: state})[0] for state in (1, 0))
        assert value == approx(up - down, abs=1e-13)


@given(oracle.problems(inversions=True))
def test_arrays_and_symbols_match_brute_force(problem):
    scheme, p = problem
    halved = {name: value / 2 for name, value in p.items()}
    expected = [oracle.probabilities(scheme, values) for values in (p, halved)]
    arrays = {name: np.array([p[name], halved[name]]) for name in p}
    assert scheme.reliability(arrays) == approx([pair[0] for pair in expected], abs=1e-13)
    symbols = {name: sympy.Symbol(name) for name in p}
    formula = scheme.unreliability(symbols)
    value = formula.xreplace({symbols[name]: sympy.Float(p[name]) for name in p})
    assert float(value) == approx(expected[0][1], abs=1e-12)


@given(oracle.structures())
def test_paths_and_cuts_match_brute_force(scheme):
    for found, expected in [
        (scheme.minimal_paths(), oracle.minimal_paths(scheme)),
        (scheme.minimal_cuts(), oracle.minimal_cuts(scheme)),
    ]:
        assert set(map(frozenset, found)) == expected
        assert found.total == len(found) == sum(found.by_order.values()) == len(expected)
        assert set(map(frozenset, found.up_to_order(2))) == {s for s in expected if len(s) <= 2}


@given(oracle.structures(inversions=True))
def test_truth_and_conditional_schemes_match_brute_force(scheme):
    for up in oracle.subsets(scheme.elements):
        assert scheme.works(up) == oracle.works(scheme, up)
    for pivot in scheme.elements:
        simpler = {state: scheme.given(pivot, state) for state in (True, False)}
        assert all(pivot not in block.elements for block in simpler.values())
        for up in oracle.subsets(scheme.elements):
            assert oracle.works(simpler[pivot in up], up) == oracle.works(scheme, up)


@pytest.mark.parametrize(
    ("scheme", "p", "expected"),
    [
        (series(*range(10)), 0.95, 0.598737),
        (series(*range(15)), 0.95, 0.463291),
        (series(*range(20)), 0.95, 0.358486),
        (parallel(1, 2), 0.9, 0.99),
        (parallel(1, 2, 3), 0.9, 0.999),
        (series(1, 2, 3, 4), {1: 0.92, 2: 0.95, 3: 0.99, 4: 0.99}, 0.856607),
        (
            parse("(1 & 2 & 3 | 4 & 5 & 6) & 7 & (8 | 9 | 10) | 11"),
            dict.fromkeys(range(1, 12), 0.9) | {7: 0.8},
            0.974051,
        ),
        (BRIDGE, 0.9, 0.97848),
        (k_of_n(2, 1, 2, 3, 4, 5), 0.9, 0.99954),
    ],
)
def test_textbook_values(scheme, p, expected):
    assert scheme.reliability(p) == approx(expected, abs=5e-7)


def test_textbook_bridge():
    p = sympy.Symbol("p")
    q = 1 - p
    assert sympy.expand(BRIDGE.reliability(p)) == 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    importance = BRIDGE.importance(p)
    assert sympy.expand(importance["x1"] - (p * q**3 + 4 * p**2 * q**2 + p**3 * q)) == 0
    assert sympy.expand(importance["x3"] - 2 * p**2 * q**2) == 0
    across = [("x1", "x3", "x5"), ("x2", "x3", "x4")]
    assert BRIDGE.minimal_paths() == [("x1", "x4"), ("x2", "x5"), *across]
    assert BRIDGE.minimal_cuts() == [("x1", "x2"), ("x4", "x5"), *across]


def test_m_of_n_fails_at_n_minus_m_plus_one_failures():
    assert k_of_n(2, 1, 2, 3, 4, 5).minimal_cuts().by_order == {4: 5}


def test_duplicating_an_element_of_a_series_gains_two_minus_p():
    p = {"x1": 0.9, "x2": 0.7, "x3": 0.99}
    assert series(1, 2, 3).duplication_gains(p) == approx({name: 2 - p[name] for name in p})


@pytest.mark.parametrize("notation", ["(1 | 2) & (3 | 4)", "(1 | 2) & (1 | 3)"])
def test_a_tiny_q_keeps_its_digits(notation):
    scheme = parse(notation)
    assert scheme.unreliability(q=1e-20) == approx(2e-40, rel=1e-12, abs=0)
    assert scheme.importance(q=1e-20)["x2"] == approx(1e-20, rel=1e-12, abs=0)


def test_p_and_q_may_share_the_elements():
    assert series(1, 2).reliability({1: 0.9}, q={"Х2": "0,2"}) == approx(0.72)


def test_depth_is_no_limit():
    scheme, expected = Element(0), 0.5
    for i in range(1, 2000):
        scheme = series(i, scheme) if i % 2 else parallel(i, scheme)
        expected = 0.5 * expected if i % 2 else 0.5 + 0.5 * expected
    assert parse(str(scheme)) == scheme
    assert scheme.reliability(0.5) == approx(expected)
    assert (scheme & 1999).reliability(0.5) == approx(expected)
    assert scheme.minimal_cuts().total == 1001


def test_countless_sets_are_counted_but_not_listed():
    paths = series(*(parallel(2 * i, 2 * i + 1) for i in range(100))).minimal_paths()
    assert paths.total == 2**100
    assert paths.up_to_order(99) == []
    with pytest.raises(TooLargeError, match="by_order"):
        list(paths)


def test_a_model_past_the_node_limit_is_refused(monkeypatch):
    monkeypatch.setattr(decision_diagram, "MAX_NODES", 1000)
    tangled = parallel(*(series(i, (k * i + 1) % 61) for k in (7, 23) for i in range(61)))
    with pytest.raises(TooLargeError, match="decision nodes"):
        tangled.reliability(0.9)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: BRIDGE.reliability(1.2), "between 0 and 1, not 1.2"),
        (lambda: BRIDGE.reliability(float("nan")), "NaN"),
        (lambda: BRIDGE.reliability(sympy.Integer(2)), "between 0 and 1"),
        (lambda: BRIDGE.reliability([0.9] * 5), "dict by element name"),
        (lambda: BRIDGE.reliability(), "No probability is given for x1"),
        (lambda: series(1, 2).reliability({1: 0.9}), "No probability is given for x2"),
        (lambda: series(1).reliability({1: 0.9, 7: 0.9}), "x7, but the scheme has no such"),
        (lambda: series(1).reliability({1: 0.9, "x1": 0.8}), "twice for x1"),
        (lambda: series(1).reliability(0.9, q=0.9), "do not add up to 1"),
        (lambda: series(1, 2).reliability({1: np.ones(2), 2: np.ones(3)}), "differ in length"),
        (lambda: series(1, 2).duplication_gains(0), "never works"),
        (lambda: parse("x1 & ~x2").minimal_cuts(), "failure of x2 .* not monotone"),
        (lambda: k_of_n(4, 1, 2, 3), "4 working parts but has only 3"),
        (lambda: k_of_n(0, 1, 2), "k must be a whole number"),
        (lambda: series(), "at least one part"),
        (lambda: series([1, 2]), r"put \* before"),
        (lambda: series(0.9, 0.9), "0.9 is not an element's name"),
        (lambda: Element(1) and Element(2), "not with the words"),
        (lambda: BRIDGE.works({"x9"}), "no element x9"),
        (lambda: BRIDGE.given(3, "failed"), "True or False, not 'failed'"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
