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


def title(analysis: Analysis, name: str, by: str = "") -> str:
    """One of them as it was prepared, in words."""
    is_group = by == "group" if by else _are_groups(analysis)
    return quantity.series_title(analysis, f"{analysis.series.name} for {name}" if is_group else name)[0]


def read(asked: Asked, names: Sequence[str]) -> list[Any]:
    """The named series, prepared alike, for ``asked.call``."""
    analysis = asked.analysis
    if _are_groups(analysis):
        return [_group(asked, name, f"group_{place}") for place, name in enumerate(names, 1)]
    return columns(asked, names, analysis.steps)


def columns(asked: Asked, names: Sequence[str], steps: tuple[tb.Step, ...]) -> list[Any]:
    table = asked.table(names)
    code = asked.code(table)
    if not steps:
        return [asked.variable(f"{code}[{name!r}]", table[name], []) for name in names]
    # Prepared together, so that a difference spans the same gap in every column.
    prepared = cached(tb.prepare, table.dropna(), steps)
    written = script.steps_argument(replace(asked.analysis, steps=steps))
    asked.lines.append(script.call(code, "tb.prepare", f"{code}.dropna()", written))
    return [asked.variable(f"{code}.column({name!r})", prepared.column(name), []) for name in names]


def _group(asked: Asked, name: str, variable: str) -> tb.Series:
    other = asked.analysis.with_reading(group=name)
    return asked.variable(variable, other.series, script.series_lines(other, variable))
