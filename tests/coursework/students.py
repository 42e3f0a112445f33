"""Answers as a student's code would give them, without the cost of a notebook."""

from functools import cache

from relkit.coursework.assignment import Basis
from relkit.coursework.capture import capture, capture_calls
from relkit.coursework.marking import mark, practice_probes, reference
from relkit.lock import marking


def code_of(variables):
    return "\n".join(one.code(name) for name, one in variables.items())


@cache
def key_code(assignment):
    return "\n".join(map(code_of, reference(assignment).values()))


def answers_of(assignment, code):
    namespace = {}
    exec(code, namespace)
    names = [name for name in namespace if not name.startswith("_")]
    return capture(namespace, names) | capture_calls(namespace, practice_probes(assignment))


def marks_for(assignment, code):
    return {one.item.name: one for one in mark(assignment, answers_of(assignment, code))}


def total(marks):
    return round(sum(one.score for one in marks.values()), 2)


def full_marks(assignment):
    return sum(item.points for item in assignment.items)


def known_mistakes(assignment):
    with marking():
        basis = Basis(practice_probes(assignment))
        return [
            (item.name, mistake)
            for item in assignment.items
            for mistake in assignment.mistakes(item.name, basis)
            if mistake.answers
        ]
