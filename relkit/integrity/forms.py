"""The forms of a criterion: logic function, orthogonal form, probability polynomial.

F = K₁ ∨ K₂ ∨ K₃ ∨ … is made orthogonal as K₁ ∨ ¬K₁·K₂ ∨ ¬K₁·¬K₂·K₃ ∨ … Its terms then exclude
one another, so their probabilities add up: x becomes p, ¬x becomes q, and ∨ becomes +.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice

from relkit.errors import TooLargeError
from relkit.i18n import _
from relkit.integrity import formulas
from relkit.presentation import Displayable, table
from relkit.structure import decision_diagram
from relkit.structure.blocks import Structure
from relkit.structure.decision_diagram import Logic
from relkit.structure.graph import Graph, Term
from relkit.structure.names import natural_key
from relkit.structure.polynomial import Polynomial
from relkit.structure.sets import MinimalSets

MAX_TERMS = 2_000
_MAX_WORK = 1_000 * MAX_TERMS  # terms handled on the way to a polynomial


def _in_notation(terms: Iterable[Term]) -> str:
    products = (" & ".join("~" * (not works) + name for name, works in term) for term in terms)
    return " | ".join(product or "true" for product in products) or "false"


@dataclass(frozen=True)
class LogicFunction(Displayable):
    """A criterion in its elements alone (логическая функция работоспособности).

    `terms` are its products, each a tuple of (element, whether it works). For a monotone
    criterion they are the minimal paths. `substitutions` has the same for each node on the way.
    """

    criterion: Structure
    terms: tuple[Term, ...]
    substitutions: Mapping[str, tuple[Term, ...]]

    def __str__(self) -> str:
        return _in_notation(self.terms)

    def to_markdown(self) -> str:
        rows = [(formulas.name(node), terms) for node, terms in self.substitutions.items()]
        rows.append((formulas.expression(self.criterion), self.terms))
        return formulas.aligned((left, formulas.sum_lines(terms)) for left, terms in rows)


@dataclass(frozen=True)
class OrthogonalForm(Displayable):
    """A sum of products that exclude one another (ортогональная форма, ОДНФ).

    Each of `steps` is a term of the logic function, and what the earlier terms leave of it.
    """

    steps: tuple[tuple[Term, tuple[Term, ...]], ...]

    @property
    def terms(self) -> tuple[Term, ...]:
        return tuple(piece for _term, pieces in self.steps for piece in pieces)

    def polynomial(self) -> Polynomial:
        """In p and q, term for term."""
        return _in_p_and_q(self.terms)

    def __str__(self) -> str:
        return _in_notation(self.terms)

    def to_markdown(self) -> str:
        rows = [
            (
                "" if i else f"${formulas.product(term)}$",
                f"${formulas.product(piece)}$",
                f"${_in_p_and_q([piece]).latex()}$",
            )
            for term, pieces in self.steps
            for i, piece in enumerate(pieces)
        ]
        if (hidden := len(rows) - formulas.MAX_SHOWN) > 0:
            rows[formulas.MAX_SHOWN :] = [("…", _("and {count:,} more").format(count=hidden), "")]
        return table([_("Term"), _("With the earlier terms excluded"), _("Probability")], rows)


def _in_p_and_q(terms: Iterable[Term]) -> Polynomial:
    return Polynomial(
        tuple((1, tuple((name, "p" if works else "q") for name, works in term)) for term in terms)
    )


def _too_long(form: str) -> TooLargeError:
    message = _(
        "The {form} is too long to write out: the limit is {limit:,} terms. Ask for "
        "reliability(p), which needs no such form, or for minimal_cuts().by_order."
    )
    return TooLargeError(message.format(form=form, limit=MAX_TERMS))


def _tidy(terms: Iterable[Term]) -> tuple[Term, ...]:
    """Literals in the order of their names, and the shortest products first."""
    ordered = [tuple(sorted(term, key=lambda literal: natural_key(literal[0]))) for term in terms]
    ordered.sort(key=lambda term: (len(term), [(natural_key(n), not works) for n, works in term]))
    return tuple(ordered)


def shortest_terms(graph: Graph) -> tuple[Term, ...]:
    """The function as a sum in which no product, and no literal, can be left out."""
    if not decision_diagram.harmful_elements(graph):
        paths = MinimalSets(decision_diagram.minimal_sets(graph, working=True))
        if paths.total > MAX_TERMS:
            raise _too_long(_("logic function"))
        return tuple(tuple((name, True) for name in path) for path in paths)
    terms = list(islice(decision_diagram.prime_terms(graph), MAX_TERMS + 1))
    if len(terms) > MAX_TERMS:
        raise _too_long(_("logic function"))
    logic = Logic.around(graph)
    with decision_diagram.node_limit():
        earlier = [~logic.true]
        for term in terms:
            earlier.append(earlier[-1] | logic.product(term))
        kept, later = [], ~logic.true
        for term, others in zip(reversed(terms), reversed(earlier[:-1]), strict=True):
            if (logic.product(term) & ~others & ~later).satisfiable():
                kept.append(term)
                later |= logic.product(term)
    return _tidy(kept)


def orthogonal_form(graph: Graph) -> OrthogonalForm:
    logic = Logic.around(graph)
    steps, room = [], MAX_TERMS
    with decision_diagram.node_limit():
        uncovered = logic.true
        for term in shortest_terms(graph):
            product = logic.product(term)
            pieces = list(islice(logic.graph(product & uncovered).routes(), room + 1))
            room -= len(pieces)
            if room < 0:
                raise _too_long(_("orthogonal form"))
            steps.append((term, _tidy(pieces)))
            uncovered &= ~product
    return OrthogonalForm(tuple(steps))


def polynomial(graph: Graph) -> Polynomial:
    """In p alone: at each node P = P₀ + p·(P₁ − P₀). A product is kept as the bits of a number."""
    bits = {name: 1 << i for i, name in enumerate(graph.order)}
    sums: list[dict[int, int]] = [{}, {0: 1}]
    work = 0
    for name, high, low in graph.nodes:
        terms = dict(sums[low])
        for product in sums[high].keys() | sums[low].keys():
            if coefficient := sums[high].get(product, 0) - sums[low].get(product, 0):
                terms[product | bits[name]] = coefficient
        work += len(terms)
        # No node's polynomial is longer than the root's, so it is safe to stop early.
        if len(terms) > MAX_TERMS or work > _MAX_WORK:
            raise _too_long(_("polynomial"))
        sums.append(terms)
    return Polynomial.collected(
        (coefficient, [(name, "p") for name, bit in bits.items() if product & bit])
        for product, coefficient in sums[graph.root].items()
    )
