"""An assignment of one's own: a chain of lamps in series, then with a spare chain."""

import math
from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import Any

from relkit.coursework.assignment import Basis, Item, Mistake, Probes, Section
from relkit.coursework.common_mistakes import probability_slips
from relkit.coursework.expected import Expected, Function, Probability
from relkit.coursework.seeded import Dice, SeededAssignment


class Lamps(SeededAssignment):
    name = "lamps"

    @classmethod
    def draw(cls, dice: Dice) -> Mapping[str, Any]:
        return {"lamps": dice.whole(8, 30), "p": dice.between(0.95, 0.985, 0.005)}

    @property
    def items(self) -> Sequence[Item]:
        return [
            Item("chain", "One chain", 4),
            Item("spare", "Two chains", 3),
            Item("function", "Any chain", 3),
        ]

    def statement(self, part: str) -> Sequence[Any]:
        return [
            "A chain has {lamps} lamps in series, each with $p = {p}$.".format(**self.data["given"])
        ]

    def probes(self, random: Random) -> Probes:
        return {"chain": [[random.randint(2, 9), random.uniform(0.6, 0.9)] for _ in range(5)]}

    def expected(self, item: str, basis: Basis) -> Mapping[str, Expected]:
        one_chain = math.pow(self.data["given"]["p"], self.data["given"]["lamps"])
        if item == "chain":
            return {"P_chain": Probability(one_chain)}
        if item == "spare":
            return {"P_spare": Probability(1 - (1 - basis.earlier("P_chain", one_chain)) ** 2)}
        values = [p**n for n, p in basis.probes["chain"]]
        return {"chain": Function(values, "n, p", "return p**n")}

    def mistakes(self, item: str, basis: Basis) -> Iterator[Mistake]:
        if item == "chain":
            added = 1 - self.data["given"]["lamps"] * (1 - self.data["given"]["p"])
            section = Section("03-series-parallel", "Series schemes")
            yield Mistake(
                "added",
                "You added the q. Multiply the p.",
                section,
                {"P_chain": Probability(added)},
            )
        yield from probability_slips(self.expected(item, basis))
