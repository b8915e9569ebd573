"""The general finder: the table among titles, comments and footers, with its decisions and alternatives."""

from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.column import Column, columns_of
from tsboot_core.reading.formats.dialects import WARMED_UP
from tsboot_core.reading.parsing import Kind, cell_kind, is_comment
from tsboot_core.reading.shape.extent import locate, other_tables, title_of
from tsboot_core.reading.shape.header import Header
from tsboot_core.reading.table import CellTable, edge_bytes
from tsboot_core.text.cells import is_filled, matches, strings
from tsboot_core.text.phrases import counted, joined, quoted
from tsboot_core.text.words import is_time_name
from tsboot_core.types import Array


def find_table(grid: CellTable, header_row: int | None) -> CellTable:
    """The rows of data under their names. Every line that is left out is noted."""
    fills = sum(map(is_filled, grid.columns), np.zeros(len(grid), np.int16))
    if not fills.any():
        raise InputError("The file is empty. Choose one that holds a series.", kind="no_data")
    first = int(np.searchsorted(grid.lines, header_row, side="right")) if header_row else 0
    if not fills[first:].any():
        raise InputError(f"Nothing follows {grid.place} {header_row:,}. Choose an earlier header row.")
    rows, (start, end, remarks) = locate(grid, fills, first, header_row)
    records = [r for r in rows if start <= r.index < end and not r.is_comment and r.index not in remarks]
    if not any(row.filled for row in records):
        raise InputError("The file holds comments and no data. Choose one that holds a series.")
    counts = np.sum([list(map(bool, row.cells)) for row in records], axis=0)
    used = np.flatnonzero(counts > min(len(records) / 10, max(counts) - 1)).tolist()
    if grid.used.separator == " ":  # beyond the usual fields stand only remarks
        usual = np.median([row.width for row in records if row.filled])
        used = [c for c in used if c < usual] or used
    header = Header(grid, records, used)
    above = [row for row in rows if (row.index < start if header_row is None else row.index == first - 1)]
    table = header.named(above, bool(header_row))
    line, notes = table.used.header_row or 0, []

    def skip(which: Array, why: str, advice: str = "", offset: int = 0) -> None:
        if len(rows := offset + np.flatnonzero(which)):
            example = f"{'from ' * (len(rows) > 1)}{grid.where(rows[0])}: {quoted(grid.line_text(rows[0]))}"
            notes.append(f"Skipped {counted(len(rows), grid.place)} {why} ({example}).{advice}")
            keep[rows] = False

    if len(used) == 1 and header.rows[-1:] == [start - 2] and not fills[start - 1]:
        start -= 1  # the first cell under the name is empty
    keep = np.zeros(len(grid), bool)
    keep[start:end] = True
    skip(titles := (fills[:start] > 0) & ~np.isin(np.arange(start), header.rows), "above the table")
    repeats = keep & _repeats_of(grid, header.rows)
    comments = keep & ~repeats & np.isin(edge_bytes(grid.columns[0]), list(b"#%/@&!"), kind="table")
    comments[comments] = list(map(is_comment, grid.columns[0].filter(comments).to_pylist()))
    # In a lone column an empty line is an empty cell, unless the whole file is double-spaced.
    if (empty := keep & (fills == 0)).any() and (len(used) > 1 or empty.sum() > 0.4 * keep.sum()):
        keep &= ~empty
        notes.append(f"Skipped {counted(empty.sum(), 'empty ' + grid.place)} among the data.")
    skip(repeats | comments | (keep & _remarks_like(grid, remarks)), "of comments or repeated headers")
    if header_row is None:
        skip(keep & _warm_up(grid, comments, repeats), "of warm-up", " To keep them, set the header row.")
        if len(used) == 1 and header.rows and not any(row.lead for row in records):
            notes.append(f"Took {grid.place} {line:,} as the header, since its word does not come again.")
    sections = {int(grid.lines[row.index]): title for row, title in other_tables(rows, start, end)}
    sections.pop(line, None)
    has_more = not sections and sum(row.index >= end and row.lead == records[0].lead for row in rows) > 1
    skip(fills[end:], "below the table", " To read a table there, set the header row." * has_more, end)
    if sections:
        named = joined(f"{number} for {quoted(title)}" for number, title in list(sections.items())[:4])
        notes.append(f"The file has other tables. To read one, set the header row: {named}.")
        own = [row for row in rows if grid.lines[row.index] <= line][-2:]
        sections[line] = title_of(own[-1], own[0]) if own else "No heading"
    table = replace(
        table.take(np.flatnonzero(keep)).noting(*notes),
        title=grid.line_text(int(titles.argmax())).lstrip("#% ") if titles.any() else None,
        sections=tuple(sorted(sections.items())),
        ends_mid_line=grid.ends_mid_line and bool(keep[-1]),
        # Whole files put end to end repeat their comments with their header; pages repeat only the header.
        new_files=grid.lines[1:][repeats[1:] & comments[:-1]].tolist(),
        text=None,
    )
    table = _with_too_few_names(table, header.width) if len(table) else table
    kept = [column for column in columns_of(table) if column.name or is_filled(column.cells).any()]
    return replace(table, columns=[column.cells for column in kept], names=[column.name for column in kept])


