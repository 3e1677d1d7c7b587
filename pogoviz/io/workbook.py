"""xlsx workbooks."""

import io
import re
import warnings
import zipfile
from typing import Any

from ..exceptions import ProblemError
from .numerals import Cell, count_numbers
from .sheet import HEAD_ROWS, Limits, Row, Sheet, trimmed

_MOST_COLUMNS = 1000
_FILLED_ROW = re.compile(rb"</(?:\w+:)?c>\s*(?:<(?:\w+:)?c [^>]*/>\s*)*</(?:\w+:)?row>")


def _check_unpacked(data: bytes, limits: Limits) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > limits.unpacked_megabytes * 1e6:
            raise ProblemError(
                f"The workbook unpacks to {size / 1e6:,.0f} MB, "
                f"past the limit of {limits.unpacked_megabytes} MB."
            )
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                limits.check_rows(len(_FILLED_ROW.findall(archive.read(name))), HEAD_ROWS)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else str(value)


def _rows(worksheet: Any) -> list[Row]:
    worksheet.reset_dimensions()  # Some programs write the wrong ones.
    numbered = enumerate(worksheet.iter_rows(values_only=True), start=1)
    rows = (
        trimmed(number, [_cell(v) for v in values[:_MOST_COLUMNS]]) for number, values in numbered if values
    )
    return [row for row in rows if row.cells]


def read_workbook(data: bytes, limits: Limits) -> Sheet:
    """The visible sheet with the most rows of numbers."""
    from openpyxl import load_workbook

    try:
        _check_unpacked(data, limits)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # About styles, which do not matter here.
            book = load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {page.title: _rows(page) for page in book.worksheets if page.sheet_state == "visible"}
    except ProblemError:
        raise
    except Exception as error:
        # A damaged archive fails in many ways inside zipfile, the XML parser and openpyxl.
        raise ProblemError(
            "The file is not a readable xlsx workbook. Save it again as xlsx or CSV."
        ) from error
    filled = {name: sum(count_numbers(row.cells) >= 2 for row in rows) for name, rows in sheets.items()}
    best = max(filled, key=lambda name: filled[name], default="")
    others = [name for name, count in filled.items() if count and name != best]
    notices = [f"Read the sheet {best!r}, the longest, and passed over {', '.join(map(repr, others))}."]
    return Sheet(sheets.get(best, []), "", notices if others else [])
