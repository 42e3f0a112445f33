"""A course's relkit.toml."""

import difflib
import secrets
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from relkit.errors import InputError
from relkit.textfiles import read_text

FORMAT = 1

_TEMPLATE = """\
# The version of this folder's layout. Leave it as it is.
format = {format}

# Draws the unseen inputs on which students' functions are marked. Keep it from them.
secret = "{secret}"

# A cell that runs longer is stopped. A whole notebook gets four times as long.
cell_seconds = 20

# "full": the self-check gives the grader's verdict. "form": only whether an answer can be read.
self_check = "full"

# To change an item's points, name it under its assignment, then grade again:
# [points.structure]
# bridge = 20
# conclusions = 8
"""


@dataclass(frozen=True)
class Settings:
    format: int
    secret: str
    cell_seconds: float = 20
    self_check: str = "full"
    points: Mapping[str, Mapping[str, float]] = field(default_factory=dict)


def new_settings_text() -> str:
    return _TEMPLATE.format(format=FORMAT, secret=secrets.token_hex(16))


def _is_number(value: Any, least: float, most: float) -> bool:
    return type(value) in (int, float) and least <= value <= most


def _lower_keys(table: dict[str, Any]) -> dict[str, Any]:
    return {
        key.lower(): _lower_keys(value) if isinstance(value, dict) else value
        for key, value in table.items()
    }


def _problem(values: Mapping[str, Any]) -> str | None:
    known = [one.name for one in fields(Settings)]
    if type(values.get("format")) is not int or values["format"] < 1:
        return f"the line `format = {FORMAT}` is missing. Put it back."
    if values["format"] > FORMAT:
        return f"this course is in format {values['format']}, from a newer relkit. Upgrade relkit."
    for key in values.keys() - known:
        close = difflib.get_close_matches(key, known, n=1) or known
        return f"there is no setting called {key}. Write {' or '.join(close)}."
    if not isinstance(values.get("secret"), str):
        return 'the line `secret = "…"` is missing. Put it back, with any random text.'
    if not _is_number(values.get("cell_seconds", 1), 0.1, 3600):
        return "cell_seconds must be a number from 0.1 to 3600."
    if values.get("self_check", "full") not in ("full", "form"):
        return 'self_check must be "full" or "form".'
    points = values.get("points", {})
    if not isinstance(points, dict) or not all(isinstance(one, dict) for one in points.values()):
        return "points go under a heading such as [points.structure]."
    for assignment, items in points.items():
        for item in (item for item in items if not _is_number(items[item], 0, 10_000)):
            return f"points.{assignment}.{item} must be a number, 0 or more."
    return None


def read_settings(path: Path) -> Settings:
    try:
        values = _lower_keys(tomllib.loads(read_text(path, limit=100_000)))
    except tomllib.TOMLDecodeError as error:
        advice = "Write each setting as name = value, with text in quotes and a decimal point."
        raise InputError(f"{path}: {error}. {advice}") from None
    if isinstance(values.get("self_check"), str):
        values["self_check"] = values["self_check"].lower()
    if problem := _problem(values):
        raise InputError(f"{path}: {problem}")
    return Settings(**values)
