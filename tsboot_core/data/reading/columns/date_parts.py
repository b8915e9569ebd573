"""Columns that each hold one part of a date: a year, a month, an hour."""

from __future__ import annotations

import re

import numpy as np

from tsboot_core.data.reading.columns.counting import head_numbers
from tsboot_core.data.reading.parsing.kinds import Kind
from tsboot_core.data.reading.parsing.words import (
    MONTHS,
    part_named,
    plain,
)
from tsboot_core.data.reading.table import Table, distinct, is_filled, sample
from tsboot_core.types import Array


def find_parts(table: Table, kinds: list[Kind], free: list[int]) -> dict[str, int]:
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
    if not any((table.names or [])[:2]) and len(kinds) > 2:
        parts |= _unnamed_parts(table, kinds, parts.get("month"))
    return {part: position for part, position in parts.items() if position in free}


def _unnamed_parts(table: Table, kinds: list[Kind], month_name: int | None) -> dict[str, int]:
    def within(position: int, low: int, high: int) -> bool:
        if not 0 <= position < len(kinds) - 1 or kinds[position] != Kind.NUMBER:
            return False
        x = head_numbers(table, position)
        return len(x) > 1 and bool(np.all((x == np.round(x)) & (x >= low) & (x <= high)))

    def counts(position: int) -> bool:
        return bool(np.mean(np.isin(np.diff(head_numbers(table, position)), (-1, 0, 1))) > 0.7)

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


def part_numbers(table: Table, position: int) -> Array:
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
