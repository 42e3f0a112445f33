"""What each element means to the system. P is linear in every pᵢ, so

significance           ξᵢ = ∂P/∂pᵢ = P(pᵢ = 1) − P(pᵢ = 0)     значимость
positive contribution  P(pᵢ = 1) − P = qᵢ·ξᵢ                   положительный вклад
negative contribution  P(pᵢ = 0) − P = −pᵢ·ξᵢ                  отрицательный вклад
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from relkit.i18n import _
from relkit.presentation import Displayable, escape, table
from relkit.structure.exact import graph_importance
from relkit.structure.graph import Graph
from relkit.structure.probabilities import Probabilities


@dataclass(frozen=True)
class Contributions(Displayable):
    """Dicts by element name. The signs turn over for an element whose failure helps."""

    p: dict[str, Any]
    significance: dict[str, Any]
    positive: dict[str, Any]
    negative: dict[str, Any]

    def to_markdown(self) -> str:
        columns = (self.p, self.significance, self.positive, self.negative)
        names = list(self.p)
        if all(isinstance(value, float) for value in self.positive.values()):
            # Rounded, so that like elements stay in the order of their names.
            names.sort(key=lambda name: -float(f"{self.positive[name]:.9g}"))
        header = [
            _("Element"),
            "$p$",
            _("Significance"),
            _("Positive contribution"),
            _("Negative contribution"),
        ]
        return table(header, [[escape(n), *(_cell(c[n]) for c in columns)] for n in names])


def _cell(value: Any) -> float | str:
    return value if isinstance(value, float) else escape(str(value))


def contributions(graph: Graph, pairs: Mapping[str, Probabilities]) -> Contributions:
    significance = graph_importance(graph, pairs)
    return Contributions(
        p={name: pair.P for name, pair in pairs.items()},
        significance=significance,
        positive={name: pair.Q * significance[name] for name, pair in pairs.items()},
        negative={name: 0 - pair.P * significance[name] for name, pair in pairs.items()},
    )
