"""One column of a table, and what its cells show about it: a measurement, a counter or a clock."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tsboot_core.limits import MIN_VALUES
from tsboot_core.reading.parsing import Kind, choose_decimal, column_kind, read_numbers
from tsboot_core.reading.table import CellTable, sample, take
from tsboot_core.text import words
from tsboot_core.text.cells import Cells, distinct, is_filled
from tsboot_core.text.dates import read_clocks
from tsboot_core.text.spellings import split_stamp
from tsboot_core.types import Array

COMPACT = re.compile(r"(1[5-9]|2[01])\d\d(0[1-9]|1[0-2])([0-3]\d)?|\d\d?\.(19|20)\d\d")
HEAD = 5_000  # the first rows are enough to tell what a column is for
_CYCLES = {"quarter": 4, "month": 13, "week": 53, "doy": 366, "day": 31, "hour": 24, "minute": 60}
_HOUR = 3_600_000_000


def columns_of(table: CellTable, decimal: str | None = None) -> list[Column]:
    row: list[Column] = []
    for position, (cells, name) in enumerate(zip(table.columns, table.names or [], strict=True)):
        row.append(Column(table, row, position, cells, name, table.labels[position], decimal))
    return row


@dataclass(eq=False, repr=False)
class Column:
    table: CellTable
    row: list[Column]  # all the table's columns
    position: int
    cells: Cells
    name: str  # empty if the file gives none
    label: str
    given_decimal: str | None

    @cached_property
    def kind(self) -> Kind:
        return Kind.TEXT if self.table.place == "letter" else column_kind(self.cells)

    @cached_property
    def texts(self) -> list[str]:
        return sample(self.cells)

    @cached_property
    def decimal(self) -> tuple[str, list[str]]:
        """The decimal mark, with any note of how it was chosen."""
        return (self.given_decimal, []) if self.given_decimal else choose_decimal(self.table, self.texts)

    def read(self, rows: Array | slice = slice(None)) -> Array:
        """Its numbers, or a clock's seconds, with NaN where there is none."""
        cells = take(self.cells, rows)
        return read_clocks(cells) if self.is_clock else read_numbers(cells, self.decimal[0]).values

    @cached_property
    def numbers(self) -> Array:
        """Those of the first rows."""
        numbers = self.read(slice(HEAD))
        return numbers[np.abs(numbers) < 1e100]

    @cached_property
    def steps(self) -> Array:
        return np.diff(self.numbers)

    def parts(self, count: int | None = None) -> Array:
        """Whole numbers from 7, "July", "Q3" or "M07". A cell left blank under another repeats it."""
        cells = self.cells[:count]
        texts, codes = distinct(cells)
        found = [re.fullmatch(r"[a-zA-Z]{0,8} ?(\d{1,4})(\.0*)?", text) for text in texts]
        numbers = [int(f[1]) if f else words.month_named(text) for text, f in zip(texts, found, strict=True)]
        written = np.maximum.accumulate(np.arange(len(cells)) * is_filled(cells))
        return np.array(numbers, float)[codes[written]]

    def is_named(self, vocabulary: frozenset[str]) -> bool:
        return words.names_a(self.label, vocabulary)

    @cached_property
    def is_clock(self) -> bool:
        if self.kind != Kind.DATE:
            return False
        return sum(not split_stamp(text[:80])[0] for text in self.texts[:30]) > len(self.texts[:30]) / 2

    @cached_property
    def holds_durations(self) -> bool:
        """Lengths of time are written as times of day are, but follow neither an order nor a timetable."""
        if not self.is_clock:
            return False
        steps, grid = np.diff(self.read(slice(HEAD))), np.diff(np.unique(self.numbers))
        for day in (other for other in self.row if other.kind == Kind.DATE and not other.is_clock):
            within = steps[np.diff(distinct(day.cells[:HEAD])[1]) == 0]
            if len(within) > 5 and _one_way(within) > 0.9:
                return False
        both_ways = min(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)) > len(steps) / 4
        return bool(both_ways and (len(grid) < len(steps) or np.ptp(grid) > 0))

    @property
    def holds_years(self) -> bool:
        return len(self.numbers) > 0 and bool(self.numbers.min() >= 1000 and self.numbers.max() <= 2200)

    @property
    def counts_rows(self) -> bool:
        """Whether it goes 1, 2, 3 or 0, 1, 2, whatever its name."""
        head = self.cells[:200].to_pylist()
        return any(head == [str(first + row) for row in range(len(head))] for first in (0, 1))

    @cached_property
    def is_clockwork(self) -> bool:
        """Whether it rises by one step, if at all, and always starts again from the same number."""
        steps, rises = self.steps, self.steps[self.steps > 0]
        starts = np.unique(self.numbers[1:][steps < 0])
        if len(starts) > 1 or len(rises) < max(3, 0.7 * np.count_nonzero(steps)):
            return False
        # A named column that grows smoothly, as a population does, is no clock.
        return bool(np.mean(np.abs(rises / np.median(rises) - 1) < (0.001 if self.name else 0.11)) > 0.85)

    @cached_property
    def is_row_number(self) -> bool:
        said = words.name_words(self.name)
        unnamed = not self.name and not self.position and any(column.name for column in self.row)
        is_named = self.name in ("X", "...1") or (0 < len(said) < 3 and said[0] in words.COUNTER_WORDS)
        if not (unnamed or is_named) or len(self.numbers) < 2 or self.holds_years or self._is_dated:
            return False
        if np.any((numbers := self.numbers) % 1) or numbers.max() >= 1e8:
            return False
        steps = np.delete(self.steps, restarts(numbers) - 1)
        is_thinned = len(np.unique(steps)) == 1 and steps[0] > 1  # a sampler's every tenth step is a time
        return bool(unnamed or (np.all(steps > 0) and not is_thinned) or np.mean(np.abs(steps) == 1) > 0.9)

    @property
    def _is_dated(self) -> bool:
        return all(COMPACT.fullmatch(text) for text in self.cells[:12].to_pylist() if text)

    @property
    def _follows_the_rows(self) -> bool:
        """As the times of a log do, even if each line is written only when its work is done."""
        return len(self.steps) > 5 and abs(np.corrcoef(self.numbers, range(len(self.numbers)))[0, 1]) > 0.9

    @cached_property
    def holds_unix_times(self) -> bool:
        """Under any name, if they lie within a year or so. Over longer they may be a population."""
        if not re.fullmatch(r"[12]\d{9}((\d{3})*|\.\d+)", self.texts[0]) or len(self.numbers) < 3:
            return False
        spread = np.ptp(self.numbers) / self.numbers.max()
        is_stamp = self.is_named(words.STAMP_WORDS)
        return bool((is_stamp and 0 < spread < 0.5) or (spread < 0.02 and self._follows_the_rows))

    def _counts_an_era(self, leads: bool) -> bool:
        """Decimal years, a spreadsheet's days or Julian days, in order beside other numbers."""
        if len(self.steps) < MIN_VALUES or _one_way(self.steps) < 1:
            return False
        low, high = self.numbers.min(), self.numbers.max()
        in_days = leads and high < 1.1 * low and (30_000 < low < 55_000 or 2.4e6 < low < 2.5e6)
        in_years = self.holds_years and np.any(self.numbers % 1) and np.median(np.abs(self.steps)) <= 1
        return bool(in_days or in_years) and sum(other.kind == Kind.NUMBER for other in self.row) > 1

    @property
    def is_identifier(self) -> bool:
        """An order's number, or a store's. A column called "order" or "number" may also count them."""
        last = "".join(words.name_words(self.name)[-1:])
        is_code = last == "id" or last in words.GROUP_WORDS - {"state"}
        if self.kind != Kind.NUMBER or not (is_code or last in words.ID_WORDS) or np.any(self.numbers % 1):
            return False
        return is_code or _one_way(self.steps) > 0.9

    @cached_property
    def counts_time(self) -> bool:
        """Whether a column of numbers runs as time does. Its name lowers the bar, but is never enough."""
        before = [other for other in self.row[: self.position] if other.kind == Kind.NUMBER]
        leads = len(before) < 4 and all(c.is_row_number or len(c.cells[:HEAD].unique()) == 1 for c in before)
        is_day = self._is_dated and len(self.cells[0].as_py()) == 8  # nothing else is written as 20200131
        is_named = words.is_time_name(self.name)
        if self.holds_unix_times or self._counts_an_era(leads):
            return True
        if not (leads or is_day or is_named) or self.is_row_number or not self.steps.any():
            return False
        numbers, steps, grid = self.numbers, self.steps, np.diff(np.unique(self.numbers))
        one_way, starts = _one_way(steps), restarts(numbers)
        is_even = np.mean(np.abs(grid - np.median(grid)) <= 0.02 * np.median(grid)) > 0.9
        if is_named or (is_day and len(grid) > 6):
            if one_way < 1 and (len(grid) < len(numbers) / 1.5 or len(starts)) and self._is_calendar_part:
                return False
            is_complete = is_even and len(grid) > 0.9 * len(steps)
            is_year = self.holds_years and "year" in words.part_named(self.name)
            is_log = leads and "".join(words.name_words(self.name)) in words.TIME_WORDS
            in_order = one_way > 0.8 or (is_log and self._follows_the_rows)
            return bool(in_order or self._is_dated or is_complete or is_year)
        if self.position and not any(other.kind == Kind.NUMBER for other in self.row[self.position + 1 :]):
            has_labels = any(other.kind == Kind.TEXT for other in self.row)
            return has_labels and len(numbers) >= MIN_VALUES and self.counts_rows
        if len(numbers) < 3 or np.count_nonzero(steps) < 0.5 * len(steps):
            return False
        is_shuffled = is_even and len(grid) == len(steps)
        if self.holds_years and np.median(grid) <= 1 and (one_way > 0.9 or is_shuffled):
            return True
        rises = np.delete(steps, starts - 1)
        one_way = max(one_way, np.mean(rises > 0) * (is_even or len(rises) > 0.95 * len(steps)))
        only_rises = not self.name and len(steps) > 8 and np.all(rises > 0)
        return bool(one_way > 0.9 and (self._is_dated or is_even or only_rises))

    @property
    def _is_calendar_part(self) -> bool:
        """Days that start again after 31 or 365 follow the calendar; after 100, they count those of a run."""
        highest, parts = self.numbers.max(), words.part_named(self.name)
        ends_a_cycle = highest in (365, 366) or 2300 <= highest <= 2400
        is_part = any(ends_a_cycle or highest <= _CYCLES.get(part, 0) for part in parts)
        return is_part or words.plain(self.name) == "weekday"


