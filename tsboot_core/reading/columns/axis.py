"""Finding the time axis: a column of dates, a date in parts, or numbers that count time."""

from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.reading.columns.column import COMPACT, HEAD, Column
from tsboot_core.reading.options import NONE, Options
from tsboot_core.reading.parsing import Kind
from tsboot_core.text import dates, words
from tsboot_core.text.phrases import listed, quoted
from tsboot_core.types import Array

Parts = dict[str, Column]  # the columns that hold a year, a month, an hour

_DAY = 86_400
_SECONDS_IN = {"hour": 3600, "minute": 60, "second": 1}
_HIGHEST = {"doy": 366, "month": 12, "day": 31, "hour": 2400, "minute": 59, "second": 59}
_AFTER_A_YEAR = (tuple(_HIGHEST), ("month", "day", *_SECONDS_IN), ("doy", *_SECONDS_IN))


@dataclass
class Axis(dates.Dates):
    """Its ``times`` may also be floats, with NaN where a row has none."""

    columns: list[Column] = field(default_factory=list)
    name: str | None = None  # where the first column's would mislead


def find_axis(columns: list[Column], options: Options, taken: set[Column]) -> Axis | None:
    """``taken`` are the columns that the caller wants as values."""
    table = columns[0].table
    if options.time_column == NONE and NONE not in table.labels:
        return None
    free = [column for column in columns if column not in taken]
    parts = _find_parts(columns, free)
    if options.time_column is not None:
        column = columns[table.find(options.time_column)]
        axis = _from_parts(parts, free) if parts.get("year") is column else None
        if axis := axis or _from_column(column, parts, free, options):
            return axis
        raise InputError(
            f"{quoted(column.label)} holds no times. Choose another time column.", kind="no_data"
        )
    clocks = [column for column in free if column.is_clock]
    # A date that never changes is a detail, such as the day of the export, unless a clock goes with it.
    days = {c: len(set(c.texts)) > 1 for c in free if c.kind == Kind.DATE and not c.is_clock}
    if not any(days.values()) and (axis := _from_parts(parts, free)):
        return axis
    # Months and days with no year, or hours and minutes with no day, say less than the order of the rows.
    fragments = parts.values() if len(parts) > 1 and "year" not in parts else ()
    numbers = [c for c in free if c.kind == Kind.NUMBER and c not in fragments]
    counters = (c for c in numbers if (len(columns) > 1 and c.counts_time) or c.holds_unix_times)
    # After the first columns, a clock that runs back or to and fro may be a time left or taken.
    likely = [c for c in clocks if c.position < 2 or np.sum(c.steps < 0) <= np.sum(c.steps > 0) / 4]
    doubtful = (c for c in clocks if not c.holds_durations)
    for column in chain(sorted(days, key=lambda c: not days[c]), likely, counters, doubtful):
        axis = _from_column(column, parts, free, options)
        if axis and np.ptp(axis.times.view(np.int64)):
            return axis
    return None


def _from_column(column: Column, parts: Parts, free: list[Column], options: Options) -> Axis | None:
    if column.is_clock:
        seconds = column.read()
        known = ~np.isnan(seconds)
        if np.nanmax(seconds, initial=0) <= _DAY:
            seconds[known] = np.unwrap(seconds[known], period=_DAY, discont=0.6 * _DAY)
        note = "The times have no date, and are counted in seconds from midnight."
        return Axis(seconds, [note], columns=[column], name="seconds")
    is_compact = sum(bool(COMPACT.fullmatch(text)) for text in column.texts) > 0.7 * len(column.texts)
    if column.kind == Kind.NUMBER and not is_compact:
        numbers = column.read()
        return None if np.isnan(numbers).all() else Axis(*_from_numbers(numbers, column), columns=[column])
    read = dates.read_dates(column.cells, options.date_order) if column.kind >= Kind.NUMBER else None
    if read is None or np.isnat(read.times).all():
        return None
    return _with_time_of_day(Axis(**vars(read), columns=[column]), parts, free)


def _with_time_of_day(axis: Axis, parts: Parts, free: list[Column]) -> Axis:
    """Add a clock, or hours and minutes, from columns of their own to dates that have none."""
    head, last = axis.times[:HEAD], axis.columns[-1]
    if (head[~np.isnat(head)].astype(np.int64) % (_DAY * 10**6)).any():
        return axis
    repeats = len(np.unique(head)) < len(head)
    clocks = [c for c in free if c.is_clock and (words.is_time_name(c.name) or not c.holds_durations)]
    after = last.row[last.position + 1 : -1]
    if repeats and "hour" not in parts and not clocks and after and _counts_hours(after[0], head):
        parts = {"hour": after[0]}
    if clocks and (repeats or abs(clocks[0].position - last.position) == 1):
        seconds, columns = np.nan_to_num(clocks[0].read()), clocks[:1]
    elif "hour" in parts and repeats:
        counts = {part: np.nan_to_num(parts[part].parts()) for part in _SECONDS_IN if part in parts}
        hours = counts["hour"]
        hours = hours // 100 + hours % 100 / 60 if hours.max() > 100 else hours  # 1330 for half past one
        if hours.max() > 24.99 or hours.min() < 0:
            return axis
        counts["hour"] = hours - (hours.max() == 24 and hours.min() == 1)
        seconds = np.sum([np.clip(counts[part], 0, 60) * _SECONDS_IN[part] for part in counts], axis=0)
        columns = [parts[part] for part in counts]
    else:
        return axis
    axis.times = axis.times + dates.microseconds(seconds)
    axis.columns += columns
    return axis


