"""Series of returns or changes, and what they add up to."""

from __future__ import annotations

import re

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.series.checks import one_of
from tsboot_core.series.prepare import (
    Aggregate,
    Difference,
    Divide,
    FillGaps,
    Log,
    RemoveSeason,
    Returns,
    Window,
)
from tsboot_core.series.series import Series
from tsboot_core.types import Array

ACCUMULATIONS = ("returns", "percent_returns", "log_returns", "changes")
_WHOLE = {"returns": 1.0, "percent_returns": 100.0}  # a loss of everything
_ALL_BUT_RUIN = -1 + 1e-15

_LARGEST_USUAL_RETURN = 0.5
_NAMED_RETURNS = re.compile(r"(?<![a-z])(log[ _-]?)?ret(urns?)?(?![a-z])", re.IGNORECASE)


def accumulation_of(series: Series) -> str | None:
    """Which of ``ACCUMULATIONS`` the ``series`` is, as its preparing steps or else its name tell."""
    kind: str | None = "level"
    for step in series.applied:
        if isinstance(step, Returns) and kind == "level":
            kind = "log_returns" if step.kind == "log" else "returns"
        elif step == Difference(1) and kind in ("level", "log"):
            kind = "log_returns" if kind == "log" else "changes"
        elif isinstance(step, Log) and kind == "level":
            kind = "log"
        elif isinstance(step, Aggregate | Divide) and kind in ("level", "log"):
            continue
        elif isinstance(step, Aggregate):
            kind = kind if step.how == "sum" else None
        elif not isinstance(step, Window | FillGaps | RemoveSeason):
            kind = None
    if kind == "level":
        return _by_name(series)
    return kind if kind in ACCUMULATIONS else None


def _by_name(series: Series) -> str | None:
    named, values = _NAMED_RETURNS.search(series.name), series.values
    if not named or values.dtype.kind != "f" or not -100 < values.min() < 0 < values.max():
        return None
    if series.unit not in (None, "%"):
        return "changes"
    if values.min() < -1 or series.unit == "%":
        return "changes" if named[1] else "percent_returns"
    return "log_returns" if named[1] else "returns"


def accumulation_for(series: Series, asked: str | None = None) -> str:
    """How to add up the ``series``: as ``asked``, as it tells itself, or as returns if it can be such."""
    lowest = series.values.min()
    if asked is None:
        could_be_returns = -1 <= lowest < 0 and np.median(np.abs(series.values)) < _LARGEST_USUAL_RETURN
        in_per_cent = series.unit == "%" and lowest > -100
        guess = (
            "percent_returns"
            if in_per_cent
            else "returns"
            if could_be_returns and not series.unit
            else "changes"
        )
        return accumulation_of(series) or guess
    if one_of(asked, "kind of series", ACCUMULATIONS) in _WHOLE and lowest < -_WHOLE[asked]:
        raise InputError(
            f"A return of {lowest:.4g} would lose more than everything. Say that the values are returns in "
            "per cent, or changes."
        )
    return asked


def increments(values: Array, kind: str) -> Array:
    """What adds up to the total. For returns of any kind that is the logarithm of the growth."""
    return np.log1p(np.maximum(values / _WHOLE[kind], _ALL_BUT_RUIN)) if kind in _WHOLE else values


def from_total(total: Array, kind: str) -> Array:
    """A running total as the reader knows it: for returns, 0.08 is a gain of 8%."""
    return total if kind == "changes" else np.expm1(np.minimum(total, 700))
