"""Columns that each hold one part of a date: a year, a month, an hour."""

from __future__ import annotations

import re

import numpy as np

from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.text.cells import distinct, is_filled
from tsboot_core.text.dates import from_parts, microseconds
from tsboot_core.text.words import LOOSE_SEASONS, MONTHS, is_time_name, part_named, plain
from tsboot_core.types import Array

_MONTHS = MONTHS | LOOSE_SEASONS
_RANGES = {
    "doy": (1, 366),
    "month": (1, 12),
    "day": (1, 31),
    "hour": (0, 2400),
    "minute": (0, 59),
    "second": (0, 59),
}
_AFTER_A_YEAR = (
    ("doy", "month", "day", "hour", "minute", "second"),
    ("month", "day", "hour", "minute", "second"),
    ("doy", "hour", "minute", "second"),
)


def find_parts(table: CellTable, kinds: list[Kind], free: list[int]) -> dict[str, int]:
    """The columns that hold a year, month, day and so on, by their names or, unnamed, by their values."""
    parts: dict[str, int] = {}
    for position in free:
        part = next((part for part in part_named(table.labels[position]) if part not in parts), None)
        texts = sample(table.columns[position])[:40] if position < 8 else []
        if "year" in parts and plain(table.labels[position]) == "period":  # M01 or Q01
            part = {"m": "month", "q": "quarter"}.get("".join(texts)[:1].lower())
        elif len(table.labels[position]) == 1 and position - 1 in parts.values():  # Year, m, d
            following = [part for part in _AFTER_A_YEAR[1] if part not in parts]
            part = following[0] if following and following[0][0] == plain(table.labels[position]) else part
        elif texts and _names_months({plain(text).rstrip(".") for text in texts}):
            part = "month"
        if part and part not in parts and kinds[position] in (Kind.NUMBER, Kind.TEXT):
            parts[part] = position
    unnamed = [not name or is_time_name(name) for name in (table.names or [])[:2]]
    if (
        len(kinds) > 2
        and "year" not in parts
        and unnamed[0]
        and (unnamed[1] or len(table.head.columns[1].unique()) == 12)
    ):
        parts |= _unnamed_parts(table, kinds, parts.get("month"))
    return {part: position for part, position in parts.items() if position in free}


def _names_months(words: set[str]) -> bool:
    return words <= (_MONTHS if len(words) > 3 else MONTHS).keys()


def _unnamed_parts(table: CellTable, kinds: list[Kind], month_name: int | None) -> dict[str, int]:
    """A year among the first columns, and after it the finer parts that tell the most rows apart."""

    def within(position: int, low: int, high: int) -> Array | None:
        if not 0 <= position < len(kinds) - 1 or (kinds[position] != Kind.NUMBER and position != month_name):
            return None
        x = part_numbers(table.head, position)
        return x if len(x) > 1 and np.mean((x >= low) & (x <= high)) > 0.95 else None

    if month_name is not None and within(0, 1000, 2200) is None:  # 5 Jan 2020, Jan 5 2020 or Jan 2020
        if month_name < 2 and within(2, 1000, 2200) is not None and within(1 - month_name, 1, 31) is not None:
            return {"year": 2, "month": month_name, "day": 1 - month_name}
        return {"year": 1, "month": 0} if month_name == 0 and within(1, 1000, 2200) is not None else {}
    start = next((c for c in range(3) if within(c, 1800 if c else 1000, 2200) is not None), None)
    years = None if start is None else within(start, 1000, 2200)
    if start is None or years is None or np.mean(np.abs(np.diff(years)) <= 1) <= 0.7:
        return {}
    best: tuple[int, dict[str, int]] = 0, {}
    for pattern in _AFTER_A_YEAR:
        parts, keys, read = {"year": start}, years, {}
        for position, part in enumerate(pattern, start + 1):
            if (x := within(position, *_RANGES[part])) is None:
                break
            finer = np.unique(keys, return_inverse=True)[1] * 10_000 + x
            steps = np.diff(finer)
            counts = part in ("month", "day", "doy") and np.mean(np.abs(np.diff(x)) <= 1) > 0.7
            repeats = len(np.unique(keys)) < 0.7 * len(keys)
            in_order = repeats and max(np.mean(steps >= 0), np.mean(steps <= 0)) > 0.9
            if not (counts or in_order or position == month_name):
                break
            parts[part], read[part], keys = position, x, finer
        if pattern[:2] == ("doy", "month") and not _days_agree(years, read):
            continue
        if len(parts) > 1 and len(np.unique(keys)) > best[0]:
            best = len(np.unique(keys)), parts
    return best[1]


def _days_agree(years: Array, read: dict[str, Array]) -> bool:
    """Whether the day of the year is the one that the month and the day name."""
    if "day" not in read:
        return False
    counted = from_parts(years) + microseconds((read["doy"] - 1) * 86_400)
    return bool(np.all(from_parts(years, read["month"], read["day"]) == counted))


def part_numbers(table: CellTable, position: int) -> Array:
    """Whole numbers from 7, "July", "Q3" or "M07". A cell left blank under another repeats it."""
    cells = table.columns[position]
    texts, codes = distinct(cells)
    found = [re.fullmatch(r"[a-zA-Z]{0,8} ?(\d{1,4})(\.0*)?", text) for text in texts]
    numbers = [
        float(match[1]) if match else _MONTHS.get(plain(text).rstrip("."), np.nan)
        for text, match in zip(texts, found, strict=True)
    ]
    return np.array(numbers, dtype=float)[
        codes[np.maximum.accumulate(np.arange(len(cells)) * is_filled(cells))]
    ]