def _counts_hours(column: Column, days: Array) -> bool:
    """Whether a column, whatever its name, rises through each day by even steps, as 13 or as 1330."""
    if column.is_named(words.GROUP_WORDS | words.DETAIL_WORDS):
        return False
    numbers = column.parts(HEAD)
    is_clock_face = np.max(numbers) > 100
    minutes = numbers // 100 * 60 + numbers % 100 if is_clock_face else numbers * 60
    steps = np.diff(days.astype("M8[m]").astype(float) + minutes)
    fits = np.all(numbers % 100 < 60) and np.max(minutes) <= 1440 and np.min(steps) > 0
    usual = np.median(steps)
    overnight = steps[days[1:] != days[:-1]]  # a station's number would not run on into the next day
    runs_on = usual in overnight if len(overnight) else is_clock_face
    return bool(fits and runs_on and np.mean(steps == usual) > 0.8)


def _from_numbers(numbers: Array, column: Column) -> tuple[Array, list[str]]:
    low, high, name = np.nanmin(numbers), np.nanmax(numbers), quoted(column.label)
    for scale, digits in ((10**2, 10), (10**4, 12), (10**6, 14)):  # 2020013112, with or without minutes
        if low >= 19 * 10 ** (digits - 2) and high < 21 * 10 ** (digits - 2):
            day, clock = numbers // scale, np.nan_to_num(numbers) % scale * (10**6 // scale)
            times = dates.from_parts(day // 10**4, day // 100 % 100, day % 100)
            if np.all(np.isnat(times) == np.isnan(numbers)):
                seconds = clock // 10**4 * 3600 + clock // 100 % 100 * 60 + clock % 100
                return times + dates.microseconds(seconds), []
    for unit, size in (("seconds", 1), ("milliseconds", 1e3), ("microseconds", 1e6), ("nanoseconds", 1e9)):
        # JSON gives old dates in milliseconds too, and only their long span tells those from a stopwatch.
        earliest = -8e9 if size == 1e3 and high - low > 1e10 else 6e8
        if earliest * size < low and high < 4e9 * size:
            times = np.datetime64(0, "us") + dates.microseconds(numbers / size)
            return times, [f"Read {name} as {unit} since 1970, in UTC."]
    is_recent = 40_000 < low < high < 48_000 and not words.is_time_name(column.label) and bool(column.name)
    is_dated = column.is_named(words.DATE_WORDS | {"month", "day", "at"}) or is_recent
    if is_dated and low > 10_000 and high < 80_000:
        times = np.datetime64("1899-12-30", "us") + dates.microseconds(np.round(numbers * _DAY))
        return times, [f"Read {name} as a spreadsheet's day numbers."]
    # 2001.01 to 2001.12 are months, even with October as 2001.1, and 2001.1 to 2001.4 are quarters.
    for unit, scale, count in (("quarter", 10, 4), ("month", 100, 12)) * bool(low >= 1000 and high < 2200):
        counts = (numbers % 1 * scale).round(6)
        known = np.unique(counts[~np.isnan(counts)])
        if len(known) > 2 and np.isin(known, np.arange(1, count + 1)).all():
            times = dates.from_parts(np.floor(numbers), (counts - 1) * (12 // count) + 1)
            return times, [f"Read {name} as a year, a point and a {unit}."]
    if "year" in words.part_named(column.label) and high < 100 and np.any(np.abs(np.diff(numbers)) > 90):
        return dates.with_century(numbers), []  # 98, 99, 00
    return numbers, []


def _from_parts(parts: Parts, free: list[Column]) -> Axis | None:
    finer = next((part for part in ("month", "doy", "week", "quarter", "day") if part in parts), None)
    if "year" not in parts or finer is None:
        return None
    years, counts = dates.with_century(np.nan_to_num(parts["year"].parts(), nan=-1)), parts[finer].parts()
    axis = Axis(years, columns=[parts["year"], parts[finer]], name="Date")
    if finer == "month":
        if first := _first_month(years, counts):
            years = years + (counts < first)
            axis.notes.append("The years do not begin in January; each was taken to end in the next one.")
        axis.columns += [parts["day"]] if "day" in parts else []
        axis.times = dates.from_parts(years, counts, parts["day"].parts() if "day" in parts else 1)
        axis.foreign = counts == 13  # the year's average
    elif finer == "quarter":
        axis.times, axis.foreign = dates.from_parts(years, 3 * counts - 2), counts == 5
    elif len(np.unique(years)) > 0.9 * len(years):
        return None  # one a year, such as the day of the first frost, is a measurement
    elif finer == "week":
        monday = np.busday_offset(dates.from_parts(years, 1, 4).astype("M8[D]"), 0, "backward", "Mon")
        axis.times = monday + dates.microseconds((counts - 1) * 7 * _DAY)
    else:
        axis.times = dates.from_parts(years) + dates.microseconds((counts - 1) * _DAY)
    if np.isnat(axis.times).mean() > 0.5:
        return None
    axis = _with_time_of_day(axis, parts, free)
    if parts["year"].table.used.layout != "calendar":
        axis.notes.append(f"Built the dates from {listed([column.label for column in axis.columns], 6)}.")
    return axis


def _first_month(years: Array, months: Array) -> int | None:
    """The month that begins each year, if the rows run on through December under the same year."""
    wraps = np.flatnonzero((months[:-1] - months[1:] >= 9) & (months[:-1] <= 12))
    firsts = months[1:][np.diff(years) == 1]
    if len(wraps) and len(firsts) and np.all(years[wraps] == years[wraps + 1]) and np.ptp(firsts) == 0:
        return int(firsts[0]) if firsts[0] > months[wraps + 1].max() else None
    return None


def _find_parts(columns: list[Column], free: list[Column]) -> Parts:
    """By their names or, unnamed, by their values."""
    parts: Parts = {}
    for column in (c for c in free if c.kind in (Kind.NUMBER, Kind.TEXT)):
        label, texts = words.plain(column.label), set(column.texts[:40] if column.position < 8 else ())
        part = next((part for part in words.part_named(column.label) if part not in parts), None)
        if "year" in parts and label == "period" and (letter := min(texts, default="")[:1]) in ("M", "Q"):
            part = "month" if letter == "M" else "quarter"
        elif len(label) == 1 and column.position and columns[column.position - 1] in parts.values():
            following = next((part for part in _AFTER_A_YEAR[1] if part not in parts), "")  # Year, m, d
            part = following if following[:1] == label else part
        elif texts and all(words.month_named(text, loosely=len(texts) > 3) for text in texts):
            part = "month"
        if part:
            parts.setdefault(part, column)
    if len(columns) > 2 and "year" not in parts:
        first, second = (not column.name or words.is_time_name(column.name) for column in columns[:2])
        if first and (second or len(columns[1].cells[:HEAD].unique()) == 12):
            parts |= _unnamed_parts(columns, parts.get("month"))
    return {part: column for part, column in parts.items() if column in free}


def _unnamed_parts(columns: list[Column], month: Column | None) -> Parts:
    """A year among the first columns, and after it the finer parts that tell the most rows apart."""

    def lies(column: Column, low: int, high: int) -> bool:
        if column is columns[-1] or (column.kind != Kind.NUMBER and column is not month):
            return False
        x = column.parts(HEAD)
        return len(x) > 1 and bool(np.mean((x >= low) & (x <= high)) > 0.95)

    if month and not lies(columns[0], 1000, 2200):  # 5 Jan 2020, Jan 5 2020 or Jan 2020
        day = columns[1 - month.position] if month.position < 2 else None
        if day and lies(columns[2], 1000, 2200) and lies(day, 1, 31):
            return {"year": columns[2], "month": month, "day": day}
        is_dated = month is columns[0] and lies(columns[1], 1000, 2200)
        return {"year": columns[1], "month": month} if is_dated else {}
    year = next((c for c in columns[:3] if lies(c, 1800 if c.position else 1000, 2200)), None)
    if year is None or np.mean(np.abs(np.diff(years := year.parts(HEAD))) <= 1) <= 0.7:
        return {}
    best: tuple[int, Parts] = 0, {}
    for pattern in _AFTER_A_YEAR:
        parts, keys, read = {"year": year}, years, {}
        for part, column in zip(pattern, columns[year.position + 1 :], strict=False):
            if not lies(column, part not in _SECONDS_IN, _HIGHEST[part]):
                break
            x, (different, places) = column.parts(HEAD), np.unique(keys, return_inverse=True)
            steps = np.diff(finer := places * 10_000 + x)
            counts = part not in _SECONDS_IN and np.mean(np.abs(np.diff(x)) <= 1) > 0.7
            one_way = max(np.mean(steps >= 0), np.mean(steps <= 0))
            in_order = len(different) < 0.7 * len(keys) and one_way > 0.9
            if not (counts or in_order or column is month):
                break
            parts[part], read[part], keys = column, x, finer
        if pattern is _AFTER_A_YEAR[0]:  # the day of the year must be the one that the month and the day name
            by_count = dates.from_parts(years) + dates.microseconds((read.get("doy", years) - 1) * _DAY)
            if np.any(dates.from_parts(years, read.get("month", 0), read.get("day", 0)) != by_count):
                continue
        if len(parts) > 1 and len(np.unique(keys)) > best[0]:
            best = len(np.unique(keys)), parts
    return best[1]
