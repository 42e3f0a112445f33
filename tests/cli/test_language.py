"""What the commands say to the instructor of a Russian course."""

import ast
import errno
import os
import re
import shutil
import sys
import tomllib
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

from relkit.cli import relkit
from relkit.cli.language import CLICKS_WORDS, language_of
from relkit.cli.terminal import confirm
from relkit.errors import file_problem
from relkit.foreign import in_our_language
from relkit.i18n import use_language
from relkit.running import confinement, forking
from tests.grader.classroom import Classroom, command
from tests.messages import modules

# Texts in the source

SPEAKERS = {"echo", "secho", "confirm", "prompt", "print_table", "track", "warning", "error"}
LISTS = re.compile(r"(warnings|notes)$")
WORD = re.compile(r"(?<![\w./-])[A-Za-z][a-z]+(?![\w/-]|\.\w)")
SENTENCE = re.compile(r"[A-Za-z]+ [a-z]+ [a-z]+\b.*[.?]$")


def called(node):
    return getattr(node.func, "id", None) or getattr(node.func, "attr", "")


def wording(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(x.value if isinstance(x, ast.Constant) else "_" for x in node.values)
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else ""


def shown_parts(node, assigned, seen=()):
    """The literals that an expression's text may be made of, through variables too."""
    inner = []
    match node:
        case ast.Constant() | ast.JoinedStr():
            yield node
            inner = [x.value for x in getattr(node, "values", ()) if hasattr(x, "conversion")]
        case ast.Name(id=name) if name not in seen:
            inner, seen = assigned.get(name, []), (*seen, name)
        case ast.Call() if called(node) in ("format", "join"):
            inner = [node.func.value, *node.args, *(one.value for one in node.keywords)]
        case ast.BinOp(op=ast.Add() | ast.Mult() | ast.Mod()):
            inner = [node.left, node.right]
        case ast.IfExp():
            inner = [node.body, node.orelse]
        case ast.BoolOp():
            inner = node.values
        case ast.List() | ast.Tuple():
            inner = node.elts
        case ast.ListComp() | ast.GeneratorExp():
            inner = [node.elt]
    for one in inner:
        yield from shown_parts(one, assigned, seen)


def spoken(node):
    match node:
        # A ValueError is caught and reworded.
        case ast.Raise(exc=ast.Call() as call) if called(call) != "ValueError":
            return call.args
        case ast.Call() if called(node) in SPEAKERS:
            return node.args
        case ast.Call(func=ast.Attribute(value=target, attr="append" | "insert" | "extend")):
            return node.args * bool(LISTS.search(ast.unparse(target)))
        case ast.AugAssign() if LISTS.search(ast.unparse(node.target)):
            return [node.value]
    return []


def sentences(node):
    """Wherever they stand, since one may be raised far from where it is written."""
    is_help = isinstance(node, ast.keyword) and node.arg == "help"
    is_docstring = isinstance(node, ast.Expr) and wording(node.value)
    if is_help or is_docstring or (isinstance(node, ast.Call) and called(node) in ("_", "later")):
        return
    if SENTENCE.search(wording(node)):
        yield node
    elif not isinstance(node, ast.JoinedStr):
        for child in ast.iter_child_nodes(node):
            yield from sentences(child)


def assignments(nodes):
    found = {}
    for node in nodes:
        if isinstance(node, ast.Assign):
            found.setdefault(ast.unparse(node.targets[0]), []).append(node.value)
    return found


def english_lines(tree):
    found = set(sentences(tree))
    for function in (x for x in ast.walk(tree) if isinstance(x, ast.FunctionDef)):
        assigned = assignments(tree.body) | assignments(ast.walk(function))
        for said in (one for node in ast.walk(function) for one in spoken(node)):
            found |= {x for x in shown_parts(said, assigned) if WORD.search(wording(x))}
    return sorted({node.lineno for node in found})


@pytest.mark.parametrize(
    ("code", "is_found"),
    [
        ('raise InputError(f"{path}: no file")', True),
        ('text = "Done"; click.echo(text + "!")', True),
        ('print_table([_("File"), "Why"], rows)', True),
        ('track(students, "Grading")', True),
        ('outcome.warnings.append("Late")', True),
        ('raise row.error(_("It needs {what}").format(what="a name"))', True),
        ('return "There is no such file."', True),
        ('raise InputError(_("There is no file {path}.").format(path=root / "inbox"))', False),
        ('click.echo(f"{path}: roster.csv")', False),
    ],
)
def test_the_search_of_the_source_tells_english_from_translated(code, is_found):
    assert bool(english_lines(ast.parse(f"def f():\n    {code}"))) == is_found


def test_every_text_of_the_commands_passes_through_translation():
    places = ("relkit/cli/", "relkit/grader/", "relkit/textfiles", "assignments/structure/variants")
    found = {
        name: lines
        for name, tree in modules().items()
        # A sheet's texts are translated without `_`.
        if name.startswith(places) and "/starter/" not in name
        if (lines := english_lines(tree))
    }
    assert found == {}


def test_click_still_says_the_words_that_are_translated():
    sources = "".join(x.read_text("utf-8") for x in Path(click.__file__).parent.glob("*.py"))
    assert [text for text in CLICKS_WORDS if f'"{text}"' not in sources] == []


# What is printed

# Programs and formats; then commands, settings, columns and students' ids.
NAMES = """Open PSA XML
Moodle relkit nbgrader formgrader Jupyter JupyterLab JupyterHub JUPYTER Python Linux Windows Word
JSON CSV ZIP TOML Landlock seccomp libseccomp WSL workbook
structure laws redundancy queueing integrity maintenance diagnostics
controller feedback language seed name variant scheme
group gain bridge enumeration combinatorial logic decomposition true false
synthetic anna boris vera"""


def english_in(text):
    text = re.sub(r"`[^`]*`|'[^'\s]*'|--[\w-]+|\S*[/\\_]\S*|\S*\.[a-z]\S*", " ", text)
    known = {*NAMES.split(), *relkit.commands}
    return [x for x in re.findall(r"[A-Za-z]{3,}|\d+\.\d+", text) if x not in known]


def russian(*arguments, succeeds=False):
    output = command(*arguments, succeeds=succeeds).output
    assert re.search("[а-я]", output) and english_in(output) == [], output
    return output


def test_the_search_of_the_output_finds_english():
    assert english_in("Error: нет 'x', --course a/b roster.csv 0.5 0,5") == ["Error", "0.5"]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    with use_language("en"):
        room = Classroom(tmp_path_factory.mktemp("russian"), language="ru")
        room.hand_in("anna.ipynb", room.solved("anna"))
        room.hand_in("boris.ipynb", b"{")
        room.hand_in("notes.txt", b"?")
    return room.root.parent


@pytest.fixture
def room(made, tmp_path, monkeypatch):
    room = Classroom.existing(shutil.copytree(made, tmp_path / "copy"))
    monkeypatch.chdir(room.root)
    return room


def test_a_course_is_run_in_russian(room):
    russian("init", "../new", "--roster", "../roster.csv", "--language", "ru", succeeds=True)
    russian("release", "structure", succeeds=True)
    key = russian("key", "structure", "--variant", 1, "--worked", "../out", succeeds=True)
    assert "0,974476" in key
    Path("sheet.csv").write_text("Identifier,Grade,Last modified (grade)\nУчастник 5,,-", "utf-8")
    graded = russian("grade", "structure", room.inbox, "--moodle", "sheet.csv", succeeds=True)
    assert "проверено — 1, не удалось проверить — 1, не сдано — 1" in graded
    assert "В ведомости Moodle нет строк для студентов: anna." in graded
    assert 'relkit mark structure --course "."' in graded
    russian("results", "structure", succeeds=True)
    russian("new", "my_own", succeeds=True)
    russian("check", "my_own", succeeds=True)
    assert [row["status"] for row in room.table().values()] == ["graded", "failed", "missing"]
    assert '"variant": 1' in command("key", "structure", "--json").output


@pytest.mark.parametrize("name", ["", *relkit.commands])
def test_help_is_russian_in_a_russian_course_and_english_again_outside(room, name, monkeypatch):
    russian(*name.split(), "--help", succeeds=True)
    monkeypatch.chdir(room.inbox)
    english = command(*name.split(), "--help").output
    assert "Show this message" in english and not re.search("[А-Яа-я]", english)


@pytest.mark.parametrize(
    "line",
    [
        "grad",
        "grade",
        "grade structure",
        "grade structure ../nowhere",
        "grade structure roster.csv",
        "grade structure ../inbox --moodle ../inbox",
        "grade structure ../inbox --moodle nothing.csv",
        "key structure --jsno",
        "key structure --json=1",
        "key structure --variant",
        "key structure --variant x",
        "key structure --variant 999",
        "key structure 1 2",
        "key structure --variant 1 --worked roster.csv/x",
        "key structur",
        "new laws",
        "check structur",
        "init .",
        "init . --roster roster.csv --seed 5",
        "init ../new --roster nothing.csv --language=RU",
        "init ../new --roster roster.csv --language de",
        "report nothing.ipynb",
        "report x.ipynb --seconds 0",
        "report x.ipynb --course roster.csv",
    ],
)
def test_a_wrong_command_is_refused_in_russian(room, line):
    assert "Ошибка: " in russian(*line.split())


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("roster.csv", "name\n"),
        ("roster.csv", "1,2\n"),
        ("variants/schemes.txt", "x1"),
        ("variants/schemes.txt", "1: x1 & x2"),
        ("variants/schemes.txt", ""),
        ("variants/variant-table.csv", "1,2\n"),
        ("source/structure/structure.ipynb", "{"),
        ("gradebook.db", "?" * 500),
    ],
)
def test_a_spoilt_file_is_told_in_russian(room, file, text):
    (room.root / file).write_text(text, encoding="utf-8")
    assert "Ошибка: " in russian("release", "structure")


