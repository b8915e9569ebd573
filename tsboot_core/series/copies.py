"""Series that were given twice. A copy adds no information, and counted as a run it narrows the interval."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.series import Series
from tsboot_core.text.phrases import listed, quoted

_BEYOND_CHANCE = 20  # bits


def copies_among(each: Mapping[str, Series]) -> dict[str, str]:
    """For each series that repeats another, whole or as its start or end, the name of that other."""
    copies: dict[str, str] = {}
    alike: dict[tuple[object, ...], list[str]] = {}
    for name, series in sorted(each.items(), key=lambda named: -len(named[1])):
        ends = series.values[:MIN_VALUES], series.values[-MIN_VALUES:]
        suspects = [alike.setdefault(tuple(end.tolist()), []) for end in ends]
        others = (
            (other for some in suspects for other in some) if any(suspects) and _is_telling(series) else ()
        )
        if original := next((other for other in others if _repeats(series, each[other])), None):
            copies[name] = original
        else:
            for some in suspects:
                some.append(name)
    return copies


def _is_telling(series: Series) -> bool:
    """Short runs of a few categories are often the same by chance."""
    values = series.values[:1000]
    return bool(
        np.count_nonzero(values[1:] != values[:-1]) * np.log2(len(np.unique(values))) >= _BEYOND_CHANCE
    )


def _repeats(short: Series, long: Series) -> bool:
    return any(
        all(np.array_equal(one, other[rows]) for one, other in zip(short.columns, long.columns, strict=False))
        for rows in (slice(len(short)), slice(-len(short), None))
    )


def left_out(copies: Mapping[str, str]) -> list[Caution]:
    if not copies:
        return []
    (first, original), *others = copies.items()
    likewise = f", and likewise {listed([name for name, _ in others])}" if others else ""
    text = (
        f"{quoted(first)} repeats {quoted(original)} value for value, so it was left out{likewise}. Counted "
        "twice, it would narrow the interval for nothing. Check that each had its own seed and file."
    )
    return [Caution(text, "repeated_run", subjects=copies)]
