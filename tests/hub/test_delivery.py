"""What a student's folder gets from the hub, and what it never loses."""

import hashlib
import json
import re
from pathlib import Path

import pytest

from relkit.cli.first_page import PAGE, hub_parts, write_first_page
from relkit.cli.on_hub.files import take_files
from relkit.grader.hub.offer import offer
from relkit.grader.hub.record import Person
from tests.grader.classroom import command

HOMEWORK = "homework/structure.ipynb"


@pytest.fixture
def take(tmp_path):
    def taking(files, restore=False):
        return take_files(tmp_path, {k: sha(x) for k, x in files.items()}, files.get, restore)

    return taking


def sha(data):
    return hashlib.sha256(data).hexdigest()


def held(home):
    return {x.name: x.read_bytes() for x in (home / "homework").iterdir() if x.is_file()}


def test_a_student_is_offered_the_lectures_their_own_handout_and_no_solution(room):
    command("new", "lamps", "--course", room.root)
    command("release", "lamps", "--course", room.root)
    files = offer(room.root, room.hub, "anna")
    tops = {name.partition("/")[0] for name in files}
    assert tops == {"notebooks", "assignments", "homework", ".relkit"}
    assert {x for x in files if "homework" in x} == {HOMEWORK, "homework/lamps.ipynb"}
    assert ".relkit/custom/lamps/__init__.py" in files
    assert json.loads(files[HOMEWORK].read())["metadata"]["relkit"]["student_id"] == "anna"
    assert all(file.digest == sha(file.read()) for file in files.values())
    assert not [name for name, file in files.items() if b"BEGIN SOLUTION" in file.read()]


def test_a_sent_folder_is_known_by_login_or_id_and_a_stray_one_is_reported(room):
    people = room.hub.people
    people["kim-o"] = Person("Kim.O", "Kim", "")
    people["gone"] = Person("Ушедший", "", "", is_allowed=False)
    people["gone-2"] = Person("gone", "", "")
    room.hub.save(room.root)
    for number, name in enumerate(["KIM.O", "kim-o", "gone", "kim"]):
        (room.root / "hub/sent" / name).mkdir(parents=True)
        (room.root / "hub/sent" / name / f"{number}.pdf").touch()
    sent = {
        x: [k for k in offer(room.root, room.hub, x) if ".pdf" in k] for x in ("kim-o", "gone-2")
    }
    assert sent == {"kim-o": ["sent/0.pdf", "sent/1.pdf"], "gone-2": []}
    assert re.findall(r"sent.(\w+) reaches nobody", room.run("release").output) == ["kim"]


def test_a_sent_file_never_hides_a_handout(room):
    (sent := room.root / "hub/sent/anna" / HOMEWORK).parent.mkdir(parents=True)
    sent.write_bytes(b"old work")
    files = offer(room.root, room.hub, "anna")
    assert files[f"sent/{HOMEWORK}"].read() == b"old work" != files[HOMEWORK].read()


def test_a_new_version_replaces_only_an_untouched_copy(take, tmp_path):
    take({HOMEWORK: b"1"})
    take({HOMEWORK: b"2"})
    assert held(tmp_path) == {"structure.ipynb": b"2"}
    (tmp_path / HOMEWORK).write_bytes(b"mine")
    take({HOMEWORK: b"2"}, restore=True)
    assert held(tmp_path) == {"structure.ipynb": b"mine"}
    take({HOMEWORK: b"3"})
    (tmp_path / "homework/structure.new.ipynb").write_bytes(b"mine too")
    take({HOMEWORK: b"3.5"})
    take({HOMEWORK: b"4"})
    (tmp_path / ".relkit/given.json").write_bytes(b"[")
    assert take({HOMEWORK: b"4"}) == ([Path("homework/structure.new-2.ipynb")], [])
    assert held(tmp_path) == {
        "structure.ipynb": b"mine",
        "structure.new.ipynb": b"mine too",
        "structure.new-2.ipynb": b"4",
    }


def test_an_open_notebook_may_hold_unsaved_work(take, tmp_path):
    take({HOMEWORK: b"1"})
    (tmp_path / "homework/.ipynb_checkpoints").mkdir()
    (tmp_path / "homework/.ipynb_checkpoints/structure-checkpoint.ipynb").write_bytes(b"1")
    take({HOMEWORK: b"2"})
    assert held(tmp_path) == {"structure.ipynb": b"1", "structure.new.ipynb": b"2"}


def test_a_deleted_file_comes_back_at_the_next_start(take, tmp_path):
    take({HOMEWORK: b"1"})
    (tmp_path / HOMEWORK).unlink()
    take({HOMEWORK: b"1"})
    assert held(tmp_path) == {}
    take({HOMEWORK: b"1"}, restore=True)
    assert held(tmp_path) == {"structure.ipynb": b"1"}


def test_a_file_in_the_way_is_kept_and_named_on_the_first_page(take, tmp_path):
    (tmp_path / "homework").write_bytes(b"mine")
    taken = take({HOMEWORK: b"1", "notebooks/a.ipynb": b"a"})
    write_first_page(tmp_path, hub_parts(tmp_path, "", *taken))
    assert f"Not delivered: `{HOMEWORK}`" in (tmp_path / PAGE).read_text(encoding="utf-8")
    assert (tmp_path / "notebooks/a.ipynb").read_bytes() == b"a"
    (tmp_path / "homework").rename(tmp_path / "notes")
    assert take({HOMEWORK: b"1"}) == ([], []) and held(tmp_path) == {"structure.ipynb": b"1"}
