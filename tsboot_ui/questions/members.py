"""The several series of one file, for questions with the options "by" and "only"."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from tsboot_core import InputError
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import quantity, sentences, wording
from tsboot_ui.questions import script
from tsboot_ui.questions.question import Asked, Question


def kinds(analysis: Analysis) -> list[str]:
    """What the file has several of."""
    reading = analysis.read()
    counts = {"group": len(reading.groups), "column": len(reading.value_columns)}
    return [kind for kind, count in counts.items() if count > 1 and analysis.content]


def on_a_usable_one(analysis: Analysis, by: str | None) -> Analysis:
    """An analysis rests on one series. If that cannot be read or prepared, another takes its place."""
    for other in chain([analysis], _others(analysis, by)):
        with suppress(InputError):
            other.series  # noqa: B018 (preparing it is the check)
            return other
    return analysis


def _others(analysis: Analysis, by: str | None) -> Iterator[Analysis]:
    for kind in [kind for kind in kinds(analysis) if by in (None, kind)][:1]:
        reading = analysis.read()
        for name in reading.groups if kind == "group" else reading.value_columns:
            yield analysis.with_reading(**{kind: name})


def has_choice(asked: Asked) -> bool:
    return len(kinds(asked.analysis)) > 1 or asked.chosen("by") is not None


def names(asked: Asked) -> list[str]:
    return list(asked.analysis.each(asked["by"]))


def scope(question: Question, analysis: Analysis) -> str:
    """Empty if the file cannot be read, which the answer explains."""
    with suppress(InputError):
        if not question.refusal(analysis):
            asked = Asked(question, analysis)
            return sentences.count(len(names(asked)), asked["by"])
    return ""


def fixed(asked: Asked) -> str:
    """What stays the same: the column, for every group, or the group, for every column."""
    used = asked.analysis.read().used
    if len(kinds(asked.analysis)) < 2:
        return ""
    return f"Of the column “{used.column}”." if asked["by"] == "group" else f"Of the group “{used.group}”."


def chosen(asked: Asked, also: Collection[str] = ()) -> tuple[dict[str, Any], list[str]]:
    """The series by name, and the lines of script that make them as ``each``."""
    analysis, by = asked.analysis, asked["by"]
    each, file = analysis.each(by), script.data_argument(analysis)
    lines = [script.call("each", "tb.read_each", file, repr(by), **analysis.each_reading(by))]
    if not asked["only"]:
        return each, lines
    kept = [name for name in each if name in asked["only"] or name in also]
    return {name: each[name] for name in kept}, [*lines, f"each = {{name: each[name] for name in {kept!r}}}"]


def measure(asked: Asked) -> quantity.Quantity:
    """What is estimated of each, without the name of any one of them."""
    analysis = asked.analysis
    subject = wording.subject(analysis, group=False)
    if asked["by"] == "column" and not analysis.option("report", "subject", "").strip():
        subject = "the value" + wording.for_group(analysis)
    found = quantity.quantity_of(analysis.with_options("report", subject=subject))
    if asked["by"] == "group":  # a statistic of two columns names the group after both
        return replace(found, name=found.name.removesuffix(wording.for_group(analysis)))
    return found
