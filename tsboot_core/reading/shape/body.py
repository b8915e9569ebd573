"""Finding the table among titles, header rows, comments, empty rows and footers."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.reading.parsing.kinds import Kind, cell_kind, is_comment
from tsboot_core.reading.shape.extent import locate
from tsboot_core.reading.shape.header import choose_header
from tsboot_core.reading.shape.ragged import mend_widths
from tsboot_core.reading.table import CellTable, edge_bytes
from tsboot_core.text.cells import is_filled, strings
from tsboot_core.text.phrases import counted, quoted
from tsboot_core.types import Array

_WARMED_UP = re.compile(
    r"(?i)(adaptation|tuning|warm-?up|burn-?in) (terminated|finished|complete|done|ended)"
)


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
    rows, (start, end, remarks, has_others) = locate(grid, fills, first, header_row)
    if header_row:
        above = [row for row in rows if row.index == first - 1]
    else:
        above = [row for row in rows if row.index < start] if header_row is None else []
    inner = [row for row in rows if start <= row.index < end]
    records = [row for row in inner if not row.is_comment and row.index not in remarks] or inner
    counts = [sum(bool(row.cells[c]) for row in records) for c in range(len(inner[0].cells))]
    used = [c for c, count in enumerate(counts) if count > min(len(records) / 10, max(counts) - 1)]
    if grid.separator == " ":  # beyond the usual fields stand only remarks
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
        if has_others or len(footers) > 20:
            notes[-1] += " To read a table there, set the header row."
    if not (keep & ~comments).any():
        raise InputError("The file holds comments and no data. Choose one that holds a series.")
    title = _line_text(grid, titles[0]).lstrip("#% ") if len(titles) else None
    table = replace(grid.take(np.flatnonzero(keep & ~comments)), names=header.names, title=title)
    table = replace(
        table,
        header_row=header.line,
        aliases=header.aliases,
        ends_mid_line=grid.ends_mid_line and bool(keep[-1]),
        new_files=new_files,
        text=None,
    )
    return _without_empty_columns(mend_widths(table.noting(*header.notes, *notes), header.width))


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
        if _WARMED_UP.search(_line_text(grid, row)):
            before[starts[starts < row].max(initial=0) : row] = True
    return before


def _line_text(grid: CellTable, row: int) -> str:
    return " ".join(text for column in grid.columns[:20] if (text := column[int(row)].as_py()))


def _skipped(grid: CellTable, rows: Array, where: str) -> str:
    example = f"{grid.place} {grid.lines[rows[0]]:,}: {quoted(_line_text(grid, rows[0]))}"
    return f"Skipped {counted(len(rows), grid.place)} {where} ({'from ' if len(rows) > 1 else ''}{example})."


def _without_empty_columns(table: CellTable) -> CellTable:
    names = table.names or []
    kept = [c for c, name in enumerate(names) if name or is_filled(table.columns[c]).any()]
    return replace(table, columns=[table.columns[c] for c in kept], names=[names[c] for c in kept])
