"""The keys "paired", "groups" and "many": Compare with its design fixed, under their own options' names.

Commands, saved files and links hold those names, so they stay.
"""

from dataclasses import replace
from typing import Any

import pandas as pd

from tsboot_core.reading import companion_kind, is_replicated
from tsboot_ui.model import added_files
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.questions import companions, compare, members
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare.controls import OPTIONS
from tsboot_ui.questions.compare.halves import Halves
from tsboot_ui.questions.compare.selection import Selection, selection
from tsboot_ui.questions.options import Choice, Time, axis

_PAGE = compare.QUESTION.page
_SOURCES = {"cut": None, "groups": "group", "columns": "column", "files": "file", "tremor": "tremor"}


def _same(name: str, known_as: str = "", **changes: Any) -> Any:
    """One of Compare's options, with the value that Compare finds for it."""
    option = next(one for one in OPTIONS if one.name == name)
    changes = {"default": lambda asked: selection(asked)[name], **changes}
    return replace(option, name=known_as or name, **changes)


class Retired(compare.Compare):
    better_for = ()

    def translated(self, analysis: Analysis) -> dict[str, Any]:
        """Its options as Compare's."""
        raise NotImplementedError

    def _as_compare(self, analysis: Analysis, **changes: Any) -> Analysis:
        others = {page: kept for page, kept in analysis.options.items() if page not in (_PAGE, self.page)}
        # These always compared the changes that a difference gives.
        options = {"changes": True, **self.translated(analysis), **changes}
        return replace(analysis, options=others).with_options(_PAGE, **options)

    def select(self, analysis: Analysis) -> Selection:
        return Selection(compare.QUESTION, self._as_compare(analysis))

    def likelihood(self, analysis: Analysis) -> float:
        return 0.0

    def successor(self, analysis: Analysis) -> tuple[str, Analysis]:
        """Nothing stays fixed that Compare would choose anyway, so that it follows later choices."""
        if self.refusal(analysis):
            return compare.QUESTION.key, analysis
        chosen = self.select(analysis)
        changes: dict[str, Any] = {} if analysis.steps else {"changes": None}
        if chosen.design == "paired":
            changes |= {"only": list(filter(None, chosen.pair)), "first": chosen.pair[0], "second": None}
            changes |= {"holding": chosen["holding"]}
        free = self._as_compare(analysis, **changes, design=None)
        is_usual = compare.QUESTION.select(free).design == chosen.design
        return compare.QUESTION.key, free if is_usual else self._as_compare(analysis, **changes)


class Paired(Retired):
    key, saved_as, asks = "paired", "paired_comparison", "Which of two is better, or higher?"
    takes_files = False
    example = (("loss", "absolute"),)
    options = (
        _same("first", default=lambda asked: selection(asked).pair[0]),
        _same("second", default=lambda asked: selection(asked).pair[1]),
        *map(_same, ("holding", "actual", "loss")),
    )

    def translated(self, analysis: Analysis) -> dict[str, Any]:
        by = companion_kind(analysis.read())
        return {**analysis.options.get(self.page, {}), "by": by, "only": [], "design": "paired"}

    def refusal(self, analysis: Analysis) -> str:
        if analysis.series.is_categorical or not companions.others(analysis):
            return "A paired comparison needs a file with two columns of numbers, measured at the same times."
        return ""


def _goals(asked: Asked) -> dict[str, str]:
    return {**_same("best").labels(asked), "forecast": "The closest forecasts"}


class Many(Retired):
    key, saved_as, asks = "many", "many_series", "How do all the series rank?"
    example = (("best", "highest"),)
    options = (
        _same("by", choices=lambda asked: members.kinds(asked.analysis), shown=members.has_choice),
        _same("best", choices=_goals, default="none", shown=True),
        *map(_same, ("actual", "loss", "sort")),
        _same("only", shown=True),
    )

    def translated(self, analysis: Analysis) -> dict[str, Any]:
        options = {"by": members.kinds(analysis)[0], "only": [], **analysis.options.get(self.page, {})}
        if options.get("best") == "forecast":
            return {**options, "best": None, "holding": "forecasts", "design": "ranking"}
        return {**options, "holding": "values", "design": "ranking"}

    def refusal(self, analysis: Analysis) -> str:
        lacking = (
            "This question needs several series. Open a file with a column for each, or with a group column."
        )
        return "" if members.kinds(analysis) else lacking


def _sources(analysis: Analysis) -> list[str]:
    """Those that these data allow, the usual one first."""
    kinds, source = members.kinds(analysis), analysis.source
    keys = [key for key, by in _SOURCES.items() if by not in ("group", "column") or by in kinds]
    if isinstance(source, File):
        usual = "files" if added_files.added(analysis) else "groups" if "group" in kinds else "cut"
    else:
        usual = "tremor" if source.key == "lynx" and not analysis.steps else "cut"
    return list(dict.fromkeys([usual, *keys]))


class Groups(Retired):
    """With the source "cut" it is not retired: it is the Change page's form for any statistic."""

    key, saved_as, asks = "groups", "compare_groups", "Do the groups really differ?"
    example = (("cut", "2006-01-01"),)
    options = (
        Choice("source", "Compare", choices=lambda asked: _sources(asked.analysis)),
        _same("statistic"),
        Time("cut", "Date of the change", shown=lambda asked: asked["source"] == "cut"),
        _same("first", "group", more=False),
        _same("second", "against", more=False),
        _same("contrast", more=False),
        _same("repeats", more=False),
        _same("as_published"),
    )

    def source(self, analysis: Analysis) -> str:
        sources = _sources(analysis)
        return next(key for key in (analysis.option(self.page, "source"), sources[0]) if key in sources)

    def translated(self, analysis: Analysis) -> dict[str, Any]:
        own, by = dict(analysis.options.get(self.page, {})), _SOURCES[self.source(analysis)]
        own.pop("source", None)
        if own.pop("guessed_repeats", None) and by and by != "tremor":
            own.setdefault("repeats", is_replicated(list(members.each(analysis, by)), files=by == "file"))
        names = {"first": "most", "group": "first", "against": "second"}
        options = {names.get(name, name): value for name, value in own.items()}
        return {**options, "by": by, "holding": "values", "design": "independent"}

    def select(self, analysis: Analysis) -> Selection:
        kind = Halves if self.source(analysis) == "cut" else Selection
        return kind(compare.QUESTION, self._as_compare(analysis))

    def title_for(self, analysis: Analysis) -> str:
        return "Change" if self.source(analysis) == "cut" else self.title

    def successor(self, analysis: Analysis) -> tuple[str, Analysis]:
        return (self.key, analysis) if self.source(analysis) == "cut" else super().successor(analysis)

    def record(self, asked: Asked, result: Any) -> dict[str, Any]:
        record = super().record(asked, result)
        options = {one.name: asked[one.name] for one in self.options if asked.shows(one)}
        pair = {name: record["contrast"][name] for name in ("group", "against") if name in options}
        return {**record, "options": options | pair}

    def as_section(self, analysis: Analysis) -> Analysis:
        """About the series unless the tremor study was asked for, and about its halves unless it was cut."""
        if self.source(analysis) == "tremor" and analysis.option(self.page, "source") != "tremor":
            analysis = analysis.with_options(self.page, source="cut")
        if not self.select(analysis).lacks_a_date:
            return analysis
        middle = axis(analysis.series)[len(analysis.series) // 2]
        return analysis.with_options(
            self.page, cut=str(middle) if isinstance(middle, pd.Timestamp) else float(middle)
        )


QUESTIONS = {question.key: question for question in (Paired(), Many(), Groups())}
