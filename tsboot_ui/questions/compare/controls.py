"""Compare's options. Each consults the selection, so the retired forms can offer them too."""

from collections.abc import Callable
from typing import Any

import tsboot_core as tb
from tsboot_core.questions.many import can_be_ranked
from tsboot_core.questions.sums import LOSSES
from tsboot_core.reading import forecast_roles, group_names
from tsboot_core.statistics import LOG
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import File
from tsboot_ui.questions import members
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.compare.selection import Selection, selection
from tsboot_ui.questions.options import Choice, Several, Switch

_SOURCES = {
    "group": "The file's groups",
    "column": "The file's columns",
    "file": "Several files",
    "tremor": "Tremor study (simulated)",
}
_HOLDINGS = {"values": "Measurements", "forecasts": "Forecasts", "errors": "Errors of forecasts"}
_DESIGNS = {
    "auto": "Judge by their times",
    "paired": "A pair",
    "independent": "Independent",
    "ranking": "A ranking",
}


def _given(find: Callable[[Selection], Any]) -> Callable[[Asked], Any]:
    return lambda asked: find(selection(asked))


def _sources(chosen: Selection) -> dict[str, str]:
    keys = [*members.kinds(chosen.analysis), "file"]
    if not isinstance(chosen.analysis.source, File) or chosen.chosen("by") == "tremor":
        keys.insert(-1, "tremor")
    if "group" in keys and "column" in keys and keys[0] == "group":
        of_forecasts = forecast_roles(chosen.analysis.read().value_columns).holding != "values"
        keys = ["column", *keys] if of_forecasts else keys
    return {key: _SOURCES[key] for key in keys}


def _has_own(chosen: Selection) -> bool:
    return chosen.by != "tremor" and bool(chosen.offered)


def _holdings(chosen: Selection) -> dict[str, str]:
    too_few = len(chosen.readable) < 3 and chosen.chosen("design") != "ranking"
    return {key: label for key, label in _HOLDINGS.items() if not (too_few and key == "forecasts")}


def _likely_holding(chosen: Selection) -> str:
    roles, only = chosen.roles, chosen.chosen("only")
    if chosen.chosen("actual") and "forecasts" in _holdings(chosen):
        return "forecasts"
    named = (*roles.forecasts, *roles.errors)
    passed_over = named and only and isinstance(only, list) and not any(name in only for name in named)
    if roles.holding == "values" or passed_over or chosen.chosen("design") == "independent":
        return "errors" if chosen.chosen("loss") else "values"
    return roles.holding


def _likely_series(chosen: Selection) -> list[str]:
    named = {"forecasts": chosen.roles.forecasts, "errors": chosen.roles.errors}.get(chosen["holding"], ())
    return [] if len(likely := [name for name in named if name != chosen.actual]) < 2 else likely


def _designs(chosen: Selection) -> dict[str, str]:
    barred = ("paired", "ranking") if chosen.by == "tremor" else ("independent",) if chosen.loss else ()
    return {key: label for key, label in _DESIGNS.items() if key not in barred}


def _goals(chosen: Selection) -> dict[str, str]:
    ranked = {"highest": "The highest", "lowest": "The lowest"} if can_be_ranked(chosen.statistic) else {}
    return {"none": "Do not ask", **ranked}


def _has_pair(chosen: Selection) -> bool:
    is_contest = chosen.design == "ranking" and (chosen.loss or chosen["best"] != "none")
    return len(chosen.rivals) > 1 and not (is_contest or chosen.lacks_a_date)


def _rivals(chosen: Selection, but: str = "") -> dict[str, str]:
    return {"": "Chosen for you"} | {name: name for name in chosen.rivals if name != but}


def _has_numbered(chosen: Selection) -> bool:
    groups = group_names(chosen.readable, files=chosen.by == "file", repeats=True)
    may_be = chosen["design"] in ("auto", "independent") and not chosen.loss
    return _has_own(chosen) and may_be and len(set(groups.values())) < len(groups)


def _takes_differences(chosen: Selection) -> bool:
    steps = chosen.analysis.steps
    kept = chosen.steps if chosen.chosen("changes") is not True else ()
    has_one = any(isinstance(step, tb.Difference) and step not in kept for step in steps)
    return has_one and _has_own(chosen) and chosen.statistic.is_level and not chosen.loss


