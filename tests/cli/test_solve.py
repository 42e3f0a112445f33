import json

import pytest
from click.testing import CliRunner
from pytest import approx

from relkit.cli import relkit
from tests import large_models

F1 = ["controller", "--criterion", "F1", "--time", "8760"]


def run(*arguments):
    return CliRunner().invoke(relkit, ["solve", *map(str, arguments)], catch_exceptions=False)


def test_json_of_the_controller():
    found = json.loads(run(*F1, "--cuts", "--json").stdout)
    expected = {"P": 0.957490, "mttf": 7.41166 * 8760, "mtbf": 625180, "mttr": 0.502087}
    assert {key: found[key] for key in expected} == approx(expected, rel=1e-6)
    assert 1 - found["availability"] == approx(8.03108e-7, rel=1e-6)
    assert (found["minimal_cuts"][0], len(found["minimal_cuts"])) == (["x18"], 39)


def test_json_has_only_what_the_data_define(tmp_path):
    path = tmp_path / "pair.toml"
    path.write_text(
        '[elements]\na = {q = 1e-10}\nb = {q = 1e-10}\n[nodes]\nsystem = "a | b"', "utf-8"
    )
    found = json.loads(run(path, "--json").stdout)
    assert found == {"criterion": "system", "P": 1, "Q": approx(1e-20, rel=1e-12, abs=0)}


def test_text_for_a_person():
    lines = [" ".join(line.split()) for line in run(*F1, "--max-order", 1).stdout.splitlines()]
    assert "Mean time between failures, h 625180" in lines
    assert lines[-4:] == ["Minimal cuts: 39", "of order 1: 1", "{x18}", "of order 2: 38"]


def test_too_many_cuts_are_refused_with_the_option_to_use(tmp_path):
    path = tmp_path / "vote.toml"
    gates = {"vote": (10, [f"x{i}" for i in range(30)]), "top": (1, ["vote", "x99"])}
    path.write_text(large_models.fault_tree_file(gates), "utf-8")
    assert "30,045,016 minimal cuts" in run(path, "--cuts").stderr
    assert "--max-order 9" in run(path, "--max-order", 12).stderr
    assert json.loads(run(path, "--max-order", 9, "--json").stdout)["minimal_cuts"] == [["x99"]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent.toml"], "absent.toml: there is no such file"),
        (["controller"], "controller: No node is called system, so name the criterion: F2 or F1"),
        (F1[:3], "Add --time HOURS"),
        ([*F1[:4], "-5"], "--time must be 0 or more"),
        ([*F1[:4], "8,760"], "two ways"),
        ([*F1[:4], "year"], "--time must be a number"),
        (["bridge", "--criterion", "sistem"], "did you mean system"),
        (["bridge", "--criterion", "y3 & ~y4", "--cuts"], "not monotone"),
    ],
)
def test_a_mistake_gets_one_line(arguments, message):
    result = run(*arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert message in result.stderr
