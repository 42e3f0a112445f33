"""Binary decision diagrams: the exact engine for any logic function, repeats and all.

A diagram asks about one element at each node and ends in "works" or "failed". Its branches
exclude one another, so P(node) = p·P(if it works) + q·P(if it failed), with no subtraction.
This is the only module that knows of oxidd.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from relkit.errors import InputError, TooLargeError
from relkit.i18n import _
from relkit.lock import solver
from relkit.structure.blocks import Element, Structure
from relkit.structure.probabilities import Probabilities

MAX_NODES = 1 << 21
_CACHE_ENTRIES = 1 << 16
FALSE, TRUE = 0, 1


@dataclass(frozen=True)
class Graph:
    """A finished diagram as plain data. Nodes 0 and 1 are the ends; `nodes` starts at 2.

    Each node is (element, next node if it works, next node if not), and follows those two.
    """

    nodes: Sequence[tuple[str, int, int]]
    root: int

    def _values(self, pairs: Mapping[str, Probabilities], end: int) -> list[Any]:
        values: list[Any] = [int(end == FALSE), int(end == TRUE)]
        for name, high, low in self.nodes:
            p, q = pairs[name]
            values.append(p * values[high] + q * values[low])
        return values

    def probabilities(self, pairs: Mapping[str, Probabilities]) -> Probabilities:
        return Probabilities(*(self._values(pairs, end)[self.root] for end in (TRUE, FALSE)))

    def derivatives(self, pairs: Mapping[str, Probabilities], symbolic: bool) -> dict[str, Any]:
        """∂P/∂p for every element, in one pass from the root."""
        works, fails = self._values(pairs, TRUE), self._values(pairs, FALSE)
        reached: list[Any] = [0] * len(works)
        reached[self.root] = 1
        derivatives: dict[str, Any] = dict.fromkeys(pairs, 0)
        for node in range(len(works) - 1, TRUE, -1):
            name, high, low = self.nodes[node - 2]
            difference = works[high] - works[low]
            if not symbolic:
                # Of two equal differences, that of the smaller numbers keeps its digits.
                likely = works[low] > 0.5
                difference = likely * (fails[low] - fails[high]) + (1 - likely) * difference
            derivatives[name] = derivatives[name] + reached[node] * difference
            reached[high] = reached[high] + reached[node] * pairs[name].P
            reached[low] = reached[low] + reached[node] * pairs[name].Q
        return derivatives


@contextmanager
def node_limit() -> Iterator[None]:
    """Turn the engine's running out of nodes into an error for the user."""
    from oxidd.util import DDMemoryError

    try:
        yield
    except DDMemoryError:
        message = _(
            "The model is too tangled to solve exactly: it needs over {limit:,} decision nodes. "
            "Solve its independent parts separately, or estimate it by simulation."
        )
        raise TooLargeError(message.format(limit=MAX_NODES)) from None


class Logic:
    """Logic functions of the named elements, combined with `&`, `|` and `~`.

    The order of the names decides the cost; depth-first is good. Work inside `node_limit()`.
    """

    @solver
    def __init__(self, order: Sequence[str]) -> None:
        from oxidd.bdd import BDDManager

        self.order = tuple(order)
        self._manager = BDDManager(MAX_NODES, _CACHE_ENTRIES, 1)
        self._manager.add_vars(len(self.order))
        self.true = self._manager.true()
        self.variables = {name: self._manager.var(i) for i, name in enumerate(self.order)}

    @classmethod
    def of(cls, structure: Structure) -> tuple["Logic", Any]:
        """The logic of a structure's elements, and the structure's own function."""
        names = (block.name for block in structure.walk() if isinstance(block, Element))
        logic = cls(list(dict.fromkeys(names)))
        with node_limit():
            return logic, structure.logic(logic.variables, logic.true)

    def graph(self, function: Any) -> Graph:
        return self._as_graph(function, {~self.true: FALSE, self.true: TRUE})

    def _as_graph(self, root: Any, numbers: dict[Any, int]) -> Graph:
        nodes: list[tuple[str, int, int]] = []
        stack = [root]
        while stack:
            node = stack[-1]
            if node in numbers:
                stack.pop()
                continue
            branches = node.cofactors()
            high, low = numbers.get(branches[0]), numbers.get(branches[1])
            if high is None or low is None:
                stack.extend(branches)
            else:
                numbers[stack.pop()] = len(numbers)
                nodes.append((self.order[node.node_var()], high, low))
        return Graph(nodes, numbers[root])

    def minimal_sets(self, function: Any, working: bool) -> Graph:
        """The minimal paths (or cuts) of a monotone function, as a graph of sets.

        Each route to node 1 is one set: the elements at which it takes the first branch.
        """
        from oxidd.zbdd import ZBDDManager

        graph = self.graph(function)
        manager = ZBDDManager(MAX_NODES, _CACHE_ENTRIES, 1)
        manager.add_vars(len(self.order))
        singletons = {name: manager.singleton(i) for i, name in enumerate(self.order)}
        no_sets, empty_set = manager.empty(), manager.base()
        families = [no_sets, empty_set] if working else [empty_set, no_sets]
        functions = [~self.true, self.true]
        with node_limit():
            for name, high, low in graph.nodes:
                if not functions[low].imp(functions[high]).valid():
                    message = _(
                        "The failure of {name} can make this system work, so it is not monotone "
                        "and has no minimal paths or cuts. Its P and Q can still be found."
                    )
                    raise InputError(message.format(name=name))
                functions.append(self.variables[name].ite(functions[high], functions[low]))
                taken, left = (families[i] for i in ((high, low) if working else (low, high)))
                families.append(singletons[name].make_node(taken - left, left))
        return self._as_graph(families[graph.root], {no_sets: FALSE, empty_set: TRUE})
