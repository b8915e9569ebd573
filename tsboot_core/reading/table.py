"""Cells as text, the form that every kind of file is brought to."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import zip_longest
from typing import Any

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS, MAX_VALUES
from tsboot_core.reading.options import Options
from tsboot_core.text.cells import Cells, is_filled, strings
from tsboot_core.text.phrases import listed, quoted
from tsboot_core.types import Array

# A long table may hold several series, so it may have more rows than one series may have values.
MAX_ROWS = 5 * MAX_VALUES
MAX_CELLS = 50_000_000
_SAMPLE = 300


@dataclass(frozen=True, eq=False)
class CellTable:
    """Columns of equal length. ``names`` is None until the header is found; an unnamed column has ""."""

    columns: list[Cells]
    lines: Array  # each row's line in the file, from 1
    names: list[str] | None = None
    place: str = "line"  # what the file's rows are called
    used: Options = field(default_factory=Options)  # what has been decided so far
    notes: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()  # the alternatives: sheets, a JSON or FASTA file's series, other tables
    records: tuple[str, ...] = ()
    sections: tuple[tuple[int, str], ...] = ()
    title: str | None = None
    widths: Array | None = None  # the fields on each line of a text file, before padding
    text: bytes | None = None  # a text file as it was written, until its header is found
    aliases: Mapping[str, str] = field(default_factory=dict)  # other names that the columns answer to
    units: Mapping[str, str] = field(default_factory=dict)  # from a row under the names
    new_files: Sequence[int] = ()  # the lines where another file was appended
    fault: str | None = None  # the true cause, should the table turn out to hold no series
    ends_mid_line: bool = False
    shows_per_cent: bool = False  # some of a workbook's cells show 0.04 as 4%

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Array) -> CellTable:
        part = as_slice(rows)
        widths = None if self.widths is None else self.widths[part]
        columns = [take(column, part) for column in self.columns]
        return replace(self, columns=columns, lines=self.lines[part], widths=widths)

    def noting(self, *notes: str, **decided: Any) -> CellTable:
        return replace(self, notes=(*self.notes, *notes), used=replace(self.used, **decided))

    def where(self, row: int) -> str:
        return f"{self.place} {self.lines[row]:,}"

    def line_text(self, row: int) -> str:
        return " ".join(text for column in self.columns[:20] if (text := column[int(row)].as_py()))

    @cached_property
    def labels(self) -> list[str]:
        """A different name for every column."""
        names = self.names or [""] * len(self.columns)
        labels: dict[str, None] = {}
        for position, name in enumerate(names, 1):
            label = name or ("value" if len(names) == 1 else f"column {position}")
            while label in labels:
                label += f" ({position})"
            labels[label] = None
        return list(labels)

    def find(self, wanted: str | int) -> int:
        if isinstance(wanted, str) and wanted.casefold() not in map(str.casefold, self.labels):
            if (name := self.aliases.get(wanted)) in self.labels:
                return self.labels.index(name)
            # A label that was made from a position still means it once the column has a name.
            place = re.fullmatch(r"column (\d{1,4})|.+ \((\d{1,4})\)", wanted)
            if place and 0 < (position := int(place[1] or place[2])) <= len(self.columns):
                return position - 1
            if wanted == "value" and len(self.columns) == 1:
                return 0
        return find_name(self.labels, wanted, "column")


def take(cells: Cells, rows: Array | slice) -> Cells:
    rows = rows if isinstance(rows, slice) else as_slice(rows)
    return cells[rows] if isinstance(rows, slice) else cells.take(rows)


def as_slice(rows: Array) -> Array | slice:
    """Rows in one unbroken run are taken without a copy."""
    if len(rows) and rows[-1] - rows[0] == len(rows) - 1 and np.all(rows[1:] > rows[:-1]):
        return slice(int(rows[0]), int(rows[-1]) + 1)
    return rows


def find_name(names: Sequence[str], wanted: str | int, kind: str, by_position: bool = True) -> int:
    """The position of a name, spelled exactly or but for case, or a position counted from 0."""
    if isinstance(wanted, str):
        if wanted in names:
            return list(names).index(wanted)
        folded = [name.strip().casefold() for name in names]
        if wanted.strip().casefold() in folded:
            return folded.index(wanted.strip().casefold())
    if by_position and str(wanted).isdecimal() and len(str(wanted)) < 9 and int(wanted) < len(names):
        return int(wanted)
    raise InputError(f"There is no {kind} {quoted(wanted)}. Choose one of {listed(names, 12)}.")


def from_rows(rows: Sequence[Sequence[str]], **details: Any) -> CellTable:
    check_size(len(rows), max(map(len, rows), default=0))
    columns = [strings(column) for column in zip_longest(*rows, fillvalue="")]
    return CellTable(columns, np.arange(1, len(rows) + 1), **details)


def named_table(columns: dict[str, Any], place: str = "record") -> CellTable:
    count = len(next(iter(columns.values()), ()))
    return CellTable(list(columns.values()), np.arange(1, count + 1), list(columns), place)


def check_size(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise too_wide(columns)
    if rows > (MAX_ROWS if columns > 2 else MAX_VALUES + 1_000):
        raise too_long(rows, "rows")
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"The table spans {rows * columns:,} cells, past the limit of {MAX_CELLS:,}. "
            "Keep only the columns you need."
        )


def too_wide(count: int) -> InputError:
    return InputError(
        f"The table has {count:,} columns, past the limit of {MAX_COLUMNS:,}. Keep only those you need."
    )


def too_long(count: int, what: str = "values") -> InputError:
    return InputError(
        f"The file has {count:,} {what}, past the limit of {MAX_VALUES:,} values a series. "
        "Keep a shorter stretch, or average it to a coarser step."
    )


def cell_text(value: Any) -> str:
    """A typed cell as text that can be read in only one way."""
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        return text + "0" if text[-4:-3] == "." and "e" not in text else text  # 1.234 might mean 1,234
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return "" if value is None else str(value).encode(errors="replace").decode().strip()


def edge_bytes(cells: Cells, last: bool = False) -> Array:
    """Each cell's first or last byte, or for an empty cell a neighbour's: a quick screen before a search."""
    _, offsets, text = cells.buffers()
    if text is None or not text.size:
        return np.zeros(len(cells), np.uint8)
    starts = np.frombuffer(offsets, np.int32)[cells.offset : cells.offset + len(cells) + 1]
    return np.frombuffer(text, np.uint8).take(starts[1:] - 1 if last else starts[:-1], mode="clip")


def trimmed(cells: Cells) -> Cells:
    # As signed bytes, spaces and everything beyond ASCII are at most 32.
    if all(edge_bytes(cells, last).view(np.int8).min(initial=127) > 32 for last in (False, True)):
        return cells
    return pc.utf8_trim_whitespace(cells)


def sample(cells: Cells) -> list[str]:
    """Some of the cells that are not empty, from the whole length of the column."""
    texts = cells.take(_spread(len(cells))).to_pylist()
    if all(texts):
        return texts
    rows = np.flatnonzero(is_filled(cells))
    return cells.take(rows[_spread(len(rows))]).to_pylist()


def _spread(count: int) -> Array:
    if count <= _SAMPLE:
        return np.arange(count)
    # The golden ratio keeps the picks out of step with any cycle in the rows.
    return np.unique((np.arange(_SAMPLE) * 0.6180339887 % 1 * count).astype(int))
