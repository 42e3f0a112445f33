"""The linear form, Poisson counts and symbolic formulas."""

import math
import subprocess
import sys

import pytest
import sympy
from scipy import stats

from relkit import laws
from relkit.errors import InputError


def test_course_linear_form():
    form = laws.linear_form(0.001, [300, 500])
    assert form.exact == pytest.approx([0.740818, 0.606531], abs=5e-7)
    assert form.linear == pytest.approx([0.7, 0.5])
    assert form.error == pytest.approx([0.040818, 0.106531], abs=5e-7)
    assert laws.linear_form(1e-5, 10000).linear == pytest.approx(0.9)
    assert "| 300 | 0.740818 | 0.7 |" in form._repr_markdown_()


def test_tiny_linear_error_keeps_its_digits():
    assert laws.linear_form(1e-10, 1).error == pytest.approx(5e-21, rel=1e-9, abs=0)
    assert laws.linear_form_limit(5e-21) == pytest.approx(1e-10, rel=1e-9, abs=0)


@pytest.mark.parametrize("share", [0.001, 0.05, 0.99])
def test_linear_limit(share):
    x = laws.linear_form_limit(share)
    assert 1 - (1 - x) * math.exp(x) == pytest.approx(share)


@pytest.mark.parametrize("t", [0, 1e-6, 250, 1e5])
def test_poisson_agrees_with_scipy(t):
    counts, reference = laws.Poisson(0.01, t), stats.poisson(0.01 * t)
    k = [0, 1, 3, 1000]
    assert counts.exactly(k) == pytest.approx(reference.pmf(k), rel=1e-8, abs=0)
    assert counts.at_most(k) == pytest.approx(reference.cdf(k), rel=1e-8, abs=0)
    assert counts.at_least(k) == pytest.approx(reference.sf([n - 1 for n in k]), rel=1e-8, abs=0)
    assert "more rows" not in counts._repr_markdown_()


@pytest.mark.parametrize(
    ("law", "values"),
    [
        (laws.Exponential(0.3), {"lambda": 0.3}),
        (laws.Weibull(1.8, 3), {"alpha": 1.8, "beta": 3}),
        (laws.Normal(1, 3), {"m": 1, "sigma": 3}),
        (laws.Uniform(1, 5), {"a": 1, "b": 5}),
        (laws.LinearHazard(0.1, 0.3), {"a": 0.1, "b": 0.3}),
    ],
)
def test_formulas_give_the_numbers(law, values):
    formulas = laws.formulas(type(law))
    at = {sympy.Symbol(name, positive=True): value for name, value in {**values, "t": 2}.items()}
    for name in ("reliability", "unreliability", "density", "hazard"):
        assert float(getattr(formulas, name).subs(at)) == pytest.approx(getattr(law, name)(2))
    assert float(formulas.mttf.subs(at)) == pytest.approx(law.mttf)
    assert formulas._repr_markdown_().count("$$") == 10


def test_basic_law_from_a_hazard():
    formulas = laws.formulas_from_hazard(2 * sympy.Symbol("t"))
    assert formulas.reliability == sympy.exp(-(formulas.t**2))
    assert formulas.mttf.doit() == sympy.sqrt(sympy.pi) / 2


def test_calculations_import_nothing_heavy():
    code = "import sys, relkit.laws; print({'sympy', 'matplotlib'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: laws.linear_form(0.001, 1500), "negative"),
        (lambda: laws.linear_form_limit(5), "share below 1"),
        (lambda: laws.Poisson(-1, 1), "rate"),
        (lambda: laws.Poisson(1, 1).exactly(1.5), "whole number"),
        (lambda: laws.formulas(laws.Bathtub), "one of"),
        (lambda: laws.formulas_from_hazard("a + b*t"), "sympy expression"),
        (lambda: laws.formulas_from_hazard(1 / sympy.Symbol("t")), "finite integral"),
        (lambda: laws.formulas_from_hazard(-1), "must be positive"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
