"""From the button to the mark, with no server running."""

import json
import re

import pytest

from relkit.errors import RelkitError
from relkit.grader.hub import hand_ins
from relkit.grader.hub.offer import offer, standing
from tests.grader.classroom import Classroom, add_code, cell

DEADLINE = '[deadline.structure]\ndue = "2027-03-01 23:59"\npenalty_per_day = 10\n[title_page]'


def graded(room):
    room.run("grade")
    return room.table()


def test_the_hubs_time_decides_lateness_and_the_receipt_says_so(room):
    room.edit("relkit.toml", "[title_page]", DEADLINE)
    in_time = room.press("anna", room.solved("anna"), "2027-03-01 20:59:59+00:00")
    late = room.press("boris", room.solved("boris"), "2027-03-01 21:00:00+00:00")
    assert (
        "2027-03-01 23:59:59 MSK" in in_time
        and "late" not in in_time
        and "Take care" not in in_time
    )
    assert "due 2027-03-01 23:59, and costs 10 %" in late
    assert "best attempt counts" in late
    table = graded(room)
    assert [table[x]["score"] for x in ("anna", "boris")] == ["90", "81"]
    assert table["vera"]["status"] == "missing"
    code = re.search(r"Receipt: (\S+)", late)[1]
    assert re.search(rf"boris +2027-03-02 00:00:00 MSK +{code}", room.run("receipts").output)
    given = offer(room.root, room.hub, "boris")
    assert given[f"receipts/structure-{code}.txt"].read().decode() == late
    assert json.loads(given[f"receipts/structure-{code}.ipynb"].read()) == room.solved("boris")
    row = "| structure | 2027-03-01 23:59 MSK | {} |"
    assert row.format("2027-03-02 00:00, attempt 1") in standing(room.root, room.hub, "boris")
    assert row.format("not handed in") in standing(room.root, room.hub, "vera")


def test_a_slip_in_the_settings_or_roster_stops_nobody(room):
    work = room.solved("anna")
    room.edit("relkit.toml", "[title_page]", DEADLINE)
    assert "2027-03-01" in (table := standing(room.root, room.hub, "anna"))
    room.edit("relkit.toml", "seed = 0", "seed = ")
    assert standing(room.root, room.hub, "anna") == table
    (room.root / "roster.csv").unlink()
    assert "Attempt: 1" in room.press("anna", work)


def test_work_on_other_data_is_taken_with_a_caution(room):
    outdated, pasted = room.solved("anna"), room.solved("boris")
    cell(pasted, "setup")["source"] = cell(outdated, "setup")["source"]
    room.edit("roster.csv", "synthetic,1", "synthetic,14")
    room.run("release")
    for login, work in (("anna", outdated), ("boris", pasted)):
        assert re.search(r"Attempt: 1.*Take care", room.press(login, work), re.DOTALL)


def test_a_newcomer_without_a_handout_is_pointed_out(room):
    room.edit("roster.csv", "vera,", "gleb,Волков Глеб,synthetic,5\nvera,")
    assert "no handout of structure: 1" in room.run("grade").output
    assert "no handout" not in room.run("release").output


def test_what_an_instructor_leaves_beside_an_attempt_is_no_attempt(room):
    room.press("anna", add_code(room.blank("anna"), "P = 1"))
    (attempt,) = hand_ins.hand_ins(room.root, "structure")
    assert not attempt.path.stat().st_mode & 0o222
    attempt.path.with_name("structure-Copy1.ipynb").write_text(
        json.dumps(room.solved("anna")), "utf-8"
    )
    assert graded(room)["anna"]["score"] == "0"


def test_the_same_notebook_keeps_its_first_receipt(room):
    first = room.press("anna", room.solved("anna"))
    assert room.press("anna", room.solved("anna"), "2027-04-01 12:00+03:00").endswith(first)
    assert len(hand_ins.hand_ins(room.root, "structure")) == 1


def test_what_cannot_be_graded_is_refused_at_once(room):
    astray = room.solved("anna")
    astray["metadata"]["relkit"]["assignment"] = "../../source"
    for work, cause in (
        (room.solved("boris"), "not your handout"),
        (room.blank("anna"), "Nothing is filled in"),
        (astray, "has not handed out"),
        (b"%PDF", "not a Jupyter notebook"),
        (b" " * 30_000_001, "30 MB"),
    ):
        with pytest.raises(RelkitError, match=cause):
            room.press("anna", work)
    assert not (room.root / "hub/handed-in").exists()


def test_attempts_and_their_bytes_are_limited_for_each_student(room, monkeypatch):
    for number in range(30):
        room.press("anna", add_code(room.blank("anna"), f"# {number}"))
    with pytest.raises(RelkitError, match="at most 30 attempts"):
        room.press("anna", room.solved("anna"))
    monkeypatch.setattr(hand_ins, "MAX_TOTAL_BYTES", 1_000_000)
    room.press("boris", add_code(room.blank("boris"), "#" * 500_000))
    with pytest.raises(RelkitError, match="1 MB"):
        room.press("boris", add_code(room.blank("boris"), "#" * 500_001))


def test_the_work_of_one_who_left_does_not_pass_to_a_namesake(room):
    room.press("orlova-anna", room.solved("orlova-anna"))
    room.edit("roster.csv", "orlova-anna,Орлова Анна,other,3", "")
    assert graded(room)["anna"]["status"] == "missing"
    assert "orlova-anna is no longer on the roster" in room.output
    assert "run `relkit hub` again" in room.output


def test_a_zip_and_the_hub_add_up_and_a_moved_course_grades_nothing_twice(room, tmp_path):
    room.press("anna", room.solved("anna"))
    room.hand_in("boris.ipynb", room.solved("boris"))
    assert room.grade()["anna"]["status"] == "missing"
    assert "not graded yet: 1" in room.output
    table = graded(room)
    assert [table[x]["score"] for x in ("anna", "boris")] == ["90", "90"]
    assert "not graded yet" not in room.output
    facts = (room.root / "received/structure/facts.json").read_bytes()
    room.root = room.root.rename(tmp_path / "moved")
    assert graded(room) == table
    assert (room.root / "received/structure/facts.json").read_bytes() == facts


def test_feedback_goes_only_when_sent_and_only_for_graded_work(room):
    def has_feedback():
        offers = {login: offer(room.root, room.hub, login) for login in room.hub.people}
        return [login for login, files in offers.items() if "feedback/structure.html" in files]

    room.press("anna", room.solved("anna"))
    room.press("boris", add_code(room.blank("boris"), "P = 1"))
    graded(room)
    room.press("boris", room.solved("boris"))
    assert has_feedback() == []
    assert "Feedback sent: 1 of 4" in room.run("feedback").output
    assert has_feedback() == ["anna"]


def test_a_course_with_no_hub_says_so(tmp_path):
    room = Classroom(tmp_path)
    for name in ("grade", "feedback", "receipts"):
        assert "no hub" in room.run(name, succeeds=False).output
