"""The integral of a function with hundreds of kinks or jumps, such as a maintained unit's f(t).

scipy's adaptive rules mend one cell at a time, and each kink takes dozens. Here every rough cell
is halved at once, with one call of the function for all of them.
"""

from collections.abc import Callable

import numpy as np

from relkit.checks import Array

MOST_CELLS = 300_000
MOST_HALVINGS = 50
TOLERANCE = 1e-8

_NODES = np.linspace(0, 1, 5)
_BOOLE = np.array([7, 32, 12, 32, 7]) / 90
# Simpson's rule on the two halves less that on the whole. It takes in the cell's ends, so no
# single jump can hide from it.
_ROUGHNESS = np.array([-1, 4, -6, 4, -1]) / 12


def integral(
    function: Callable[[Array], Array], start: float, end: float, beside: float = 0.0
) -> tuple[float, float]:
    """The integral and its likely error. It need only be exact `beside` a sum that it will join."""

    def measured(lefts: Array, widths: Array) -> Array:
        points = lefts[:, None] + widths[:, None] * _NODES
        heights = np.reshape(function(points.ravel()), points.shape) * widths[:, None]
        return np.array([lefts, widths, heights @ _BOOLE, np.abs(heights @ _ROUGHNESS)])

    edges = np.linspace(start, end, 257)
    cells = measured(edges[:-1], np.diff(edges))
    for _halving in range(MOST_HALVINGS):
        lefts, widths, areas, errors = cells
        allowed = TOLERANCE * (beside + areas.sum())
        if not errors.sum() > allowed or errors.size > MOST_CELLS:
            break
        rough = errors >= errors.mean() / 2
        halves = widths[rough] / 2
        split = measured(np.append(lefts[rough], lefts[rough] + halves), np.tile(halves, 2))
        cells = np.concatenate([cells[:, ~rough], split], axis=1)
    return float(cells[2].sum()), float(cells[3].sum())
