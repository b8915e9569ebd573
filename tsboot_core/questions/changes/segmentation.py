"""The dates of several steps, or of one near an end, where a series plainly has them."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from tsboot_core.questions.sums.dates import SHORTEST_LEVEL
from tsboot_core.types import Array

_MOST_STEPS = 10
_GRID = 160
_PRICE_OF_A_TREND = 8.0  # the 0.5% point of χ², as for one step
_AGAINST_WANDERING = 0.75  # of the price, since a wandering level follows a true step too
_SHORT = 120  # below this, memory is too poorly known for a step to come cheaper
_SMOOTHINGS = (0.5, 0.7, 0.85, 0.95)


class Segmentations:
    """The best ways to cut ``values``, which have no season, into more and more levels.

    Steps make noise look short of memory, so every choice is judged with an autoregression of its own, and
    the best must also beat a level that wanders.
    """

    def __init__(self, values: Array, time: Array, trend: bool | None) -> None:
        self._values, self._tried = (values := (values - values.mean()) / values.std()), []
        lag = max(len(values) // 20, 1)
        for sloped in (False, True) if trend is None else (trend,):
            # Few of these changes span a step, so their median is the slope between the steps.
            rise = (
                np.median(values[lag:] - values[:-lag]) / np.mean(time[lag:] - time[:-lag]) if sloped else 0
            )
            for splits in _partitions(values - rise * time):
                misfit = _misfit(_residuals(values, time if sloped else None, splits))
                self._tried.append((misfit, splits, sloped))

    def best(self, price: float) -> tuple[list[int], bool]:
        """The rows before each step, at a ``price`` times log n for each; and whether there is a trend."""
        price *= math.log(max(len(self._values), _SHORT))

        def cost(misfit: float, splits: list[int], sloped: bool) -> float:
            # Beside steps a trend costs as one does, or a saw's tooth would pass for a rise that is undone.
            return misfit + price * len(splits) + sloped * (price if splits else _PRICE_OF_A_TREND)

        misfit, splits, sloped = min(self._tried, key=lambda one: cost(*one))
        if splits and misfit + _AGAINST_WANDERING * price * (len(splits) + sloped) > _misfit_of_wandering(
            self._values
        ):
            return [], sloped
        return [*splits], sloped


def _partitions(values: Array) -> Iterator[list[int]]:
    """The best with no step, one, two and so on, by dynamic programming (Bai and Perron 2003).

    That runs on a grid, finer toward the ends, so that the work grows only in step with the rows.
    """
    n, sums = len(values), np.append(0, np.cumsum(values - values.mean()))
    near = np.geomspace(1, max(n / _GRID, 1), 12)
    grid = np.unique(np.r_[np.linspace(0, n, _GRID + 1), near, n - near].round().astype(int))
    lengths = grid[:, None] - grid
    fits = (sums[grid, None] - sums[grid]) ** 2 / np.maximum(lengths, 1)
    fits[lengths < SHORTEST_LEVEL] = -np.inf
    best, choices = fits[:, 0], []
    yield []
    for _ in range(min(_MOST_STEPS, n // (3 * SHORTEST_LEVEL))):
        totals = fits + best
        best = totals.max(axis=1)
        choices.append(totals.argmax(axis=1))
        edges = [len(grid) - 1]
        for choice in reversed(choices):
            edges.insert(0, choice[edges[0]])
        yield _refined(sums, [0, *grid[edges].tolist()], n // _GRID + 1)


def _refined(sums: Array, edges: list[int], within: int) -> list[int]:
    """Each inner edge moves to the best row nearby."""
    for place in range(1, len(edges) - 1):
        first, own, last = edges[place - 1 : place + 2]
        rows = np.arange(
            max(first + SHORTEST_LEVEL, own - within), min(last - SHORTEST_LEVEL, own + within) + 1
        )
        fits = (sums[rows] - sums[first]) ** 2 / (rows - first) + (sums[last] - sums[rows]) ** 2 / (
            last - rows
        )
        edges[place] = int(rows[fits.argmax()])
    return edges[1:-1]


def _residuals(values: Array, time: Array | None, splits: list[int]) -> Array:
    counts = np.diff([0, *splits, len(values)])

    def within(column: Array) -> Array:
        return column - np.repeat(np.add.reduceat(column, [0, *splits]) / counts, counts)

    rest = within(values)
    if time is not None:
        line = within(time)
        rest -= line * (line @ rest) / (line @ line or 1)
    return rest


def _misfit(rest: Array) -> float:
    """Minus twice the log likelihood, as a first-order autoregression."""
    earlier, later = rest[:-1], rest[1:]
    kept = float(np.clip(earlier @ later / (earlier @ earlier or 1), -1, 1))
    fresh = later - kept * earlier
    return _deviance(fresh @ fresh + (1 - kept**2) * rest[0] ** 2, len(rest))


def _misfit_of_wandering(values: Array) -> float:
    """The same for a random walk in noise, whose forecast is exponential smoothing (Muth 1960)."""
    from scipy.signal import lfilter

    def squares(kept: float) -> float:
        start = values[: round(1 / (1 - kept))].mean()
        errors = lfilter([1.0], [1.0, -kept], np.diff(values, prepend=start))
        return float(errors @ errors)

    return _deviance(min(map(squares, _SMOOTHINGS)), len(values))


def _deviance(squares: float, n: int) -> float:
    return n * math.log(max(squares / n, 1e-20))
