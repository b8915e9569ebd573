"""What drives it?"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.request import Request
from tsboot_core.least_squares import least_squares
from tsboot_core.questions.sums.answers import (
    Coefficient,
    FittedResult,
    checked_switch,
    is_logged,
    logarithms,
    shared_fields,
)
from tsboot_core.questions.sums.driver_cautions import model_cautions, own_seasons
from tsboot_core.questions.sums.driver_model import Model
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.regressors import Regressor, lag_name, regressors_of
from tsboot_core.questions.sums.seasons import Seasons, find_seasons
from tsboot_core.questions.sums.splines import Curve
from tsboot_core.questions.sums.time_units import elapsed
from tsboot_core.results import Estimate
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import one_of
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array, Progress, Seed

_MUCH_NARROWER = 0.75
_BAND_POINTS, _CURVE_POINTS = 13, 121


@dataclass(frozen=True, eq=False, kw_only=True)
class Regression(FittedResult):
    """Coefficients, as ``regression`` returns them. ``result[name]`` or ``result[position]`` gives one.

    Each has ``estimate``, ``low``, ``high``, ``standard_error``, ``degrees_of_freedom`` and
    ``p_value(null)``.

    Attributes
    ----------
    names
        Those of the coefficients: the columns, each lag as ``"x (lag 1)"`` and their sum as ``"x (total)"``,
        each label of a column of words as ``"x: label"``, and a curve's two slopes as ``"x (low)"`` and
        ``"x (high)"``. With a fixed baseline, then ``"trend"`` if there is one, and ``"intercept"``.
    drivers, columns
        The names of the coefficients that sum up the columns, in one tuple and by column. A column has one:
        its own, or the total of its lags. Words have one a label, and a curve has two.
    references
        For each column of words, the label that the others are measured against.
    curves
        For each column that was fitted as a curve, its ``x``, ``estimate``, ``low``, ``high`` and ``bend``.
    leads
        For each of the ``drivers`` whose effect clearly peaks at one of its lags, that lag.
    relative
        On the log scale, each of the ``drivers`` as a share: 0.03 is 3% for a rise of 1, or for a rise of 1%
        in a column that was itself prepared by ``Log``. Otherwise empty.
    series, n, n_dropped
        The values that were explained, how many, and how many rows were left out for a missing cell.
    terms
        Each column that was fitted, at the rows of ``series``.
    residuals, r_squared
        What the fit leaves, and the share of the variance that it explains. A moving baseline counts as
        part of the fit, as far as the earlier values foretold it.
    baseline, season, per
        ``"fixed"`` or ``"moving"``; the season that was fitted, in words, and the trend's unit of time, or
        None if there is none.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    _estimates: tuple[Coefficient, ...]
    drivers: tuple[str, ...]
    terms: dict[str, Array]
    residuals: Array
    r_squared: float
    per: str | None
    baseline: str
    columns: dict[str, tuple[str, ...]]
    references: dict[str, str]
    curves: dict[str, Curve]
    leads: dict[str, int]
    relative: dict[str, Estimate]

    @property
    def estimates(self) -> tuple[Coefficient, ...]:
        """Every coefficient, in the order of ``names``."""
        return self._estimates

    @property
    def names(self) -> tuple[str, ...]:
        """The name of each coefficient."""
        return tuple(row.name for row in self._estimates)

    def __getitem__(self, which: str | int) -> Coefficient:
        if str(which) in self.names:
            return self._estimates[self.names.index(str(which))]
        if isinstance(which, int | np.integer) and -len(self.names) <= which < len(self.names):
            return self._estimates[which]
        raise _NoCoefficientError(f"There is no coefficient {which!r}. Choose one of: {listed(self.names)}.")

    def __iter__(self) -> Iterator[str]:
        return iter(self.names)


class _NoCoefficientError(InputError, KeyError):
    __str__ = InputError.__str__


