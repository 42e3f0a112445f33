"""Markov chains in continuous time, given by a labelled state graph (размеченный граф состояний).

A system is in one state at a time. An arrow from state i to state j carries the rate λᵢⱼ at which
the system makes that move, whatever happened before.
"""

from relkit.markov.birth_and_death import birth_death, birth_death_limit
from relkit.markov.chain import MarkovChain
from relkit.markov.results import Equations, Formulas, State, StateProbabilities

__all__ = [
    "Equations",
    "Formulas",
    "MarkovChain",
    "State",
    "StateProbabilities",
    "birth_death",
    "birth_death_limit",
]
