"""Quick signs that a series is not stationary. NumPy alone, in time proportional to the length."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal

import numpy as np

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.flaws import warm_up_length
from tsboot_core.dependence.sieve import fit_sieve
from tsboot_core.dependence.unit_root import (
    LEAST_RATIO_OF_A_WALK,
    MAY_WANDER,
    MEAN_ALONE,
    UnitRoot,
    about_a_line,
    unit_root,
    variance_ratio,
)
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.prepare import Detrend, Difference, RemoveSeason, Step, Window
from tsboot_core.series.season_choice import opening, seasons_of, strongest_period, suggested_periods
from tsboot_core.series.series import Series
from tsboot_core.series.spacing import DAY, find_spacing
from tsboot_core.types import Array

if TYPE_CHECKING:
    import pandas as pd

Drift = Literal["trend", "wander", "may_wander", "shift"]

LEAST_ECHO = 0.4  # the autocorrelation that a season must come back to
LONGEST_SEARCHED = 16_384
# A pattern that is strong over so many cycles is sure to be chosen. The key says if it is the calendar's.
_PLAIN_CYCLES = {True: 10, False: 50}
_BATCHES = 32
_FADING = 1.3  # how much further out a warm-up's first third lies than its second
_STRONG_SEASON = 0.3  # its share of the variance about the trend
_LONG_OPENING = 1 / 6  # of the series: a start that long, which does not fade, is a level of its own
_DRIFTS = {
    "trend": ("it has a trend", "Ask for its slope, or remove the trend"),
    "wander": ("it wanders like a random walk", "Ask for its slope, or take differences"),
    "shift": ("its level shifts over time", "Ask whether it changed at a date, or keep a steady stretch"),
}


def stationarity_warning(values: Array, series: Series | None = None) -> Caution | None:
    """A warning with its remedy if the series warms up, trends, wanders or has a strong season.

    The ``values`` lie at the times of the ``series``.
    """
    values = np.asarray(values)
    if values.dtype.kind not in "fiub" or len(values) < MIN_VALUES:
        return None
    note = None
    for column in values.reshape(len(values), -1).T:
        scaled = standardised(column)
        if scaled is None:
            continue
        dated = Series(scaled) if series is None else series.with_columns([scaled])
        length, drift = warm_up(scaled, plain_drift(scaled))
        if length:
            cause = f"it is still settling during its first {length:,} values"
            return _unsteady(cause, "Drop that warm-up", "warm_up", Window(start=dated.axis.name_of(length)))
        # A smooth season moves as slowly as a random walk does, so it is ruled out first.
        if drift not in ("trend", "shift") and (period := strong_period(dated)):
            return season_warning(period, dated.time)
        if drift in _DRIFTS:
            return _unsteady(*_DRIFTS[drift], drift, Detrend() if drift == "trend" else Difference())
        note = MAY_WANDER if drift else note
    return note


def warm_up(centred: Array, drift: Drift | None) -> tuple[int, Drift | None]:
    """How many values to drop from the start so that the rest is steady, and the whole series' ``drift``.

    A warm-up fades. A level that holds and then jumps is a shift, and which side matters is not known.
    """
    length = warm_up_length(centred)
    rest = standardised(centred[length:]) if length else None
    if rest is None or level_drift(rest):
        return 0, drift
    first, second, _ = np.array_split(centred[:length] - centred[length:].mean(), 3)
    if np.abs(first).sum() > _FADING * np.abs(second).sum():
        return length, drift
    if drift:
        return 0, drift
    holds = length > _LONG_OPENING * len(centred) and abs(second.mean()) > second.std() / 2
    return (0, "shift") if holds else (length, None)


def season_warning(period: int, time: pd.Index | None = None) -> Caution:
    cause = f"it has a strong {season_in_words(period, time)}"
    return _unsteady(cause, "Remove the season", "season", RemoveSeason(period), period)


def season_in_words(period: int, time: pd.Index | None) -> str:
    """As in "weekly season"; where the calendar has no name for it, "season of 10 values"."""
    spacing = find_spacing(time)
    if spacing is None or period not in spacing.seasons:
        return f"season of {period:,} values"
    days = period * {"second": spacing.step / DAY, "weekday": 7 / 5}.get(spacing.unit, np.inf)
    return f"{'daily' if days < 2 else 'weekly' if days < 8 else 'yearly'} season"


def _unsteady(cause: str, advice: str, kind: str, remedy: Step, period: int | None = None) -> Caution:
    text = f"The series does not look stationary: {cause}. {advice} first, or the interval may mislead."
    return Caution(text, kind, remedy, figures={"cause": cause, "period": period})


def standardised(values: Array) -> Array | None:
    """The values about their mean, at most 1 in size; None if they are constant or not finite."""
    with np.errstate(all="ignore"):
        centred = values - values.mean(dtype=float)
        low, high = float(centred.min()), float(centred.max())
    return centred / max(high, -low) if 0 < high - low < np.inf else None


def level_drift(centred: Array) -> Drift | None:
    """How the level of a centred series moves, if it moves more than its short-term dependence explains."""
    return "wander" if (verdict := unit_root(centred)).found else _trend_or_shift(centred, verdict)


def plain_drift(centred: Array) -> Drift | None:
    """As ``level_drift``, for a reader: a series that is only too short to come back does not "wander"."""
    if (verdict := unit_root(centred)).wanders:
        return "wander"
    return _trend_or_shift(centred, verdict) or ("may_wander" if verdict.found else None)


def _trend_or_shift(centred: Array, verdict: UnitRoot) -> Drift | None:
    if (ratio := float(variance_ratio(centred))) < LEAST_RATIO_OF_A_WALK:
        return None
    n, sums, rest = len(centred), np.cumsum(centred), about_a_line(centred)
    total, rest_total = float(centred @ centred), float(rest @ rest)
    if rest_total < 1e-12 * total:
        return "trend"
    # KPSS, with a long-run variance that the drift itself does not inflate: the larger of an AR(1)'s
    # about the line, and that from the differences of successive batch means.
    width = max(n // _BATCHES, 1)
    jumps = np.diff(sums[width - 1 :: width], 2, prepend=0.0)
    of_batches = float(jumps @ jumps) / (2 * width * len(jumps))
    kpss = ratio * total / max(rest_total / n * fit_sieve(rest, 1).ratio(), of_batches)
    # Near a unit root the long-run variance is poorly known, and KPSS rejects too often (Müller 2005).
    is_plain = kpss >= (tuning.KPSS_LIMIT + 30 / n) * (1 + verdict.ratio**-2)
    # A short series gives it no power. One that comes back to a line, but not to its mean, has a trend.
    strays = unit_root(centred, MEAN_ALONE).ratio < tuning.STRAYING_RATIO * min(1, 20 / n) ** 0.5
    if not (is_plain or strays):
        return None
    steps = np.arange(1, n)
    best_shift = float(np.max(sums[:-1] ** 2 / (steps * (n - steps.astype(float))))) * n
    return "shift" if best_shift > total - rest_total else "trend"


def strong_period(series: Series) -> int | None:
    """That of the chosen season, if it explains enough of the variation to be worth a warning."""
    series = opening(series)
    n, axis = len(series), series.axis
    calendar = axis.seasons

    def strong(periods: Iterable[float]) -> int | None:
        if (best := strongest_period(series.values, axis, periods)) is None:
            return None
        period, strength = best
        chance = 4 / np.sqrt(n * (n / period - 1))
        # One that the calendar does not suggest must be stronger: a stationary cycle keeps its phase a while.
        needed = max(_STRONG_SEASON, _STRONG_SEASON / 2 + chance) if period in calendar else 0.6 + chance
        return period if strength > needed else None

    # Most series have no strong candidate, which is far quicker to see than the choice is to make.
    period = strong(calendar) or strong(suggested_periods(axis, series.values[:LONGEST_SEARCHED], LEAST_ECHO))
    if period is None or n / period >= _PLAIN_CYCLES[period in calendar]:
        return period
    return strong(season.period for season in seasons_of(series))


def has_season(series: Series) -> bool:
    """Whether the questions find a season in the ``series``."""
    return not series.is_categorical and bool(seasons_of(series))
