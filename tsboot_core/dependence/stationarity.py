"""Quick signs that a series is not stationary. NumPy alone, in time proportional to the length."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from tsboot_core import tuning
from tsboot_core.cautions import Caution
from tsboot_core.dependence.flaws import warm_up_length
from tsboot_core.dependence.sieve import fit_sieve
from tsboot_core.dependence.unit_root import (
    LEAST_RATIO_OF_A_WALK,
    MEAN_ALONE,
    about_a_line,
    unit_root,
    variance_ratio,
)
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.prepare import Detrend, Difference, RemoveSeason, Step, Window
from tsboot_core.series.season_choice import Axis, opening, seasons_of, strongest_period, suggested_periods
from tsboot_core.series.series import Series
from tsboot_core.types import Array

if TYPE_CHECKING:
    import pandas as pd

Drift = Literal["trend", "wander", "shift"]

LEAST_ECHO = 0.4  # the autocorrelation that a season must come back to
LONGEST_SEARCHED = 16_384
# A pattern that is strong over so many cycles is sure to be chosen. The key says if it is the calendar's.
_PLAIN_CYCLES = {True: 10, False: 50}
_BATCHES = 32
_FADING = 1.3  # how much further out a warm-up's first third lies than its second
_STRONG_SEASON = 0.3  # its share of the variance about the trend
_DRIFTS = {
    "trend": (
        "it has a trend",
        "For the rate, ask for its slope. Otherwise remove the trend or take differences",
    ),
    "wander": (
        "it wanders like a random walk, or is too short to show that it comes back",
        "Take differences or returns",
    ),
    "shift": ("its level shifts over time", "Take differences or keep a steady stretch"),
}


def stationarity_warning(
    values: Array, time: pd.Index | None = None, positions: Array | None = None
) -> Caution | None:
    """A warning with its remedy if the series warms up, trends, wanders or has a strong season."""
    values = np.asarray(values)
    if values.dtype.kind not in "fiub" or len(values) < MIN_VALUES:
        return None
    for column in values.reshape(len(values), -1).T:
        scaled = standardised(column)
        if scaled is None:
            continue
        drift = level_drift(scaled)
        if length := warm_up(scaled, drift):
            cause = f"it is still settling during its first {length:,} values"
            return _unsteady(cause, "Drop that warm-up", "warm_up", Window(start=window_end(length, time)))
        # A smooth season moves as slowly as a random walk does, so it is ruled out first.
        if drift in (None, "wander") and (period := strong_period(Series(scaled, time, positions=positions))):
            return season_warning(period)
        if drift:
            return _unsteady(*_DRIFTS[drift], drift, Detrend() if drift == "trend" else Difference())
    return None


def warm_up(centred: Array, drift: Drift | None) -> int:
    """How many values to drop from the start so that the rest is steady. ``drift`` is the whole series'."""
    length = warm_up_length(centred)
    rest = standardised(centred[length:]) if length else None
    if rest is None or level_drift(rest):
        return 0
    # A warm-up fades. A level that holds and then jumps is a shift, and which side matters is not known.
    first, second, _ = (
        np.abs(part - centred[length:].mean()).sum() for part in np.array_split(centred[:length], 3)
    )
    return length if drift is None or first > _FADING * second else 0


def window_end(place: int, time: pd.Index | None) -> Any:
    """What ``Window`` calls the value at this place."""
    if time is None:
        return place + 1
    moment = time[place]
    return moment.isoformat().removesuffix("T00:00:00") if hasattr(moment, "isoformat") else moment


def season_warning(period: int) -> Caution:
    cause = f"it has a strong season of {period:,} values"
    return _unsteady(cause, "Remove the season", "season", RemoveSeason(period), period)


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
    if (verdict := unit_root(centred)).found:
        return "wander"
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
    n, axis = len(series), Axis.of(series)
    calendar = axis.spacing.seasons if axis.spacing else ()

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
