from hypothesis import given

from relkit import parse
from relkit.display.diagram import layout_of
from relkit.display.live_wires import live_shapes
from relkit.display.widgets.block_diagram import BlockDiagram
from tests import oracle


@given(oracle.problems())
def test_the_lit_wires_reach_both_ends_just_when_the_scheme_works(problem):
    scheme, p = problem
    up = {name for name in p if p[name] > 0.5}
    carrying = {name for path in scheme.minimal_paths() if up >= set(path) for name in path}
    layout = layout_of(scheme)
    lit = live_shapes(layout, carrying)
    assert any(shape.start == (0, 0) for shape in lit) == oracle.works(scheme, up)
    assert {shape.block.name for shape in lit if shape.kind == "box"} == carrying


def test_a_wire_to_a_failed_element_is_dark():
    layout = layout_of(parse("1 | 2"))
    assert not any(shape.end[1] > 0 for shape in live_shapes(layout, {"x1"}))


def test_the_diagram_names_the_paths_left_or_the_cut():
    widget = BlockDiagram()
    widget.set(x1=True, x5=True)
    assert widget.readout == "The system works. Paths left, 1 of 4: 2-3-4."
    assert widget.controls["x1"].description == "Restore 1"
    widget.set(x3=True)
    assert widget.readout.endswith("It is cut at 1-3-5.")
