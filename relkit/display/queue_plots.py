"""A bar chart of a queue's final probabilities."""

import math

import numpy as np
from matplotlib.ticker import MaxNLocator

from relkit import checks
from relkit.display import style
from relkit.errors import InputError, TooLargeError
from relkit.i18n import _
from relkit.presentation import decimal_sign, number
from relkit.queueing import Queue

MAX_BARS = 60  # past it the bars merge into one filled outline
MAX_STATES = 100_000
_TAIL = 1e-3


def plot_state_probabilities(queue: Queue, up_to: int | None = None) -> style.Picture:
    """Pₖ against k, coloured by what a new request meets in that state.

    It shows states 0…`up_to`. By default it leaves out tails of under 0.1 % of a long queue.
    """
    if not isinstance(queue, Queue):
        raise InputError(_("Give a queue from relkit.queueing, not {0!r:.60}.").format(queue))
    first, last = _range(queue, up_to)
    k = np.arange(first, last + 1)
    p = np.asarray(queue.probability(k))
    fleet = queue.model == "finite_fleet"
    if fleet:
        free, busy = _("A repairer is free"), _("All repairers are busy")
    elif queue.model == "with_refusals":
        free, busy = _("A channel is free"), _("All busy: a new request is refused")
    else:
        free, busy = _("A channel is free"), _("All busy: a new request waits")

    picture = style.Picture(layout="constrained")
    axes = picture.add_subplot()
    for part, colour, label in (
        (k < queue.channels, style.BLUE, free),
        (k >= queue.channels, style.ORANGE, busy),
    ):
        if part.any() and k.size > MAX_BARS:
            edges = np.append(k[part], k[part][-1] + 1) - 0.5
            axes.fill_between(
                edges, np.append(p[part], 0), step="post", color=colour, label=label, linewidth=0
            )
        elif part.any():
            bars = axes.bar(k[part], p[part], color=colour, label=label)
            if k.size <= 13:
                heights = [f"{value:.3f}" if value >= 5e-4 else "<0.001" for value in p[part]]
                axes.bar_label(bars, [*map(decimal_sign, heights)], fontsize=8.5, padding=2)
    if first <= queue.mean_in_system <= last:
        value = number(queue.mean_in_system, max(3, len(str(last)) + 1))
        label = _("Mean: {value}").format(value=value)
        look = {"color": style.INK, "edgecolor": "white", "clip_on": False, "zorder": 5}
        axes.scatter(queue.mean_in_system, 0, s=70, marker="D", label=label).set(**look)
    axes.set_xlabel(_("Units down, $k$") if fleet else _("Requests in the system, $k$"))
    axes.set_ylabel(_("Probability $P_k$ (share of time)"))
    axes.set_xlim(first - 0.6, last + 0.6)
    axes.set_ylim(0, 1.15 * p.max() or 1)
    axes.xaxis.set_major_locator(
        MaxNLocator(14 if last < 100 else 8, integer=True, steps=[1, 2, 5, 10])
    )
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.xaxis.grid(False)
    picture.legend(loc="outside upper center", ncols=3, frameon=False, fontsize=9)
    return picture


def _range(queue: Queue, up_to: int | None) -> tuple[int, int]:
    if up_to is not None:
        first, last = 0, int(min(checks.whole_number("up_to", up_to, least=1), queue.capacity))
    elif queue.capacity <= 12:
        first, last = 0, int(queue.capacity)
    else:
        endless = math.isinf(queue.capacity)
        listed = queue.channels if endless else int(queue.capacity)
        total = np.cumsum(queue.probability(np.arange(listed + 1)))
        first, last = map(int, np.searchsorted(total, [_TAIL, 1 - _TAIL]))
        if endless and last > listed:  # the tail past r falls by the load at each step
            last = listed + math.ceil(math.log(_TAIL / (1 - total[-1]), queue.load))
        first = 0 if last <= MAX_BARS else min(first, last - 4)
        last = max(last, 4)
    if last - first > MAX_STATES:
        message = _("A chart shows at most {most} states. Give a smaller up_to.")
        raise TooLargeError(message.format(most=MAX_STATES))
    return first, last
