"""Prints how long lectures and widgets take. Run with -s; no time fails a test."""

from statistics import median
from time import perf_counter, process_time

import pytest

from tests import workbook

ROUNDS = 3


@pytest.mark.parametrize("path", workbook.NOTEBOOKS, ids=lambda path: path.stem)
def test_lecture_run_time(path, tmp_path):
    start = perf_counter()
    workbook.execute(workbook.read(path), tmp_path)
    print(f"\n{path.stem}: {perf_counter() - start:.1f} s with the kernel's start (aim: 15 s)")


@pytest.mark.parametrize("kind", list(workbook.widget_classes()), ids=lambda kind: kind.__name__)
def test_widget_redraw_time(kind):
    widget = kind()
    start, walls, cpus = widget.values, [], []
    for name, control in list(widget.controls.items()) * ROUNDS:
        for value in [*workbook.ends(control), start[name]]:
            if value != control.value:
                wall, cpu = perf_counter(), process_time()
                control.value = value
                walls.append(1000 * (perf_counter() - wall))
                cpus.append(1000 * (process_time() - cpu))
    print(
        f"\n{kind.__name__}: median redraw {median(walls):.0f} ms, {median(cpus):.0f} ms of CPU, "
        f"over {len(walls)} moves (aim: 150 ms)"
    )
