import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from matplotlib.patches import Circle, PathPatch, Polygon

from relkit.display.integrity import draw_scheme
from relkit.display.integrity.drawing import BIG, SMALL
from relkit.display.integrity.vertices import Network
from relkit.errors import InputError, TooLargeError
from relkit.integrity import IntegrityScheme
from relkit.modelfile import load_example
from tests import large_models, oracle
from tests.integrity import brute_force

SCHEMES = {
    "bridge": load_example("bridge"),
    "controller": load_example("controller"),
    "loops": IntegrityScheme(large_models.grid_nodes(2, 3)),
    "words": IntegrityScheme(
        {
            "питание": "генератор | батарея & ~перегрев",
            "hold": "x7 & (k_of_n(2, a, b, c) | hold)",
            "system": "циркуляционный_насос & питание & hold",
        }
    ),
    "one": IntegrityScheme({"y1": "x1"}),
}


def patches(picture, kind):
    return [patch for patch in picture.axes[0].patches if isinstance(patch, kind)]


@settings(max_examples=40)
@given(brute_force.schemes())
def test_the_vertices_and_arcs_mean_what_the_equations_do(problem):
    layers, _criterion, p = problem
    network = Network(layers[0] | layers[1])

    def gives(place, true, up):
        vertex = network.vertices[place]
        arcs = [arc for arc in network.arcs if arc.target == place]
        arrows = [arc.source in true for arc in arcs if not arc.conjunctive]
        return (
            (not vertex.element or vertex.element in up)
            and (not arrows or sum(arrows) >= max(vertex.needed, 1))
            and all(arc.source in true for arc in arcs if arc.conjunctive)
        )

    for up in list(oracle.subsets(list(p)))[::3]:
        true = set()
        while more := {v for v in range(len(network.vertices)) if gives(v, true, up)} - true:
            true |= more
        for place, vertex in enumerate(network.vertices):
            if vertex.node:
                assert (place in true) == brute_force.holds(layers, oracle.Element(vertex.node), up)


def test_the_signs_of_the_bridge():
    picture = draw_scheme(SCHEMES["bridge"], "y3 & ~y4", key=False)
    circles = patches(picture, Circle)
    assert [sum(c.radius == radius for c in circles) for radius in (BIG, SMALL)] == [5, 1]
    filled = [c.get_facecolor()[0] < 0.5 for c in circles if c.radius < SMALL]
    assert sorted(filled) == [False, True, True]  # one ring and two dots
    assert len(patches(picture, Polygon)) == 6
    assert picture.to_png().startswith(b"\x89PNG")


@pytest.mark.parametrize("name", SCHEMES)
def test_nothing_overlaps(name):
    picture = draw_scheme(SCHEMES[name])
    picture.draw_without_rendering()
    axes = picture.axes[0]
    vertices = [circle for circle in patches(picture, Circle) if circle.radius >= SMALL]
    steps = np.linspace(0, 1, 30)
    curves = [c for p in patches(picture, PathPatch) for c, _ in p.get_path().iter_bezier()]
    points = np.concatenate([np.empty((0, 2)), *(curve(steps) for curve in curves)])
    for one, other in itertools.combinations(vertices, 2):
        assert np.hypot(*np.subtract(one.center, other.center)) > one.radius + other.radius
    for circle in vertices:
        assert (np.hypot(*(points - circle.center).T) > circle.radius - 1e-6).all()
    boxes = [text.get_window_extent() for text in axes.texts if text.get_text()]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    for box in boxes:
        assert picture.bbox.count_contains(box.corners()) == 4
        assert not box.count_contains(axes.transData.transform(points))


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(TooLargeError, match="naming a node"):
        draw_scheme(IntegrityScheme(large_models.grid_nodes(8, 8)))
    with pytest.raises(InputError, match="IntegrityScheme or a Model"):
        draw_scheme("x1 & x2")
