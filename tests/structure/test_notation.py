import pytest
from hypothesis import given

from relkit.errors import InputError, TooLargeError
from relkit.structure import Element, bridge, k_of_n, parallel, parse, series
from tests import oracle


@given(oracle.structures(inversions=True))
def test_a_scheme_reads_back_from_its_own_text(scheme):
    assert parse(str(scheme)) == scheme


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x1 | x2 & ~x3", parallel(1, series(2, ~Element(3)))),
        ("(x1 | x2) & x3", series(parallel(1, 2), 3)),
        ("K_OF_N (2; X1; х2; 3)", k_of_n(2, 1, 2, 3)),
        ("Мост(1, 2, 3, 4, 5)", bridge(1, 2, 3, 4, 5)),
        ("последовательно(насос, фильтр)", Element("насос") & "фильтр"),
    ],
)
def test_spellings(text, expected):
    assert parse(text) == expected


def test_unlike_schemes_are_unequal():
    assert k_of_n(1, 1, 2) != k_of_n(2, 1, 2)
    assert series(1, 2) != parallel(1, 2)
    assert series(1, 2) != series(1, 3)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "ends where an element"),
        ("series(x1, paralel(x2, x3))", "Character 12 .* Write parallel"),
        ("series(x1, x2", "Character 1 .* never closed"),
        ("x1)", "no opening one"),
        ("series(x1 x2)", "comma, & or | should come before 'x2'"),
        ("series(x1,,x2)", "element or a block should come before ','"),
        ("x1, x2", "belongs in a block"),
        ("k_of_n(x1, x2)", "starts with the number"),
        ("bridge(x1, x2)", "5 parts"),
        ("__import__('os')", "no block called __import__"),
    ],
)
def test_mistakes_are_placed_and_named(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


def test_an_endless_line_is_refused():
    with pytest.raises(TooLargeError):
        parse("x1 & " * 300_000)
