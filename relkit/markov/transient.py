"""State probabilities over time, P(t) = P(0)·exp(At), by uniformisation.

Let a clock tick at a rate Λ that no state exceeds, and let B be the chances of each move at a tick.
Then exp(At) = Σₖ Poisson(k; Λt)·Bᵏ. Every term is positive, so small probabilities keep their
digits; `scipy.linalg.expm` only promises an error that is small beside the largest of them.
"""

import math

import numpy as np
from scipy.sparse import csr_array, diags_array
from scipy.stats import poisson

from relkit.checks import Array
from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.markov.elimination import Rates

MAX_DENSE_OPERATIONS = 5e10
MAX_SPARSE_OPERATIONS = 3e9
SPARE_TICKS = 170  # 1/170! is near the smallest float


def evolve(rates: Rates, initial: Array, times: Array) -> Array:
    """One column of state probabilities for each finite time."""
    size, longest = len(initial), float(times.max(initial=0))
    out: Array = np.asarray(rates.sum(axis=1))
    if not (longest and out.any()):
        return np.tile(initial[:, None], times.size)
    clock = 2.0 ** math.ceil(math.log2(out.max()))  # a power of 2 scales times without rounding
    moves = csr_array((rates + diags_array(clock - out)).T / clock).astype(np.float64)
    ticks = clock * longest
    doublings = math.log2(1 + ticks)
    if (size + times.size) * size**2 * (doublings + 1) <= MAX_DENSE_OPERATIONS:
        return _by_doubling(moves, initial, clock * times)
    steps = ticks + 10 * math.sqrt(ticks * times.size) + SPARE_TICKS * times.size
    if steps * (moves.nnz + 10_000) > MAX_SPARSE_OPERATIONS:
        message = _(
            "Following {size} states to t = {time:g} would take too long. Ask for fewer or "
            "earlier times, or for the final probabilities with limit()."
        )
        raise TooLargeError(message.format(size=size, time=longest))
    result, column, now = np.empty((size, times.size)), initial[:, None], 0.0
    for i in np.argsort(times):
        column = _advance(moves, column, np.array([clock * (times[i] - now)]))
        result[:, i], now = column[:, 0], times[i]
    return result


def _by_doubling(moves: Rates, initial: Array, ticks: Array) -> Array:
    """Write each time in binary, and square the matrix once for each binary digit."""
    whole, fraction = np.divmod(ticks, 1)
    result = _advance(moves, initial[:, None], fraction)
    step = _advance(moves, np.eye(len(initial)), np.ones(1))
    while whole.any():
        whole, digit = np.divmod(whole, 2)
        result[:, digit == 1] = step @ result[:, digit == 1]
        step = step @ step
        step /= step.sum(axis=0)  # or squaring would double the rounding error each time
    return result


def _advance(moves: Rates, columns: Array, ticks: Array) -> Array:
    """The columns after a Poisson number of ticks with the given means."""
    count = int(ticks.max() + 10 * math.sqrt(ticks.max())) + min(len(columns) + 20, SPARE_TICKS)
    weights = np.asarray(poisson.pmf(np.arange(count)[:, None], ticks))
    result: Array = columns * weights[0]
    for weight in weights[1:]:
        columns = np.asarray(moves @ columns)
        if weight.any():
            result += columns * weight
    result /= result.sum(axis=0)
    return result
