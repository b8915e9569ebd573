"""Turning to other data: whether they can be analysed, and which choices must not follow them."""

from dataclasses import replace

from tsboot_core import InputError
from tsboot_core.limits import MAX_VALUES, MIN_VALUES
from tsboot_core.series import usable_table
from tsboot_ui.model.analysis import Analysis


def check_usable(analysis: Analysis) -> None:
    """A constant column passes if the file has others. So do data that are a preparing step from use."""
    reading = analysis.read()
    has_others = max(map(len, (reading.value_columns, reading.groups, reading.sheets))) > 1
    series = reading.series
    if len(series) < MIN_VALUES or not (has_others or series.noted("events") or len(series) > MAX_VALUES):
        usable_table(series)


def is_usable(analysis: Analysis) -> bool:
    try:
        check_usable(analysis)
    except InputError:
        return False
    return True


def reread(before: Analysis, changed: Analysis) -> tuple[Analysis, list[str]]:
    """The same file read another way, with notices. What suited the old series must not spoil the new one."""
    try:
        old, new = before.read().used, changed.read().used
    except InputError:
        return changed, []
    notices = []
    if old.group != new.group:
        changed = changed.with_options("report", subject=None)
    if other_column := (old.sheet, old.column) != (new.sheet, new.column):
        unaimed = _without_targets(changed)
        if unaimed != changed:
            notices.append("The target or threshold belonged to the other column, so it is cleared.")
        changed = unaimed.with_options("report", subject=None, units=None)
    try:
        changed.series  # noqa: B018 (tries the steps)
    except InputError:
        changed = replace(changed, steps=())
        notices.append("The preparing steps do not suit this series, so they were undone.")
    if other_column and changed.steps:
        notices.append("The preparing steps now apply to this column. They can be undone on the Data page.")
    return changed, notices


def _without_targets(analysis: Analysis) -> Analysis:
    """Without the numbers that were typed in a column's own units."""
    for page in [page for page, options in analysis.options.items() if "null" in options]:
        analysis = analysis.with_options(page, null=None, alternative=None)
    if analysis.option("report", "question") == "target":
        analysis = analysis.with_options("report", question=None)
    if "threshold" in analysis.settings.statistic_options:
        analysis = analysis.with_settings(statistic="mean")
    return analysis.with_options("report", threshold=None)
