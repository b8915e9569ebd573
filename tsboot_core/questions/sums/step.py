"""Did it change at a date?"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.dependence.unit_root import survives, unit_root
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import was_detrended
from tsboot_core.inference.combining import Ratio
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.request import Request
from tsboot_core.least_squares import Fit
from tsboot_core.questions.sums.answers import (
    Coefficient,
    SumResult,
    as_growth,
    checked_switch,
    is_logged,
    second_estimate,
    shared_fields,
)
from tsboot_core.questions.sums.dates import axis_of, place_in_words, plain_step, rows_before, searched
from tsboot_core.questions.sums.observations import Observations, one_series
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.questions.sums.step_models import (
    StepModel,
    choose_model,
    likely_rows,
    search_date,
    seasons_beside,
)
from tsboot_core.questions.sums.time_units import elapsed
from tsboot_core.results import Estimate
from tsboot_core.schemes import Scheme
from tsboot_core.types import Array, Progress, Seed


@dataclass(frozen=True, eq=False, kw_only=True)
class Change(SumResult):
    """A change at a date, as ``change`` returns it.

    Attributes
    ----------
    estimate, low, high, standard_error, degrees_of_freedom
        The average after the date less what it would have been, with its interval.
    relative, relative_low, relative_high
        The same as a share of what it would have been: 0.08 is +8%. None unless that is clearly above zero.
    at, n_before
        The first time after the change, and how many values come before it.
    likely_dates, likely_rows
        If the date was searched for, the first and last that fit nearly as well, and their rows in
        ``series``. Otherwise None.
    logged
        Whether the series was prepared as logarithms, so that ``relative`` is that of the values behind them.
    trend
        Whether a trend was allowed for.
    raw
        The plain mean after less the plain mean before.
    series, n, n_dropped
        The values that were used, how many, and how many were missing.
    season, adjusted
        The season that was fitted, in words, or None; and the values without it.
    level, baseline
        At each time of ``series``, the fitted level, and what it would have been with no change.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    at: Any
    n_before: int
    likely_dates: tuple[Any, Any] | None
    likely_rows: tuple[int, int] | None
    logged: bool
    trend: bool
    raw: float
    adjusted: Array
    level: Array
    baseline: Array

    relative, relative_low, relative_high = second_estimate(
        "The change as a share of what the level would have been: 0.08 is +8%."
    )


