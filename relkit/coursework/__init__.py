"""The student's half of the coursework: variants, assignments, marking and the self-check."""

from relkit.coursework.task import Task, start

__all__ = ["Task", "start"]
