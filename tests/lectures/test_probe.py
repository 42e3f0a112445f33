"""The lecture tests are worth only as much as these faults are caught."""

import pytest

from relkit.display.style import Picture
from relkit.exercises import Checker, Number
from tests import workbook
from tests.lectures.probe import try_exercise


def lecture(answer):
    check = Checker()
    check.exercise(1)(lambda: {"n": answer})
    return {"check": check, "n": 4}


def test_a_wrong_solution_is_caught():
    with pytest.raises(AssertionError, match="The solution of exercise 1"):
        try_exercise(lecture(Number(4)), "n = 5", "check(1, n=n)")


def test_a_solution_cannot_lean_on_a_variable_left_by_the_lecture():
    with pytest.raises(NameError):
        try_exercise(lecture(Number(4)), "m = 4", "check(1, n=n)")


def test_a_lax_check_is_caught():
    with pytest.raises(AssertionError, match="accepts n"):
        try_exercise(lecture(Number(4, tolerance=0.5)), "n = 4", "check(1, n=n)")


def test_an_unlabelled_axis_is_caught_unless_it_is_shared():
    top, bottom = (picture := Picture()).subplots(2, sharex=True)
    bottom.set(xlabel="Time, h", ylabel="P")
    assert workbook.unlabelled(picture) == ["y axis of plot 1"]
    top.set_yticks([0, 1], ["down", "up"])
    assert workbook.unlabelled(picture) == []
