"""The answer for many series."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.results import Estimate, Result, rejects
from tsboot_core.schemes import Scheme
from tsboot_core.statistics import Statistic
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class ManySeries(Result):
    """An interval for each series, as ``bootstrap_each`` returns it. ``result["name"]`` gives one.

    Attributes
    ----------
    names
        Every series that was given, in order. Each is in ``together`` or in ``left_out``.
    together
        Each series' ``Estimate``, with limits that hold for all the series at once.
    alone
        Each series' own ``BootstrapResult``, whose limits do not allow for having looked at the others.
    left_out
        For each series that has no interval, the reason.
    p_values
        If ``best`` was asked for, the lowest level of significance at which each series is ruled out.
    statistic, scheme, interval, alternative
        What was asked for. Passing them back with the same seed repeats the result.
    confidence_level, explanation, warnings
        How often all the intervals should hold, the method in words, and reasons for doubt, one of each kind.
    """

    names: tuple[str, ...]
    together: Mapping[str, Estimate]
    alone: Mapping[str, BootstrapResult]
    left_out: Mapping[str, str]
    p_values: Mapping[str, float]
    statistic: Statistic
    scheme: Scheme | None
    interval: str | None
    confidence_level: float
    explanation: str
    warnings: tuple[Caution, ...]
    alternative: str = "two-sided"

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """Those of ``together``."""
        return tuple(self.together.values())

    @property
    def best(self) -> tuple[str, ...]:
        """The series that cannot be ruled out as the best, the likeliest first. Empty if it was not asked."""
        kept = [name for name, p in self.p_values.items() if not rejects(p, self.confidence_level)]
        return tuple(sorted(kept, key=lambda name: -self.p_values[name]))

    def p_value(self, null: float = 0.0) -> Array:
        """For each series of ``together`` being truly ``null``, allowing for having tested them all."""
        return np.array([row.p_value(null) for row in self.estimates])

    def __getitem__(self, name: str) -> Estimate:
        if name in self.left_out:
            raise InputError(f"“{name}” has no interval. {self.left_out[name]}")
        if name not in self.together:
            raise InputError(f"There is no series called {name!r}. Choose one of: {listed(self.names)}.")
        return self.together[name]

    def to_frame(self) -> pd.DataFrame:
        """A row for every series that was given, with its limits alone, its warnings, or why it has none."""
        frame = super().to_frame()
        for column, field in (("low_alone", "low"), ("high_alone", "high"), ("n", "n")):
            frame[column] = [getattr(result, field) for result in self.alone.values()]
        if self.p_values:
            frame["p_value"] = pd.Series(self.p_values)
            frame["among_best"] = pd.array(frame.index.isin(self.best), "boolean")
        frame["warnings"] = [
            ", ".join(dict.fromkeys(warning.kind for warning in result.warnings))
            for result in self.alone.values()
        ]
        frame = frame.astype({"n": "Int64"}).reindex(pd.Index(self.names, name="name"))
        frame["left_out"] = [self.left_out.get(name, "") for name in self.names]
        return frame.fillna({"warnings": ""})

    def _tests(self) -> list[str]:
        return [f"cannot be ruled out as the best: {listed(self.best)}"] if self.best else []
