"""The `structure` assignment, answered by a student who works apart from the package's solvers."""

import math

import pytest
import sympy

from relkit.coursework.catalogue import assignment_for
from relkit.coursework.verdicts import item_report
from relkit.structure import Element
from tests import oracle
from tests.coursework.students import key_code, marks_for, total

VARIANTS = [assignment_for("structure", number) for number in range(49)]
PRACTICE = VARIANTS[0]


def numbers(names):
    return tuple(sorted(int(name[1:]) for name in names))


def block_by_hand(name, block, method, p, rounded, pivot):
    p = {element: p[element] for element in block.elements}
    good = {
        up: rounded(oracle.state_probability(up, p))
        for up in oracle.subsets(p)
        if oracle.works(block, up)
    }
    if method == "enumeration":
        working, result = {"states": {numbers(up): good[up] for up in good}}, sum(good.values())
    elif method == "combinatorial":
        sizes = [len(up) for up in good]
        terms = {k: sum(good[up] for up in good if len(up) == k) for k in sizes}
        working, result = (
            {"terms": terms, "counts": {k: sizes.count(k) for k in sizes}},
            sum(terms.values()),
        )
    elif method == "logic":
        sets = {"paths": oracle.minimal_paths(block), "cuts": oracle.minimal_cuts(block)}
        working = {kind: [numbers(one) for one in sets[kind]] for kind in sets}
        result = oracle.probabilities(block, p)[0]
    else:
        chosen = block.elements[pivot % len(p)]
        up, down = (rounded(oracle.probabilities(block, p | {chosen: s})[0]) for s in (1, 0))
        working = {"pivot": chosen, "P_if_works": up, "P_if_failed": down}
        result = rounded(p[chosen] * up) + rounded((1 - p[chosen]) * down)
    return {f"{name}_{key}": value for key, value in (working | {"P": rounded(result)}).items()}


def reduced(block, p, rounded):
    if isinstance(block, Element):
        return p[block.name]
    quasi = block.with_parts([Element(i) for i in range(len(block.parts))])
    values = {f"x{i}": reduced(part, p, rounded) for i, part in enumerate(block.parts)}
    return rounded(oracle.probabilities(quasi, values)[0])


def by_hand(assignment, decimals=15, pivot=0, slips=None):
    """Code for every numeric answer, with each step rounded."""

    def rounded(value):
        return round(value, decimals)

    problem = assignment.problem
    p = assignment.key()["p"] | (slips or {})
    values = {"p": p}
    for name, block in problem.blocks.items():
        values |= block_by_hand(name, block, problem.methods[name], p, rounded, pivot)
    works = reduced(
        problem.outline, p | {name: values[f"{name}_P"] for name in problem.blocks}, rounded
    )
    doubled = {x: reduced(problem.scheme, p | {x: 1 - (1 - p[x]) ** 2}, rounded) for x in p}
    best = max(doubled, key=doubled.get)
    values |= {
        "P": works,
        "Q": 1 - works,
        "best_element": best,
        "gain": rounded(doubled[best] / works),
    }
    return key_code(assignment) + "".join(f"\n{name} = {x!r}" for name, x in values.items())


def statuses(marks):
    return {verdict.name: verdict.status for one in marks.values() for verdict in one.verdicts}


def test_careful_work_rounded_to_five_decimals_passes_with_any_pivot():
    for assignment in VARIANTS:
        for pivot in range(5 if "decomposition" in assignment.problem.methods.values() else 1):
            marks = marks_for(assignment, by_hand(assignment, decimals=5, pivot=pivot))
            assert set(statuses(marks).values()) == {"right"}, (assignment.variant, pivot)


@pytest.mark.parametrize("guess", [1, 0.99999, 0.9999, 0.999, 0.99])
def test_a_guess_near_one_earns_nothing(guess):
    for assignment in VARIANTS:
        code = f"vote_P = bridge_P = P = {guess}\nQ = 1 - P\ngain = 1.0001"
        assert total(marks_for(assignment, code)) == 0, assignment.variant


