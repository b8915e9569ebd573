"""The steps of reading, in order: bytes, cells, the table, its layout, the columns' roles, the series."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.assembly import Rows
from tsboot_core.reading.columns.purposes import with_purposes
from tsboot_core.reading.columns.roles import assign_roles, choose_column
from tsboot_core.reading.formats import dialects, structured
from tsboot_core.reading.formats.decoding import to_utf8
from tsboot_core.reading.formats.delimited import split_text
from tsboot_core.reading.formats.source import kind_of, load_bytes, unpack
from tsboot_core.reading.formats.workbook import read_workbook
from tsboot_core.reading.options import Options, Reading
from tsboot_core.reading.parsing import Kind
from tsboot_core.reading.shape.finder import find_table
from tsboot_core.reading.shape.layouts import arrange
from tsboot_core.reading.table import CellTable
from tsboot_core.series.series import Series

_PREVIEW_WIDTH = 300
_PREVIEW_COLUMNS = 20


def read_series(
    source: Any,
    column: str | int | None = None,
    *,
    sheet: str | int | None = None,
    header_row: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    time_column: str | int | None = None,
    second_column: str | int | None = None,
    group: str | None = None,
    group_column: str | int | None = None,
    missing: Sequence[float | str] | None = None,
    layout: str | None = None,
    gaps: str | None = None,
    encoding: str | None = None,
    below_limit: str | None = None,
    spellings: str | None = None,
    durations: str | None = None,
) -> Series:
    """Read one series from a file. An option that is None is left to the reader.

    Parameters
    ----------
    source
        A path, bytes, an open file or pasted text: delimited text, a workbook, Parquet, JSON or FASTA.
    column, second_column
        The values, and a companion for statistics of two columns, by name or by position from 0.
    sheet
        A workbook's sheet, by name or by position from 0.
    header_row
        The line that holds the names, from 1, or 0 if none does.
    separator
        One character, or "comma", "semicolon", "tab", "pipe", "space" or "none".
    decimal
        The decimal mark, "." or ",".
    date_order
        "dmy", "mdy" or "ymd".
    time_column, group_column
        The column of times, and the one that names the series of a long table; or "none".
    group
        Which of those series to read, or which run of a counter that starts again, such as "run 2".
    missing
        Further codes that mean no value, such as ``[0]``. An empty list keeps even −9999.
    layout
        "columns", "rows", "calendar" (years by months) or "wrapped" (one series over many lines).
    gaps
        What to do where values are missing: "close" or "interpolate".
    encoding
        The name of a Python codec, such as "cp1250".
    below_limit
        What "<1" stands for: "half" the limit, "zero", the "limit" itself, or "missing".
    spellings
        Whether to "merge" labels that were typed differently, as LONG among long, or "keep" them apart.
    durations
        Whether a length of time such as 5:38 is in "hours" and minutes, or in "minutes" and seconds.

    Returns
    -------
    Series
        The values in time order. Its ``notes`` say what the reader decided.

    Examples
    --------
    >>> series = read_series(b"Jahr;Menge\\n2021;1.204,5\\n2020;998,25\\n")
    >>> series.name, series.values.tolist(), series.time.tolist()
    ('Menge', [998.25, 1204.5], [2020, 2021])
    """
    return read_file(**locals()).series


@np.errstate(all="ignore")
def read_file(source: Any, **given: Any) -> Reading:
    """As ``read_series``, with the decisions taken and their alternatives."""
    table, options = _open_table(load_bytes(source), Options.checked(given))
    with _true_cause(table):
        roles = assign_roles(table, options)
        reading = with_purposes(Rows(table, roles, options).reading(), roles)
    if table.fault and not reading.series.is_categorical and not reading.series.values.any():
        raise InputError(table.fault)
    return reading


@contextmanager
def _true_cause(table: CellTable) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if table.fault and error.kind == "no_data":
            raise InputError(table.fault) from error
        raise


@np.errstate(all="ignore")
def read_table(source: Any, columns: Sequence[str | int] | None = None, **options: Any) -> pd.DataFrame:
    """Read several columns of a file, side by side on its time axis.

    Parameters
    ----------
    source
        A path, bytes, an open file or pasted text.
    columns
        Names, or positions from 0. By default, every column of numbers that is not a time or a row number.
    **options
        Those of ``read_series``, such as ``sheet``, ``group`` or ``missing``.

    Returns
    -------
    pandas.DataFrame
        The rows in time order, indexed by their times if they have any. A missing cell is NaN, and keeps
        its place. ``attrs["notes"]`` says what the reader decided.

    Examples
    --------
    >>> table = read_table(b"year,rain,yield\\n2021,610,NA\\n2020,540,7.5\\n")
    >>> table.index.tolist(), table["rain"].tolist(), table["yield"].tolist()
    ([2020, 2021], [540.0, 610.0], [7.5, nan])
    """
    given = Options.checked(options)
    asked = [columns] if isinstance(columns, str | int) else [] if columns is None else list(columns)
    checked = [Options.checked({"column": name}).column for name in asked]
    wanted = [name for name in checked if name is not None]
    table, given = _open_table(load_bytes(source), replace(given, column=next(iter(wanted), None)))
    if wanted and given.column is None:
        raise InputError("Each row of this file is a series. Choose one as the group, and name no columns.")
    roles = assign_roles(table, given, wanted)
    rows = Rows(table, roles, given)
    chosen = [roles.find(name) for name in wanted] or [c for c in roles.measures if c.kind == Kind.NUMBER]
    return rows.frame(chosen or [choose_column(roles, rows.of_group)[0]])


@np.errstate(all="ignore")
def read_each(source: Any, by: Literal["column", "group"], **given: Any) -> dict[str, Series | InputError]:
    """Read every column of a file, or one column for every group or run.

    Parameters
    ----------
    source
        A path, bytes, an open file or pasted text.
    by
        ``"column"`` or ``"group"``.
    **given
        The options of ``read_series``.

    Returns
    -------
    dict
        Each series by its name, with its own gaps closed. One that cannot be read stands as its
        ``InputError``, so that none is lost. Times, groups and row numbers are not series.

    Examples
    --------
    >>> each = read_each(b"year,rain,snow\\n2020,540,\\n2021,610,\\n", "column")
    >>> each["rain"].values.tolist(), type(each["snow"]).__name__
    ([540.0, 610.0], 'InputError')
    """
    if by not in ("column", "group"):
        raise InputError(f"by cannot be {by!r}. Give 'column' or 'group'.")
    data = load_bytes(source)
    table, options = _open_table(data, replace(Options.checked(given), **{by: None}))
    roles = assign_roles(table, options)
    rows = Rows(table, roles, options)
    if by == "column":
        choose_column(roles, rows.of_group)
        # With those that have a name but no numbers: a column of numbers may have been spoilt, or left empty.
        unread = [c for c in roles.free if c.name and c.kind in (Kind.TEXT, Kind.EMPTY)]
        columns = {*roles.measures, *unread} - {rows.second}
        names = [column.label for column in roles.columns if column in columns]
    else:
        first = rows.reading()
        names, options = list(first.groups), replace(options, column=first.used.column)
    if len(names) > MAX_COLUMNS:
        raise InputError(
            f"The file has {len(names):,} groups, past the limit of {MAX_COLUMNS:,}. Keep fewer."
        )
    each: dict[str, Series | InputError] = {}
    for name in names:
        try:
            if by == "group" and table.records:
                each[name] = read_file(data, **{**given, "group": name}).series
            else:
                each[name] = Rows(table, roles, replace(options, **{by: name})).reading().series  # type: ignore[arg-type]
        except InputError as error:
            each[name] = error
    return each


def _open_table(data: bytes, options: Options) -> tuple[CellTable, Options]:
    table = _open_cells(data, options)
    options = replace(options, group=None) if table.records else options  # that choice has been made
    if table.names is None:
        with _true_cause(table):
            table = find_table(table, options.header_row)
    if len(table) and table.columns:
        table = arrange(table, options)
    if not len(table) or not table.columns:
        raise InputError("The file holds no rows of data. Choose one that holds a series.", kind="no_data")
    names_a_row = table.used.layout == "rows" and table.labels[-2:] == ["time", "value"] and not options.group
    if names_a_row and isinstance(options.column, str) and options.column not in table.labels:
        options = replace(options, column=None, group=options.column)
    return table, options


def _open_cells(data: bytes, options: Options) -> CellTable:
    data, notes = unpack(data)
    if (kind := kind_of(data)) == "text":
        text, encoding, guessed = to_utf8(data, options.encoding)
        kind_of(text)  # a byte-order mark alone is an empty file too
        table, notes = _open_text(text, options).noting(encoding=encoding), notes + guessed
    else:
        table = read_workbook(data, options.sheet) if kind == "workbook" else structured.read_parquet(data)
    return replace(table, notes=(*notes, *table.notes))


def _open_text(text: bytes, options: Options) -> CellTable:
    if options.separator is None:
        if (table := structured.read_structured(text, options.group)) is not None:
            return table
        if options.header_row is None and (log := dialects.read_log(text)):
            return log
    return split_text(*dialects.made_plain(text, options.separator))


def preview(
    data: bytes, count: int, sheet: str | int | None = None, encoding: str | None = None
) -> dict[int, str]:
    """The first lines of a file by their numbers, as written; a sheet's cells are joined by bars."""
    data = unpack(data)[0]
    if kind_of(data) == "text":
        lines = to_utf8(data, encoding)[0][: 1 << 20].removesuffix(b"\n").split(b"\n", count)[:count]
        return {number: line.decode(errors="ignore")[:_PREVIEW_WIDTH] for number, line in enumerate(lines, 1)}
    table = _open_cells(data, Options(sheet=sheet))
    columns = [column[:count].to_pylist() for column in table.columns[:_PREVIEW_COLUMNS]]
    rows = {0: table.names} if table.names else {}
    rows |= {int(line): list(cells) for line, *cells in zip(table.lines[:count], *columns, strict=True)}
    return {number: " | ".join(cells).rstrip(" |")[:_PREVIEW_WIDTH] for number, cells in rows.items()}
