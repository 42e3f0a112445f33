"""Structural schemes: building them, solving them exactly, and the methods used by hand."""

from relkit.structure.blocks import (
    Bridge,
    Constant,
    Element,
    KofN,
    Not,
    Parallel,
    Series,
    Structure,
    bridge,
    k_of_n,
    parallel,
    series,
)
from relkit.structure.by_counting import combinatorial
from relkit.structure.by_decomposition import decomposition
from relkit.structure.by_enumeration import enumeration
from relkit.structure.by_logic import logical_schemes
from relkit.structure.by_reduction import reduction
from relkit.structure.notation import parse

__all__ = [
    "Bridge",
    "Constant",
    "Element",
    "KofN",
    "Not",
    "Parallel",
    "Series",
    "Structure",
    "bridge",
    "combinatorial",
    "decomposition",
    "enumeration",
    "k_of_n",
    "logical_schemes",
    "parallel",
    "parse",
    "reduction",
    "series",
]
