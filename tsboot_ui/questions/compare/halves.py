"""One series before and after a date, as two independent groups. The Change page shows it."""

from functools import cached_property
from typing import Any

import numpy as np

from tsboot_core import InputError
from tsboot_core.limits import MIN_VALUES
from tsboot_core.series import typed_time
from tsboot_core.series.prepare import keep_rows
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import quantity
from tsboot_ui.presentation.wording import moment
from tsboot_ui.questions.compare.selection import Each, Selection
from tsboot_ui.questions.options import axis


class Halves(Selection):
    """The series is prepared whole, and then cut: at the option "cut", or else in the middle."""

    by, design, loss, shared = "cut", "independent", None, False

    @cached_property
    def position(self) -> int | None:
        """Where "after" begins; None without a date that suits this series."""
        times, cut = axis(self.series), self.chosen("cut")
        if len(times) < 2 * MIN_VALUES:
            raise InputError(f"Cutting needs at least {2 * MIN_VALUES} values. Use a longer series.")
        try:
            typed = typed_time(self.series.axis, cut) if self.series.axis.is_dated else None
            time = typed.start if typed else float(cut)
            position = int(np.argmax(np.r_[times >= time, True]))
        except (TypeError, ValueError, OverflowError):
            return None
        if not MIN_VALUES <= position <= len(times) - MIN_VALUES:
            raise InputError(
                f"Cutting at {cut} leaves fewer than {MIN_VALUES} values on one side. Choose a time from "
                f"{moment(self.series, MIN_VALUES)} to {moment(self.series, len(times) - MIN_VALUES)}."
            )
        return position

    @property
    def lacks_a_date(self) -> bool:
        return self.position is None

    @cached_property
    def offered(self) -> Each:
        return cached(_halves, self.series, self.position or len(self.series) // 2)

    def source(self) -> tuple[Each, list[str]]:
        (before, after), cut = self.offered, self.position or len(self.series) // 2
        values = "series" if self.analysis.process else "series.to_pandas().iloc"
        if len(self.series.columns) > 1 and self.statistic.n_columns == 1:
            values = "series.column(0).to_pandas().iloc"
        return self.offered, [
            f"values = {values}",
            f"each = {{{before!r}: values[:{cut}], {after!r}: values[{cut}:]}}",
        ]

    def allowed_steps(self, steps: Any, *, jointly: bool = False) -> tuple[Any, Any]:
        return (), ()

    @cached_property
    def labels(self) -> dict[str, str]:
        return {name: name for name in self.offered}

    @cached_property
    def measure(self) -> quantity.Quantity:
        return quantity.quantity_of(self.analysis)


def _halves(series: Any, position: int) -> Each:
    when = moment(series, position)
    parts = {f"Before {when}": slice(position), f"From {when}": slice(position, None)}
    return {name: keep_rows(series, rows) for name, rows in parts.items()}
