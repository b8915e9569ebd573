"""Flaws that a few values bring to a whole series: a warm-up, values that dominate, a stuck instrument.

Each would pass for memory, or hide it. All take values about their mean, in time proportional to the length.
"""

from __future__ import annotations

import numpy as np

from tsboot_core.dependence.autocorrelation_time import autocorrelation_time_of
from tsboot_core.types import Array

_BATCHES = 512
_FEWEST_FOR_WARM_UP = 40
# A warm-up lies this many standard deviations out, and this many times as far as any later stretch.
_UNUSUAL, _BEYOND_THE_REST = 5.0, 1.5
_MOST_DOMINANT = 5
_FAR_OUT = 12.0  # standard deviations of the other values
_DOMINANT_SHARE = 1 / 3


def stuck_but_for(centred: Array) -> int:
    """How many values differ from all the others, if only a few do; else 0."""
    n = len(centred)
    probe = np.sort(centred[:: max(1, n // 64)])
    usual, rounding = probe[len(probe) // 2], 1e-9 * np.abs(centred).max()
    if probe[3 * len(probe) // 4] - probe[len(probe) // 4] > rounding:
        return 0
    others = int(np.count_nonzero(np.abs(centred - usual) > rounding))
    return others if others <= min(n / 10, np.clip(n / 100, 10, 30)) else 0


def dominant_places(centred: Array) -> list[int]:
    """The places of up to five values that lie far from the rest and carry much of the variance."""
    n, squares = len(centred), centred * centred
    total = float(squares.sum())
    if squares.max() < total * _DOMINANT_SHARE / _MOST_DOMINANT:
        return []
    most = min(_MOST_DOMINANT, max(1, n // 20))
    largest = np.argpartition(squares, -most)[-most:]
    largest = largest[np.argsort(squares[largest])]
    # No set of them can lie far out if the range is within reach of the spread that all of them leave.
    if np.ptp(centred) < _FAR_OUT * np.sqrt(np.delete(centred, largest).var() * (n - most) / n):
        return []
    for first in range(most):
        places = largest[first:]
        rest = np.delete(centred, places)
        nearest, furthest = np.abs(centred[places] - rest.mean()).min(), np.abs(rest - rest.mean()).max()
        # Heavy tails thin out gradually. These stand apart.
        apart = nearest > max(_FAR_OUT * rest.std(), 2 * furthest)
        if apart and 1 - len(rest) * rest.var() / total > _DOMINANT_SHARE:
            return sorted(places.tolist())
    return []


def batch_width(n: int) -> int:
    """The search for a warm-up looks at the means of so many neighbours."""
    return -(-n // _BATCHES)


def warm_up_length(centred: Array) -> int:
    """How many values at the start belong to a transient that distorts the whole; 0 if none do.

    White's (1997) MSER rule finds the cut that leaves the mean its smallest naive error. It nearly always
    cuts something, so the start must also be unlike every later stretch, and matter.
    """
    n = len(centred)
    if n < _FEWEST_FOR_WARM_UP:
        return 0
    width = batch_width(n)
    batches = centred[: n // width * width].reshape(-1, width)
    means, squares = batches.mean(axis=1), np.einsum("bw,bw->b", batches, batches) / width
    coarse = max(1, len(means) // 64)
    slow = means[: len(means) // coarse * coarse].reshape(-1, coarse).mean(axis=1)
    # Single values show a start that swings, and long batches one that is faint but slow.
    cut = max(_mser(means, squares), coarse * _mser(slow, slow * slow))
    if not cut or not _starts_apart(means, cut, 1 + _FEWEST_FOR_WARM_UP / (2 * n)):
        return 0
    head, rest = centred[: cut * width], centred[cut * width :]
    if _is_spiky(head - rest.mean()) or stuck_but_for(centred) or np.ptp(rest) == 0:
        return 0
    error = rest.std() * np.sqrt(autocorrelation_time_of(rest).value / n)
    if abs(rest.mean()) < error / 2 and centred.var() < 1.1 * rest.var():
        return 0
    # MSER stops where the transient sinks into the noise, and a slow tail would still bias the mean.
    return min(round(1.5 * len(head)), n // 2)


def _is_spiky(deviations: Array) -> bool:
    """Whether a few lone values make up most of a stretch. Those of a transient follow one another."""
    squares = np.sort(deviations**2)
    few = squares[-_MOST_DOMINANT:].sum() > 0.7 * squares.sum()
    return bool(few and abs(deviations[1:] @ deviations[:-1]) < 0.4 * squares.sum())


def _mser(means: Array, squares: Array) -> int:
    """The cut, within the first half, that minimises the variance of what is left over its length."""
    left = np.arange(len(means), 0, -1)
    variances = np.cumsum(squares[::-1])[::-1] / left - (np.cumsum(means[::-1])[::-1] / left) ** 2
    return int(np.argmin((variances / left)[: len(means) // 2]))


def _starts_apart(means: Array, cut: int, margin: float) -> bool:
    """Whether the mean of some opening stretch is far beyond those of all such stretches after the cut.

    A short series shows little of how far stretches can stray, so ``margin`` asks for more.
    """
    sums = np.append(0.0, np.cumsum(means - means[cut:].mean()))
    length = 1
    while length <= min(cut, (len(means) - cut) // 6):
        later = sums[cut + length :] - sums[cut:-length]
        start, typical = abs(sums[length]) / margin, np.sqrt(later @ later / len(later))
        if start > _UNUSUAL * typical and start > _BEYOND_THE_REST * np.abs(later).max():
            return True
        length *= 2
    return False
