"""An interval at every level at once, from which both its limits and its p-values are read."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri

from tsboot_core.inference.request import Request
from tsboot_core.types import Array

# From shares to limits, each of which the truth should lie below that share of the time.
Limit = Callable[[Array], Array]

_STEPS = 40
_USUAL_TAILS = (0.25, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005)


@dataclass(frozen=True, eq=False)
class ConfidenceCurve:
    """``limits`` for rising ``shares``. The usual levels and the one that was asked for are among them."""

    shares: Array
    limits: Array
    alternative: str
    tail: float

    @classmethod
    def of(cls, limit: Limit, request: Request, count: int) -> ConfidenceCurve:
        """It reaches as far into the tails as ``count`` resamples can tell."""
        tail = min(request.tail, 1 - request.tail)
        shares = _shares(tail, count)
        limits, first = np.array(limit(shares), dtype=float), int(shares.searchsorted(tail))
        # Chance can put neighbouring limits out of order. Those that were asked for stay as they are.
        last = len(shares) - 1 - first
        limits[first::-1] = np.fmin.accumulate(limits[first::-1])
        limits[last:] = np.fmax.accumulate(limits[last:])
        limits[first:last] = np.fmin(np.fmax.accumulate(limits[first:last]), limits[last])
        return cls(shares, limits, request.alternative, request.tail)

    @classmethod
    def at_one_level(cls, limit: Limit, request: Request) -> ConfidenceCurve:
        """Enough for the interval, and not for p-values."""
        shares = np.sort([request.tail, 1 - request.tail])
        return cls(shares, limit(shares), request.alternative, request.tail)

    def _at(self, share: float) -> float:
        return float(self.limits[np.abs(self.shares - share).argmin()])

    def interval(self, bounds: tuple[float, float]) -> tuple[float, float]:
        """The open side of a one-sided interval runs to the end of the statistic's range."""
        low = bounds[0] if self.alternative == "less" else self._at(self.tail)
        high = bounds[1] if self.alternative == "greater" else self._at(1 - self.tail)
        return low, high

    @property
    def has_no_width(self) -> bool:
        return self.tail != 0.5 and self._at(self.tail) == self._at(1 - self.tail)

    def p_value(self, null: float) -> float:
        below = self._share_at(null, int(self.limits.searchsorted(null, "right")))
        above = 1 - self._share_at(null, int(self.limits.searchsorted(null, "left")))
        if self.alternative == "two-sided":
            return min(2 * below, 2 * above, 1.0)
        return below if self.alternative == "greater" else above

    def _share_at(self, value: float, place: int) -> float:
        """The value lies between the limits ``place − 1`` and ``place``."""
        if not 0 < place < len(self.shares):
            return float(self.shares[0 if place == 0 else -1])
        pair = slice(place - 1, place + 1)
        if not np.isfinite(self.limits[pair]).all():
            return float(self.shares[pair][np.isfinite(self.limits[pair]).argmax()])
        return float(ndtr(np.interp(value, self.limits[pair], ndtri(self.shares[pair]))))


@lru_cache(maxsize=16)
def _shares(tail: float, count: int) -> Array:
    least = min(1 / (2 * count + 2), tail / 2)
    tails = np.union1d(ndtr(np.linspace(ndtri(least), -0.01, _STEPS)), _USUAL_TAILS)
    tails = np.union1d(tails[(tails > 0.999 * least) & ~np.isclose(tails, tail, 1e-9, 0)], tail)
    shares = np.concatenate([tails, 1 - tails[::-1]])
    shares.flags.writeable = False
    return shares


def quantiles(ordered: Array, shares: Array) -> Array:
    """As ``np.quantile``, which is slow for many shares, of rows that are already sorted."""
    places = np.asarray(shares) * (ordered.shape[-1] - 1)
    below = np.minimum(places.astype(int), ordered.shape[-1] - 2)
    lower = ordered.take(below, axis=-1)
    return lower + (places - below) * (ordered.take(below + 1, axis=-1) - lower)
