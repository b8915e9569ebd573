"""The general finder: the table among titles, comments and footers, with its decisions and alternatives."""

from __future__ import annotations

from dataclasses import replace
from itertools import takewhile

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.column import columns_of
from tsboot_core.reading.formats.dialects import WARMED_UP
from tsboot_core.reading.parsing.kinds import Kind, cell_kind, column_kind, is_comment
from tsboot_core.reading.shape.extent import locate, other_tables, title_of
from tsboot_core.reading.shape.header import choose_header
from tsboot_core.reading.table import CellTable, edge_bytes
from tsboot_core.text.cells import is_filled, matches, strings
from tsboot_core.text.phrases import counted, joined, quoted
from tsboot_core.text.words import is_time_name
from tsboot_core.types import Array


def find_table(grid: CellTable, header_row: int | None) -> CellTable:
    """The rows of data under their names. Every line that is left out is noted."""
    fills = sum(
        (is_filled(column).astype(np.int16) for column in grid.columns), np.zeros(len(grid), np.int16)
    )
    if not fills.any():
        raise InputError("The file is empty. Choose one that holds a series.", kind="no_data")
    first = int(np.searchsorted(grid.lines, header_row, side="right")) if header_row else 0
    if not fills[first:].any():
        raise InputError(f"Nothing follows {grid.place} {header_row:,}. Choose an earlier header row.")
    rows, extent = locate(grid, fills, first, header_row)
    start, end, remarks = extent
    if header_row:
        above = [row for row in rows if row.index == first - 1]
    else:
        above = [row for row in rows if row.index < start] if header_row is None else []
    inner = [row for row in rows if start <= row.index < end]
    records = [row for row in inner if not row.is_comment and row.index not in remarks] or inner
    counts = [sum(bool(row.cells[c]) for row in records) for c in range(len(inner[0].cells))]
    used = [c for c, count in enumerate(counts) if count > min(len(records) / 10, max(counts) - 1)]
    if grid.used.separator == " ":  # beyond the usual fields stand only remarks
        usual = np.median([row.width for row in records if row.filled] or [1])
        used = [c for c in used if c < usual] or used
    header = choose_header(grid, above, records, used, bool(header_row))
    if len(used) == 1 and header.rows and header.rows[-1] == start - 2 and not fills[start - 1]:
        start -= 1  # the first cell under the name is empty
    keep = np.zeros(len(grid), bool)
    keep[start:end] = True
    repeats = keep & _repeats_of(grid, header.rows)
    keep &= ~repeats
    comments = keep & _comment_rows(grid, keep)
    # Whole files put end to end repeat their comments with their header; pages repeat only the header.
    new_files = grid.lines[1:][repeats[1:] & comments[:-1]].tolist()
    comments |= keep & _remarks_like(grid, list(remarks))
    empty = keep & (fills == 0)
    notes = []
    # In a lone column an empty line is an empty cell, unless the whole file is double-spaced.
    if empty.any() and (len(used) > 1 or empty.sum() > 0.4 * keep.sum()):
        keep &= ~empty
        notes.append(f"Skipped {counted(empty.sum(), 'empty ' + grid.place)} among the data.")
    if (inside := repeats | comments).any():
        notes.append(_skipped(grid, np.flatnonzero(inside), "of comments or repeated headers"))
    if header_row is None and (warm_up := keep & ~comments & _warm_up(grid, comments, repeats)).any():
        keep &= ~warm_up
        notes.append(
            _skipped(grid, np.flatnonzero(warm_up), "of warm-up") + " To keep them, set the header row."
        )
    if (
        header_row is None
        and len(used) == 1
        and header.rows
        and not any(max(r.kinds) >= Kind.NUMBER for r in inner)
    ):
        notes.append(f"Took {grid.place} {header.line:,} as the header, since its word does not come again.")
    titles = np.setdiff1d(np.flatnonzero(fills[:start]), header.rows)
    if len(titles):
        notes.insert(0, _skipped(grid, titles, "above the table"))
    if len(footers := end + np.flatnonzero(fills[end:])):
        notes.append(_skipped(grid, footers, "below the table"))
    sections = {int(grid.lines[row.index]): title for row, title in other_tables(rows, extent)}
    if sections := {line: title for line, title in sections.items() if line != header.line}:
        named = joined(f"{line} for {quoted(title)}" for line, title in list(sections.items())[:4])
        notes.append(f"The file has other tables. To read one, set the header row: {named}.")
        own = [row for row in rows if grid.lines[row.index] <= header.line][-2:]
        sections[header.line] = title_of(own[-1], own[0]) if own else "No heading"
    elif len(footers) > 20 or sum(row.index >= end and row.lead == inner[0].lead for row in rows) > 1:
        notes[-1] += " To read a table there, set the header row."
    if not (keep & ~comments).any():
        raise InputError("The file holds comments and no data. Choose one that holds a series.")
    title = grid.line_text(titles[0]).lstrip("#% ") if len(titles) else None
    table = replace(
        grid.take(np.flatnonzero(keep & ~comments)).noting(*header.notes, *notes, header_row=header.line),
        names=header.names,
        aliases=header.aliases,
        units=header.units,
        title=title,
        sections=tuple(sorted(sections.items())),
        ends_mid_line=grid.ends_mid_line and bool(keep[-1]),
        new_files=new_files,
        text=None,
    )
    table = _mend_widths(table, header.width)
    names = _over_the_measurements(table)
    kept = [c for c, name in enumerate(names) if name or is_filled(table.columns[c]).any()]
    return replace(table, columns=[table.columns[c] for c in kept], names=[names[c] for c in kept])


