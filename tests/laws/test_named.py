import pytest

from relkit.errors import InputError
from relkit.laws import Exponential, LinearHazard, Normal, Uniform, Weibull, law_from_mapping


@pytest.mark.parametrize(
    ("mapping", "law"),
    [
        ({"law": "exponential", "rate": 0.5}, Exponential(0.5)),
        ({"law": "exponential", "mttf": 4}, Exponential(0.25)),
        ({"law": "Weibull", "scale": 9, "shape": 2}, Weibull(2, 9)),
        ({"law": "weibull", "rate": 0.25, "shape": 2}, Weibull(2, 2)),
        ({"law": "normal", "mean": 9, "deviation": 2}, Normal(9, 2)),
        ({"law": "uniform", "start": 1, "end": 2}, Uniform(1, 2)),
        ({"law": "linear_hazard", "initial": 1, "slope": 2}, LinearHazard(1, 2)),
    ],
)
def test_every_form(mapping, law):
    assert law_from_mapping(mapping) == law


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ({"law": "weibul"}, "one of exponential, weibull.*'weibul'"),
        ("weibull", "as a dict"),
        ({"rate": 1}, '"law" must be'),
        ({"law": "weibull", "shape": 2, "sacle": 1}, r"\(shape, scale\) or \(rate, shape\).*sacle"),
        ({"law": "exponential", "rate": True}, "rate must be a number"),
        ({"law": "exponential", "rate": "high"}, "rate must be a number"),
    ],
)
def test_typo_is_named(mapping, cause):
    with pytest.raises(InputError, match=cause):
        law_from_mapping(mapping)
