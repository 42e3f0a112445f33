from itertools import combinations, permutations

import pytest
import sympy
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.patches import FancyArrowPatch
from numpy.testing import assert_allclose

from relkit import queueing
from relkit.display.queue_plots import plot_state_probabilities
from relkit.display.state_graph import draw_state_graph
from relkit.errors import InputError, TooLargeError
from relkit.markov import MarkovChain

ELEMENT = MarkovChain({("up", "down"): 0.25, ("down", "up"): 0.75})


def texts(picture):
    return [text.get_text() for text in picture.axes[0].texts]


def crossed(size):
    pairs = permutations(range(size), 2)
    return MarkovChain({(i, j): 1 + i + j / 10 for i, j in pairs if (i + 2 * j) % 3})


def test_each_rate_stands_by_its_own_arrow():
    axes = draw_state_graph(ELEMENT, failed="down", show_limit=True).axes[0]
    places = {text.get_text(): text.get_position() for text in axes.texts}
    assert places["up\n$P = 0.75$"][0] < places["down\n$P = 0.25$"][0]
    arrows = [patch for patch in axes.patches if isinstance(patch, FancyArrowPatch)]
    paths = [arrow.get_path().vertices for arrow in arrows]
    upper = max(paths, key=lambda path: path[0, 1])
    assert upper[0, 0] < upper[2, 0]
    assert places["$0.25$"][1] > upper[0, 1] > places["$0.75$"][1]
    assert "Rates in 1/h. Shaded: failed." in places


def test_a_long_line_keeps_its_ends():
    shown = texts(draw_state_graph(queueing.finite_fleet(1e-3, 1, 600, 3)))
    assert {"$S_{0}$", "⋯", "$S_{600}$", r"$600 \lambda$", r"$3 \mu$"} <= set(shown)
    assert len(shown) == 7 + 12
    assert "⋯" in texts(draw_state_graph(queueing.single_channel(1, 2)))
    assert "10000" in texts(draw_state_graph(queueing.with_refusals(1, 2, 10_000)))[-1]


@pytest.mark.parametrize(
    "chain",
    [crossed(5), MarkovChain({("a $ b", "работает"): sympy.Symbol("mu"), ("x", "y"): 1e-7})],
)
def test_labels_neither_overlap_nor_leave_the_picture(chain):
    picture = draw_state_graph(chain)
    FigureCanvasAgg(picture).draw()
    boxes = [text.get_window_extent() for text in picture.axes[0].texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(picture.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_bars_are_the_erlang_probabilities():
    picture = plot_state_probabilities(queueing.with_refusals(1, 1, 2))
    bars = picture.axes[0].patches
    assert_allclose([bar.get_height() for bar in bars], [0.4, 0.4, 0.2])
    assert bars[0].get_facecolor() == bars[1].get_facecolor() != bars[2].get_facecolor()
    assert picture.to_png().startswith(b"\x89PNG")


def test_a_large_queue_is_shown_where_its_probability_lies():
    low, high = plot_state_probabilities(queueing.multi_channel(9900, 1, 10_000)).axes[0].get_xlim()
    assert 9500 < low < 9700
    assert 10_300 < high < 10_700


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: draw_state_graph({}), InputError, "MarkovChain"),
        (lambda: draw_state_graph(ELEMENT, failed="dwon"), InputError, "no state 'dwon'"),
        (lambda: draw_state_graph(ELEMENT, positions={"up": (0, 0)}), InputError, "'down'"),
        (lambda: draw_state_graph(crossed(11)), TooLargeError, "positions"),
        (lambda: plot_state_probabilities(ELEMENT), InputError, "queue"),
        (
            lambda: plot_state_probabilities(queueing.single_channel(1 - 1e-9, 1)),
            TooLargeError,
            "up_to",
        ),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
