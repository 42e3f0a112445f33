"""`relkit solve`: the indicators of a model file."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from relkit.errors import InputError, RelkitError, TooLargeError
from relkit.i18n import _

if TYPE_CHECKING:
    from relkit.model import Indicators, Model
    from relkit.structure.sets import MinimalSets

Cuts = list[tuple[str, ...]]


@click.command()
@click.argument("path", metavar="MODEL.toml", type=click.Path(path_type=Path))
@click.option("--criterion", metavar="NAME", help='A node, or an expression such as "F2 & ~F1".')
@click.option("--time", metavar="HOURS", help="The time at which P and Q are found.")
@click.option("--cuts", is_flag=True, help="List the minimal cuts.")
@click.option(
    "--max-order",
    metavar="N",
    type=click.IntRange(min=0),
    help="List only the cuts of at most N elements, and count the rest.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON for a program to read.")
def solve(
    path: Path,
    criterion: str | None,
    time: str | None,
    cuts: bool,
    max_order: int | None,
    as_json: bool,
) -> None:
    """Find the reliability indicators of a model file.

    In place of a file, name an example: relkit solve controller --criterion F1 --time 8760
    """
    from relkit import modelfile

    is_example = not path.is_file() and str(path) in modelfile.example_names()
    model = modelfile.load_example(str(path)) if is_example else modelfile.read_model(path)
    try:
        indicators = model.solve(criterion, t=_hours(time, model, criterion))
        wanted = cuts or max_order is not None
        sets = model.scheme.criterion(criterion).minimal_cuts() if wanted else None
        listed = [] if sets is None else _listed(sets, max_order)
    except RelkitError as error:
        raise type(error)(f"{path}: {error}") from None
    if as_json:
        click.echo(json.dumps(_as_json(indicators, sets, listed), ensure_ascii=False))
    else:
        click.echo("\n".join(_as_lines(model.title or str(path), indicators, sets, listed)))


def _hours(time: str | None, model: Model, criterion: str | None) -> float | None:
    from relkit import checks
    from relkit.modelfile.syntax import refuse_thousands

    if time is None:
        for name in model.scheme.criterion(criterion).elements:
            if model.elements[name].law is not None:
                message = _("The reliability of {name} depends on time. Add --time HOURS.")
                raise InputError(message.format(name=name))
        return None
    refuse_thousands(time)
    hours = float(checks.non_negative("--time", time))
    if hours == math.inf:
        raise InputError(_("--time must be a finite number of hours."))
    return hours


def _listed(sets: MinimalSets, max_order: int | None) -> Cuts:
    from relkit.structure.sets import MAX_LISTED

    count = 0
    for order, more in sets.by_order.items():
        count += more
        if count > MAX_LISTED and (max_order is None or order <= max_order):
            message = _(
                "There are {total:,} minimal cuts, and at most {limit:,} are listed. "
                "Ask for the short ones with --max-order {order}."
            )
            raise TooLargeError(message.format(total=sets.total, limit=MAX_LISTED, order=order - 1))
    return list(sets) if max_order is None else sets.up_to_order(max_order)


def _as_json(indicators: Indicators, sets: MinimalSets | None, listed: Cuts) -> dict[str, Any]:
    found: dict[str, Any] = {
        "criterion": indicators.criterion,
        "time": indicators.t,
        "P": indicators.P,
        "Q": indicators.Q,
        "mttf": indicators.mttf,
    }
    if repair := indicators.repair:
        for key in ("availability", "unavailability", "failure_frequency", "mtbf", "mttr"):
            found[key] = getattr(repair, key)
        if indicators.t is not None:
            found["P_with_repair"] = repair.reliability(indicators.t)
    if sets is not None:
        found |= {"cuts_by_order": sets.by_order, "minimal_cuts": listed}
    found["notes"] = indicators.notes or None
    # JSON has no infinity.
    return {key: value for key, value in found.items() if value not in (None, math.inf)}


def _as_lines(
    title: str, indicators: Indicators, sets: MinimalSets | None, listed: Cuts
) -> list[str]:
    from relkit.presentation import number

    rows = indicators.rows()
    width = max(len(name) for name, _value in rows)
    lines = [_("{title}, criterion {name}").format(title=title, name=indicators.criterion)]
    lines += [f"  {name:<{width}}  {number(value)}" for name, value in rows]
    lines += indicators.notes
    if sets is not None:
        lines.append(_("Minimal cuts: {total:,}").format(total=sets.total))
        for order, count in sets.by_order.items():
            lines.append(_("  of order {order}: {count:,}").format(order=order, count=count))
            lines += ["    {" + ", ".join(cut) + "}" for cut in listed if len(cut) == order]
    return lines
