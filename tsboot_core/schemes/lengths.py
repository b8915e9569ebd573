"""The block length of a scheme: a number, the name of a selector, or None for the default selector."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import ClassVar, Self

from tsboot_core.block_length.curves import checked_length
from tsboot_core.block_length.plug_in import BARTLETT, LagWindow
from tsboot_core.block_length.selection import DEFAULT_SELECTOR, SELECTORS, Selection, select_for_influence
from tsboot_core.data.checks import one_of
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.statistics import Sample

FEWEST_BLOCKS = 5


@dataclass(frozen=True)
class LengthScheme(Scheme):
    block_length: float | str | None = None

    lag_window: ClassVar[LagWindow] = BARTLETT
    whole_length: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if isinstance(self.block_length, str):
            one_of(self.block_length, "block-length selector", SELECTORS)
        elif self.block_length is not None:
            self._set(block_length=checked_length(self.block_length, whole=self.whole_length))

    def describe(self) -> str:
        return super().describe() + (f" of {self.length:,g}" if self.has_length else "")

    @property
    def has_length(self) -> bool:
        return isinstance(self.block_length, int | float)

    @property
    def length(self) -> float:
        assert isinstance(self.block_length, int | float), "the length is chosen when the scheme is fitted"
        return self.block_length

    def _length_from(self, selection: Selection, sample: Sample) -> float:
        return selection.length

    def _with_length(self, sample: Sample) -> tuple[Self, Selection | None]:
        if self.has_length:
            checked_length(self.length, sample.rows.count, whole=self.whole_length)
            return self, None
        selector = str(self.block_length or DEFAULT_SELECTOR)
        selection = select_for_influence(sample.rows.influence, selector, self.lag_window)
        return replace(self, block_length=self._length_from(selection, sample)), selection


def record_length(resampler: Resampler, length: float, count: int, selection: Selection | None) -> None:
    """Keep the selector's evidence and warnings, and warn of too few blocks."""
    resampler.selection = selection
    resampler.warnings += selection.warnings if selection else ()
    if count < FEWEST_BLOCKS * length:
        resampler.warnings.append(
            f"The series holds fewer than five blocks of {length:,g}, so the interval is unsteady and "
            "probably too narrow. Use shorter blocks, or a longer series."
        )
