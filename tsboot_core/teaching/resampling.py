"""One series resampled in blocks, with every block on show."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.batches import Batch, seed_sequence
from tsboot_core.block_length import variance_curve
from tsboot_core.dependence.correlation import acf, autocovariances_of
from tsboot_core.inference.resamples import resample
from tsboot_core.processes import Process
from tsboot_core.schemes import Circular, Moving, Stationary
from tsboot_core.series.checks import numeric_values, usable_series
from tsboot_core.types import Array

RESAMPLES = 1000
BLOCK_SCHEMES: dict[str, type[Moving | Circular | Stationary]] = {
    "moving": Moving,
    "circular": Circular,
    "stationary": Stationary,
}


def as_numbers(x: Any) -> tuple[Array, str | None]:
    """The values; for categories, 1 where the commonest stands and 0 elsewhere, with that category."""
    series = usable_series(x)
    if not series.is_categorical:
        return series.values, None
    labels, counts = np.unique(series.values, return_counts=True)
    return (series.values == labels[counts.argmax()]).astype(float), str(labels[counts.argmax()])


@dataclass(frozen=True, eq=False)
class Rebuilt:
    """Resamples of moving blocks. ``starts`` has a row for each; the ACFs begin at lag 0."""

    values: Array
    block_length: int
    starts: Array
    means: Array
    acf: Array
    resampled_acf: Array

    def blocks(self, number: int) -> list[Array]:
        """The positions in the data of each block of one resample. The last block may be cut short."""
        positions = (self.starts[number][:, None] + np.arange(self.block_length)).ravel()[: len(self.values)]
        return np.split(positions, range(self.block_length, len(positions), self.block_length))

    @property
    def joins(self) -> int:
        return self.starts.shape[1] - 1

    @property
    def standard_error(self) -> float:
        return float(self.means.std(ddof=1))


def rebuild(x: Any, block_length: int, *, rng: int) -> Rebuilt:
    values = numeric_values(x)
    drawn, max_lag = resample(values, Moving(block_length), RESAMPLES, rng=rng), min(12, len(values) // 2)
    assert drawn.positions is not None
    gamma = autocovariances_of(drawn.values, max_lag).mean(axis=0)
    starts = drawn.positions[:, ::block_length].copy()
    return Rebuilt(
        values, block_length, starts, drawn.values.mean(axis=1), acf(values, max_lag), gamma / gamma[0]
    )


@dataclass(frozen=True, eq=False)
class SchemeHabits:
    """How one block scheme treats a series.

    ``drawn`` is how often a resample holds each value, on average: counted, and ``expected`` in theory.
    ``centre`` is the expected mean of a resample, and ``errors`` the standard error at each of ``lengths``.
    ``positions`` has a row for each of the ``means``: where in the data its values came from.
    """

    drawn: Array
    expected: Array
    means: Array
    centre: float
    lengths: Array
    errors: Array
    positions: Array

    @property
    def turns(self) -> int:
        """How often the curve of errors changes direction."""
        return int(np.count_nonzero(np.diff(np.diff(self.errors) > 0)))


def scheme_habits(x: Any, block_length: int, *, rng: int, longest: int = 60) -> dict[str, SchemeHabits]:
    values = numeric_values(x)
    n, habits = len(values), {}
    lengths = np.arange(1, min(longest, n // 2) + 1)
    for name, kind in BLOCK_SCHEMES.items():
        scheme = kind(block_length)
        # Whole blocks, as the bootstrap draws them: cutting the last one short would favour early values.
        blocks = scheme.draw_blocks(Batch(seed_sequence(rng), 0, 4 * RESAMPLES), n, scheme.total(n))
        positions, expected = blocks.positions(n), scheme.expected_weights(n)
        counts = np.bincount(positions.ravel(), minlength=n)
        habits[name] = SchemeHabits(
            counts / counts.mean(),
            expected,
            values[positions].mean(axis=1),
            float(np.average(values, weights=expected)),
            lengths,
            variance_curve(values, name, lengths).standard_errors,
            positions.astype(np.min_scalar_type(n)),
        )
    return habits


def with_unusual_ends(process: Process, n: int, *, rng: int) -> Array:
    """Of thirty series, the one whose ends differ most from its middle."""
    runs = process.simulate(n, rng=rng, size=30)
    return runs[np.argmax(np.abs(runs @ (Moving(n // 6).expected_weights(n) - 1)))]


def length_chances(mean_length: float, lengths: Array) -> Array:
    """The chance of each block length in the stationary bootstrap."""
    return (1 - 1 / mean_length) ** (lengths - 1) / mean_length
