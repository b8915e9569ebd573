"""Reasons to doubt a regression: columns that move together, wander, or share a trend or a season."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.inference.linear.method import p_value_of
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import Fit, least_squares, without_levels
from tsboot_core.questions.sums.answers import Coefficient
from tsboot_core.questions.sums.observations import Observations
from tsboot_core.questions.sums.seasons import Seasons, find_seasons, season_chance
from tsboot_core.series.prepare import Difference
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

_COLLINEAR = 10.0  # the usual limit for a variance inflation factor
_TREND_CHANCE = 0.01


def collinear_cautions(fit: Fit, terms: dict[str, Array]) -> list[Caution]:
    inflation = {
        name: float(row @ row) * float(np.square(without_levels(column, None)).sum())
        for (name, column), row in zip(terms.items(), fit.weights, strict=False)
    }
    if not (tangled := [name for name, factor in inflation.items() if factor > _COLLINEAR]):
        return []
    text = (
        f"{listed(tangled)} "
        f"{'move almost together' if len(tangled) > 1 else 'moves almost with the other terms'} (collinear), "
        "so the data can hardly tell their effects apart, and the intervals are up to "
        f"{max(inflation.values()) ** 0.5:,.0f} times as wide. Leave one out, or combine them."
    )
    return [Caution(text, "collinear")]


def wandering_cautions(noise: Noise, terms: dict[str, Array], trend: bool) -> list[Caution]:
    def wanders(column: Array) -> bool:
        return Noise(least_squares(column, noise.fit.places, [])).unit_root.found

    # Where both sides wander, a fit can hide some of the wandering, so less evidence will do.
    given = list(terms.values())[: len(terms) - trend]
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


def left_out_cautions(
    observations: Observations,
    noise: Noise,
    terms: dict[str, Array],
    seasons: Seasons,
    time: Array | None,
    rows: tuple[Coefficient, ...],
    look_for_season: bool,
) -> Iterator[Caution]:
    """A trend or a season that was not fitted, and would move a coefficient by a standard error or more."""
    fit = noise.fit

    def moved(other: Fit, kind: str, advice: str) -> Iterator[Caution]:
        shifts = [
            abs(b - row.estimate) / (row.standard_error or 1)
            for b, row in zip(other.coefficients, rows, strict=False)
        ]
        place = int(np.argmax(shifts))
        if shifts[place] > 1 and other.weights[place].any():
            text = (
                f"The series and “{rows[place].name}” share {advice}, which can make them seem related. "
                f"Without it, the coefficient is {other.coefficients[place]:.3g}, not "
                f"{rows[place].estimate:.3g}. Allow for a {kind}, unless it is how the one drives the other."
            )
            yield Caution(text, kind)

    if time is not None:
        sloped = seasons.fit(fit.values, fit.places, [*terms.values(), time])
        if p_value_of(Noise(sloped), len(terms)) < _TREND_CHANCE:
            yield from moved(sloped, "trend", "a trend")
    if look_for_season and (found := own_seasons(observations)).names:
        seasonal = found.fit(fit.values, fit.places, [*terms.values()])
        if season_chance(fit, seasonal)[0] < _TREND_CHANCE:
            yield from moved(seasonal, "season", found.describe())


def own_seasons(observations: Observations) -> Seasons:
    """Those of the series itself, since a fit to seasonal columns leaves little of them."""
    places = observations.places
    return find_seasons(observations, least_squares(observations.values(), places, [places]).residuals, None)
