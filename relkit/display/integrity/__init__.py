"""The drawing of a functional integrity scheme (схема функциональной целостности)."""

from relkit.display.integrity.drawing import draw_scheme

__all__ = ["draw_scheme"]
