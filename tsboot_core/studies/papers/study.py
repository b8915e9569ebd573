"""What every exhibit is given to work with, and what it hands back."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import numpy as np

from tsboot_core.batches import child_seed
from tsboot_core.processes import Process
from tsboot_core.studies.papers.checks import Check
from tsboot_core.studies.papers.plots import Plot
from tsboot_core.types import Array, Progress

T = TypeVar("T")
Measure = Callable[[Array, np.random.SeedSequence], Any]

_TASKS = 50
_VALUES_AT_ONCE = 1_000_000


@dataclass(frozen=True, eq=False)
class Reproduction:
    """``size`` says how much was simulated; ``notes`` say where we depart from the paper or lack its data."""

    checks: tuple[Check, ...]
    plots: tuple[Plot, ...]
    size: str
    notes: tuple[str, ...] = ()


@dataclass
class Study:
    """Hands out random streams in order, spreads the runs over an executor, and reports progress."""

    runs: int
    full: bool
    root: np.random.SeedSequence
    progress: Progress | None = None
    executor: Executor | None = None
    # An exhibit says how often it will call ``measure``.
    stages: int = 1
    _stages_done: int = 0
    _streams: int = 0

    def pick(self, quick: T, full: T) -> T:
        return full if self.full else quick

    def seed(self) -> np.random.SeedSequence:
        self._streams += 1
        return child_seed(self.root, self._streams)

    def simulate(self, process: Process, n: int, runs: int | None = None) -> Array:
        return process.simulate(n, rng=self.seed(), size=runs or self.runs)

    def sampling_distribution(self, process: Process, n: int, estimate: Callable[[Array], Array]) -> Array:
        """An estimator over so many series that its error is small beside that of the runs."""
        count, at_once = self.pick(4000, 40_000), _VALUES_AT_ONCE // n
        sizes = [min(at_once, count - first) for first in range(0, count, at_once)]
        return np.concatenate([estimate(self.simulate(process, n, size)) for size in sizes])

    def measure(self, measure: Measure, series: Array) -> Array:
        """``measure(x, seed)`` for each series, one result a row. An executor changes no result."""
        numbers = np.array_split(np.arange(len(series)), min(_TASKS, len(series)))
        task, results = partial(_measure_some, measure, self.seed()), []
        for part in (self.executor.map if self.executor else map)(
            task, numbers, [series[i] for i in numbers]
        ):
            results += part
            if self.progress:
                self.progress((self._stages_done + len(results) / len(series)) / self.stages)
        self._stages_done += 1
        return np.array(results, dtype=float)


def _measure_some(measure: Measure, seed: np.random.SeedSequence, numbers: Array, series: Array) -> list[Any]:
    return [measure(x, child_seed(seed, int(number))) for number, x in zip(numbers, series, strict=True)]
