"""Pairs of series that have nothing to do with each other (Yule 1926; Granger and Newbold 1974)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from tsboot_core.processes import Process
from tsboot_core.questions.sums import regression
from tsboot_core.teaching.intervals import INTERVALS_SHOWN, LEVEL, HitsAndMisses
from tsboot_core.types import Progress

_STRIKING = 5  # the example has the fifth highest correlation


@dataclass(frozen=True, eq=False)
class UnrelatedPairs:
    """``slopes`` are the intervals for the slope of y on x, whose truth is 0. Their example is (x, y).

    ``correlation`` is the example's, and ``stronger`` pairs have one at least as far from zero.
    """

    slopes: HitsAndMisses
    correlation: float
    stronger: int


def unrelated_pairs(
    process: Process, n: int, *, ordinary: bool, rng: int, progress: Progress | None = None
) -> UnrelatedPairs:
    """The intervals of ordinary least squares, or those of ``regression``, on the same pairs."""
    pairs = process.simulate(n, rng=rng, size=2 * INTERVALS_SHOWN).reshape(-1, 2, n)
    x, y = np.moveaxis(pairs - pairs.mean(axis=-1, keepdims=True), 1, 0)
    xx, yy, xy = ((a * b).sum(axis=1) for a, b in ((x, x), (y, y), (x, y)))
    slopes, correlations = xy / xx, xy / np.sqrt(xx * yy)
    margins = stdtrit(n - 2, (1 + LEVEL) / 2) * np.sqrt((yy - slopes * xy) / (n - 2) / xx)
    low, high = slopes - margins, slopes + margins
    for i in range(0 if ordinary else len(pairs)):
        found = regression(y[i], on={"x": x[i]}, confidence_level=LEVEL)["x"]
        low[i], high[i] = found.low, found.high
        if progress:
            progress((i + 1) / len(pairs))
    shown = np.argsort(correlations)[-_STRIKING]
    example, stronger = pairs[shown].copy(), int(np.sum(np.abs(correlations) >= correlations[shown]))
    return UnrelatedPairs(
        HitsAndMisses(example, 0.0, slopes, low, high), float(correlations[shown]), stronger
    )
