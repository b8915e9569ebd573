"""Which column to read when the caller names none."""

from __future__ import annotations

from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.limits import MAX_CATEGORIES
from tsboot_core.reading.columns.counting import counts_rows, head_numbers, is_clockwork
from tsboot_core.reading.columns.roles import Roles
from tsboot_core.reading.parsing.kinds import Kind, is_data
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.text.phrases import listed, quoted
from tsboot_core.text.words import (
    DETAIL_WORDS,
    DIAGNOSTICS,
    DIAGNOSTICS_IN_COMPANY,
    HOUSEKEEPING,
    VALUE_NAMES,
    name_words,
    names_a,
)

_MOST_CANDIDATES = 60


class _Drawbacks(NamedTuple):
    """The gravest first."""

    is_constant: bool
    is_detail: bool
    is_text: bool
    is_otherwise_named: bool  # than Value or Close


def choose_column(table: CellTable, roles: Roles) -> tuple[int, int, list[str]]:
    """The likeliest column, the one that name and place alone would give, and a note of the choice.

    ``table`` holds the rows of one group, within which a detail such as a latitude is constant.
    """
    if not roles.measures:
        raise _no_values(table, roles)
    if len(roles.measures) == 1:
        return roles.measures[0], roles.measures[0], []
    labels = table.labels
    ranks = {position: _drawbacks(table, roles, position) for position in roles.measures[:_MOST_CANDIDATES]}
    ranked = sorted(ranks, key=ranks.__getitem__)
    diagnostics = _diagnostics(labels)
    usable = [c for c in ranked if not (ranks[c].is_constant or ranks[c].is_detail)]
    numbers = sorted((c for c in usable if not ranks[c].is_text), key=lambda c: c in diagnostics)
    measured = (
        c for c in numbers if not ranks[c].is_otherwise_named or _measures(table, c, bool(roles.axis))
    )
    # Beside a time axis, even a number that rises evenly is likelier the series than its labels are.
    steady = (c for c in numbers if roles.axis and not counts_rows(table, c))
    best = next(chain(measured, steady, (c for c in usable if ranks[c].is_text)), ranked[0])
    others = listed([labels[position] for position in roles.measures if position != best])
    return best, ranked[0], [f"Chose the column {quoted(labels[best])}; the file also has {others}."]


def _drawbacks(table: CellTable, roles: Roles, position: int) -> _Drawbacks:
    label, is_text = table.labels[position], roles.kinds[position] == Kind.TEXT
    different = list(islice(filter(is_data, set(sample(table.columns[position]))), 2))
    return _Drawbacks(
        not is_text and len(different) < 2 <= len(table),
        names_a(label, DETAIL_WORDS),
        is_text,
        " ".join(name_words(label)) not in VALUE_NAMES,
    )


def _diagnostics(labels: list[str]) -> set[int]:
    """The columns in which a sampler or a logger describes itself."""
    words = ["".join(name_words(label)) for label in labels]
    sampled = any(label.endswith("__") for label in labels) or not DIAGNOSTICS.isdisjoint(words)
    known = DIAGNOSTICS | DIAGNOSTICS_IN_COMPANY if sampled else DIAGNOSTICS
    return {
        position
        for position, label in enumerate(labels)
        if label.endswith("__") or words[position] in known or names_a(label, HOUSEKEEPING)
    }


def _measures(table: CellTable, position: int, has_axis: bool) -> bool:
    """A constant does not, nor a code that changes once or twice, a counter, or an all but empty column."""
    rows = np.unique(np.linspace(0, len(table) - 1, 2000).astype(int))
    numbers = head_numbers(table.only(position).take(rows), 0)
    steps = np.diff(numbers)
    moves = np.count_nonzero(steps)
    if not moves or len(numbers) < 0.02 * len(rows):
        return len(table) < 2
    is_code = moves <= min(2, len(numbers) / 10) and bool(np.all(numbers == np.round(numbers)))
    # Where no column tells the time, a first one that only rises stands in for it: a depth, an age.
    stands_in = not has_axis and not position and len(steps) >= 20 and bool(np.all(steps > 0))
    return not (is_code or stands_in or is_clockwork(table, position))


def _no_values(table: CellTable, roles: Roles) -> InputError:
    for position, kind in enumerate(roles.kinds):
        count = len(table.columns[position].unique())
        if kind == Kind.TEXT and MAX_CATEGORIES < count <= len(table) / 2:
            return InputError(
                f"The file holds no numbers, and {quoted(table.labels[position])} has {count:,} categories, "
                f"past the limit of {MAX_CATEGORIES}. Merge the rare ones.",
                kind="no_data",
            )
    example = quoted(" ".join(column[0].as_py() for column in table.columns[:6]))
    return InputError(
        f"The file holds no numbers{' beside its times' if roles.axis else ''}, and no column of repeating "
        f"categories ({table.place} {table.lines[0]:,}: {example}). "
        "Check the separator, or choose another file.",
        kind="no_data",
    )
