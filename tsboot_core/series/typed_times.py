"""A time that someone typed, as a stretch of a series' axis: "1995" is a whole year."""

from __future__ import annotations

import datetime
import math
import re
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from tsboot_core.series.axis import TimeAxis
from tsboot_core.text import spellings

_MONTHS = "January February March April May June July August September October November December"
_LENGTHS = {
    "year": pd.DateOffset(years=1),
    "half": pd.DateOffset(months=6),
    "quarter": pd.DateOffset(months=3),
    "month": pd.DateOffset(months=1),
    "week": datetime.timedelta(weeks=1),
    "day": datetime.timedelta(days=1),
    "hour": datetime.timedelta(hours=1),
    "minute": datetime.timedelta(minutes=1),
    "second": datetime.timedelta(seconds=1),
    "instant": datetime.timedelta(microseconds=1),
}
_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d(?:[T ](\d\d(?::\d\d){0,2}(?:\.\d+)?) ?(?:Z|[-+]\d\d:?\d\d)?)?")


class TypedTime(NamedTuple):
    """How many rows come ``before`` it and ``through`` its end, and how it was understood.

    An ambiguous date could be day first or month first, and was taken as month first.
    """

    before: int
    through: int
    inside: bool
    start: Any
    words: str
    is_ambiguous: bool = False


class _Date(NamedTuple):
    start: pd.Timestamp
    length: str
    is_ambiguous: bool = False

    @property
    def end(self) -> pd.Timestamp:
        return self.start + _LENGTHS[self.length]

    @property
    def words(self) -> str:
        start, month = self.start, _MONTHS.split()[self.start.month - 1]
        if self.length in ("year", "month"):
            return f"{month} " * (self.length == "month") + str(start.year)
        if self.length in ("quarter", "half"):
            return f"{month}–{_MONTHS.split()[self.end.month - 2]} {start.year}"
        day = f"{'the week of ' * (self.length == 'week')}{start.day} {month} {start.year}"
        if self.length in ("week", "day"):
            return day
        clock = start.time().isoformat("auto" if start.second or start.microsecond else "minutes")
        return f"{day} {clock}"


def typed_time(axis: TimeAxis, given: Any) -> TypedTime | None:
    """Dates are read as the series' file spells them, on its local clock. None if it is no such time."""
    assert axis.time is not None
    try:
        if not axis.is_dated:
            return _among_numbers(axis, given)
        if (date := _date(given, axis, axis.time[0].year)) is None:
            return None
        if date.start.tz is None or axis.time.tz is None:
            times, ends = axis.local, (date.start.tz_localize(None), date.end.tz_localize(None))
        else:
            times, ends = axis.time, (date.start, date.end)
        return _located(times, *ends, date.words, date.is_ambiguous)
    except (ValueError, OverflowError):
        return None


def _located(times: pd.Index, start: Any, end: Any, words: str, is_ambiguous: bool = False) -> TypedTime:
    """Local times run back for an hour each autumn, so they cannot be searched as sorted."""
    later, earlier = np.flatnonzero(times >= start), np.flatnonzero(times < end)
    before, through = later[0] if len(later) else len(times), earlier[-1] + 1 if len(earlier) else 0
    return TypedTime(int(before), int(through), bool(len(later) and len(earlier)), start, words, is_ambiguous)


def _among_numbers(axis: TimeAxis, given: Any) -> TypedTime | None:
    assert axis.time is not None
    step = axis.spacing.step if axis.spacing else 1
    if (number := _number(given)) is not None:
        is_a_year = axis.counts_years and step < 1 and not number % 1
        if not is_a_year or (isinstance(given, float) and number in axis.time):
            return _located(axis.time, number, math.nextafter(number, math.inf), f"{number:.10g}")
    if not axis.counts_years or (date := _date(given, axis, int(axis.time[0]))) is None:
        return None

    def decimal(time: pd.Timestamp) -> float:
        if step < 0.08:
            return time.year + (time.dayofyear - 1) / (365 + time.is_leap_year)
        return time.year + (time.month - 1 + (time.day - 1) / time.days_in_month) / 12

    rounding = min(step, 1 / 12) / 10  # February is printed as 1990.08
    start, end = decimal(date.start) - rounding, decimal(date.end) - rounding
    return _located(axis.time, start, end, date.words, date.is_ambiguous)


def _number(given: Any) -> float | None:
    try:
        number = float(given)
    except (ValueError, TypeError):
        return None
    return number if math.isfinite(number) and not isinstance(given, bool) else None


def _date(given: Any, axis: TimeAxis, first_year: int) -> _Date | None:
    if isinstance(given, pd.Period):
        lengths = (name for name, one in _LENGTHS.items() if given.start_time + one <= (given + 1).start_time)
        return _Date(given.start_time, next(lengths, "instant"))
    if not isinstance(given, str) and (number := _number(given)) is not None and not number % 1:
        given = int(number)
    text = str(given).strip()
    if stamp := _ISO_STAMP.fullmatch(text):
        return _Date(pd.Timestamp(text).as_unit("us"), _length_of_clock(stamp[1] or ""))
    day, clock = spellings.split_stamp(text)
    if (spelling := spellings.parse_day(day)) is None:
        return None
    readings = spelling.readings
    # Day and month may only swap places: a short year comes first only if the file has it so.
    ways = [way for way in ("", axis.calendar.date_order, "months") if way in readings][:1]
    ways = ways or [way for way in ("mdy", "dmy") if way in readings] or list(readings)[:1]
    year, month, day_of_month = readings[ways[0]]
    if year == spellings.NO_YEAR:
        return None
    if year < 100:
        year += (first_year + 80 - year) // 100 * 100
    start = pd.Timestamp(datetime.datetime(year, month, day_of_month))
    start += datetime.timedelta(seconds=spellings.clock_seconds(clock))
    length = {"years": "year", "quarters": "quarter"}.get(ways[0], spelling.period)
    return _Date(
        start, _length_of_clock(clock) if clock else length, len({readings[way] for way in ways}) > 1
    )


def _length_of_clock(clock: str) -> str:
    parts = len(re.findall(r"\d+", clock))
    return ("day", "hour", "minute", "second", "instant")[min(parts, 4)]
