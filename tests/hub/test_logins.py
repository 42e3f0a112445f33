"""Each person's login, which is also their account's name."""

import re

import pytest

from relkit.errors import InputError
from relkit.grader.course.roster import Student
from relkit.grader.hub.accounts import enlist
from relkit.grader.hub.record import Hub

pytest.importorskip("pwd", reason="accounts need Unix")


def enlisted(hub, ids, instructors=()):
    enlist(hub, [Student(one, one, "", 1) for one in ids], instructors)
    return hub.logins


def test_any_id_gets_its_own_new_account():
    ids = ["Root", "Иванова", "ivanova", "2024/17", "a.b@x.ru", "a-b-x-ru", "王", "x" * 60]
    ids.append("x" * 59)
    logins = enlisted(hub := Hub("", "owner"), ids, ["owner"])
    assert len(hub.people) == len({one.password for one in hub.people.values()}) == len(ids) + 1
    assert all(re.fullmatch(r"[a-z][a-z0-9-]{0,31}", login) for login in hub.people)
    assert not {"root", "owner"} & hub.people.keys()
    assert [hub.people[logins[one.casefold()]].id for one in ids] == ids


def test_a_login_never_passes_to_another_person():
    enlisted(hub := Hub("", "owner"), ["анна-к", "boris-k"])
    password = hub.people["anna-k"].password
    logins = enlisted(hub, ["boris-k", "anna-k"])
    assert logins["anna-k"] == "anna-k-2" and not hub.people["anna-k"].is_allowed
    assert enlisted(hub, ["Анна-К"])["анна-к"] == "anna-k"
    assert hub.people["anna-k"].password == password


def test_a_student_does_not_become_an_instructor():
    enlisted(hub := Hub("", "owner"), ["anna-k"])
    with pytest.raises(InputError, match="is a student's id"):
        enlisted(hub, ["anna-k"], ["Anna-K"])
    assert enlisted(hub, ["boris-k"], ["anna-k"])["anna-k"] == "anna-k-2"
