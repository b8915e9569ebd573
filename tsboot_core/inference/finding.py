"""What a method finds out about one number, before that is made into a result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.request import Request
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import Sample
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class Finding:
    """``deviations`` mimic the estimate's error. There is one for each resample, NaN where it is undefined.

    ``evidence`` holds what else the result shows of the method, by the names of its fields.
    """

    sample: Sample
    distribution: SamplingDistribution
    deviations: Array
    scheme: Scheme
    interval: str
    explanation: str
    warnings: tuple[Caution, ...]
    evidence: dict[str, Any] = field(default_factory=dict)

    @property
    def bias(self) -> float:
        return float(self.deviations[np.isfinite(self.deviations)].mean())


# A method: it gives a finding for each number of the sample's statistic.
Find = Callable[[Sample, Request], list[Finding]]
