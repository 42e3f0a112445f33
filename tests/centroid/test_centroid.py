import math

import numpy as np
import pytest
from scipy import special

from relkit.centroid import Duplicated, centroid_of, compare_centroids, corridor, duplication_gains
from relkit.errors import InputError, TooLargeError
from relkit.laws import Exponential, Normal, Uniform, Weibull

pytestmark = pytest.mark.filterwarnings("error")

INF = math.inf
BLOCKS = {
    "electronics": Weibull.from_rate(1e-4, 1),
    "software": Weibull.from_rate(0.005, 0.5),
    "mechanics": Weibull.from_rate(1e-7, 1.8),
}


@pytest.mark.parametrize(
    ("name", "copies", "end", "area", "time", "density"),
    [
        ("electronics", 1, 2500, 0.22120, 1197.97, 4.4470e-5),
        ("electronics", 1, 10000, 0.63212, 4180.23, 3.4197e-5),
        ("electronics", 1, INF, 1, 10000, 2.5e-5),
        ("software", 1, 2500, 0.22120, 781.74, INF),
        ("software", 1, 10000, 0.39347, 2925.30, INF),
        ("software", 1, INF, 1, 80000, INF),
        ("mechanics", 1, 2500, 0.12252, 1584.25, 2.9849e-5),
        ("mechanics", 1, 10000, 0.79503, 5328.55, 4.3351e-5),
        ("mechanics", 1, INF, 1, 6885.42, 3.7830e-5),
        ("electronics", 2, 2500, 0.04893, 1613.77, 1.2300e-5),
        ("electronics", 2, 10000, 0.39958, 5793.26, 2.2163e-5),
        ("electronics", 2, INF, 1, 15000, 1.6667e-5),
        ("software", 2, 2500, 0.04893, 1187.14, 9.8649e-6),
        ("software", 2, 10000, 0.15482, 4495.60, 7.9993e-6),
        ("software", 2, INF, 1, 140000, 2.9446e-6),
        ("mechanics", 2, 2500, 0.01501, 1936.31, 6.0182e-6),
        ("mechanics", 2, 10000, 0.63207, 6762.18, 4.4709e-5),
        ("mechanics", 2, INF, 1, 9086.04, 3.8431e-5),
    ],
)
def test_course_centroids(name, copies, end, area, time, density):
    result = centroid_of(Duplicated(BLOCKS[name]) if copies == 2 else BLOCKS[name], end=end)
    assert result.area == pytest.approx(area, abs=5e-6)
    assert result.time == pytest.approx(time, abs=5e-3)
    assert float(f"{result.density:.4e}") == density
    assert ("diverges" in result._repr_markdown_()) == (density == INF)


@pytest.mark.parametrize(("start", "density"), [(1, 1.0054e-4), (0.001, 1.9573e-4)])
def test_course_divergent_height_depends_on_the_start(start, density):
    result = centroid_of(BLOCKS["software"], start=start, end=2500)
    assert result.density == pytest.approx(density, abs=5e-9)


@pytest.mark.parametrize("scale", [1e-9, 1e12])
@pytest.mark.parametrize("shape", [0.5001, 0.55, 0.9, 40])
def test_height_on_the_convergent_side(shape, scale):
    exact = shape / scale * special.gamma(2 - 1 / shape) / 2 ** (3 - 1 / shape)
    assert centroid_of(Weibull(shape, scale)).density == pytest.approx(exact, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    "law", [Weibull(0.05, 1), Weibull(0.4999, 9), Duplicated(Weibull(0.25, 9))]
)
def test_divergence_is_found_for_any_law(law):
    assert centroid_of(law, end=5).diverges


@pytest.mark.parametrize(
    ("law", "start", "time", "density"),
    [
        (Uniform(100, 300), 0, 200, 1 / 400),
        (Normal(1e6, 1), 0, 1e6, 1 / (4 * math.sqrt(math.pi))),
        (Exponential(1), 50, 51, math.exp(-50) / 4),
    ],
)
def test_closed_forms(law, start, time, density):
    result = centroid_of(law, start=start)
    assert (result.time, result.density) == pytest.approx((time, density), rel=1e-8, abs=0)


def test_course_rule_picks_the_software():
    comparison = compare_centroids(BLOCKS, start=1, end=2500)
    assert comparison.farthest_by_time == comparison.farthest_by_density == ("software",)
    assert "along $f$: software" in comparison._repr_markdown_()


def test_divergent_block_leaves_only_the_time_axis():
    comparison = compare_centroids(BLOCKS, end=10000)
    mean = (4180.23 + 2925.30 + 5328.55) / 3
    assert comparison.mean.time == pytest.approx(mean, abs=0.01)
    assert comparison.time_distances["software"] == pytest.approx(mean - 2925.30, abs=0.01)
    assert "diverges" in comparison._repr_markdown_()
    with pytest.raises(InputError, match=r"software: .*diverges"):
        _ = comparison.farthest_by_density


def test_two_blocks_always_tie():
    comparison = compare_centroids({"a": Exponential(0.1), "b": Exponential(0.37)})
    assert comparison.farthest_by_time == ("a", "b")


def test_corridor():
    result = corridor({"a": Uniform(0, 10), "b": Uniform(0, 5)}, 1)
    assert (result.series, result.mean, result.parallel) == pytest.approx((0.72, 0.85, 0.98))
    assert "| 1 | 0.72 | 0.85 | 0.98 |" in result._repr_markdown_()


def test_course_rule_is_only_a_heuristic():
    gains = duplication_gains(BLOCKS, end=10000)
    assert list(gains.mean.values()) == pytest.approx([552.6, 572.6, 446.0], abs=0.05)
    assert list(gains.series.values()) == pytest.approx([806.6, 733.8, 647.6], abs=0.05)
    assert (gains.best_by_mean, gains.best_by_series) == (("software",), ("electronics",))
    assert "series system: electronics" in gains._repr_markdown_()


@pytest.mark.parametrize(("a", "b"), [(1, 2), (1e-4, 1e4)])
def test_gains_over_all_time(a, b):
    gains = duplication_gains({"a": Exponential(a), "b": Exponential(b)}, end=INF)
    assert gains.series["a"] == pytest.approx(a / (a + b) / (2 * a + b), rel=1e-8, abs=0)
    assert gains.parallel["a"] == pytest.approx(0.5 / a - 1 / (a + b) + 1 / (2 * a + b))


def test_gain_when_another_block_fails_within_a_narrow_window():
    gains = duplication_gains({"a": Uniform(0, 1000), "b": Uniform(1.0005, 1.001)}, end=1000)
    assert gains.series["a"] == pytest.approx(1.00075**2 / 2e3 - 1.00075**3 / 3e6, rel=1e-7)


def test_duplicated_density_at_zero():
    assert Duplicated(BLOCKS["software"]).density(0) == pytest.approx(0.005**2)
    assert list(Duplicated(Exponential(1)).density(np.array([0, INF]))) == [0, 0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: centroid_of(0.9), "failure law"),
        (lambda: centroid_of(Exponential(1), start=5, end=5), "later than start"),
        (
            lambda: compare_centroids({**BLOCKS, "seal": Uniform(9, 10)}, end=5),
            "seal: .*no failure",
        ),
        (lambda: compare_centroids(list(BLOCKS.values())), "must name"),
        (lambda: corridor({"a": Exponential(1), "b": 0.9}, 1), "b must be a failure law"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


def test_too_many_blocks():
    with pytest.raises(TooLargeError, match="at most 20"):
        duplication_gains({str(i): Exponential(1) for i in range(21)}, end=1)
