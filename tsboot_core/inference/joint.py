"""One statistic of several series, whose evidence of long memory is pooled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tsboot_core.dependence.long_memory import Allowance, pooled
from tsboot_core.inference.combining import Adjusted
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.statistics.scales import Scale
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False, kw_only=True)
class Reweighed(Adjusted):
    """With another ``allowance``. If ``only_wider``, a limit that lay further out stays there."""

    scale: Scale
    only_wider: bool

    def limit(self, probabilities: Array) -> Array:
        (single,), scale = self.parts, self.scale
        short = single.short.limit(np.append(probabilities, 0.5))
        # Pooling settles how slow the drift is, so the allowance needs no heavier tail of its own.
        factors = self.allowance.error_factor if self.allowance else 1.0
        with np.errstate(all="ignore"):
            middle = scale.forward(short[-1])
            found = np.clip(
                scale.back(middle + factors * (scale.forward(short[:-1]) - middle)), *self.possible
            )
        own = single.limit(probabilities) if self.only_wider else short[:-1]
        return np.where(probabilities < 0.5, np.fmin(own, found), np.fmax(own, found))

    def widening(self, tail: float) -> float:
        own = self.parts[0].widening(tail) if self.only_wider else 1.0
        return max(self.allowance.error_factor if self.allowance else 1.0, own)


def with_pooled_drift(
    parts: Sequence[SamplingDistribution], scale: Scale, *, only_wider: bool
) -> list[SamplingDistribution]:
    """Each with the allowance that all of them together call for."""

    def reweighed(part: SamplingDistribution, allowance: Allowance | None) -> SamplingDistribution:
        if allowance is None or part.allowance is None or (only_wider and allowance.factors.max() == 1):
            return part
        return replace(
            Reweighed._like(part, scale=scale, only_wider=only_wider),
            allowance=allowance,
            standard_error=(part.standard_error or 0) * allowance.error_factor / part.allowance.error_factor,
            degrees_of_freedom=allowance.degrees_of_freedom,
        )

    if len(parts) < 2:
        return list(parts)
    return list(map(reweighed, parts, pooled([part.allowance for part in parts])))
