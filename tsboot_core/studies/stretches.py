"""The stretch test: a long record nearly knows its own value, so intervals from its parts can be scored."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import bdtr

from tsboot_core.batches import child_seed, seed_sequence
from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.bootstrap import bootstrap
from tsboot_core.inference.result import BootstrapResult
from tsboot_core.results import Estimate, Result
from tsboot_core.schemes import Scheme
from tsboot_core.series.checks import whole_number
from tsboot_core.series.series import keep_rows
from tsboot_core.statistics import Statistic, StatisticLike, sample_of
from tsboot_core.types import Array, Progress, Seed

_FEWEST_STRETCHES, _MOST_STRETCHES = 8, 24
_SHORTEST, _USUAL_LENGTH = 30, 120
_BY_CHANCE = 0.05


@dataclass(frozen=True, eq=False)
class StretchTest(Result):
    """The interval from each stretch of a record, and whether it holds the whole record's value.

    Attributes
    ----------
    statistic, whole
        What was estimated, and its value on the whole record.
    length, starts
        The number of values in a stretch, and the place of each stretch's first value, from 0.
    estimate, low, high
        One entry a stretch; NaN where a stretch gave no interval.
    short_low, short_high
        The limits without the allowance for slow drift; None if the method makes none.
    hits, short_hits, share
        Whether each interval holds ``whole``, the same without the allowance, and the share that do.
    confidence_level, explanation, warnings
        As in every result. The kind ``"too_many_misses"`` means more misses than chance explains.
    """

    statistic: Statistic
    whole: float
    length: int
    starts: Array
    estimate: Array
    low: Array
    high: Array
    short_low: Array | None = field(repr=False)
    short_high: Array | None = field(repr=False)
    confidence_level: float
    explanation: str

    @property
    def hits(self) -> Array:
        return (self.low <= self.whole) & (self.whole <= self.high)

    @property
    def short_hits(self) -> Array | None:
        if self.short_low is None or self.short_high is None:
            return None
        return (self.short_low <= self.whole) & (self.whole <= self.short_high)

    @property
    def share(self) -> float:
        return float(self.hits.mean())

    @property
    def warnings(self) -> tuple[Caution, ...]:  # type: ignore[override]
        count, failed, found = len(self.starts), int(np.isnan(self.low).sum()), []
        if bdtr(self.hits.sum(), count, self.confidence_level) < _BY_CHANCE:
            text = (
                "More intervals miss than chance explains, so the interval from the whole record is probably "
                "too narrow too. Look for a trend, a season or a change of level, or allow for drift in full."
            )
            found.append(
                Caution(text, "too_many_misses", figures={"hits": int(self.hits.sum()), "of": count})
            )
        if failed:
            text = (
                f"{failed} of the {count} stretches gave no interval, and count as misses. Try longer ones."
            )
            found.append(Caution(text, "no_interval", figures={"failed": failed, "of": count}))
        return tuple(found)

    @property
    def estimates(self) -> tuple[Estimate, ...]:
        """One for each stretch, named by the values that it spans, from 1."""
        names = (f"values {start + 1:,} to {start + self.length:,}" for start in self.starts)
        return tuple(map(Estimate, names, self.estimate.tolist(), self.low.tolist(), self.high.tolist()))

    def _tests(self) -> list[str]:
        return [f"{self.hits.sum()} of {len(self.starts)} intervals hold the whole record's {self.whole:.5g}"]


def stretch_lengths(n: int) -> list[int]:
    """Lengths worth testing on ``n`` values, the usual one first; none if the record is too short."""
    longest = n // _FEWEST_STRETCHES
    usual = max(n // _MOST_STRETCHES, min(_USUAL_LENGTH, longest))
    return [length for length in dict.fromkeys([usual, usual // 2, longest]) if length >= _SHORTEST]


def stretch_test(
    x: Any,
    statistic: StatisticLike = None,
    *,
    length: int | None = None,
    scheme: Scheme | None = None,
    interval: str | None = None,
    confidence_level: float = 0.95,
    n_resamples: int = 2000,
    rng: Seed = None,
    progress: Progress | None = None,
) -> StretchTest:
    """Check a method on your own record: do the intervals from its stretches hold the whole record's value?

    The record is cut into at least 8 stretches, of which at most 24 are used, evenly spread. Each is part of
    the record, so the test is lenient: with k stretches in all, an error shrinks by √(1 − 1/k), and a right
    method holds a little more often than its level.

    Parameters
    ----------
    x
        The record, of 240 values or more.
    statistic
        As for ``bootstrap``. It must give one number, whose meaning does not depend on the series' length.
    length
        The number of values in a stretch, 30 or more. By default a 24th of the record, but at least 120 if
        that leaves 8 stretches.
    scheme, interval, confidence_level, n_resamples
        The method to test, as for ``bootstrap``.
    rng
        A seed.
    {progress}

    Returns
    -------
    StretchTest
        Each stretch's interval, and which of them hold.

    Examples
    --------
    >>> import tsboot_core as tb
    >>> record = tb.processes.AR1(0.9).simulate(6000, rng=0)
    >>> tb.stretch_test(record, rng=0).share > 0.8
    True
    >>> tb.stretch_test(record, scheme=tb.IID(), rng=0).warnings[0].kind
    'too_many_misses'
    """
    sample, seed = sample_of(x, statistic), seed_sequence(rng)
    length = _checked_length(length, sample.n)
    if sample.statistic.depends_on_length:
        raise InputError(
            f"The {sample.statistic.describe()} changes with the length of the series, so a stretch cannot "
            "be held to the whole record's. Choose another statistic."
        )
    if np.ndim(sample.estimate):
        raise InputError(
            "The stretch test takes one number. Choose one column, and a statistic that gives one."
        )
    count = sample.n // length
    starts = length * np.rint(np.linspace(0, count - 1, min(count, _MOST_STRETCHES))).astype(int)

    results: dict[int, BootstrapResult] = {}
    for number, start in enumerate(starts):
        try:
            results[number] = bootstrap(
                keep_rows(sample.series, slice(start, start + length)),
                sample.statistic,
                scheme=scheme,
                interval=interval,
                confidence_level=confidence_level,
                n_resamples=n_resamples,
                rng=child_seed(seed, number),
            )
        except InputError:
            if not results and number == len(starts) - 1:
                raise  # the settings are at fault, not a stretch
        if progress:
            progress((number + 1) / len(starts))

    numbers = np.full((len(starts), 5), np.nan)
    for number, result in results.items():
        short = (
            (result.drift.short_low, result.drift.short_high) if result.drift else (result.low, result.high)
        )
        numbers[number] = result.estimate, result.low, result.high, *short
    allowed = any(result.drift for result in results.values())
    estimate, low, high, short_low, short_high = numbers.T
    return StretchTest(
        sample.statistic,
        sample.estimate,
        length,
        starts,
        estimate,
        low,
        high,
        short_low if allowed else None,
        short_high if allowed else None,
        float(confidence_level),
        f"Each of {len(starts)} stretches of {length:,} values got its own interval for the "
        f"{sample.statistic.describe()}, to set against the value of all {sample.n:,}.",
    )


def _checked_length(length: int | None, n: int) -> int:
    if not stretch_lengths(n):
        raise InputError(
            f"{n:,} values are too few to cut into {_FEWEST_STRETCHES} stretches of {_SHORTEST}. Use a "
            f"record of at least {_FEWEST_STRETCHES * _SHORTEST}, or a coverage study of a fitted model."
        )
    if length is None:
        return stretch_lengths(n)[0]
    return whole_number(length, "The length of a stretch", _SHORTEST, n // _FEWEST_STRETCHES)
