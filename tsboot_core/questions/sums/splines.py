"""A column's effect as a curve: a natural cubic spline, with knots at Harrell's (2015) quantiles."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from tsboot_core.inference.linear.method import automatic
from tsboot_core.inference.linear.noise import Noise
from tsboot_core.least_squares import Fit, least_squares, span
from tsboot_core.types import Array

_SAMPLE = 20_000
_GRID = 101
_CURVE_CHANCE = 0.01
_LEAST_GAIN, _LEAST_EVIDENCE = 0.02, 9.0  # of what a line leaves; in units of its variance
_FEWEST_FOR_A_CURVE = 12
_REAL_TURN = 0.1  # of the curve's height, on each side


@dataclass(frozen=True, eq=False)
class Curve:
    """How the series follows one column, the rest being equal.

    Attributes
    ----------
    x, estimate, low, high
        Values of the column, and there the series less its average, with a pointwise band.
    bend
        Where the curve turns, or else bends most. The two slopes are its averages below and above that.
    """

    x: Array
    estimate: Array
    low: Array
    high: Array
    bend: float


@dataclass(frozen=True, eq=False)
class Spline:
    knots: Array

    @classmethod
    def through(cls, column: Array) -> Spline | None:
        """None if the column takes only two values."""
        sample = column[:: math.ceil(len(column) / _SAMPLE)]
        count = 3 if len(sample) < 40 else 4 if len(sample) < 100 else 5
        end = 0.1 if count == 3 else 0.05
        shares = np.linspace(end, 1 - end, count)
        if not np.diff(knots := np.quantile(sample, shares)).all():  # many ties, such as days with no spend
            knots = np.unique(np.quantile(np.unique(sample), shares, method="nearest"))
        return cls(knots) if len(knots) > 2 else None

    def bends(self, x: Array) -> list[Array]:
        """What it adds to a line. Beyond the outer knots these are straight."""
        first, width = self.knots[0], np.ptp(self.knots)
        z, knots = (x - first) / width, (self.knots - first) / width
        last = _cube(z - 1)
        *inner, outer = ((_cube(z - knot) - last) / (1 - knot) for knot in knots[:-1])
        return [one - outer for one in inner]

    def basis(self, x: Array) -> Array:
        return np.array([x, *self.bends(x)])

    def bend(self, coefficients: Array) -> float:
        """Rounded, so that it can be said."""
        x = np.linspace(self.knots[0], self.knots[-1], _GRID)
        curve = coefficients @ self.basis(x)
        from_chord = curve - np.linspace(curve[0], curve[-1], _GRID)
        side = np.sign(from_chord[np.abs(from_chord).argmax()])
        turns = (side * curve).max() - max(side * curve[[0, -1]]) > _REAL_TURN * np.ptp(curve)
        place = 5 + int((side * (curve if turns else from_chord))[5:-5].argmax())
        return round(float(x[place]), 1 - math.floor(math.log10(np.ptp(self.knots) / 2)))


def _cube(z: Array) -> Array:
    positive = np.maximum(z, 0)
    return positive * positive * positive


def curved(fit: Fit, columns: Mapping[str, Array], as_fitted: Callable[[Array], Array]) -> list[str]:
    """The columns whose line leaves a plain curve in the fit. ``as_fitted`` puts one on the fit's scale."""
    if fit.is_exact or fit.n - fit.rank < _FEWEST_FOR_A_CURVE:
        return []
    found, rows = [], slice(None, None, math.ceil(fit.n / _SAMPLE))
    rest = fit.residuals[rows]
    for name, column in columns.items():
        if (spline := Spline.through(column)) is None:
            continue
        # Most columns show no gain at a glance, and are spared the test.
        if len(column) == fit.n:
            glance = spline.basis(column[rows])
        else:
            glance = np.array([as_fitted(one)[rows] for one in spline.basis(column)])
        left = least_squares(rest, rest, [], None, span([*glance])).residuals
        if 1 - left.var() / rest.var() < max(_LEAST_GAIN, _LEAST_EVIDENCE / (len(rest) + _LEAST_EVIDENCE)):
            continue
        bends = [as_fitted(one) for one in spline.bends(column)]
        wider = least_squares(fit.residuals, fit.places, bends, fit.phase, fit.basis)
        noise, added = Noise(wider), wider.basis[len(fit.basis) :]
        chances = (automatic(noise, row, float(row @ fit.residuals)).p_value(0) for row in added)
        if any(chance * len(added) * len(columns) < _CURVE_CHANCE for chance in chances):
            found.append(name)
    return found


def is_a_curve_of(column: Array, other: Array) -> bool:
    """Whether one is a smooth function of the other, as a square or a logarithm is, and no straight line."""
    rows = slice(None, None, math.ceil(len(column) / _SAMPLE))

    def follows(y: Array, x: Array) -> bool:
        z = (x - x.mean()) / x.std()
        line, curve = (least_squares(y, z, [z**k for k in range(1, top + 1)]).residuals for top in (1, 5))
        return bool(curve.var() < 0.01 * line.var())

    return len(column) > _FEWEST_FOR_A_CURVE and (
        follows(column[rows], other[rows]) or follows(other[rows], column[rows])
    )
