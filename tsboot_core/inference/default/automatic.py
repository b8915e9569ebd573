"""The default, as a scheme."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np

from tsboot_core.dependence.long_memory import MEMORIES
from tsboot_core.errors import InputError
from tsboot_core.inference.default.interval import default_findings
from tsboot_core.inference.finding import Finding
from tsboot_core.inference.request import Request
from tsboot_core.schemes.base import Resampler, Scheme, checked_scheme
from tsboot_core.series.checks import one_of
from tsboot_core.statistics import Sample


@dataclass(frozen=True)
class Automatic(Scheme):
    """The default: whichever method covers best for the question and the statistic.

    For one statistic, autoregressions of its influence series give the standard error, blocks of their
    residuals give the shape of the studentised error, and Student's t allows for the standard error being
    itself an estimate. It makes its own interval, so ``interval`` is best left out.

    Parameters
    ----------
    memory
        Whether to allow for slow drift, which most real records have and a stretch of one seldom proves.
        ``"auto"`` widens the interval as far as the data suggest drift. ``"long"`` allows for it even where
        they do not. ``"short"`` assumes that memory dies out well within the series. Each of the intervals
        "short", "auto" and "long" lies within the next.

    Attributes
    ----------
    resampling
        On a result's scheme, the plain scheme that draws most as this did. By itself it gives other limits.
    block_length
        The length of its blocks; None if it has none.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> lynx = tb.read_series(tb.sample_bytes("lynx"))
    >>> first = tb.bootstrap(lynx, rng=0)
    >>> again = tb.bootstrap(lynx, scheme=first.scheme, interval=first.interval, rng=0)
    >>> first.scheme, again.low == first.low
    (Automatic(), True)
    """

    memory: str = "auto"
    resampling: Scheme | None = field(default=None, init=False, compare=False)

    label = "Automatic method"
    # The second is for a function that depends on the order of the values.
    intervals = ("symmetric_t", "basic")

    def __post_init__(self) -> None:
        one_of(self.memory, "memory", MEMORIES)

    def describe(self) -> str:
        return "the automatic method" if self.resampling is None else self.resampling.describe()

    @property
    def block_length(self) -> float | None:
        return getattr(self.resampling, "block_length", None)

    def having_drawn(self, resampling: Scheme) -> Self:
        """The same settings, with a record of how they drew."""
        fitted = replace(self)
        fitted._set(resampling=resampling)
        return fitted

    def findings(self, sample: Sample, interval: str | None, request: Request) -> list[Finding]:
        """For checked data and settings, what is found of each number of the statistic."""
        if interval in (None, *self.intervals):
            found = default_findings(sample, self.memory, request)
            if interval in (None, self.intervals[0], *(one.interval for one in found)):
                return [replace(one, scheme=self.having_drawn(one.scheme)) for one in found]
        raise InputError(
            f"The {interval!r} interval does not go with Automatic, which makes its own. Leave out the "
            "interval, or choose a scheme such as Circular()."
        )

    def _fit(self, sample: Sample) -> Resampler:
        """Whole series, for those who need them, come from the plain scheme that is most like this."""
        request = Request(0.95, 2, np.random.SeedSequence(0))
        return default_findings(sample, "short", request)[0].scheme.fit(sample)


def scheme_or_default(scheme: Any) -> Scheme:
    return Automatic() if scheme is None else checked_scheme(scheme)
