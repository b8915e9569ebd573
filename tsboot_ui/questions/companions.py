"""The other series of a file, for the questions that set one beside another."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import tsboot_core as tb
from tsboot_core.reading import companion_kind
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import quantity
from tsboot_ui.questions import script
from tsboot_ui.questions.asked import Asked, other_columns

_MOST_GROUPS = 500


def _are_groups(analysis: Analysis) -> bool:
    return companion_kind(analysis.read()) == "group"


def own(analysis: Analysis) -> str:
    """The name of the series that is analysed, among the others."""
    used = analysis.read().used
    return str(used.group if _are_groups(analysis) else used.column)


def others(analysis: Analysis) -> list[str]:
    if _are_groups(analysis):
        return [name for name in analysis.read().groups[:_MOST_GROUPS] if name != own(analysis)]
    return other_columns(analysis)


def numeric(analysis: Analysis) -> list[str]:
    """Those that could be the one analysed, in the file's order."""
    reading = analysis.read()
    names = reading.groups[:_MOST_GROUPS] if _are_groups(analysis) else reading.value_columns
    return list(dict.fromkeys([*(name for name in names if name not in reading.word_columns), own(analysis)]))


def with_own(analysis: Analysis, name: str) -> Analysis:
    return analysis.with_reading(**{"group" if _are_groups(analysis) else "column": name})


def title(analysis: Analysis, name: str, by: str = "") -> str:
    """One of them as it was prepared, in words."""
    is_group = by == "group" if by else _are_groups(analysis)
    return quantity.series_title(analysis, f"{analysis.series.name} for {name}" if is_group else name)[0]


def read(asked: Asked, names: Sequence[str]) -> list[Any]:
    """The named series, prepared alike, for ``asked.call``."""
    analysis = asked.analysis
    if _are_groups(analysis):
        return [_group(asked, name, f"group_{place}") for place, name in enumerate(names, 1)]
    return columns(asked, names, analysis.steps, analysis.read().word_columns)


def columns(
    asked: Asked, names: Sequence[str], steps: tuple[tb.Step, ...], as_written: Sequence[str] = ()
) -> list[Any]:
    """Those ``as_written`` hold labels, which no step may touch."""
    table = asked.table(names)
    code, numbers = asked.code(table), [name for name in names if name not in as_written]
    labels = [name for name in names if name in as_written]
    if labels and any(isinstance(step, tb.Aggregate) for step in steps):
        raise tb.InputError(
            f"“{labels[0]}” holds labels, which cannot be aggregated. Undo that step on the Data page."
        )
    if not steps:
        return [asked.variable(f"{code}[{name!r}]", table[name], []) for name in names]
    # Prepared together, so that a difference spans the same gap in every column.
    prepared = cached(tb.prepare, table[numbers].dropna(), steps)
    written = script.steps_argument(replace(asked.analysis, steps=steps))
    name, chosen = (f"{code}_prepared", f"{code}[{numbers!r}]") if labels else (code, code)
    asked.lines.append(script.call(name, "tb.prepare", f"{chosen}.dropna()", written))
    return [
        asked.variable(f"{code}[{one!r}]", table[one], [])
        if one in labels
        else asked.variable(f"{name}.column({one!r})", prepared.column(one), [])
        for one in names
    ]


def _group(asked: Asked, name: str, variable: str) -> tb.Series:
    other = asked.analysis.with_reading(group=name)
    return asked.variable(variable, other.series, script.series_lines(other, variable))
