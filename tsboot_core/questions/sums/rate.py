"""How fast is it rising?"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.unit_root import survives
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import was_detrended
from tsboot_core.inference.linear.method import LinearMethod, p_value_of
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.request import Request
from tsboot_core.least_squares import Fit, least_squares
from tsboot_core.questions.sums.answers import (
    Coefficient,
    SumResult,
    as_growth,
    checked_switch,
    is_logged,
    logarithms,
    second_estimate,
    shared_fields,
)
from tsboot_core.questions.sums.dates import axis_of, gains, place_in_words, plain_step
from tsboot_core.questions.sums.observations import Observations, one_series
from tsboot_core.questions.sums.seasons import Seasons, find_seasons
from tsboot_core.questions.sums.theil_sen import PairSlopes, theil_sen, ties_matter
from tsboot_core.questions.sums.time_units import elapsed
from tsboot_core.schemes import Scheme
from tsboot_core.series.possible import possible_range
from tsboot_core.series.prepare import Log
from tsboot_core.types import Array, Progress, Seed

_BEND_CHANCE, _CERTAIN_BEND = 0.01, 0.001
_FEWEST_FOR_A_BEND = 12
_REAL_TURN = 0.25  # of the steeper half's slope
_FAR_BETTER, _LEAST_GAIN = 0.6, 0.1


@dataclass(frozen=True, eq=False, kw_only=True)
class Slope(SumResult):
    """A rate of change, as ``slope`` returns it.

    Attributes
    ----------
    estimate, low, high, standard_error, degrees_of_freedom
        The change in one ``per``, with its interval. With ``log`` it is that of the logarithm.
    per
        The unit of time, such as ``"decade"`` or ``"observation"``.
    growth, growth_low, growth_high
        On the log scale, the growth in one ``per``: 0.03 is 3%. Otherwise None.
    series, n, n_dropped
        The values that were used, how many, and how many were missing.
    season, adjusted
        The season that was fitted, in words, or None; and the values without it.
    pace, halves
        If the series plainly bends, ``"speeding up"``, ``"slowing"`` or ``"turning"``, and the slopes of the
        earlier and the later half of the span, in the units of ``estimate``. Otherwise None.
    line, line_low, line_high
        The line at each time of ``series``, with its pointwise band, on the scale of the data.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    per: str
    pace: str | None
    halves: tuple[float, float] | None
    adjusted: Array
    line: Array
    line_low: Array
    line_high: Array

    growth, growth_low, growth_high = second_estimate(
        "The growth in one ``per`` on the log scale: 0.03 is 3%."
    )


