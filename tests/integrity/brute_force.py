"""Every state of a scheme, solved by repeating its equations: the outside reference."""

from hypothesis import strategies as st

from relkit.structure import Element, KofN, Not, Parallel, Series
from tests import oracle


def holds(layers, criterion, up):
    """Each layer of nodes starts false and grows. It may invert only the layers before it."""
    true = set(up)
    for nodes in layers:
        while more := {node for node in nodes if oracle.works(nodes[node], true)} - true:
            true |= more
    return oracle.works(criterion, true)


def table(layers, criterion, elements):
    return {up: holds(layers, criterion, up) for up in oracle.subsets(elements)}


def probability(states, p, outcome=True):
    return sum(oracle.state_probability(up, p) for up in states if states[up] == outcome)


def _expression(random, names, invertible, depth):
    if not depth or random.random() < 0.2:
        name = random.choice(names)
        return (
            Not([Element(name)]) if name in invertible and random.random() < 0.3 else Element(name)
        )
    parts = [_expression(random, names, invertible, depth - 1) for _ in range(random.randint(2, 3))]
    return random.choice([Series(parts), Parallel(parts), Parallel(parts), KofN(2, parts)])


@st.composite
def schemes(draw, inversions=False):
    """(layers of nodes, criterion, p). The nodes of a layer refer to one another freely."""
    random = draw(st.randoms(use_true_random=True))
    known = [f"x{i}" for i in range(1, 6)]
    p = {name: random.uniform(0.05, 0.95) for name in known}
    layers = []
    for layer in (1, 2):
        nodes = [f"y{layer}{i}" for i in range(random.randint(1, 4))]
        invertible = known * inversions
        layers.append({node: _expression(random, known + nodes, invertible, 2) for node in nodes})
        known = known + nodes
    return layers, _expression(random, known[5:], known * inversions, 1), p
