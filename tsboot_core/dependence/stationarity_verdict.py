"""A plain verdict on whether a series is stationary, with the preparing steps that would mend it."""

from __future__ import annotations

import textwrap
import warnings
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.cautions import flaw_cautions, moves_like_prices
from tsboot_core.dependence.stationarity import (
    level_drift,
    plain_drift,
    season_in_words,
    standardised,
    strong_period,
    warm_up,
)
from tsboot_core.errors import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series.checks import check_column, without_table
from tsboot_core.series.prepare import (
    Detrend,
    Difference,
    Log,
    RemoveSeason,
    Returns,
    Step,
    Window,
    to_series,
)
from tsboot_core.series.season import Season
from tsboot_core.series.season_choice import likeliest_period
from tsboot_core.types import Array

_TESTED_LENGTH = 2_000
_FEWEST_FOR_TESTS = 20
_SPREAD_RATIO = 2.0


@dataclass(frozen=True)
class Problem:
    """One way in which a series is not stationary.

    Attributes
    ----------
    kind
        "warm_up", "trend", "wander", "shift", "season" or "spread".
    finding
        The same in words, as part of a sentence.
    remedies
        The preparing steps that would mend it, the likeliest first.
    """

    kind: str
    finding: str
    remedies: tuple[Step, ...]


@dataclass(frozen=True)
class Stationarity:
    """Whether a series is stationary, and the evidence. A figure is None where the series is too short.

    Attributes
    ----------
    problems
        What was found, with remedies.
    adf_p, kpss_p
        A small ``adf_p`` speaks against a random walk, a small ``kpss_p`` against a steady level.
    period, seasonal_strength
        The likeliest season, and the share of the variance about the trend that it explains.
    level_change
        The last third's mean less the first's, in standard deviations of the series.
    spread_ratio
        The last third's spread over the first's.
    too_short
        True if there are too few values for the tests, so that finding nothing says little.
    warnings
        Flaws that can hide a problem: values that dominate, or a series that is stuck.
    """

    problems: tuple[Problem, ...]
    adf_p: float | None
    kpss_p: float | None
    period: int | None
    seasonal_strength: float | None
    level_change: float
    spread_ratio: float
    too_short: bool = False
    warnings: tuple[Caution, ...] = ()

    def __repr__(self) -> str:
        return textwrap.fill(" ".join([self.verdict, *self.warnings]), 100)

    @property
    def is_stationary(self) -> bool:
        """Whether no problem was found."""
        return not self.problems

    @property
    def verdict(self) -> str:
        """The finding, in a sentence."""
        if self.is_stationary and self.too_short:
            return "Nothing stands out, but the values are too few to rule out a trend or a season."
        if self.is_stationary and self.warnings:
            return "No trend or season stands out, but a few unusual values could be hiding one."
        if self.is_stationary:
            return "The series looks stationary: no trend, season or change in spread stands out."
        *first, last = (problem.finding for problem in self.problems)
        return f"The series does not look stationary: {', '.join(first) + ' and ' if first else ''}{last}."


