"""Finding the time axis: a column of dates, a date in parts, or numbers that count time."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.counting import COMPACT, counts_time
from tsboot_core.reading.columns.date_parts import find_parts, part_numbers
from tsboot_core.reading.options import NONE, Options
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.parsing.numbers import read_numbers
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.text import dates
from tsboot_core.text.phrases import listed, quoted
from tsboot_core.text.spellings import split_stamp
from tsboot_core.text.words import DATE_WORDS, DETAIL_WORDS, GROUP_WORDS, names_a, part_named
from tsboot_core.types import Array

_DAY = 86_400


@dataclass
class Axis:
    """``times`` holds datetime64 or floats, with NaT or NaN where a row has none."""

    times: Array
    columns: list[int]
    notes: list[str] = field(default_factory=list)
    date_order: str | None = None
    foreign: Array | None = None
    name: str | None = None  # where the first column's would mislead


def find_axis(table: CellTable, kinds: list[Kind], options: Options, taken: set[int]) -> Axis | None:
    """``taken`` are the columns that the caller wants as values or groups."""
    if options.time_column == NONE and NONE not in table.labels:
        return None
    free = [position for position in range(len(kinds)) if position not in taken]
    kinds = [Kind.NUMBER if kind == Kind.DATE and c in taken else kind for c, kind in enumerate(kinds)]
    parts = find_parts(table, kinds, free)
    if options.time_column is not None:
        position = table.find(options.time_column)
        axis = _from_parts(table, kinds, parts) if parts.get("year") == position else None
        axis = axis or _from_column(table, position, kinds, parts, options)
        if axis is None:
            raise InputError(
                f"{quoted(table.labels[position])} holds no times. Choose another time column.",
                kind="no_data",
            )
        return axis
    dated = [position for position in free if kinds[position] == Kind.DATE]
    clocks = [position for position in dated if _is_clock(table, position)]
    # A date that never changes is a detail, such as the day of the export, unless a clock goes with it.
    days = {c: len(set(sample(table.columns[c]))) > 1 for c in dated if c not in clocks}
    if not any(days.values()) and (axis := _from_parts(table, kinds, parts)):
        return axis
    # Months and days with no year, or hours and minutes with no day, say less than the order of the rows.
    fragments = parts.values() if len(parts) > 1 and "year" not in parts else ()
    counters = (
        c
        for c in free
        if len(kinds) > 1 and kinds[c] == Kind.NUMBER and c not in fragments and counts_time(table, c, kinds)
    )
    # After the first columns, a clock that runs back or to and fro may be a time left or taken.
    likely = [c for c in clocks if c < 2 or _runs_forward(table, c)]
    doubtful = (c for c in clocks if not holds_durations(table, c))
    for position in chain(sorted(days, key=lambda c: not days[c]), likely, counters, doubtful):
        axis = _from_column(table, position, kinds, parts, options)
        if axis and np.ptp(axis.times.view(np.int64)):
            return axis
    return None


def _runs_forward(table: CellTable, position: int) -> bool:
    steps = np.diff(dates.read_clocks(table.head.columns[position]))
    return bool(np.sum(steps < 0) <= np.sum(steps > 0) / 4)


def _from_column(
    table: CellTable, position: int, kinds: list[Kind], parts: dict[str, int], options: Options
) -> Axis | None:
    cells = table.columns[position]
    if kinds[position] == Kind.DATE and _is_clock(table, position):
        seconds = dates.read_clocks(cells)
        known = ~np.isnan(seconds)
        if np.nanmax(seconds, initial=0) <= _DAY:
            seconds[known] = np.unwrap(seconds[known], period=_DAY, discont=0.6 * _DAY)
        note = "The times have no date, and are counted in seconds from midnight."
        return Axis(seconds, [position], [note], name="seconds")
    texts = sample(cells)
    compact = sum(COMPACT.fullmatch(text) is not None for text in texts) > 0.7 * len(texts)
    if kinds[position] == Kind.NUMBER and not compact:
        return _from_numbers(table, position, options)
    read = dates.read_dates(cells, options.date_order) if kinds[position] >= Kind.NUMBER else None
    if read is None or np.isnat(read.times).all():
        return None
    axis = Axis(read.times, [position], read.notes, read.order, read.foreign)
    return _with_time_of_day(axis, table, kinds, parts)


def _is_clock(table: CellTable, position: int) -> bool:
    texts = sample(table.columns[position])[:30]
    return sum(not split_stamp(text[:80])[0] for text in texts) > len(texts) / 2


def holds_durations(table: CellTable, position: int) -> bool:
    """Lengths of time are written as times of day are, but follow neither an order nor a timetable."""
    if not _is_clock(table, position):
        return False
    seconds = dates.read_clocks(table.head.columns[position])
    steps, grid = np.diff(seconds), np.diff(np.unique(seconds[~np.isnan(seconds)]))
    both_ways = min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)) > len(steps) / 4
    return bool(both_ways and (len(grid) < len(steps) or np.ptp(grid) > 0))


def _with_time_of_day(axis: Axis, table: CellTable, kinds: list[Kind], parts: dict[str, int]) -> Axis:
    """Add a clock, or hours and minutes, from columns of their own to dates that have none."""
    head = axis.times[: len(table.head)]
    if (head[~np.isnat(head)].astype(np.int64) % (_DAY * 10**6)).any():
        return axis
    repeats = len(np.unique(head)) < len(head)
    clock = next((c for c, kind in enumerate(kinds) if kind == Kind.DATE and _is_clock(table, c)), None)
    if "hour" not in parts and clock is None and repeats and _counts_hours(table, head, axis.columns[-1] + 1):
        parts = {"hour": axis.columns[-1] + 1}
    if clock is not None and (repeats or abs(clock - axis.columns[-1]) == 1):
        seconds, columns = np.nan_to_num(dates.read_clocks(table.columns[clock])), [clock]
    elif "hour" in parts and repeats:
        units = {
            part: size for part, size in (("hour", 3600), ("minute", 60), ("second", 1)) if part in parts
        }
        counts = {part: np.nan_to_num(part_numbers(table, parts[part])) for part in units}
        if counts["hour"].max() > 100:  # 1330 for half past one
            counts["hour"] = counts["hour"] // 100 + counts["hour"] % 100 / 60
        if counts["hour"].max() > 24.99 or counts["hour"].min() < 0:
            return axis
        counts["hour"] = counts["hour"] - (counts["hour"].max() == 24 and counts["hour"].min() == 1)
        seconds = np.sum([np.clip(counts[part], 0, 60) * size for part, size in units.items()], axis=0)
        columns = [parts[part] for part in units]
    else:
        return axis
    axis.times = axis.times + dates.microseconds(seconds)
    axis.columns += columns
    return axis


def _counts_hours(table: CellTable, days: Array, position: int) -> bool:
    """Whether a column, whatever its name, rises through each day by even steps, as 13 or as 1330."""
    if position >= len(table.columns) - 1 or names_a(table.labels[position], GROUP_WORDS | DETAIL_WORDS):
        return False
    numbers = part_numbers(table.head, position)
    is_clock_face = np.max(numbers) > 100
    minutes = numbers // 100 * 60 + numbers % 100 if is_clock_face else numbers * 60
    steps = np.diff(days.astype("M8[m]").astype(float) + minutes)
    fits = np.all(numbers % 100 < 60) and np.max(minutes) <= 1440 and np.min(steps) > 0
    usual = np.median(steps)
    overnight = steps[days[1:] != days[:-1]]  # a station's number would not run on into the next day
    runs_on = usual in overnight if len(overnight) else is_clock_face
    return bool(fits and runs_on and np.mean(steps == usual) > 0.8)


def _from_numbers(table: CellTable, position: int, options: Options) -> Axis | None:
    numbers = read_numbers(table, position, options.decimal).values
    if np.isnan(numbers).all():
        return None
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    name = table.labels[position]
    known = np.nan_to_num(numbers, nan=low)
    for scale, digits in ((10**2, 10), (10**4, 12), (10**6, 14)):  # 2020013112, with or without minutes
        if low >= 19 * 10 ** (digits - 2) and high < 21 * 10 ** (digits - 2):
            day, clock = known // scale, known % scale * (10**6 // scale)
            times = dates.from_parts(day // 10**4, day // 100 % 100, day % 100)
            if not np.isnat(times).any():
                times = times + dates.microseconds(
                    clock // 10**4 * 3600 + clock // 100 % 100 * 60 + clock % 100
                )
                return Axis(np.where(np.isnan(numbers), dates.NO_DATE, times), [position])
    for unit, size in (("seconds", 1), ("milliseconds", 1e3), ("microseconds", 1e6), ("nanoseconds", 1e9)):
        # JSON gives old dates in milliseconds too, and only their long span tells those from a stopwatch.
        earliest = -8e9 if size == 1e3 and high - low > 1e10 else 6e8
        if earliest * size < low and high < 4e9 * size:
            times = np.datetime64(0, "us") + dates.microseconds(numbers / size)
            return Axis(times, [position], [f"Read {quoted(name)} as {unit} since 1970, in UTC."])
    if names_a(name, DATE_WORDS | {"month", "day"}) and low > 10_000 and high < 80_000:
        times = np.datetime64("1899-12-30", "us") + dates.microseconds(np.round(numbers * _DAY))
        return Axis(times, [position], [f"Read {quoted(name)} as a spreadsheet's day numbers."])
    if low >= 1000 and high < 2200 and (axis := _from_year_dot_part(numbers, position, name)):
        return axis
    if "year" in part_named(name) and high < 100 and np.any(np.abs(np.diff(numbers)) > 90):
        numbers = dates.with_century(numbers)  # 98, 99, 00
    return Axis(numbers, [position])


def _from_year_dot_part(numbers: Array, position: int, name: str) -> Axis | None:
    """2001.01 to 2001.12 are months, even with October as 2001.1, and 2001.1 to 2001.4 are quarters."""
    years = np.floor(numbers)
    for unit, scale, count in (("quarter", 10, 4), ("month", 100, 12)):
        parts = (numbers - years) * scale
        known = np.unique(parts[~np.isnan(parts)].round(6))
        if len(known) > 2 and np.isin(known, np.arange(1, count + 1)).all():
            times = dates.from_parts(years, (np.round(parts) - 1) * (12 // count) + 1)
            return Axis(times, [position], [f"Read {quoted(name)} as a year, a point and a {unit}."])
    return None


def _from_parts(table: CellTable, kinds: list[Kind], parts: dict[str, int]) -> Axis | None:
    finer = next((part for part in ("month", "doy", "week", "quarter", "day") if part in parts), None)
    if "year" not in parts or finer is None:
        return None
    years = np.nan_to_num(part_numbers(table, parts["year"]), nan=-1)
    years, counts = dates.with_century(years), part_numbers(table, parts[finer])
    columns = [parts["year"], parts[finer]]
    foreign = None
    if finer in ("day", "doy", "week") and len(np.unique(years)) > 0.9 * len(years):
        return None  # one a year, such as the day of the first frost, is a measurement
    notes = []
    if finer == "month" and (first := _first_month(years, counts)):
        years = years + (counts < first)
        notes.append("The years do not begin in January; each was taken to end in the next calendar year.")
    if finer == "month":
        columns += [parts["day"]] if "day" in parts else []
        times = dates.from_parts(years, counts, part_numbers(table, parts["day"]) if "day" in parts else 1)
        foreign = counts == 13  # the year's average
    elif finer == "quarter":
        times, foreign = dates.from_parts(years, 3 * counts - 2), counts == 5
    elif finer == "week":
        monday = np.busday_offset(
            dates.from_parts(years, 1, 4).astype("M8[D]"), 0, "backward", weekmask="Mon"
        )
        times = monday + dates.microseconds((counts - 1) * 7 * _DAY)
    else:
        times = dates.from_parts(years) + dates.microseconds((counts - 1) * _DAY)
    if np.isnat(times).mean() > 0.5:
        return None
    axis = _with_time_of_day(Axis(times, columns, notes, foreign=foreign, name="Date"), table, kinds, parts)
    if table.labels[-3:-1] != ["year", finer] or not table.notes:
        axis.notes.append(f"Built the dates from {listed([table.labels[c] for c in axis.columns], 6)}.")
    return axis


def _first_month(years: Array, months: Array) -> int | None:
    """The month that begins each year, if the rows run on through December under the same year."""
    wraps = np.flatnonzero((months[:-1] - months[1:] >= 9) & (months[:-1] <= 12))
    firsts = months[1:][np.diff(years) == 1]
    if len(wraps) and len(firsts) and np.all(years[wraps] == years[wraps + 1]) and np.ptp(firsts) == 0:
        return int(firsts[0]) if firsts[0] > months[wraps + 1].max() else None
    return None
