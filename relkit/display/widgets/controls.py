"""Sliders and buttons with one look. Labels are plain text: write λ, not LaTeX."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import ipywidgets  # type: ignore[import-untyped, unused-ignore]

Control: TypeAlias = Any  # an ipywidgets control with a `value`


def _look(label: str) -> dict[str, Any]:
    return {
        "description": label,
        "style": {"description_width": "165px"},
        "layout": {"width": "425px", "max_width": "98%"},
    }


def slider(label: str, value: float, low: float, high: float, step: float) -> Control:
    decimals = len(f"{step:.10f}".rstrip("0").partition(".")[2])
    return ipywidgets.FloatSlider(
        value, min=low, max=high, step=step, readout_format=f".{decimals}f", **_look(label)
    )


def whole_slider(label: str, value: int, low: int, high: int, step: int = 1) -> Control:
    return ipywidgets.IntSlider(value, min=low, max=high, step=step, **_look(label))


def log_slider(label: str, value: float, low: float, high: float) -> Control:
    """For a quantity that spans powers of ten. `low` and `high` are values, not exponents."""
    ends = {"min": math.log10(low), "max": math.log10(high)}
    return ipywidgets.FloatLogSlider(value, step=0.05, readout_format=".3g", **ends, **_look(label))


def choice(label: str, options: Sequence[Any] | Mapping[str, Any]) -> Control:
    """A drop-down list, starting at its first option. A mapping goes from label to value."""
    listed = list(options.items() if isinstance(options, Mapping) else options)
    return ipywidgets.Dropdown(options=listed, **_look(label))


def switch(label: str, value: bool = False) -> Control:
    layout = {"width": "auto", "margin": "2px 14px 2px 2px"}
    return ipywidgets.Checkbox(value, description=label, indent=False, layout=layout)
