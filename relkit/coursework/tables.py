"""Tables as spreadsheets save them: .xlsx, or text with any usual separator and encoding."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from relkit.errors import InputError, TooLargeError
from relkit.textfiles import decode, read_bytes

MAX_BYTES = 5_000_000
MAX_ROWS = 10_000
_MAX_COLUMNS = 200
_MAX_UNPACKED = 50_000_000
_ROWS_ABOVE_HEADER = 30

Grid = list[list[str]]


@dataclass(frozen=True)
class Row:
    place: str  # the file and row number, for messages
    cells: dict[str, str]

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def error(self, reason: str) -> InputError:
        return InputError(f"{self.place}: {reason}")

    def whole_number(self, column: str) -> int:
        digits = re.fullmatch(r"(?:№|No\.?)?\s*([0-9]{1,9})(?:[.,]0*)?", self[column])
        if not digits:
            raise self.error(f"{column} must be a whole number, not {self[column]!r:.40}.")
        return int(digits[1])


def folded(text: str) -> str:
    """For comparing what people typed: without case, ё, spaces or punctuation."""
    return re.sub(r"[\W_]", "", text.casefold().replace("ё", "е"))


def _sheets(path: Path, data: bytes) -> Iterator[Grid]:
    import openpyxl

    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
        grids = []
        if unpacked <= _MAX_UNPACKED:
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                rows = islice(sheet.iter_rows(max_col=_MAX_COLUMNS, values_only=True), MAX_ROWS + 1)
                grids.append([["" if cell is None else str(cell) for cell in row] for row in rows])
    except Exception:  # openpyxl has no one error for a damaged file
        raise InputError(f"{path}: cannot read this workbook. Save it as .xlsx or CSV.") from None
    if unpacked > _MAX_UNPACKED:
        raise TooLargeError(f"{path}: the workbook unpacks to over {_MAX_UNPACKED / 1e6:g} MB.")
    yield from grids


def _readings(path: Path) -> Iterator[Grid]:
    """Each way in which the file might be a table."""
    data = read_bytes(path, MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path}: the old .xls format is not read. Save it as .xlsx or CSV.")
    if data.startswith(b"PK\x03\x04"):
        yield from _sheets(path, data)
        return
    text = decode(data).replace("\0", "")
    for separator in ";\t,|":
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        try:
            yield list(islice(reader, MAX_ROWS + 1))
        except csv.Error as error:
            raise InputError(f"{path}, row {reader.line_num}: {error}.") from None


def _rows(path: Path, grid: Grid, start: int, columns: Sequence[str | None]) -> list[Row]:
    if any(map(any, grid[MAX_ROWS:])):
        raise TooLargeError(f"{path}: the table has more than {MAX_ROWS:,} rows.")
    for column in filter(None, columns):
        if columns.count(column) > 1:
            raise InputError(f"{path}, row {start}: two columns both give {column}. Remove one.")
    rows = []
    for number, raw in enumerate(grid[start:], start=start + 1):
        cells = [" ".join(cell.replace("\ufeff", "").split()) for cell in raw]
        row = Row(
            f"{path}, row {number}", {c: v for c, v in zip(columns, cells, strict=False) if c}
        )
        if any("\n" in cell.strip() and cell.count("\n") > 2 for cell in raw):
            raise row.error("a quotation mark is opened and not closed.")
        if any(cells[len(columns) :]):
            raise row.error("it has more cells than the header. Put text with a comma in quotes.")
        if any(row.cells.values()):
            rows.append(row)
    return rows


def read_table(
    path: Path,
    column_for: Callable[[str], str | None],
    is_header: Callable[[set[str]], bool],
    wanted: str,
) -> list[Row]:
    """The rows below the header, which may follow a title. `column_for` gets `folded` headings."""
    best: tuple[int, Grid, int, list[str | None]] | None = None
    for grid in _readings(path):
        for number, cells in enumerate(grid[:_ROWS_ABOVE_HEADER], start=1):
            columns = [column_for(folded(cell)) for cell in cells]
            known = {column for column in columns if column}
            if is_header(known) and (best is None or len(known) > best[0]):
                best = (len(known), grid, number, columns)
    if best is None:
        raise InputError(f"{path}: no header row was found. It needs {wanted}.")
    return _rows(path, *best[1:])
