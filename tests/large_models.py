"""Large models with known answers, for the tests and the benchmarks."""

import random

from relkit import bridge, k_of_n, series

# At p = 0.9, found apart from this package.
BRIDGES_P = 0.418868909938333
VOTE_P = 0.548068571332164
LADDER_P = 0.784482238569148
GRID_P = 0.975644995285163


def bridges(count=40):
    return series(*(bridge(*range(5 * i + 1, 5 * i + 6)) for i in range(count)))


def vote():
    """50 of 100, and the p of each element."""
    return k_of_n(50, *range(1, 101)), {i: 0.4 + 0.002 * i for i in range(1, 101)}


def grid_links(rows, columns):
    """The pairs of neighbouring points. The opposite corners are 0 and rows·columns − 1."""
    points = range(rows * columns)
    across = [(point, point + 1) for point in points if (point + 1) % columns]
    return across + [(point, point + columns) for point in points[:-columns]]


def network_nodes(links, source, target):
    """A point is supplied through any working link from a supplied neighbour."""
    ways = {}
    for number, (one, other) in enumerate(links):
        ways.setdefault(one, []).append(f"x{number} & y{other}")
        ways.setdefault(other, []).append(f"x{number} & y{one}")
    nodes = {f"y{point}": " | ".join(terms) for point, terms in ways.items()}
    return nodes | {f"y{source}": "true", "system": f"y{target}"}


def grid_nodes(rows, columns):
    return network_nodes(grid_links(rows, columns), 0, rows * columns - 1)


def fault_tree(elements, repeats, seed):
    """A synthetic fault tree, as {gate: (failures needed, inputs)} with the top gate last.

    Each element feeds a gate of the lowest layer, and `repeats` more inputs are elements drawn
    from the whole tree. A gate in a higher layer has, one time in three, an extra input shared
    with another gate. Layers alternate between mostly OR and mostly AND, with some votes.
    """
    draw = random.Random(seed)
    events = [f"x{i}" for i in range(1, elements + 1)]
    layer = events + draw.choices(events, k=repeats)
    draw.shuffle(layer)
    gates, depth = {}, 0
    while len(layer) > 1:
        waiting, below, layer = list(layer), layer, []
        while waiting:
            size = draw.randint(2, 5)
            inputs, waiting = waiting[:size], waiting[size:]
            if depth and draw.random() < 1 / 3:
                inputs.append(draw.choice(below))
            inputs = list(dict.fromkeys(inputs))
            kinds = [1, len(inputs), min(2, len(inputs))]
            needed = draw.choices(kinds, (3, 5, 2) if depth % 2 else (8, 1, 1))[0]
            layer.append(f"g{len(gates)}")
            gates[layer[-1]] = (needed, inputs)
        depth += 1
    return gates


def fault_tree_file(gates, data="q = 0.01"):
    """A gate that fails at k failures of n inputs works while n − k + 1 of them do."""
    events = {name for _needed, inputs in gates.values() for name in inputs} - set(gates)
    lines = ["[elements]", *(f"{name} = {{ {data} }}" for name in sorted(events)), "[nodes]"]
    for gate, (needed, inputs) in gates.items():
        if needed in (1, len(inputs)):
            equation = (" & " if needed == 1 else " | ").join(inputs)
        else:
            equation = f"k_of_n({len(inputs) - needed + 1}, {', '.join(inputs)})"
        lines.append(f'{gate} = "{equation}"')
    return "\n".join([*lines, f'system = "{gate}"', ""])


def nested_file(elements=2000):
    """Series and parallel in turn, each node inside the next; and its P at p = 0.5."""
    lines = ["[elements]", *(f"x{i} = {{ p = 0.5 }}" for i in range(elements))]
    lines += ["[nodes]", 'y0 = "x0"']
    works = 0.5
    for i in range(1, elements):
        lines.append(f'y{i} = "y{i - 1} {"&" if i % 2 else "|"} x{i}"')
        works = 0.5 * works if i % 2 else 0.5 + 0.5 * works
    return "\n".join(lines), works
