"""Standby played out failure by failure, with any failure law."""

from collections.abc import Iterable

import numpy as np

from relkit import checks
from relkit.checks import Array
from relkit.laws import Law
from relkit.laws.base import checked_law
from relkit.lock import solver
from relkit.redundancy.arguments import Mode, laws, waiting_rate
from relkit.simulation.estimate import checked_confidence
from relkit.simulation.lifetimes import Lifetimes
from relkit.simulation.trials import Seed, checked_trials, generator, portions


@solver
def standby(
    element: Law,
    spares: int = 1,
    mode: Mode = "hot",
    *,
    standby_rate: float | None = None,
    working: int = 1,
    trials: int = 100_000,
    seed: Seed = 0,
    confidence: float = 0.95,
) -> Lifetimes:
    """Lifetimes of the group that `redundancy.Standby` describes with the same arguments.

    A hot spare ages from the start. A warm one fails at `standby_rate` while it waits, and starts
    work as new; so does a cold one, which cannot fail while it waits.
    """
    law, waiting = checked_law("element", element), waiting_rate(mode, standby_rate)
    spares, k = checks.whole_number("spares", spares), checks.whole_number("working", working, 1)
    trials = checked_trials(trials, k + spares * (1 + k // 20))
    level, random = checked_confidence(confidence), generator(seed)

    def lifetimes(size: int) -> Array:
        ends = law.sample(size * k, random).reshape(size, k)  # of the element now in each place
        rows = np.arange(size)
        for _spare in range(spares):
            place = ends.argmin(axis=1)
            now, life = ends[rows, place], law.sample(size, random)
            # A spare that failed while waiting leaves the place empty for the next one.
            if mode == "hot":
                ends[rows, place] = np.maximum(now, life)
            else:
                alive = random.exponential(1 / waiting, size) > now if waiting else True
                ends[rows, place] = np.where(alive, now + life, now)
        return np.asarray(ends.min(axis=1))

    return Lifetimes(np.concatenate([lifetimes(size) for size in portions(trials, k)]), level)


@solver
def cold_sequence(
    elements: Iterable[Law], *, trials: int = 100_000, seed: Seed = 0, confidence: float = 0.95
) -> Lifetimes:
    """Lifetimes of unlike elements used up one after another, as in `redundancy.ColdSequence`."""
    listed = laws(elements)
    trials = checked_trials(trials, len(listed))
    level, random = checked_confidence(confidence), generator(seed)
    return Lifetimes(np.asarray(sum(law.sample(trials, random) for law in listed)), level)
