"""Where the states of a graph go. Points are complex numbers, in inches."""

import cmath
import math
from collections.abc import Mapping
from itertools import combinations

from relkit import checks
from relkit.errors import InputError, TooLargeError
from relkit.i18n import _
from relkit.markov import MarkovChain, State

MAX_IN_RING = 10
MAX_PLACED = 30
MAX_SPAN = 15  # in distances between the two nearest states


def line_of(chain: MarkovChain) -> list[State] | None:
    """The states from end to end, if they form one unbranched line."""
    neighbours = _neighbours(chain)
    ends = [state for state, near in neighbours.items() if len(near) < 2]
    if not ends or any(len(near) > 2 for near in neighbours.values()):
        return None
    line = [ends[0]]
    while onward := [state for state in neighbours[line[-1]] if state not in line[-2:]]:
        line.append(onward[0])
    return line if len(line) == len(neighbours) else None


def ring(chain: MarkovChain, spacing: float) -> dict[State, complex]:
    """Clockwise from the left, in an order that leaves few arrows to cross the middle."""
    count = len(chain.states)
    if count > MAX_IN_RING:
        message = _("At most {most} states are placed for you. Give positions for these {count}.")
        raise TooLargeError(message.format(most=MAX_IN_RING, count=count))
    neighbours, order = _neighbours(chain), list(chain.states)

    def length(order: list[State]) -> int:
        apart = (abs(order.index(a) - order.index(b)) for a in order for b in neighbours[a])
        return sum(min(steps, count - steps) for steps in apart)

    while True:
        turns = combinations(range(1, count + 1), 2)
        best = min((order[:i] + order[i:j][::-1] + order[j:] for i, j in turns), key=length)
        if length(best) >= length(order):
            break
        order = best
    step = 2 * math.pi / count
    radius, first = spacing / (2 * math.sin(step / 2)), math.pi + (step / 4 if count == 3 else 0)
    return {state: cmath.rect(radius, first - i * step) for i, state in enumerate(order)}


def placed(
    chain: MarkovChain, positions: Mapping[State, tuple[float, float]], spacing: float
) -> dict[State, complex]:
    """The user's positions, scaled so that the nearest two states are `spacing` apart."""
    if len(chain.states) > MAX_PLACED:
        message = _("A drawing holds {most} states. Show the chain itself for a table of arrows.")
        raise TooLargeError(message.format(most=MAX_PLACED))
    points = {}
    for state in chain.states:
        given = positions.get(state, ()) if isinstance(positions, Mapping) else ()
        pair = checks.numbers(f"positions[{state!r}]", given)
        if pair.shape != (2,):
            raise InputError(_("positions needs a pair (x, y) for {0!r}.").format(state))
        points[state] = complex(*pair)
    distances = [abs(a - b) for a, b in combinations(points.values(), 2)]
    if not all(distance < MAX_SPAN * min(distances) for distance in distances):
        raise InputError(_("Two of the positions are too close together. Space them evenly."))
    return {state: point * spacing / min(distances) for state, point in points.items()}


def _neighbours(chain: MarkovChain) -> dict[State, set[State]]:
    neighbours: dict[State, set[State]] = {state: set() for state in chain.states}
    for source, target in chain.rates:
        neighbours[source].add(target)
        neighbours[target].add(source)
    return neighbours
