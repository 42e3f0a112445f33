import math

import pytest
from pytest import approx

from relkit.errors import InputError
from relkit.modelfile import load_example, parse_model, read_model

RUSSIAN = """# Насосная станция
название = «Станция»

[элементы]
насос = { р = 0,9, описание = "основной, 0,5 кВт" }
х2 = {\u00a0q = 2,5e−1 }

[узлы]
система = “насос | Х2”
"""


def one_element(data):
    return f'[elements]\nx1 = {data}\n[nodes]\nsystem = "x1"'


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("{ p = 0.9 }", 0.9),
        ('{ P = "0,9" }', 0.9),
        ("{ p = 0,999 }", 0.999),
        ("{ q = 1 }", 0),
        ("{ rate = 0.01 }", 1 / math.e),
        ("{ MTTF = 50, mttr = 0,5 }", math.exp(-2)),
        ('{ law = "weibull", shape = 2, scale = 200, mttr = 3 }', math.exp(-0.25)),
        ('{ закон = "Вейбулла", форма = 2, масштаб = 200 }', math.exp(-0.25)),
    ],
)
def test_every_way_to_give_an_element(data, expected):
    assert parse_model(one_element(data)).reliability(t=100) == approx(expected)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251"])
def test_a_russian_file_from_windows(encoding, tmp_path):
    text = RUSSIAN.replace("−", "-") if encoding == "cp1251" else RUSSIAN
    path = tmp_path / "станция.toml"
    path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    model = read_model(path)
    assert (model.title, model.elements["насос"].description) == ("Станция", "основной, 0,5 кВт")
    assert model.unreliability() == approx(0.025)


GOOD = """format = 1
[elements]
x1 = { p = 0.9 }
pump = { mttf = 500, mttr = 2 }
[nodes]
supply = "x1 | pump"
system = "supply"
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "new = 1\nformat = 2", "line 2: .* format 2, .* Update relkit"),
        ("format = 1", 'format = "one"', "line 1: .* Write format = 1"),
        ("[elements]", "[elments]", "line 2: .* Write elements"),
        ("[elements]", "[elements", "line 2: .* A heading is written"),
        ("[nodes]\n", "", "no nodes"),
        ("mttr", "mtr", "line 4: Element pump: .* mtr. Write mttr"),
        ("p = 0.9", "p = 90", "line 3: Element x1: .* between 0 and 1, not 90"),
        ("p = 0.9", "p = nan", "line 3: .* NaN"),
        ("p = 0.9", "p = true", "line 3: .* one number"),
        ("p = 0.9", "p = 0.9, q = 0.1", "line 3: .* exactly one .* has p, q"),
        ("p = 0.9", "p = 0.9, mttr = 1", "line 3: .* mttr needs mttf"),
        ("p = 0.9", "rate = -1", "line 3: .* rate must be"),
        ("p = 0.9", "shape = 2, scale = 1", "line 3: .* shape belongs to a law"),
        ("p = 0.9", 'law = "weibul"', "line 3: .* one of .*weibull"),
        ("p = 0.9", 'law = "weibull", shape = 2', "line 3: .* takes"),
        ("500", "5,000", "line 4: 5,000 can be read in two ways. Write 5000 or 5.000"),
        ("500", '"5,000"', "line 4: .* two ways"),
        ("{ p = 0.9 }", "0.9", "line 3: .* in braces"),
        ("{ p = 0.9 }", "{ p = 0.9", "line 3: .* all on one line"),
        ("pump = {", "x1 = {", "line 4: .* given twice"),
        ("pump = {", "X1 = {", "line 4: .* x1 is given twice"),
        ('"x1 | pump"', "x1 | pump", "line 6: .* in quotes"),
        ('"x1 | pump"', "5", "line 6: Node supply: .* in quotes"),
        ("x1 | pump", "x1 | pupm", "line 6: Node supply: .* did you mean pump"),
        ("x1 | pump", "x1 + pump", "line 6: Node supply: Character 4"),
        ("x1 | pump", "x1 | ~system", "line 6: Node supply inverts system"),
        ("supply =", "pump =", "line 6: Node pump: that is an element's name"),
        ('= "supply"', '= "supply', "line 7: .* in quotes"),
    ],
)
def test_a_mistake_is_named_with_its_place(old, new, message):
    with pytest.raises(InputError, match=f"^plant.toml.*{message}") as caught:
        parse_model(GOOD.replace(old, new), "plant.toml")
    assert "\n" not in str(caught.value)


def test_a_model_copied_with_its_fence_and_a_quoted_format():
    text = "```toml\n" + GOOD.replace("format = 1", 'format = "1"') + "```\n"
    assert parse_model(text).reliability(t=500) == approx(1 - 0.1 * (1 - 1 / math.e))


def test_examples():
    assert load_example("bridge").reliability() == approx(3 * 0.9**4 - 2 * 0.9**5)
    with pytest.raises(InputError, match="bridge or controller"):
        load_example("pump")


def test_a_path_that_is_no_path_is_named():
    with pytest.raises(InputError, match="file's name in quotes, not None"):
        read_model(None)
