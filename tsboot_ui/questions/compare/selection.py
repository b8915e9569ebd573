"""The series that are compared: where they come from, what each is for, and which design suits them."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import tsboot_core as tb
from tsboot_core import InputError, Series
from tsboot_core.questions.comparing import choose_design, share_times, without_erasing
from tsboot_core.questions.groups import MAX_RECORDINGS
from tsboot_core.reading import ForecastRoles, forecast_roles, group_names
from tsboot_ui.model import added_files, catalog
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import quantity
from tsboot_ui.questions import members
from tsboot_ui.questions.asked import Asked, Unasked

Each = dict[str, Series | InputError]


def selection(asked: Asked) -> Selection:
    """Made once for each asking, since every option and every part of the answer consults it."""
    if isinstance(asked, Selection):
        return asked
    if "selection" not in vars(asked):
        vars(asked)["selection"] = asked.question.select(asked.analysis)
    return vars(asked)["selection"]


class Selection(Asked):
    """Compare's options, with what follows from them."""

    @property
    def lacks_a_date(self) -> bool:
        return False

    @cached_property
    def by(self) -> str:
        return self["by"]

    @cached_property
    def offered(self) -> Each:
        if self.by == "tremor":
            return {name: series for group in _tremor().values() for name, series in group.items()}
        if self.by == "file" and not added_files.added(self.analysis):
            return {}
        return members.each(self.analysis, self.by)

    @cached_property
    def readable(self) -> list[str]:
        return [name for name, series in self.offered.items() if self._is_comparable(series)]

    def _is_comparable(self, series: Series | InputError) -> bool:
        words = self.series.is_categorical and self.by != "tremor"
        return isinstance(series, Series) and (words or not series.is_categorical)

    @cached_property
    def roles(self) -> ForecastRoles:
        return forecast_roles(self.readable, wary=self.by != "column" and self.chosen("design") != "paired")

    @cached_property
    def actual(self) -> str | None:
        return self["actual"] if self["holding"] == "forecasts" else None

    @cached_property
    def loss(self) -> str | None:
        return None if self["holding"] == "values" else self["loss"]

    @cached_property
    def names(self) -> list[str]:
        """Those that are compared, in the file's order."""
        only = set(self["only"])
        return [name for name in self.offered if (name in only or not only) and name != self.actual]

    def source(self) -> tuple[Each, list[str]]:
        """Those of ``names`` and what happened, unprepared, with the script that makes them as ``each``."""
        if self.by == "tremor":
            return self.offered, [
                "each = {",
                "    f'{time}, repeat {number}': series",
                "    for time, repeats in tb.tremor_study().items()",
                "    for number, series in enumerate(repeats, 1)",
                "}",
            ]
        if not self.offered:
            own = isinstance(self.analysis.source, File)
            raise Unasked(
                f"Add the files to compare with {self.analysis.source.name}, one series each."
                if own
                else "Add two or more files, one series each. The first replaces the sample on every page."
            )
        return members.chosen(self, also=[self.actual] if self.actual else [])

    @cached_property
    def statistic(self) -> Any:
        if self.by == "tremor":
            return catalog.make_statistic(self["statistic"])
        return tb.Mean() if self.loss or self["design"] == "paired" else self.analysis.statistic

    def allowed_steps(self, steps: tuple[tb.Step, ...], *, jointly: bool = False) -> tuple[Any, Any]:
        """Those that erase nothing that is compared, and a note for the others."""
        levels = "changes" if self.chosen("changes") is True else "levels"
        compared = "forecasts" if self.loss else levels if self.statistic.is_level else "other"
        return without_erasing(() if self.by == "tremor" else steps, compared, jointly=jointly)

    @cached_property
    def steps(self) -> tuple[tb.Step, ...]:
        return self.allowed_steps(self.analysis.steps)[0]

    @cached_property
    def prepared(self) -> Each:
        each = [(name, self.offered[name]) for name in self.names]
        return cached(_prepared, each, self.steps) if self.steps else dict(each)

    @cached_property
    def usable(self) -> dict[str, Any]:
        return {name: series for name, series in self.prepared.items() if self._is_comparable(series)}

    @cached_property
    def shared(self) -> bool:
        """Whether they share their times."""
        series = list(self.usable.values())
        return self.by != "tremor" and cached(share_times, series, one_table=self.by == "column")

    @cached_property
    def design(self) -> str:
        if self["design"] != "auto":
            return self["design"]
        facts = {"shared": self.shared, "repeats": self.by == "tremor" or self["repeats"]}
        return choose_design(len(self.usable), self.statistic, forecasts=bool(self.loss), **facts)

    @cached_property
    def applied(self) -> tuple[Analysis, tuple[tb.Caution, ...]]:
        """The analysis as it is answered, and a note for each of its steps that is not applied."""
        jointly = self.design == "paired" and self.by == "column"
        steps, notes = self.allowed_steps(self.analysis.steps, jointly=jointly)
        analysis = replace(self.analysis, steps=steps)
        return (analysis.with_settings(statistic="mean") if self.design == "paired" else analysis), notes

    @cached_property
    def labels(self) -> dict[str, str]:
        """The group of each series that can be one of independent ones; empty if it is left out."""
        if self.by == "tremor":
            return {name: time for time, group in _tremor().items() for name in group}
        names = [name for name, one in self.usable.items() if not cached(fault, one, self.statistic)]
        usual = group_names(names, files=self.by == "file", repeats=self["repeats"])
        most = min(self.analysis.option(self.question.page, "most", MAX_RECORDINGS), MAX_RECORDINGS)
        most = MAX_RECORDINGS if self.by == "file" or len(set(usual.values())) < len(names) else most
        given = self.analysis.option(self.question.page, "labels", {})
        return {
            name: str(given.get(name, group if place < most else "")).strip()
            for place, (name, group) in enumerate(usual.items())
        }

    @cached_property
    def rivals(self) -> list[str]:
        """What a pair is taken from: groups or series, the likeliest first."""
        if self.design == "independent":
            return list(dict.fromkeys(filter(None, self.labels.values())))
        if self.design != "paired":
            return list(self.usable)
        used = self.analysis.read().used
        own = {"column": used.column, "group": used.group}.get(self.by)
        likely = {"forecasts": self.roles.forecasts, "errors": self.roles.errors}.get(self["holding"], ())
        chose_it = own in likely or {"column", "group"} & set(self.analysis.reading)
        order = dict.fromkeys([own if chose_it else None, *likely, own, *self.usable])
        return [name for name in order if name is not None and name in self.usable]

    @cached_property
    def pair(self) -> tuple[str | None, str | None]:
        """The two to set against each other. For None the core takes the widest gap."""
        first, second = self["first"] or None, self["second"] or None
        if self.design == "paired" and not first:
            first = next((name for name in self.rivals if name != second), None)
        if first and not second:
            second = next((name for name in self.rivals if name != first), None)
        return first, second

    @cached_property
    def measure(self) -> quantity.Quantity:
        """What is estimated of each series, in the reader's words and units."""
        if self.loss or self.by == "tremor":
            term = f"mean {self.loss} error" if self.loss else self.statistic.describe()
            of = (
                f" for {self.actual}"
                if self.actual
                else ""
                if self.loss
                else " of simulated hand acceleration"
            )
            return quantity.Quantity(term + of, term, term, "", quantity.AS_IS, "")
        return members.measure(
            Asked(self.question, self.applied[0].with_options(self.question.page, by=self.by))
        )


def fault(series: Series | InputError, statistic: Any) -> str:
    """Why a series has no such statistic; empty if it has."""
    if isinstance(series, InputError):
        return str(series)
    try:
        statistic.value(series)
    except InputError as error:
        return str(error)
    return ""


def _prepared(each: list[tuple[str, Series | InputError]], steps: tuple[tb.Step, ...]) -> Each:
    prepared: Each = {}
    for name, series in each:
        try:
            prepared[name] = series if isinstance(series, InputError) else tb.prepare(series, steps)
        except InputError as error:
            prepared[name] = error
    return prepared


@cache
def _tremor() -> dict[str, dict[str, Series]]:
    return {
        time: {f"{time}, repeat {number}": series for number, series in enumerate(repeats, 1)}
        for time, repeats in tb.tremor_study().items()
    }