OPTIONS = (
    Choice(
        "by",
        "Compare",
        choices=_given(_sources),
        help="Each column is a series, or each group of a long table, or each file.",
        note=_given(members.fixed),
    ),
    Choice(
        "statistic",
        "Statistic",
        choices={key: catalog.STATISTICS[key].label for key in ("variance", "standard_deviation", "mean")},
        help="For the tremor study.",
        shown=_given(lambda chosen: chosen.by == "tremor"),
    ),
    Several(
        "only",
        "Only these",
        choices=_given(lambda chosen: list(chosen.offered)),
        default=_given(_likely_series),
        help="Left empty, it takes them all.",
        shown=_given(lambda chosen: _has_own(chosen) and (len(chosen.offered) > 2 or chosen.chosen("only"))),
    ),
    Choice(
        "holding",
        "They are",
        choices=_given(_holdings),
        default=_given(_likely_holding),
        help="Measurements are compared by their size, and forecasts by how close they came.",
        shown=_given(_has_own),
    ),
    Choice(
        "actual",
        "What happened",
        choices=_given(lambda chosen: chosen.readable),
        default=_given(lambda chosen: chosen.roles.actual),
        help="The series that the forecasts were of.",
        prompt="Which series is what really happened? Choose the one that the forecasts were of.",
        shown=_given(lambda chosen: chosen["holding"] == "forecasts"),
    ),
    Switch(
        "changes",
        "Compare their changes",
        help="Takes the differences after all, and so compares how fast they rise, not how high they are.",
        shown=_given(_takes_differences),
    ),
    Choice(
        "of_gap",
        "Of their gap, ask",
        choices={"average": "Its average", "slope": "How fast it changes", "shift": "When it shifted"},
        shown=_given(lambda chosen: chosen.design == "paired"),
    ),
    Choice(
        "best",
        "Which are best?",
        choices=_given(_goals),
        help="Finds those that cannot be ruled out as the highest, or the lowest.",
        shown=_given(lambda chosen: chosen.design == "ranking" and not chosen.loss),
        more=True,
    ),
    Choice(
        "loss",
        "Judge errors as",
        choices={loss: loss.capitalize() for loss in LOSSES},
        help="Squaring makes a few large errors count for more than many small ones.",
        shown=_given(lambda chosen: chosen["holding"] != "values"),
        more=True,
    ),
    Choice(
        "first",
        "Set this one",
        choices=_given(_rivals),
        help="Of three or more, the pair that differs most is chosen for you.",
        shown=_given(_has_pair),
        more=True,
    ),
    Choice(
        "second",
        "Against",
        choices=_given(lambda chosen: _rivals(chosen, but=chosen["first"])),
        shown=_given(_has_pair),
        more=True,
    ),
    Choice(
        "contrast",
        "As a",
        choices={"difference": "Difference", "ratio": "Ratio"},
        default=_given(lambda chosen: "ratio" if chosen.statistic.scale is LOG else "difference"),
        shown=_given(lambda chosen: chosen.design == "independent" and _has_pair(chosen)),
        more=True,
    ),
    Choice(
        "sort",
        "Sort by",
        choices={
            "value": "Value",
            "name": "Name",
            "width": "Width of the interval",
            "file": "Order in the file",
        },
        shown=_given(lambda chosen: chosen.design == "ranking"),
        more=True,
    ),
    Choice(
        "design",
        "Treat them as",
        choices=_given(_designs),
        help="Two that share their times are paired, and more make a ranking. Others are independent.",
        shown=_given(_has_own),
        more=True,
    ),
    Switch(
        "repeats",
        "Numbered names are repeats",
        help="Takes rest_1 and rest_2 as two independent recordings of one group, “rest”.",
        shown=_given(_has_numbered),
        more=True,
    ),
    Switch(
        "as_published",
        "As published",
        help="Studentised non-overlapping blocks of the envelope's length, and χ² tests.",
        shown=_given(lambda chosen: chosen.design == "independent"),
        more=True,
    ),
)
