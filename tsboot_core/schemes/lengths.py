"""The block length of a scheme: a number, the name of a selector, or None for the default selector."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import KW_ONLY, dataclass, replace
from typing import ClassVar

from tsboot_core.block_length.curves import checked_length
from tsboot_core.block_length.plug_in import BARTLETT, LagWindow
from tsboot_core.block_length.selection import DEFAULT_SELECTOR, SELECTORS, Selection, select_for_influence
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.schemes.base import Resampler, Scheme
from tsboot_core.series.checks import one_of
from tsboot_core.statistics import Sample
from tsboot_core.types import Array

FEWEST_BLOCKS = 5


@dataclass(frozen=True)
class LengthScheme(Scheme):
    block_length: float | str | None = None
    _: KW_ONLY
    oscillating: bool | None = None

    lag_window: ClassVar[LagWindow] = BARTLETT
    whole_length: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.oscillating not in (None, True, False):
            raise InputError(f"oscillating is {self.oscillating!r}. Give True, False, or None to detect it.")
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

    def select(self, influence: Array) -> Selection:
        """What the scheme's selector makes of an influence series."""
        selector = self.block_length if isinstance(self.block_length, str) else DEFAULT_SELECTOR
        return select_for_influence(influence, selector, self.lag_window, self.oscillating)

    def _fit(self, sample: Sample) -> Resampler:
        blocked = self._blocked(sample)
        count, scheme, selection = self._count(blocked), self, None
        if self.has_length:
            checked_length(self.length, count, whole=self.whole_length)
        else:
            selection = self.select(blocked.rows.influence)
            scheme = replace(self, block_length=self._length_from(selection, blocked), oscillating=None)
        resampler = scheme._resampler(sample)
        resampler.selection = selection
        resampler.warnings += selection.warnings if selection else ()
        if count < FEWEST_BLOCKS * scheme.length:
            text = (
                f"The series holds fewer than five blocks of {scheme.length:,g}, so the interval is unsteady "
                "and probably too narrow. Use shorter blocks, or a longer series."
            )
            resampler.warnings.append(Caution(text, "few_blocks", figures={"block_length": scheme.length}))
        return resampler

    def _blocked(self, sample: Sample) -> Sample:
        """What the blocks are cut from."""
        return sample

    def _count(self, blocked: Sample) -> int:
        """Its length, in the units of the block length."""
        return blocked.rows.count

    def _length_from(self, selection: Selection, sample: Sample) -> float:
        return selection.length

    @abstractmethod
    def _resampler(self, sample: Sample) -> Resampler:
        """Called once the length is a number."""