def _one_way(steps: Array) -> float:
    """The share of the moves that go in the commoner direction."""
    up, down = int(np.count_nonzero(steps > 0)), int(np.count_nonzero(steps < 0))
    return max(up, down) / max(up + down, 1)


def restarts(times: Array) -> Array:
    """The rows at which the times go back and run on from there, as a mistyped or shuffled time does not."""
    is_dated = times.dtype.kind == "M"
    ticks = times.astype("datetime64[us]", copy=False).view(np.int64) if is_dated else times
    if len(times) < 6 or np.all(ticks[1:] >= ticks[:-1]):
        return np.arange(0)
    known = np.flatnonzero(~np.isnan(times))
    ticks = ticks[known]
    if not 0.75 <= _one_way(steps := np.diff(ticks)) < 1:
        return np.arange(0)
    is_calendar = is_dated or (ticks.min() >= 1500 and ticks.max() <= 2200)
    ticks = ticks if np.sign(steps).sum() > 0 else -ticks
    rows = np.flatnonzero(ticks[2:-1] < ticks[1:-2]) + 2
    rows = rows[(ticks[rows + 1] <= ticks[rows - 2]) & (ticks[rows + 1] >= ticks[rows])]
    _, firsts, which = np.unique(ticks, return_index=True, return_inverse=True)
    again = firsts[which] < np.arange(len(ticks))
    if again.mean() < 0.2:  # stretches may be out of order, and lines late: then no time comes again
        far_back = ticks[rows] - ticks.min() < (ticks[rows - 1] - ticks.min()) / 2
        rows = rows[(again[rows] & again[rows + 1]) | (far_back & (rows > 4) & (not is_calendar))]
    if is_dated:
        rows = rows[ticks[rows - 1] - ticks[rows] > _HOUR]  # more than a change of clocks
    return known[rows]
