"""Long tables, which stack several series and name each in a column."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pandas as pd

from tsboot_core.data.reading.columns.axis import Axis
from tsboot_core.data.reading.columns.counting import is_row_number, is_time_name
from tsboot_core.data.reading.options import NONE, Options
from tsboot_core.data.reading.parsing.kinds import Kind
from tsboot_core.data.reading.parsing.words import GROUP_WORDS, MONTHS, WEEKDAYS, names_a, plain
from tsboot_core.data.reading.table import Table, distinct, matches, quoted, sample
from tsboot_core.errors import InputError
from tsboot_core.types import Array

_MOST_CANDIDATES = 12


class Groups(NamedTuple):
    columns: list[int]
    names: list[str]
    codes: Array  # each row's group


def find_groups(
    table: Table, kinds: list[Kind], axis: Axis | None, options: Options, taken: set[int]
) -> Groups | None:
    if options.group_column == NONE and NONE not in table.labels:
        return None
    if options.group_column is not None:
        return _groups(table, [table.find(options.group_column)])
    free = [c for c in range(len(kinds)) if c not in taken and (axis is None or c not in axis.columns)]
    numbers = [c for c in free if kinds[c] == Kind.NUMBER]
    texts = [c for c in free if kinds[c] == Kind.TEXT]
    if not taken:  # something must be left to be the values
        (numbers or texts or [0]).pop()
    coded = [c for c in numbers if _is_code(table, c)]
    candidates = [c for c in texts if not _names_days(table, c)] + coded
    candidates = sorted(candidates, key=lambda c: not names_a(table.labels[c], GROUP_WORDS))[
        :_MOST_CANDIDATES
    ]
    chosen = _parting_times(table, axis.times, candidates, coded) if axis and candidates else []
    chosen = chosen or [c for c in candidates if _stacks_series(table, c, c in coded, axis is None)][:1]
    groups = _groups(table, sorted(chosen)) if chosen else None
    if options.group is None or (groups and plain(options.group) in map(plain, groups.names)):
        return groups
    if len(chosen) < 2:  # a code in place of a name, say
        for position in texts + numbers:
            if options.group in distinct(table.columns[position])[0]:
                return _groups(table, [position])
    if groups is None:
        raise InputError(
            f"No column holds the group {quoted(options.group)}. Leave it out, or name its column."
        )
    return groups


def _groups(table: Table, columns: list[int]) -> Groups:
    parts = [_filled_down(table, position) for position in columns]
    codes = np.zeros(len(table), dtype=np.int64)
    for names, part in parts:
        codes = pd.factorize(codes * len(names) + part)[0]
    firsts = np.flatnonzero(np.diff(np.maximum.accumulate(codes), prepend=-1))
    labels = [" / ".join(names[part[row]] or "(blank)" for names, part in parts) for row in firsts]
    return Groups(columns, labels, codes)


def _filled_down(table: Table, position: int) -> tuple[list[str], Array]:
    """A name that is written once, at the top of its rows, holds for all of them."""
    names, codes = distinct(table.columns[position])
    if "" in names and names[0] and np.count_nonzero(written := codes != names.index("")) == len(names) - 1:
        codes = codes[np.maximum.accumulate(np.arange(len(codes)) * written)]
    return names, codes


def _is_code(table: Table, position: int) -> bool:
    whole = matches(table.columns[position][:1000], r"^\d+$").all()
    return bool(whole) and not is_time_name(table.labels[position]) and not is_row_number(table, position)


def _names_days(table: Table, position: int) -> bool:
    words = [plain(text).rstrip(".") for text in sample(table.columns[position])[:50]]
    return all(word in MONTHS or word in WEEKDAYS for word in words)


def _parting_times(table: Table, times: Array, candidates: list[int], coded: list[int]) -> list[int]:
    """The fewest columns that tell apart the rows which share a time."""
    rows = len(table)
    keys, uniques = pd.factorize(times.view(np.int64))
    different = len(uniques)
    if rows - different < max(2, 0.02 * rows):
        return []
    parts = {c: part for c in candidates if 1 < len((part := _filled_down(table, c))[0]) <= rows / 2}
    chosen: list[int] = []
    left = rows - different
    while parts and left:
        trials = {c: pd.factorize(keys * len(names) + codes) for c, (names, codes) in parts.items()}
        counts = {c: len(trial[1]) for c, trial in trials.items()}
        # Any measurement parts the rows too; a code does so with few values, each at nearly every time.
        useful = [
            c
            for c in parts
            if counts[c] > different
            and (
                c not in coded
                or names_a(table.labels[c], GROUP_WORDS)
                or _is_balanced(c, parts, counts, different)
            )
        ]
        if not useful:
            break
        best = max(useful, key=lambda c: counts[c])
        chosen.append(best)
        keys, different, left = trials[best][0], counts[best], rows - counts[best]
        del parts[best]
    named = any(names_a(table.labels[c], GROUP_WORDS) for c in chosen)
    explained = rows - len(uniques) - left
    return chosen if explained >= (0.02 * rows if named else max(0.1 * rows, 4 * left)) else []


def _is_balanced(
    column: int, parts: dict[int, tuple[list[str], Array]], counts: dict[int, int], before: int
) -> bool:
    return counts[column] > 0.6 * before * len(parts[column][0])


def _stacks_series(table: Table, position: int, is_code: bool, timeless: bool) -> bool:
    """Where no time repeats, a group shows by its column's name, or with no times, by its unbroken runs."""
    named = names_a(table.labels[position], GROUP_WORDS - {"state"})
    if not named and (is_code or not timeless):
        return False
    names, codes = _filled_down(table, position)
    in_runs = np.count_nonzero(np.diff(codes)) == codes.max()
    return 1 < len(names) <= len(table) / (2 if named else 8) and (named or in_runs)