def check_stationarity(x: Any) -> Stationarity:
    """Judge whether a series' level, spread and rhythm are the same early and late.

    Parameters
    ----------
    {x}

    Returns
    -------
    Stationarity
        The ``verdict``, and ``problems`` with the steps that would mend them.

    Notes
    -----
    It looks for a warm-up (White 1997), a season, a unit root, and drift in level and spread, by the same
    rules as every question does. ADF (Said and Dickey 1984) and KPSS (Kwiatkowski and others 1992) are given
    beside the verdict and do not decide it, since either misjudges many a persistent stationary series.
    A long series is tested through the means of at most 2,000 stretches, which keep any unit root.

    Examples
    --------
    >>> check_stationarity(np.arange(50.0)).verdict
    'The series does not look stationary: it has a trend.'
    """
    series = without_table(to_series(x))
    if series.is_categorical or len(series) < MIN_VALUES:
        raise InputError(
            f"A verdict on stationarity needs {MIN_VALUES} numbers or more. Use a longer series."
        )
    check_column(series.values, "The series")
    values = standardised(series.values)
    assert values is not None
    scaled = replace(series, values=values)
    (settling, drift), period = warm_up(values, plain_drift(values)), strong_period(scaled)
    likeliest, strength = likeliest_period(scaled) or (None, None)
    if period:  # a season hides what lies under it
        places = series.axis.season_places(period)
        rest = values - Season("", period).pattern(values, places)(places)
        adjusted = standardised(rest) if np.ptp(rest) > 0.02 * np.ptp(values) else None
        drift = None if adjusted is None else plain_drift(adjusted)
    first, _, last = np.array_split(values, 3)
    spreads = np.abs(np.diff(values)) if drift else np.abs(values - np.median(values))
    spread_ratio = _ratio_of_ends(spreads)
    positive = bool(series.values.min() > 0)

    problems = []
    if settling:
        finding = f"it is still settling during its first {settling:,} values"
        problems.append(Problem("warm_up", finding, (Window(start=series.axis.name_of(settling)),)))
    elif drift == "trend":
        problems.append(Problem(drift, "it has a trend", (Detrend(), Difference())))
    elif drift == "wander":
        remedies = (Difference(), Returns("log")) if moves_like_prices(series) else (Difference(),)
        problems.append(
            Problem(drift, "its level wanders or trends without coming back", (*remedies, Detrend()))
        )
    elif drift == "shift":
        problems.append(Problem(drift, "its level shifts", (Difference(),)))
    if period:
        finding = f"it has a strong {season_in_words(period, series.time)}"
        problems.append(Problem("season", finding, (RemoveSeason(period),)))
    if not settling and _spread_drifts(spreads, spread_ratio):
        follows_level = positive and bool(drift) and (spread_ratio > 1) == bool(last.mean() > first.mean())
        finding = f"its spread {'grows' if spread_ratio > 1 else 'shrinks'}"
        # A logarithm must come before differences, which make values negative.
        problems.insert(
            0 if follows_level else len(problems), Problem("spread", finding, (Log(),) * follows_level)
        )
    return Stationarity(
        tuple(problems),
        *_unit_root_tests(values),
        likeliest,
        strength,
        float((last.mean() - first.mean()) / values.std()),
        spread_ratio,
        len(values) < _FEWEST_FOR_TESTS or drift == "may_wander",
        () if settling else tuple(flaw_cautions(series, series.values)),
    )


def _unit_root_tests(values: Array) -> tuple[float | None, float | None]:
    from statsmodels.tsa.stattools import adfuller, kpss

    if len(values) < _FEWEST_FOR_TESTS:
        return None, None
    width = -(-len(values) // _TESTED_LENGTH)
    means = values[: len(values) // width * width].reshape(-1, width).mean(axis=1)
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")  # KPSS warns whenever its p-value is at an end of its table
        try:
            lags, search = _adf_lags(means, min(12, len(means) // 10))
            adf_p, kpss_p = adfuller(means, maxlag=lags, autolag=search)[1], kpss(means, nlags="auto")[1]
        except (ValueError, OverflowError, np.linalg.LinAlgError):  # an exact pattern, with no noise to test
            return None, None
    return (float(adf_p), float(kpss_p)) if np.isfinite(adf_p + kpss_p) else (None, None)


def _adf_lags(values: Array, most: int) -> tuple[int, str | None]:
    """BIC's choice, from one factorisation where ``adfuller`` would make a fit for each number of lags."""
    changes = np.lib.stride_tricks.sliding_window_view(np.diff(values), most + 1)
    n = len(changes)
    columns = np.column_stack([np.ones(n), values[most:-1], changes[:, -2::-1], changes[:, -1]])
    upper = np.asarray(np.linalg.qr(columns, mode="r"))
    if np.abs(upper.diagonal()).min() < 1e-8:  # in an exact pattern some lags are redundant
        return most, "BIC"
    left = np.cumsum(upper[:1:-1, -1] ** 2)[::-1]
    return int(np.argmin(n * np.log(left) + np.log(n) * np.arange(most + 1))), None


def _ratio_of_ends(spreads: Array) -> float:
    first, _, last = np.array_split(spreads, 3)
    return float((last.mean() + 1e-12) / (first.mean() + 1e-12))


def _spread_drifts(spreads: Array, ratio: float) -> bool:
    """A large change between the ends, which bursts of activity do not explain."""
    if 1 / _SPREAD_RATIO < ratio < _SPREAD_RATIO or len(spreads) < _FEWEST_FOR_TESTS:
        return False
    centred = standardised(np.sqrt(spreads))
    return centred is not None and level_drift(centred) is not None
