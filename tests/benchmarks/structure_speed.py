"""CPU time to build and solve large structures, beside RePyability. No time fails a test.

    python -m tests.benchmarks.structure_speed

RePyability is needed here only. Without it, its columns stay empty.
"""

import importlib.metadata
import importlib.util
import itertools
import multiprocessing
import platform
import sys
from statistics import median
from time import process_time

import numpy as np

from relkit.errors import TooLargeError
from relkit.integrity import IntegrityScheme
from relkit.laws import Exponential
from relkit.lifetime import SystemLaw
from relkit.modelfile import parse_model
from tests import large_models as models

HAS_PEER = importlib.util.find_spec("repyability") is not None
ROUNDS = 15
PATIENCE = 20  # seconds that one fault tree may take
TIMES = np.linspace(0, 2000, 1000)
RATES = [1e-4 * (1 + i / 200) for i in range(200)]


def bridges_over_time():
    laws = {i + 1: Exponential(rate) for i, rate in enumerate(RATES)}
    return SystemLaw(models.bridges(), laws).reliability(TIMES)


def vote():
    scheme, p = models.vote()
    return scheme.reliability(p)


def grid(rows, columns):
    return IntegrityScheme(models.grid_nodes(rows, columns)).criterion().reliability(0.9)


def peer_fixed(p):
    from surpyval import FixedEventProbability

    return FixedEventProbability.from_params(1 - p)


def peer_bridge_network(laws):
    from repyability import Network

    links = {}
    for i in range(40):
        left, upper, lower, right = range(3 * i, 3 * i + 4)
        ends = [(left, upper), (left, lower), (upper, lower), (upper, right), (lower, right)]
        links |= {f"x{5 * i + j}": (*pair, laws[5 * i + j]) for j, pair in enumerate(ends)}
    return Network(links, 0, 120)


def peer_bridge_diagram(laws):
    from repyability import NonRepairableRBD

    edges, before = [], ["in"]
    for a, b, link, d, e in np.arange(200).reshape(40, 5).tolist():
        edges += itertools.product(before, (a, b))
        edges += [(a, d), (b, e), (a, link), (b, link), (link, d), (link, e)]
        before = [d, e]
    return NonRepairableRBD([*edges, *((last, "out") for last in before)], dict(enumerate(laws)))


def peer_bridges(form):
    return form([peer_fixed(0.9)] * 200).sf()


def peer_bridges_over_time(form):
    import surpyval

    return form([surpyval.Exponential.from_params([rate]) for rate in RATES]).sf(TIMES)


def peer_vote_diagram():
    from repyability import NonRepairableRBD

    edges = [edge for i in range(100) for edge in (("in", i), (i, "out"))]
    laws = {i: peer_fixed(0.4 + 0.002 * (i + 1)) for i in range(100)}
    return NonRepairableRBD(edges, laws, k={"out": 50}).sf()


def peer_vote_tree():
    from repyability import FaultTree

    events = {f"x{i}": 0.6 - 0.002 * (i + 1) for i in range(100)}
    return 1 - FaultTree({"top": ("vote", 51, list(events))}, events).top_event_probability()


def peer_grid(rows, columns):
    from repyability import Network

    law = peer_fixed(0.9)
    links = {f"x{i}": (*ends, law) for i, ends in enumerate(models.grid_links(rows, columns))}
    return Network(links, 0, rows * columns - 1).sf()


FORMS = (peer_bridge_network, peer_bridge_diagram)
# Name, exact value, least speed-up aimed at, our solution, and each way the peer can state it.
CASES = [
    (
        "40 bridges in series",
        models.BRIDGES_P,
        5,
        lambda: models.bridges().reliability(0.9),
        [lambda form=form: peer_bridges(form) for form in FORMS],
    ),
    (
        "the same at 1,000 times",
        None,
        5,
        bridges_over_time,
        [lambda form=form: peer_bridges_over_time(form) for form in FORMS],
    ),
    ("50 of 100", models.VOTE_P, 1, vote, [peer_vote_diagram, peer_vote_tree]),
    ("ladder of 20 rungs", models.LADDER_P, 1, lambda: grid(20, 2), [lambda: peer_grid(20, 2)]),
    ("6×6 grid", models.GRID_P, 1, lambda: grid(6, 6), [lambda: peer_grid(6, 6)]),
]


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles):
    print()
    row(*titles)
    row(*("---" for _ in titles))


def side_by_side():
    header("case", "relkit, ms", "RePyability, ms", "its slower form, ms", "speed-up", "aim")
    for name, exact, aim, ours, peers in CASES:
        solvers = [ours, *peers] if HAS_PEER else [ours]
        answers = [solver() for solver in solvers]  # this round also does the imports
        for answer in answers:
            np.testing.assert_allclose(answer, exact or answers[0], rtol=1e-11)
        times = [[] for _ in solvers]
        for _round in range(ROUNDS):
            for solver, spent in zip(solvers, times, strict=True):
                start = process_time()
                solver()
                spent.append(1000 * (process_time() - start))
        own, *others = map(median, times)
        peer = ["", "", ""]
        if others:
            slower = f"{max(others):.1f}" if others[1:] else ""
            peer = [f"{min(others):.1f}", slower, f"{min(others) / own:.1f}×"]
        row(name, f"{own:.1f}", *peer, f"{aim}×")


