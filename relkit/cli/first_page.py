"""The page that a student pack opens at: the homework, a quick start, and the usual errors."""

import hashlib
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from relkit.i18n import _

PAGE = "start-here.md"


def _links(folder: Path, *more: str, corrected: Sequence[Path] = ()) -> str:
    """To the homework, wherever it was put, and to the files of `more` patterns."""
    patterns = ("homework/**/*.ipynb", "*.ipynb", "*/*.ipynb", *more)
    found = (x.relative_to(folder) for one in patterns for x in sorted(folder.glob(one)))
    lines = []
    for path in dict.fromkeys(found):
        is_hidden = any(part.startswith(".") for part in path.parts)
        if not is_hidden and path.parts[0] not in ("notebooks", "assignments", "receipts"):
            name = re.sub(r"([][\\`*_<>$&~])", r"\\\1", path.as_posix().removeprefix("homework/"))
            lines.append(f"- **[{name}]({quote(path.as_posix(), errors='replace')})**")
            if path in corrected:
                lines[-1] += " — " + _("corrected by your instructor; carry your answers over")
    return "\n".join(lines)


def _in_pack(folder: Path) -> dict[str, str]:
    return {
        "homework": _links(folder) or _("There was no notebook here when JupyterLab started."),
        "getting": _(
            "To add the notebook that your instructor gave you, open the folder `homework` in the "
            "list on the left, and drag the file there. A double click opens it."
        ),
        "handing_in": _("Hand in the `.ipynb` file, and the note if you are asked for it."),
        "unreachable": _("its window was closed: start the workbook again"),
    }


def hub_parts(
    folder: Path, standing: str, corrected: Sequence[Path], missing: Sequence[str]
) -> dict[str, str]:
    """`missing` are the files that could not be delivered."""
    links = _links(folder, "feedback/*", "sent/**/*.*", corrected=corrected)
    homework = [links or _("Nothing has been handed out yet."), standing]
    if missing:
        message = _(
            "**Not delivered: {files}.** The disk is full, or a file of yours is in the way."
        )
        homework.append(message.format(files=", ".join(f"`{x}`" for x in missing[:5])))
    return {
        "homework": "\n\n".join(homework),
        "getting": _(
            "New assignments come to the folder `homework` by themselves, and feedback to "
            "`feedback`. The folder `receipts` keeps all that you have handed in. For a clean "
            "handout, rename yours, then stop and open the workbook in *File → Hub Control Panel*."
            "\n\n"
            "On a tablet, ▶ runs a cell, and the folder icon on the left hides the list of files."
        ),
        "handing_in": _(
            "Press **Hand in** at the top of the notebook. The work is in only when you see a "
            "receipt. The button does not send the note."
        ),
        "unreachable": _(
            "do not reload the page: open the workbook in a new tab, then come back and save"
        ),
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


def write_first_page(folder: Path, parts: dict[str, str] | None = None) -> None:
    """Bring the page up to date, unless the student has written in it."""
    path, new = folder / PAGE, _text(folder, parts or _in_pack(folder)).encode(errors="replace")
    with suppress(PermissionError):  # an old page is no reason not to start
        if path.exists():
            text, mark, rest = path.read_bytes().rpartition(b"\n<!-- ")
            if mark + rest != _seal(text) or text == new:
                return
        path.write_bytes(new + _seal(new))
