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
    "k_of_n",
    "parallel",
    "parse",
    "series",
]
