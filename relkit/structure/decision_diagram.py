"""Binary decision diagrams: the exact engine for any logic function, repeats and all.

A diagram asks about one element at each node and ends in "works" or "failed". Its branches
exclude one another, so P(node) = p·P(if it works) + q·P(if it failed), with no subtraction.
This is the only module that knows of oxidd.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import groupby
from typing import Any

import numpy as np

from relkit.errors import InputError, TooLargeError
from relkit.i18n import _
from relkit.lock import solver
from relkit.structure.blocks import Element, KofN, Structure
from relkit.structure.probabilities import Probabilities, is_symbolic

MAX_NODES = 1 << 21
MAX_ELEMENTS = 5_000  # oxidd recurses once per element, on a stack that is small on Windows
FALSE, TRUE = 0, 1

_TRIAL_NODES = (1 << 16, 1 << 19)
_VALUES_AT_ONCE = 1 << 21  # nodes × time points
_HEADROOM = 20
_MAX_RANKED = 100  # parts of one block; ranking them costs the square of this
_WIDE = 12  # nodes per element from which numpy beats a plain loop

# A product of literals: ("x1", True) stands for x₁, and ("x1", False) for its inversion.
Term = tuple[tuple[str, bool], ...]
PartsOf = Callable[[Structure], Sequence[Structure]]


@dataclass(frozen=True)
class Graph:
    """A finished diagram as plain data. Nodes 0 and 1 are the ends; `nodes` starts at 2.

    Each node is (element, next node if it works, next node if not), and follows those two.
    `order` is the order in which the elements are asked about; the last one's nodes come first.
    """

    nodes: Sequence[tuple[str, int, int]]
    root: int
    order: tuple[str, ...]

    @cached_property
    def _levels(self) -> list[tuple[str, tuple[slice, Any, Any]]]:
        """For each element, the last first: its nodes, and arrays of their two branches."""
        names, *branches = zip(*self.nodes, strict=True)
        high, low = (np.array([FALSE, TRUE, *ends]) for ends in branches)
        levels, start = [], 2
        for name, group in groupby(names):
            nodes = slice(start, start := start + len(list(group)))
            levels.append((name, (nodes, high[nodes], low[nodes])))
        return levels

    def _is_wide(self, pairs: Mapping[str, Probabilities]) -> bool:
        wide = len(self.nodes) > _WIDE * len(self.order)
        return wide and not any(is_symbolic(pair.P) for pair in pairs.values())

    def _values(self, pairs: Mapping[str, Probabilities], end: int) -> Any:
        """The probability of reaching `end` from each node."""
        values: Any = [int(end == FALSE), int(end == TRUE)]
        if self._is_wide(pairs):
            values = np.zeros((len(self.nodes) + 2, *_shape(pairs)))
            values[end] = 1
            for name, (nodes, high, low) in self._levels:
                values[nodes] = pairs[name].P * values[high] + pairs[name].Q * values[low]
        else:
            for name, high, low in self.nodes:
                p, q = pairs[name]
                values.append(p * values[high] + q * values[low])
        return values

    def _in_slices(
        self, work: Callable[..., list[Any]], pairs: Mapping[str, Probabilities]
    ) -> list[Any]:
        """Long arrays go through a slice at a time, since every node holds one."""
        shape = _shape(pairs)
        size, step = int(np.prod(shape)), max(1, _VALUES_AT_ONCE // (len(self.nodes) + 2))
        if size <= step:
            return work(pairs)
        flat = {name: [np.broadcast_to(x, shape).ravel() for x in pairs[name]] for name in pairs}
        slices = []
        for start in range(0, size, step):
            part = slice(start, start + step)
            found = work({name: Probabilities(p[part], q[part]) for name, (p, q) in flat.items()})
            slices.append([value + np.zeros(min(step, size - start)) for value in found])
        return list(np.concatenate(slices, axis=1).reshape(-1, *shape))

    def probability(self, pairs: Mapping[str, Probabilities], end: int) -> Any:
        """P for the end TRUE, and Q for the end FALSE."""
        return self._in_slices(lambda part: [self._values(part, end)[self.root] + 0], pairs)[0]

    def probabilities(self, pairs: Mapping[str, Probabilities]) -> Probabilities:
        return Probabilities(self.probability(pairs, TRUE), self.probability(pairs, FALSE))

    def derivatives(self, pairs: Mapping[str, Probabilities], symbolic: bool) -> dict[str, Any]:
        """∂P/∂p for every element, in one pass from the root."""
        found = self._in_slices(partial(self._derivatives, symbolic=symbolic), pairs)
        return dict(zip(pairs, found, strict=True))

    def _derivatives(self, pairs: Mapping[str, Probabilities], symbolic: bool) -> list[Any]:
        works, fails = self._values(pairs, TRUE), self._values(pairs, FALSE)

        def difference(high: Any, low: Any) -> Any:
            if symbolic:
                return works[high] - works[low]
            # Of two equal differences, that of the smaller numbers keeps its digits.
            likely = works[low] > 0.5
            return likely * (fails[low] - fails[high]) + (1 - likely) * (works[high] - works[low])

        derivatives: dict[str, Any] = dict.fromkeys(pairs, 0)
        wide = isinstance(works, np.ndarray)
        reached: Any = np.zeros_like(works) if wide else [0] * len(works)
        reached[self.root] = 1
        if wide:
            for name, (nodes, high, low) in reversed(self._levels):
                derivatives[name] = (reached[nodes] * difference(high, low)).sum(axis=0)
                np.add.at(reached, high, reached[nodes] * pairs[name].P)
                np.add.at(reached, low, reached[nodes] * pairs[name].Q)
        else:
            for node in range(len(works) - 1, TRUE, -1):
                name, high, low = self.nodes[node - 2]
                derivatives[name] = derivatives[name] + reached[node] * difference(high, low)
                reached[high] = reached[high] + reached[node] * pairs[name].P
                reached[low] = reached[low] + reached[node] * pairs[name].Q
        return list(derivatives.values())

    def routes(self) -> Iterator[Term]:
        """Every way from the root to TRUE. They exclude one another."""
        stack: list[tuple[int, Term]] = [(self.root, ())]
        while stack:
            node, term = stack.pop()
            if node == TRUE:
                yield term
            elif node != FALSE:
                name, high, low = self.nodes[node - 2]
                stack += [(low, (*term, (name, False))), (high, (*term, (name, True)))]


def _shape(pairs: Mapping[str, Probabilities]) -> tuple[int, ...]:
    return np.broadcast_shapes(*{getattr(pair.P, "shape", ()) for pair in pairs.values()})


def _too_tangled() -> TooLargeError:
    message = _(
        "The model is too tangled to solve exactly in the room of {limit:,} decision nodes. "
        "Solve its independent parts separately, or estimate it by simulation."
    )
    return TooLargeError(message.format(limit=MAX_NODES))


@contextmanager
def node_limit() -> Iterator[None]:
    """Turn the engine's running out of nodes into an error for the user."""
    from oxidd.util import DDMemoryError

    try:
        yield
    except DDMemoryError:
        raise _too_tangled() from None


