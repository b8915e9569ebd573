"""A regression's fit, about a fixed or a moving baseline, and its coefficients as weighted sums."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.least_squares import Fit
from tsboot_core.questions.sums.moving import MovingFit
from tsboot_core.questions.sums.regressors import Regressor, lag_name
from tsboot_core.questions.sums.seasons import Seasons
from tsboot_core.questions.sums.splines import curved
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

Sums = dict[str, tuple[float, Array]]  # each coefficient's value and weights


class Model:
    """``line`` is the time, if a trend is fitted. A baseline that ``moves`` holds its own."""

    def __init__(
        self,
        values: Array,
        places: Array,
        line: Array | None,
        seasons: Seasons,
        moves: bool,
        regressors: Sequence[Regressor],
    ) -> None:
        self.values, self.places, self.line, self.seasons = values, places, line, seasons
        self.regressors = regressors
        self.terms = {name: column for one in regressors for name, column in one.terms().items()}
        if len(self.terms) < sum(len(one.parts) * len(one.lagged) for one in regressors):
            raise InputError("A column has the name of another's lag or label. Rename it.")
        if line is not None and not moves:
            self.terms[self._unused("trend")] = line
        columns = [*self.terms.values()]
        self.moving = MovingFit.of(values, places, columns, seasons) if moves else None
        self.fit = self.moving.whitened if self.moving else seasons.fit(values, places, columns)
        self._check_rank()

    @property
    def residuals(self) -> Array:
        return self.moving.surprises if self.moving else self.fit.residuals

    def as_fitted(self, column: Array) -> Array:
        return self.moving.whiten(column) if self.moving else column

    def with_columns(self, columns: Sequence[Array]) -> Fit:
        if self.moving:
            return self.moving.with_columns(columns)
        return self.seasons.fit(self.values, self.places, columns)

    def lines(self) -> dict[str, Array]:
        """The terms, without those that bend a curve."""
        bends = {
            lag_name(part, lag)
            for one in self.regressors
            if one.spline
            for part in one.parts[1:]
            for lag in one.lagged
        }
        return {name: column for name, column in self.terms.items() if name not in bends}

    def curved(self, fuller: Fit | None = None) -> list[str]:
        """The columns that were fitted as lines, and plainly are not; even in a ``fuller`` fit, if given."""
        straight = [one for one in self.regressors if not (one.codes or one.spline)]
        owners = {lag_name(one.name, lag): one.name for one in straight for lag in one.lagged}
        found = curved(fuller or self.fit, {name: self.terms[name] for name in owners}, self.as_fitted)
        return list(dict.fromkeys(owners[name] for name in found))

    def drivers(self, regressor: Regressor) -> tuple[str, ...]:
        """The names of the coefficients that sum it up."""
        if regressor.spline:
            return f"{regressor.name} (low)", f"{regressor.name} (high)"
        first, *later = regressor.lagged
        return tuple(f"{part} (total)" if later else lag_name(part, first) for part in regressor.parts)

    def totals(self, regressor: Regressor, fit: Fit | None = None) -> tuple[Array, Array]:
        """Each of its parts' value and weights, summed over the lags."""
        fit, shape = fit or self.fit, (len(regressor.parts), len(regressor.lagged))
        first = list(self.terms).index(lag_name(regressor.parts[0], next(iter(regressor.lagged))))
        own = slice(first, first + shape[0] * shape[1])
        return fit.coefficients[own].reshape(shape).sum(axis=1), fit.weights[own].reshape(*shape, -1).sum(
            axis=1
        )

    def sums(self, other: Fit | None = None) -> Sums:
        """Every coefficient that is reported, in the model's fit or in an ``other`` that starts alike."""
        fit, count = other or self.fit, len(self.terms)
        values, weights = fit.coefficients[:count], fit.weights[:count]
        each = {name: (float(b), row) for name, b, row in zip(self.terms, values, weights, strict=True)}
        sums: Sums = {}
        totals: Sums = {}
        for one in self.regressors:
            own = {
                name: each.pop(name) for part in one.parts for name in (lag_name(part, k) for k in one.lagged)
            }
            if one.spline:
                sums |= self._slopes(one, fit)
                continue
            sums |= own
            if len(one.lagged) > 1:
                added = zip(self.drivers(one), *self.totals(one, fit), strict=True)
                totals |= {name: (float(b), row) for name, b, row in added}
        sums |= each | totals  # what is left of ``each`` is the trend
        if not self.moving and other is None:
            means = np.array([column.mean() for column in self.terms.values()])
            intercept = float(fit.values.mean() - means @ values), 1 / fit.n - means @ weights
            sums[self._unused("intercept")] = intercept
        return sums

    def _slopes(self, regressor: Regressor, fit: Fit) -> Sums:
        """The curve's average slope on each side of its bend, out to the outer knots."""
        spline = regressor.spline
        assert spline is not None
        ends = np.array([spline.knots[0], spline.bend(self.totals(regressor)[0]), spline.knots[-1]])
        values, weights = self.totals(regressor, fit)
        chords = zip(self.drivers(regressor), (np.diff(spline.basis(ends)) / np.diff(ends)).T, strict=True)
        return {name: (float(chord @ values), chord @ weights) for name, chord in chords}

    def _unused(self, name: str) -> str:
        return f"{name} (fitted)" if name in self.terms else name

    def _check_rank(self) -> None:
        fit, lines = self.fit, self.lines()
        for place, name in enumerate(self.terms):
            if name in lines and not fit.weights[place].any():
                others = [
                    listed(list(self.terms)[:place]) if place else "",
                    "the baseline's drift" if self.moving else "",
                    "the season" if self.seasons.names else "",
                ]
                raise InputError(
                    f"{name!r} follows exactly from {' with '.join(filter(None, others))}: they are "
                    "collinear, so their effects cannot be told apart. Leave one of them out."
                )
        if fit.n - fit.rank < 4:
            raise InputError(
                f"{len(self.values)} rows are too few for {fit.rank} coefficients. Use fewer columns, lags "
                "or seasons."
            )
