"""Futures of a series, and a trial of them on its own past."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.batches import Batch, child_seed, run_batches, seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.dependence.autocorrelation_time import FEWEST_TO_SHOW_MEMORY
from tsboot_core.dependence.cautions import flaw_cautions
from tsboot_core.dependence.stray_times import stray_times
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import tail_warnings
from tsboot_core.inference.default import Automatic
from tsboot_core.questions.futures.model import Model, fit_model
from tsboot_core.questions.futures.result import Futures, limits_of
from tsboot_core.questions.short_memory import short_memory_scheme
from tsboot_core.schemes import Scheme
from tsboot_core.series.accumulation import accumulation_for, accumulation_of, from_total, increments
from tsboot_core.series.checks import (
    checked_level,
    checked_resamples,
    input_cautions,
    numeric_values,
    usable_series,
    whole_number,
)
from tsboot_core.series.possible import Range, possible_range
from tsboot_core.series.season import Season
from tsboot_core.series.season_choice import seasons_of
from tsboot_core.series.series import Series, keep_rows
from tsboot_core.statistics import Mean
from tsboot_core.types import Array, Progress, Seed

MAX_LENGTH = 10_000
_MOST_DRAWN = 20_000_000
_MOST_FITTED = 20_000
_TRIALS, _PATHS_IN_A_TRIAL, _LONGEST_TRIAL = 8, 300, 250
# Shortfalls, in standard deviations of one hit or miss: any that matters, and one that chance cannot explain.
_CLEARLY_SHORT, _BEYOND_CHANCE = 0.45, 2.5


def futures(
    x: Any,
    length: int | None = None,
    *,
    cumulative: bool | str | None = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> Futures:
    """Paths that carry on from the end of a series, and a prediction interval at each step ahead.

    The series need not be steady: a season is continued, and one that trends or wanders is continued through
    its changes.

    Parameters
    ----------
    {x}
    length
        How many steps ahead, within the hours and days that the data keep. By default a year if the data
        cover three, and else a fifth of them, up to 100.
    cumulative
        Whether the paths are running totals. Name the values as ``"returns"``, ``"percent_returns"`` or
        ``"log_returns"`` to compound them, or as ``"changes"`` to add them up; True tells which as
        ``MaxDrawdown`` does. By default they are totals if the preparing steps or the column's name say that
        the values are returns or changes.
    scheme
        How the shocks are drawn from the model's residuals: by default one by one. Blocks keep whatever
        dependence the model has missed. ``Automatic(memory="long")`` is refused.
    confidence_level
        How often the interval at any one step should hold the value that comes.
    n_resamples
        How many paths.
    {rng, progress}

    Returns
    -------
    Futures
        The ``paths``, and at each step their median as the ``estimate``, with ``low`` and ``high``.

    Notes
    -----
    A path is X*[t] = c* + Σ φ*[j] X*[t − j] + σ*[t] e*[t], started from the last values of the data. The e*
    are resampled residuals, and σ* follows their bursts if they have any. Each path draws its own c* and φ*
    from their errors. X is the series less its seasons, in logarithms if those fit better. The less clearly
    it comes back to its mean, the more of the paths take X to be its changes.

    References
    ----------
    Thombs and Schucany (1990); Barone-Adesi, Giannopoulos and Vosper (1999).

    Examples
    --------
    >>> import tsboot_core as tb
    >>> fan = tb.futures(tb.read_series(tb.sample_bytes("lynx")), 10, rng=0)
    >>> fan.paths.shape, int(fan.times[0]), bool(0 < fan.low[0] < fan.estimate[0] < fan.high[0])
    ((2000, 10), 1935, True)
    """
    level, n_resamples = checked_level(confidence_level), checked_resamples(n_resamples)
    series, scheme, seed = usable_series(x), short_memory_scheme(scheme, "A forecast"), seed_sequence(rng)
    series = replace(series.column(0), values=numeric_values(series))
    length = default_length(series) if length is None else whole_number(length, "The length", 1, MAX_LENGTH)
    if length * n_resamples > _MOST_DRAWN:
        raise InputError(
            f"{n_resamples:,} paths of {length:,} steps are too many values. Use at most "
            f"{_MOST_DRAWN // length:,} resamples, or look less far ahead."
        )
    kind, report = _kind(series, cumulative), progress or (lambda share: None)
    modelled = replace(series, values=increments(series.values, kind)) if kind else series
    modelled = keep_rows(modelled, np.arange(max(len(series) - _MOST_FITTED, 0), len(series)))
    whole = modelled.axis.extended(length)
    places = {season: whole.season_places(season.period) for season in seasons_of(modelled)}
    model = fit_model(modelled.values, places, _possible(modelled, kind), allow_logs=kind is None)
    drawing = None
    if not isinstance(scheme, Automatic):
        scheme = drawing = scheme.fit(Mean().on(model.shocks.sizes)).scheme
    parts = run_batches(
        lambda batch: _shown(model.paths(batch, length, drawing), kind),
        seed,
        n_resamples,
        length // 8,  # a recursion takes a few calls a step, so batches are wide
        threads=False,
        progress=lambda share: report(share / 2),
    )
    paths = np.concatenate(parts)
    low, high = limits_of(paths, level)
    held, cautions = _trial(modelled, places, length, kind, drawing, level, seed, report)
    report(1.0)
    return Futures(
        estimate=np.median(paths, axis=0),
        low=low,
        high=high,
        paths=paths,
        times=None if whole.time is None else whole.time[-length:],
        cumulative=kind,
        past=_past(series.values, kind),
        held_in_the_past=held,
        scheme=scheme,
        confidence_level=level,
        explanation=_explanation(model, drawing, len(series)),
        warnings=(
            *input_cautions(series),
            *stray_times(series.axis),
            *flaw_cautions(series, series.values),
            *_cautions(model, len(modelled), length, level),
            *cautions,
            *tail_warnings(n_resamples, level),
        ),
    )


def default_length(series: Series) -> int:
    """How many steps ahead ``futures`` looks for this ``series``, unless it is told."""
    year = round(series.axis.a_year or 0)
    return year if 4 <= year <= min(len(series) / 3, 366) else min(len(series) // 5, 100)


def _kind(series: Series, cumulative: Any) -> str | None:
    if cumulative is None:
        return accumulation_of(series)
    if isinstance(cumulative, bool | np.bool_):
        return accumulation_for(series) if cumulative else None
    return accumulation_for(series, cumulative)


def _possible(steps: Series, kind: str | None) -> Range:
    """Steps that are added up may turn negative, unless they rest at zero."""
    return possible_range(steps) if kind is None else (0.0 if steps.values.min() == 0 else -np.inf, np.inf)


def _shown(steps: Array, kind: str | None) -> Array:
    return from_total(np.cumsum(steps, axis=-1), kind) if kind else steps


def _past(values: Array, kind: str | None) -> Array:
    if kind is None:
        return values
    totals = np.cumsum(increments(values, kind))
    return from_total(totals - totals[-1], kind)


def _trial(
    series: Series,
    places: dict[Season, Array],
    length: int,
    kind: str | None,
    scheme: Scheme | None,
    level: float,
    seed: np.random.SeedSequence,
    progress: Progress,
) -> tuple[float | None, list[Caution]]:
    """Stop the series early, fit afresh, and see how much of what followed the limits held."""
    values, possible, n, shares = series.values, _possible(series, kind), len(series), []
    length = min(length, n // 4, _LONGEST_TRIAL)
    first = max(n // 2, FEWEST_TO_SHOW_MEMORY)
    if n - length < first + _TRIALS:
        return None, []
    for number, end in enumerate(np.linspace(first, n - length, _TRIALS).astype(int)):
        progress((1 + number / _TRIALS) / 2)
        try:
            shown = {one: own for one, own in places.items() if 1.5 * one.period <= own[end - 1] - own[0]}
            model = fit_model(values[:end], shown, possible, allow_logs=kind is None)
            paths = model.paths(Batch(child_seed(seed, 2, number), 0, _PATHS_IN_A_TRIAL), length, scheme)
        except InputError:  # it had not begun to vary, or is too short for the blocks
            continue
        (low, high), came = limits_of(_shown(paths, kind), level), _shown(values[end:][:length], kind)
        shares.append(np.mean((low <= came) & (came <= high)))
    if not shares:
        return None, []
    # The steps of one trial miss together, and trials that overlap count as one.
    held, independent = float(np.mean(shares)), min(len(shares), (n - first) / length)
    shortfall = (level - held) / math.sqrt(level * (1 - level))
    if shortfall <= _CLEARLY_SHORT:
        return held, []
    text = f"Drawn from earlier points in this series, such intervals held only {held:.0%} of what followed. "
    if shortfall * math.sqrt(independent) > _BEYOND_CHANCE:
        text += "It changes in ways that its past did not show, so expect the same of its future."
        return held, [Caution(text, "too_many_misses")]
    text += "With so few trials that may well be bad luck. Looking less far ahead gives more of them."
    return held, [Caution(text, "too_many_misses", severity="note")]


def _explanation(model: Model, scheme: Scheme | None, n: int) -> str:
    how = "one by one" if scheme is None else f"with {scheme.describe()}"
    latest = f" Only the last {_MOST_FITTED:,} values were fitted." if n > _MOST_FITTED else ""
    return f"{model.describe()} Residuals were drawn {how}. Each path has its own coefficients.{latest}"


def _cautions(model: Model, n: int, length: int, level: float) -> list[Caution]:
    found = []
    if not model.is_stationary:
        text = (
            "These futures carry on the series' past changes. It has no clear level to come back to, and if "
            "its trend turns or speeds up, it will leave them."
        )
        found.append(Caution(text, "extrapolated"))
    if n < max(FEWEST_TO_SHOW_MEMORY, 1 / (1 - level)):
        text = (
            f"{n:,} values show too little of what can happen for a {100 * level:g}% interval, so this is "
            "only a rough guide. Use a longer series."
        )
        found.append(Caution(text, "too_short"))
    if length > n / 2:
        text = (
            f"This looks {length:,} steps ahead from {n:,} values, which cannot show what changes over so "
            f"long. Look at most {n // 2:,} steps ahead."
        )
        found.append(Caution(text, "far_ahead"))
    return found
