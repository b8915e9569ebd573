"""Finding the time axis: a column of dates, a date in parts, or numbers that count time."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import numpy as np

from tsboot_core.data.reading import dates
from tsboot_core.data.reading.kinds import Kind
from tsboot_core.data.reading.numbers import read_numbers
from tsboot_core.data.reading.options import NONE, Options
from tsboot_core.data.reading.spellings import split_stamp
from tsboot_core.data.reading.table import Table, distinct, is_filled, listed, quoted, sample
from tsboot_core.data.reading.words import (
    COUNTER_WORDS,
    DATE_WORDS,
    MONTHS,
    TIME_WORDS,
    name_words,
    names_a,
    part_named,
    plain,
)
from tsboot_core.errors import InputError
from tsboot_core.types import Array

_DAY = 86_400
_HEAD = 5_000
_COMPACT = re.compile(r"(1[5-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d)?|\d\d?\.(19|20)\d\d")


@dataclass
class Axis:
    """``times`` holds datetime64 or floats, with NaT or NaN where a row has none."""

    times: Array
    columns: list[int]
    notes: list[str] = field(default_factory=list)
    date_order: str | None = None
    foreign: Array | None = None
    name: str | None = None  # where the first column's would mislead


def find_axis(table: Table, kinds: list[Kind], options: Options, taken: set[int]) -> Axis | None:
    """``taken`` are the columns that the caller wants as values or groups."""
    if options.time_column == NONE and NONE not in table.labels:
        return None
    free = [position for position in range(len(kinds)) if position not in taken]
    parts = _parts(table, kinds, free)
    if options.time_column is not None:
        position = table.find(options.time_column)
        axis = _from_parts(table, parts, options) if parts.get("year") == position else None
        axis = axis or _from_column(table, position, kinds, parts, options)
        if axis is None:
            raise InputError(f"{quoted(table.labels[position])} holds no times. Choose another time column.")
        return axis
    dated = [position for position in free if kinds[position] == Kind.DATE]
    # A date that never changes is a detail, such as the day of the export, unless a clock goes with it.
    dated.sort(key=lambda c: (_is_clock(table, c), len(set(sample(table.columns[c]))) < 2))
    constant = not dated or len(set(sample(table.columns[dated[0]]))) < 2
    if (constant or _is_clock(table, dated[0])) and (axis := _from_parts(table, parts, options)):
        return _with_time_of_day(axis, table, kinds, parts) if dated else axis
    for position in dated:
        if (axis := _from_column(table, position, kinds, parts, options)) and (
            axis.times != axis.times[0]
        ).any():
            return axis
    # Months and days with no year, or hours and minutes with no day, say less than the order of the rows.
    fragments = parts.values() if len(parts) > 1 and "year" not in parts else ()
    for position in free if len(kinds) > 1 else ():
        if (
            kinds[position] == Kind.NUMBER
            and position not in fragments
            and counts_time(table, position, kinds)
        ):
            return _from_column(table, position, kinds, parts, options)
    return None


def _from_column(
    table: Table, position: int, kinds: list[Kind], parts: dict[str, int], options: Options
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
    compact = sum(_COMPACT.fullmatch(text) is not None for text in texts) > 0.9 * len(texts)
    if kinds[position] == Kind.NUMBER and not compact:
        return _from_numbers(table, position, options)
    read = dates.read_dates(cells, options.date_order) if kinds[position] >= Kind.NUMBER else None
    if read is None or np.isnat(read.times).all():
        return None
    axis = Axis(read.times, [position], read.notes, read.order, read.foreign)
    return _with_time_of_day(axis, table, kinds, parts)


def _is_clock(table: Table, position: int) -> bool:
    texts = sample(table.columns[position])[:30]
    return sum(not split_stamp(text[:80])[0] for text in texts) > len(texts) / 2


def _with_time_of_day(axis: Axis, table: Table, kinds: list[Kind], parts: dict[str, int]) -> Axis:
    """Add a clock, or hours and minutes, from columns of their own to dates that have none."""
    head = axis.times[:_HEAD]
    if (head[~np.isnat(head)].astype(np.int64) % (_DAY * 10**6)).any():
        return axis
    repeats = len(np.unique(head)) < len(head)
    clock = next((c for c, kind in enumerate(kinds) if kind == Kind.DATE and _is_clock(table, c)), None)
    if clock is not None and (repeats or abs(clock - axis.columns[-1]) == 1):
        seconds, columns = np.nan_to_num(dates.read_clocks(table.columns[clock])), [clock]
    elif "hour" in parts and repeats:
        units = {
            part: size for part, size in (("hour", 3600), ("minute", 60), ("second", 1)) if part in parts
        }
        counts = {part: np.nan_to_num(_part_numbers(table, parts[part])) for part in units}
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


def _from_numbers(table: Table, position: int, options: Options) -> Axis | None:
    numbers = read_numbers(table, position, options.decimal).values
    if np.isnan(numbers).all():
        return None
    low, high = np.nanmin(numbers), np.nanmax(numbers)
    name = table.labels[position]
    known = np.nan_to_num(numbers, nan=low)
    for size, digits in ((10**2, 10), (10**4, 12), (10**6, 14)):  # 2020013112, with or without minutes
        if low >= 19 * 10 ** (digits - 2) and high < 21 * 10 ** (digits - 2):
            day, clock = known // size, known % size * (10**6 // size)
            times = dates.from_parts(day // 10**4, day // 100 % 100, day % 100)
            if not np.isnat(times).any():
                times = times + dates.microseconds(
                    clock // 10**4 * 3600 + clock // 100 % 100 * 60 + clock % 100
                )
                return Axis(np.where(np.isnan(numbers), dates.NO_DATE, times), [position])
    for unit, size in (("seconds", 1), ("milliseconds", 1e3), ("microseconds", 1e6), ("nanoseconds", 1e9)):
        earliest = 6e8 if size == 1 else -3e9 * (size == 1e3 and high - low > 1e10) or 6e8
        if earliest * size < low and high < 4e9 * size:
            times = np.datetime64(0, "us") + dates.microseconds(numbers / size)
            return Axis(times, [position], [f"Read {quoted(name)} as {unit} since 1970, in UTC."])
    if names_a(name, DATE_WORDS | {"month", "day"}) and low > 10_000 and high < 80_000:
        times = np.datetime64("1899-12-30", "us") + dates.microseconds(np.round(numbers * _DAY))
        return Axis(times, [position], [f"Read {quoted(name)} as a spreadsheet's day numbers."])
    return Axis(numbers, [position])


def counts_time(table: Table, position: int, kinds: list[Kind]) -> bool:
    """Whether a column of numbers runs as time does. Its name lowers the bar, but is never enough."""
    name = (table.names or [])[position]
    if is_row_number(table, position):
        return False
    numbers = _head_numbers(table, position)
    steps, grid = np.diff(numbers), np.diff(np.unique(numbers))
    if not len(grid):
        return False
    moves = steps[steps != 0]
    one_way = max(np.mean(moves > 0), np.mean(moves < 0))
    even = np.mean(np.abs(grid - np.median(grid)) <= 0.02 * np.median(grid))
    texts = table.columns[position][:50].to_pylist()
    dated = all(_COMPACT.fullmatch(text) for text in texts if text)
    years = numbers.min() >= 1000 and numbers.max() <= 2200
    if is_time_name(name):
        cyclic = one_way < 1 and not years and len(grid) < len(numbers) / 1.5 and _is_calendar_part(name)
        complete = even > 0.9 and len(grid) > 0.9 * len(steps)
        return not cyclic and (one_way > 0.8 or dated or complete or (years and "year" in part_named(name)))
    if Kind.NUMBER in kinds[:position] and not (position == 1 and is_row_number(table, 0)):
        return False
    if not any(kind == Kind.NUMBER for kind in kinds[position + 1 :]) and position:
        return False
    if len(numbers) < 3 or len(moves) < 0.5 * len(steps):
        return False
    if years and np.median(grid) <= 1 and (one_way > 0.9 or (even > 0.9 and len(grid) == len(steps))):
        return True
    return one_way > 0.9 and (
        dated or even > 0.9 or (not name and len(steps) > 8 and bool(np.all(steps > 0)))
    )


def is_time_name(name: str) -> bool:
    """Time, Date/Time and time_s are; "Sunshine hours" and "Rain per day" measure something else."""
    words = name_words(name)
    loose = DATE_WORDS | {"time", "zeit", "year", "period"}
    return (
        "".join(words).lstrip("#") in TIME_WORDS
        or names_a(name, loose)
        or (len(words) == 2 and words[0] == "t")
    )


def _is_calendar_part(name: str) -> bool:
    return bool(set(part_named(name)) - {"year", "second"}) or plain(name) == "weekday"


def is_row_number(table: Table, position: int) -> bool:
    name = (table.names or [])[position]
    words = name_words(name)
    unnamed = not name and any(table.names or []) and position == 0
    if not (unnamed or name in ("X", "...1") or (words and words[0] in COUNTER_WORDS and len(words) < 3)):
        return False
    numbers = _head_numbers(table, position)
    whole = len(numbers) > 1 and bool(np.all(numbers == np.round(numbers)))
    is_years = whole and numbers.min() >= 1000 and numbers.max() <= 2200
    counts = np.all(np.diff(numbers) > 0) or np.mean(np.abs(np.diff(numbers)) == 1) > 0.9
    return whole and not is_years and numbers.max() < 1e8 and bool(unnamed or counts)


def _head_numbers(table: Table, position: int) -> Array:
    numbers = read_numbers(table.take(np.arange(min(len(table), _HEAD))), position).values
    return numbers[np.abs(numbers) < 1e100]


def _parts(table: Table, kinds: list[Kind], free: list[int]) -> dict[str, int]:
    """The columns that hold a year, month, day and so on, by their names or, unnamed, by their values."""
    parts: dict[str, int] = {}
    for position in free:
        part = next((part for part in part_named(table.labels[position]) if part not in parts), None)
        texts = sample(table.columns[position])[:40] if position < 8 else []
        if "year" in parts and plain(table.labels[position]) == "period":  # M01 or Q01
            part = {"m": "month", "q": "quarter"}.get("".join(texts)[:1].lower())
        elif texts and all(plain(text).rstrip(".") in MONTHS for text in texts):
            part = "month"
        if part and part not in parts and kinds[position] in (Kind.NUMBER, Kind.TEXT):
            parts[part] = position
    if not any(table.names or []) and len(kinds) > 2:
        parts = _unnamed_parts(table, kinds, parts.get("month"))
    return {part: position for part, position in parts.items() if position in free}


def _unnamed_parts(table: Table, kinds: list[Kind], month_name: int | None) -> dict[str, int]:
    def within(position: int, low: int, high: int) -> bool:
        if not 0 <= position < len(kinds) - 1 or kinds[position] != Kind.NUMBER:
            return False
        x = _head_numbers(table, position)
        return len(x) > 1 and bool(np.all((x == np.round(x)) & (x >= low) & (x <= high)))

    def counts(position: int) -> bool:
        return bool(np.mean(np.isin(np.diff(_head_numbers(table, position)), (-1, 0, 1))) > 0.7)

    if month_name is not None and not within(0, 1000, 2200):  # 5 Jan 2020, Jan 5 2020 or Jan 2020
        if month_name < 2 and within(2, 1000, 2200) and within(1 - month_name, 1, 31):
            return {"year": 2, "month": month_name, "day": 1 - month_name}
        return {"year": 1, "month": 0} if month_name == 0 and within(1, 1000, 2200) else {}
    parts = {}
    ranges = {"year": (1000, 2200), "month": (1, 12), "day": (1, 31), "hour": (0, 24)}
    for position, (part, (low, high)) in enumerate(ranges.items()):
        if position != month_name and not (within(position, low, high) and counts(position)):
            break
        parts[part] = position
    return parts if len(parts) > 1 else {}


def _part_numbers(table: Table, position: int) -> Array:
    """Whole numbers from 7, "July", "Q3" or "M07". A cell left blank under another repeats it."""
    cells = table.columns[position]
    texts, codes = distinct(cells)
    found = [re.fullmatch(r"[a-zA-Z]{0,8} ?(\d{1,4})(\.0*)?", text) for text in texts]
    numbers = [
        float(match[1]) if match else MONTHS.get(plain(text).rstrip("."), np.nan)
        for text, match in zip(texts, found, strict=True)
    ]
    return np.array(numbers, dtype=float)[
        codes[np.maximum.accumulate(np.arange(len(cells)) * is_filled(cells))]
    ]


def _from_parts(table: Table, parts: dict[str, int], options: Options) -> Axis | None:
    finer = next((part for part in ("month", "doy", "week", "quarter", "day") if part in parts), None)
    if "year" not in parts or finer is None:
        return None
    years = np.nan_to_num(_part_numbers(table, parts["year"]), nan=-1)
    years, counts = dates.with_century(years), _part_numbers(table, parts[finer])
    columns = [parts["year"], parts[finer]]
    foreign = None
    if finer == "month":
        columns += [parts["day"]] if "day" in parts else []
        times = dates.from_parts(years, counts, _part_numbers(table, parts["day"]) if "day" in parts else 1)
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
    axis = _with_time_of_day(Axis(times, columns, foreign=foreign, name="Date"), table, [], parts)
    if table.labels[-3:-1] != ["year", finer] or not table.notes:
        axis.notes.append(f"Built the dates from {listed([table.labels[c] for c in axis.columns], 6)}.")
    return axis
