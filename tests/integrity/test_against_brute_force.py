from unittest.mock import patch

import pytest
from hypothesis import assume, given, settings
from pytest import approx

from relkit import parse
from relkit.errors import InputError
from relkit.integrity import IntegrityScheme, elimination, network
from tests import oracle
from tests.integrity import brute_force


def solved(problem):
    layers, expression, p = problem
    criterion = IntegrityScheme(layers[0] | layers[1], elements=p).criterion(expression)
    return criterion, brute_force.table(layers, expression, list(p)), p


@pytest.mark.parametrize("products", [elimination.MAX_PRODUCTS, 2], ids=["eliminate", "iterate"])
@given(brute_force.schemes(inversions=True))
def test_loops_take_the_least_solution(products, problem):
    criterion, states, p = solved(problem)
    not_as_a_network = patch.object(network, "arcs_of", return_value=None)
    with patch.object(elimination, "MAX_PRODUCTS", products), not_as_a_network:
        assert criterion.reliability(p) == approx(brute_force.probability(states, p), abs=1e-13)
    assert criterion.unreliability(p) == approx(
        brute_force.probability(states, p, False), abs=1e-13
    )


@settings(max_examples=60)
@given(brute_force.schemes(inversions=True))
def test_every_form_is_the_same_function(problem):
    criterion, states, p = solved(problem)
    working = criterion.working(p)

    def holding(terms, up):
        return [term for term in terms if all((name in up) == works for name, works in term)]

    shortest = working.logic_function.terms
    for up, works in states.items():
        assert oracle.works(parse(str(working.logic_function)), up) == works
        assert len(holding(working.orthogonal_form.terms, up)) == works
    for term in shortest:  # neither a term nor a literal is spare
        assert any(holding(shortest, up) == [term] for up in states)
        for literal in term:
            assert any(holding([set(term) - {literal}], up) and not states[up] for up in states)
    for polynomial in (working.polynomial, working.orthogonal_form.polynomial()):
        value = polynomial.evaluate({name: p[name] for name in polynomial.elements})
        assert value == approx(brute_force.probability(states, p), abs=1e-12)


@settings(max_examples=60)
@given(brute_force.schemes())
def test_paths_and_cuts(problem):
    criterion, states, p = solved(problem)
    paths = oracle.least(up for up in states if states[up])
    cuts = oracle.least(frozenset(p) - up for up in states if not states[up])
    assert set(map(frozenset, criterion.minimal_paths())) == paths
    assert set(map(frozenset, criterion.minimal_cuts())) == cuts


@settings(max_examples=60)
@given(brute_force.schemes(inversions=True))
def test_contributions_and_monotony(problem):
    criterion, states, p = solved(problem)
    found, works = criterion.contributions(p), brute_force.probability(states, p)
    for name in criterion.elements:
        up, down = (brute_force.probability(states, p | {name: state}) for state in (1, 0))
        triple = found.significance[name], found.positive[name], found.negative[name]
        assert triple == approx((up - down, up - works, down - works), abs=1e-13)
    monotone = all(states[up | {name}] for up in states if states[up] for name in p)
    assert criterion.is_monotone == monotone
    if not monotone:
        with pytest.raises(InputError, match="not monotone"):
            criterion.minimal_cuts()


@given(brute_force.schemes(inversions=True))
def test_failure_frequency_is_the_markov_chains_flow_out_of_the_working_states(problem):
    criterion, states, p = solved(problem)
    assume(len(set(states.values())) == 2)
    mttr = {name: 1.0 + i for i, name in enumerate(p)}
    mttf = {name: mttr[name] * p[name] / (1 - p[name]) for name in p}
    flow = sum(
        oracle.state_probability(up, p) / (mttf if name in up else mttr)[name]
        for up in states
        for name in p
        if states[up] and not states[up ^ {name}]
    )
    found, available = criterion.with_repair(mttf, mttr), brute_force.probability(states, p)
    assert (found.availability, found.failure_frequency) == approx((available, flow))
    assert (found.mtbf, found.mttr) == approx((available / flow, (1 - available) / flow))
