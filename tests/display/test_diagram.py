from itertools import combinations

import pytest
from hypothesis import assume, given

from relkit import bridge, k_of_n, parse, series
from relkit.display.diagram import draw, layout_of
from relkit.errors import InputError, TooLargeError
from relkit.structure import KofN
from tests import oracle


def shapes(scheme, *kinds):
    return [shape for shape in layout_of(scheme).shapes if shape.kind in kinds]


def spans(shape):
    return [sorted(pair) for pair in zip(shape.start, shape.end, strict=True)]


def overlap(first, second, slack=1e-9):
    pairs = zip(spans(first), spans(second), strict=True)
    return all(a[0] < b[1] - slack and b[0] < a[1] - slack for a, b in pairs)


@given(oracle.structures(inversions=True))
def test_nothing_overlaps(scheme):
    solids = shapes(scheme, "box", "caption", "inversion")
    wires = shapes(scheme, "wire")
    assert len(shapes(scheme, "box")) == scheme.size
    assert not any(overlap(*pair) for pair in combinations(solids, 2))
    assert not any(overlap(solid, wire) for solid in solids for wire in wires)
    assert not any(overlap(*pair) for pair in combinations(wires, 2))


def conducts(layout, up):
    """Trace the drawn wires and working boxes from inlet to outlet."""
    live = [
        shape
        for shape in layout.shapes
        if shape.kind == "wire" or (shape.kind == "box" and shape.block.name in up)
    ]
    reached = [shape for shape in live if shape.start == (0, 0)]
    for shape in reached:
        reached += [s for s in live if s not in reached and overlap(shape, s, slack=-1e-9)]
    return any(shape.end == (layout.length, 0) for shape in reached)


@given(oracle.problems())
def test_the_drawn_wiring_conducts_when_the_scheme_works(problem):
    scheme, p = problem
    assume(not any(isinstance(block, KofN) for block in scheme.walk()))
    up = {name for name in p if p[name] > 0.5}
    assert conducts(layout_of(scheme), up) == oracle.works(scheme, up)


def test_the_dashed_frame_holds_the_m_needed_elements():
    scheme = k_of_n(3, 1, 2, 3, 4, 5)
    [frame] = shapes(scheme, "frame")
    inside = [box.block.name for box in shapes(scheme, "box") if overlap(box, frame)]
    assert inside == ["x1", "x2", "x3"]


def test_a_bridges_link_lies_between_its_arms():
    box = {shape.block.name: spans(shape) for shape in shapes(bridge(1, 2, 3, 4, 5), "box")}
    assert box["x1"][0][1] < box["x3"][0][0] and box["x3"][0][1] < box["x4"][0][0]
    assert box["x1"][1][1] < box["x3"][1][0] and box["x3"][1][1] < box["x2"][1][0]


def test_a_scheme_shows_itself_as_a_picture():
    png, _size = parse("насос & (x1 | ~x2)")._repr_png_()
    assert png.startswith(b"\x89PNG")


def test_a_huge_scheme_is_refused_and_shown_as_text():
    scheme = series(*range(201))
    assert scheme._repr_png_() is None
    with pytest.raises(TooLargeError, match="one block at a time"):
        scheme.draw()


def test_one_element_needs_no_list_and_a_bad_width_is_named():
    scheme = parse("series(x1, x12)")
    listed = draw(scheme, failed=["x12"])._repr_png_()
    assert draw(scheme, failed=12)._repr_png_() == draw(scheme, failed="x12")._repr_png_() == listed
    assert draw(scheme)._repr_png_() != listed
    with pytest.raises(InputError, match="width"):
        draw(scheme, width=float("nan"))
