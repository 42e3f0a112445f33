"""Wages, downtime and their sum, against the size of the repair crew."""

from relkit import queueing
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import log_slider, slider, whole_slider
from relkit.i18n import _

_FAILURE_RATE = 2e-4
_CREWS = range(1, 11)  # holds the best crew at every setting of the controls


class StaffingCost(Explorer):
    size = (7.6, 3.4)

    def __init__(self) -> None:
        super().__init__(
            units=whole_slider(_("Units in the fleet, N"), 600, low=50, high=1000, step=50),
            repair_time=whole_slider(_("Mean repair time, h"), 14, low=2, high=20),
            downtime_cost=log_slider(_("Downtime cost, per h"), 1, low=0.1, high=30),
            wage=slider(_("Wage, per h"), 3, low=1, high=10, step=0.5),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.axes = picture.subplots()
        self.axes.set(xlabel=_("Repairers, r"), xlim=(0.6, _CREWS[-1] + 0.4), xticks=_CREWS)
        self.axes.set_ylabel(_("Cost, money units per hour"))
        self.axes.yaxis.set_label_coords(-0.07, 0.5)  # clear of three-digit costs
        self.axes.locator_params(axis="y", nbins=4, integer=True)

    def draw(self, units: int, repair_time: int, downtime_cost: float, wage: float) -> str:
        costs = {"downtime_cost": downtime_cost, "wage": wage}
        crews = queueing.staffing(_FAILURE_RATE, 1 / repair_time, units, repairers=_CREWS, **costs)
        best, options = crews.best, crews.options
        plot = self.axes.plot
        plot(_CREWS, [each.cost for each in options], "o-", label=_("total"))
        plot(_CREWS, [each.downtime for each in options], "s--", ms=4, label=_("downtime"))
        plot(_CREWS, [each.wages for each in options], "^:", ms=4, label=_("wages"))
        plot(best.repairers, best.cost, "o", ms=15, mfc="none", mec=style.INK, label=_("cheapest"))
        # An overloaded crew costs so much that it would flatten the rest of the curve.
        top = 1.3 * max(options[-1].cost, 1.5 * best.cost)
        self.axes.set_ylim(0, top)
        self.axes.legend(loc="upper right", ncols=4, borderaxespad=0)
        text = _(
            "Cheapest crew: r = {r}, at {cost:.2f} an hour. Units down: {down:.2f}. "
            "Each repairer is busy {load:.0%} of the time."
        ).format(
            r=best.repairers, cost=best.cost, down=best.queue.mean_in_system, load=best.queue.load
        )
        if above := [
            _("{0:.0f} at r = {1}").format(each.cost, each.repairers)
            for each in options
            if each.cost > top
        ]:
            text += "\n" + _("Above the chart: {0}.").format("; ".join(above))
        return text