def _repeats_of(grid: CellTable, header_rows: list[int]) -> Array:
    repeats = np.zeros(len(grid), bool)
    for row in header_rows:
        rows = np.arange(0)
        for position, column in enumerate(grid.columns[:3]):
            same = np.asarray(pc.equal(column.take(rows) if position else column, column[row]))
            rows = rows[same] if position else np.flatnonzero(same)
        repeats[rows] = True
    return repeats


def _comment_rows(grid: CellTable, among: Array) -> Array:
    first = edge_bytes(grid.columns[0])
    comments = among & np.isin(first, list(b"#%/@&!"), kind="table")
    rows = np.flatnonzero(comments)
    comments[rows] = [is_comment(cell) for cell in grid.columns[0].take(rows).to_pylist()]
    return comments


def _remarks_like(grid: CellTable, seen: list[int]) -> Array:
    """Only a sample of a long file is judged. Its other remarks begin with the same word and are as wide."""
    if not seen or grid.widths is None:
        return np.zeros(len(grid), bool)
    first = grid.columns[0]
    words = strings(word for word in first.take(seen).to_pylist() if cell_kind(word) == Kind.TEXT)
    remarks = np.asarray(pc.is_in(first, words)) & np.isin(grid.widths, grid.widths[seen])
    remarks[seen] = True
    return remarks


def _warm_up(grid: CellTable, comments: Array, repeats: Array) -> Array:
    """The rows between a header and a sampler's remark that its warm-up is over."""
    before = np.zeros(len(grid), bool)
    starts = np.flatnonzero(repeats)
    for row in np.flatnonzero(comments[1:] & ~comments[:-1])[:100] + 1:
        if WARMED_UP.search(grid.line_text(row)):
            before[starts[starts < row].max(initial=0) : row] = True
    return before


def _skipped(grid: CellTable, rows: Array, where: str) -> str:
    example = f"{grid.where(rows[0])}: {quoted(grid.line_text(rows[0]))}"
    return f"Skipped {counted(len(rows), grid.place)} {where} ({'from ' if len(rows) > 1 else ''}{example})."


def _over_the_measurements(table: CellTable) -> list[str]:
    """Names that are too few, and all stand over years and their parts, were meant for the last columns."""
    columns = columns_of(table)
    named = [column for column in columns if column.name]
    if not named or columns[-1].name or columns[0].kind != Kind.NUMBER or not columns[0].holds_years:
        return [column.name for column in columns]
    timing = len(
        list(takewhile(lambda c: c.kind == Kind.NUMBER and (c.holds_years or c.is_clockwork), columns))
    )
    if timing == len(columns) or named[-1].position >= timing or is_time_name(named[-1].name):
        return [column.name for column in columns]
    fits = len(columns) - timing <= len(named) and columns[-1].kind == Kind.NUMBER
    return [""] * (len(columns) - fits * len(named)) + [column.name for column in named] * fits


def _mend_widths(table: CellTable, named: int | None) -> CellTable:
    """``named`` is the number of fields in the header."""
    if not named or named >= len(table.columns) or table.names is None:
        return table
    beyond = is_filled(table.columns[named])
    if not beyond.any():
        return table
    last, extra = table.columns[named - 1], table.columns[named]
    cut_number = beyond & matches(last, r"^\W{0,2}[\d.]*\d$") & matches(extra, r"^\d+(\.\d+)?%?$")
    if table.used.separator == "," and cut_number.any():
        others = [column_kind(column) for column in table.columns[1 : named - 1]]
        if Kind.NUMBER not in others and (joined := _join_numbers(table, named, cut_number)):
            return joined
    if beyond.mean() > (0.4 if table.used.separator == " " else 0.9) and _has_row_names(table, named):
        return replace(table, names=["", *table.names[:-1]])
    if beyond.mean() < 0.9 and table.used.separator in (",", " ") and named > 1:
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
    if columns_of(table)[0].counts_rows and not is_time_name((table.names or [""])[0]):  # R's row names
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
    first, second = (column.steps[:19] for column in columns_of(table)[:2])
    counts = len(first) > 0 and bool(np.all((first > 0) & (first % 1 == 0)))
    if not is_time_name((table.names or [""])[0]):
        return counts
    return kinds[1] == Kind.DATE or (columns_of(table)[0].counts_rows and bool(np.all(second >= 0)))


def check_complete(table: CellTable) -> None:
    """A last line that stops short of the numbers, with no line end, is where a download broke off."""
    if not table.ends_mid_line or table.widths is None or len(table) < 4 or table.used.separator == " ":
        return
    usual, last = int(table.widths[:-1].min()), int(table.widths[-1])
    lost = table.columns[last:usual]
    if any(column_kind(column) >= Kind.NUMBER for column in lost):
        raise InputError(
            f"The file looks truncated: line {table.lines[-1]:,}, its last, has {last} of {usual} fields. "
            "Download it again, or remove that line."
        )
