"""A change's limits, held to what is possible: an amount cannot fall by more than all of it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tsboot_core.inference.bounded import Bounded
from tsboot_core.questions.changes.event import Event
from tsboot_core.questions.changes.result import Change
from tsboot_core.results import Estimate
from tsboot_core.series.possible import Range, of_difference, possible_range
from tsboot_core.series.series import Series


def within_possible(found: Change, event: Event) -> Change:
    columns = event.observations.columns
    if found.statistic is None or found.statistic.n_columns == 1:
        series = columns[0]
    else:
        values = [event.observations.values(place) for place in range(len(columns))]
        series = Series.of_columns(values, [column.name for column in columns])
    low, high = possible = found.statistic.possible_on(series) if found.statistic else possible_range(series)

    def held(row: Estimate, ends: Range) -> Estimate:
        return Bounded.of(row._distribution, ends, bent=False).row(row.name, event.method.request, type(row))

    main, relative = held(found.estimates[0], of_difference(possible, possible)), found._relative
    if relative and low >= 0:
        relative = held(relative, (-1.0, np.inf))
    others = (relative if relative and row is found._relative else row for row in found.estimates[1:])
    return replace(
        found,
        _estimates=(main, *others),
        _relative=relative,
        expected_low=found.expected_low.clip(low, high),
        expected_high=found.expected_high.clip(low, high),
    )
