"""What is asked of an interval. Every question checks its settings here."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from tsboot_core.batches import seed_sequence
from tsboot_core.series.checks import checked_level, checked_resamples, one_of
from tsboot_core.types import Progress, Seed

ALTERNATIVES = ("two-sided", "less", "greater")


@dataclass(frozen=True)
class Confidence:
    level: float
    alternative: str = field(default="two-sided", kw_only=True)

    @property
    def one_sided(self) -> bool:
        return self.alternative != "two-sided"

    @property
    def tail(self) -> float:
        """How often the truth may lie beyond one limit."""
        return 1 - self.level if self.one_sided else (1 - self.level) / 2

    @property
    def two_sided_level(self) -> float:
        """That of the two-sided interval which has such tails."""
        return abs(1 - 2 * self.tail) if self.one_sided else self.level


@dataclass(frozen=True)
class Request(Confidence):
    n_resamples: int
    seed: np.random.SeedSequence
    progress: Progress | None = None
    executor: Executor | None = None

    @classmethod
    def checked(
        cls,
        level: float,
        alternative: str,
        n_resamples: int,
        rng: Seed,
        progress: Progress | None,
        executor: Executor | None = None,
    ) -> Self:
        settings = (
            checked_level(level),
            checked_resamples(n_resamples),
            seed_sequence(rng),
            progress,
            executor,
        )
        return cls(*settings, alternative=one_of(alternative, "alternative", ALTERNATIVES))

    def part(self, done: float, among: float) -> Self:
        """For one of several equal parts of the work, after some are ``done``."""
        report = self.progress
        return replace(self, progress=report and (lambda share: report(min((done + share) / among, 1.0))))

    def report(self, share: float) -> None:
        if self.progress:
            self.progress(share)
