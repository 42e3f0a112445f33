"""What the widgets of lectures 6, 8, 9, 10 and 12 show, against values found another way."""

import numpy as np
import pytest

from relkit import parallel, queueing, series
from relkit.display.widgets.controller_requirements import ControllerRequirements
from relkit.display.widgets.fault_finder import FaultFinder
from relkit.display.widgets.queue_states import QueueStates
from relkit.display.widgets.staffing_cost import StaffingCost
from relkit.display.widgets.standby_modes import StandbyModes
from relkit.display.widgets.threshold import Threshold
from relkit.display.widgets.whole_or_each import WholeOrEach


def test_both_arrangements_agree_with_the_structure_engine():
    rows = np.arange(1, 13).reshape(3, 4).tolist()
    whole = parallel(*(series(*row) for row in rows)).reliability(0.7)
    each = series(*(parallel(*column) for column in zip(*rows, strict=True))).reliability(0.7)
    widget = WholeOrEach()
    widget.set(n=4, spares=2, p=0.7)
    assert f"Whole-system P = {whole:.6g}, per-element P = {each:.6g}" in widget.readout
    assert "tends to 16" in widget.readout


def test_warm_spares_run_from_cold_to_hot():
    widget = StandbyModes()
    widget.set(spares=5, share=0)
    assert "hot 2450 h, warm 6000 h, cold 6000 h" in widget.readout
    widget.set(share=1)
    assert "warm 2450 h" in widget.readout


def test_the_bars_are_erlangs_probabilities_under_the_right_arrows():
    widget = QueueStates()
    widget.set(waits=False, channels=2, arrival=1, service=1)
    assert [bar.get_height() for bar in widget.bars.patches] == pytest.approx([0.4, 0.4, 0.2])
    assert [t.get_text() for t in widget.graph.texts if "μ" in t.get_text()] == ["μ", "2μ"]


def test_the_last_bar_holds_the_whole_tail():
    assert QueueStates().bars.patches[-1].get_height() == pytest.approx(0.8**7)


def test_an_unstable_queue_keeps_its_graph_and_shows_no_bars():
    widget = QueueStates()
    widget.set(arrival=0.5)
    assert "unstable" in widget.readout and widget.graph.texts and not widget.bars.patches


def test_the_cost_chart_reaches_the_largest_crew_that_its_controls_call_for():
    widget = StaffingCost()
    most = {name: widget.controls[name].max for name in ("units", "repair_time")}
    widget.set(**most, downtime_cost=1e9, wage=0)  # each stops at the end of its slider
    prices = {name: widget.values[name] for name in ("downtime_cost", "wage")}
    best = queueing.staffing(2e-4, 1 / most["repair_time"], most["units"], **prices).best
    assert f"r = {best.repairers}, at {best.cost:.2f}" in widget.readout


def test_the_shaded_areas_are_the_two_errors():
    widget = Threshold()
    widget.set(threshold=14)
    outlines = [area.get_paths()[0].vertices.T for area in widget.axes.collections]
    areas = [abs(np.sum(np.diff(x) * (y[1:] + y[:-1]) / 2)) for x, y in outlines]
    assert areas == pytest.approx([0.02275, 0.15866], abs=1e-4)  # Φ(−2) and Φ(−1)
    assert "Q₁ = 0.0228, miss Q₂ = 0.1587" in widget.readout


@pytest.mark.parametrize(
    ("failed", "code", "verdict"),
    [
        ([3], "1010", "finds block 3."),
        ([2, 3], "0000", "false code"),
        ([4, 5], "1100", "missing code"),
        ([2, 4], "0101", "block 2, which hides"),
    ],
)
def test_failed_blocks_are_decoded(failed, code, verdict):
    widget = FaultFinder()
    widget.set(**{f"block{i}": True for i in failed})
    assert code in widget.readout and verdict in widget.readout


def test_the_controller_meets_its_requirements_until_it_is_changed():
    widget = ControllerRequirements()
    assert "0.95749" in widget.readout and "NOT MET" not in widget.readout
    widget.set(processor=10.6)
    assert "0.94976 (NOT MET)" in widget.readout
    widget.set(processor=14.7, twin=True)
    # Element 18 is in series with the rest, so its twin multiplies P by 2 − p.
    assert f"{0.9574903 * (2 - np.exp(-1 / 71.5)):.5f} (met)" in widget.readout
    assert widget.readout.count("h (NOT MET)") == 2
