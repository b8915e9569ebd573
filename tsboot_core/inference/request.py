"""What is asked of an interval, once it has been checked."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass

import numpy as np

from tsboot_core.types import Progress

ALTERNATIVES = ("two-sided", "less", "greater")


@dataclass(frozen=True)
class Request:
    level: float
    n_resamples: int
    seed: np.random.SeedSequence
    alternative: str = "two-sided"
    progress: Progress | None = None
    executor: Executor | None = None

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
