"""Pictures that follow their controls. Each has a module of its own, and is imported from it."""

from relkit.display.widgets.base import Explorer
from relkit.display.widgets.controls import (
    Control,
    choice,
    log_slider,
    slider,
    switch,
    whole_slider,
)

__all__ = ["Control", "Explorer", "choice", "log_slider", "slider", "switch", "whole_slider"]
