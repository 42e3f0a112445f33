"""A scheme's equations as vertices and arcs: y = x ∧ (∨ of arrows) ∧ (∧ of dots)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.structure.blocks import (
    Bridge,
    Constant,
    Element,
    KofN,
    Not,
    Parallel,
    Series,
    Structure,
)
from relkit.structure.names import label

MAX_VERTICES = 120
MAX_ARCS = 300


@dataclass
class Vertex:
    """Fictitious if it has no element. `needed` is the k of a vote among its arrows."""

    node: str = ""
    element: str = ""
    needed: int = 0
    inputs: int = 0


@dataclass(frozen=True)
class Arc:
    source: int
    target: int
    conjunctive: bool
    inverted: bool


def _flat(block: Structure, kind: type[Structure]) -> list[Structure]:
    parts, stack = [], [block]
    while stack:
        part = stack.pop()
        if isinstance(part, Bridge):
            part = part.combine(part.parts, Constant(True))
        if isinstance(part, kind):
            stack += reversed(part.parts)
        else:
            parts.append(part)
    return parts


class Network:
    """One vertex for each node, and more where an equation is too deep for one vertex."""

    def __init__(self, nodes: Mapping[str, Structure]) -> None:
        self.vertices: list[Vertex] = []
        self.arcs: list[Arc] = []
        self._nodes = nodes
        self._places: dict[Structure, int] = {}
        self._waiting: list[tuple[int, Structure]] = []
        for node, equation in nodes.items():
            self._places[Element(node)] = self._add(Vertex(node), equation)
        for node, equation in nodes.items():
            if self._is_element(equation):  # y1 = x1: the element's own vertex
                self._places.setdefault(equation, self._places[Element(node)])
        while self._waiting:
            self._wire(*self._waiting.pop(0))

    def _is_element(self, block: Structure) -> bool:
        return isinstance(block, Element) and block.name not in self._nodes

    def _add(self, vertex: Vertex, equation: Structure) -> int:
        self.vertices.append(vertex)
        self._waiting.append((len(self.vertices) - 1, equation))
        self._check_size()
        return len(self.vertices) - 1

    def _check_size(self) -> None:
        if len(self.vertices) > MAX_VERTICES or len(self.arcs) > MAX_ARCS:
            message = _(
                "The scheme is too large to draw: the limit is {vertices} vertices and {arcs} "
                "arcs. Draw a part of it by naming a node: draw_scheme(scheme, 'y5')."
            )
            raise TooLargeError(message.format(vertices=MAX_VERTICES, arcs=MAX_ARCS))

    def _wire(self, place: int, equation: Structure) -> None:
        vertex = self.vertices[place]
        dots = [part for part in _flat(equation, Series) if part != Constant(True)]
        elements = [part for part in dots if isinstance(part, Element) and self._is_element(part)]
        # y16 is the vertex of x16. Failing that, an element that has no rival is the vertex's own.
        namesakes = [part for part in elements if vertex.node == "y" + label(part.name)]
        if own := namesakes or (elements if len(elements) == 1 else []):
            vertex.element = own[0].name
            dots.remove(own[0])
        arrows: Sequence[Structure] = ()
        if len(dots) == 1 and isinstance(dots[0], KofN) and not vertex.element:
            vertex.needed, arrows, dots = dots[0].k, dots[0].parts, []
        elif len(dots) == 1:
            arrows, dots = _flat(dots[0], Parallel), []
        elif groups := [part for part in dots if isinstance(part, Parallel)]:
            arrows = _flat(groups[0], Parallel)
            dots.remove(groups[0])
        vertex.inputs = len(arrows) + len(dots)
        for parts, conjunctive in ((arrows, False), (dots, True)):
            for part in parts:
                source, inverted = self._source(part)
                self.arcs.append(Arc(source, place, conjunctive, inverted))
                self._check_size()

    def _source(self, block: Structure) -> tuple[int, bool]:
        inverted = False
        while isinstance(block, Not):
            block, inverted = block.parts[0], not inverted
        if block == Constant(False):
            block, inverted = Constant(True), not inverted
        if block not in self._places:
            self._places[block] = self._add(Vertex(), block)
        return self._places[block], inverted
