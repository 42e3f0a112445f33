"""The general logical-probabilistic method (общий логико-вероятностный метод, ОЛВМ).

>>> from relkit.integrity import IntegrityScheme
>>> scheme = IntegrityScheme({"supply": "x1 | x2", "system": "x3 & supply"})
>>> print(scheme.criterion().polynomial())
p1*p3 + p2*p3 - p1*p2*p3
"""

from relkit.integrity.contributions import Contributions
from relkit.integrity.criterion import Criterion
from relkit.integrity.forms import LogicFunction, OrthogonalForm
from relkit.integrity.repair import RepairIndicators
from relkit.integrity.scheme import IntegrityScheme, vertex
from relkit.integrity.working import Working

__all__ = [
    "Contributions",
    "Criterion",
    "IntegrityScheme",
    "LogicFunction",
    "OrthogonalForm",
    "RepairIndicators",
    "Working",
    "vertex",
]
