"""Where the boxes and wires of a block diagram go. Pure geometry: nothing is drawn here.

A block is laid out along the flow, from its inlet at (0, 0) to its outlet at (length, 0). Blocks
take rectangles that never meet, which is why nothing overlaps. A bridge's link flows downward,
so inside it along and across are exchanged, while boxes and text stay upright.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from relkit.structure.blocks import Bridge, Constant, Element, KofN, Not, Series, Structure

BOX_HEIGHT = 0.62
LEAD = 0.36
GAP = 0.26
_FRAME_MARGIN = 0.13
_CAPTION_SIZE = (1.1, 0.34)
_SIGN_RADIUS = 0.11

Point = tuple[float, float]  # across grows downward


@dataclass(frozen=True)
class Shape:
    """A wire runs from `start` to `end`; for the other kinds these are opposite corners."""

    kind: Literal["wire", "box", "frame", "caption", "joint", "inversion", "break"]
    start: Point
    end: Point
    block: Structure | None = None

    def mapped(self, move: Callable[[float, float], Point]) -> "Shape":
        return replace(self, start=move(*self.start), end=move(*self.end))


@dataclass
class Layout:
    length: float
    above: float = 0.0
    below: float = 0.0
    shapes: list[Shape] = field(default_factory=list)

    def place(self, other: "Layout", along: float, across: float = 0.0) -> None:
        self.shapes += [s.mapped(lambda x, y: (x + along, y + across)) for s in other.shapes]
        self.above = max(self.above, other.above - across)
        self.below = max(self.below, other.below + across)

    def wire(self, *points: Point) -> None:
        self.shapes += [
            Shape("wire", start, end) for start, end in pairwise(points) if start != end
        ]

    def joint(self, point: Point) -> None:
        self.shapes.append(Shape("joint", point, point))


def _chain(parts: Sequence[Layout]) -> Layout:
    chain = Layout(0.0)
    for i, part in enumerate(parts):
        if i:
            chain.wire((chain.length, 0), (chain.length + LEAD, 0))
            chain.length += LEAD
        chain.place(part, chain.length)
        chain.length += part.length
    return chain


def _stretched(part: Layout, length: float) -> Layout:
    whole, margin = Layout(length), (length - part.length) / 2
    whole.place(part, margin)
    whole.wire((0, 0), (margin, 0))
    whole.wire((length - margin, 0), (length, 0))
    return whole


def _branches(parts: Sequence[Layout], levels: Sequence[float]) -> Layout:
    """Parts of one length between two buses."""
    whole = Layout(parts[0].length)
    for part, level in zip(parts, levels, strict=True):
        whole.place(part, 0, level)
    for bus in (0, whole.length):
        stops = sorted({0.0, *levels})
        whole.wire(*((bus, stop) for stop in stops))
        for stop in stops[1:-1]:
            whole.joint((bus, stop))
    return whole


def _levels(parts: Sequence[Layout], gaps: Sequence[float]) -> list[float]:
    levels = [0.0]
    for (upper, lower), gap in zip(pairwise(parts), gaps, strict=True):
        levels.append(levels[-1] + upper.below + gap + lower.above)
    middle = levels[-1] / 2
    # A branch just off the axis would make a small, ugly step in the wire.
    nearest = min(levels, key=lambda level: abs(level - middle))
    axis = nearest if abs(nearest - middle) < 1.5 * GAP else middle
    return [level - axis for level in levels]


def _parallel(parts: Sequence[Layout]) -> Layout:
    length = max(part.length for part in parts) + 2 * LEAD
    levels = _levels(parts, [GAP] * (len(parts) - 1))
    return _branches([_stretched(part, length) for part in parts], levels)


def _voting(block: KofN, parts: Sequence[Layout], downward: bool) -> Layout:
    """As in parallel, with a dashed frame round the m parts that are needed."""
    along, across = _CAPTION_SIZE[::-1] if downward else _CAPTION_SIZE
    inner = max(along, *(part.length for part in parts)) + 2 * _FRAME_MARGIN
    length = inner + 2 * GAP
    gaps = [GAP + _FRAME_MARGIN * (i == block.k) for i in range(1, len(parts))]
    levels = _levels(parts, gaps)
    whole = _branches([_stretched(part, length) for part in parts], levels)
    top = levels[0] - parts[0].above - _FRAME_MARGIN
    bottom = levels[block.k - 1] + parts[block.k - 1].below + _FRAME_MARGIN
    left = (length - along) / 2
    whole.shapes += [
        Shape("frame", (GAP, top), (GAP + inner, bottom), block),
        Shape("caption", (left, top - across), (left + along, top), block),
    ]
    whole.above, whole.below = across - top, max(whole.below, bottom)
    return whole


def _bridge(a: Layout, b: Layout, link: Layout, d: Layout, e: Layout) -> Layout:
    left = max(a.length, b.length) + 2 * LEAD
    right = max(d.length, e.length) + 2 * LEAD
    # The link lies in a corridor of its own, clear of both rails' blocks.
    clearance = [max(0.0, side - LEAD / 2) for side in (link.above, link.below)]
    middle, length = left + clearance[0], left + sum(clearance) + right
    rails = []
    for first, second in ((a, d), (b, e)):
        rail = Layout(length)
        rail.place(_stretched(first, left), 0)
        rail.wire((left, 0), (middle, 0), (length - right, 0))
        rail.place(_stretched(second, right), length - right)
        rail.joint((middle, 0))
        rails.append(rail)
    span = max(link.length + 2 * (LEAD + GAP / 2), rails[0].below + GAP + rails[1].above)
    whole = _branches(rails, [-span / 2, span / 2])
    upright = _stretched(link, span).shapes
    whole.shapes += [shape.mapped(lambda x, y: (middle + y, x - span / 2)) for shape in upright]
    return whole


def _sign(kind: Literal["inversion", "break"]) -> Layout:
    size = _SIGN_RADIUS
    return Layout(2 * size, size, size, [Shape(kind, (0, -size), (2 * size, size))])


def _inverted(part: Layout) -> Layout:
    """A small circle at the outlet, as on a logic gate; a frame shows what it applies to."""
    if len(part.shapes) > 1:
        part = _stretched(part, part.length + 2 * GAP)
        part.above += _FRAME_MARGIN
        part.below += _FRAME_MARGIN
        part.shapes.append(Shape("frame", (0, -part.above), (part.length, part.below)))
    whole = Layout(part.length + 2 * _SIGN_RADIUS)
    whole.place(part, 0)
    whole.place(_sign("inversion"), part.length)
    return whole


def _arrange(block: Structure, box_width: Callable[[str], float], downward: bool) -> Layout:
    if isinstance(block, Element):
        size = (box_width(block.name), BOX_HEIGHT)
        along, across = size[::-1] if downward else size
        box = Shape("box", (0, -across / 2), (along, across / 2), block)
        return Layout(along, across / 2, across / 2, [box])
    if isinstance(block, Constant):
        return _stretched(Layout(0.0) if block.value else _sign("break"), 1.0)
    parts = [
        _arrange(part, box_width, downward != (isinstance(block, Bridge) and place == 2))
        for place, part in enumerate(block.parts)
    ]
    match block:
        case Series():
            return _chain(parts)
        case KofN():
            return _voting(block, parts, downward)
        case Bridge():
            return _bridge(*parts)
        case Not():
            return _inverted(parts[0])
    return _parallel(parts)


def arrange(structure: Structure, box_width: Callable[[str], float]) -> Layout:
    """The whole diagram, with a lead at each end."""
    body = _arrange(structure, box_width, downward=False)
    return _stretched(body, body.length + 2.6 * LEAD)
