"""Places for a directed graph's vertices: in columns, with arcs going from left to right.

An arc that passes a column gets a place of its own there, so no arc runs through a vertex.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean

import numpy as np
from scipy.optimize import isotonic_regression

LANE = 0.08  # the room above and below a passing arc, in inches
_SWEEPS = 6


@dataclass(frozen=True)
class Layout:
    """By place: first the vertices, then the lanes. A route is an arc's places, left to right."""

    column: list[int]
    height: list[float]
    routes: list[list[int]]


def _columns(count: int, arcs: Sequence[tuple[int, int]]) -> list[int]:
    forward = {(source, target) for source, target in arcs if source != target}
    # Distance from the head vertices tells which arc of a loop is the one that goes back.
    reached = sorted(set(range(count)) - {target for _source, target in forward})
    for vertex in reached:
        reached += sorted({t for s, t in forward if s == vertex} - set(reached))
    distance = {vertex: i for i, vertex in enumerate(reached)}
    while True:
        inputs = {v: sorted(s for s, t in forward if t == v) for v in range(count)}
        try:
            order = list(TopologicalSorter(inputs).static_order())
            break
        except CycleError as error:
            rank = {v: distance.get(v, count + v) for v in error.args[1]}
            source, target = max(pairwise(error.args[1]), key=lambda a: rank[a[0]] - rank[a[1]])
            forward = forward - {(source, target)} | {(target, source)}
    column = [0] * count
    for vertex in order:
        column[vertex] = max((column[source] + 1 for source in inputs[vertex]), default=0)
    for vertex in reversed(order):  # shorten the arcs: move up to the vertices that are fed
        fed = [column[target] for source, target in forward if source == vertex]
        # An input that feeds nothing else moves along, so it does not hold the vertex back.
        shared = {s for s, target in forward if s in inputs[vertex] and target != vertex}
        if fed and len(fed) >= len(shared):
            column[vertex] = min(fed) - 1
    return [sorted(set(column)).index(number) for number in column]


def _crossings(rows: list[list[int]], right: list[list[int]]) -> int:
    total = 0
    for here, following in pairwise(rows):
        rank = {place: i for i, place in enumerate(following)}
        ends = [end for place in here for end in sorted(rank[p] for p in right[place])]
        total += sum(one > other for one, other in combinations(ends, 2))
    return total


def _untangled(
    rows: list[list[int]], left: list[list[int]], right: list[list[int]]
) -> list[list[int]]:
    """Sort each column by where its neighbours are, from several starts, and keep the best."""
    best, least = [list(row) for row in rows], _crossings(rows, right)
    shuffler = random.Random(0)
    for _start in range(max(1, 1500 // len(left))):
        for sweep in range(_SWEEPS):
            pairs, beside = (pairwise(rows), left) if sweep % 2 else (pairwise(rows[::-1]), right)
            for fixed, row in pairs:
                rank = {place: (i + 0.5) / len(fixed) for i, place in enumerate(fixed)}
                wish = {
                    place: fmean([rank[p] for p in beside[place]] or [(i + 0.5) / len(row)])
                    for i, place in enumerate(row)
                }
                row.sort(key=lambda place: (wish[place], place))
            if (crossings := _crossings(rows, right)) < least:
                best, least = [list(row) for row in rows], crossings
        if not least:
            break
        for row in rows:
            shuffler.shuffle(row)
    return best


def arrange(room: Sequence[tuple[float, float]], arcs: Sequence[tuple[int, int]]) -> Layout:
    """`room` is what each vertex needs above and below its centre. Heights grow downwards."""
    column = _columns(len(room), arcs)
    routes = []
    for arc in arcs:
        first, last = sorted(arc, key=column.__getitem__)
        passed = range(column[first] + 1, column[last])
        lanes = range(len(column), len(column) + len(passed))
        column += passed
        routes.append([first, *lanes, last] if first != last else [first])
    left: list[list[int]] = [[] for _place in column]
    right: list[list[int]] = [[] for _place in column]
    for one, other in (pair for route in routes for pair in pairwise(route)):
        right[one].append(other)
        left[other].append(one)
    rows = [[p for p, number in enumerate(column) if number == c] for c in range(max(column) + 1)]
    rows = _untangled(rows, left, right)

    needs = [*room, *[(LANE, LANE)] * (len(column) - len(room))]
    neighbours = [left[place] + right[place] or [place] for place in range(len(column))]
    for lane in range(len(room), len(column)):  # a long arc pulls itself straight
        neighbours[lane] += [place for place in neighbours[lane] if place >= len(room)] * 8
    height = np.zeros(len(column))
    for _sweep in range(25 * _SWEEPS):
        for row in rows:
            # As near to the neighbours as the order and the room allow.
            packed = np.cumsum([0, *(needs[a][1] + needs[b][0] for a, b in pairwise(row))])
            near = [neighbours[place] for place in row]
            wishes = np.array([height[places].mean() for places in near])
            weights = [float(len(places)) for places in near]
            height[row] = packed + isotonic_regression(wishes - packed, weights=weights).x
    return Layout(column, height.tolist(), routes)