def test_the_language_is_known_though_the_settings_cannot_be_read(room, monkeypatch):
    monkeypatch.chdir(room.inbox)
    room.edit("relkit.toml", "seed = 0", "seed = 0,5")
    output = room.run("release", succeeds=False).output
    assert "Ошибка: " in output and "лишние символы в конце строки (строка " in output


def test_the_course_that_is_named_outweighs_the_current_folder(room):
    (room.inbox / "relkit.toml").write_text('# language = "ru"\n', encoding="utf-8")
    assert language_of(["key", "laws", f"--course={room.inbox}"]) == "en"
    assert language_of(["lab", str(room.inbox)]) == "en"
    assert language_of(["key", "laws", "--course", "nowhere"]) == "ru"
    assert language_of(["solve", "controller"]) is None


@pytest.mark.parametrize(
    "text",
    [
        *("a", "a = ", "a = b", "a = 1,5", 'a = "b', 'a = "b\n', "a = 'b", "a = [1", "a = {b = 1"),
        *("[a", "[[a", "[a]\n[a]", "a = 1\na = 2", "я = 1", "a. = 1", r'a = "C:\x"'),
        *("a = 2026-02-30", "a = {b = 1, b = 2}", "a = {}\na.b = 1"),
    ],
)
def test_a_slip_in_toml_is_told_in_russian(text):
    with pytest.raises(tomllib.TOMLDecodeError) as caught, use_language("ru"):
        tomllib.loads(text)
    with use_language("ru"):
        assert english_in(in_our_language(f"{caught.value}.")) == []