class Logic:
    """Logic functions of the named elements, combined with `&`, `|` and `~`.

    The order of the names decides the cost; depth-first is good. Work inside `node_limit()`.
    """

    @solver
    def __init__(
        self, order: Sequence[str], capacity: int | None = None, expected_nodes: int = 1 << 16
    ) -> None:
        from oxidd.bdd import BDDManager

        if len(order) > MAX_ELEMENTS:
            message = _(
                "The model has {count:,} elements, and at most {limit:,} are solved together. "
                "Solve its independent parts separately, and use each as one element."
            )
            raise TooLargeError(message.format(count=len(order), limit=MAX_ELEMENTS))
        self.order = tuple(order)
        # Too small a cache costs a hundredfold in time; a large one takes long to clear.
        self._cache_entries = min(max(expected_nodes, 1 << 12), 1 << 20)
        self._capacity = capacity or MAX_NODES
        self._manager = BDDManager(self._capacity, self._cache_entries, 1)
        self._manager.add_vars(len(self.order))
        self.true = self._manager.true()
        self._levels = {name: level for level, name in enumerate(self.order)}
        self.variables = {name: self._manager.var(level) for name, level in self._levels.items()}

    @classmethod
    def of(cls, structure: Structure) -> tuple["Logic", Any]:
        """The logic of a structure's elements, and the structure's own function."""
        logic = cls(_depth_first(structure, _parts))
        with node_limit():
            return logic, structure.logic(logic.variables, logic.true)

    @classmethod
    def around(cls, graph: Graph) -> "Logic":
        """Room for further work on a finished diagram."""
        return cls(graph.order, expected_nodes=32 * len(graph.nodes))

    def functions(self, graph: Graph) -> list[Any]:
        """The function at each node of a diagram that has this order."""
        functions = [~self.true, self.true]
        for name, high, low in graph.nodes:
            functions.append(self.variables[name].ite(functions[high], functions[low]))
        return functions

    def require_room(self, functions: Iterable[Any]) -> None:
        """Give up before joining large functions, which can take minutes and yet fit."""
        from oxidd.util import DDMemoryError

        if self._manager.approx_num_inner_nodes() < self._capacity // 4:
            return  # counting takes time
        if any(function.node_count() * _HEADROOM > self._capacity for function in functions):
            raise DDMemoryError

    def product(self, term: Term) -> Any:
        function = self.true
        for name, works in sorted(term, key=lambda literal: -self._levels[literal[0]]):
            function &= self.variables[name] if works else ~self.variables[name]
        return function

    def graph(self, function: Any) -> Graph:
        return self._as_graph(function, {~self.true: FALSE, self.true: TRUE})

    def _as_graph(self, root: Any, numbers: dict[Any, int]) -> Graph:
        if root in numbers:
            return Graph([], numbers[root], self.order)
        numbers[root] = 2
        found, branches = [root], []
        for node in found:
            for branch in node.cofactors():
                number = numbers.setdefault(branch, len(found) + 2)
                if number == len(found) + 2:
                    found.append(branch)
                branches.append(number)
        levels = np.array([node.node_var() for node in found])
        deepest_first = np.argsort(-levels, kind="stable")
        renumbered = np.arange(len(numbers))
        renumbered[deepest_first + 2] = np.arange(2, len(numbers))
        high, low = renumbered[np.reshape(branches, (-1, 2))[deepest_first]].T.tolist()
        names = np.array(self.order, dtype=object)[levels[deepest_first]].tolist()
        return Graph(list(zip(names, high, low, strict=True)), int(renumbered[2]), self.order)

    def minimal_sets(self, function: Any, working: bool) -> Graph:
        graph = self.graph(function)
        require_monotone(graph)
        return minimal_sets(graph, working)


