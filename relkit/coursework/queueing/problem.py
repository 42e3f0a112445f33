"""One variant's mine: its data, how they are drawn, and which draws are fair to set."""

from dataclasses import dataclass
from functools import cached_property
from math import isclose
from typing import Self

from relkit.coursework.queueing import models
from relkit.coursework.seeded import Dice

CREWS_COMPARED = range(1, 5)
_EXTRA_LINES = 3


@dataclass(frozen=True)
class Mine:
    calls_per_hour: int
    call_minutes: float
    lines: int
    refusal_limit: float
    faults_per_day: int
    fault_hours: float
    crews: int
    trucks: int
    truck_run_hours: int
    truck_repair_hours: int
    repairers: int
    downtime_cost: int
    wage: int

    @classmethod
    def drawn(cls, dice: Dice) -> Self:
        calls, minutes = dice.whole(20, 60, 2), dice.between(2, 6, 0.5)
        faults, hours = dice.whole(7, 22), dice.between(2, 6, 0.5)
        return cls(
            calls_per_hour=calls,
            call_minutes=minutes,
            lines=max(3, int(calls * minutes / 60) + dice.whole(1, 2)),
            refusal_limit=dice.choice((0.01, 0.02, 0.03, 0.05)),
            faults_per_day=faults,
            fault_hours=hours,
            crews=max(2, int(faults * hours / 24 / 0.85) + dice.whole(1, 2)),
            trucks=dice.whole(5, 6),
            truck_run_hours=dice.whole(30, 80, 5),
            truck_repair_hours=dice.whole(8, 16),
            repairers=dice.whole(2, 3),
            downtime_cost=dice.whole(5000, 20000, 500),
            wage=dice.whole(800, 2000, 100),
        )

    @property
    def desk_rho(self) -> float:
        return self.calls_per_hour * self.call_minutes / 60

    @property
    def fault_rate(self) -> float:
        return self.faults_per_day / 24

    @property
    def crews_rho(self) -> float:
        return self.faults_per_day * self.fault_hours / 24

    @property
    def fleet_rho(self) -> float:
        return self.truck_repair_hours / self.truck_run_hours

    @property
    def lines_compared(self) -> range:
        return range(self.lines + 1, self.lines + 1 + _EXTRA_LINES)

    def refusals(self, rho: float) -> dict[int, float]:
        return {r: models.refusal(rho, r) for r in self.lines_compared}

    def lines_enough(self, refusals: models.States) -> list[int]:
        return [r for r in sorted(refusals) if refusals[r] <= self.refusal_limit]

    def down_by_crew(self, rho: float) -> dict[int, float]:
        return {r: models.mean_down(rho, self.trucks, r) for r in CREWS_COMPARED}

    def costs(self, down: models.States) -> dict[int, float]:
        return {r: down[r] * self.downtime_cost + r * self.wage for r in down}

    def _desk_is_fair(self) -> bool:
        refusals = self.refusals(self.desk_rho)
        now = models.refusal(self.desk_rho, self.lines)
        return (
            1.3 <= self.desk_rho <= 4.5
            and self.lines <= 5
            and now > 1.1 * self.refusal_limit
            and bool(self.lines_enough(refusals))
            and all(abs(x / self.refusal_limit - 1) > 0.1 and x > 1e-3 for x in refusals.values())
        )

    def _crews_are_fair(self) -> bool:
        load, tail, idle = models.waiting(self.crews_rho, self.crews)
        queue = tail * idle * load / (1 - load)
        wait = queue / self.fault_rate
        # At a load of one half the queue's length equals the chance of waiting.
        in_range = self.crews <= 5 and 0.52 <= load <= 0.85 and self.crews_rho > 1.1
        # A smaller P₀ would keep too few digits in five decimals to give P_w = tail · P₀.
        return in_range and tail < 12 and all(abs(x - 1) > 0.02 for x in (queue, wait))

    def _fleet_is_fair(self) -> bool:
        weights = models.fleet_weights(self.fleet_rho, self.trucks, self.repairers)
        states = models.normalised(weights)
        if self.fleet_rho > 0.4 or min(states.values()) < 2e-4:
            return False
        costs = self.costs(self.down_by_crew(self.fleet_rho))
        best, second, *_rest = sorted(costs, key=costs.__getitem__)
        # A least cost at either end of the table would not show that it is the least of all.
        is_clear = best in CREWS_COMPARED[1:-1] and costs[second] > 1.015 * costs[best]
        return is_clear and abs(models.mean(states) - 1) > 0.02

    def is_fair(self) -> bool:
        return self._crews_are_fair() and self._desk_is_fair() and self._fleet_is_fair()

    @cached_property
    def _queues(self) -> tuple[tuple[float, object], ...]:
        return (
            (self.desk_rho, self.lines),
            (self.crews_rho, self.crews),
            (self.fleet_rho, (self.trucks, self.repairers)),
        )

    def is_like(self, other: Self) -> bool:
        """Whether more than one ρ, or a whole desk or fleet, could be copied from the other."""
        pairs = list(zip(self._queues, other._queues, strict=True))
        same_rho = [isclose(mine[0], theirs[0], rel_tol=0.003) for mine, theirs in pairs]
        # The crews carry the fewest points, and have too few round loads never to repeat.
        return sum(same_rho) > 1 or any(
            same_rho[part] and pairs[part][0][1] == pairs[part][1][1] for part in (0, 2)
        )
