"""A student's feedback: one HTML file that reads offline, with no reference value in it."""

from dataclasses import dataclass, field
from typing import Any

import jinja2
from markupsafe import Markup

from relkit.coursework.notebooks import Notebook
from relkit.grader.markup import markdown_html
from relkit.grader.master import cell_name, role
from relkit.grader.standing import Standing
from relkit.grader.submission import result_of
from relkit.i18n import _

PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("relkit.grader"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
PAGES.globals["_"] = _
PAGES.filters["markdown"] = markdown_html
PAGES.filters["points"] = lambda value: f"{round(value, 2):g}"


@dataclass
class _Section:
    """An item and the student's cells that led up to it. The last cells may have no item."""

    item: str = ""
    cells: list[dict[str, Any]] = field(default_factory=list)
    verdict: Markup | None = None


def _sections(notebook: Notebook) -> list[_Section]:
    sections = [_Section()]
    for cell in notebook["cells"]:
        current = sections[-1]
        if (not role(cell) and cell["id"].startswith("student-")) or role(cell).get("solution"):
            current.cells += [cell] * bool(cell["source"].strip())
        if role(cell).get("grade") or role(cell).get("task"):
            current.item = cell_name(cell).removesuffix("-check")
            if not role(cell).get("solution") and cell.get("outputs"):
                # A check's output is the grader's own HTML: the student's never gets this far.
                current.verdict = Markup("".join(cell["outputs"][0]["data"]["text/html"]))
            sections.append(_Section())
    return [section for section in sections if section.item or section.cells]


def feedback_page(assignment: str, standing: Standing, notebook: Notebook | None) -> str:
    shown = notebook if standing.status == "graded" else None
    cells = {cell_name(cell): cell for cell in shown["cells"]} if shown else {}
    return PAGES.get_template("feedback.html").render(
        assignment=assignment,
        standing=standing,
        task=cells.get("task", {}).get("outputs", []),
        sections=_sections(shown) if shown else [],
        written=result_of(shown).written if shown else {},
    )
