"""Minimal paths and cuts. They are counted without being listed, and listed only on request."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, overload

from relkit.checks import whole_number
from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.lock import solver
from relkit.presentation import Displayable, escape, table
from relkit.structure.blocks import Not, Structure
from relkit.structure.decision_diagram import diagram, minimal_sets, require_monotone
from relkit.structure.graph import FALSE, TRUE, Graph
from relkit.structure.names import in_order, label, natural_key

MAX_LISTED = 20_000
_MAX_SHOWN = 200


class MinimalSets(Displayable):
    """Sets of element names, each a tuple, shortest first. Use it as a list."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph

    @cached_property
    def total(self) -> int:
        """How many there are, however many that is."""
        counts = [0, 1]
        for _name, taken, left in self._graph.nodes:
            counts.append(counts[taken] + counts[left])
        return counts[self._graph.root]

    @cached_property
    def by_order(self) -> dict[int, int]:
        """How many sets there are of each size."""
        counts: list[Counter[int]] = [Counter(), Counter({0: 1})]
        for _name, taken, left in self._graph.nodes:
            longer = Counter({order + 1: count for order, count in counts[taken].items()})
            counts.append(longer + counts[left])
        return dict(sorted(counts[self._graph.root].items()))

    def up_to_order(self, order: int) -> list[tuple[str, ...]]:
        """The sets of at most `order` elements."""
        order = whole_number("order", order)
        return self._list(order, sum(n for size, n in self.by_order.items() if size <= order))

    def _list(self, order: int, count: int) -> list[tuple[str, ...]]:
        if count > MAX_LISTED:
            message = _(
                "There are {count:,} sets, and at most {limit:,} are listed. "
                "Ask for .total, .by_order, or the short ones with .up_to_order(2)."
            )
            raise TooLargeError(message.format(count=count, limit=MAX_LISTED))
        shortest = [order + 1, 0]
        for _name, taken, left in self._graph.nodes:
            shortest.append(min(shortest[taken] + 1, shortest[left]))
        found = []
        stack: list[tuple[int, tuple[str, ...]]] = [(self._graph.root, ())]
        while stack:
            node, names = stack.pop()
            if node == FALSE or len(names) + shortest[node] > order:
                continue
            if node == TRUE:
                found.append(in_order(names))
            else:
                name, taken, left = self._graph.nodes[node - 2]
                stack += [(taken, (*names, name)), (left, names)]
        return sorted(found, key=lambda names: (len(names), [natural_key(n) for n in names]))

    @cached_property
    def _all(self) -> list[tuple[str, ...]]:
        return self._list(len(self._graph.nodes), self.total)

    def __iter__(self) -> Iterator[tuple[str, ...]]:
        return iter(self._all)

    def __len__(self) -> int:
        return self.total if self.total <= MAX_LISTED else len(self._all)

    def __bool__(self) -> bool:
        return self.total > 0

    @overload
    def __getitem__(self, index: int) -> tuple[str, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> list[tuple[str, ...]]: ...
    def __getitem__(self, index: Any) -> Any:
        return self._all[index]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MinimalSets | list | tuple):
            return NotImplemented
        return self._all == list(other)

    def __repr__(self) -> str:
        return repr(self._all) if self.total <= _MAX_SHOWN else f"<{self.total:,} minimal sets>"

    def to_markdown(self) -> str:
        if self.total > _MAX_SHOWN:
            return table([_("Elements in a set"), _("Sets")], list(self.by_order.items()))
        rows = [
            (order, count, written([names for names in self if len(names) == order]))
            for order, count in self.by_order.items()
        ]
        return table([_("Elements in a set"), _("Sets"), _("Which")], rows)


def written(sets: Sequence[Sequence[str]]) -> str:
    """Sets as a student writes them: {1, 4}, {2, 5}."""
    return ", ".join("{" + escape(", ".join(map(label, names))) + "}" for names in sets)


def _minimal(structure: Structure, working: bool) -> MinimalSets:
    graph = diagram(structure)
    if any(isinstance(block, Not) for block in structure.walk()):
        require_monotone(graph)
    return MinimalSets(minimal_sets(graph, working))


@solver
def minimal_paths(structure: Structure) -> MinimalSets:
    return _minimal(structure, working=True)


@solver
def minimal_cuts(structure: Structure) -> MinimalSets:
    return _minimal(structure, working=False)
