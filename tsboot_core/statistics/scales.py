"""Scales on which a statistic's error depends less on its value."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core.series.accumulation import increments

_NEARLY_ONE = 1 - 1e-9


@dataclass(frozen=True)
class Scale:
    name: str
    forward: Callable[[Any], Any]
    back: Callable[[Any], Any]
    slope: Callable[[Any], Any]

    def __reduce__(self) -> str:
        # Results hold a scale, and go to other processes; its functions cannot, but its name can.
        return next(name for name, scale in globals().items() if scale is self)


def _inside(r: Any) -> Any:
    return np.clip(r, -_NEARLY_ONE, _NEARLY_ONE)


LINEAR = Scale("linear", lambda v: v, lambda v: v, np.ones_like)
LOG = Scale("log", np.log, lambda v: np.exp(np.minimum(v, 700)), lambda v: 1 / v)
FISHER = Scale("Fisher z", lambda r: np.arctanh(_inside(r)), np.tanh, lambda r: 1 / (1 - _inside(r) ** 2))
# A loss compounds, and can never pass 100%.
GROWTH = Scale("log", lambda loss: increments(loss, "returns"), np.expm1, lambda loss: 1 / (1 + loss))
# An AR(1)'s lag-1 autocorrelation has the variance (1 − ρ²)/n, which the arcsine makes constant.
ARCSINE = Scale(
    "arcsine",
    lambda r: np.arcsin(np.clip(r, -1, 1)),
    lambda angle: np.sin(np.clip(angle, -np.pi / 2, np.pi / 2)),
    lambda r: 1 / np.sqrt(np.maximum(1 - r * r, 1e-6)),
)
