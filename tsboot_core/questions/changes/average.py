"""A change measured against the average before the date, by least squares."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.special import ndtri

from tsboot_core.cautions import Caution
from tsboot_core.dependence.unit_root import survives, unit_root
from tsboot_core.errors import InputError
from tsboot_core.inference.combining import IndependentSum, Ratio, Transformed
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod, automatic
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import Fit, least_squares
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.changes.event import Event
from tsboot_core.questions.changes.result import Change, Shift
from tsboot_core.questions.changes.step_models import (
    StepModel,
    choose_model,
    likely_rows,
    seasons_beside,
    step_columns,
    with_steps,
)
from tsboot_core.questions.sums.answers import (
    as_growth,
    is_logged,
    shared_fields,
)
from tsboot_core.questions.sums.dates import plain_step
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.questions.sums.time_units import elapsed
from tsboot_core.results import Estimate
from tsboot_core.types import Array

_FAR_QUIETER = 3.0  # standard deviations of one side, in those of the other


def from_average(event: Event) -> Change:
    observations, method, split, after = event.observations, event.method, event.split, event.after
    values, time, season, trend = observations.values(), elapsed(observations)[0], event.season, event.trend
    splits, during = [split, *event.others], after & (np.arange(observations.n) < event.end)
    method.expect(3 * len(splits))
    seasons = seasons_beside(observations, [*step_columns(observations.n, splits).values(), time], season)
    if event.anywhere:
        model, cautions = with_steps(observations, seasons, splits, time if trend else None), list[Caution]()
    else:
        model, cautions = choose_model(observations, seasons, after, time, trend, event.search is None)
    fit, noise = model.noise.fit, model.noise
    if not fit.weights[0].any() or fit.n - fit.rank < 4:
        raise InputError(
            "The season leaves too little to find a change from. Give a shorter period, or none."
        )

    has_two_sides = isinstance(method.scheme, Automatic) and not event.others
    sides = _unequal_sides(fit, split, "time" in model.columns) if has_two_sides else []

    def distribution(weights: Array, estimate: float = 0.0) -> SamplingDistribution:
        used = [
            (rows, own) for rows, own in sides if np.abs(weights[rows]).max() > 1e-9 * np.abs(weights).max()
        ]
        if not used:
            return event.allowing_for_search(method.distribution(noise, weights, estimate))
        each = [automatic(own, weights[rows], memory=method.memory) for rows, own in used]
        both = IndependentSum.of(each, np.ones(len(each)), cautions=each[0].cautions)
        return event.allowing_for_search(Transformed.affine(both, estimate, 1))

    found = distribution(fit.weights[0], fit.coefficients[0])
    parts = [b * column for b, column in zip(fit.coefficients, model.columns.values(), strict=False)]
    level = values.mean() + sum(part - part.mean() for part in parts)
    own = (part for name, part in zip(model.columns, parts, strict=True) if name in ("step", "turn"))
    baseline = level - during * sum(own)
    relative = _relative(observations, fit, 0, during, found, distribution, method)
    expected, confidence = values - fit.residuals - (level - baseline), method.request.two_sided_level
    spread = ndtri((1 + confidence) / 2) * math.sqrt(
        np.mean(fit.residuals[:split] ** 2) / max(1 - fit.leverage[:split].mean(), 0.01)
    )
    # The error of the level before adds up in step with the rows, and the later noise with their root.
    counts = np.minimum(np.arange(1, fit.n - split + 1), event.end - split)
    growth = np.sqrt(counts * (1 + counts / split))
    margins = found.half_width(confidence) * counts[-1] * growth / growth[-1]
    gaps = np.cumsum((values - expected)[split:])
    warnings = [*(cautions if found.p_value(0) < 1 - method.level else []), *_warnings(event, model, seasons)]
    sentences = [_sentence(event, model, seasons), method.sentence(noise, found), *event.closing_sentences()]
    return Change(
        method="average",
        trend="time" in model.columns,
        adjusted=level + fit.residuals if seasons.names else values,
        level=level,
        baseline=baseline,
        expected=expected,
        expected_low=expected[split:] - spread,
        expected_high=expected[split:] + spread,
        running_low=gaps - margins,
        running_high=gaps + margins,
        steps=tuple(
            _shift(event, model, seasons, row, distribution) for row in sorted(splits) if event.others
        ),
        **event.fields(found, relative),
        **event.likely(lambda: (found.standard_error or 0) ** 2 / float(fit.weights[0] @ fit.weights[0])),
        **shared_fields(observations, method, seasons, noise, found.cautions, sentences, warnings),
    )


def _unequal_sides(fit: Fit, split: int, sloped: bool) -> list[tuple[slice, Noise]]:
    """Each side's rows and own noise, the louder first, if one is far quieter, as zeros are beside counts.

    Quiet rows tell nothing of the loud ones' memory, and counted with them they make it seem well known.
    """
    quiet, loud = sorted((slice(split), slice(split, None)), key=lambda rows: fit.residuals[rows].var())
    if min(split, fit.n - split) < MIN_VALUES or not (
        _FAR_QUIETER * fit.residuals[quiet].std() < fit.residuals[loud].std()
    ):
        return []
    residuals = fit.residuals.copy()
    if residuals[quiet].std() < 1e-9 * residuals[loud].std():  # only rounding
        residuals[quiet] = 0
    return [
        (rows, Noise(least_squares(residuals[rows], fit.places[rows], [fit.places[rows]] * sloped)))
        for rows in (loud, quiet)
    ]


def _shift(
    event: Event,
    model: StepModel,
    seasons: Seasons,
    row: int,
    distribution: Callable[..., SamplingDistribution],
) -> Shift:
    """One of several steps."""
    splits, fit = [event.split, *event.others], model.noise.fit
    place, others = splits.index(row), sorted({*splits} - {row})
    weights, rows = fit.weights[place], np.arange(fit.n)
    size = distribution(weights, fit.coefficients[place])
    during = (rows >= row) & (rows < next((other for other in others if other > row), fit.n))
    relative = _relative(event.observations, fit, place, during, size, distribution, event.method)
    columns = [column for number, column in enumerate(model.columns.values()) if number != place]
    long_run = (size.standard_error or 0) ** 2 / float(weights @ weights)
    first, last = likely_rows(seasons.fit(fit.values, fit.places, columns), long_run, row, others)
    change = size.row("change", event.method.request)
    return Shift(event.time_at(row), (event.time_at(first), event.time_at(last)), change, relative)


def _relative(
    observations: Observations,
    fit: Fit,
    column: int,
    after: Array,
    change: SamplingDistribution,
    distribution: Callable[..., SamplingDistribution],
    method: LinearMethod,
) -> Estimate | None:
    name = "relative change"
    if is_logged(observations.columns[0]):
        return as_growth(name, change, method)
    step = fit.weights[column]
    otherwise, base = after / after.sum() - step, float(fit.values[after].mean()) - change.estimate
    if base <= 1e-9 * np.abs(fit.values).max():
        return None
    of_base, level = distribution(otherwise, base), method.request.two_sided_level
    ratio = Ratio.of(change, of_base, lambda share: distribution(step - share * otherwise), level)
    return ratio.row(name, method.request) if ratio else None


def _warnings(event: Event, model: StepModel, seasons: Seasons) -> list[Caution]:
    noise = model.noise
    other = plain_step(noise.fit, seasons, [*model.columns.values()])
    found = event.warnings(other)
    if other is None and "turn" in model.columns:
        text = (
            "The level keeps moving after the date, so the change is not one step: this figure is its "
            "average over all the later values."
        )
        found.append(Caution(text, "gradual"))
    line = seasons.fit(noise.fit.values, noise.fit.places, [noise.fit.places])
    if survives(verdict := unit_root(line.residuals, line.basis), noise.unit_root):
        text = (
            "The series wanders like a random walk, so its level "
            "before the date says little about what it would have been after. Use a longer series, or "
            "compare it with one that the change did not touch."
        )
        found.append(verdict.caution(text))
    return found


def _sentence(event: Event, model: StepModel, seasons: Seasons) -> str:
    allowed = [seasons.describe()] if seasons.names else []
    if event.others:
        allowed.append("the other steps, which were placed together (Bai and Perron 1998)")
    if "time" in model.columns:
        allowed.append("the earlier trend, carried on" if "turn" in model.columns else "a steady trend")
    allowing = f", allowing for {' and for '.join(allowed)}" if allowed else ""
    return f"{event.stretch()} were compared with those before by least squares{allowing}."
