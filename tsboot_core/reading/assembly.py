"""From a table whose columns have their roles to a series or a data frame."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution, as_notes
from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_VALUES, MIN_VALUES
from tsboot_core.reading.columns.column import Column
from tsboot_core.reading.columns.roles import Roles, choose_column
from tsboot_core.reading.options import Options, Reading
from tsboot_core.reading.ordering import put_in_order
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.table import CellTable, find_name, too_long
from tsboot_core.reading.values import Values, read_values
from tsboot_core.series.missing import missing_note, without_missing
from tsboot_core.series.series import Series, keep_rows, label_frame
from tsboot_core.series.spacing import find_spacing
from tsboot_core.text.cells import is_filled, matches
from tsboot_core.text.phrases import quoted
from tsboot_core.types import Array

_WRAPPED = (
    "Only one column was read, but they look alike and may be one series wrapped over lines. "
    "If so, set the layout to wrapped."
)


class Rows:
    """The rows of one group, in time order."""

    def __init__(self, table: CellTable, roles: Roles, options: Options) -> None:
        self.table, self.roles, self.options = table, roles, options
        self.second = None if options.second_column is None else roles.find(options.second_column)
        self.notes, self.group, self.of_group = [*table.notes, *roles.notes], "", np.arange(len(table))
        if groups := roles.groups:
            if options.group is None:
                chosen = _first_with_values(groups.codes, roles.measures)
            else:
                chosen = find_name(groups.names, groups.called(options.group), "group", by_position=False)
            self.group, self.of_group = groups.names[chosen], np.flatnonzero(groups.codes == chosen)
            if len(groups.names) > 1:
                advice = " Choose another as the group, or set the group column to none to join them."
                text = f"The file has {groups.description}; read {quoted(self.group)} alone."
                self.notes.append(text if groups.columns else text + advice)
        if len(self.of_group) > MAX_VALUES:
            raise too_long(len(self.of_group))
        self.rows, self.time, self.calendar, self.ordering = put_in_order(self.of_group, roles.axis)

    def reading(self) -> Reading:
        table, roles, options, axis = self.table, self.roles, self.options, self.roles.axis
        if options.column is None:
            column, first, notes = choose_column(roles, self.of_group)
        else:
            column, first, notes = roles.find(options.column), roles.find(options.column), []
        if not axis and not options.layout and _look_wrapped(roles.columns):
            notes.append(Caution(_WRAPPED, "wrapped", figures={"instead": {"layout": "wrapped"}}))
        values = read_values(column, self.rows, options)
        series = self._series(column, values, [*self.notes, *notes, *self.ordering, *values.notes])
        grouped_by = roles.groups.columns if roles.groups else ()
        used = replace(
            table.used,
            column=column.label,
            second_column=series.second_name,
            time_column=axis.columns[0].label if axis else None,
            date_order=axis.order if axis else None,
            group=table.used.group or self.group or None,
            group_column=grouped_by[0].label if len(grouped_by) == 1 else None,
            decimal=values.decimal,
            durations=values.durations,
            missing=options.missing,
            gaps=options.gaps or "close",
            below_limit=options.below_limit or ("half" if series.noted("below_limit") else None),
            spellings=options.spellings or ("merge" if series.noted("respelled") else None),
        )
        offered = tuple(one.label for one in roles.columns if one is column or one in roles.measures)
        groups = table.records or tuple(roles.groups.names if roles.groups else ())
        return Reading(
            series,
            used,
            table.sheets,
            tuple(table.labels),
            offered,
            groups,
            first.label,
            sections=table.sections,
        )

    def _series(self, column: Column, first: Values, notes: list[str]) -> Series:
        series = Series(first.values, self.time, column.label, unit=first.unit, calendar=self.calendar)
        read, absent = [first], first.absent
        if self.second:
            read.append(second := read_values(self.second, self.rows, self.options))
            if first.decimal is None or second.decimal is None:
                raise InputError(
                    "A second column needs numbers in both columns. Choose others, or leave it out."
                )
            series = replace(
                series, second=second.values, second_name=self.second.label, other_units=(second.unit,)
            )
            absent = absent | second.absent
            notes += _about(self.second, [note for note in second.notes if note not in first.notes])
        if not len(kept := np.flatnonzero(~absent)):
            text = (
                f"{quoted(column.label)} holds no numbers: all its cells are missing. Choose another column."
            )
            raise InputError(text, kind="no_data")
        if self.time is None and first.decimal and (total := _bare_total(first.values[kept])):
            notes += total
            series, absent, kept = keep_rows(series, slice(kept[-1])), absent[: kept[-1]], kept[:-1]
        span = slice(kept[0], kept[-1] + 1)
        if self.options.gaps != "interpolate" or not (inner := int(absent[span].sum())):
            return without_missing(replace(series, notes=as_notes(notes)), absent)
        if first.decimal is None:
            raise InputError("Categories cannot be interpolated. Close the gaps instead.")
        series = replace(
            series.with_columns([self._interpolated(one) for one in read]),
            n_missing=int(absent.sum()),
            notes=as_notes([*notes, missing_note(int(absent.sum()), inner, "interpolated")]),
            positions=np.arange(len(absent)) if self.time is None else None,
        )
        return keep_rows(series, span)

    def frame(self, columns: list[Column]) -> pd.DataFrame:
        """Several columns on their time axis, with NaN where a cell is missing."""
        notes, cells, units, totals = [*self.notes, *self.ordering], {}, {}, []
        for column in columns:
            values = (read := read_values(column, self.rows, self.options)).values
            if read.decimal is None:
                values = np.where(read.absent, np.nan, values.astype(object))
            elif self.options.gaps == "interpolate" and not read.absent.all():
                values = self._interpolated(read)
            totals += _bare_total(values) if self.time is None and read.decimal else []
            cells[column.label], units[column] = values, read.unit
            notes += _about(column, read.notes)
        frame = pd.DataFrame(cells, index=self.time).iloc[: -1 if totals else None]
        frame.attrs["notes"] = as_notes([*notes, *totals[:1]])
        label_frame(frame, list(units.values()), self.calendar)
        return frame

    def _interpolated(self, read: Values) -> Array:
        places = np.arange(len(read.values), dtype=float)
        if self.time is not None and self.time.is_unique and (spacing := find_spacing(self.time)):
            places = spacing.slots
        between = np.interp(
            places, places[~read.absent], read.values[~read.absent], left=np.nan, right=np.nan
        )
        return np.where(read.absent, between, read.values)


def _about(column: Column, notes: list[str]) -> list[Caution]:
    return [note.about(quoted(column.label), column.label) for note in as_notes(notes)]


def _first_with_values(codes: Array, measures: list[Column]) -> int:
    if not measures:
        return 0
    cells = measures[0].cells
    counts = np.bincount(
        codes, matches(cells, r"\d") if measures[0].kind == Kind.NUMBER else is_filled(cells)
    )
    return int(np.argmax(counts >= min(counts.max(), MIN_VALUES)))


def _bare_total(values: Array) -> list[str]:
    """A note, if the last value is the sum of those above it, as a spreadsheet's unlabelled total is."""
    rest = values[:-1][~np.isnan(values[:-1])]
    stands_out = len(rest) > 5 and abs(values[-1]) > 3 * np.abs(rest).max()
    is_total = stands_out and np.ptp(rest) > 0 and abs(rest.sum() / values[-1] - 1) < 1e-9
    return (
        [f"Left out the last value, {values[-1]:.10g}: it is the sum of all the others."] if is_total else []
    )


def _look_wrapped(columns: list[Column]) -> bool:
    """Whether unnamed columns of numbers are so alike that they may be one series."""
    if len(columns) < 3 or any(c.name or c.kind != Kind.NUMBER or not len(c.numbers) for c in columns[:20]):
        return False
    values = [column.numbers[:200] for column in columns[:20]]
    return bool(np.ptp([np.median(one) for one in values]) <= 4 * np.median([np.ptp(one) for one in values]))
