"""Is the mean constant, and is the scale? The model is X = m(t) + s(t) Z (Bühlmann 2002, section 4.1)."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.dependence.cautions import flaw_cautions
from tsboot_core.dependence.stationarity import season_warning, strong_period
from tsboot_core.dependence.unit_root import survives, unit_root
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import tail_warnings, was_detrended
from tsboot_core.inference.default import Automatic
from tsboot_core.least_squares import least_squares
from tsboot_core.questions.short_memory import short_memory_scheme
from tsboot_core.questions.trend.curves import Run, SmoothedCurve, published_curves, studentised_curves
from tsboot_core.questions.trend.noise import Smoother
from tsboot_core.results import Estimate, Result, along, rejects
from tsboot_core.schemes import ARSieve, Scheme
from tsboot_core.schemes.lengths import LengthScheme
from tsboot_core.series.checks import (
    checked_level,
    checked_resamples,
    input_cautions,
    is_number,
    numeric_values,
    usable_series,
)
from tsboot_core.series.possible import possible_range
from tsboot_core.series.prepare import Difference, RemoveSeason, prepare
from tsboot_core.series.season import without_seasons
from tsboot_core.series.season_choice import seasons_of
from tsboot_core.series.series import Series
from tsboot_core.types import Array, Progress, Seed

FEWEST_VALUES = 40
WIDEST_BANDWIDTH = 0.25
_MOST_ROWS = 2048
_AS_PUBLISHED = Caution(
    "As published, the smoother takes the slow noise out of the residuals before they are resampled, so the "
    "tests find changes far too often and the band is too narrow.",
    "as_published",
)


@dataclass(frozen=True, eq=False)
class ConstancyTest:
    """A smoothed curve against the hypothesis that it is constant.

    Attributes
    ----------
    estimate, constant
        The curve, and its level under the hypothesis.
    p_value, rejected
        The share of resampled curves that stray as far, and whether that is too few at the chosen level.
    furthest
        The index at which the curve strays most.
    null_low, null_high
        Under the hypothesis the whole curve stays between these, with the chosen confidence.
    null_curves
        Nineteen curves that were resampled under the hypothesis.
    scheme
        With the order or block length that was used.
    """

    estimate: Array = field(repr=False)
    constant: float
    p_value: float
    furthest: int
    null_low: Array = field(repr=False)
    null_high: Array = field(repr=False)
    null_curves: Array = field(repr=False)
    scheme: Scheme
    rejected: bool


@dataclass(frozen=True, eq=False)
class TrendTest(Result):
    """Tests of a constant mean and a constant spread, and a simultaneous band for the smoothed mean.

    Attributes
    ----------
    positions
        Where the curves are given. They count values from 0, and need not be whole.
    mean, scale
        The two tests, each with its curve and its own fitted scheme.
    low, high, confidence_level
        The band for the smoothed mean, and the level of the band and the tests.
    bandwidth
        The kernel's standard deviation, as a share of the series' length.
    scheme, n_resamples
        What ran; with the same seed they repeat the result. A long series is resampled through the means of
        neighbours, so a block length is rounded to those. If left open, see each test's own.
    values, steps, season_removed
        The series that was tested, how it was prepared, and whether the test took out its season.
    {explanation, warnings}
    """

    positions: Array = field(repr=False)
    mean: ConstancyTest
    scale: ConstancyTest
    low: Array = field(repr=False)
    high: Array = field(repr=False)
    bandwidth: float
    confidence_level: float
    n_resamples: int
    values: Array = field(repr=False)
    steps: tuple[str, ...]
    warnings: tuple[Caution, ...]
    scheme: Scheme
    season_removed: bool
    explanation: str

    @property
    def swing_between(self) -> tuple[int, int]:
        """The indices of the smoothed mean's lowest and highest points, the earlier first."""
        first, last = sorted((int(self.mean.estimate.argmin()), int(self.mean.estimate.argmax())))
        return first, last

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """The largest swing, later less earlier, and then the smoothed mean. All limits hold together."""
        (first, last), curve = self.swing_between, self.mean.estimate
        swing = (
            curve[last] - curve[first],
            self.low[last] - self.high[first],
            self.high[last] - self.low[first],
        )
        return (
            Estimate("largest swing of the mean", float(swing[0]), float(swing[1]), float(swing[2])),
            *along("mean at {:.7g}", self.positions, curve, self.low, self.high),
        )

    def _tests(self) -> list[str]:
        tests = {"mean": self.mean, "spread": self.scale}
        return [f"constant {name}: p = {test.p_value:.3g}" for name, test in tests.items()]


