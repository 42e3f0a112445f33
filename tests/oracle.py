"""Brute force, written apart from the package: the outside reference for structures."""

import itertools
import math

from hypothesis import strategies as st

from relkit.structure import Bridge, Constant, Element, KofN, Not, Parallel, Series


def works(block, up):
    if isinstance(block, Element):
        return block.name in up
    if isinstance(block, Constant):
        return block.value
    states = [works(part, up) for part in block.parts]
    if isinstance(block, Bridge):
        paths = [(0, 3), (1, 4), (0, 2, 4), (1, 2, 3)]
        return any(all(states[i] for i in path) for path in paths)
    if isinstance(block, Not):
        return not states[0]
    if isinstance(block, KofN):
        return sum(states) >= block.k
    return all(states) if isinstance(block, Series) else any(states)


def subsets(names):
    for size in range(len(names) + 1):
        yield from map(frozenset, itertools.combinations(names, size))


def state_probability(up, p):
    return math.prod(p[name] if name in up else 1 - p[name] for name in p)


def probabilities(block, p):
    """(P, Q) as sums over every state."""
    totals = {True: [], False: []}
    for up in subsets(list(p)):
        totals[works(block, up)].append(state_probability(up, p))
    return math.fsum(totals[True]), math.fsum(totals[False])


def least(sets):
    sets = list(sets)
    return {one for one in sets if not any(other < one for other in sets)}


def minimal_paths(block):
    return least(up for up in subsets(block.elements) if works(block, up))


def minimal_cuts(block):
    everything = set(block.elements)
    return least(down for down in subsets(block.elements) if not works(block, everything - down))


def _renamed_apart(block):
    numbers = itertools.count(1)

    def copy(part):
        if isinstance(part, Element):
            return Element(next(numbers))
        return part.with_parts([copy(inner) for inner in part.parts])

    return copy(block)


def structures(inversions=False):
    """Random nested schemes, some with repeated elements and some without."""

    def blocks(inner):
        several = st.lists(inner, min_size=1, max_size=4)
        kinds = [
            several.map(Series),
            several.map(Parallel),
            several.flatmap(lambda parts: st.integers(1, len(parts)).map(lambda k: KofN(k, parts))),
            st.lists(inner, min_size=5, max_size=5).map(Bridge),
        ]
        return st.one_of(kinds + [inner.map(lambda part: Not([part]))] * inversions)

    shapes = blocks(st.recursive(st.integers(1, 7).map(Element), blocks, max_leaves=6))
    return shapes | shapes.filter(lambda block: block.size <= 9).map(_renamed_apart)


@st.composite
def problems(draw, inversions=False):
    block = draw(structures(inversions))
    chance = st.floats(0.01, 0.99) | st.sampled_from([0.0, 0.9, 1.0])
    return block, {name: draw(chance) for name in block.elements}
