"""What is asked about a change, once it has been checked: the series, its controls and the dates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.inference.cautions import was_detrended
from tsboot_core.inference.combining import Transformed
from tsboot_core.inference.distribution import SamplingDistribution
from tsboot_core.inference.linear.method import LinearMethod
from tsboot_core.least_squares import Fit
from tsboot_core.questions.changes.step_models import likely_rows
from tsboot_core.questions.sums.answers import Coefficient, is_logged
from tsboot_core.questions.sums.dates import axis_of, place_in_words, searched
from tsboot_core.questions.sums.observations import Column, Observations, columns_of, lined_up
from tsboot_core.results import Estimate
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

_FEWEST_PRESENT = 0.8  # of a control's values, on each side of the date; the others are interpolated


@dataclass(frozen=True, eq=False)
class Event:
    """``controls`` has a column for each name. If the date was found, ``search`` is the fit without it.

    That search may have gone ``anywhere``, up to the ends, and found ``others``: the rows of further steps.
    """

    observations: Observations
    split: int
    controls: Array
    names: tuple[str, ...]
    trend: bool | None
    season: bool | int | None
    method: LinearMethod
    search: Fit | None = None
    has_end: bool = False
    anywhere: bool = False
    others: tuple[int, ...] = ()
    is_sure: bool = False  # whether the dates are so plain that they count as known (Bai 1997)
    is_estimated: bool = False  # whether the values estimate a statistic, and so err after the date too

    @property
    def after(self) -> Array:
        return np.arange(self.observations.n) >= self.split

    @property
    def end(self) -> int:
        """The row of the next step, or the number of rows."""
        return next((row for row in self.others if row > self.split), self.observations.n)

    @property
    def logged(self) -> bool:
        return is_logged(self.observations.columns[0])

    def ending(self, end: int) -> Event:
        """Without the rows from ``end`` on."""
        return replace(self, observations=self.observations.head(end), controls=self.controls[:end])

    def allowing_for_search(self, single: SamplingDistribution) -> SamplingDistribution:
        if self.search is None or self.is_sure:
            return single
        return searched(single, self.search, self.anywhere)

    def time_at(self, row: int) -> Any:
        shown = self.observations.axis.shown
        time = (axis_of(self.observations) if shown is None else shown)[row]
        return time.item() if isinstance(time, np.generic) else time

    def stretch(self) -> str:
        """As in "The values from 1899 on"."""
        first, last = (place_in_words(self.observations, row) for row in (self.split, self.end - 1))
        return f"The values from {first} {f'to {last}' if self.has_end or self.others else 'on'}"

    def fields(self, change: SamplingDistribution, relative: Estimate | None) -> dict[str, Any]:
        """Those of a ``Change`` that do not depend on the baseline."""
        values, split, request = self.observations.values()[: self.end], self.split, self.method.request
        total = Transformed.affine(change, 0, len(values) - split).row("total", request)
        rows = change.row("change", request, Coefficient), relative, total if self.has_end else None
        return {
            "_estimates": tuple(filter(None, rows)),
            "_relative": relative,
            "_total": total,
            "at": self.time_at(split),
            "until": self.time_at(len(values) - 1),
            "n_before": split,
            "n_after": len(values) - split,
            "logged": self.logged,
            "raw": float(values[split:].mean() - values[:split].mean()),
        }

    def likely(self, long_run_variance: Callable[[], float]) -> dict[str, Any]:
        """The fields that give the range of a date that was found."""
        if self.search is None:
            return {}
        first, last = likely_rows(self.search, long_run_variance(), self.split, self.others)
        rows = first, min(last, self.observations.n - 1)
        return {"likely_rows": rows, "likely_dates": tuple(map(self.time_at, rows))}

    def closing_sentences(self) -> list[str]:
        search = "The interval is widened because the date was searched for (Miller and Siegmund 1982)."
        if self.is_sure:
            search = "The date was searched for, and is so plain that it counts as known (Bai 1997)."
        cause = "A change at a date is not proof of its cause: something else may have changed then too."
        return [cause] if self.search is None else [search, cause]

    def warnings(self, other_step: int | None) -> list[Caution]:
        """Those that hold for any baseline."""
        found = []
        if other_step is not None:
            text = (
                f"The level steps at about {place_in_words(self.observations, other_step)}, and this figure "
                "mixes that in. Check the date, or keep a stretch that leaves the other step out."
            )
            found.append(Caution(text, "shift", figures={"at": self.time_at(other_step)}))
        if was_detrended(self.observations.columns[0]):
            text = "Removing a trend beforehand removes part of a step too. Allow for a trend here instead."
            found.append(Caution(text, "detrended"))
        return found


def aligned_controls(own: list[Column], controls: Any, observations: Observations) -> tuple[Array, list[str]]:
    """A column for each control at the rows of the ``observations``, NaN where it has no value."""
    columns = [] if controls is None else columns_of(controls)
    names = [column.series.name for column in columns]
    if len(set(names)) < len(names):
        names = [f"{name} ({place})" for place, name in enumerate(names, 1)]
    if not columns:
        return np.empty((observations.n, 0)), names
    both = lined_up([*own, *map(Column.called, columns, names)])
    rows = both.complete([column.values for column in both.columns[: len(own)]]).rows[: observations.n]
    return np.column_stack([column.values[rows] for column in both.columns[len(own) :]]), names


def usable_controls(event: Event) -> tuple[Event, list[Caution]]:
    """With their few gaps filled. Those that cannot serve are left out, and named."""
    own, places, kept = event.observations.values(), event.observations.places, {}
    reasons: dict[str, list[str]] = {}
    for name, column in zip(event.names, event.controls.T, strict=True):
        present = ~np.isnan(column)
        if min(present[: event.split].mean(), present[event.split :].mean()) < _FEWEST_PRESENT:
            reasons.setdefault("too few values before or after the date", []).append(name)
        elif not np.nanstd(column[: event.split]) > 0:
            reasons.setdefault("no movement before the date", []).append(name)
        elif np.array_equal(column, own):
            reasons.setdefault("the same values as the series itself", []).append(name)
        else:
            kept[name] = column if present.all() else np.interp(places, places[present], column[present])
    if not reasons:
        return replace(event, controls=np.column_stack([*kept.values()]) if kept else event.controls), []
    why = "; ".join(
        f"{listed(names)} {'has' if len(names) == 1 else 'have'} {it}" for it, names in reasons.items()
    )
    if not kept:
        raise InputError(f"No control can be used: {why}. Choose series that cover the same times, or none.")
    subjects = [name for names in reasons.values() for name in names]
    caution = Caution(f"Some controls were left out: {why}.", "left_out", subjects=subjects)
    return replace(event, controls=np.column_stack([*kept.values()]), names=tuple(kept)), [caution]