def slope(
    y: Any,
    per: str | None = None,
    *,
    log: bool = False,
    season: bool | int | None = None,
    robust: bool = False,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> Slope:
    """How fast a series rises or falls: the slope of a line through it, against its real times.

    The model is y(t) = a + b t + season(t) + noise(t), and b is estimated by least squares.

    Parameters
    ----------
    {y}
    per
        ``"second"``, ``"minute"``, ``"hour"``, ``"day"``, ``"week"``, ``"month"``, ``"quarter"``, ``"year"``,
        ``"decade"``, ``"century"`` or ``"observation"``. By default one that suits the span of the dates, or
        the unit of a numeric time axis. A series with no times is always per observation.
    log
        Fit the logarithms, and give per cent growth as ``growth``.
    {season}
    robust
        Use the median of the slopes between all pairs of points, which wild values do not move. Tied
        values, such as small counts, would hold it at zero, so they get least squares with wild values drawn
        in.
    {scheme.sum, confidence_level, alternative, n_resamples, rng, progress}

    Returns
    -------
    Slope
        With ``estimate``, ``low``, ``high``, ``per``, ``p_value(null)`` and ``warnings``: ``"bend"`` if a
        line is not the whole story, ``"shift"`` if one step fits better, ``"wander"`` if the series is like a
        random walk.

    References
    ----------
    Grenander (1954); Sen (1968); Bühlmann (1998).

    Examples
    --------
    >>> import pandas as pd
    >>> noise = np.random.default_rng(0).normal(size=60)
    >>> rate = slope(pd.Series(0.5 * np.arange(60) + noise, index=range(1960, 2020)), per="decade")
    >>> round(rate.estimate), rate.per, rate.p_value(0) < 0.001
    (5, 'decade', True)
    """
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    log, robust = checked_switch(log, "log"), checked_switch(robust, "robust")
    observations = one_series(y)
    time, per, warnings = elapsed(observations, per)
    time, places = time - time.mean(), observations.places
    values = logarithms(observations, "Per cent growth", "the slope") if log else observations.values()
    logged = log or is_logged(observations.columns[0])

    method.expect(2)
    tamed = _tamed(time, values) if robust else values
    by_pairs = robust and not ties_matter(time, values)
    seasons = find_seasons(observations, least_squares(tamed, places, [time]).residuals, season)
    fit = seasons.fit(tamed, places, [time])
    if not fit.weights[0].any() or fit.n - fit.rank < 4:
        raise InputError("The season leaves too little to find a slope from. Give a shorter period, or none.")
    weights, estimate = fit.weights[0], float(fit.coefficients[0])
    adjusted = values - (tamed - fit.residuals - tamed.mean() - estimate * time) if seasons.names else values
    noise, shape = _shape(observations, Noise(fit), time, seasons, logged)
    if by_pairs:
        found, ranks = theil_sen(time, adjusted, places, method)
        estimate = found.estimate
        if noise.unit_root.found and not ranks.fit.is_exact:  # the ranks of a random walk are no random walk
            found = max(
                found, method.distribution(noise, weights, estimate), key=lambda one: one.half_width(0.95)
            )
        middle = float(np.median(adjusted - estimate * time))
    else:
        found, middle = method.distribution(noise, weights, estimate), float(tamed.mean())
    main = found.row(f"slope per {per}", method.request, Coefficient)
    line = middle + estimate * time
    of_middle = method.distribution(noise, np.full(fit.n, 1 / fit.n))
    band = np.hypot(of_middle.half_width(method.level), found.half_width(method.level) * time)

    if was_detrended(observations.columns[0]):
        text = "The trend was removed in preparing the series, so no slope is left. Leave that step out."
        warnings.append(Caution(text, "detrended"))
    if robust and not found.standard_error and not fit.is_exact:
        text = "Most pairs of values have the same slope, so the interval has no width. Use least squares."
        warnings.append(Caution(text, "no_width"))
    with_season = f", together with {seasons.describe()}" if seasons.names else ""
    how = "the median of the slopes between all pairs (Theil–Sen)" if by_pairs else "least squares"
    if robust and not by_pairs:
        how += " with wild values drawn in (too many values are tied for the median of the slopes)"
    sentence = f"A line was fitted to the {'logarithms' if log else 'values'} by {how}{with_season}."
    halves = _halves(time, adjusted) if any(one.kind == "bend" for one in shape) else None
    with np.errstate(over="ignore"):
        shown = [np.exp(part) if log else part for part in (adjusted, line, line - band, line + band)]
    shown[1:] = np.clip(shown[1:], *possible_range(observations.columns[0]))
    sentences = [sentence, method.sentence(noise, found)]
    return Slope(
        _estimates=(main, as_growth(f"growth per {per}", found, method)) if logged else (main,),
        per=per,
        pace=halves and _pace(*halves),
        halves=halves,
        adjusted=shown[0],
        line=shown[1],
        line_low=shown[2],
        line_high=shown[3],
        **shared_fields(observations, method, seasons, noise, found.cautions, sentences, [*warnings, *shape]),
    )


def _halves(time: Array, values: Array) -> tuple[float, float]:
    """Of a parabola, whose average slope in each half is its slope in the middle of that half."""
    slope, bend = least_squares(values, time, [time, time**2]).coefficients
    early, late = slope + 2 * bend * (time[0] + np.ptp(time) * np.array([0.25, 0.75]))
    return float(early), float(late)


def _pace(early: float, late: float) -> str:
    if early * late < 0 and min(abs(early), abs(late)) > _REAL_TURN * max(abs(early), abs(late)):
        return "turning"
    return "speeding up" if abs(late) > abs(early) else "slowing"


def _tamed(time: Array, values: Array) -> Array:
    """With wild values drawn in, so that they sway neither the season nor the warnings."""
    rest = values - PairSlopes(time, values).rough(0.5) * time
    low, high = np.quantile(rest, [0.25, 0.75])
    if low == high:
        return values
    return values - rest + np.clip(rest, low - 2 * (high - low), high + 2 * (high - low))


def _shape(
    observations: Observations, noise: Noise, time: Array, seasons: Seasons, logged: bool
) -> tuple[Noise, list[Caution]]:
    """The noise to measure the error by, and a warning if the series bends, steps or wanders.

    A certain bend is no noise, and leaves the slope of the best line as well known as without it.
    """
    fit = noise.fit
    if fit.is_exact or fit.n - fit.rank < _FEWEST_FOR_A_BEND:
        return noise, []
    if not logged and (growth := _steady_growth(fit, time, seasons)):
        text = (
            "The series bends as steady per cent growth or decay does, so one slope in its own units is "
            "only an average. Ask for per cent growth instead."
        )
        return growth, [Caution(text, "bend", Log())]
    if (split := _step_instead(fit, time, seasons)) is not None:
        text = (
            f"One step, at about {place_in_words(observations, split)}, describes the series better than a "
            "steady rate does. Ask whether it changed at a date."
        )
        return noise, [Caution(text, "shift", figures={"at": axis_of(observations)[split], "row": split})]
    curve = Noise(seasons.fit(fit.values, fit.places, [time, time**2]))
    bend, chance = float(curve.fit.coefficients[1]), p_value_of(curve, 1)
    verdict = noise.unit_root
    has_unit_root = survives(verdict, curve.unit_root) if chance < _CERTAIN_BEND else verdict.found
    if chance < _CERTAIN_BEND and not curve.unit_root.found:
        noise = curve
    found = []
    if chance < (_CERTAIN_BEND if noise.unit_root.found else _BEND_CHANCE):
        text = (
            f"The series bends: its slope is {'higher' if bend > 0 else 'lower'} late than early, so this "
            "figure is only the average over the whole span, and no forecast. Keep a shorter stretch for "
            "the rate in it."
        )
        found.append(Caution(text, "bend"))
    if has_unit_root:
        text = (
            "The series wanders about the line, so its rate differs between stretches. The interval "
            "allows for that, but the line is no forecast."
        )
        found.append(verdict.caution(text).but(severity="note"))
    return noise, found


def _steady_growth(fit: Fit, time: Array, seasons: Seasons) -> Noise | None:
    """The noise about a curve of steady growth, if the growth is certain and fits far better than a line."""
    if fit.values.min() <= 0:
        return None
    logs = np.log(fit.values)
    on_logs = seasons.fit(logs, fit.places, [time])
    rate = float(on_logs.coefficients[0])
    # Box and Cox's (1964) comparison: in units of the geometric mean, the two sums of squares are alike.
    if on_logs.residuals.std() * np.exp(logs.mean()) > _FAR_BETTER * fit.residuals.std():
        return None
    # Skewed noise favours logarithms too, so the curve itself must gain on the line.
    curve = seasons.fit(fit.values, fit.places, [time, np.exp(rate * time - np.max(rate * time))])
    if curve.residuals.var() > (1 - _LEAST_GAIN) * fit.residuals.var():
        return None
    certain = p_value_of(Noise(on_logs), 0) < _CERTAIN_BEND
    return Noise(curve) if certain else None


def _step_instead(fit: Fit, time: Array, seasons: Seasons) -> int | None:
    """The rows before a plain step that by itself explains more than the line."""
    flat = seasons.fit(fit.values, fit.places, [])
    if flat.residuals @ flat.residuals - gains(flat).max() >= fit.residuals @ fit.residuals:
        return None
    return plain_step(fit, seasons, [time])