def regression(
    y: Any,
    on: Any,
    *,
    lags: int | Iterable[int] = 0,
    trend: bool = False,
    season: bool | int | None = None,
    baseline: str = "fixed",
    curve: bool | str | Iterable[str] = False,
    log: bool = False,
    scheme: Scheme | None = None,
    confidence_level: float = 0.95,
    alternative: str = "two-sided",
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> Regression:
    """How much a series moves with each of some others, the rest being equal.

    The model is y(t) = a + Σ βⱼ xⱼ(t) + noise(t), fitted by least squares. The noise may have memory, and a
    spread that changes with time or with the columns.

    Parameters
    ----------
    y
        An array, a list, a pandas object or what ``read_series`` returned.
    on
        The columns that may explain it: a data frame, what ``read_table`` returned, one series, an array with
        a row for each time, or a dictionary of series. They are lined up with ``y`` by time. A row with a
        missing cell is left out, and the others keep their place. Columns with no names are ``"x"``, or
        ``"x1"``, …. In a column of words, each label is measured against the one that means off or none,
        or else against the commonest; of two, against the one that ``experiment`` takes for off.
    lags
        Also use each column's values from 1 up to this many steps earlier. A list gives exactly those lags.
    trend
        Fit a line in time as well.
    season
        True fits the season that the data show, a number is its period, and False fits none. By default only
        a moving baseline has one, if the data show it.
    baseline
        ``"fixed"`` is least squares. ``"moving"`` lets the level wander and drift, and so learns from the
        columns' quick changes. That is often far narrower, but it assumes that a quick change acts as a slow
        one does, that the columns have little measurement error, and that they do not react to the series.
    curve
        The names of the columns to fit as curves. True takes those that plainly bend, or all if none does.
    log
        Fit the logarithms of ``y``, and give the effects as shares in ``relative``.
    {scheme.sum, confidence_level, alternative, n_resamples, rng, progress}

    Returns
    -------
    Regression
        ``result[name]`` has ``estimate``, ``low``, ``high`` and ``p_value(null)``. The ``warnings`` are
        ``"collinear"`` for columns that move together, ``"wander"`` for series that may only seem related,
        ``"curved"`` for a link that is no straight line, ``"trend"`` or ``"season"`` where one that was left
        out would change the answer, and ``"baselines_disagree"``.

    References
    ----------
    Grenander (1954); White (1980); Granger and Newbold (1974); Harvey (1989).

    Examples
    --------
    >>> rain, noise = np.random.default_rng(0).normal(size=(2, 100))
    >>> effect = regression(5 + 2 * rain + noise, on={"rain": rain})["rain"]
    >>> round(effect.estimate), effect.low < 2 < effect.high
    (2, True)
    """
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    trend, log = checked_switch(trend, "trend"), checked_switch(log, "log")
    moves = one_of(baseline, "baseline", ("fixed", "moving")) == "moving"
    observations, regressors = regressors_of(y, on, lags, trend or moves)
    values = logarithms(observations, "An effect in per cent", "it") if log else observations.values()
    time, per, _ = elapsed(observations)
    line = time if trend or moves else None
    seasons = _seasons(observations, values, regressors, line, season if moves else season or False)
    fitted = partial(Model, values, observations.places, line, seasons, moves)
    model = fitted(regressors)
    if bent := _to_bend(model, curve):
        model = fitted([one.as_curve() if one.name in bent else one for one in regressors])

    noise, sums = Noise(model.fit), model.sums()
    method.expect(len(sums) + _BAND_POINTS * len(bent))
    found = {name: method.distribution(noise, weights, value) for name, (value, weights) in sums.items()}
    rows = {name: one.row(name, method.request, Coefficient) for name, one in found.items()}
    columns = {one.name: model.drivers(one) for one in model.regressors}
    drivers = tuple(name for names in columns.values() for name in names)
    curves = {one.name: _curve(model, one, noise, method) for one in model.regressors if one.spline}
    relative = {
        name: _as_share(found[name], is_logged(column)).row(name, method.request)
        for column, names in zip(observations.columns[1:], columns.values(), strict=True)
        for name in names
        if log or is_logged(observations.columns[0])
    }
    warnings = model_cautions(observations, model, noise, [rows[name] for name in drivers], not season)
    cautions = [one for name in drivers for one in found[name].cautions]
    sentences = [_fit_in_words(model, log), method.sentence(noise, found[drivers[0]])]
    return Regression(
        _estimates=tuple(rows.values()),
        drivers=drivers,
        terms=model.terms,
        residuals=model.residuals,
        r_squared=1 - float(model.residuals.var() / values.var()),
        per=per if trend and not moves else None,
        baseline=baseline,
        columns=columns,
        references={one.name: next(iter(one.codes)) for one in regressors if one.codes},
        curves=curves,
        leads=dict(_leads(model, found, method.level)),
        relative=relative,
        **shared_fields(observations, method, seasons, noise, cautions, sentences, warnings, not moves),
    )


def narrowing(fixed: Regression, moving: Regression) -> float | None:
    """How wide the moving baseline's intervals typically are beside the fixed one's, if much narrower."""
    pairs = [(moving[name], fixed[name]) for name in fixed.drivers if name in moving.drivers]
    ratios = [(new.high - new.low) / (old.high - old.low) for new, old in pairs if old.high > old.low]
    return ratio if ratios and (ratio := float(np.median(ratios))) < _MUCH_NARROWER else None


def _seasons(
    observations: Observations, values: Array, regressors: list[Regressor], line: Array | None, season: Any
) -> Seasons:
    """In their finest form, since whatever they leave in both the series and a column passes for a link."""
    if season is False:
        return Seasons()
    columns = [column for one in regressors for column in one.terms().values()]
    rest = least_squares(values, observations.places, [*columns, *([] if line is None else [line])])
    if season is True or season is None:
        shown = (
            own_seasons(observations, values),
            find_seasons(observations, rest.residuals, None, finest=True),
        )
        if (found := max(shown, key=lambda seasons: len(seasons.names))).names or not season:
            return found
    return find_seasons(observations, rest.residuals, season)


def _to_bend(model: Model, curve: Any) -> list[str]:
    if curve is False or curve is np.False_:
        return []
    able = [one.name for one in model.regressors if one.as_curve().spline]
    if curve is True or curve is np.True_:
        if not able:
            raise InputError("A curve needs a column of numbers with three values or more. Fit none.")
        return model.curved() or able
    if not isinstance(curve, Iterable):
        raise InputError(f"curve is {curve!r}. Give True, False, or the names of columns.")
    names = [curve] if isinstance(curve, str) else list(map(str, curve))
    if unable := [name for name in names if name not in able]:
        remedy = f"Choose from {listed(able)}." if able else "Fit none."
        raise InputError(f"{listed(unable[:1])} is no column of numbers with three values or more. {remedy}")
    return names


def _curve(model: Model, regressor: Regressor, noise: Noise, method: LinearMethod) -> Curve:
    """The band is worked out at a few places. Between them it follows the size of the weights."""
    column, spline = regressor.values, regressor.spline
    assert spline is not None
    coefficients, weights = model.totals(regressor)
    x, few = (np.linspace(column.min(), column.max(), count) for count in (_CURVE_POINTS, _BAND_POINTS))
    average = spline.basis(column).mean(axis=1)
    rows, few_rows = (spline.basis(at).T - average for at in (x, few))
    sizes, few_sizes = (np.sqrt((one @ (weights @ weights.T) * one).sum(axis=1)) for one in (rows, few_rows))
    margins = [method.distribution(noise, row @ weights).half_width(method.level) for row in few_rows]
    middle, margin = rows @ coefficients, sizes * np.interp(x, few, margins / few_sizes)
    return Curve(x, middle, middle - margin, middle + margin, spline.bend(coefficients))


def _as_share(effect: SamplingDistribution, per_per_cent: bool) -> SamplingDistribution:
    return Transformed.of(Transformed.affine(effect, 0, math.log(1.01)) if per_per_cent else effect, np.expm1)


def _leads(model: Model, found: dict[str, SamplingDistribution], level: float) -> Iterator[tuple[str, int]]:
    """The lag with the largest effect, if that is clear after allowing for having picked it."""
    for regressor in (one for one in model.regressors if not one.spline and any(one.lagged)):
        for part, driver in zip(regressor.parts, model.drivers(regressor), strict=True):
            effects = {lag: found[lag_name(part, lag)] for lag in regressor.lagged}
            lag, effect = max(effects.items(), key=lambda pair: abs(pair[1].estimate))
            if effect.p_value(0) * len(effects) < 1 - level:
                yield driver, lag


def _fit_in_words(model: Model, log: bool) -> str:
    rows = f"{'the logarithms of ' * log}{len(model.values):,} rows"
    line = "a wandering level with a drift" if model.moving else "" if model.line is None else "a trend"
    added = " and ".join(filter(None, [line, model.seasons.describe()]))
    how = "generalised least squares" if model.moving else "least squares"
    bent = [one.name for one in model.regressors if one.spline]
    curves = f" The effect of {listed(bent)} is a natural cubic spline." if bent else ""
    return f"The coefficients were fitted by {how} to {rows}{added and f', together with {added}'}.{curves}"
