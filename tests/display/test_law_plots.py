"""Plots of laws, estimates, maintenance and centroids: the curves drawn, and their labels."""

import math

import numpy as np
import pytest

from relkit import centroid, estimates, laws, maintenance
from relkit.display import centroid_plots, estimate_plots, law_plots, maintenance_plots
from relkit.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")

BLOCKS = {"relay $1_$": laws.Exponential(0.001), "code": laws.Weibull(0.5, 4000)}
FAILURES, CENSORED = [100, 300], [200, 400, 400]


def curve(picture, panel, line=0):
    return picture.axes[panel].lines[line].get_xydata().T


@pytest.mark.parametrize(
    "draw",
    [
        lambda unit: law_plots.plot_laws({**BLOCKS, "seal": laws.Uniform(10, 90)}, unit=unit),
        lambda unit: law_plots.plot_bathtub(
            laws.Bathtub(*BLOCKS.values(), laws.Normal(900, 90)), unit=unit
        ),
        lambda unit: law_plots.plot_fit(laws.fit(laws.Weibull, FAILURES, CENSORED), unit=unit),
        lambda unit: law_plots.plot_linear_form(0.003, unit=unit),
        lambda unit: law_plots.plot_counts(laws.Poisson(1, 1e6), unit=unit),
        lambda unit: estimate_plots.plot_grouped(estimates.from_counts([0, 9], [0], 5), unit=unit),
        lambda unit: estimate_plots.plot_survival(estimates.from_times([7]), unit=unit),
        lambda unit: maintenance_plots.plot_maintenance(
            maintenance.Maintained(laws.Uniform(0, 10), 5), unit=unit
        ),
        lambda unit: maintenance_plots.plot_availability(
            maintenance.RepairableElement(0.1, 1), unit=unit
        ),
        lambda unit: centroid_plots.plot_centroids(centroid.compare_centroids(BLOCKS), unit=unit),
        lambda unit: centroid_plots.plot_corridors(BLOCKS, 1000, unit=unit),
    ],
)
def test_picture_renders_with_the_unit_on_every_axis(draw):
    picture = draw("km")
    picture.draw_without_rendering()
    for axes in picture.axes:
        assert axes.get_xlabel().endswith("km")
        assert axes.get_ylabel()


def test_three_panels_show_p_f_and_hazard():
    picture = law_plots.plot_laws(laws.Weibull(2, 1), until=2)
    t, p = curve(picture, 0)
    assert p == pytest.approx(np.exp(-(t**2)))
    assert curve(picture, 1)[1] == pytest.approx(2 * t * p)
    assert curve(picture, 2)[1] == pytest.approx(2 * t)


def test_frame_holds_a_peak_but_not_a_singularity():
    picture = law_plots.plot_laws({"a": laws.Weibull(0.5, 1), "b": laws.Normal(1, 0.05)}, until=5)
    peak = 1 / (0.05 * math.sqrt(2 * math.pi))
    assert peak < picture.axes[1].get_ylim()[1] < 1.2 * peak


def test_quantile_plot_allows_for_censoring():
    expected, observed = curve(
        law_plots.plot_fit(laws.fit(laws.Exponential, FAILURES, CENSORED)), 1, 1
    )
    assert list(observed) == FAILURES
    assert expected == pytest.approx(-700 * np.log([0.9, 2 / 3]))


def test_divergent_centroid_is_marked_as_such():
    picture = centroid_plots.plot_centroids(centroid.compare_centroids(BLOCKS))
    labels = [text.get_text() for text in picture.legends[0].get_texts()]
    assert [r"\infty" in label for label in labels] == [False, True, True]


def test_wrong_argument_is_named():
    with pytest.raises(InputError, match="failure law"):
        law_plots.plot_laws(0.001)
    with pytest.raises(InputError, match="until"):
        law_plots.plot_laws(BLOCKS, until=-1)
