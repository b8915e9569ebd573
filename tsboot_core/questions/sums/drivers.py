"""What drives it?"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.inference.request import Request
from tsboot_core.least_squares import Fit, least_squares
from tsboot_core.limits import MIN_VALUES
from tsboot_core.questions.sums.answers import (
    Coefficient,
    FittedResult,
    checked_switch,
    shared_fields,
)
from tsboot_core.questions.sums.driver_cautions import (
    collinear_cautions,
    left_out_cautions,
    own_seasons,
    wandering_cautions,
)
from tsboot_core.questions.sums.observations import (
    UNNAMED,
    Column,
    Observations,
    columns_of,
    lined_up,
    one_column,
    with_shared_index,
)
from tsboot_core.questions.sums.seasons import Seasons, find_seasons
from tsboot_core.questions.sums.time_units import elapsed
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import check_column, whole_number
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array, Progress, Seed

MOST_TERMS = 100
_MOST_CELLS = 50_000_000


@dataclass(frozen=True, eq=False, kw_only=True)
class Regression(FittedResult):
    """Coefficients, as ``regression`` returns them. ``result[name]`` or ``result[position]`` gives one.

    Each has ``estimate``, ``low``, ``high``, ``standard_error``, ``degrees_of_freedom`` and
    ``p_value(null)``.

    Attributes
    ----------
    names
        Those of the coefficients: the columns, each lag as ``"x (lag 1)"`` and their sum as ``"x (total)"``,
        then ``"trend"`` if there is one, and ``"intercept"``.
    drivers
        The name of the one coefficient that sums up each column: the column's own, or the total of its lags.
    series, n, n_dropped
        The values that were explained, how many, and how many rows were left out for a missing cell.
    terms
        For each name but the totals and the intercept, its column at the rows of ``series``.
    residuals, r_squared
        What the fit leaves, and the share of the variance that it explains.
    season, per
        The season that was fitted, in words, and the trend's unit of time; None if there is none.
    {confidence_level, alternative, scheme.ran, explanation, warnings}
    """

    _estimates: tuple[Coefficient, ...]
    drivers: tuple[str, ...]
    terms: dict[str, Array]
    residuals: Array
    r_squared: float
    per: str | None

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
    season: bool | int = False,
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
        ``"x1"``, ….
    lags
        Also use each column's values from 1 up to this many steps earlier. A list gives exactly those lags.
    trend
        Fit a line in time as well.
    season
        True fits the season that the data show, and a number is its period.
    {scheme.sum, confidence_level, alternative, n_resamples, rng, progress}

    Returns
    -------
    Regression
        ``result[name]`` has ``estimate``, ``low``, ``high`` and ``p_value(null)``. The ``warnings`` are
        ``"collinear"`` for columns that move together, ``"wander"`` for series that may only seem related,
        and ``"trend"`` or ``"season"`` where one that was left out would change the answer.

    References
    ----------
    Grenander (1954); White (1980); Granger and Newbold (1974).

    Examples
    --------
    >>> rain, noise = np.random.default_rng(0).normal(size=(2, 100))
    >>> effect = regression(5 + 2 * rain + noise, on={"rain": rain})["rain"]
    >>> round(effect.estimate), effect.low < 2 < effect.high
    (2, True)
    """
    method = LinearMethod(scheme, Request.checked(confidence_level, alternative, n_resamples, rng, progress))
    trend, delays = checked_switch(trend, "trend"), _checked_lags(lags)
    y, on = with_shared_index(y, on)
    explained, given = one_column(y, "The series to explain"), columns_of(on)
    names = _names(given)
    everything = lined_up([explained, *map(Column.called, given, names)])
    if (count := len(given) * len(delays)) > MOST_TERMS or count * len(everything.labels) > _MOST_CELLS:
        most = min(MOST_TERMS, _MOST_CELLS // len(everything.labels))
        raise InputError(f"The columns and lags make {count:,} terms, and the limit is {most}. Use fewer.")
    whole = {
        _lag_name(name, lag): _lagged(everything, column.values, lag)
        for name, column in zip(names, everything.columns[1:], strict=True)
        for lag in delays
    }
    observations = everything.complete(
        [everything.columns[0].values, *whole.values()], MIN_VALUES + count - 1 + trend
    )
    values, places = observations.values(), observations.places
    check_column(values, "The series to explain")
    terms = {name: column[observations.rows] for name, column in whole.items()}
    for name, column in terms.items():
        _check_regressor(name, column)
    time, per, _ = elapsed(observations)
    if trend:
        terms[_unused("trend", terms)] = time

    fit = least_squares(values, places, [*terms.values()])
    seasons = _seasons(observations, fit, season)
    fit = seasons.fit(values, places, [*terms.values()]) if seasons.names else fit
    _check_rank(fit, terms, seasons)
    noise, sums = Noise(fit), _sums(fit, terms, names, delays)
    method.expect(len(sums))
    found = {name: method.distribution(noise, weights, value) for name, (value, weights) in sums.items()}
    rows = tuple(one.row(name, method.request, Coefficient) for name, one in found.items())

    drivers = tuple(_lag_name(name, delays[0]) if len(delays) == 1 else f"{name} (total)" for name in names)
    warnings = [*collinear_cautions(fit, terms), *wandering_cautions(noise, terms, trend)]
    if not noise.fit.is_exact:
        warnings += left_out_cautions(
            observations, noise, terms, seasons, None if trend else time, rows[:count], not season
        )
    added = " and ".join(filter(None, ["a trend" if trend else "", seasons.describe()]))
    together = f", together with {added}" if added else ""
    sentences = [
        f"The coefficients were fitted by least squares to {fit.n:,} rows{together}.",
        method.sentence(noise, found[drivers[0]]),
    ]
    return Regression(
        _estimates=rows,
        drivers=drivers,
        terms=terms,
        residuals=fit.residuals,
        r_squared=1 - float(fit.residuals.var() / values.var()),
        per=per if trend else None,
        **shared_fields(
            observations,
            method,
            seasons,
            noise,
            [one for name in drivers for one in found[name].cautions],
            sentences,
            warnings,
        ),
    )


def _seasons(observations: Observations, fit: Fit, season: bool | int) -> Seasons:
    if season is True:
        shown = own_seasons(observations), find_seasons(observations, fit.residuals, None)
        if (found := max(shown, key=lambda seasons: len(seasons.names))).names:
            return found
    return find_seasons(observations, fit.residuals, season or False)


def _checked_lags(lags: Any) -> list[int]:
    if isinstance(lags, Iterable) and not isinstance(lags, str):
        if delays := sorted({whole_number(lag, "A lag", 0) for lag in lags}):
            return delays
        raise InputError("The list of lags is empty. Give at least one, such as 0.")
    return list(range(whole_number(lags, "The number of lags", 0, MOST_TERMS - 1) + 1))


def _names(columns: list[Column]) -> list[str]:
    names = [column.series.name for column in columns]
    if not names:
        raise InputError("There are no columns to explain the series with. Give at least one.")
    if all(name in (*UNNAMED, f"column {place}") for place, name in enumerate(names)) and all(
        column.labels is None or column.series.name == UNNAMED[0] for column in columns
    ):
        return ["x"] if len(names) == 1 else [f"x{place}" for place in range(1, len(names) + 1)]
    if (commonest := Counter(names).most_common(1)[0])[1] > 1:
        raise InputError(f"Two columns are called “{commonest[0]}”. Leave one out, or rename it.")
    return names


def _lag_name(name: str, lag: int) -> str:
    return f"{name} (lag {lag})" if lag else name


def _unused(name: str, taken: Iterable[str]) -> str:
    return f"{name} (fitted)" if name in taken else name


def _lagged(observations: Observations, column: Array, lag: int) -> Array:
    """The value ``lag`` steps earlier in time, which after a gap is missing."""
    if not lag:
        return column
    if (slots := observations.all_slots) is None:
        raise InputError(
            "Lags need times on an even grid, with none repeated. Aggregate to days or months first, or use "
            "no lags."
        )
    earlier = np.searchsorted(slots, slots - lag)
    return np.where(slots[earlier] == slots - lag, column[earlier], np.nan)


def _check_regressor(name: str, column: Array) -> None:
    if np.ptp(column) <= 1e-12 * np.abs(column).max():
        raise InputError(
            f"“{name}” is constant in the {len(column):,} complete rows, so its effect cannot be measured. "
            "Leave it out: an intercept is always fitted."
        )
    check_column(column, f"“{name}”")


def _check_rank(fit: Fit, terms: dict[str, Array], seasons: Seasons) -> None:
    for place, name in enumerate(terms):
        if not fit.weights[place].any():
            others = [listed(list(terms)[:place]) if place else "", "the season" if seasons.names else ""]
            raise InputError(
                f"{name!r} follows exactly from {' with '.join(filter(None, others))}: they are collinear, "
                "so their effects cannot be told apart. Leave one of them out."
            )
    if fit.n - fit.rank < 4:
        raise InputError(
            f"{fit.n} rows are too few for {fit.rank} coefficients. Use fewer columns, lags or seasons."
        )


def _sums(
    fit: Fit, terms: dict[str, Array], names: list[str], delays: list[int]
) -> dict[str, tuple[float, Array]]:
    """Each coefficient's value and weights."""
    values, weights = fit.coefficients[: len(terms)], fit.weights[: len(terms)]
    sums = {name: (float(value), row) for name, value, row in zip(terms, values, weights, strict=True)}
    for place, name in enumerate(names if len(delays) > 1 else []):
        own = slice(place * len(delays), (place + 1) * len(delays))
        sums[f"{name} (total)"] = float(values[own].sum()), weights[own].sum(axis=0)
    means = np.array([column.mean() for column in terms.values()])
    sums[_unused("intercept", terms)] = float(fit.values.mean() - means @ values), 1 / fit.n - means @ weights
    return sums
