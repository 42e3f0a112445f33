import math

import pytest
import sympy
from hypothesis import assume, given
from pytest import approx

import relkit
from relkit import bridge, k_of_n, parse, series
from relkit.errors import InputError, SolverLockedError, TooLargeError
from relkit.lock import lock_solvers
from relkit.structure.formulas import CODE, formula
from tests import oracle

BRIDGE = bridge(1, 2, 3, 4, 5)
METHODS = [
    relkit.enumeration,
    relkit.combinatorial,
    relkit.logical_schemes,
    relkit.decomposition,
    relkit.reduction,
]


@pytest.mark.parametrize("method", METHODS)
def test_result_matches_brute_force(method):
    @given(oracle.problems(inversions=method is not relkit.logical_schemes))
    def check(problem):
        scheme, p = problem
        working = method(scheme, p)
        found = (working.P, working.Q)
        assert found == approx(oracle.probabilities(scheme, p), abs=1e-12)
        shown = working.to_markdown()
        assert shown.count("{") == shown.count("}") and shown.count("$") % 2 == 0

    check()


@given(oracle.problems(inversions=True))
def test_each_state_and_term_matches_brute_force(problem):
    scheme, p = problem
    good = {
        up: oracle.state_probability(up, p) for up in oracle.subsets(p) if oracle.works(scheme, up)
    }
    states = relkit.enumeration(scheme, p).working_states
    assert {frozenset(state.working): state.probability for state in states} == approx(good)
    terms = relkit.combinatorial(scheme, p).terms
    assert [term.working for term in terms] == sorted({len(up) for up in good})
    for term in terms:
        group = [value for up, value in good.items() if len(up) == term.working]
        assert (term.states, term.probability) == approx((len(group), sum(group)))


@given(oracle.problems(inversions=True))
def test_any_pivot_gives_the_conditional_probabilities(problem):
    scheme, p = problem
    for pivot in p:
        working = relkit.decomposition(scheme, p, pivot=pivot)
        expected = [oracle.probabilities(scheme, p | {pivot: state})[0] for state in (1, 0)]
        assert [working.P_if_works, working.P_if_failed] == approx(expected)


@given(oracle.problems(inversions=True))
def test_every_step_of_a_reduction_keeps_p(problem):
    scheme, p = problem
    expected = oracle.probabilities(scheme, p)[0]
    for step in relkit.reduction(scheme, p).steps:
        p = p | {step.name: step.P}
        left = {name: p[name] for name in step.remaining.elements}
        assert oracle.probabilities(step.remaining, left)[0] == approx(expected)


@given(oracle.problems(inversions=True))
def test_a_written_formula_has_the_right_value(problem):
    scheme, p = problem
    assume(not scheme.has_repeats)
    values = {f"p{name[1:]}": p[name] for name in p} | {f"q{name[1:]}": 1 - p[name] for name in p}
    assert eval(formula(scheme, CODE), values) == approx(oracle.probabilities(scheme, p)[0])


def test_textbook_bridge_polynomial_and_bounds():
    working = relkit.logical_schemes(BRIDGE, 0.9)
    assert str(working.path_polynomial) == (
        "p1*p4 + p2*p5 + p1*p3*p5 + p2*p3*p4 - p1*p2*p3*p4 - p1*p2*p3*p5 - p1*p2*p4*p5 "
        "- p1*p3*p4*p5 - p2*p3*p4*p5 + 2*p1*p2*p3*p4*p5"
    )
    both_ways = (working.P, 1 - working.Q)
    assert both_ways == approx((0.97848, 0.97848))
    assert (working.lower_bound, working.upper_bound) == approx((0.978141, 0.997349), abs=5e-7)


def test_textbook_two_of_five():
    working = relkit.combinatorial(k_of_n(2, 1, 2, 3, 4, 5), 0.9)
    assert [term.probability for term in working.terms] == approx(
        [0.0081, 0.0729, 0.32805, 0.59049]
    )
    assert math.isclose(working.Q, 0.00046)


@pytest.mark.parametrize("method", METHODS)
def test_methods_take_symbols(method):
    p = sympy.Symbol("p")
    working = method(BRIDGE, p)
    assert sympy.expand(working.P) == 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    assert sympy.latex(working.P) in working.to_markdown()


def test_the_link_is_the_natural_pivot():
    working = relkit.decomposition(BRIDGE, 0.9)
    assert working.if_works == parse("(1 | 2) & (4 | 5)")
    assert working.if_failed == parse("1 & 4 | 2 & 5")


@pytest.mark.parametrize("method", [m for m in METHODS if m is not relkit.decomposition])
def test_working_too_long_to_read_is_refused(method):
    with pytest.raises(TooLargeError, match="reliability"):
        method(series(*range(300)), 0.9)


def test_an_unknown_pivot_is_named():
    with pytest.raises(InputError, match="no element x7"):
        relkit.decomposition(BRIDGE, 0.9, pivot=7)


@pytest.mark.parametrize(
    "solver",
    [
        *METHODS,
        relkit.Structure.reliability,
        relkit.Structure.unreliability,
        relkit.Structure.importance,
        relkit.Structure.duplication_gains,
        lambda scheme, p: scheme.minimal_paths(),
        lambda scheme, p: scheme.minimal_cuts(),
    ],
)
def test_solvers_refuse_inside_an_assignment(solver):
    lock_solvers()
    with pytest.raises(SolverLockedError):
        solver(BRIDGE, 0.9)