def test_a_result_without_its_working_earns_less_than_half_the_item():
    for assignment in VARIANTS:
        key = assignment.key()
        marks = marks_for(assignment, f"vote_P = {key['vote_P']}\nbridge_P = {key['bridge_P']}")
        assert (marks["vote"].score, marks["bridge"].score) == (6, 6.75)


def test_any_element_of_a_tie_will_do():
    tied = [one for one in VARIANTS if len(one.key()["best_elements"]) > 1]
    assert tied
    for assignment in tied:
        for element in assignment.key()["p"]:
            score = marks_for(assignment, f"best_element = {element!r}")["duplication"].score
            assert score == 5 * (element in assignment.key()["best_elements"])


@pytest.mark.parametrize("element", ["x1", "x4", "x8", "x13"])
def test_one_slip_in_the_elements_costs_only_that_item(element):
    for assignment in VARIANTS[::3]:
        marks = marks_for(assignment, by_hand(assignment, slips={element: 0.555}))
        lost = [name for name, one in marks.items() if one.score < one.item.points]
        assert lost == ["elements"], assignment.variant
        assert statuses(marks)["P"] == "followed"


def test_q_taken_for_p_is_named_once_and_carried_through():
    slips = {"x1": 0.02, "x13": 0.11, "x14": 0.07, "x15": 0.05}
    marks = marks_for(PRACTICE, by_hand(PRACTICE, slips=slips))
    assert [mistake.name for one in marks.values() for mistake in one.mistakes] == ["q_as_p"]
    assert total(marks) == 80 + marks["elements"].score < 90
    assert "given your own" in item_report(marks["result"]).html


def test_a_wrong_block_is_carried_into_the_result():
    code = key_code(PRACTICE) + "\nP = P / vote_P * 0.9512\nvote_P = 0.9512\nQ = 1 - P"
    marks = marks_for(PRACTICE, code)
    assert total(marks) == 84
    assert statuses(marks)["P"] == statuses(marks)["Q"] == "followed"


@pytest.mark.parametrize("value", [1e-9, 1, 0.5])
def test_trivial_elements_earn_nothing_downstream(value):
    for assignment in VARIANTS[::4]:
        slips = dict.fromkeys(assignment.key()["p"], value)
        found = statuses(marks_for(assignment, by_hand(assignment, decimals=80, slips=slips)))
        assert [found[name] for name in ("p", "vote_P", "bridge_P", "P")] == ["wrong"] * 4


@pytest.mark.parametrize(
    "typed",
    [
        "0.75373",
        "'0,75373'",
        "0,75373",
        "numpy.float32(0.75373)",
        "numpy.array([0.75373])",
        "sympy.Rational(75373, 100000)",
        "fractions.Fraction(75373, 100000)",
        "decimal.Decimal('0.75373')",
        "' 75,373 %'",
    ],
)
def test_a_number_however_it_is_typed(typed):
    marks = marks_for(PRACTICE, f"import decimal, fractions, numpy, sympy\nP = {typed}")
    assert statuses(marks)["P"] == "right"
    assert ("comma makes a pair" in item_report(marks["result"]).html) == (typed == "0,75373")


@pytest.mark.parametrize(
    "typed",
    [
        "[(7, 4), [8, 5], {4, 6, 8}, (5, 6, 7)]",
        "{frozenset(s) for s in [(4, 7), (5, 8), (4, 6, 8), (5, 6, 7)]}",
        "['4-7', 'x5 x8', ('x4', 'Х6', '8'), '5, 6, 7']",
    ],
)
def test_sets_in_any_order_and_spelling(typed):
    assert statuses(marks_for(VARIANTS[2], f"bridge_paths = {typed}"))["bridge_paths"] == "right"


@pytest.mark.parametrize(
    ("code", "item", "words"),
    [
        ("P = 7,5373e-1", "result", "decimals with a point"),
        ("P = 0,9 * 0,8", "result", "decimals with a point"),
        ("p[2] = 0,9", "elements", "comma makes a pair"),
        ("p = list(p.values())", "elements", "count from 0"),
    ],
)
def test_a_form_that_would_spoil_later_sums_is_explained(code, item, words):
    right = key_code(PRACTICE)
    assert words not in item_report(marks_for(PRACTICE, right)[item]).html
    assert words in item_report(marks_for(PRACTICE, f"{right}\n{code}")[item]).html


