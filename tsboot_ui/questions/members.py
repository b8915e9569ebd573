"""Several series, which are columns, groups or files, for questions with the options "by" and "only"."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import Any

from tsboot_core import InputError, Series
from tsboot_core.reading import series_kinds
from tsboot_ui.model import added_files
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import quantity, sentences, wording
from tsboot_ui.questions import script
from tsboot_ui.questions.question import Asked, Question


def kinds(analysis: Analysis) -> list[str]:
    """What there are several of: "file", "group" or "column"."""
    own = series_kinds(analysis.read()) if analysis.content else []
    return ["file", *own] if added_files.added(analysis) else own


def each(analysis: Analysis, by: Any) -> dict[str, Series | InputError]:
    """Every one on offer, before any preparing step, or why it cannot be read."""
    if by == "file":
        return {name: series for name, (series, _) in added_files.readings(analysis).items()}
    return analysis.each(by)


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
        if kind == "file":
            return
        for name in reading.groups if kind == "group" else reading.value_columns:
            yield analysis.with_reading(**{kind: name})


def has_choice(asked: Asked) -> bool:
    return len(kinds(asked.analysis)) > 1 or asked.chosen("by") is not None


def names(asked: Asked) -> list[str]:
    return list(each(asked.analysis, asked["by"]))


def scope(question: Question, analysis: Analysis) -> str:
    """Empty if the file cannot be read, which the answer explains."""
    with suppress(InputError):
        if not question.refusal(analysis):
            asked = Asked(question, analysis)
            return sentences.count(len(names(asked)), asked["by"])
    return ""


def fixed(asked: Asked) -> str:
    """What stays the same: the column, for every group or file, or the group, for every column."""
    analysis, by = asked.analysis, asked["by"]
    if by == "file" and added_files.added(analysis):
        columns = _columns(asked)
        return f"Of the column{'s' * (len(columns) > 1)} {wording.some(columns)}."
    if by not in ("group", "column") or len(series_kinds(analysis.read())) < 2:
        return ""
    used = analysis.read().used
    return f"Of the column “{used.column}”." if by == "group" else f"Of the group “{used.group}”."


def _columns(asked: Asked) -> list[str]:
    found = each(asked.analysis, asked["by"]).values()
    return list(dict.fromkeys(series.name for series in found if isinstance(series, Series)))


def chosen(asked: Asked, also: Collection[str] = ()) -> tuple[dict[str, Any], list[str]]:
    """The series by name, and the lines of script that make them as ``each``."""
    analysis, by = asked.analysis, asked["by"]
    every = each(analysis, by)
    kept = {name: one for name, one in every.items() if not asked["only"] or name in (*asked["only"], *also)}
    if by == "file":
        reads = {
            name: ", ".join([repr(script.safe_file_name(name)), *script.keywords(**options)])
            for name, (_, options) in added_files.readings(analysis).items()
        }
        return kept, ["each = {", *(f"    {name!r}: tb.read_series({reads[name]})," for name in kept), "}"]
    file = script.data_argument(analysis)
    lines = [script.call("each", "tb.read_each", file, repr(by), **analysis.each_reading(by))]
    if len(kept) < len(every):
        lines.append(f"each = {{name: each[name] for name in {list(kept)!r}}}")
    return kept, lines


def measure(asked: Asked) -> quantity.Quantity:
    """What is estimated of each, without the name of any one of them."""
    analysis = asked.analysis
    subject = wording.subject(analysis, group=False)
    differ = asked["by"] == "column" or (asked["by"] == "file" and len(_columns(asked)) > 1)
    if differ and not analysis.option("report", "subject", "").strip():
        subject = "the value" + wording.for_group(analysis)
    found = quantity.quantity_of(analysis.with_options("report", subject=subject))
    if asked["by"] == "group":  # a statistic of two columns names the group after both
        return replace(found, name=found.name.removesuffix(wording.for_group(analysis)))
    return found
