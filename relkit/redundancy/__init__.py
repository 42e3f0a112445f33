"""Redundancy (резервирование): spares that take over from failed elements.

A spare waits hot (нагруженный резерв), under the full load; warm (облегчённый), failing at a lower
rate λ₀; or cold (ненагруженный), unable to fail. Switching is instant and sure, and nothing is
repaired.
"""

from relkit.redundancy.allocation import Allocation, allocate_spares, cheapest_spares
from relkit.redundancy.planning import Comparison, Outcome, compare, least_spares, spare_parts
from relkit.redundancy.sequence import ColdSequence
from relkit.redundancy.standby import Approximation, Multiplicity, Standby
from relkit.redundancy.systems import SeriesSystem, gain, per_element, sliding, whole_system

__all__ = [
    "Allocation",
    "Approximation",
    "ColdSequence",
    "Comparison",
    "Multiplicity",
    "Outcome",
    "SeriesSystem",
    "Standby",
    "allocate_spares",
    "cheapest_spares",
    "compare",
    "gain",
    "least_spares",
    "per_element",
    "sliding",
    "spare_parts",
    "whole_system",
]
