"""Every widget in the package, found by itself, and the base that they share."""

from itertools import product

import pytest
from matplotlib import pyplot

from relkit.display.widgets import Explorer, choice, log_slider, slider, switch, whole_slider
from relkit.errors import InputError
from tests import workbook

pytestmark = pytest.mark.filterwarnings("error")


class Sample(Explorer):
    def __init__(self):
        self.draws = 0
        super().__init__(
            slope=slider("Slope", 0.5, 0, 1, 0.05),
            points=whole_slider("Points", 3, 2, 5),
            scale=log_slider("Scale", 1, 1e-3, 10),
            marker=choice("Marker", {"Dots": "o", "Squares": "s"}),
            refuse=switch("Refuse"),
        )

    def prepare(self, picture):
        self.axes = picture.subplots()
        self.axes.set(xlabel="x", ylabel="y")
        self.axes.axhline(0)

    def draw(self, slope, points, scale, marker, refuse):
        self.draws += 1
        if refuse:
            raise InputError("No <such> line.")
        self.axes.plot([slope * scale * x for x in range(points)], marker=marker, label="line")
        self.axes.legend()
        return f"slope {slope}"


def artists(widget):
    return sum(len(axes.get_children()) for axes in widget.picture.axes)


@pytest.mark.parametrize("kind", [Sample, *workbook.widget_classes()], ids=lambda k: k.__name__)
def test_a_widget_survives_both_ends_of_every_control(kind):
    figures = pyplot.get_fignums()
    widget = kind()
    start, first, count = widget.values, widget.readout, artists(widget)
    assert first and not widget.refused
    assert workbook.unlabelled(widget.picture) == []
    ends = {name: workbook.ends(control) for name, control in widget.controls.items()}
    settings = [{name: value} for name in ends for value in ends[name] if value != start[name]]
    # Opposite extremes meet too: a high load with few repairers, and the like.
    for even, odd in product((0, -1), repeat=2):
        settings.append({name: ends[name][odd if i % 2 else even] for i, name in enumerate(ends)})
    pictures = set()
    for setting in settings:
        widget.set(**start | setting)
        assert "nan" not in widget.readout.lower().split(), setting
        pictures.add(widget.png)
    assert len(pictures) > 1
    widget.set(**start)
    assert (widget.readout, artists(widget)) == (first, count)
    assert pyplot.get_fignums() == figures


def test_a_moved_control_redraws_and_moving_it_back_restores_the_picture():
    widget = Sample()
    widget.redraw()
    before = widget.png
    widget.controls["slope"].value = 1
    assert widget.readout == "slope 1.0" and widget.png != before
    widget.controls["slope"].value = 0.5
    assert widget.png == before


def test_several_controls_move_with_one_redraw():
    widget = Sample()
    widget.set(slope=1, points=5)
    assert widget.draws == 2
    with pytest.raises(InputError, match="The controls are slope, points"):
        widget.set(slop=1)


def test_a_refusal_is_shown_and_the_widget_recovers():
    widget = Sample()
    widget.set(refuse=True)
    assert widget.refused and widget.readout == "No <such> line."
    widget.set(refuse=False)
    assert not widget.refused
