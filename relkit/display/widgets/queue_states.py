"""A queue's state graph, with each state's final probability below it."""

import numpy as np

from relkit import queueing
from relkit.display import style
from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import choice, slider, whole_slider
from relkit.i18n import _

_LAST = 6  # the last state drawn by itself


class QueueStates(Explorer):
    size = (8.0, 3.8)

    def __init__(self) -> None:
        super().__init__(
            waits=choice(_("If all are busy"), {_("wait"): True, _("refuse"): False}),
            channels=whole_slider(_("Channels, r"), 1, low=1, high=5),
            arrival=slider(_("Arrivals λ, 1/h"), 0.4, low=0.05, high=2, step=0.05),
            service=slider(_("Service μ, 1/h"), 0.5, low=0.1, high=2, step=0.05),
        )

    def prepare(self, picture: style.Picture) -> None:
        self.graph, self.bars = picture.subplots(2, height_ratios=[1, 2.2])
        span = (-0.5, _LAST + 1.5)
        self.graph.set_axis_off()
        self.graph.set(xlim=span, ylim=(-1, 1))
        self.bars.set(xlabel=_("Requests in the system, k"), ylabel=_("Share of time"))
        self.bars.set(xlim=span, yticks=np.linspace(0, 1, 6))
        self.bars.set_xticks(range(_LAST + 2), [*map(str, range(_LAST + 1)), f"> {_LAST}"])
        self.bars.grid(visible=False, axis="x")

    def draw(self, waits: bool, channels: int, arrival: float, service: float) -> str:
        # The graph comes first, so that it stays in view when the queue is refused as unstable.
        self._graph(channels, _LAST + 1 if waits else channels)
        model = queueing.multi_channel if waits else queueing.with_refusals
        queue = model(arrival, service, channels)
        p = np.asarray(queue.probability(range(_LAST + 1)))
        p = np.append(p, max(0, 1 - p.sum())) if waits else p[: channels + 1]
        k = np.arange(p.size)
        busy = _("all busy: a newcomer waits") if waits else _("all busy: a newcomer is refused")
        self.bars.bar(k[:channels], p[:channels], color=style.BLUE, label=_("a channel is free"))
        self.bars.bar(k[channels:], p[channels:], color=style.ORANGE, label=busy)
        # Two scales only, so that bars can be compared as a slider moves.
        self.bars.set_ylim(0, 0.6 if p.max() <= 0.5 else 1.19)
        self.bars.legend(loc="upper right", ncols=2, borderaxespad=0)
        first = _("ρ = {offered:.3g}; P₀ = {idle:.4f}; load of a channel {load:.3f}.").format(
            offered=arrival / service, idle=queue.idle_probability, load=queue.load
        )
        if waits:
            second = _("A request waits with probability {0:.4f}. Mean wait {1:.3g} h.").format(
                queue.wait_probability, queue.mean_time_in_queue
            )
        else:
            second = _("A request is refused with probability {0:.4f}. {1:.3g} are served an hour.")
            second = second.format(queue.refusal_probability, queue.throughput)
        return f"{first}\n{second}"

    def _graph(self, channels: int, last: int) -> None:
        for k in range(last + 1):
            if k <= _LAST:
                edge = style.BLUE if k < channels else style.ORANGE
                self.graph.plot(k, 0, "o", ms=27, mfc="white", mec=edge, mew=2)
            self.graph.text(k, 0, k if k <= _LAST else "…", ha="center", va="center_baseline")
        for k in range(last):
            busy = min(k + 1, channels)
            self.graph.text(k + 0.5, 0.38, "λ", ha="center", va="bottom")
            self.graph.text(k + 0.5, -0.38, f"{busy}μ" if busy > 1 else "μ", ha="center", va="top")
        middles = np.arange(last) + 0.5
        for side, head in ((1, ">"), (-1, "<")):
            y = np.full(last, 0.18 * side)
            self.graph.hlines(y, middles - 0.2, middles + 0.2, color=style.INK, linewidth=1)
            self.graph.plot(middles + 0.2 * side, y, head, color=style.INK, markersize=5)
