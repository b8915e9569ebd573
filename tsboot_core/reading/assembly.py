"""From a table whose columns have their roles to one series."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from tsboot_core.cautions import as_notes
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES
from tsboot_core.reading.columns.roles import Roles
from tsboot_core.reading.columns.runs import restarts
from tsboot_core.reading.options import Options
from tsboot_core.reading.ordering import put_in_order
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.parsing.numbers import NEIGHBOURS
from tsboot_core.reading.table import CellTable, as_slice, too_long
from tsboot_core.reading.values import (
    Values,
    categorical_values,
    duration_values,
    is_bare_total,
    parsed_numbers,
)
from tsboot_core.series.missing import missing_note, without_missing
from tsboot_core.series.series import Series, keep_rows
from tsboot_core.series.spacing import find_spacing
from tsboot_core.text.phrases import quoted
from tsboot_core.types import Array


def assemble(
    table: CellTable, roles: Roles, rows: Array, column: int, options: Options, notes: list[str]
) -> tuple[Series, str | None]:
    """The series in ``rows`` of a column, and its decimal mark. ``notes`` are the decisions so far."""
    rows, time, ordering = _in_order(table, roles, rows)
    notes, name = [*notes, *ordering], table.labels[column]
    first = _values(table, roles, rows, column, options)
    absent, second, second_name = first.absent, None, None
    notes += first.notes
    if options.second_column is not None:
        position = table.find(options.second_column)
        second, second_name = _values(table, roles, rows, position, options), table.labels[position]
        if first.decimal is None or second.decimal is None:
            raise InputError("A second column needs numbers in both columns. Choose others, or leave it out.")
        absent = absent | second.absent
        notes += [
            note.about(quoted(second_name), second_name)
            for note in as_notes(second.notes)
            if note not in first.notes
        ]
    kept = np.flatnonzero(~absent)
    if not len(kept):
        raise InputError(
            f"{quoted(name)} holds no numbers: all its cells are missing. Choose another column.",
            kind="no_data",
        )
    series = Series(first.values, time, name, second=second and second.values, second_name=second_name)
    if time is None and first.decimal and is_bare_total(first.values[kept]):
        notes.append(_total_note(first.values[kept[-1]]))
        series, absent, kept = keep_rows(series, slice(kept[-1])), absent[: kept[-1]], kept[:-1]
    span = slice(kept[0], kept[-1] + 1)
    if options.gaps != "interpolate" or not (inner := int(absent[span].sum())):
        return without_missing(replace(series, notes=as_notes(notes)), absent), first.decimal
    if first.decimal is None:
        raise InputError("Categories cannot be interpolated. Close the gaps instead.")
    n_missing = int(absent.sum())
    series = replace(
        series.with_columns([_interpolated(read, time) for read in (first, second) if read]),
        n_missing=n_missing,
        notes=as_notes([*notes, missing_note(n_missing, inner, "interpolated")]),
        positions=np.arange(len(absent)) if time is None else None,
    )
    return keep_rows(series, span), first.decimal


def assemble_frame(
    table: CellTable, roles: Roles, rows: Array, columns: list[int], options: Options, notes: list[str]
) -> pd.DataFrame:
    """Several columns on their time axis, with NaN where a cell is missing."""
    rows, time, ordering = _in_order(table, roles, rows)
    notes, labels, read, totals = [*notes, *ordering], table.labels, {}, []
    for column in columns:
        found = _values(table, roles, rows, column, options)
        values = found.values
        if found.decimal is None:
            values = np.where(found.absent, np.nan, values.astype(object))
        elif options.gaps == "interpolate" and not found.absent.all():
            values = _interpolated(found, time)
        if time is None and found.decimal and is_bare_total(values):
            totals.append(_total_note(values[-1]))
        read[labels[column]] = values
        notes += [note.about(quoted(labels[column]), labels[column]) for note in as_notes(found.notes)]
    frame = pd.DataFrame(read, index=time).iloc[: -1 if totals else None]
    frame.attrs["notes"] = as_notes([*notes, *totals[:1]])
    return frame


def _in_order(table: CellTable, roles: Roles, rows: Array) -> tuple[Array, pd.Index | None, list[str]]:
    if len(rows) > MAX_VALUES:
        raise too_long(len(rows))
    if not (axis := roles.axis):
        return rows, None, []
    if len(restarts(axis.times[as_slice(rows)])):
        return (
            rows,
            None,
            ["The times start again, so the rows keep the order of the file and have no time axis."],
        )
    foreign = None if axis.foreign is None else axis.foreign[rows]
    rows, time, notes = put_in_order(
        table, table.columns[axis.columns[0]], rows, axis.times[as_slice(rows)].copy(), foreign
    )
    if not len(rows):
        raise InputError("No row has a time. Choose another time column or group.")
    return rows, time.rename(axis.name or (table.names or [])[axis.columns[0]] or None), axis.notes + notes


def _total_note(total: float) -> str:
    return f"Left out the last value, {total:.10g}: it is the sum of all the others."


def _values(table: CellTable, roles: Roles, rows: Array, column: int, options: Options) -> Values:
    # Only the columns that can settle a decimal mark or hold a sign, or a wide table is copied for each.
    near = [c for c in range(len(table.columns)) if c < NEIGHBOURS or c in (column - 1, column)]
    part = replace(table, columns=[table.columns[c] for c in near], names=[table.labels[c] for c in near])
    if roles.kinds[column] == Kind.DATE:
        return duration_values(part.take(rows), near.index(column))
    read = categorical_values if roles.kinds[column] == Kind.TEXT else parsed_numbers
    return read(part.take(rows), near.index(column), options)


def _interpolated(read: Values, time: pd.Index | None) -> Array:
    places = np.arange(len(read.values), dtype=float)
    if time is not None and time.is_unique and (spacing := find_spacing(time)):
        places = spacing.slots
    between = np.interp(places, places[~read.absent], read.values[~read.absent], left=np.nan, right=np.nan)
    return np.where(read.absent, between, read.values)