def solve_file(text, t=None):
    start = process_time()
    try:
        answer = parse_model(text).solve(t=t).Q
    except TooLargeError:
        answer = None
    return answer, process_time() - start, peak_megabytes()


def peer_fault_tree(gates):
    from repyability import FaultTree

    start = process_time()
    events = {name for _needed, inputs in gates.values() for name in inputs} - set(gates)
    kinds = {
        gate: ("or", inputs)
        if k == 1
        else ("and", inputs)
        if k == len(inputs)
        else ("vote", k, inputs)
        for gate, (k, inputs) in gates.items()
    }
    try:
        answer = FaultTree(kinds, dict.fromkeys(events, 0.01)).top_event_probability()
    except NotImplementedError:  # its way of saying that the tree is too large
        answer = None
    return answer, process_time() - start, peak_megabytes()


def peak_megabytes():
    if sys.platform == "win32":
        return float("nan")
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1e6 if sys.platform == "darwin" else 1e3)


def alone(function, *arguments):
    """In a process of its own, so that the peak of memory is this model's."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, arguments).get(PATIENCE)
        except multiprocessing.TimeoutError:
            return None


def figures(result):
    if result is None:
        return f"over {PATIENCE}", ""
    answer, seconds, megabytes = result
    return f"{seconds:.2f}" + " (refused)" * (answer is None), f"{megabytes:.0f}"


def fault_trees():
    header(
        "elements", "repeats", "seed", "relkit, s", "MB", "with rates, s", "MB", "RePyability, s"
    )
    for elements, share, seed in itertools.product((100, 150, 200), (10, 3), range(3)):
        gates = models.fault_tree(elements, elements // share, seed)
        ours = alone(solve_file, models.fault_tree_file(gates))
        timed = alone(solve_file, models.fault_tree_file(gates, "rate = 1e-5, mttr = 2"), 1000)
        peer = alone(peer_fault_tree, gates) if HAS_PEER else None
        if ours and peer and None not in (ours[0], peer[0]):
            np.testing.assert_allclose(ours[0], peer[0], rtol=1e-9)
        beside = figures(peer)[0] if HAS_PEER else ""
        row(elements, elements // share, seed, *figures(ours), *figures(timed), beside)


def more_fault_trees():
    """The hardest kind again, on seeds that had no part in tuning the engine."""
    header("seeds", "under 1 s", "median, s", "slowest, s", "most MB")
    files = [models.fault_tree_file(models.fault_tree(200, 66, seed)) for seed in range(100, 130)]
    results = [alone(solve_file, text) or (None, PATIENCE, 0) for text in files]
    quick = sum(answer is not None and seconds < 1 for answer, seconds, _peak in results)
    _answers, times, peaks = zip(*results, strict=True)
    slowest = figures(max(results, key=lambda result: result[1]))[0]
    row("100-129", f"{quick} of {len(files)}", f"{median(times):.2f}", slowest, f"{max(peaks):.0f}")


def large_and_refused():
    header("model file", "relkit, s", "MB")
    text, works = models.nested_file(2000)
    result = alone(solve_file, text)
    np.testing.assert_allclose(1 - result[0], works)
    row("2,000 elements, nested 2,000 deep", *figures(result))
    row("the same with rates", *figures(alone(solve_file, text.replace("p = 0.5", "rate = 1"), 1)))
    for side, two_corners in itertools.product((8, 9, 12), (False, True)):
        nodes = models.grid_nodes(side, side)
        nodes["system"] += f" & y{side - 1}" * two_corners  # then it is not a network
        lines = ["[elements]", *(f"x{i} = {{ p = 0.9 }}" for i in range(2 * side * (side - 1)))]
        lines += ["[nodes]", *(f'{y} = "{f}"' for y, f in nodes.items())]
        name = f"{side}×{side} grid" + ", two corners supplied" * two_corners
        row(name, *figures(alone(solve_file, "\n".join(lines))))
    tangled = models.fault_tree_file(models.fault_tree(400, 400, 0))
    row("fault tree of 400 elements with 400 repeats", *figures(alone(solve_file, tangled)))


if __name__ == "__main__":
    print(f"Python {platform.python_version()}, {platform.platform()}")
    # A new process inherits its parent's peak of memory, so the peer is imported here last.
    large_and_refused()
    fault_trees()
    more_fault_trees()
    side_by_side()
    if HAS_PEER:
        print(f"\nRePyability {importlib.metadata.version('repyability')}")
