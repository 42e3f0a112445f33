from itertools import combinations, permutations

import numpy as np
import pytest

from relkit.diagnostics import FaultTable, adaptive_plan, fixed_plan, search_order
from relkit.errors import InputError, TooLargeError

DIAMOND = FaultTable.from_blocks({"a": [], "b": "a", "c": "a", "d": ["b", "c"]})


def line(size):
    return FaultTable.from_blocks({i: [i - 1] if i else [] for i in range(size)})


def random_case(seed, faults=6, checks=5):
    random = np.random.default_rng(seed)
    table = FaultTable(dict(enumerate(random.integers(0, 2, (faults, checks)))))
    q = dict(enumerate(random.dirichlet(np.ones(faults))))
    return table, q, dict(zip(table.checks, random.uniform(1, 9, checks), strict=True))


def test_order_worked_by_hand():
    result = search_order({"a": 0.05, "b": 0.03, "c": 0.02}, {"a": 20, "b": 3, "c": 4})
    assert result.order == ("b", "c", "a")
    assert result.expected_time == pytest.approx(0.3 * 3 + 0.2 * 7 + 0.5 * 27)
    assert "15.8" in result.to_markdown()
    assert search_order(times={"a": 2, "b": 1}).order == ("b", "a")
    assert search_order({"a": 0, "b": 0.1, "c": 0.9}).order == ("c", "b", "a")


@pytest.mark.parametrize("check_last", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_order_against_every_permutation(seed, check_last):
    random = np.random.default_rng(seed)
    q, t = random.dirichlet(np.ones(5)), random.uniform(1, 20, 5)
    made = [1, 1, 1, 1, check_last]
    least = min(q[o] @ np.cumsum(t[o] * made) for o in map(list, permutations(range(5))))
    result = search_order(dict(enumerate(q)), dict(enumerate(t)), check_last=check_last)
    assert result.expected_time == pytest.approx(least)


def test_table_of_a_block_model():
    expected = {"sound": "1111", "a": "0000", "b": "1010", "c": "1100", "d": "1110"}
    assert DIAMOND.codes == expected
    assert DIAMOND.decode([1, 1, 0, 0]) == ("c",)
    assert DIAMOND.decode("0111") == ()
    assert DIAMOND.least_checks("detect") == ("d",)
    assert DIAMOND.least_checks() == ("b", "c", "d")
    assert "| b | 1 | 0 | 1 | 0 |" in DIAMOND.to_markdown()


def test_a_feedback_loop_cannot_be_split():
    table = FaultTable.from_blocks({1: [2], 2: [1], 3: [2], 4: []}, checks=[1, 2, 3])
    assert table.indistinguishable() == (("sound", 4), (1, 2))
    assert adaptive_plan(table).routes[1] == adaptive_plan(table).routes[2]


def test_minimising_turns_a_missing_code_into_a_false_one():
    full = {each.faults: each for each in DIAMOND.double_faults()}
    least = {each.faults: each for each in DIAMOND.minimised().double_faults()}
    assert (full["b", "c"].code, full["b", "c"].kind) == ("1000", "missing")
    assert (least["b", "c"].decoded, least["b", "c"].kind) == (("a",), "false")
    assert (full["b", "d"].decoded, full["b", "d"].kind) == (("b",), "masked")
    assert "| b, c | 1000 | — | missing code |" in DIAMOND.double_faults().to_markdown()


@pytest.mark.parametrize("seed", range(10))
def test_least_checks_against_every_subset(seed):
    table, _, times = random_case(seed, faults=7, checks=8)

    def count(checks):
        return len({tuple(code[c - 1] for c in checks) for code in table.codes.values()})

    subsets = [s for size in range(9) for s in combinations(table.checks, size)]
    enough = [s for s in subsets if count(s) == count(table.checks)]
    assert table.least_checks() in enough
    assert len(table.least_checks()) == len(enough[0])
    assert table.least_checks(times=times) == min(enough, key=lambda s: sum(map(times.get, s)))


def test_a_line_of_eight_is_halved_three_times():
    plan = adaptive_plan(line(8))
    assert plan.expected_time == plan.longest_time == 3
    assert plan.routes[5] == ((3, True), (5, False), (4, True))
    assert "3 (1) → 5 (0) → 4 (1)" in plan.to_markdown()
    assert fixed_plan(line(8), order=range(7)).expected_time == (28 + 7) / 8
    assert fixed_plan(line(8), stop_early=False).expected_time == 7


def test_a_system_that_may_be_sound_needs_its_output_checked():
    plan = adaptive_plan(line(2), {"sound": 0.9, 0: 0.05, 1: 0.05})
    assert plan.routes["sound"] == ((1, True),)
    assert plan.expected_time == pytest.approx(1.1)


@pytest.mark.parametrize("seed", range(8))
def test_plans_against_every_order_and_every_tree(seed):
    table, q, times = random_case(seed)
    codes = {fault: table.codes[fault] for fault in table.faults}

    def in_order(order, fault):
        rivals, spent = set(codes.values()), 0
        for check in order:
            if len(rivals) > 1:
                spent += times[check]
                rivals = {code for code in rivals if code[check - 1] == codes[fault][check - 1]}
        return spent

    def trees(faults):
        if len({codes[fault] for fault in faults}) == 1:
            yield 0
        for check in table.checks:
            sides = [[f for f in faults if codes[f][check - 1] == digit] for digit in "01"]
            if all(sides):
                here = times[check] * sum(q[fault] for fault in faults)
                yield from (here + a + b for a in trees(sides[0]) for b in trees(sides[1]))

    least = min(sum(q[f] * in_order(o, f) for f in q) for o in permutations(table.checks))
    fixed = fixed_plan(table, q, times)
    assert fixed.expected_time == pytest.approx(least)
    assert sum(q[f] * in_order(fixed.checks, f) for f in q) == pytest.approx(least)
    assert adaptive_plan(table, q, times).expected_time == pytest.approx(min(trees(list(q))))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (search_order, InputError, "dictionary"),
        (lambda: search_order({"a": 1.2}), InputError, r"probabilities\['a'\]"),
        (lambda: search_order({"a": 0}), InputError, "all 0"),
        (lambda: search_order({"a": 1}, {"b": 1}), InputError, "no value for 'a'"),
        (lambda: search_order({"a": 1}, {"a": 1, "b": 1}), InputError, "names 'b'"),
        (lambda: search_order({"a": 1, "b": 1}, order=["a"]), InputError, "leaves out 'b'"),
        (lambda: FaultTable.from_blocks({"a": ["z"]}), InputError, "names 'z'"),
        (lambda: FaultTable({"a": "01", "b": "1"}), InputError, "2 checks"),
        (lambda: FaultTable({"sound": "01"}), InputError, "passes every check"),
        (lambda: FaultTable({"a": "11"}).least_checks(), InputError, "shows any fault"),
        (lambda: DIAMOND.decode(1100), InputError, "0s and 1s"),
        (lambda: DIAMOND.least_checks("find"), InputError, "purpose"),
        (lambda: fixed_plan(DIAMOND, order=["a"]), InputError, "Add a check"),
        (lambda: fixed_plan(line(40)), TooLargeError, "too many plans"),
        (lambda: line(201), TooLargeError, "200"),
    ],
)
def test_bad_input_is_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