def default_bandwidth(n: int) -> float:
    """From the length alone: a bandwidth fitted to the wiggles would go on to find them significant."""
    return max(0.2 * n**-0.2, 0.02)


def narrowest_bandwidth(n: int) -> float:
    return max(2 / n, 0.005)


def trend_test(
    x: Any,
    *,
    bandwidth: float | None = None,
    remove_season: bool | int | None = None,
    scheme: Scheme | None = None,
    as_published: bool = False,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> TrendTest:
    """Test whether the mean and the spread change over time, by the largest deviation of a kernel smoother.

    Parameters
    ----------
    x
        At least 40 numbers in time order: an array, a pandas object or what ``read_series`` returned.
    bandwidth
        The Gaussian kernel's standard deviation, as a share of the series' length. By default 0.2 n^(−1/5).
    remove_season
        A period, True to find one, or False to leave the series as it is. By default the seasons that
        ``slope`` would allow for are removed.
    scheme
        Any that draws whole series. By default the AR sieve. ``Automatic(memory="long")`` is refused.
    as_published
        Resample the smoother's plain residuals, as Bühlmann does. They lack the slow noise, so those tests
        reject a true hypothesis far too often.
    {confidence_level, n_resamples, rng, progress}

    Returns
    -------
    TrendTest
        ``mean.p_value`` and ``scale.p_value``, and the band from ``low`` to ``high``.

    Notes
    -----
    The model is X(t) = m(t) + s(t) Z(t) with Z stationary. The test of the mean takes max |m̂(t) − X̄| / σ(t),
    where σ(t) is the smoother's standard error. The p-value is the share of series, resampled with a
    constant m, that reach as far. The test of the spread does the same with the sizes of the residuals.

    References
    ----------
    Bühlmann (2002), Bootstraps for time series, Statistical Science 17, section 4.1.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> noise = tb.processes.AR1(0.5).simulate(300, rng=0)
    >>> [tb.trend_test(x, rng=0).mean.rejected for x in (noise, noise + np.linspace(0, 3, 300))]
    [False, True]
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    series = usable_series(x)
    n = len(numeric_values(series))
    if n < FEWEST_VALUES:
        raise InputError(
            f"Telling a trend from wandering needs at least {FEWEST_VALUES} values, and the series has {n}. "
            "Use a longer one."
        )
    bandwidth = _checked_bandwidth(bandwidth, n)
    possible = possible_range(series)
    before, series = len(series.steps), _without_season(series, remove_season)
    values = numeric_values(series)
    centre, spread = float(values.mean()), float(values.std())
    width = -(-n // _MOST_ROWS)
    scheme = short_memory_scheme(scheme, "The test of a trend")
    drawing = ARSieve() if isinstance(scheme, Automatic) else scheme
    run = Run(Smoother(n // width, bandwidth), width, drawing, n_resamples, seed_sequence(rng), progress)
    standardised = (values - centre) / spread
    mean, scale, band = (published_curves if as_published else studentised_curves)(standardised, run)
    estimate, half_width = centre + spread * mean.estimate, spread * band.half_width(level)
    scale_test = _test(scale, level, 0.0, spread)
    warnings = (
        *_input_warnings(series, standardised),
        *_unit_root_warnings(standardised, run),
        *_bursts(scale_test),
        *tail_warnings(n_resamples, level),
        *([_AS_PUBLISHED] if as_published else []),
    )
    season = "".join(f"{step}. " for step in series.steps[before:])
    pooled = f", as means of {width:,} neighbours," if width > 1 else ""
    explanation = (
        f"{season}A Gaussian kernel with a standard deviation of {bandwidth * n:,.1f} values smoothed the "
        f"series. Its residuals{pooled} were resampled {n_resamples:,} times, with {mean.scheme.describe()} "
        f"for the mean and {scale.scheme.describe()} for the spread."
    )
    return TrendTest(
        positions=run.positions,
        mean=_test(mean, level, centre, spread),
        scale=scale_test,
        low=np.clip(estimate - half_width, *possible),
        high=np.clip(estimate + half_width, *possible),
        bandwidth=bandwidth,
        confidence_level=level,
        n_resamples=n_resamples,
        values=values,
        steps=series.steps,
        warnings=warnings,
        scheme=mean.scheme if isinstance(scheme, LengthScheme) and scheme.has_length else scheme,
        season_removed=bool(season),
        explanation=explanation,
    )


def _without_season(series: Series, wanted: Any) -> Series:
    if wanted is not None and wanted is not True:
        return prepare(series, RemoveSeason(wanted)) if wanted else series
    if not (seasons := seasons_of(series)):
        return prepare(series, RemoveSeason()) if wanted else series
    for season in seasons:
        if season.columns or len(series) < 2 * season.period:
            values = without_seasons(series.values, {season: series.axis.season_places(season.period)})[1]
            step = f"Removed a season of {season.period:,.0f} values by a smooth pattern"
            series = replace(series, values=values, steps=(*series.steps, step))
        else:
            series = prepare(series, RemoveSeason(round(season.period)))
    return series


def _checked_bandwidth(bandwidth: Any, n: int) -> float:
    if bandwidth is None:
        return default_bandwidth(n)
    if not is_number(bandwidth) or not narrowest_bandwidth(n) <= bandwidth <= WIDEST_BANDWIDTH:
        raise InputError(
            f"The bandwidth is {bandwidth!r}. Give a share of the series' length, from "
            f"{np.ceil(1000 * narrowest_bandwidth(n)) / 1000:g} to {WIDEST_BANDWIDTH}."
        )
    return float(bandwidth)


def _test(curves: SmoothedCurve, level: float, centre: float, spread: float) -> ConstancyTest:
    """In the data's own units."""
    strays = np.abs(curves.estimate - curves.constant) / curves.errors.shape
    largest = curves.errors.largest
    half_width = curves.errors.half_width(level)
    p_value = float((1 + np.count_nonzero(largest >= strays.max())) / (1 + len(largest)))

    def shown(values: Any) -> Any:
        return centre + spread * curves.back(values)

    return ConstancyTest(
        shown(curves.estimate),
        float(shown(curves.constant)),
        p_value,
        int(strays.argmax()),
        shown(curves.constant - half_width),
        shown(curves.constant + half_width),
        shown(curves.examples),
        curves.scheme,
        rejects(p_value, level),
    )


def _input_warnings(series: Series, values: Array) -> list[Caution]:
    warnings = [*input_cautions(series), *flaw_cautions(series, series.values)]
    if period := strong_period(replace(series, values=values)):
        warnings.append(season_warning(period, series.time))
    if was_detrended(series):
        text = "A preparing step has already removed a trend, so only what it left is tested here."
        warnings.append(Caution(text, "detrended"))
    return warnings


def _bursts(scale: ConstancyTest) -> list[Caution]:
    if scale.rejected or scale.estimate.max() < 3 * scale.estimate.min():
        return []
    text = (
        "The smoothed spread varies more than threefold, but large values come in such long bursts that a "
        "steady series could do the same. The test of the spread has little power here: try blocks as well."
    )
    return [Caution(text, "bursts")]


def _unit_root_warnings(values: Array, run: Run) -> list[Caution]:
    if not (verdict := unit_root(values)).found:
        return []
    # A line and the slowest cosines stand for the smoothed mean.
    pooled, angles = run.pooled(values), np.linspace(0, np.pi, run.smoother.n)
    cosines = [np.cos(k * angles) for k in range(2, 2 + min(len(pooled) // 40, 6))]
    curve = least_squares(pooled, angles, [angles, *cosines])
    if not survives(verdict, unit_root(curve.residuals, curve.basis)):
        return []
    text = (
        "The series wanders like a random walk. A real change may then be missed, and a random walk may pass "
        "for one. Use a longer series, or take differences."
    )
    return [verdict.caution(text, Difference())]
