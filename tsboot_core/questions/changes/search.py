"""A change whose date is not known: the likeliest step, and any others."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsboot_core import tuning
from tsboot_core.dependence.sieve import sums_of
from tsboot_core.inference.linear.method import automatic
from tsboot_core.least_squares import Fit
from tsboot_core.questions.changes import measures
from tsboot_core.questions.changes.controls import mixtures
from tsboot_core.questions.changes.event import Event
from tsboot_core.questions.changes.expected import TooShortError
from tsboot_core.questions.changes.result import Change, Shift
from tsboot_core.questions.changes.segmentation import Segmentations
from tsboot_core.questions.changes.step_models import (
    StepModel,
    search_date,
    seasons_beside,
    step_columns,
    with_steps,
)
from tsboot_core.questions.sums.dates import gains, searched
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.questions.sums.time_units import elapsed
from tsboot_core.statistics import RatioOfMeans, Statistic
from tsboot_core.types import Array

_CLEAR, _PLAIN = 0.05, 0.01
_BLOCKS = 25

Answering = Callable[[Event, Statistic | None, str], Change]


def at_found_date(
    event: Event, measure: Statistic | None, baseline: str, answer: Answering
) -> tuple[Event, Change]:
    """The best date in the middle of the series stands, unless there are plainly more, or one near an end."""
    level, rows = _searched_series(event, measure)
    time = elapsed(level)[0]
    seasons = seasons_beside(level, [time], event.season)
    chosen = "average" if baseline == "auto" else baseline

    def dated(split: int, without: Fit, sloped: bool) -> Event:
        trend = event.trend if event.names else sloped
        return replace(event, split=int(rows[split]), trend=trend, search=without)

    def answered(one: Event) -> tuple[Event, Change]:
        found = answer(one, measure, chosen)
        is_whole = found.steps or found.low <= 0 <= found.high
        return one, found if is_whole else replace(found, steps=(Shift.of(found),))

    split, without = search_date(level, seasons, time, event.trend)
    single = dated(split, without.noise.fit, bool(without.columns))
    plain = _plain_steps(level, seasons, time, event)
    if not plain.sizes:
        return answered(single)
    main, others, sloped = plain.main, sorted(plain.sizes.keys() - {plain.main}), plain.sloped
    in_the_middle = gains(without.noise.fit) >= 0
    if not others and in_the_middle[main]:
        own, found = answered(single)
        if found.steps or not plain.is_sure:
            return own, found

    columns = [*step_columns(level.n, others).values(), *[time] * sloped]
    several = dated(main, seasons.fit(level.values(), level.places, columns), sloped)
    several = replace(several, others=tuple(rows[others].tolist()), anywhere=True, is_sure=plain.is_sure)
    if chosen == "expected":
        try:
            own, found = answered(replace(several.ending(several.end), others=(), has_end=bool(others)))
        except TooShortError:
            return answered(single)
        joint = replace(several, observations=level, split=main, others=tuple(others), trend=sloped)
        steps = [one for one in answer(joint, None, "average").steps if one.at != joint.time_at(main)]
        return own, replace(found, steps=tuple(sorted([*steps, *found.steps], key=lambda one: one.at)))
    own, found = answered(several)
    # Asked for by name, the average is that of all the earlier values, unless the date ran into an end.
    is_inside = in_the_middle[split - 1 : split + 2].all() or split in plain.sizes
    if baseline == "average" and is_inside and (alone := answered(single)[1]).steps:
        return single, replace(alone, steps=found.steps if others else alone.steps)
    return own, found


def _searched_series(event: Event, measure: Statistic | None) -> tuple[Observations, Array]:
    """The measure, or the level less what the controls explain; and the row at which each value starts."""
    level, rows = event.observations, np.arange(event.observations.n)
    if isinstance(measure, RatioOfMeans):
        return measures.rates(level, None), rows
    if measure is not None:
        rows, pooled = measures.in_stretches(event, measure)
        return pooled.observations, rows
    if event.names:
        sized = event.controls * level.values().std() / event.controls.std(axis=0)
        explained = sized @ mixtures(level.values(), sized).weights[-1]
        # Noise shrinks weights that were fitted to single changes, and the rest would pass for steps.
        width = max(level.n // _BLOCKS, 1)
        own, theirs = (np.diff(sums_of(one, width)) for one in (level.values(), explained))
        usual = np.abs(own - theirs) <= np.quantile(np.abs(own - theirs), 0.85)  # the others may span a step
        scale = own[usual] @ theirs[usual] / (theirs[usual] @ theirs[usual] or 1)
        level = level.with_values(level.values() - scale * (explained - explained.mean()))
    return level, rows


class _Steps(NamedTuple):
    """``sizes`` has the rows before each step, the plainest first."""

    sizes: dict[int, float]
    sloped: bool
    is_sure: bool

    @property
    def main(self) -> int:
        """The plainest, unless that only undoes the one before it."""
        plainest = next(iter(self.sizes))
        before = max((split for split in self.sizes if split < plainest), default=plainest)
        return before if self.sizes[before] / self.sizes[plainest] < -0.5 else plainest


def _plain_steps(level: Observations, seasons: Seasons, time: Array, event: Event) -> _Steps:
    line = seasons.fit(level.values(), level.places, [time])
    if line.is_exact:
        return _Steps({}, sloped=False, is_sure=False)
    ways = Segmentations(line.residuals + line.coefficients[0] * time, time, event.trend)
    memory = getattr(event.method.scheme, "memory", "short")

    def clear(price: float, chance: float, is_sure: bool, to_beat: int = 0) -> _Steps:
        """The weakest step goes until each is clear beside the others, or too few are left to matter."""
        splits, sloped = ways.best(price)
        while len(splits) > to_beat:
            model = with_steps(level, seasons, splits, time if sloped else None)
            fit = model.noise.fit
            strengths = np.abs(fit.coefficients) / np.maximum(np.linalg.norm(fit.weights, axis=1), 1e-300)
            ranked = sorted(range(len(splits)), key=lambda one: -strengths[one])
            unclear = (one for one in reversed(ranked) if _chance(model, one, memory, is_sure) >= chance)
            if (weakest := next(unclear, None)) is None:
                return _Steps({splits[one]: fit.coefficients[one] for one in ranked}, sloped, is_sure)
            del splits[weakest]
        return _Steps({}, sloped, is_sure)

    sure = clear(tuning.PRICE_OF_A_SURE_STEP, _PLAIN, is_sure=True)
    chance = _PLAIN if sure.sizes else _CLEAR
    found = clear(tuning.PRICE_OF_A_STEP, chance, is_sure=False, to_beat=len(sure.sizes))
    return found if found.sizes else sure


def _chance(model: StepModel, step: int, memory: str, is_sure: bool) -> float:
    """The p-value of a step. That of one which is not sure allows for the search."""
    fit = model.noise.fit
    if not fit.weights[step].any():
        return 1.0
    found = automatic(model.noise, fit.weights[step], fit.coefficients[step], memory)
    return (found if is_sure else searched(found, fit, anywhere=True)).p_value(0)
