"""The one function behind every question about a change, and its choice of baseline."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from tsboot_core import tuning
from tsboot_core.errors import InputError
from tsboot_core.inference.default import Automatic
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.request import Request
from tsboot_core.least_squares import least_squares
from tsboot_core.questions.changes import measures
from tsboot_core.questions.changes.average import from_average
from tsboot_core.questions.changes.event import Event, aligned_controls, usable_controls
from tsboot_core.questions.changes.expected import FEWEST_BEFORE, TooShortError
from tsboot_core.questions.changes.forecast import expectation, from_expected
from tsboot_core.questions.changes.other_measures import other_measure
from tsboot_core.questions.changes.possible import within_possible
from tsboot_core.questions.changes.result import Change, Placebo
from tsboot_core.questions.changes.search import at_found_date
from tsboot_core.questions.sums.answers import checked_switch
from tsboot_core.questions.sums.dates import FEWEST_A_SIDE, rows_before, rows_through
from tsboot_core.questions.sums.observations import (
    Column,
    checked_series,
    columns_of,
    one_column,
    with_shared_index,
)
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import one_of
from tsboot_core.series.series import Series
from tsboot_core.statistics import Mean, RatioOfMeans, Statistic, StatisticLike, checked_statistic
from tsboot_core.types import Progress, Seed

BASELINES = ("auto", "expected", "average")
_MOST_TRIALS, _FEWEST_TRIALS, _VALUES_IN_ALL_TRIALS = 12, 4, 2_000_000


def change(
    y: Any,
    at: Any = None,
    *,
    until: Any = None,
    controls: Any = None,
    baseline: str = "auto",
    statistic: StatisticLike = None,
    trend: bool | None = None,
    season: bool | int | None = None,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> Change:
    """How much a series changed at a date, against what it would have been. That is not proof of a cause.

    Parameters
    ----------
    {y}
    at
        The first time after the change: a date, a number on a numeric time axis, or with no times a position
        from 0. ``"find"`` takes the likeliest date, lists any other ``steps``, and widens the intervals
        for having searched.
    until
        The last time of the event, which counts. Later values are not used. By default the end of the series.
    controls
        Series that move with ``y`` and that the change did not touch, in any form that ``regression`` takes.
        There may be more of them than values.
    baseline
        "expected" forecasts from the past and the controls, with a level that may move. "average" takes the
        level before, and is narrower if that level is steady. "auto" uses "average" only then.
    statistic
        What to compare, if not the level: as for ``bootstrap``, such as ``Quantile(0.99)``, or
        ``RatioOfMeans()`` for a table of two columns.
    trend
        None allows for a trend as far as the data show one, True always, False never.
    {season}
    scheme
        By default ``Automatic()``, which draws nothing. A named scheme goes with the average: blocks resample
        the weighted residuals, and a model such as ``ARSieve()`` draws new ones.
    {confidence_level, alternative, n_resamples, rng, progress}

    Returns
    -------
    Change
        With ``estimate``, ``relative`` and ``total``, each with its limits; the ``controls`` that count; the
        ``placebo`` check; and ``warnings``, such as ``"control_jumps"``, or ``"shift"`` for a step at another
        date.

    Notes
    -----
    The expected baseline is y(t) = level(t) + season(t) + Σ wⱼ xⱼ(t) + noise(t), on logarithms if the values
    are amounts, fitted before the date and carried on. The change is the mean gap from it.

    Against the average, y(t) = a + δ [t ≥ at] + season(t) + noise(t) by least squares, with a term b t if
    there is a trend. If the slope changes too, the earlier trend is carried on.

    References
    ----------
    Box and Tiao (1975); Harvey and Durbin (1986); Brodersen and others (2015); Fieller (1954) for the
    relative change; Miller and Siegmund (1982) for the search.

    Examples
    --------
    >>> import numpy as np
    >>> y = np.random.default_rng(0).normal(100, 2, size=90) + 10 * (np.arange(90) >= 60)
    >>> step = change(y, at=60)
    >>> step.low < 10 < step.high, round(step.relative, 1), change(y, at="find").at
    (True, 0.1, 60)
    >>> offer = change(y, at=60, until=69)
    >>> offer.total_low < 100 < offer.total_high
    True
    """
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    trend = checked_switch(trend, "trend", may_judge=True)
    at, until = _checked_dates(at, until)
    y, controls = with_shared_index(y, controls)
    columns, measure = _measured(y, statistic)
    whole = observations = checked_series(columns)
    search = isinstance(at, str) and at == "find"
    split = 0 if search else rows_before(observations, at)
    if until is not None:
        observations = observations.head(rows_through(observations, until, split))
    table, names = aligned_controls(columns, controls, observations)
    checked = _checked_baseline(baseline, method.scheme, bool(names))
    # A search takes the average in any case, and must know whether that was asked for by name.
    baseline = baseline if search and checked == "average" else checked
    event = Event(observations, split, table, tuple(names), trend, season, method, has_end=until is not None)
    event, left_out = usable_controls(replace(event, split=split or observations.n // 2))
    dated, found = _dated_answer(event, measure, baseline, search)
    quiet = LinearMethod(found.scheme, replace(method.request, progress=None))
    known = replace(dated, method=quiet, search=None, anywhere=False, others=())
    placebo, hidden = partial(_placebo, known, measure, found.method), []
    if measure is None and found.low <= 0 <= found.high:
        again = replace(event, method=LinearMethod(scheme, quiet.request))
        hidden = other_measure(
            observations.values(),
            split or None,
            lambda other: _dated_answer(again, other, baseline, search)[1],
        )
    actual = partial(measures.actual, whole, dated, measure)
    return replace(found, warnings=(*left_out, *found.warnings, *hidden), _placebo=placebo, _actual=actual)


def _checked_dates(at: Any, until: Any) -> tuple[Any, Any]:
    if at is None:
        raise InputError(
            'A change needs its date. Give the first time after it, or at="find" to search for one.'
        )
    if not isinstance(at, str) or ".." not in at:
        return at, until
    if until is not None:
        raise InputError(f"{at!r} has an end of its own. Give one date, or leave out the other end.")
    first, _, last = at.partition("..")
    return first.strip(), last.strip() or None


def _measured(y: Any, statistic: StatisticLike) -> tuple[list[Column], Statistic | None]:
    """The columns that the statistic takes. The mean is the level, and counts as none."""
    if statistic is None or statistic == Mean():
        return [one_column(y, "The series")], None
    if isinstance(y, Series) and y.second is not None and getattr(statistic, "n_columns", 1) > 1:
        y = replace(y, is_table=True)
    columns = columns_of(y)
    measure = checked_statistic(columns[0].series, statistic).resolved(columns[0].series)
    if len(columns) != measure.n_columns:
        takes = "one column" if measure.n_columns == 1 else f"{measure.n_columns} columns"
        raise InputError(
            f"The {measure.describe()} takes {takes}, and the data have {len(columns):,}. Pass {takes}."
        )
    return columns, measure


def _checked_baseline(baseline: str, scheme: Scheme, has_controls: bool) -> str:
    one_of(baseline, "baseline", BASELINES)
    if has_controls and baseline == "average":
        raise InputError(
            "The average before the date uses no controls. Choose the expected baseline, or none."
        )
    if isinstance(scheme, Automatic):
        steady = baseline == "auto" and scheme.memory == "short"
        return "expected" if has_controls else "average" if steady else baseline
    if has_controls or baseline == "expected":
        raise InputError(
            f"The expected baseline is not resampled, so it cannot use {scheme.describe()}. Leave the scheme "
            "out, or compare with the average and no controls."
        )
    return "average"


def _dated_answer(
    event: Event, measure: Statistic | None, baseline: str, search: bool
) -> tuple[Event, Change]:
    def answer(one: Event, measure: Statistic | None, baseline: str) -> Change:
        return within_possible(_answer(one, measure, baseline), one)

    if search:
        return at_found_date(event, measure, baseline, answer)
    return event, answer(event, measure, baseline)


def _answer(event: Event, measure: Statistic | None, baseline: str) -> Change:
    if measure is None:
        return _of_level(event, baseline)
    if isinstance(measure, RatioOfMeans):
        return measures.of_a_ratio(event, _of_level, baseline)
    return measures.of_a_statistic(event, measure, _of_level, baseline)


def _of_level(event: Event, baseline: str) -> Change:
    """The average serves a level that is steady but for the change, and a past that shows nothing else."""
    values, split = event.observations.values(), event.split
    if baseline == "expected":
        return from_expected(event, expectation(event))
    places = event.observations.places[:split]
    if baseline == "auto" and not least_squares(values[:split], places, [places]).is_exact:
        with suppress(TooShortError):
            found = expectation(event)
            if found.steady < tuning.STEADY_ENOUGH or len(values) - split < FEWEST_A_SIDE:
                return from_expected(event, found)
    return from_average(event)


def _placebo(event: Event, measure: Statistic | None, baseline: str) -> Placebo:
    """The trials end where the real event starts, and overlap by half at most."""
    split = event.split
    ahead = max(min(event.observations.n - split, split // 4), 1)
    first, last = max(split // 3, FEWEST_BEFORE), split - ahead
    most = min(max(_VALUES_IN_ALL_TRIALS // split, _FEWEST_TRIALS), _MOST_TRIALS)
    stride = max((last - first) // (most - 1), ahead // 2, 1)
    trials = {}
    for row in range(last, first - 1, -stride)[:most][::-1]:
        with suppress(InputError):  # too short a past for the season, say
            trials[row] = _answer(replace(event.ending(row + ahead), split=row), measure, baseline).estimates[
                0
            ]
    return Placebo(tuple(map(event.time_at, trials)), tuple(trials.values()), ahead, event.method.level)
