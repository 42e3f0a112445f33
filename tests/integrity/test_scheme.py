import numpy as np
import pytest
import sympy
from pytest import approx

from relkit import parse
from relkit.errors import InputError, SolverLockedError, TooLargeError
from relkit.integrity import IntegrityScheme, vertex
from relkit.lock import lock_solvers
from tests import large_models

SUPPLY = {
    "y1": vertex(1),
    "y2": vertex(2),
    "y3": vertex(3, any_of=["y1", "y5"]),
    "y4": vertex(4, any_of=["y2", "y5"]),
    "y5": vertex(5, any_of=["y1", "y2"]),
}
BRIDGE = IntegrityScheme(SUPPLY)
BOTH = BRIDGE.criterion("y3 & y4")


def numbers(sets):
    return ["".join(name[1:] for name in names) for names in sets]


def test_the_texts_bridge():
    assert numbers(BOTH.minimal_paths()) == ["1234", "1345", "2345"]
    assert numbers(BOTH.minimal_cuts()) == ["3", "4", "12", "15", "25"]
    assert str(BOTH.polynomial()) == "p1*p2*p3*p4 + p1*p3*p4*p5 + p2*p3*p4*p5 - 2*p1*p2*p3*p4*p5"
    assert str(BOTH.orthogonal_form()) == (
        "x1 & x2 & x3 & x4 | x1 & ~x2 & x3 & x4 & x5 | ~x1 & x2 & x3 & x4 & x5"
    )
    assert BRIDGE.criterion("y3 | y4").reliability(0.9) == approx(0.97848)


def test_the_texts_bridge_with_one_element_at_two_vertices():
    nodes = SUPPLY | {"y4": vertex(4, all_of=["y2", "y55"]), "y55": vertex(5, any_of="y1")}
    scheme = IntegrityScheme(nodes)
    assert numbers(scheme.criterion("y4").minimal_paths()) == ["1245"]
    assert scheme.criterion("y3 & y4").reliability(0.9) == approx(0.9**5)


def test_vertices_follow_the_methods_equation():
    assert vertex(3, any_of=["y1", "~y2"], all_of=["y4"]) == parse("x3 & (y1 | ~y2) & y4")
    assert vertex(any_of=["y1", "y2"]) == parse("y1 | y2")
    assert vertex() == parse("true")


def test_a_loop_does_not_supply_itself():
    assert IntegrityScheme({"a": "x1 & b", "b": "x2 & a"}).criterion("a").reliability(0.9) == 0
    fed = IntegrityScheme({"a": "x1 & (b | x3)", "b": "x2 & a"})
    assert fed.criterion("b").reliability(0.9) == approx(0.729)


def test_arrays_symbols_and_a_tiny_q():
    p = sympy.Symbol("p")
    assert sympy.expand(BOTH.reliability(p)) == 3 * p**4 - 2 * p**5
    assert BOTH.reliability(np.array([0, 0.5, 1])) == approx([0, 0.125, 1])
    assert BOTH.unreliability(q=1e-20) == approx(2e-20, rel=1e-12, abs=0)


def test_the_working_shows_every_stage():
    text = BOTH.working(0.9).to_markdown()
    assert r"y_{5} &= x_{5} \cdot (y_{1} \vee y_{2})" in text
    assert r"y_{3} &= x_{1}\,x_{3} \vee x_{2}\,x_{3}\,x_{5}" in text
    assert (
        r"$x_{1}\,\overline{x_{2}}\,x_{3}\,x_{4}\,x_{5}$ | $p_{1} q_{2} p_{3} p_{4} p_{5}$" in text
    )
    assert "P &= 0.78732" in text
    assert "indicators" not in BOTH.working().to_markdown()


def test_the_default_criterion():
    assert IntegrityScheme({"a": "x1", "Система": "x2", "b": "x3"}).criterion().elements == ("x2",)
    assert IntegrityScheme({"top": "a & x2", "a": "x1"}).criterion().elements == ("x1", "x2")


@pytest.mark.parametrize(
    ("rows", "columns", "expected"), [(20, 2, large_models.LADDER_P), (6, 6, large_models.GRID_P)]
)
def test_networks_of_two_way_links(rows, columns, expected):
    network = IntegrityScheme(large_models.grid_nodes(rows, columns)).criterion()
    assert network.reliability(0.9) == approx(expected, abs=1e-14)


def test_long_listings_are_refused():
    pairs = IntegrityScheme({"system": " & ".join(f"(a{i} | b{i})" for i in range(40))})
    chains = IntegrityScheme({"system": " | ".join(f"a{i} & b{i}" for i in range(40))})
    mixed = IntegrityScheme({"system": " & ".join(f"(a{i} | ~b{i})" for i in range(12))})
    for ask, form in [
        (pairs.criterion().logic_function, "logic function"),
        (mixed.criterion().logic_function, "logic function"),
        (chains.criterion().orthogonal_form, "orthogonal form"),
        (chains.criterion().polynomial, "polynomial"),
    ]:
        with pytest.raises(TooLargeError, match=f"{form} is too long.*reliability"):
            ask()
    assert chains.criterion().minimal_cuts().total == 2**40


def test_a_solved_criterion_is_still_locked_in_an_assignment():
    BOTH.reliability(0.9)
    lock_solvers()
    for ask in (lambda: BOTH.reliability(0.9), BOTH.minimal_cuts, BOTH.polynomial):
        with pytest.raises(SolverLockedError):
            ask()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: IntegrityScheme({"a": "x1 & ~b", "b": "x2 | a"}), "Node a inverts b"),
        (lambda: IntegrityScheme({"a": "~(x1 & a)"}), "loop through an inversion"),
        (lambda: IntegrityScheme({"y1": "x1 & y7"}), "Node y1: .* called y7"),
        (lambda: IntegrityScheme({"y1": "x1", "y2": "x2 & у1"}), "Russian and Latin .* write y1"),
        (lambda: IntegrityScheme({"a": "pmp"}, elements=["pump"]), "did you mean pump"),
        (lambda: IntegrityScheme({3: vertex(3)}), "Node 3: that is an element's name"),
        (lambda: IntegrityScheme({"a": "x1 &"}), "Node a: Character"),
        (lambda: IntegrityScheme("x1 & x2"), "as a dict"),
        (lambda: BRIDGE.criterion(), "name the criterion: y3 or y4"),
        (lambda: BRIDGE.criterion("Y3"), "did you mean y3"),
        (lambda: BOTH.reliability({1: 0.9}), "No probability is given for x2"),
        (lambda: BOTH.reliability({9: 0.9}), "x9, but the scheme has no such"),
        (lambda: BOTH.working(np.array([0.1, 0.2])), "one value per element"),
        (lambda: BOTH.with_repair(100, {1: 2}), "No mttr is given for x2"),
        (lambda: BOTH.with_repair(-1, 2), "mttf of x1 must be"),
        (lambda: BRIDGE.criterion("y1 | ~y1").with_repair(100, 1), "never changes"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
