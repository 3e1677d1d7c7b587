"""Where a table's header is, and which of its columns hold what."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from ..exceptions import ProblemError
from .numerals import Cell, as_text, count_numbers, is_number
from .sheet import HEAD_ROWS, Row, Sheet

#: A name, or a number counted from 1.
Column = str | int | None

LONGITUDES = ("lon", "long", "longitude", "lng")
_PAIRS = [(("x",), ("y",)), (LONGITUDES, ("lat", "latitude")), (("easting",), ("northing",))]
_WEIGHTS = ("weight", "weights", "mass", "pop", "population", "count", "cnt")
_LABELS = ("label", "name", "city")
_HOW_TO_NAME = "Name the columns to use (x, y, weight)."


class Choice(NamedTuple):
    x: int
    y: int
    weight: int | None
    label: int | None


def plain_name(cell: Cell) -> str:
    """Without letter case, a comment sign or a unit in brackets."""
    return re.sub(r"^#\s*|\s*[(\[][^(\[]*[)\]]$", "", as_text(cell)[:200]).strip().casefold()


@dataclass
class Table:
    """Rows of one width under `names`, which are "1", "2", … if there is no header."""

    names: list[str]
    has_header: bool
    rows: list[Row]
    separator: str
    notices: list[str]

    def cells(self, column: int) -> list[Cell]:
        return [row.cells[column] for row in self.rows]

    def title(self, column: int) -> str:
        return repr(self.names[column][:60]) if self.has_header else f"column {column + 1}"

    def numeric_columns(self) -> list[int]:
        sample = self.rows[: 2 * HEAD_ROWS]
        counts = (count_numbers([row.cells[n] for row in sample]) for n in range(len(self.names)))
        return [n for n, count in enumerate(counts) if 2 * count >= len(sample)]

    def _named(self, names: tuple[str, ...]) -> list[int]:
        return [n for n, name in enumerate(self.names) if plain_name(name) in names]

    def _only(self, columns: list[int], role: str) -> int:
        if len(columns) > 1:
            listed = " and ".join(f"{self.names[n]!r} (column {n + 1})" for n in columns)
            raise ProblemError(f"{listed} could each be {role}. {_HOW_TO_NAME}")
        return columns[0]

    def _find(self, wanted: Column, role: str) -> int | None:
        if wanted is None:
            return None
        text = str(wanted).strip()
        if isinstance(wanted, str):
            same = [n for n, name in enumerate(self.names) if name == text] or self._named(
                (plain_name(text),)
            )
            if same:
                return self._only(same, role)
        if text.isdecimal() and 1 <= int(text) <= len(self.names):
            return int(text) - 1
        raise ProblemError(f"There is no column {wanted!r} for {role}. The columns are {self._listing()}.")

    def _listing(self) -> str:
        return ", ".join(repr(name[:40]) for name in self.names[:40])

    def _guess_by_name(self, x: int | None, y: int | None) -> tuple[int, int]:
        for x_names, y_names in _PAIRS:
            xs, ys = self._named(x_names) if x is None else [x], self._named(y_names) if y is None else [y]
            if xs and ys:
                return self._only(xs, "x"), self._only(ys, "y")
        raise ProblemError(
            f"No columns are called x and y, or longitude and latitude: there are {self._listing()}. "
            + _HOW_TO_NAME
        )

    def _guess_by_place(self, free: list[int], weighted: bool) -> list[int]:
        numeric = [n for n in self.numeric_columns() if n in free]
        if len(numeric) not in ((2,) if weighted else (2, 3)):
            raise ProblemError(
                f"The file has no header and {len(numeric)} columns of numbers. {_HOW_TO_NAME}"
            )
        first = [as_text(cell) for cell in self.cells(numeric[0])]
        counting = any(first == [str(n + base) for n in range(len(first))] for base in (0, 1))
        if len(numeric) == 3 and len(first) > 3 and counting:
            raise ProblemError(
                f"The file has no header, and its first column may count the rows. {_HOW_TO_NAME}"
            )
        return numeric

    def choose(
        self, x: Column = None, y: Column = None, weight: Column = None, label: Column = None
    ) -> Choice:
        """The named columns, and the usual ones for the rest. "" asks for no weight, or no label."""
        at_x, at_y = self._find(x, "x"), self._find(y, "y")
        at_weight = None if weight == "" else self._find(weight, "the weight")
        at_label = None if label == "" else self._find(label, "the label")
        free = [n for n in range(len(self.names)) if n not in (at_weight, at_label)]
        if not self.has_header and x is None and y is None:
            at_x, at_y, *rest = self._guess_by_place(free, at_weight is not None)
            at_weight = rest[0] if rest and weight is None else at_weight
        else:
            at_x, at_y = self._guess_by_name(at_x, at_y)
        if at_x == at_y:
            raise ProblemError(f"x and y are both {self.title(at_x)}. Choose two different columns.")
        weights = [n for n in self._named(("weight",)) or self._named(_WEIGHTS) if n not in (at_x, at_y)]
        if weight is None and weights:
            at_weight = self._only(weights, "the weight")
        if label is None:
            labels = [n for name in _LABELS for n in self._named((name,))]
            if not self.has_header:
                labels = sorted(set(free) - {*self.numeric_columns(), at_x, at_y})
                labels = [n for n in labels if any(self.cells(n))]
            at_label = labels[0] if labels else None
        return Choice(at_x, at_y, at_weight, at_label)


def _header_row(rows: list[Row]) -> tuple[int | None, int]:
    """The index of the header, if there is one, and of the first row of data."""
    head = rows[:HEAD_ROWS]
    first = next((n for n, row in enumerate(head) if count_numbers(row.cells) >= 2), None)
    for n, row in enumerate(head if first is None else head[: first + 2]):
        names = {plain_name(cell) for cell in row.cells}
        if any(names & set(xs) and names & set(ys) for xs, ys in _PAIRS):
            return n, n + 1
    if first is None:
        raise ProblemError("The file has no row with two numbers in it. Give an x and a y for each point.")
    numeric = [n for n, cell in enumerate(rows[first].cells) if is_number(cell)]
    following = rows[first + 1].cells if first + 1 < len(rows) else []
    if count_numbers(following) >= len(numeric) + 2:
        return first, first + 1  # Some names are numbers, such as years.
    # A row with one good number among the coordinates is faulty data, not a title.
    while first and any(is_number(cell) for n, cell in enumerate(rows[first - 1].cells) if n in numeric):
        first -= 1
    if (
        first
        and sum(cell != "" for cell in rows[first - 1].cells) >= 2
        and len(rows[first - 1].cells) > numeric[1]
    ):
        return first - 1, first
    return None, first


def _is_comment(row: Row) -> bool:
    # A spreadsheet's errors, such as #N/A and #DIV/0!, start the same way.
    return bool(re.match(r"#(?!N/A|#|[A-Z/0]+[!?])", as_text(row.cells[0]))) and count_numbers(row.cells) < 2


def arrange(sheet: Sheet) -> Table:
    if not sheet.rows:
        raise ProblemError("The file is empty. Give an x and a y for each point.")
    header, first = _header_row(sheet.rows)
    rows = [row for row in sheet.rows[first:] if not _is_comment(row)]
    if not rows:
        raise ProblemError("The file has a header but no rows under it.")
    notices = list(sheet.notices)
    titles = [row.number for row in sheet.rows[: first if header is None else header] if not _is_comment(row)]
    if titles:
        where = f"row {titles[0]}" if len(titles) == 1 else f"rows {titles[0]} to {titles[-1]}"
        notices.append(f"Passed over the title in {where}.")
    widths = [len(row.cells) for row in rows]
    if header is None:
        width = max(sorted(set(widths)), key=widths.count)
        names = [str(n + 1) for n in range(width)]
    else:
        names = [as_text(cell) for cell in sheet.rows[header].cells]
        if sheet.separator == " " and names[0] == "#":
            names = names[1:]  # As numpy writes a header.
        numbered = all(as_text(row.cells[0]) == str(n) for n, row in enumerate(rows, start=1))
        if len(rows) > 1 and numbered and set(widths) == {len(names) + 1}:
            names = ["", *names]  # As R writes row names.
        if not sheet.separator:
            names += [""] * (max(widths) - len(names))  # A workbook's cells cannot slip sideways.
    for row in rows:
        if len(row.cells) > len(names) or (sheet.separator == " " and len(row.cells) < len(names)):
            raise ProblemError(
                f"Row {row.number} has {len(row.cells)} cells where {len(names)} are expected. "
                "Put quotation marks round any value that holds the separator."
            )
        row.cells.extend([""] * (len(names) - len(row.cells)))
    return Table(names, header is not None, rows, sheet.separator, notices)