def _repeats_of(grid: CellTable, header_rows: list[int]) -> Array:
    repeats = np.zeros(len(grid), bool)
    for row in header_rows:
        rows = np.flatnonzero(np.asarray(pc.equal(grid.columns[0], grid.columns[0][row])))
        for column in grid.columns[1:3]:
            rows = rows[np.asarray(pc.equal(column.take(rows), column[row]))]
        repeats[rows] = True
    return repeats


def _remarks_like(grid: CellTable, seen: list[int]) -> Array | bool:
    """Only a sample of a long file is judged. Its other remarks begin with the same word and are as wide."""
    if not seen or grid.widths is None:
        return False
    words = strings(word for word in grid.columns[0].take(seen).to_pylist() if cell_kind(word) == Kind.TEXT)
    remarks = np.asarray(pc.is_in(grid.columns[0], words)) & np.isin(grid.widths, grid.widths[seen])
    remarks[seen] = True
    return remarks


def _warm_up(grid: CellTable, comments: Array, repeats: Array) -> Array:
    """The rows between a header and a sampler's remark that its warm-up is over."""
    before, starts = np.zeros(len(grid), bool), np.flatnonzero(repeats)
    for row in np.flatnonzero(comments[1:] & ~comments[:-1])[:100] + 1:
        if WARMED_UP.search(grid.line_text(row)):
            before[starts[starts < row].max(initial=0) : row] = True
    return before


def _with_too_few_names(table: CellTable, named: int) -> CellTable:
    """``named`` is the number of fields in the header of a text file."""
    columns, names, separator = columns_of(table), table.names or [], table.used.separator
    given = [column for column in columns if column.name]
    if given and not names[-1] and columns[0].kind == Kind.NUMBER and columns[0].holds_years:
        numbers = [column for column in columns if column.kind == Kind.NUMBER]
        timing = {c for c in numbers if c.holds_years or c.is_clockwork or not c.steps.any()}
        first = next((column for column in columns if column not in timing), given[0])
        if given[-1].position < first.position and not is_time_name(given[-1].name):
            # They all stand over years and their parts, and were meant for the last columns.
            fits = len(columns) - first.position <= len(given) and columns[-1].kind == Kind.NUMBER
            return replace(table, names=([""] * len(names) + [c.name for c in given] * fits)[-len(names) :])
    if not 0 < named < len(columns) or not (beyond := is_filled(columns[named].cells)).any():
        return table
    last, extra = columns[named - 1 : named + 1]
    cut = beyond & matches(last.cells, r"^\W{0,2}[\d.]*\d$") & matches(extra.cells, r"^\d+(\.\d+)?%?$")
    has_row_numbers = columns[0].counts_rows and not is_time_name(names[0])
    if separator == "," and cut.any() and not has_row_numbers:
        whole = last.cells  # in "date,value" followed by "2020-01-01,1,234.5" the last comma is the number's
        for more in table.columns[named : named + 3]:
            whole = pc.if_else(cut & is_filled(more), pc.binary_join_element_wise(whole, more, ","), whole)
        examples = whole.filter(cut)[:200].to_pylist()
        is_sole = all(column.kind != Kind.NUMBER for column in columns[1 : named - 1])
        if is_sole and {*map(cell_kind, examples)} == {Kind.NUMBER}:
            note = f"Read {quoted(examples[0])} as one number: its line has more commas than the header."
            cells = [*table.columns[: named - 1], whole]
            return replace(table, columns=cells, names=names[:named], widths=None).noting(note)
    is_one_over = not any(is_filled(more).any() for more in table.columns[named + 1 :])
    if beyond.mean() > (0.4 if separator == " " else 0.9) and is_one_over and _names_rows(*columns[:2]):
        return replace(table, names=["", *names[:-1]])
    shifted = beyond & matches(extra.cells, r"^[-+]?[\d.]*\d$") & (last.kind == Kind.NUMBER)
    if beyond.mean() < 0.9 and separator in (",", " ") and named > 1 and shifted.any():
        raise InputError(
            f"Line {table.lines[shifted.argmax()]:,} has more fields than the header's {named}, so its "
            "columns cannot be matched. Quote any cell that holds the separator, or set another separator."
        )
    return table


def _names_rows(first: Column, second: Column) -> bool:
    """R writes no name for its row names; and a date with a time of day is two fields between spaces."""
    if first.kind == Kind.TEXT or first.kind == second.kind == Kind.DATE:
        return True
    if is_time_name(first.name):
        return second.kind == Kind.DATE or (first.counts_rows and bool(np.all(second.steps[:19] >= 0)))
    return len(steps := first.steps[:19]) > 0 and bool(np.all((steps > 0) & (steps % 1 == 0)))
