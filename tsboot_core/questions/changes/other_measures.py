"""A level that holds can hide a change in the spread or in a tail."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.questions.changes.result import Change
from tsboot_core.statistics import Quantile, StandardDeviation, Statistic
from tsboot_core.types import Array

_FEWEST, _FEWEST_BEYOND = 20, 10  # values on each side of the date
_BATCHES, _WORTH_ASKING = 20, 3.5
_PLAIN = 0.002
_LOPSIDED = 3  # how much further one tail must move than the other, to be named in place of the spread
_NAMES = {0.99: "99th", 0.9: "90th", 0.1: "10th", 0.01: "1st"}


def other_measure(values: Array, split: int | None, ask: Callable[[Statistic], Change]) -> list[Caution]:
    """A note, if one plainly changed at the row ``split``, or with None at any row.

    A rough test on batch means spares most series the full question.
    """
    for statistic in _suspects(values, split):
        with suppress(InputError):
            if (found := ask(statistic)).p_value(0) < _PLAIN:
                q = getattr(statistic, "q", None)
                name = f"{_NAMES[q]} percentile" if q else "spread"
                text = (
                    f"The {name} clearly {'rose' if found.estimate > 0 else 'fell'}, though the level shows "
                    "no clear change. Ask about that."
                )
                figures = {"measure": name, "q": q, "estimate": found.estimate}
                return [Caution(text, "other_measure", figures=figures)]
    return []


def _suspects(values: Array, split: int | None) -> Iterator[Statistic]:
    fewest = len(values) // 2 if split is None else min(split, len(values) - split)
    if fewest < _FEWEST:
        return
    tails = [q for q in _NAMES if fewest * min(q, 1 - q) >= _FEWEST_BEYOND]
    middle, *limits = np.quantile(values, [0.5, *tails])
    for q, limit in zip(tails, limits, strict=True):
        if (row := _rough_step(values > limit, split)) is not None:
            own, opposite = np.quantile(values[row:], [q, 1 - q]) - np.quantile(values[:row], [q, 1 - q])
            if abs(own) > _LOPSIDED * abs(opposite):
                yield Quantile(q)
    if _rough_step(np.abs(values - middle), split) is not None:
        yield StandardDeviation()


def _rough_step(values: Array, split: int | None) -> int | None:
    """The row at which the mean seems to step, if it does."""
    n = len(values)
    if split is None:
        starts = np.linspace(0, n, 2 * _BATCHES, endpoint=False).astype(int)
    else:
        starts = np.linspace([0, split], [split, n], _BATCHES, endpoint=False).T.ravel().astype(int)
    counts = np.diff(starts, append=n)
    gaps = np.add.reduceat(values, starts, dtype=float) - counts * values.mean()
    gains = np.cumsum(gaps)[:-1] ** 2 / (starts[1:] * (1 - starts[1:] / n))
    best = int(gains.argmax()) if split is None else _BATCHES - 1
    noise = ((gaps**2 / counts).sum() - gains[best]) / (len(starts) - 2)
    return int(starts[best + 1]) if gains[best] > _WORTH_ASKING**2 * noise else None