def test_one_q_copied_as_p_is_named_and_another_slip_is_not():
    assignment = VARIANTS[17]  # its table has q1 = 0.05
    for value, causes in ((0.05, ["q_as_p"]), (0.06, [])):
        marked = marks_for(assignment, f"{key_code(assignment)}\np[1] = {value}")["elements"]
        assert [one.name for one in marked.mistakes] == causes


def test_states_without_their_failed_elements_are_named():
    states = {(13, 14, 15): 0.857375, (13, 14): 0.9025, (13, 15): 0.9025, (14, 15): 0.9025}
    marked = marks_for(VARIANTS[17], f"vote_states = {states}")["vote"]
    assert [one.name for one in marked.mistakes] == ["failed_left_out"]


TAIL = "p6*p7*(1 - (1 - bridge_P*p13)*(1 - p14*p15))"


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (f"p1*vote_P*{TAIL}", "right"),
        (f"P = (1 − q1)·(1 - vote_Q)·{TAIL}", "right"),
        (f"V = 6p2^2 q2^2 + 4*p3**3*q3 + p4^4  # equal elements\np1 V {TAIL}", "right"),
        (f"A = р1 * vote_P\nP = A *\n  {TAIL} + 0,0", "right"),
        ("p_1 vote_P p[6]p7 (bridge_P p13 + p14p15\n - bridge_P p13p14p15)", "right"),
        (f"...\nP = p1*vote_P*{TAIL}\nQ = 1 - P", "right"),
        (f"P = 1 - p1*vote_P*{TAIL}\nQ = 1 - P", "wrong"),
        (f"p2*vote_P*{TAIL}", "wrong"),
        (f"p1*vote_P*{TAIL} + 0.00001*q1", "wrong"),
        ("0.7537327909729301", "wrong"),
        ("0/0", "wrong"),
        ("9^9^9^9", "wrong"),
        ("p1 * (p2", "unreadable"),
        ("p1 * A", "unreadable"),
        ("__import__('os').getcwd()", "unreadable"),
        ("(" * 5000 + "p1" + ")" * 5000, "unreadable"),
        ("p1+" * 100_000 + "p1", "unreadable"),
    ],
    ids=lambda value: value[:30],
)
def test_formulas(text, status):
    assert statuses(marks_for(PRACTICE, f"formula = {text!r}"))["formula"] == status


def test_a_fully_expanded_sympy_formula_is_right():
    scheme = PRACTICE.problem.scheme
    whole = scheme.reliability({name: sympy.Symbol("p" + name[1:]) for name in scheme.elements})
    code = f"from sympy import *\nformula = expand({sympy.srepr(whole)})"
    assert statuses(marks_for(PRACTICE, code))["formula"] == "right"


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("return 0.7537327909729301", "one value whatever it is given"),
        ("return math.prod(p.values())", "does not give the right value"),
        ("raise ValueError(str(p))", "stops with <code>ValueError</code>. Call"),
        ("print(p[1])", "returns nothing"),
        ("return str(p)", "must return one finite number"),
    ],
)
def test_a_wrong_function_is_told_why_but_not_its_inputs(body, words):
    marked = marks_for(PRACTICE, f"import math\ndef system_reliability(p):\n    {body}")["function"]
    assert marked.score == 0
    assert words in item_report(marked).html and "0." not in item_report(marked).html.split(">", 1)[
        1
    ].replace(".3em", "")


def test_no_verdict_gives_a_value_away():
    for assignment in VARIANTS[:12]:
        marks = marks_for(assignment, by_hand(assignment, decimals=2))
        shown = "".join(item_report(one).html for one in marks.values())
        for value in assignment.key().values():
            if isinstance(value, float):
                assert f"{math.floor(value * 1000) / 1000:.3f}" not in shown
