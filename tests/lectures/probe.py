"""Runs inside a lecture's kernel, to watch its figures and to try its exercises."""

import ast
import warnings

from matplotlib.figure import Figure

from relkit import exercises
from tests.workbook import unlabelled


def watch():
    warnings.simplefilter("always", DeprecationWarning)
    draw = Figure.draw

    def draw_and_inspect(figure, renderer):
        draw(figure, renderer)
        if missing := unlabelled(figure):
            warnings.warn(f"No label on the {', '.join(missing)}", stacklevel=1)

    Figure.draw = draw_and_inspect


def wrong_answers(answer):
    right = answer.value
    match answer:
        case exercises.Probability():
            wrong = [right * 0.9, right + (1 - right) / 2, 0, 1]
            wrong = [value for value in wrong if value != right]
        case exercises.Number():
            wrong = [right * 1.25, right * 0.8] if 0 < abs(right) < float("inf") else [1]
        case exercises.Count():
            wrong = [right + 1, right - 1]
        case exercises.Choice():
            wrong = [option for option in answer.options if not answer.matches(option, right)]
        case exercises.Items() | exercises.ElementSets():
            wrong = [right[1:]]
        case exercises.Function():
            wrong = [lambda *case: 0.9 * right(*case)]
    return [*wrong, *answer.mistakes]


def try_exercise(lecture_names, solution, call):
    """Run a folded solution as a reader would who had done no other exercise."""
    names = dict(lecture_names)
    asked = ast.parse(call, mode="eval").body
    for keyword in asked.keywords:
        names.pop(ast.unparse(keyword.value), None)
    exec(solution, names)
    check, number = names["check"], ast.literal_eval(asked.args[0])
    given = {keyword.arg: eval(ast.unparse(keyword.value), names) for keyword in asked.keywords}
    verdict = check(number, **given)
    assert verdict.passed, f"The solution of exercise {number} gets: {verdict}"
    for name, answer in check.exercises[number]().items():
        for wrong in wrong_answers(answer):
            verdict = check(number, **{**given, name: wrong})
            assert not verdict.passed, f"Exercise {number} accepts {name} = {wrong}"
