"""Orders in which to ask about the elements. The size of a decision diagram depends on it.

A diagram must remember something of every block that is begun but not yet decided, so a good
order keeps few blocks open at a time. A depth-first order does that for a tree. Where branches
share many elements, it is better to draw the users of each shared part together.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from relkit.structure.blocks import Element, KofN, Structure

_MAX_RANKED = 100  # parts of one block; ranking them costs the square of this
_STARTS = 32
_PULLS = (3,) * 24 + (1,) * 8  # in each round: first the broad shape, then the detail
_GROWTH = 1.6  # of a diagram's width with each open block; below 2, as a block masks its parts

PartsOf = Callable[[Structure], Sequence[Structure]]


class Outline:
    """The blocks under `root`, numbered so that each follows its parts. An element has one number.

    `parts_of` lets a name stand for further blocks, as the name of a scheme's node does.
    """

    def __init__(self, root: Structure, parts_of: PartsOf = lambda block: block.parts) -> None:
        self.blocks: list[Structure] = []
        self.parts: list[list[int]] = []
        self.names: dict[int, str] = {}  # of the elements, as a depth-first walk meets them
        numbers: dict[str | int, int] = {}
        stack = [(root, False)]
        while stack:
            block, parts_done = stack.pop()
            if (key := _key(block)) in numbers:
                continue
            parts = parts_of(block)
            if parts and not parts_done:
                stack += [(block, True), *((part, False) for part in reversed(parts))]
                continue
            numbers[key] = len(self.blocks)
            if isinstance(block, Element) and not parts:
                self.names[numbers[key]] = block.name
            self.blocks.append(block)
            self.parts.append([numbers[_key(part)] for part in parts])

    @property
    def written(self) -> tuple[str, ...]:
        return tuple(self.names.values())

    def depth_first(self) -> Iterator[tuple[str, ...]]:
        """Three orders: with each block's parts as written, most shared first, largest first."""
        yield self.written
        supports: list[int] = []  # the elements under each block, as the bits of a number
        for block, parts in enumerate(self.parts):
            supports.append(1 << block if block in self.names else 0)
            for part in parts:
                supports[block] |= supports[part]
        yield self._walk(supports, _most_shared_first)
        yield self._walk(supports, _largest_first)

    def _walk(self, supports: list[int], rank: Callable[[int, int], Any]) -> tuple[str, ...]:
        names, seen, placed = [], set(), 0
        stack = [[len(self.parts) - 1]]
        while stack:
            waiting = stack[-1]
            if not waiting:
                stack.pop()
                continue
            if len(waiting) <= _MAX_RANKED:
                waiting.sort(key=lambda part: rank(supports[part], placed), reverse=True)
            if (block := waiting.pop()) not in seen:
                seen.add(block)
                stack.append(self.parts[block][::-1])
                if block in self.names:
                    names.append(self.names[block])
                    placed |= supports[block]
        return tuple(names)

    def drawn_together(self) -> list[tuple[str, ...]]:
        """Orders in which each block lies near its users, from several random starts.

        A block and its users form a group, and every block moves to the mean of its groups'
        centres, over and over (the FORCE heuristic). A branch that shares nothing stays whole,
        and moves with the block that it hangs on.
        """
        users: list[list[int]] = [[] for _block in self.parts]
        private: list[bool] = []
        for block, parts in enumerate(self.parts):
            for part in parts:
                users[part].append(block)
        for block, parts in enumerate(self.parts):
            private.append(len(users[block]) == 1 and all(private[part] for part in parts))
        moving = [block for block in range(len(users)) if not private[block]]
        host = {block: i for i, block in enumerate(moving)}
        for block in reversed(range(len(users))):
            if private[block]:
                host[block] = host[users[block][0]]
        groups = [[host[member] for member in (block, *users[block])] for block in moving]
        joined: list[list[int]] = [[] for _block in moving]
        for i, group in enumerate(groups):
            for member in group:
                joined[member].append(i)
        centres, pulled = _means(groups), _means(joined)
        # A fixed seed, so that a model is always solved the same way.
        places = np.random.default_rng(0).random((len(moving), _STARTS))
        for pulls in _PULLS:
            for _pull in range(pulls):
                places = pulled(centres(places))
            places = places.argsort(axis=0, kind="stable").argsort(axis=0).astype(float)
        places = places[[host[block] for block in self.names]]
        orders = np.hstack([places, -places]).argsort(axis=0, kind="stable")
        return list(map(tuple, np.array(self.written, dtype=object)[orders.T]))

    def best_first(self) -> list[tuple[str, ...]]:
        """The orders of both kinds, by a guess at their diagrams' size from the open blocks."""
        orders = list(dict.fromkeys([*self.depth_first(), *self.drawn_together()]))
        numbers = {name: block for block, name in self.names.items()}
        each = np.arange(len(orders))
        decided = np.zeros((len(self.parts), len(orders)), dtype=int)  # at which step
        for i, order in enumerate(orders):
            decided[[numbers[name] for name in order], i] = range(len(order))
        opened = np.zeros((len(numbers) + 1, len(orders)))
        for block, parts in enumerate(self.parts):
            if parts:
                weight = 1.5 if isinstance(self.blocks[block], KofN) else 1  # a vote keeps a count
                decided[block] = decided[parts].max(axis=0)
                opened[decided[parts].min(axis=0), each] += weight
                opened[decided[block], each] -= weight
        log_sizes = np.logaddexp.reduce(np.log(_GROWTH) * opened.cumsum(axis=0))
        return [orders[i] for i in log_sizes.argsort(kind="stable")]


def _key(block: Structure) -> str | int:
    return block.name if isinstance(block, Element) else id(block)


def _most_shared_first(support: int, placed: int) -> tuple[float, int]:
    return -(support & placed).bit_count() / (support.bit_count() or 1), support.bit_count()


def _largest_first(support: int, placed: int) -> int:
    return -support.bit_count()


def _means(groups: list[list[int]]) -> Callable[[Any], Any]:
    """The function that gives the mean of each group of an array's rows."""
    rows, sizes = np.concatenate(groups), [len(group) for group in groups]
    starts, divisors = np.array([0, *accumulate(sizes[:-1])]), np.array(sizes)[:, None]
    return lambda values: np.add.reduceat(values[rows], starts) / divisors
