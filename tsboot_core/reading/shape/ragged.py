"""Lines of a text file with more or fewer fields than its header."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.counting import counts_rows, head_numbers
from tsboot_core.reading.parsing.kinds import Kind, cell_kind, column_kind
from tsboot_core.reading.table import CellTable
from tsboot_core.text.cells import is_filled, matches
from tsboot_core.text.phrases import quoted
from tsboot_core.text.words import is_time_name


def mend_widths(table: CellTable, named: int | None) -> CellTable:
    """``named`` is the number of fields in the header."""
    if not named or named >= len(table.columns) or table.names is None:
        return table
    beyond = is_filled(table.columns[named])
    if not beyond.any():
        return table
    last, extra = table.columns[named - 1], table.columns[named]
    cut_number = beyond & matches(last, r"^\W{0,2}[\d.]*\d$") & matches(extra, r"^\d+(\.\d+)?%?$")
    if table.separator == "," and cut_number.any():
        others = [column_kind(column) for column in table.columns[1 : named - 1]]
        if Kind.NUMBER not in others and (joined := _join_numbers(table, named, cut_number)):
            return joined
    if beyond.mean() > (0.4 if table.separator == " " else 0.9) and _has_row_names(table, named):
        return replace(table, names=["", *table.names[:-1]])
    if beyond.mean() < 0.9 and table.separator in (",", " ") and named > 1:
        shifted = beyond & matches(extra, r"^[-+]?[\d.]*\d$")
        if shifted.any() and column_kind(last) == Kind.NUMBER:
            row = int(shifted.argmax())
            raise InputError(
                f"Line {table.lines[row]:,} has more fields than the header's {named}, "
                "so its columns cannot be matched. Put quotes round any cell that holds the separator, "
                "or set another separator."
            )
    return table


def _join_numbers(table: CellTable, named: int, cut: np.ndarray) -> CellTable | None:
    """In "date,value" followed by "2020-01-01,1,234.5" the last comma belongs to the number."""
    joined = table.columns[named - 1]
    for column in table.columns[named : named + 3]:
        joined = pc.if_else(cut & is_filled(column), pc.binary_join_element_wise(joined, column, ","), joined)
    examples = joined.filter(cut)[:200].to_pylist()
    if any(cell_kind(text) != Kind.NUMBER for text in examples):
        return None
    if counts_rows(table, 0) and not is_time_name((table.names or [""])[0]):  # R's row names
        return None
    note = f"Read {quoted(examples[0])} as one number: its line has more commas than the header."
    columns = [*table.columns[: named - 1], joined]
    return replace(table, columns=columns, names=(table.names or [])[:named], widths=None).noting(note)


def _has_row_names(table: CellTable, named: int) -> bool:
    """R writes no name for its row names; and a date with a time of day is two fields between spaces."""
    if any(is_filled(column).any() for column in table.columns[named + 1 :]):
        return False
    kinds = [column_kind(column) for column in table.columns[:2]]
    if kinds[0] == Kind.TEXT or kinds == [Kind.DATE, Kind.DATE]:
        return True
    first, second = (np.diff(head_numbers(table, position)[:20]) for position in (0, 1))
    counts = len(first) > 0 and bool(np.all((first > 0) & (first % 1 == 0)))
    if not is_time_name((table.names or [""])[0]):
        return counts
    return kinds[1] == Kind.DATE or (counts_rows(table, 0) and bool(np.all(second >= 0)))


def check_complete(table: CellTable) -> None:
    """A last line that stops short of the numbers, with no line end, is where a download broke off."""
    if not table.ends_mid_line or table.widths is None or len(table) < 4 or table.separator == " ":
        return
    usual, last = int(table.widths[:-1].min()), int(table.widths[-1])
    lost = table.columns[last:usual]
    if any(column_kind(column) >= Kind.NUMBER for column in lost):
        raise InputError(
            f"The file looks truncated: line {table.lines[-1]:,}, its last, has {last} of {usual} fields. "
            "Download it again, or remove that line."
        )
