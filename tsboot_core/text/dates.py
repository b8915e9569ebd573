"""A column of dates: each different spelling is parsed once, and the column settles what is ambiguous."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.text import spellings
from tsboot_core.text.cells import Cells, distinct, matches
from tsboot_core.text.phrases import quoted
from tsboot_core.types import Array

NO_DATE = np.datetime64("NaT", "us")
_ORDERS = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
_WAYS = (*_ORDERS, "months", "quarters", "years", "no year", "span ends", "span starts", "span centres")
_LAST_SHORT_YEAR = 2040


@dataclass
class Dates:
    times: Array  # datetime64, NaT where unreadable
    notes: list[str] = field(default_factory=list)
    order: str | None = None
    foreign: Array | None = None  # rows that name another kind of period, such as years among months
    ahead: Array | None = (
        None  # where the offset from UTC changes, how far each row's clock is ahead of these
    )

    @property
    def is_ambiguous(self) -> bool:
        """Whether another order of day, month and year reads as well."""
        return any(isinstance(note, Caution) and note.figures.get("rivals") for note in self.notes)


def microseconds(seconds: Array) -> Array:
    return np.round(seconds * 1e6).astype("timedelta64[us]")


def from_parts(years: Array, months: Array | int = 1, days: Array | int = 1) -> Array:
    """Dates from whole numbers, NaT where there is no such day."""
    years, months, days = np.broadcast_arrays(years, months, days)
    valid = (years >= 1) & (years < 10_000) & (months >= 1) & (months <= 12) & (days >= 1) & (days <= 366)
    first = np.where(valid, (years - 1970) * 12 + months - 1, 0).astype(np.int64).astype("datetime64[M]")
    dates = first.astype("datetime64[D]") + np.where(valid, days - 1, 0).astype("timedelta64[D]")
    return np.where(valid & (dates.astype("datetime64[M]") == first), dates.astype("datetime64[us]"), NO_DATE)


def with_century(years: Array) -> Array:
    """Two-digit years in full, so that 99 is followed by 00 however long the series is."""
    short = (years >= 0) & (years < 100)
    if not short.any():
        return years
    running = np.unwrap(years[short].astype(float), period=100)
    if np.abs(np.diff(running)).max(initial=0) > 10:  # not in order, so each year stands alone
        running = _LAST_SHORT_YEAR - (_LAST_SHORT_YEAR - years[short]) % 100
    full = years.copy()
    full[short] = running + (_LAST_SHORT_YEAR - running.max()) // 100 * 100
    return full


def read_clocks(cells: Cells) -> Array:
    """Seconds since midnight, NaN where a cell is no time of day."""
    texts, codes = distinct(cells)
    clocks = [spellings.split_stamp(text[:80])[1] for text in texts]
    return np.array([spellings.clock_seconds(clock) if clock else np.nan for clock in clocks])[codes]


def read_dates(cells: Cells, order: str | None = None) -> Dates | None:
    """None if the cells name no days, or days without a year."""
    try:
        cells[:100].cast(pa.timestamp("us"))  # a failing cast is slow, so try a few first
        return Dates(np.asarray(cells.cast(pa.timestamp("us"))))
    except pa.ArrowInvalid:
        pass
    days, seconds, offsets = _split(cells)
    dates = _read_days(days, order)
    if dates is None:
        return None
    dates.times = dates.times + microseconds(seconds)
    known = ~np.isnat(dates.times) & ~np.isnan(offsets)
    # A daily series stamped at local midnight keeps its dates whatever the offset.
    if known.any() and np.ptp(offsets[known]) and np.ptp(seconds[known]):
        nearest = offsets[known][np.maximum(np.cumsum(known) - 1, 0)]
        dates.ahead = microseconds(nearest - nearest[0])
        dates.times = dates.times - dates.ahead
    return dates


def _split(cells: Cells) -> tuple[Cells, Array, Array]:
    zeros = np.zeros(len(cells))
    if not matches(cells, r"\d[:ht_]\d\d|\d{8}-|\d ?[ap]m").any():
        return cells, zeros, zeros
    cells = pc.utf8_lower(cells)
    if matches(cells[:100], spellings.RANGE_END).any():
        cells = pc.replace_substring_regex(cells, spellings.RANGE_END, "")
    if matches(cells[:100], spellings.COMPACT_STAMP[0]).any():
        cells = pc.replace_substring_regex(cells, *spellings.COMPACT_STAMP)
    parts = pc.extract_regex(cells, spellings.STAMP)
    day, clock, zone, year = (part.fill_null("") for part in parts.flatten())
    days = pc.if_else(parts.is_valid(), pc.binary_join_element_wise(day, year, ""), cells)
    clocks, clock_codes = distinct(clock)
    zones, zone_codes = distinct(zone)
    seconds = np.array([spellings.clock_seconds(text) for text in clocks])[clock_codes]
    return (
        days,
        seconds,
        np.array([spellings.zone_seconds(text) if text else np.nan for text in zones])[zone_codes],
    )


def _read_days(cells: Cells, order: str | None) -> Dates | None:
    texts, codes = distinct(cells)
    parsed = [spellings.parse_day(text) for text in texts]
    periods = Counter(spelling.period for spelling in parsed if spelling)
    if not periods:
        return None
    period = periods.most_common(1)[0][0]
    foreign = np.array([spelling is not None and spelling.period != period for spelling in parsed])
    readings = [spelling.readings if spelling and spelling.period == period else {} for spelling in parsed]
    ways = [way for way in _WAYS if any(way in r for r in readings)]
    open_to_doubt = [text for text, r in zip(texts, readings, strict=True) if r and "" not in r]
    example = open_to_doubt[min(len(open_to_doubt) - 1, 13)] if open_to_doubt else ""  # 1/1 shows nothing
    if order and set(ways) & _ORDERS.keys():
        for text, reading in zip(texts, readings, strict=True):
            if reading and order not in reading and "" not in reading:
                raise InputError(f"{quoted(text)} is no date as {_ORDERS[order]}. Choose another date order.")
        ways = [order]
    if "/" in example and "mdy" in ways:  # slashes are the American habit, points and dashes the European
        ways.sort(key=lambda way: way != "mdy")
    candidates = {way: _dates_by(way, readings) for way in ways or [""]}
    scores = {way: _regularity(dates) for way, dates in candidates.items()}
    best = max(scores, key=lambda way: scores[way])
    if best == "no year":
        return None
    notes: list[str] = []
    if best in _ORDERS and not order:
        rivals = [
            way
            for way in ways
            if scores[way][:2] == scores[best][:2] and candidates[way].tolist() != candidates[best].tolist()
        ]
        text = f"Read dates such as {quoted(example)} as {_ORDERS[best]}."
        figures = {"order": best, "rivals": rivals}
        notes.append(Caution(text, "date_order", figures=figures))
        if rivals:
            text = (
                f"{text[:-1]}, but they are ambiguous. If they are {_ORDERS[rivals[0]]}, set the date order."
            )
            notes[-1] = Caution(
                text, "ambiguous_dates", figures={**figures, "instead": {"date_order": rivals[0]}}
            )
    return Dates(candidates[best][codes], notes, best if best in _ORDERS else None, foreign[codes])


def _dates_by(way: str, readings: list[dict[str, spellings.Day]]) -> Array:
    years, months, days = np.array([r.get(way) or r.get("") or (-2, 0, 0) for r in readings]).T
    return from_parts(np.where(years == spellings.NO_YEAR, 2000, with_century(years)), months, days)


def _regularity(dates: Array) -> tuple[int, float, int]:
    """How many dates exist, how evenly they follow one another, and whether their step is a natural one."""
    days = dates[~np.isnat(dates)].astype("datetime64[D]").astype(np.int64)
    if len(days) < 2:
        return len(days), 0.0, 0
    steps, ordered = np.diff(days), np.diff(np.sort(days))
    usual = np.median(ordered)
    even = np.mean(np.abs(ordered - usual) <= max(0.11 * usual, 3 * (usual == 1)))
    one_way = max(np.mean(steps > 0), np.mean(steps < 0))
    # 01/01, 01/02 … 01/12 are twelve days or twelve months: a whole year is the likelier.
    whole_year = len(days) in (4, 12) and 270 < np.ptp(days) < 340
    natural = usual < 8 or bool(np.all(dates.astype("datetime64[M]") == dates))
    return len(days), round(float(even + one_way), 3), 2 * bool(whole_year) + bool(natural)
