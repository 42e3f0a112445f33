"""A quick way through a scheme that is a network: one that holds while a path leads to its end.

The elements are decided one by one. All that matters of the decided ones is which points of the
border, the points that still have undecided arcs, they join to which. Choices that join the
border alike lead to the same node of the decision diagram, so no other diagram is ever built.

What is joined is a square table of bits, kept in one number. Each point of the border has a
seat, and the bit in row i and column j says that a path leads from seat i to seat j.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relkit.lock import solver
from relkit.structure.blocks import Constant, Element, Parallel, Series, Structure
from relkit.structure.graph import FALSE, TRUE, Graph, reduced

_SOURCE, _END = 0, 1  # two points, and their seats
_MAX_SEATS = 64
_MAX_ARCS = 100_000  # shared blocks and long wires can multiply them without bound

Arc = tuple[int, int]


class _Step(NamedTuple):
    """What deciding one element does at the border, by seats."""

    arrived: list[int]
    arcs: list[Arc]
    spent_rows: list[int]  # no undecided arc leads to these any more
    spent_columns: list[int]  # and none leads from these


def arcs_of(nodes: Mapping[str, Structure], criterion: Structure) -> dict[str, set[Arc]] | None:
    """The arcs that each element opens, or None if the scheme is not a network.

    It is not if it has a vote, a bridge or an inversion, or needs two nodes at once.
    """
    points = {node: i for i, node in enumerate(nodes, start=2)}
    count = len(points) + 2
    links: list[tuple[str, int, int]] = []
    wires: dict[int, list[int]] = {}  # to each point, from the points that supply it for free
    waiting = [(criterion, _SOURCE, _END), *((nodes[n], _SOURCE, points[n]) for n in nodes)]
    naming = _naming_nodes([criterion, *nodes.values()], points)
    for block, start, end in waiting:
        if isinstance(block, Element) and block.name not in points:
            links.append((block.name, start, end))
        elif isinstance(block, Element) and start == _SOURCE:
            wires.setdefault(end, []).append(points[block.name])
        elif isinstance(block, Constant):
            wires.setdefault(end, []).extend([start] * block.value)
        elif isinstance(block, Parallel):
            waiting += [(part, start, end) for part in block.parts]
        elif isinstance(block, Series):
            # Only the first part starts at the source, so only it may name a node.
            parts = sorted(block.parts, key=lambda part: id(part) not in naming)
            joints = [start, *range(count, count := count + len(parts) - 1), end]
            waiting += zip(parts, joints, joints[1:], strict=False)
        else:
            return None
        if len(waiting) > _MAX_ARCS:
            return None
    return _without_wires(links, wires)


def _naming_nodes(expressions: Sequence[Structure], nodes: Container[str]) -> set[int]:
    """The ids of the blocks that have a node among their parts, however deep."""
    found: set[int] = set()
    for block in Series(expressions).walk():
        is_node = isinstance(block, Element) and block.name in nodes
        if is_node or not found.isdisjoint(map(id, block.parts)):
            found.add(id(block))
    return found


def _without_wires(
    links: Sequence[tuple[str, int, int]], wires: Mapping[int, list[int]]
) -> dict[str, set[Arc]] | None:
    """Start each arc at the points wired to its start. A point wired to the end is the end."""

    def suppliers(point: int) -> set[int]:
        found, waiting = {point}, [point]
        while waiting:
            waiting += (more := set(wires.get(waiting.pop(), ())) - found)
            found |= more
        return found

    ends = suppliers(_END)
    if _SOURCE in ends:
        return None  # no element matters
    fed = {_SOURCE} | {end for _name, _start, end in links} - ends
    arcs: dict[str, set[Arc]] = {}
    room = _MAX_ARCS
    for name, start, end in links:
        wired = suppliers(start)
        if (room := room - len(wired)) < 0:
            return None
        starts = wired & fed
        for point in [_SOURCE] if _SOURCE in starts else starts:
            arcs.setdefault(name, set()).add((point, _END if end in ends else end))
    return arcs


def _steps(arcs: Sequence[set[Arc]]) -> Iterator[_Step]:
    last_from = {start: i for i, opened in enumerate(arcs) for start, _end in opened}
    last_to = {end: i for i, opened in enumerate(arcs) for _start, end in opened}
    seats = {_SOURCE: _SOURCE, _END: _END}
    free: list[int] = []
    for i, opened in enumerate(arcs):
        touched = sorted({point for arc in opened for point in arc})
        arrived = [point for point in touched if point not in seats]
        for point in arrived:
            seats[point] = free.pop() if free else len(seats)
        rows = {point for point in touched if last_to.get(point, i) <= i} - {_SOURCE}
        columns = {point for point in touched if last_from.get(point, i) <= i} - {_END}
        yield _Step(
            [seats[point] for point in arrived],
            [(seats[start], seats[end]) for start, end in opened],
            [seats[point] for point in rows],
            [seats[point] for point in columns],
        )
        free += [seats.pop(point) for point in rows & columns]


@solver
def diagram(arcs: Mapping[str, set[Arc]], order: tuple[str, ...], room: int) -> Graph | None:
    """The decision diagram, or None as soon as it promises to take more than `room` nodes."""
    steps = list(_steps([arcs.get(name, set()) for name in order]))
    side = 1 + max([_END, *(seat for step in steps for seat in step.arrived)])
    if side > _MAX_SEATS:
        return None
    row = (1 << side) - 1
    column = sum(1 << side * seat for seat in range(side))
    whole, end_column, through = row * column, column << _END, 1 << _END
    tables = [1 | through << side]  # the source leads to itself, and so does the end
    levels: list[NDArray[np.intp]] = []
    for step in steps:
        room -= len(tables)
        # A border seldom narrows until near the end, so half the way is taken to be this wide.
        if len(tables) * ((len(steps) - len(levels)) // 2) > room:
            return None
        arrived = sum(1 << (side + 1) * seat for seat in step.arrived)
        kept = whole
        for seat in step.spent_rows:
            kept &= ~(row << side * seat)
        for seat in step.spent_columns:
            kept &= ~(column << seat)
        shifts = [(start, side * end) for start, end in step.arcs]
        numbers: dict[int, int] = {}
        branches = []
        for table in tables:
            joined = apart = table | arrived
            for start, end in shifts:
                # All that lead to the start now lead to all that the end does: column × row.
                joined |= (joined >> start & column) * (joined >> end & row)
            # Other paths to a supplied point, or from one that leads to the end, are no matter.
            supplied, leading = joined & row, joined & end_column
            joined &= ~(supplied * column | (leading >> _END) * row)
            for after in (joined | supplied | leading) & kept, apart & kept:
                if after & through:
                    branches.append(TRUE)
                elif after & row and after & end_column:
                    branches.append(numbers.setdefault(after, len(numbers) + 2))
                else:
                    branches.append(FALSE)
        levels.append(np.array(branches, dtype=int).reshape(-1, 2))
        tables = list(numbers)
    return reduced(order, levels, len(tables))
