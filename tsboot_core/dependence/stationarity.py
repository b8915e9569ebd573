"""Quick signs that a series is not stationary. NumPy alone, in time proportional to the length."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.flaws import warm_up_length
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.prepare import Detrend, Difference, RemoveSeason, Step, Window
from tsboot_core.series.season import Season, strongest_season
from tsboot_core.series.series import Series
from tsboot_core.types import Array

if TYPE_CHECKING:
    import pandas as pd

Drift = Literal["trend", "wander", "shift"]

LEAST_RATIO_OF_A_WALK = 0.004
LEAST_ECHO = 0.4  # the autocorrelation that a season must come back to
_BATCHES = 32
_FADING = 1.3  # how much further out a warm-up's first third lies than its second
_SEASON_SAMPLE = 65_536
_STRONG_SEASON = 0.3  # its share of the variance about the trend
_DRIFTS = {
    "trend": "it has a trend. For the rate, ask for its slope. "
    "Otherwise remove the trend or take differences",
    "wander": "it wanders like a random walk, or is too short to show that it comes back. "
    "Take differences or returns",
    "shift": "its level shifts over time. Take differences or keep a steady stretch",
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
            cause = f"it is still settling during its first {length:,} values. Drop that warm-up"
            return _unsteady(cause, "warm_up", Window(start=window_end(length, time)))
        # A smooth season moves as slowly as a random walk does, so it is ruled out first.
        if drift in (None, "wander") and (season := strong_season(scaled, time, positions)):
            return season_warning(season)
        if drift:
            return _unsteady(_DRIFTS[drift], drift, Detrend() if drift == "trend" else Difference())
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


def season_warning(season: Season) -> Caution:
    cause = f"it has a strong season of {season.period:,} values. Remove the season"
    return _unsteady(cause, "season", RemoveSeason(season.period))


def _unsteady(cause: str, kind: str, remedy: Step) -> Caution:
    text = f"The series does not look stationary: {cause} first, or the interval may mislead."
    return Caution(text, kind, remedy)


def standardised(values: Array) -> Array | None:
    """The values about their mean, at most 1 in size; None if they are constant or not finite."""
    with np.errstate(all="ignore"):
        centred = values - values.mean(dtype=float)
        low, high = float(centred.min()), float(centred.max())
    return centred / max(high, -low) if 0 < high - low < np.inf else None


def variance_ratio(centred: Array) -> Array:
    """Breitung's (2002), of each row: 0.1 for a ramp, above 0.005 for 99% of random walks, else near 1/n."""
    sums = np.cumsum(centred, axis=-1)
    of_sums, of_values = (np.einsum("...t,...t->...", one, one) for one in (sums, centred))
    return of_sums / (centred.shape[-1] ** 2 * of_values)


def level_drift(centred: Array) -> Drift | None:
    """How the level of a centred series moves, if it moves more than its short-term dependence explains."""
    n = len(centred)
    if (ratio := float(variance_ratio(centred))) < LEAST_RATIO_OF_A_WALK:
        return None
    total, sums = float(centred @ centred), np.cumsum(centred)
    line = np.arange(n) - (n - 1) / 2
    rest = centred - line * (line @ centred / (line @ line))
    rest_total = float(rest @ rest)
    if rest_total < 1e-12 * total:
        return "trend"
    roughness, rest_roughness = _roughness(centred, total), _roughness(rest, rest_total)
    # n × roughness is near Dickey and Fuller's n(1 − ρ), which 99% of random walks keep below 20.
    walk_limit = min(20.0, 2 + 0.12 * n)
    wanders = n * roughness < walk_limit
    # KPSS, with a long-run variance that the drift itself does not inflate: the larger of an AR(1)'s
    # about the line, and that from the differences of successive batch means.
    width = max(n // _BATCHES, 1)
    jumps = np.diff(sums[width - 1 :: width], 2, prepend=0.0)
    long_run = max(rest_total / n * (2 / rest_roughness - 1), float(jumps @ jumps) / (2 * width * len(jumps)))
    if not wanders and ratio * total / long_run < 1.3 + 30 / n:
        return None
    if wanders and n * rest_roughness < 1.5 * walk_limit:
        return "wander"
    steps = np.arange(1, n)
    best_shift = float(np.max(sums[:-1] ** 2 / (steps * (n - steps.astype(float))))) * n
    return "shift" if best_shift > total - rest_total else "trend"


def _roughness(values: Array, total: float) -> float:
    """Half of von Neumann's ratio: about 1 less the lag-1 autocorrelation."""
    changes = values[1:] - values[:-1]
    return float(changes @ changes) / (2 * total)


def strong_season(
    values: Array, time: pd.Index | None = None, positions: Array | None = None
) -> Season | None:
    """A fixed pattern that explains much of the variation. One that the calendar does not suggest must
    be stronger, since a stationary cycle keeps its phase for a while too."""
    head = Series(
        values[:_SEASON_SAMPLE],
        None if time is None else time[:_SEASON_SAMPLE],
        positions=None if positions is None else positions[:_SEASON_SAMPLE],
    )
    season = strongest_season(head, least_echo=LEAST_ECHO)
    if season is None:
        return None
    cycles = len(head) / season.period
    chance = 4 / np.sqrt(len(head) * (cycles - 1))
    needed = max(_STRONG_SEASON, _STRONG_SEASON / 2 + chance) if season.in_calendar else 0.6 + chance
    return season if season.strength > needed else None


def calendar_season(series: Series) -> int | None:
    """The period of a strong season that the calendar suggests: one that is safe to remove unasked."""
    if series.time is None or series.is_categorical or (values := standardised(series.values)) is None:
        return None
    season = strong_season(values, series.time, series.positions)
    return season.period if season and season.in_calendar else None
