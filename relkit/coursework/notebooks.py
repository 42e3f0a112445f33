"""Reading notebooks as they arrive, from any editor, and writing clean ones."""

import json
from dataclasses import dataclass
from typing import Any

from relkit.errors import InputError, TooLargeError
from relkit.i18n import _
from relkit.textfiles import decode

FORMAT = 1  # of handed-out notebooks
MAX_BYTES = 30_000_000
MAX_CELLS = 1000
MAX_SOURCE = 1_000_000

Notebook = dict[str, Any]


@dataclass(frozen=True)
class Cell:
    kind: str  # "code" or "markdown"
    source: str
    ids: tuple[str, ...]  # every id it bears: nbgrader's first, then the editor's


@dataclass(frozen=True)
class Submitted:
    cells: tuple[Cell, ...]
    claims: dict[str, Any]  # what the handout's metadata said, if it is still there


def _part(table: Any, key: str) -> dict[str, Any]:
    value = table.get(key) if isinstance(table, dict) else None
    return value if isinstance(value, dict) else {}


def clean_text(text: str) -> str:
    return text.encode(errors="replace").decode().replace("\r\n", "\n").replace("\0", "")


def _cell(raw: Any, number: int) -> Cell:
    source = raw.get("source", raw.get("input", "")) if isinstance(raw, dict) else None
    if isinstance(source, list) and all(isinstance(line, str) for line in source):
        source = "".join(source)
    if not isinstance(source, str):
        raise InputError(_("cell {number} of the notebook is damaged").format(number=number))
    metadata = _part(raw, "metadata")
    ids = (_part(metadata, "nbgrader").get("grade_id"), raw.get("id"), metadata.get("id"))
    kind = "code" if str(raw.get("cell_type")).lower() == "code" else "markdown"
    return Cell(kind, clean_text(source), tuple(one for one in ids if isinstance(one, str)))


def _json(data: bytes) -> Any:
    if len(data) > MAX_BYTES:
        raise TooLargeError(
            _("the file is larger than the limit of {size:g} MB").format(size=MAX_BYTES / 1e6)
        )
    try:
        text = data.decode("utf-8-sig") if b"\0" not in data[:100] else decode(data)
    except UnicodeDecodeError:
        text = decode(data)
    if not text.strip():
        raise InputError(_("the file is empty"))
    if not text.lstrip().startswith("{"):
        raise InputError(_("the file is not a Jupyter notebook"))
    try:
        return json.loads(text, strict=False)
    except (ValueError, RecursionError):
        raise InputError(_("the notebook is cut short or damaged")) from None


def read_submitted(data: bytes) -> Submitted:
    """Only the cells' text is taken: saved outputs, tags and the kernel count for nothing."""
    notebook = _json(data)
    cells = notebook.get("cells")
    sheets = notebook.get("worksheets")
    if cells is None and isinstance(sheets, list) and sheets and isinstance(sheets[0], dict):
        cells = sheets[0].get("cells")
    if not isinstance(cells, list):
        raise InputError(_("the file is not a Jupyter notebook"))
    if len(cells) > MAX_CELLS:
        raise TooLargeError(_("the notebook has more than {limit} cells").format(limit=MAX_CELLS))
    read = tuple(_cell(raw, number) for number, raw in enumerate(cells, start=1))
    if sum(len(cell.source) for cell in read) > MAX_SOURCE:
        raise TooLargeError(
            _("the notebook has over {limit} characters of text").format(limit=MAX_SOURCE)
        )
    claims = _part(_part(notebook, "metadata"), "relkit")
    if isinstance(claims.get("format"), int) and claims["format"] > FORMAT:
        raise InputError(_("the notebook was handed out by a newer relkit; upgrade relkit"))
    return Submitted(read, claims)


def new_cell(kind: str, source: str, cell_id: str) -> dict[str, Any]:
    cell: dict[str, Any] = {"cell_type": kind, "id": cell_id, "metadata": {}, "source": source}
    return cell | {"execution_count": None, "outputs": []} if kind == "code" else cell


def notebook_bytes(notebook: Notebook) -> bytes:
    """As Jupyter writes it, so that opening and saving changes little."""
    cells = [cell | {"source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    text = json.dumps(notebook | {"cells": cells}, indent=1, sort_keys=True, ensure_ascii=False)
    return (text + "\n").encode(errors="replace")


def load_own(data: bytes) -> Notebook:
    """A notebook that relkit or the instructor wrote, with its metadata and outputs."""
    notebook: Notebook = _json(data)
    for cell in notebook["cells"]:
        cell["source"] = clean_text("".join(cell["source"]))
    return notebook


def plain_copy(submitted: Submitted) -> Notebook:
    """A valid notebook with the same cells, which nbgrader and Jupyter can open."""
    cells = []
    for number, cell in enumerate(submitted.cells):
        cells.append(new_cell(cell.kind, cell.source, f"cell-{number}"))
        cells[-1]["metadata"] = {"id": cell.ids[0][:100]} if cell.ids else {}
    kernel = {"display_name": "Python 3", "language": "python", "name": "python3"}
    return {"cells": cells, "metadata": {"kernelspec": kernel}, "nbformat": 4, "nbformat_minor": 5}
