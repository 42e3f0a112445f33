"""Failure laws (законы распределения наработки до отказа).

>>> from relkit.laws import Exponential
>>> round(Exponential(rate=0.001).reliability(300), 6)
0.740818
"""

from relkit.laws.base import HazardLaw, Law
from relkit.laws.named import law_from_mapping
from relkit.laws.standard import Bathtub, Exponential, LinearHazard, Normal, Uniform, Weibull

__all__ = [
    "Bathtub",
    "Exponential",
    "HazardLaw",
    "Law",
    "LinearHazard",
    "Normal",
    "Uniform",
    "Weibull",
    "law_from_mapping",
]
