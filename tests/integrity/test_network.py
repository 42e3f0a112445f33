import random
from unittest.mock import patch

import pytest
from pytest import approx

from relkit import parallel, parse, series
from relkit.errors import SolverLockedError
from relkit.integrity import IntegrityScheme, elimination, network
from relkit.lock import lock_solvers
from tests import large_models
from tests.integrity import brute_force

ELEMENTS = [f"x{i}" for i in range(1, 8)]


def random_network(seed):
    """One-way arcs, repeated elements, plain wires and breaks; y0 and y1 form a loop."""
    draw = random.Random(seed)
    points = [f"y{i}" for i in range(draw.randint(2, 6))]

    def way(depth, may_name_a_node):
        if not depth or draw.random() < 0.15:
            if may_name_a_node and draw.random() < 0.8:
                return parse(draw.choice(points))
            return parse(draw.choice([*ELEMENTS * 3, "true", "false"]))
        if draw.random() < 0.4:
            return parallel(way(depth - 1, may_name_a_node), way(depth - 1, may_name_a_node))
        parts = [way(depth - 1, may_name_a_node), way(depth - 1, False)]
        return series(*draw.sample(parts, 2))

    nodes = {point: parallel(way(2, True), way(2, True)) for point in points}
    nodes["y0"] |= "x1 & y1"
    nodes["y1"] |= "x2 & y0"
    return nodes, series("y0", way(1, False)), {name: draw.random() for name in ELEMENTS}


def test_networks_match_brute_force_and_elimination():
    as_networks = 0
    for seed in range(200):
        nodes, asked, p = random_network(seed)
        quick, slow = (IntegrityScheme(nodes, ELEMENTS).criterion(asked) for _ in range(2))
        states = brute_force.table([nodes], asked, ELEMENTS)
        with patch.object(network, "reduced", wraps=network.reduced) as reduced:
            assert quick.reliability(p) == approx(brute_force.probability(states, p), abs=1e-14)
        as_networks += reduced.call_count
        assert quick.unreliability(p) == approx(brute_force.probability(states, p, False))
        with patch.object(network, "arcs_of", return_value=None):
            # In one order a function has only one diagram with no node spare.
            assert quick.diagram.widths == slow.diagram.widths
            assert list(quick.diagram.routes()) == list(slow.diagram.routes())
    assert as_networks > 150


@pytest.mark.parametrize(
    "equation", ["a & b", "x1 & (a | x2) & (b | x3)", "k_of_n(2, a, x1, x2)", "a & ~x1"]
)
def test_other_schemes_are_not_taken_for_networks(equation):
    nodes = {"a": parse("x4 | x5 & b"), "b": parse("x6 & a")}
    assert network.arcs_of(nodes, parse(equation)) is None


def test_a_block_shared_at_every_depth_is_not_unfolded():
    block = parse("x1 & a")
    for _ in range(60):
        block = parallel(block, block)
    scheme = IntegrityScheme({"a": parallel(block, "x2")})
    assert scheme.criterion("a").reliability(0.9) == approx(0.9)


def test_a_grid_needs_no_elimination_and_keeps_a_tiny_q(monkeypatch):
    monkeypatch.delattr(elimination, "_eliminate")
    grid = IntegrityScheme(large_models.grid_nodes(4, 4)).criterion()
    assert grid.unreliability(q=1e-10) == approx(2e-20, rel=1e-8, abs=0)  # a corner is cut off


def test_elimination_takes_over_a_network_with_too_long_a_border(monkeypatch):
    monkeypatch.setattr(network, "_MAX_SEATS", 3)
    grid = IntegrityScheme(large_models.grid_nodes(6, 6)).criterion()
    assert grid.reliability(0.9) == approx(large_models.GRID_P, abs=1e-14)


def test_the_quick_way_is_locked_in_an_assignment():
    grid = IntegrityScheme(large_models.grid_nodes(2, 2)).criterion()
    lock_solvers()
    with pytest.raises(SolverLockedError):
        assert grid.diagram
