"""What is left of a scheme when one element's state is known."""

from collections.abc import Sequence

from relkit.structure.blocks import (
    Bridge,
    Constant,
    Element,
    KofN,
    Not,
    Parallel,
    Series,
    Structure,
)

# A bridge's parts, reordered so that the arm at each place comes first.
_SEEN_FROM_ARM = {0: (0, 1, 2, 3, 4), 1: (1, 0, 2, 4, 3), 3: (3, 4, 2, 0, 1), 4: (4, 3, 2, 1, 0)}


def _at_least(k: int, parts: Sequence[Structure]) -> Structure:
    k -= sum(part.value for part in parts if isinstance(part, Constant))
    parts = [part for part in parts if not isinstance(part, Constant)]
    if not 0 < k <= len(parts):
        return Constant(k <= 0)
    if len(parts) == 1:
        return parts[0]
    if k == len(parts):
        return Series(parts)
    return Parallel(parts) if k == 1 else KofN(k, parts)


def _all(*parts: Structure) -> Structure:
    return _at_least(len(parts), parts)


def _any(*parts: Structure) -> Structure:
    return _at_least(1, parts)


def _bridge(parts: Sequence[Structure]) -> Structure:
    for place, known in enumerate(parts):
        if not isinstance(known, Constant):
            continue
        if place == 2:
            a, b, _link, d, e = parts
            return _all(_any(a, b), _any(d, e)) if known.value else _any(_all(a, d), _all(b, e))
        _arm, beside, link, behind, opposite = (parts[i] for i in _SEEN_FROM_ARM[place])
        if known.value:
            return _any(behind, _all(_any(beside, link), opposite))
        return _all(beside, _any(opposite, _all(link, behind)))
    return Bridge(parts)


def condition(structure: Structure, name: str, works: bool) -> Structure:
    def simplified(block: Structure, parts: list[Structure]) -> Structure:
        match block:
            case Element() if block.name == name:
                return Constant(bool(works))
            case Series():
                return _all(*parts)
            case Parallel():
                return _any(*parts)
            case KofN():
                return _at_least(block.k, parts)
            case Bridge():
                return _bridge(parts)
            case Not() if isinstance(parts[0], Constant):
                return Constant(not parts[0].value)
        return block.with_parts(parts)

    return structure.fold(simplified)
