"""A change in any statistic. The statistic becomes a series, whose level is then asked about."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from tsboot_core.batches import child_seed
from tsboot_core.cautions import merged
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import answer
from tsboot_core.inference.combining import IndependentSum, Transformed
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.changes.event import Event
from tsboot_core.questions.changes.expected import FEWEST_BEFORE
from tsboot_core.questions.changes.result import Change
from tsboot_core.questions.sums.answers import Coefficient, as_growth
from tsboot_core.questions.sums.dates import FEWEST_A_SIDE, axis_of
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import find_seasons
from tsboot_core.series.series import Series
from tsboot_core.statistics import RatioOfMeans, Statistic
from tsboot_core.statistics.ranks import QuantileStatistic
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Array

_FEWEST_BEYOND = 3  # values of a stretch, on the far side of its quantile
_MOST_STRETCHES = 400

# The answer about a level, from the event and the name of a baseline.
Ask = Callable[[Event, str], Change]


def rates(observations: Observations, split: int | None) -> Observations:
    """A series whose mean on each side of the date is the ratio of means there (Tukey's pseudo-values)."""
    tops, bottoms = observations.values(0), observations.values(1)
    values = np.empty(observations.n)
    for side in [slice(None)] if split is None else [slice(split), slice(split, None)]:
        if not (bottom := bottoms[side].mean()) > 0:
            raise InputError(
                "The second column must have a mean above zero on both sides of the date. Swap them."
            )
        ratio = tops[side].mean() / bottom
        values[side] = ratio + (tops[side] - ratio * bottoms[side]) / bottom
    return observations.with_values(values, name=" ÷ ".join(column.name for column in observations.columns))


def actual(whole: Observations, event: Event, statistic: Statistic | None) -> pd.Series:
    """The measure at each time of the ``event``, and then at the later times of the ``whole``."""
    if statistic is None:
        return pd.Series(whole.values(), axis_of(whole))
    if isinstance(statistic, RatioOfMeans):
        return pd.Series(whole.values(0) / np.where(whole.values(1), whole.values(1), np.nan), axis_of(whole))
    starts, pooled = in_stretches(event, statistic)
    length = event.observations.n // len(starts)
    later = np.arange(event.observations.n, whole.n - length + 1, length)
    columns = np.array([whole.values(place) for place in range(statistic.n_columns)]).squeeze()
    values = [statistic.attempt(columns[..., start : start + length]) for start in later]
    return pd.Series(np.r_[pooled.observations.values(), values], axis_of(whole)[np.r_[starts, later]])


def of_a_ratio(event: Event, ask: Ask, baseline: str) -> Change:
    """The total is in units of the first column."""
    found = ask(replace(event, observations=rates(event.observations, event.split)), baseline)
    weight = float(event.observations.values(1)[event.split : event.end].sum())
    total = Transformed.affine(found.estimates[0]._distribution, 0, weight).row("total", event.method.request)
    rows = tuple(total if row.name == "total" else row for row in found.estimates)
    return replace(found, statistic=RatioOfMeans(), _total=total, _estimates=rows)


def in_stretches(event: Event, statistic: Statistic) -> tuple[Array, Event]:
    """The first row of each short stretch, and the event in their statistics. One starts at the date."""
    observations, split = event.observations, event.split
    length = _stretch_length(event, statistic)
    starts = np.arange(split % length, observations.n - length + 1, length)
    starts = np.union1d([0, split], starts[1:] if split >= length else starts[starts > split])
    columns = np.array([observations.values(place) for place in range(statistic.n_columns)])

    def each(values: Array) -> Array:
        return np.array([statistic.attempt(part) for part in np.split(values, starts[1:], axis=-1)], float)

    own = each(columns[0] if len(columns) == 1 else columns)
    if own.ndim > 1 or not np.isfinite(own).all():
        raise InputError(
            f"The {statistic.describe()} does not give one number for every stretch of {length:,} values. "
            "Choose another statistic."
        )
    of_controls = (lambda column: column[starts]) if len(columns) > 1 else each
    controls = np.reshape([*map(of_controls, event.controls.T)], (-1, len(starts))).T
    labels = axis_of(observations)[starts]
    series = replace(observations.columns[0], values=own, positions=None, n_missing=0)
    pooled = Observations((series,), labels, observations.is_timed, np.arange(len(starts)))
    season = event.season if event.season in (None, False) else None
    return starts, replace(
        event,
        observations=pooled,
        is_estimated=True,
        split=int(starts.searchsorted(split)),
        controls=controls,
        season=season,
        others=tuple(starts.searchsorted(event.others).tolist()),
    )


def _stretch_length(event: Event, statistic: Statistic) -> int:
    """Long enough for the statistic, and a whole number of cycles or a whole part of one."""
    observations = event.observations
    length = max(MIN_VALUES, 4 * statistic.span, observations.n // _MOST_STRETCHES)
    if isinstance(statistic, QuantileStatistic):
        length = max(length, math.ceil(_FEWEST_BEYOND / min(statistic.q, 1 - statistic.q)))
    values = observations.values()
    for season in find_seasons(observations, values - values.mean(), event.season).chosen[:1]:
        period = round(season.period)
        fitting = [size for size in range(length, min(period, 2 * length)) if period % size == 0]
        length = (
            fitting[0] if fitting else period * math.ceil(length / period) if period < 4 * length else length
        )
    return max(min(length, event.split // FEWEST_A_SIDE, observations.n - event.split), 2 * statistic.span)


def of_a_statistic(event: Event, statistic: Statistic, ask: Ask, baseline: str) -> Change:
    """Against the average, the statistic of all the later values is set against that of all the earlier."""
    observations, request = event.observations, event.method.request
    if min(event.split, observations.n - event.split) < MIN_VALUES:
        raise InputError(
            f"The {statistic.describe()} needs at least {MIN_VALUES} values on each side of the date. Choose "
            "another date, or ask about the level."
        )
    pooled = in_stretches(event, statistic)[1]
    if baseline == "auto" and pooled.split < 2 * FEWEST_BEFORE and not event.names:
        baseline = "average"
    found = ask(pooled, baseline)
    rows = tuple(row for row in found.estimates if row.name != "total")
    counted = {"until": event.time_at(event.end - 1), "n_after": event.end - event.split}
    found = replace(found, statistic=statistic, _total=None, _estimates=rows, **counted)
    opening = (
        f"The {statistic.describe()} was taken in stretches of about {observations.n // found.n:,} values."
    )
    if found.method == "expected" or found.trend or event.search is not None:
        return replace(found, explanation=f"{opening} {found.explanation}")

    sides, names = {}, [column.name for column in observations.columns]
    for number, (name, part) in enumerate(
        {"after": slice(event.split, None), "before": slice(event.split)}.items()
    ):
        side = Series.of_columns([observations.values(place)[part] for place in range(len(names))], names)
        own = replace(request, seed=child_seed(request.seed, number), alternative="two-sided", progress=None)
        sides[name] = answer(side, statistic, event.method.given_scheme, None, own)
    parts = [side._distribution for side in sides.values()]
    relative = None
    change = IndependentSum.of(parts, [1, -1])
    if event.logged and statistic.is_level:
        relative = as_growth("relative change", change, event.method)
    elif all(side.low > 0 and side.estimate > 0 for side in sides.values()):
        ratio = IndependentSum.of(parts, [1, -1], LOG, bounds=(0.0, np.inf))
        relative = Transformed.affine(ratio, -1, 1, bounds=(-1.0, np.inf)).row("relative change", request)
    main = change.row("change", request, Coefficient)
    # A step would be taken on both sides.
    own_warnings = (
        one.but(remedy=None) for one in merged({name: side.warnings for name, side in sides.items()})
    )
    return replace(
        found,
        _estimates=(main, relative) if relative else (main,),
        _relative=relative,
        raw=main.estimate,
        scheme=event.method.given_scheme,
        explanation=(
            f"{event.stretch()} and those before were each bootstrapped for their {statistic.describe()}. "
            f"After the date: {sides['after'].explanation} {event.closing_sentences()[-1]}"
        ),
        warnings=(
            *own_warnings,
            *(one for one in found.warnings if one.kind in ("shift", "trend", "gradual")),
        ),
    )
