"""The random generator of a run, and its size."""

from collections.abc import Iterator

import numpy as np

from relkit import checks
from relkit.errors import TooLargeError
from relkit.i18n import _

MAX_TRIALS = 10_000_000
MAX_DRAWS = 500_000_000
DRAWS_AT_ONCE = 4_000_000

Seed = int | np.random.Generator | None


def generator(seed: Seed) -> np.random.Generator:
    if seed is not None and not isinstance(seed, np.random.Generator):
        seed = checks.whole_number("seed", seed)
    return np.random.default_rng(seed)


def checked_trials(trials: int, draws: int) -> int:
    """The number of trials, each of which works through `draws` random values."""
    count = checks.whole_number("trials", trials, least=1)
    most = min(MAX_TRIALS, MAX_DRAWS // max(draws, 1))
    if count > most:
        message = _("This model allows {most} trials, not {count}. Lower trials, or use a formula.")
        raise TooLargeError(message.format(most=most, count=count))
    return count


def portions(trials: int, width: int) -> Iterator[int]:
    """Parts of a run that are small enough for memory, with `width` values held for a trial."""
    size = max(1, DRAWS_AT_ONCE // max(width, 1))
    return (min(size, trials - done) for done in range(0, trials, size))
