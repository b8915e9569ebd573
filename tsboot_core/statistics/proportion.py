"""How often a pattern of categories occurs."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.dependence.autocorrelation_time import AutocorrelationTime
from tsboot_core.dependence.correlation import centred
from tsboot_core.dependence.vlmc import categories_of, grow_chain
from tsboot_core.errors import InputError
from tsboot_core.series.series import Series
from tsboot_core.statistics.base import Sample, Statistic
from tsboot_core.statistics.moments import Mean
from tsboot_core.statistics.plain.rows import PlainRows
from tsboot_core.statistics.rows import MeanRows, Rows
from tsboot_core.statistics.stabilising import StabilisingTransform, by_counts
from tsboot_core.types import Array


@dataclass(frozen=True)
class Proportion(Statistic):
    """The share of places at which a category, or a run of them, starts.

    Parameters
    ----------
    pattern
        One category, a sequence of them, or a string of one-letter categories such as "CG". By default the
        commonest category.
    from_model
        Give the pattern's probability in the fitted variable length Markov chain, not a count.
    """

    pattern: Any = None
    _: KW_ONLY
    from_model: bool = False
    label = "Proportion"
    bounds = (0.0, 1.0)

    def __post_init__(self) -> None:
        if self.pattern is not None and not isinstance(self.pattern, str):
            items = self.pattern if np.iterable(self.pattern) else [self.pattern]
            self._set(pattern=tuple(item.item() if isinstance(item, np.generic) else item for item in items))
        if self.pattern is not None and len(self.pattern) == 0:
            raise InputError("The pattern is empty. Name at least one category.")

    def describe(self) -> str:
        if self.pattern is None:
            return "proportion of the commonest category"
        items = [self.pattern] if isinstance(self.pattern, str) else self.pattern
        return f"proportion of “{', '.join(map(_spelling, items))}”"

    @property
    def span(self) -> int:
        return len(self.pattern) if isinstance(self.pattern, tuple) else 1

    @property
    def vectorised(self) -> bool:
        return not self.from_model

    def resolved(self, series: Series) -> Proportion:
        categories, codes = categories_of(series.values)
        known = {_spelling(category): category for category in categories.tolist()}
        if self.pattern is None:
            return replace(self, pattern=(categories[np.bincount(codes).argmax()],))
        items = self.pattern
        if isinstance(items, str):
            items = [items] if items in known else items.replace(",", " ").split()
            if len(items) == 1 and items[0] not in known and set(items[0]) <= set(known):
                items = list(items[0])
        for item in items or [self.pattern]:
            if _spelling(item) not in known:
                raise InputError(
                    f"The category {item!r} is not in the series. Choose from: {', '.join(known)}."
                )
        if len(items) > len(series) // 2:
            raise InputError(f"The pattern is {len(items)} long, over half the series. Choose a shorter one.")
        return replace(self, pattern=tuple(known[_spelling(item)] for item in items))

    def values_from(self, series: Series) -> Array:
        return series.values

    def _matches(self, values: Array) -> Array:
        count = values.shape[-1] - self.span + 1
        matches = values[..., :count] == self.pattern[0]
        for offset, category in enumerate(self.pattern[1:], 1):
            matches &= values[..., offset : offset + count] == category
        return matches

    def estimates(self, values: Array) -> Array:
        if self.from_model:
            return np.apply_along_axis(lambda one: grow_chain(one).probability(self.pattern), -1, values)
        return self._matches(values).mean(axis=-1)

    def influences(self, values: Array) -> Array:
        return centred(self._matches(values).astype(float))

    def rows(self, values: Array) -> Rows:
        if self.from_model:
            return PlainRows(self, values)
        return MeanRows(Mean(), self._matches(values).astype(float)[None])

    def stabiliser(self, sample: Sample, memory: AutocorrelationTime | None) -> StabilisingTransform:
        influence = self.influences(sample.values) if self.from_model else sample.rows.influence
        return by_counts(influence, sample.estimate)


def _spelling(category: Any) -> str:
    """Lets 1, 1.0 and "1" name the same category."""
    return str(int(category) if isinstance(category, float) and category.is_integer() else category)
