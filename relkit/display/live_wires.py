"""Which boxes and wires of a block diagram carry the flow from its inlet to its outlet."""

from collections import Counter
from collections.abc import Collection

from relkit.display.block_layout import Layout, Point, Shape
from relkit.structure.blocks import Element


def _rounded(point: Point) -> Point:
    return round(point[0], 6), round(point[1], 6)


def _terminals(box: Shape, wire_ends: Collection[Point]) -> list[Point]:
    (left, top), (right, bottom) = box.start, box.end
    x, y = (left + right) / 2, (top + bottom) / 2
    sides = map(_rounded, [(left, y), (right, y), (x, top), (x, bottom)])
    return [point for point in sides if point in wire_ends]


def live_shapes(layout: Layout, carrying: Collection[str]) -> set[Shape]:
    """The boxes of the `carrying` elements and the wires between them, less every dead end."""
    links = {s: [_rounded(s.start), _rounded(s.end)] for s in layout.shapes if s.kind == "wire"}
    wire_ends = {point for ends in links.values() for point in ends}
    for shape in layout.shapes:
        if isinstance(shape.block, Element) and shape.block.name in carrying:
            links[shape] = _terminals(shape, wire_ends)
    while True:
        meeting = Counter(point for ends in links.values() for point in ends)
        meeting.update([(0, 0), _rounded((layout.length, 0))])
        kept = {s: ends for s, ends in links.items() if all(meeting[end] > 1 for end in ends)}
        if len(kept) == len(links):
            return set(kept)
        links = kept
