"""Balance equations solved by removing one state at a time (Grassmann, Taksar and Heyman).

Nothing is ever subtracted, so a probability of 1e-30 keeps its digits. A general linear solver
loses them when repair is a million times faster than failure, which is the usual case.
"""

from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from relkit.checks import Array
from relkit.errors import TooLargeError
from relkit.i18n import _

Rates: TypeAlias = "csr_array[np.float64, tuple[int, int]]"

MAX_OPERATIONS = 3e9


def limit(rates: Rates, initial: Array) -> Array:
    """Where the chain ends up: each closed group's own limit, times the chance of entering it."""
    groups, closed = closed_groups(rates)
    passing = ~np.isin(groups, closed)
    entering = initial + time_spent(rates, passing, initial) @ rates[passing]
    result = np.zeros(len(initial))
    for group in np.unique(groups[~passing & (entering > 0)]):
        inside = np.flatnonzero(groups == group)
        result[inside] = entering[inside].sum() * stationary(rates[inside][:, inside])
    return result / float(result.sum())


def closed_groups(rates: Rates) -> tuple[np.ndarray, np.ndarray]:
    """Each state's group of mutually reachable states, and the groups that no arrow leaves."""
    groups = connected_components(rates, connection="strong")[1]
    sources, targets = rates.nonzero()
    return groups, np.setdiff1d(groups, groups[sources[groups[sources] != groups[targets]]])


def stationary(rates: Rates) -> Array:
    """Final probabilities of a chain in which every state can reach every other."""
    size = rates.shape[0]
    logarithms = _solve(rates, np.zeros(size), np.zeros(size))
    weights = np.exp(logarithms - logarithms.max())
    return np.asarray(weights / weights.sum())


def time_spent(rates: Rates, inside: np.ndarray, initial: Array) -> Array:
    """Mean time in each state of the mask `inside`, until the chain first leaves them."""
    if not initial[inside].any():
        return np.zeros(int(inside.sum()))
    rows = rates[inside]
    logarithms = _solve(rows[:, inside], rows @ (~inside).astype(float), initial[inside])
    if logarithms.max() > 690:
        raise _out_of_range()
    return np.exp(logarithms)


def _solve(rates: Rates, exits: Array, supply: Array) -> Array:
    """ln x, where xₖ·(rate out of k) = supplyₖ + Σᵢ xᵢλᵢₖ. With no exits, x has any scale."""
    size, closed = len(exits), not exits.any()
    order = reverse_cuthill_mckee(csr_array(rates + rates.T), symmetric_mode=True)
    matrix, width = _banded(rates[order][:, order])
    exits, supply, out = exits[order], supply[order], np.ones(size)
    for k in range(size - 1, 0 if closed else -1, -1):
        near = slice(max(0, k - width), k)
        out[k] = exits[k] + matrix[k, near].sum()
        if out[k] == 0:
            raise _out_of_range()
        # What used to flow into k now flows straight on to where k led.
        onward = matrix[k, near] / out[k]
        matrix[near, near] += np.outer(matrix[near, k], onward)
        exits[near] += matrix[near, k] * (exits[k] / out[k])
        supply[near] += supply[k] * onward
    result = np.zeros(size)
    with np.errstate(divide="ignore"):
        for k in range(1 if closed else 0, size):
            near = slice(max(0, k - width), k)
            inflows = result[near] + np.log(matrix[near, k])
            result[k] = np.logaddexp.reduce(inflows, initial=np.log(supply[k])) - np.log(out[k])
    return result[np.argsort(order)]


def _banded(rates: Rates) -> tuple[Array, int]:
    """The matrix with memory only near its diagonal, and how far from it the entries reach."""
    size, entries = rates.shape[0], rates.tocoo()
    width = int(np.abs(entries.row - entries.col).max(initial=1))
    if size * width**2 > MAX_OPERATIONS:
        message = _(
            "This graph of {size} states has too many cross links to solve. Merge the states "
            "that behave alike, for example by counting failed elements instead of naming them."
        )
        raise TooLargeError(message.format(size=size))
    # Rows overlap in memory, but never within `width` of the diagonal, the only part in use.
    step = min(2 * width, size)
    memory = np.zeros((size - 1) * step + size)
    matrix = sliding_window_view(memory, size, writeable=True)[::step]
    matrix[entries.row, entries.col] = entries.data
    return matrix, width


def _out_of_range() -> TooLargeError:
    return TooLargeError(
        _("A mean time in this chain is above 1e300. Ask for probabilities at a given time.")
    )
