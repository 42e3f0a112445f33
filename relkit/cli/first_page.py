"""The page that a student pack opens at: the homework, a quick start, and the usual errors."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from relkit.i18n import _

PAGE = "start-here.md"
_HOMEWORK = ("homework/**/*.ipynb", "*.ipynb")  # and what was put astray


def _links(folder: Path, *patterns: str) -> str:
    lines = []
    for path in (x.relative_to(folder) for one in patterns for x in sorted(folder.glob(one))):
        if not any(part.startswith(".") for part in path.parts):
            name = re.sub(r"([][\\`*_<>$&~])", r"\\\1", path.as_posix().removeprefix("homework/"))
            lines.append(f"- **[{name}]({quote(path.as_posix(), errors='replace')})**")
    return "\n".join(lines)


def _in_pack(folder: Path) -> dict[str, str]:
    return {
        "homework": _links(folder, *_HOMEWORK)
        or _("There was no notebook here when JupyterLab started."),
        "getting": _(
            "To add the notebook that your instructor gave you, open the folder `homework` in the "
            "list on the left, and drag the file there. A double click opens it."
        ),
        "handing_in": _("Hand in the `.ipynb` file, and the note if you are asked for it."),
        "unreachable": _("its window was closed: start the workbook again"),
    }


def _on_hub(folder: Path, missing: Sequence[str]) -> dict[str, str]:
    getting = _(
        "New assignments come to the folder `homework` by themselves, and feedback to `feedback`. "
        "Your work is never replaced: a corrected handout comes beside it, with `.new` in its "
        "name. For a clean copy, rename yours, and one comes when your server next starts."
    )
    if missing:
        message = _(
            "**Not delivered: {files}.** The disk is full, or a file of yours is in the way."
        )
        getting += "\n\n" + message.format(files=", ".join(f"`{x}`" for x in missing[:5]))
    return {
        "homework": _links(folder, *_HOMEWORK, "feedback/*")
        or _("Nothing has been handed out yet."),
        "getting": getting,
        "handing_in": _(
            "Press **Hand in** at the top of the notebook. The work is in only when you see a "
            "receipt. The button does not send the note."
        ),
        "unreachable": _("it stops when you are away for long: reload the page"),
    }


def start_page(folder: Path) -> str:
    from relkit.coursework.lectures import FOLDER, edition

    return f"{FOLDER}/{edition(folder / FOLDER)}"


def _text(folder: Path, parts: dict[str, str]) -> str:
    return _(
        "# Reliability workbook\n"
        "\n"
        "## Your homework\n"
        "\n"
        "{homework}\n"
        "\n"
        "{getting}\n"
        "\n"
        "## How to work\n"
        "\n"
        "1. Run the cells from the top: click one, and press **Shift+Enter**.\n"
        "2. In each answer cell, replace the dots with a formula: `P = p[1] * (1 - 0.1**2)`. Keep "
        "the variables' names.\n"
        "3. Run the check below the answer. It costs no points.\n"
        "4. Write your conclusions, choose *Kernel → Restart Kernel and Run All Cells*, read the "
        "summary, and save (**Ctrl+S**).\n"
        "5. Press the button in the last cell to get the explanatory note in Word.\n"
        "6. {handing_in}\n"
        "\n"
        "New to Python? The [lectures]({start}) begin with a ten-minute "
        "introduction. Practice assignments are in the folder `assignments`.\n"
        "\n"
        "## When something goes wrong\n"
        "\n"
        "| You see | Do this |\n"
        "|:--|:--|\n"
        "| `NameError: name 'task' is not defined` | run the notebook's first code cell |\n"
        "| another `NameError` | run the cells above; look for a Cyrillic letter in the name |\n"
        "| `P = 0,95` gives a pair of numbers | write a decimal point: `0.95` |\n"
        "| `TypeError` at `0.9^2` | write a power as `0.9**2` |\n"
        "| `[*]` stays beside a cell | choose *Kernel → Interrupt Kernel* |\n"
        "| the server cannot be reached | {unreachable} |\n"
    ).format(start=start_page(folder), **parts)


def _seal(text: bytes) -> bytes:
    return f"\n<!-- {hashlib.sha256(text).hexdigest()[:16]} -->\n".encode()


def write_first_page(folder: Path, missing: Sequence[str] | None = None) -> None:
    """Bring the page up to date, unless the student has written in it.

    Only a hub gives `missing`: the files that it could not deliver.
    """
    path = folder / PAGE
    parts = _in_pack(folder) if missing is None else _on_hub(folder, missing)
    new = _text(folder, parts).encode(errors="replace")
    with suppress(PermissionError):  # an old page is no reason not to start
        if path.exists():
            text, mark, rest = path.read_bytes().rpartition(b"\n<!-- ")
            if mark + rest != _seal(text) or text == new:
                return
        path.write_bytes(new + _seal(new))
