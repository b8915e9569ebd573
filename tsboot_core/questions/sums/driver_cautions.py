"""Reasons to doubt a regression: columns that move together, bend, wander, or share a trend or a season."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.inference.linear.method import automatic, p_value_of
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import Fit, least_squares, without_levels
from tsboot_core.questions.sums.answers import Coefficient
from tsboot_core.questions.sums.driver_model import Model
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons, find_seasons, season_chance
from tsboot_core.questions.sums.splines import is_a_curve_of
from tsboot_core.series.prepare import Difference
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

_COLLINEAR = 10.0  # the usual limit for a variance inflation factor
_CHANCE = 0.01


def model_cautions(
    observations: Observations, model: Model, noise: Noise, drivers: Sequence[Coefficient], lacks_season: bool
) -> list[Caution]:
    found = [*_collinear(model), *_wandering(noise, model)]
    if noise.fit.is_exact:
        return found
    if model.moving:
        return [*_curved(model, []), *found, *_disagreement(model, drivers)]
    left_out = dict(_left_out(observations, model, drivers, lacks_season))
    return [*_curved(model, [*left_out.values()]), *found, *left_out]


def _curved(model: Model, fuller: list[Fit]) -> list[Caution]:
    """A shared trend or season can bend a link, so the curve must stand beside those too."""
    names = model.curved()
    for fit in fuller if names else ():
        standing = model.curved(fit)
        names = [name for name in names if name in standing]
    if not names:
        return []
    text = (
        f"The link with {listed(names)} is curved, so one straight line describes it badly, and may hide it "
        "altogether. Fit a curve."
    )
    return [Caution(text, "curved", subjects=names)]


def _collinear(model: Model) -> list[Caution]:
    """The parts of one curve move together by their nature, so each curve counts as its line alone."""
    terms = model.lines()
    inflation = _inflation(model, terms)
    tangled = [name for name, factor in inflation.items() if factor > _COLLINEAR]
    own = [one.name for one in model.regressors if one.name in tangled and not one.codes]
    parts = [
        name for i, name in enumerate(own) if any(is_a_curve_of(terms[name], terms[one]) for one in own[:i])
    ]
    if parts:
        # A column's lags go with it.
        lags = {lag for one in model.regressors if one.name in parts for lag in one.terms()}
        inflation = _inflation(model, {name: x for name, x in terms.items() if name not in lags})
    if not (tangled := [name for name, factor in inflation.items() if factor > _COLLINEAR]):
        return []
    text = (
        f"{listed(tangled)} "
        f"{'move almost together' if len(tangled) > 1 else 'moves almost with the other terms'} (collinear), "
        "so the data can hardly tell their effects apart, and the intervals are up to "
        f"{max(inflation.values()) ** 0.5:,.0f} times as wide. Leave one out, or combine them."
    )
    return [Caution(text, "collinear")]


def _inflation(model: Model, terms: dict[str, Array]) -> dict[str, float]:
    """Beside each column's fit alone. What it shares with a trend or a season is meant to be set aside."""
    trend = [column for column in terms.values() if column is model.line]
    if len(terms) - len(trend) < 2:
        return {}
    fit = model.fit if len(terms) == len(model.terms) else model.with_columns([*terms.values()])
    inflation = {}
    for (name, column), row in zip(terms.items(), fit.weights, strict=True):
        at_most = (row @ row) * np.square(without_levels(model.as_fitted(column), None)).sum()
        if at_most > _COLLINEAR and column is not model.line:
            inflation[name] = float(
                row @ row / np.square(model.with_columns([column, *trend]).weights[0]).sum()
            )
    return inflation


def _wandering(noise: Noise, model: Model) -> list[Caution]:
    def wanders(column: Array) -> bool:
        return Noise(least_squares(column, noise.fit.places, [])).unit_root.found

    # Where both sides wander, a fit can hide some of the wandering, so less evidence will do.
    given = [] if model.moving else [column for one in model.regressors for column in one.lagged.values()]
    if not (
        noise.unit_root.found
        or (noise.unit_root.ratio < 1.5 and wanders(noise.fit.values) and any(map(wanders, given)))
    ):
        return []
    text = (
        "What the columns leave unexplained wanders like a random walk. Wandering series often seem related "
        "when they are not (a spurious regression). Relate their changes instead: take differences of all "
        "the columns."
    )
    return [Caution(text, "wander", Difference())]


def _disagreement(model: Model, drivers: Sequence[Coefficient]) -> Iterator[Caution]:
    """If both baselines are right, they differ by less than the fixed one errs (Hausman 1978)."""
    assert model.moving is not None
    noise, sums = Noise(model.moving.fixed), model.sums(model.moving.fixed)
    for row in drivers:
        value, weights = sums[row.name]
        chance = automatic(noise, weights, value, "auto").p_value(row.estimate)
        if chance * len(drivers) < _CHANCE and row.p_value(value) < _CHANCE:
            text = (
                f"The moving baseline gives {row.estimate:.3g} for “{row.name}”, and a fixed trend gives "
                f"{value:.3g}, which is further than chance allows. So slow changes in it act otherwise than "
                "quick ones: it may act with a delay, be measured with error, or drift along with something "
                "else. This figure is for quick changes. Try earlier values too."
            )
            yield Caution(text, "baselines_disagree", figures={"moving": row.estimate, "fixed": value})
            return


def _left_out(
    observations: Observations, model: Model, drivers: Sequence[Coefficient], lacks_season: bool
) -> Iterator[tuple[Caution, Fit]]:
    """A trend or a season that was not fitted, and would move a coefficient by a standard error or more."""
    fit, columns = model.fit, [*model.terms.values()]

    def moved(other: Fit, kind: str, advice: str) -> Iterator[tuple[Caution, Fit]]:
        sums = model.sums(other)
        row = max(drivers, key=lambda one: abs(sums[one.name][0] - one.estimate) / (one.standard_error or 1))
        value, weights = sums[row.name]
        if abs(value - row.estimate) > (row.standard_error or 1) and weights.any():
            text = (
                f"The series and “{row.name}” share {advice}, which can make them seem related. "
                f"Without it, the coefficient is {value:.3g}, not "
                f"{row.estimate:.3g}. Allow for a {kind}, unless it is how the one drives the other."
            )
            yield Caution(text, kind), other

    if model.line is None:
        sloped = model.seasons.fit(fit.values, fit.places, [*columns, fit.places])
        if p_value_of(Noise(sloped), len(columns)) < _CHANCE:
            yield from moved(sloped, "trend", "a trend")
    if lacks_season and (found := own_seasons(observations, fit.values)).names:
        seasonal = found.fit(fit.values, fit.places, columns)
        if season_chance(fit, seasonal)[0] < _CHANCE:
            yield from moved(seasonal, "season", found.describe())


def own_seasons(observations: Observations, values: Array) -> Seasons:
    """Those of the series itself, since a fit to seasonal columns leaves little of them."""
    places = observations.places
    return find_seasons(observations, least_squares(values, places, [places]).residuals, None, finest=True)
