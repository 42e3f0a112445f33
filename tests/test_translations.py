"""The Russian catalogues against the texts that they translate."""

import ast
import re
from collections import defaultdict

import pytest

from relkit.display.law_plots import plot_counts, plot_laws
from relkit.display.queue_plots import plot_state_probabilities
from relkit.i18n import _, use_language
from relkit.laws import Exponential, Poisson
from relkit.presentation import latex_number, number
from relkit.queueing import with_refusals
from tests.messages import arguments, entries, messages, modules, untranslated

CODE = re.compile(r"```.*?```|`[^`]*`", re.DOTALL)
FORMULA = re.compile(r"\$+[^$]+\$+")
CYRILLIC = re.compile("[а-яё]", re.IGNORECASE)


def test_every_text_has_a_translation():
    missing = [f"{files[0]}: {text[:70]}" for text, files in untranslated().items()]
    assert not missing, "`python -m tests.messages` prints the entries to fill in"


def test_no_entry_is_stale():
    assert [(name, text) for name, text, _russian in entries() if text not in messages()] == []


def test_a_text_is_in_a_catalogue_that_is_loaded_where_it_is_used():
    homes = defaultdict(set)
    for name, english, _russian in entries():
        homes[english].add("relkit" if name.startswith("relkit/locale") else name[: -len("/ru.po")])
    astray = [
        (place, text[:40])
        for text, places in messages().items()
        for place in places
        if homes[text] and "relkit" not in homes[text]
        if not place.replace("solutions/", "assignments/").startswith(tuple(homes[text]))
        and not place.startswith(tuple(homes[text]))
    ]
    assert astray == []


def test_a_text_has_one_translation():
    found = defaultdict(dict)
    for name, english, russian in entries():
        found[english][russian] = name
    assert {english: ways for english, ways in found.items() if len(ways) > 1} == {}


def fixed_parts(text):
    """What a translation must keep. A formula may change its words and its decimal sign."""
    text = re.sub(r"\\text\{[^{}]*\}", r"\\text", text).replace("{,}", ".")
    return {
        "placeholders": set(re.findall(r"\{\w*(?:![rs])?(?::[^{}\s]*)?\}", text)),
        "formulas": set(FORMULA.findall(CODE.sub("", text))),
        "links": re.findall(r"\]\(([^)]*)\)|(https?://\S+)", text),
        "outline": re.findall(r"^(?:#+ (?:\d+\.)?|\d+\. |- )", text, re.MULTILINE),
    }


def differences(english, russian):
    old, new = fixed_parts(english), fixed_parts(russian)
    found = {
        kind: (old[kind], new[kind])
        for kind in old
        if old[kind] != new[kind] and kind != "formulas"
    }
    # Russian often names a quantity by its symbol where English does not, so it may add one.
    if lost := old["formulas"] - new["formulas"]:
        found["formulas"] = lost
    lost = set(CODE.findall(english)) - set(CODE.findall(russian))
    if len(lost) > sum(bool(CYRILLIC.search(code)) for code in CODE.findall(russian)):
        found["code"] = lost
    return found


def test_translations_keep_placeholders_formulas_code_and_links():
    found = {(name, en[:70]): differences(en, ru) for name, en, ru in entries()}
    assert {place: what for place, what in found.items() if what} == {}


@pytest.mark.parametrize(
    ("english", "russian", "kind"),
    [
        ("{n} of {most}", "{n} из {max}", "placeholders"),
        ("{size:g} MB", "{size} МБ", "placeholders"),
        ("Find $1 - q^2$.", "Найдите $1 - q$.", "formulas"),
        ("Type `0.9`.", "Введите `0,9`.", "code"),
        ("[See](a.ipynb)", "[См.](b.ipynb)", "links"),
        ("## 2. Cuts", "## 3. Сечения", "outline"),
    ],
)
def test_a_spoilt_translation_is_noticed(english, russian, kind):
    assert list(differences(english, russian)) == [kind]


def calls_at_import(node):
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda):
            yield from calls_at_import(child.args)  # the defaults
        elif isinstance(child, ast.Call) and getattr(child.func, "id", "") == "_":
            yield child
        else:
            yield from calls_at_import(child)


def test_nothing_is_translated_before_the_language_is_known():
    trees = modules().items()
    assert [(name, call.lineno) for name, tree in trees for call in calls_at_import(tree)] == []


def test_no_text_is_put_together_before_it_is_looked_up():
    built = [
        (name, argument.lineno)
        for name, tree in modules().items()
        for argument in arguments(tree)
        if isinstance(argument, ast.JoinedStr | ast.BinOp | ast.Call | ast.IfExp)
    ]
    assert built == []


def test_russian_numbers():
    with use_language("ru"):
        assert [number(0.95), number(2.06e-5), number(3e12)] == ["0,95", "2,06·10⁻⁵", "3·10¹²"]
        assert latex_number(2.06e-5) == r"2{,}06 \cdot 10^{-5}"
        assert _("the number {number:g}").format(number=0.5) == "число 0,5"
        assert _("Minimal cuts: {total:,}").format(total=12345).endswith("12\xa0345")
        assert _("the text {text}").format(text="0.5") == "текст 0.5"
    assert [number(0.95), number(2.06e-5)] == ["0.95", "2.06e-05"]


@pytest.mark.parametrize(
    "plot",
    [
        lambda: plot_laws(Exponential(1e-4)),
        lambda: plot_counts(Poisson(0.5, 2.5)),
        lambda: plot_state_probabilities(with_refusals(1, 1, 2)),
    ],
    ids=["laws", "counts", "queue"],
)
def test_a_russian_plot_has_russian_labels_and_decimal_commas(plot):
    with use_language("ru"):
        picture = plot()
    picture.to_png()
    shown = " ".join(one.get_text() for one in picture.findobj(lambda x: hasattr(x, "get_text")))
    assert re.search(r"\d\{,\}\d", shown) and not re.search(r"\d\.\d", shown)
    assert not re.search("[A-Za-z]", FORMULA.sub("", shown))
