"""The logical equations of a scheme: which nodes each one needs, and where they form loops."""

from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

from relkit.errors import InputError
from relkit.i18n import _
from relkit.structure.blocks import Element, Not, Structure


class NodeError(InputError):
    """A mistake in one node's equation. `node` lets the reader of a file find the line."""

    def __init__(self, message: str, node: str = "") -> None:
        super().__init__(message)
        self.node = node


def names_in(expression: Structure) -> list[str]:
    """Each name once, in the order written."""
    return list(dict.fromkeys(part.name for part in expression.walk() if isinstance(part, Element)))


class Equations:
    """node = expression, for every node. A name that is not a node's is an element's."""

    def __init__(self, nodes: Mapping[str, Structure]) -> None:
        self.nodes = nodes
        self.names = {node: names_in(expression) for node, expression in nodes.items()}
        self.inputs = {node: [n for n in self.names[node] if n in nodes] for node in nodes}
        self.groups = _groups(self.inputs)
        self.inverted: dict[str, set[str]] = {
            node: set(_inverted_names(expression)) for node, expression in nodes.items()
        }
        for group in filter(self.is_loop, self.groups):
            self._refuse_inversion(group)

    def is_loop(self, group: list[str]) -> bool:
        return len(group) > 1 or group[0] in self.inputs[group[0]]

    def needed(self, names: Iterable[str]) -> list[str]:
        """The nodes among these names and all that they rest on, the nearest first."""
        found = [name for name in dict.fromkeys(names) if name in self.nodes]
        seen = set(found)
        for node in found:
            found += [name for name in self.inputs[node] if name not in seen]
            seen.update(self.inputs[node])
        return found

    def _refuse_inversion(self, loop: list[str]) -> None:
        members = set(loop)
        for node in loop:
            if inverted := sorted(self.inverted[node] & members):
                message = _(
                    "Node {node} inverts {name}, which depends on {node} in turn. A loop through "
                    "an inversion has no least solution: remove the ~ or break the loop."
                )
                raise NodeError(message.format(node=node, name=inverted[0]), node)


def _inverted_names(expression: Structure) -> Iterable[str]:
    stack, seen = [(expression, False)], set()
    while stack:
        block, inverted = stack.pop()
        if (id(block), inverted) not in seen:
            seen.add((id(block), inverted))
            if inverted and isinstance(block, Element):
                yield block.name
            stack += [(part, inverted or isinstance(block, Not)) for part in block.parts]


def _groups(inputs: Mapping[str, list[str]]) -> list[list[str]]:
    """Nodes that depend on one another share a group. Each group follows those it needs."""
    try:
        return [[node] for node in TopologicalSorter(inputs).static_order()]
    except CycleError:
        from scipy.sparse import csr_array  # slow to import, and most schemes have no loop
        from scipy.sparse.csgraph import connected_components

    place = {node: i for i, node in enumerate(inputs)}
    arcs = [(place[node], place[name]) for node in inputs for name in inputs[node]]
    ends = ([user for user, _input in arcs], [used for _user, used in arcs])
    matrix = csr_array(([1.0] * len(arcs), ends), shape=(len(place), len(place)))
    labels = connected_components(matrix, connection="strong")[1].tolist()
    members: dict[int, list[str]] = {}
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for node, label in zip(inputs, labels, strict=True):
        members.setdefault(label, []).append(node)
        sorter.add(label, *({labels[place[name]] for name in inputs[node]} - {label}))
    return [members[label] for label in sorter.static_order()]
