"""Columns of numbers that count time or rows, and do not measure anything."""

from __future__ import annotations

import re

import numpy as np

from tsboot_core.limits import MIN_VALUES
from tsboot_core.reading.columns.runs import restarts
from tsboot_core.reading.parsing.kinds import Kind
from tsboot_core.reading.parsing.numbers import read_numbers
from tsboot_core.reading.table import CellTable
from tsboot_core.text.words import (
    COUNTER_WORDS,
    is_time_name,
    name_words,
    part_named,
    plain,
)
from tsboot_core.types import Array

_CYCLES = {"quarter": 4, "month": 13, "week": 53, "doy": 366, "day": 31, "hour": 24, "minute": 60}
COMPACT = re.compile(r"(1[5-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d)?|\d\d?\.(19|20)\d\d")


def counts_time(table: CellTable, position: int, kinds: list[Kind]) -> bool:
    """Whether a column of numbers runs as time does. Its name lowers the bar, but is never enough."""
    name = (table.names or [])[position]
    before = [c for c in range(position) if kinds[c] == Kind.NUMBER]
    leads = len(before) < 4 and all(is_row_number(table, c) or _is_constant(table, c) for c in before)
    texts = table.columns[position][:12].to_pylist()
    dated = all(COMPACT.fullmatch(text) for text in texts if text)
    is_day = dated and min(map(len, texts)) == 8  # nothing else is written as 20200131
    if not (leads or is_day or is_time_name(name)) or is_row_number(table, position):
        return False
    numbers = head_numbers(table, position)
    steps, grid = np.diff(numbers), np.diff(np.unique(numbers))
    if not len(grid):
        return False
    moves = steps[steps != 0]
    one_way = max(np.mean(moves > 0), np.mean(moves < 0))
    even = np.mean(np.abs(grid - np.median(grid)) <= 0.02 * np.median(grid))
    years = numbers.min() >= 1000 and numbers.max() <= 2200
    if is_time_name(name) or (is_day and len(grid) > 6):
        wraps = len(grid) < len(numbers) / 1.5 or len(restarts(numbers)) > 0
        cyclic = one_way < 1 and wraps and _is_calendar_part(name, numbers.max())
        complete = even > 0.9 and len(grid) > 0.9 * len(steps)
        return not cyclic and (one_way > 0.8 or dated or complete or (years and "year" in part_named(name)))
    if not any(kind == Kind.NUMBER for kind in kinds[position + 1 :]) and position:
        return Kind.TEXT in kinds and len(numbers) >= MIN_VALUES and counts_rows(table, position)
    if len(numbers) < 3 or len(moves) < 0.5 * len(steps):
        return False
    if years and np.median(grid) <= 1 and (one_way > 0.9 or (even > 0.9 and len(grid) == len(steps))):
        return True
    rises = np.delete(steps, restarts(numbers) - 1)
    one_way = max(one_way, np.mean(rises > 0) * (even > 0.9 or len(rises) > 0.95 * len(steps)))
    return one_way > 0.9 and (
        dated or even > 0.9 or (not name and len(steps) > 8 and bool(np.all(rises > 0)))
    )


def _is_constant(table: CellTable, position: int) -> bool:
    return len(table.head.columns[position].unique()) == 1


def counts_rows(table: CellTable, position: int) -> bool:
    """Whether a column goes 1, 2, 3 or 0, 1, 2, whatever its name."""
    head = table.columns[position][:200].to_pylist()
    return any(head == [str(first + row) for row in range(len(head))] for first in (0, 1))


def is_clockwork(table: CellTable, position: int) -> bool:
    """Whether a column rises by one step, if at all, and always starts again from the same number."""
    numbers = head_numbers(table, position)
    steps = np.diff(numbers)
    rises = steps[steps > 0]
    if len(np.unique(numbers[1:][steps < 0])) > 1 or len(rises) < max(3, 0.7 * np.count_nonzero(steps)):
        return False
    # A named column that grows smoothly, as a population does, is no clock.
    slack = 0.001 if (table.names or [])[position] else 0.11
    return bool(np.mean(np.abs(rises / np.median(rises) - 1) < slack) > 0.85)


def _is_calendar_part(name: str, highest: float) -> bool:
    """Days that start again after 31 or 365 follow the calendar; after 100, they count those of a run."""
    if plain(name) == "weekday" or (part_named(name) and (highest in (365, 366) or 2300 <= highest <= 2400)):
        return True
    return any(highest <= _CYCLES.get(part, 0) for part in part_named(name))


def is_row_number(table: CellTable, position: int) -> bool:
    name = (table.names or [])[position]
    words = name_words(name)
    unnamed = not name and any(table.names or []) and position == 0
    if not (unnamed or name in ("X", "...1") or (words and words[0] in COUNTER_WORDS and len(words) < 3)):
        return False
    numbers = head_numbers(table, position)
    whole = len(numbers) > 1 and bool(np.all(numbers == np.round(numbers)))
    is_years = whole and numbers.min() >= 1000 and numbers.max() <= 2200
    is_years |= all(COMPACT.fullmatch(text) for text in table.columns[position][:5].to_pylist())
    steps = np.delete(np.diff(numbers), restarts(numbers) - 1)
    is_thinned = len(np.unique(steps)) == 1 and steps[0] > 1  # every hundredth step of a sampler is a time
    counts = (np.all(steps > 0) and not is_thinned) or np.mean(np.abs(steps) == 1) > 0.9
    return whole and not is_years and numbers.max() < 1e8 and bool(unnamed or counts)


def head_numbers(table: CellTable, position: int) -> Array:
    numbers = read_numbers(table.head, position).values
    return numbers[np.abs(numbers) < 1e100]
