"""What a scheme must offer. A scheme is frozen settings; fitting it to a sample gives a resampler."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from tsboot_core.batches import Batch, run_batches
from tsboot_core.block_length import Selection
from tsboot_core.cautions import Caution
from tsboot_core.dependence.residuals import ResidualCheck
from tsboot_core.errors import InputError
from tsboot_core.series.checks import whole_number
from tsboot_core.specification import Specification
from tsboot_core.statistics import Sample, Statistic
from tsboot_core.statistics.blocks import Blocks
from tsboot_core.statistics.scales import LINEAR, Scale
from tsboot_core.types import Array, Progress

PLAIN_INTERVALS = ("basic", "percentile", "normal", "log_normal")
STUDENTISED_INTERVALS = ("symmetric_t", "studentized")


class Scheme(Specification, ABC):
    """A way to resample. The first of its ``intervals`` is used when none is named."""

    label: ClassVar[str]
    intervals: ClassVar[tuple[str, ...]] = PLAIN_INTERVALS

    # Set on the scheme of a calibrated result, whose double bootstrap chose its settings afresh each time.
    _as_asked: Scheme | None = None

    def refusal(self, statistic: Statistic) -> str | None:
        """Why the scheme cannot be used with this statistic, or None if it can."""
        return None

    def describe(self) -> str:
        """The scheme as it stands in a sentence, with its main setting."""
        return self.label[0].lower() + self.label[1:]

    def fit(self, sample: Sample) -> Resampler:
        if reason := self.refusal(sample.statistic):
            raise InputError(reason)
        return self._fit(sample)

    def _check_whole(self, name: str, called: str, lowest: int, highest: int | None = None) -> None:
        """Of a setting that may be left open."""
        if (value := getattr(self, name)) is not None:
            self._set(**{name: whole_number(value, called, lowest, highest)})

    @abstractmethod
    def _fit(self, sample: Sample) -> Resampler: ...


@dataclass(frozen=True, eq=False)
class Draws:
    """Raw replicates, along the last axis. ``factor × (values − centre)`` mimics the estimate's error.

    ``errors`` are the replicates' own standard errors, if they were asked for.
    """

    values: Array
    centre: Any
    factor: float = 1.0
    errors: Array | None = None
    linearised: bool = False

    def deviations(self, scale: Scale = LINEAR) -> Array:
        centre = np.asarray(self.centre)[..., None]
        with np.errstate(divide="ignore", invalid="ignore"):
            if self.linearised:
                return self.factor * (self.values - centre) * scale.slope(centre)
            return self.factor * (scale.forward(self.values) - scale.forward(centre))

    def t_values(self, scale: Scale = LINEAR) -> Array:
        """Each replicate's deviation in its own standard errors; not finite where that is undefined."""
        assert self.errors is not None
        scale = LINEAR if self.linearised else scale
        # A resample of one block repeated has an error of zero, or of rounding noise.
        errors = np.where(self.errors > 1e-9 * np.nanmax(self.errors, initial=0), self.errors, np.nan)
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.deviations(scale) / (self.factor * errors * scale.slope(self.values))


class Resampler(ABC):
    """A scheme fitted to one sample."""

    factor = 1.0
    threads = True
    selection: Selection | None = None
    model: Any = None
    # The replicates come from the influence series, not from the statistic itself.
    linearised = False
    # The paper takes the variance about the estimate, not about the replicates' mean.
    spread_about_estimate = False
    # A model's residuals are drawn one by one, so a failed check of them is a reason to doubt the result.
    independent_residuals = True
    # Its blocks count values, even for a statistic whose rows are windows.
    blocks_hold_values = False

    def __init__(self, scheme: Scheme, sample: Sample) -> None:
        self.scheme = scheme
        self.sample = sample
        self.warnings: list[Caution] = []

    @property
    @abstractmethod
    def cells(self) -> int:
        """Roughly how many numbers one replicate takes."""

    def centre(self, seed: np.random.SeedSequence) -> Any:
        """The value that plays the truth's part among the replicates: usually the data's own."""
        return self.sample.rows.value

    @abstractmethod
    def replicate(self, batch: Batch, studentise: bool) -> tuple[Array, Array | None]:
        """The replicates of a batch, and if asked each one's standard error."""

    @cached_property
    def model_checks(self) -> tuple[ResidualCheck, ...]:
        """Tests of whether the model's residuals are independent, if it has any."""
        return ()

    def count(self, n_resamples: int) -> int:
        return n_resamples

    def standard_error(self) -> Any:
        """The estimate's standard error, found as a replicate's own is."""
        raise InputError(f"{self.scheme.label} cannot be studentised. Choose another interval.")

    def row_blocks(self, batch: Batch) -> Blocks | None:
        """The blocks that each replicate is made of; None for a scheme that has none."""
        return None

    def series(self, batch: Batch, length: int | None = None) -> Array:
        """Whole resampled series, one a row, as long as the data unless ``length`` is given."""
        raise InputError(f"{self.scheme.label} draws no new series. Choose plain blocks or a fitted model.")

    def keep_length(self, length: int | None) -> None:
        """For a scheme that leaves the values where they are, refuse any other length."""
        if length not in (None, self.sample.n):
            raise InputError(
                f"{self.scheme.label} leaves each value in its place, so its series have the data's length. "
                "Choose blocks or a fitted model."
            )

    def draw(
        self,
        seed: np.random.SeedSequence,
        n_resamples: int,
        *,
        studentise: bool = False,
        progress: Progress | None = None,
    ) -> Draws:
        parts = run_batches(
            lambda batch: self.replicate(batch, studentise),
            seed,
            self.count(n_resamples),
            self.cells,
            threads=self.threads and self.sample.statistic.vectorised,
            progress=progress,
        )
        values = np.concatenate([values for values, _ in parts], axis=-1)
        errors = np.concatenate([e for _, e in parts if e is not None], axis=-1) if studentise else None
        return Draws(values, self.centre(seed), self.factor, errors, self.linearised)


def checked_scheme(scheme: Any) -> Scheme:
    if isinstance(scheme, type) and issubclass(scheme, Scheme):
        raise InputError(f"The scheme lacks its brackets. Write {scheme.__name__}().")
    if not isinstance(scheme, Scheme):
        raise InputError(f"{scheme!r} is not a scheme. Pass one such as Circular() or ARSieve().")
    return scheme
