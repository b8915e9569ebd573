"""Every block length at once: on one series, and on many like it whose truth is known."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from tsboot_core.batches import Batch, seed_sequence
from tsboot_core.block_length.curves import block_variances, default_lengths
from tsboot_core.block_length.selection import SELECTORS, select_for_influence
from tsboot_core.errors import InputError
from tsboot_core.processes import Process
from tsboot_core.schemes.blocks import BlockScheme
from tsboot_core.statistics import Mean, Median, Statistic, sample_of
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.studies.fitted import FittedProcess
from tsboot_core.studies.truth import true_value
from tsboot_core.teaching.intervals import INTERVALS_SHOWN, LEVEL
from tsboot_core.teaching.lengths import most_typical
from tsboot_core.types import Array

_LENGTHS = np.array([1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 30, 40, 60, 80, 120, 160, 240, 320, 480])
_SIMULATED_VALUES, _MOST_SERIES = 750_000, 3000  # a longer series has fewer like it, and fewer resamples
_BINS = 41
_NEARLY_BEST, _USELESS = 0.015, 0.8  # in coverage
_TOO_WIDE = 1.5  # times the true variance
_FEW_BLOCKS = 20
_MOST_TIED = 0.2


@dataclass(frozen=True, eq=False)
class AtLength:
    """One length of a ``Sweep``.

    ``spread`` is the standard deviation of the shown series' resampled errors, and ``counts`` their
    histogram. ``examples`` has one resample from each bar that is not empty: its error, and where its blocks
    start and how long they are. ``margins`` are the half-widths of the hundred intervals. Among all the
    simulated series, ``coverage`` is the share of hits and ``found`` the average share of the true variance.
    """

    length: int
    spread: float
    counts: Array
    examples: dict[int, tuple[float, Array, Array]]
    margins: Array
    coverage: float
    found: float


@dataclass(frozen=True, eq=False)
class Sweep:
    """Blocks of many lengths, on ``values`` and on a hundred series whose estimates miss by ``errors``.

    ``edges`` bound the bars of the histograms. ``curve`` has lengths, and the variance of the estimate that
    each gives for ``values``. ``rules`` has the length that each selector chooses for them.
    """

    values: Array
    errors: Array
    true_standard_error: float
    n_series: int
    edges: Array
    curve: tuple[Array, Array]
    rules: dict[str, int]
    lengths: list[AtLength]

    def hits(self, at: AtLength) -> Array:
        return np.abs(self.errors) <= at.margins

    @property
    def best(self) -> AtLength:
        """Nearest to the promised coverage, unless it gets there by being far too wide."""
        return min(self.lengths, key=lambda at: (at.found > _TOO_WIDE, abs(at.coverage - LEVEL)))

    def verdict(self, at: AtLength) -> str:
        """One of "none works", "too wide", "best", "too short", "too long" and "worse"."""
        best = self.best
        if max(one.coverage for one in self.lengths) < _USELESS:
            return "none works"
        if at.found > _TOO_WIDE:
            return "too wide"
        if abs(at.coverage - LEVEL) < abs(best.coverage - LEVEL) + _NEARLY_BEST:
            return "best"
        if at.length < best.length and at.found < best.found:
            return "too short"
        few = len(self.values) / at.length <= _FEW_BLOCKS
        return "too long" if few and at.length > best.length and at.coverage < best.coverage else "worse"


def sweep(
    process: Process, shown: int | Array, statistic: Statistic, scheme: type[BlockScheme], *, rng: int
) -> Sweep:
    """``shown`` is a series that the process stands in for, or the length of a typical one of its own.

    An interval is the estimate ± 1.96 standard errors, which are those of ``variance_curve``.
    """
    n = shown if isinstance(shown, int) else len(shown)
    runs = _simulated(process, n, rng)
    errors, influences = (
        statistic.estimates(runs) - true_value(process, statistic),
        statistic.influences(runs),
    )
    truth = float(np.sqrt(process.variance_of_mean(n) / n) if isinstance(statistic, Mean) else errors.std())
    usual = _LENGTHS[n // 2 >= _LENGTHS]
    if isinstance(shown, int):
        shown = runs[most_typical(block_variances(influences[:INTERVALS_SHOWN], scheme.curve, usual))]
    elif isinstance(statistic, Median) and np.mean(shown == np.median(shown)) > _MOST_TIED:
        raise InputError(
            "So many of the values equal their median that it hardly ever moves, and a model without such "
            "ties cannot stand in for that. Choose the mean or the variance."
        )
    rows = sample_of(shown, statistic).rows
    rules = _choices(rows.influence, scheme)
    lengths = np.union1d(usual, list(rules.values()))
    along = np.union1d(lengths, default_lengths(n))
    variances = block_variances(rows.influence, scheme.curve, along) / n
    edges = np.linspace(-3.5, 3.5, _BINS + 1) * max(truth, np.sqrt(variances.max()))

    found = []
    for length, each in zip(
        lengths.tolist(), block_variances(influences, scheme.curve, lengths).T / n, strict=True
    ):
        blocks = scheme(length).draw_blocks(Batch(seed_sequence(rng), 0, len(runs)), n, n)
        drawn = rows.of_blocks(blocks) - rows.value
        bars = np.clip(np.digitize(drawn, edges) - 1, 0, _BINS - 1)
        examples = {
            int(bar): (float(drawn[first]), *_pieces(blocks, first))
            for bar, first in zip(*np.unique(bars, return_index=True), strict=True)
        }
        margins = ndtri((1 + LEVEL) / 2) * np.sqrt(each)
        found.append(
            AtLength(
                length,
                float(drawn.std()),
                np.bincount(bars, minlength=_BINS),
                examples,
                margins[:INTERVALS_SHOWN],
                float(np.mean(np.abs(errors) <= margins)),
                float(each.mean() / truth**2),
            )
        )
    if isinstance(statistic, Median):  # its influence series gives only a rough variance
        along, variances = lengths, np.array([at.spread**2 for at in found])
    return Sweep(shown, errors[:INTERVALS_SHOWN], truth, len(runs), edges, (along, variances), rules, found)


def _simulated(process: Process, n: int, rng: int) -> Array:
    """A fitted model may take long to warm up, so its series are cut from a hundred longer ones."""
    pieces = max(min(_SIMULATED_VALUES // n, _MOST_SERIES) // INTERVALS_SHOWN, 1)
    if not isinstance(process, FittedProcess):
        return process.simulate(n, rng=rng, size=pieces * INTERVALS_SHOWN)
    return np.concatenate(np.hsplit(process.simulate(pieces * n, rng=rng, size=INTERVALS_SHOWN), pieces))


def _choices(influence: Array, scheme: type[BlockScheme]) -> dict[str, int]:
    chosen = {}
    for selector in SELECTORS:
        with suppress(InputError):  # some rules need more values than others
            chosen[selector] = select_for_influence(influence, selector, scheme.lag_window).length
    return chosen


def _pieces(blocks: Blocks, resample: int) -> tuple[Array, Array]:
    lengths = np.broadcast_to(blocks.lengths, blocks.starts.shape)[resample]
    return blocks.starts[resample][lengths > 0], lengths[lengths > 0]
