"""The three queues in closed form. They also take a student's own ρ, however wrong it is."""

from collections.abc import Iterable, Mapping
from math import factorial
from typing import NamedTuple

States = Mapping[int, float]


def normalised(weights: Iterable[float]) -> dict[int, float]:
    listed = list(weights)
    total = sum(listed)
    return {k: weight / total for k, weight in enumerate(listed)}


def mean(states: States) -> float:
    return sum(k * chance for k, chance in states.items())


def erlang_weights(rho: float, channels: int) -> list[float]:
    return [rho**k / factorial(k) for k in range(channels + 1)]


def refusal(rho: float, channels: int) -> float:
    weights = erlang_weights(rho, channels)
    return weights[-1] / sum(weights)


class Waiting(NamedTuple):
    load: float  # χ = ρ/r
    tail: float  # the weight of all the states with every channel busy
    idle: float


def waiting(rho: float, channels: int) -> Waiting:
    load = rho / channels
    if load >= 1:
        raise ArithmeticError("the queue has no steady state")
    *some_free, all_busy = erlang_weights(rho, channels)
    tail = all_busy / (1 - load)
    return Waiting(load, tail, 1 / (sum(some_free) + tail))


def fleet_weights(rho: float, units: int, repairers: int) -> list[float]:
    weights = [1.0]
    for k in range(units):
        weights.append(weights[-1] * (units - k) * rho / min(k + 1, repairers))
    return weights


def mean_down(rho: float, units: int, repairers: int) -> float:
    return mean(normalised(fleet_weights(rho, units, repairers)))
