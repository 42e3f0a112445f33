"""The `queueing` assignment: a mine's telephone desk, repair crews and fleet of trucks."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from random import Random
from typing import Any, Self

from relkit.coursework.assignment import Basis, Item, Mistake, Probes
from relkit.coursework.expected import Choice, Expected, Number
from relkit.coursework.queueing import mistakes, reference, statement
from relkit.coursework.queueing.problem import Mine
from relkit.coursework.seeded import Dice, SeededAssignment, uniform
from relkit.i18n import _

# From one repairer to one for every unit, so that no formula for a special case passes.
_PROBED_FLEETS = ((3, 1), (4, 4), (7, 2), (9, 3), (12, 5), (20, 4))


class QueueingAssignment(SeededAssignment):
    name = "queueing"

    @classmethod
    def draw(cls, dice: Dice) -> Mapping[str, Any]:
        return dict(vars(Mine.drawn(dice)))

    def is_fair(self, earlier: Sequence[Self]) -> bool:
        return self.mine.is_fair() and not any(self.mine.is_like(one.mine) for one in earlier)

    @cached_property
    def mine(self) -> Mine:
        return Mine(**self.data["given"])

    @property
    def items(self) -> Sequence[Item]:
        return (
            Item("loads", _("The offered loads"), 6),
            Item("desk", _("The states of the desk"), 9),
            Item("refusals", _("Refusals and throughput"), 9),
            Item("lines", _("How many lines are needed"), 7),
            Item("waiting", _("Waiting for a crew"), 12),
            Item("times", _("How long a fault lasts"), 7),
            Item("fleet", _("The states of the fleet"), 9),
            Item("downtime", _("Trucks out of work"), 9),
            Item("staffing", _("The cheapest number of repairers"), 12),
            Item("function", _("Your own function"), 10),
        )

    def statement(self, part: str) -> Sequence[Any]:
        return statement.pieces(self.variant, self.mine, part)

    def expected(self, item: str, basis: Basis) -> Mapping[str, Expected]:
        return reference.ITEMS[item](self.mine, basis)

    def mistakes(self, item: str, basis: Basis) -> Iterable[Mistake]:
        return mistakes.known(self.mine, item, basis)

    def probes(self, random: Random) -> Probes:
        return {
            reference.FUNCTION: [
                [units + int(3 * random.random()), repairers, uniform(random, 0.1, 0.5, 3)]
                for units, repairers in _PROBED_FLEETS
            ]
        }

    def key(self) -> Mapping[str, Any]:
        key: dict[str, Any] = {}
        for item in ("refusals", "lines", "waiting", "times", "downtime", "staffing"):
            for name, one in self.expected(item, Basis({})).items():
                if isinstance(one, Number | Choice):
                    key[name] = one.value if isinstance(one, Number) else one.right[0]
        return key
