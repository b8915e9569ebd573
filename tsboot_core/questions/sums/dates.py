"""The date of a change: the one that was given, or the likeliest, with an allowance for having searched."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.inference.combining import Simultaneous
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import automatic
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.multiplicity import of_a_search
from tsboot_core.least_squares import Fit
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.series.axis import TimeAxis
from tsboot_core.series.typed_times import TypedTime, typed_time
from tsboot_core.text.phrases import show_time
from tsboot_core.types import Array

FEWEST_A_SIDE = 4
_PLAIN_STEP = 0.005
_ENDS = 0.1  # the share of the rows at each end in which only a plain step counts
SHORTEST_LEVEL = 3


def axis_of(observations: Observations) -> pd.Index:
    """The times in use; without times, the rows' places counted from 0."""
    if observations.time is not None:
        return observations.time
    labels = observations.labels
    first = int(labels[0]) if labels.dtype.kind in "iu" and labels.is_monotonic_increasing else 0
    return pd.Index(observations.places.astype(np.int64) + first)


def rows_before(observations: Observations, at: Any) -> int:
    """How many rows come before ``at``."""
    allowed = "Choose a later place, by its number."
    if observations.is_timed:
        first, last = (place_in_words(observations, row) for row in (FEWEST_A_SIDE, -1))
        allowed = f"Choose one from {first} to {last}."
    when = _typed(observations, at, allowed)
    named = when.words
    if not when.inside:
        advice = allowed if observations.is_timed else "Choose a place inside it, by its number."
        subject = named[0].upper() + named[1:]
        raise InputError(f"{subject} is outside the series, which {observations.axis.extent}. {advice}")
    if (count := when.before) < FEWEST_A_SIDE:
        lie = {0: "No values lie", 1: "Only 1 value lies"}.get(count, f"Only {count} values lie")
        raise InputError(
            f"{lie} before {named}: too short a past, since at least {FEWEST_A_SIDE} are needed. {allowed}"
        )
    return count


def rows_through(observations: Observations, until: Any, first: int) -> int:
    """How many rows there are up to the end of ``until``, which must not come before the row ``first``."""
    start = place_in_words(observations, first)
    when = _typed(observations, until, f"Choose an end from {start} on.")
    if (count := when.through) <= first:
        raise InputError(
            f"The end, {when.words}, comes before the start, {start}. Swap them, or give a later end."
        )
    if count < MIN_VALUES:
        raise InputError(
            f"Only {count} values lie up to the end, and {MIN_VALUES} are needed. Use a longer past."
        )
    return count


def _typed(observations: Observations, given: Any, remedy: str) -> TypedTime:
    axis = observations.axis if observations.is_timed else TimeAxis.of(axis_of(observations), observations.n)
    if (when := typed_time(axis, given)) is None:
        kind = "date" if axis.is_dated else "number"
        raise InputError(f"{given!r} is not a {kind}, and the series {observations.axis.extent}. {remedy}")
    if when.is_ambiguous:
        raise InputError(f"{given!r} could be day first or month first. Write it as year-month-day.")
    # Python counts places from 0 and the pages from 1, so none is named.
    return when if observations.is_timed else when._replace(words="that place")


def gains(fit: Fit, anywhere: bool = False) -> Array:
    """What a step after each number of rows would take from the sum of squares; −1 too near the ends."""
    n = fit.n
    before = np.arange(1.0, n)
    size = before * (n - before) / n
    for row in fit.basis:
        size -= np.cumsum(row)[:-1] ** 2
    gain = np.append(0.0, np.cumsum(fit.residuals)[:-1] ** 2 / np.maximum(size, 1e-9))
    end = SHORTEST_LEVEL if anywhere else max(round(_ENDS * n), FEWEST_A_SIDE)
    gain[:end], gain[n - end + 1 :] = -1, -1
    return gain


def searched(single: SamplingDistribution, fit: Fit, anywhere: bool = False) -> SamplingDistribution:
    """Limits that hold at every date that was tried, and so at the one picked. ``fit`` lacks the step."""
    n, tried = fit.n, np.flatnonzero(gains(fit, anywhere) >= 0)
    size = tried * (n - tried) / n
    for row in fit.basis:
        size = size - np.cumsum(row)[tried - 1] ** 2
    # The angle through which the step's weights turn, from the first date to the last.
    return Simultaneous.of(single, of_a_search(float((1 / np.maximum(size[1:], 1.0)).sum())))


def plain_step(fit: Fit, seasons: Seasons, columns: Sequence[Array]) -> int | None:
    """The rows before a step that a fit to these ``columns`` plainly lacks, allowing for the search."""
    gain = gains(fit)
    split = int(gain.argmax())
    # A step that would take this little cannot be plain, which spares most series the fit.
    if fit.is_exact or gain[split] < 10 * fit.residuals.var():
        return None
    stepped = seasons.fit(fit.values, fit.places, [(np.arange(fit.n) >= split).astype(float), *columns])
    step = searched(automatic(Noise(stepped), stepped.weights[0], stepped.coefficients[0]), fit)
    return split if step.p_value(0) < _PLAIN_STEP else None


def place_in_words(observations: Observations, row: int) -> str:
    """As in "1899", or with no times "value 61"."""
    shown = observations.axis.shown
    return f"value {row + 1:,}" if shown is None else show_time(shown[row])
