"""A statistic of several independent runs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from tsboot_core.errors import InputError
from tsboot_core.series.runs import Runs
from tsboot_core.statistics import Proportion, Sample, Statistic, sample_of
from tsboot_core.statistics.rows import MeanRows, Rows
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class PooledSample(Sample):
    """The runs' values end to end, without the rows that would look across the end of a run.

    If it is ``averaged``, its estimate is that of each run by itself, averaged by their lengths.
    """

    runs: Runs
    averaged: bool = False

    @property
    def weights(self) -> Array:
        return np.diff(self.runs.edges) / self.n

    @property
    def length(self) -> int:
        return round(float(self.weights @ np.diff(self.runs.edges)))

    def each_run(self) -> list[Sample]:
        spans = zip(self.runs.series, pairwise(self.runs.edges), strict=True)
        return [Sample(series, self.statistic, self.values[..., start:end]) for series, (start, end) in spans]

    @cached_property
    def _window(self) -> tuple[int, int]:
        """The values in a row, and how far apart the rows start."""
        statistic = self.statistic
        return getattr(statistic, "window", None) or statistic.span, getattr(statistic, "step", None) or 1

    @cached_property
    def _kept_starts(self) -> Array:
        window, step = self._window
        starts, edges = np.arange(0, self.n - window + 1, step), self.runs.edges
        return starts[starts + window <= edges[edges.searchsorted(starts, "right")]]

    @property
    def row_edges(self) -> Array:
        return np.unique(self._kept_starts.searchsorted(self.runs.edges))

    @cached_property
    def rows(self) -> Rows:
        rows = Sample(self.series, self.statistic, self.values).rows
        if self._window == (1, 1) or not isinstance(rows, MeanRows):
            return rows
        return rows.only(self._kept_starts // self._window[1])

    @cached_property
    def estimate(self) -> float:
        if self.averaged:
            return float(self.weights @ [run.estimate for run in self.each_run()])
        if self.statistic.span > 1:
            return float(self.rows.value)
        return Sample(self.series, self.statistic, self.values).estimate


def pooled_sample(runs: Runs, statistic: Statistic) -> PooledSample:
    if not isinstance(statistic, Proportion):
        # Settings that follow the time axis or the length, such as a spectrum's window, are a run's.
        statistic = statistic.resolved(min(runs.series, key=len))
    whole = sample_of(runs.pooled(), statistic, several=True)
    if (shortest := min(map(len, runs.series))) < 2 * whole.statistic.span:
        raise InputError(
            f"A run of {shortest:,} values is too short for the {whole.statistic.describe()}. "
            "Leave it out, or choose a smaller lag."
        )
    return PooledSample(whole.series, whole.statistic, whole.values, runs)