def add_product(total: Any, one: Any, other: Any) -> Any:
    """total ∨ one·other, without building the product: that takes half the nodes."""
    return one.ite(other | total, total)


def _parts(block: Structure) -> Sequence[Structure]:
    return block.parts


def _supports(root: Structure, parts_of: PartsOf) -> dict[int, int]:
    """The elements under each block, as the bits of a number."""
    supports: dict[int, int] = {}
    bits: dict[str, int] = {}
    stack = [(root, False)]
    while stack:
        block, parts_done = stack.pop()
        parts = parts_of(block)
        if parts_done:
            for part in parts:
                supports[id(block)] |= supports[id(part)]
        elif id(block) not in supports:
            supports[id(block)] = 0
            if isinstance(block, Element) and not parts:
                supports[id(block)] = bits.setdefault(block.name, 1 << len(bits))
            stack += [(block, True), *((part, False) for part in parts)]
    return supports


def _most_shared_first(support: int, placed: int) -> tuple[float, int]:
    return -(support & placed).bit_count() / (support.bit_count() or 1), support.bit_count()


def _largest_first(support: int, placed: int) -> int:
    return -support.bit_count()


def _depth_first(
    root: Structure, parts_of: PartsOf, rank: Callable[[int, int], Any] | None = None
) -> list[str]:
    """The elements as a depth-first walk meets them, taking parts by `rank` or as written."""
    supports = _supports(root, parts_of) if rank else {}
    names: dict[str, None] = {}
    seen: set[int] = set()
    placed = 0
    stack = [[root]]
    while stack:
        waiting = stack[-1]
        if not waiting:
            stack.pop()
            continue
        if rank and len(waiting) <= _MAX_RANKED:
            waiting.sort(key=lambda part: rank(supports[id(part)], placed), reverse=True)
        block = waiting.pop()
        if id(block) not in seen:
            seen.add(id(block))
            if isinstance(block, KofN) and 2 * block.k * (len(block.parts) - block.k) > MAX_NODES:
                raise _too_tangled()  # in any order, and it would take a minute to find out
            if parts := parts_of(block):
                stack.append(list(reversed(parts)))
            elif isinstance(block, Element):
                names[block.name] = None
                placed |= supports.get(id(block), 0)
    return list(names)


