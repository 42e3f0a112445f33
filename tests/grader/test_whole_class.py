"""The main job, on all 48 variants."""

import csv
import json

import nbformat
import pytest
from nbclient import NotebookClient
from nbgrader.api import Gradebook

from tests.grader.classroom import Classroom, cell, command


def test_every_variants_key_earns_all_and_its_handout_none(tmp_path):
    room = Classroom(tmp_path, "name\n" + "".join(f"Synthetic S{n}\n" for n in range(48)))
    room.run("release")
    rows = room.grade(room.root / "handout" / "structure").values()
    assert sorted(int(row["variant"]) for row in rows) == list(range(1, 49))
    assert {(row["status"], row["auto_score"]) for row in rows} == {("graded", "0")}
    key = json.loads(room.run("key", "--json", "--notebooks", tmp_path / "keys").stdout)
    assert [row["variant"] for row in key] == list(range(1, 49))
    assert key[0].keys() >= {"scheme", "p", "P", "Q"}
    rows = room.grade(tmp_path / "keys").values()
    assert {(r["status"], r["auto_score"], r["auto_max"]) for r in rows} == {("graded", "90", "90")}


def test_a_handouts_self_check_agrees_with_the_grader(room):
    notebook = room.solved("vera")
    cell(notebook, "bridge-answer")["source"] += " - 0.1"
    room.hand_in("vera.ipynb", notebook)
    live = nbformat.reads(json.dumps(notebook), as_version=4)
    nbformat.validate(live)
    NotebookClient(live, timeout=120).execute()
    assert cell(live, "summary").outputs[0].data["text/plain"] == "83.25"
    assert room.grade()["vera"]["auto_score"] == "83.25"


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    root = tmp_path_factory.mktemp("demo") / "курс 1"
    return root, command("demo", root).output


def test_the_demo_class_holds_every_kind_of_work(demo):
    root, output = demo
    with (root / "grades" / "structure.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    graded = [row for row in rows if row["status"] == "graded"]
    assert {int(row["variant"]) for row in graded} == set(range(1, 49))
    assert {row["status"] for row in rows} == {"graded", "failed", "missing"}
    scores = {float(row["auto_score"]) for row in graded}
    assert {0, 90} < scores and len(scores) > 5
    assert any("crashed" in row["notes"] for row in graded)
    assert "50 graded, 2 failed, 2 missing" in output and "Grading: 25 of" in output
    assert len(list(root.glob("feedback/*/structure/structure.html"))) == len(rows)
    with Gradebook(f"sqlite:///{root / 'gradebook.db'}") as book:
        for row in graded:
            stored = book.find_submission("structure", row["student_id"]).score
            assert stored == pytest.approx(float(row["score"]))
    assert "is not empty" in command("demo", root, succeeds=False).output