def change(
    y: Any,
    at: Any = None,
    *,
    trend: bool | None = None,
    season: bool | int | None = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> Change:
    """How much the level of a series changed at a date. A change is not proof of its cause.

    The model is y(t) = a + δ [t ≥ at] + season(t) + noise(t), with a term b t if there is a trend. If the
    slope changes too, the earlier trend is carried on, and δ is the average gap from it.

    Parameters
    ----------
    {y}
    at
        The first time after the change: a date, a number on a numeric time axis, or with no times a position
        from 0. ``"find"`` takes the likeliest date, and widens the interval for having searched.
    trend
        None allows for a trend if the data plainly show one, True always, False never.
    {season, scheme.sum, confidence_level, alternative, n_resamples, rng, progress}

    Returns
    -------
    Change
        With ``estimate`` (after minus before), ``low``, ``high``, ``relative``, ``p_value(null)`` and
        ``warnings``: ``"trend"`` if a trend could explain the step, ``"gradual"`` if the level keeps moving
        afterwards, ``"shift"`` if it steps at another date, ``"wander"`` if the series is like a random walk.

    References
    ----------
    Box and Tiao (1975); Fieller (1954) for the relative change; Miller and Siegmund (1982) for the search.

    Examples
    --------
    >>> y = np.random.default_rng(0).normal(100, 2, size=90) + 10 * (np.arange(90) >= 60)
    >>> step = change(y, at=60)
    >>> step.low < 10 < step.high, round(step.relative, 1), change(y, at="find").at
    (True, 0.1, 60)
    """
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    trend = checked_switch(trend, "trend", may_judge=True)
    observations = one_series(y)
    if at is None:
        raise InputError(
            'A change needs its date. Give the first time after it, or at="find" to search for one.'
        )
    values, time = observations.values(), elapsed(observations)[0]
    search = isinstance(at, str) and at == "find"
    method.expect(3)
    if search:
        split, without = search_date(observations, time, trend, season)
        trend = len(without.columns) > 0
    else:
        split = rows_before(observations, at)
    after = np.arange(observations.n) >= split
    seasons = seasons_beside(observations, [after, time], season)
    model, cautions = choose_model(observations, seasons, after, time, trend, may_turn=not search)
    fit, noise = model.noise.fit, model.noise
    if not fit.weights[0].any() or fit.n - fit.rank < 4:
        raise InputError(
            "The season leaves too little to find a change from. Give a shorter period, or none."
        )

    def distribution(weights: Array, estimate: float = 0.0) -> SamplingDistribution:
        single = method.distribution(noise, weights, estimate)
        return searched(single, without.noise.fit) if search else single

    found = distribution(fit.weights[0], fit.coefficients[0])
    main = found.row("change", method.request, Coefficient)
    parts = [b * column for b, column in zip(fit.coefficients, model.columns.values(), strict=False)]
    level = values.mean() + sum(part - part.mean() for part in parts)
    baseline = level - sum(part for name, part in zip(model.columns, parts, strict=True) if name != "time")
    relative = _relative(observations, fit, after, found, distribution, method)
    axis = axis_of(observations)
    when = axis[split].item() if isinstance(axis[split], np.generic) else axis[split]

    likely = likely_rows(without.noise.fit, fit, main.standard_error) if search else None
    warnings = [
        *(cautions if main.p_value(0) < 1 - method.level else []),
        *_warnings(observations, model, seasons),
    ]
    sentences = [
        _sentence(observations, split, model, seasons),
        "The date was searched for, and the interval is widened to allow for that (Miller and Siegmund 1982)."
        if search
        else "",
        method.sentence(noise, found),
        "A change at a date is not proof of its cause: something else may have changed then too.",
    ]
    return Change(
        _estimates=(main, relative) if relative else (main,),
        at=when,
        n_before=split,
        likely_dates=tuple(axis[list(likely)].tolist()) if likely else None,
        likely_rows=likely,
        logged=is_logged(observations.columns[0]),
        trend="time" in model.columns,
        raw=float(values[after].mean() - values[~after].mean()),
        adjusted=level + fit.residuals if seasons.names else values,
        level=level,
        baseline=baseline,
        **shared_fields(observations, method, seasons, noise, found.cautions, sentences, warnings),
    )


def _relative(
    observations: Observations,
    fit: Fit,
    after: Array,
    change: SamplingDistribution,
    distribution: Callable[..., SamplingDistribution],
    method: LinearMethod,
) -> Estimate | None:
    name = "relative change"
    if is_logged(observations.columns[0]):
        return as_growth(name, change, method)
    step = fit.weights[0]
    otherwise, base = after / after.sum() - step, float(fit.values[after].mean()) - change.estimate
    if base <= 0:
        return None
    of_base, level = distribution(otherwise, base), method.request.two_sided_level
    ratio = Ratio.of(change, of_base, lambda share: distribution(step - share * otherwise), level)
    return ratio.row(name, method.request) if ratio else None


def _warnings(observations: Observations, model: StepModel, seasons: Seasons) -> list[Caution]:
    found, noise = [], model.noise
    if (other := plain_step(noise.fit, seasons, [*model.columns.values()])) is not None:
        text = (
            f"The level steps at about {place_in_words(observations, other)}, and this figure mixes that in. "
            "Check the date, or keep a stretch that leaves the other step out."
        )
        found.append(Caution(text, "shift"))
    elif "turn" in model.columns:
        text = (
            "The level keeps moving after the date, so the change is not one step: this figure is its "
            "average over all the later values."
        )
        found.append(Caution(text, "gradual"))
    line = seasons.fit(noise.fit.values, noise.fit.places, [noise.fit.places])
    if survives(unit_root(line.residuals, line.basis), noise.unit_root):
        text = (
            "The series wanders like a random walk, or is too short to show that it comes back, so its level "
            "before the date says little about what it would have been after. Use a longer series, or "
            "compare it with one that the change did not touch."
        )
        found.append(Caution(text, "wander"))
    if was_detrended(observations.columns[0]):
        text = "Removing a trend beforehand removes part of a step too. Allow for a trend here instead."
        found.append(Caution(text, "detrended"))
    return found


def _sentence(observations: Observations, split: int, model: StepModel, seasons: Seasons) -> str:
    allowed = [seasons.describe()] if seasons.names else []
    if "time" in model.columns:
        allowed.append("the earlier trend, carried on" if "turn" in model.columns else "a steady trend")
    allowing = f", allowing for {' and for '.join(allowed)}" if allowed else ""
    return (
        f"The values from {place_in_words(observations, split)} on were compared with those before by least "
        f"squares{allowing}."
    )