def test_an_unknown_sentence_is_not_half_translated():
    with use_language("ru"):
        assert in_our_language("Invalid value for x.") == "Invalid value for x."


@pytest.mark.parametrize("number", [errno.EACCES, errno.ENOENT, errno.ENOSPC, errno.EISDIR])
def test_the_systems_errors_are_told_in_russian(number):
    with use_language("ru"):
        assert english_in(file_problem(OSError(number, os.strerror(number), "a.csv"))) == []


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux confines")
@pytest.mark.parametrize("call", ["syscall", "seccomp_load"])
def test_why_code_cannot_be_confined_is_told_in_russian(room, tmp_path, monkeypatch, call):
    mock = f"import ctypes\nctypes.CDLL.{call} = lambda *arguments: ctypes.set_errno(38) * 0 - 22"
    (tmp_path / "sitecustomize.py").write_text(mock, encoding="utf-8")
    monkeypatch.setattr(sys, "path", [sys.path[0], str(tmp_path), *sys.path[1:]])
    monkeypatch.setattr(forking, "AVAILABLE", False)
    monkeypatch.setattr(confinement, "unavailable_reason", confinement.trial)
    assert re.search("Landlock|seccomp", russian("grade", "structure", room.inbox))


@pytest.mark.parametrize(
    ("typed", "agrees"), [("д", True), ("Да", True), ("y", True), ("", False), ("что\nн", False)]
)
def test_consent_is_asked_and_given_in_russian(typed, agrees):
    asking = click.command()(lambda: sys.exit(int(confirm("Да?"))))
    with use_language("ru"):
        result = CliRunner().invoke(asking, input=f"{typed}\n", catch_exceptions=False)
    assert "[д/Н]" in result.output and "Abort" not in result.output
    assert result.exit_code == agrees