def build(root: Structure, function: Callable[[Logic], Any], parts_of: PartsOf = _parts) -> Graph:
    """The diagram of `function`, whose elements are found under `root` through `parts_of`.

    No one order suits every model, and a poor one costs without bound. So three depth-first
    orders are tried in a little room, then in more.
    """
    from oxidd.util import DDMemoryError

    ranks: list[Any] = [None, _most_shared_first, _largest_first]
    for capacity in [*(nodes for nodes in _TRIAL_NODES if nodes < MAX_NODES), MAX_NODES]:
        tried = []
        for rank in ranks:
            if (order := _depth_first(root, parts_of, rank)) not in tried:
                tried.append(order)
                with suppress(DDMemoryError):
                    logic = Logic(order, capacity, expected_nodes=capacity)
                    return logic.graph(function(logic))
        ranks = [_most_shared_first, _largest_first, None]  # the best bet for a tangled model
    raise _too_tangled()


def diagram(structure: Structure) -> Graph:
    return build(structure, lambda logic: structure.logic(logic.variables, logic.true))


def harmful_elements(graph: Graph) -> list[str]:
    """The elements whose failure can make the function true. A monotone function has none."""
    with node_limit():
        functions = Logic.around(graph).functions(graph)
        harmful = {
            name
            for name, high, low in graph.nodes
            if not functions[low].imp(functions[high]).valid()
        }
    return [name for name in graph.order if name in harmful]


def require_monotone(graph: Graph) -> None:
    if harmful := harmful_elements(graph):
        message = _(
            "The failure of {name} can make this system work, so it is not monotone "
            "and has no minimal paths or cuts. Its P and Q can still be found."
        )
        raise InputError(message.format(name=harmful[0]))


def critical_states(graph: Graph, names: Iterable[str]) -> Iterator[Graph]:
    """For each element, the states of the others in which it decides: f(xᵢ = 1) ≠ f(xᵢ = 0)."""
    logic = Logic.around(graph)
    with node_limit():
        function = logic.functions(graph)[graph.root]
        for name in names:
            variable = logic.variables[name]
            yield logic.graph(function.exists(variable) & ~function.forall(variable))
            if logic._manager.approx_num_inner_nodes() > MAX_NODES // 2:
                logic._manager.gc()


def minimal_sets(graph: Graph, working: bool) -> Graph:
    """The minimal paths (or cuts) of a monotone function, as a graph of sets.

    Each route to node 1 is one set: the elements at which it takes the first branch.
    """
    from oxidd.zbdd import ZBDDManager

    logic = Logic.around(graph)
    manager = ZBDDManager(MAX_NODES, logic._cache_entries, 1)
    manager.add_vars(len(graph.order))
    singletons = {name: manager.singleton(i) for i, name in enumerate(graph.order)}
    no_sets, empty_set = manager.empty(), manager.base()
    families = [no_sets, empty_set] if working else [empty_set, no_sets]
    with node_limit():
        for name, high, low in graph.nodes:
            taken, left = (families[i] for i in ((high, low) if working else (low, high)))
            families.append(singletons[name].make_node(taken - left, left))
    return logic._as_graph(families[graph.root], {no_sets: FALSE, empty_set: TRUE})


def prime_terms(graph: Graph) -> Iterator[Term]:
    """Products whose sum is the function, none of which can lose a literal."""
    logic = Logic.around(graph)
    with node_limit():
        function = uncovered = logic.functions(graph)[graph.root]
        while (states := uncovered.pick_cube()) is not None:
            term = {
                name: state
                for name, state in zip(graph.order, states, strict=True)
                if state is not None
            }
            product = logic.product(tuple(term.items()))
            for name in list(term):
                shorter = product.exists(logic.variables[name])
                if shorter.imp(function).valid():
                    product = shorter
                    del term[name]
            uncovered &= ~product
            yield tuple(term.items())
