"""What is wrong with a series, whatever is asked of it."""

from __future__ import annotations

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.flaws import dominant_places, stuck_but_for
from tsboot_core.dependence.stationarity import has_season, standardised, stationarity_warning
from tsboot_core.dependence.unit_root import unit_root
from tsboot_core.series.checks import input_cautions
from tsboot_core.series.prepare import FillGaps, Window
from tsboot_core.series.series import Series
from tsboot_core.types import Array

_MANY_GAPS = 0.03  # for each value
_FEWEST_PRICES = 20
_ECHO_IN_RETURNS = 0.1  # their lag-1 correlation, beyond chance


def series_cautions(series: Series, values: Array | None = None, *, robust: bool = False) -> list[Caution]:
    """The reasons to doubt any interval from this series.

    Parameters
    ----------
    series
        As ``read_series`` or ``prepare`` returned it.
    values
        The columns that are used, with time as the last axis. By default the first.
    robust
        True for a statistic that extreme values cannot move, such as the median.
    """
    values, found = series.values if values is None else values, input_cautions(series)
    if values.dtype.kind != "f":
        return found
    unsteady = stationarity_warning(values.T, series)
    if unsteady:
        found.append(unsteady)
    if unsteady is None or unsteady.kind != "warm_up":  # whose first values may well dominate
        found += flaw_cautions(series, values, robust=robust)
    return found


def lag_cautions(series: Series) -> list[Caution]:
    """For an answer that counts its lags in rows: whether so many gaps make those differ from time."""
    if (gaps := series.axis.n_gaps) <= _MANY_GAPS * len(series):
        return []
    text = (
        f"The series has {gaps:,} gaps among {len(series):,} values. Lags and periods are counted in values "
        "here, so cycles look shorter and fainter than they are. Fill the gaps first."
    )
    return [Caution(text, "gaps_in_lags", FillGaps(), {"gaps": gaps})]


def moves_like_prices(series: Series) -> bool:
    """Whether the ``series`` is positive, has no steady level or season, and changes by unrelated shares."""
    values = series.values
    if values.dtype.kind != "f" or len(values) < _FEWEST_PRICES or values.min() <= 0:
        return False
    if (returns := standardised(np.diff(np.log(values)))) is None:
        return False
    echo = abs(returns[1:] @ returns[:-1]) / (returns @ returns)
    is_unrelated = echo < _ECHO_IN_RETURNS + 2 / np.sqrt(len(returns))
    return bool(is_unrelated and unit_root(np.log(values)).found and not has_season(series))


def flaw_cautions(series: Series, values: Array, *, robust: bool = False) -> list[Caution]:
    """Whether a column is stuck, or ruled by a few extreme values."""
    columns, found = np.atleast_2d(values), []
    named = len(columns) > 1 and len(columns) == len(series.names)
    for number, column in enumerate(columns):
        if (centred := standardised(column)) is None:
            continue
        if others := stuck_but_for(centred):
            caution = _stuck(column, others)
        elif not robust and (places := dominant_places(centred)):
            caution = _dominated(series, column, places)
        else:
            continue
        found.append(
            caution.about(f"In “{series.names[number]}”", series.names[number]) if named else caution
        )
    return found


def _stuck(column: Array, others: int) -> Caution:
    text = (
        f"The series is stuck at {np.median(column):.10g} but for {others} of its {len(column):,} values, so "
        "the result rests on very few. Check that the measuring did not stop, or use a longer series."
    )
    return Caution(text, "stuck")


def _dominated(series: Series, column: Array, places: list[int]) -> Caution:
    """Values at an end can be dropped by a step. In the middle, only the user knows what they are."""
    n, count, rest = len(column), len(places), np.delete(column, places)
    which = "; ".join(
        f"{column[place]:.6g} at {'value ' * (series.time is None)}{series.axis.name_of(place)}"
        for place in places
    )
    share = 1 - len(rest) * rest.var() / (n * column.var())
    subject, them = ("One value dominates", "it") if count == 1 else (f"{count} values dominate", "them")
    text = (
        f"{subject} the series ({which}), with {min(share, 0.99):.0%} of its variance. That hides the "
        f"series' memory, so the interval may mislead. Check {them} for a typing error or a missing-value "
        "code, or ask about the median."
    )
    remedy = None
    if places[-1] == count - 1:
        remedy = Window(start=series.axis.name_of(count))
    elif places[0] == n - count:
        remedy = Window(end=series.axis.name_of(n - count - 1))
    return Caution(text, "outlier", remedy)
