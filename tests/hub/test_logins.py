"""Each person's login, which is also their account's name, and the hub's address."""

import re
import socket

import pytest

from relkit.errors import InputError
from relkit.grader.course.roster import Student
from relkit.grader.hub.accounts import enlist, refuse_clashes
from relkit.grader.hub.ports import read_address, refuse_taken
from relkit.grader.hub.record import Hub, Person
from tests.hub.server import free_ports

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


def test_a_restored_course_takes_over_no_account_of_the_server():
    hub = Hub(
        "/srv/site", "owner", people={"root": Person("root", "", ""), "anna-k": Person("a", "", "")}
    )
    with pytest.raises(InputError, match=r"needs: root\."):
        refuse_clashes(hub)


def test_an_address_is_loopback_unless_a_host_is_named_and_must_be_free():
    assert [read_address(x) for x in ("80", "[::1]:81")] == [("127.0.0.1", 80), ("[::1]", 81)]
    for text in ("", ":80", "65534", "http://a:80", "a b:80"):
        with pytest.raises(InputError, match="Write a port"):
            read_address(text)
    refuse_taken(hub := Hub("", "", port=free_ports()))
    with (
        socket.create_server(("127.0.0.1", hub.port + 2)),
        pytest.raises(InputError, match=f":{hub.port + 2}"),
    ):
        refuse_taken(hub)
