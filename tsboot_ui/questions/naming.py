"""A presenter's subject and units. Those typed for one column say nothing of a question about several."""

from typing import Any

from tsboot_ui.model.analysis import Analysis, File


def covers(question: Any, analysis: Analysis, name: str) -> str:
    """The several series, as in "20 columns", that a word would name here; empty if it names the one."""
    scope = question.scope(analysis)
    return (
        scope if name == "subject" or scope.endswith("columns") else ""
    )  # a column's groups share its units


def named(analysis: Analysis, name: str, text: str, *, for_one: bool) -> Analysis:
    names = [other for other in _for_one(analysis) if other != name]
    if for_one and text and isinstance(analysis.source, File):
        names = sorted([*names, name])
    return analysis.with_options("report", for_one=names or None, **{name: text or None})


def as_heard_by(question: Any, analysis: Analysis) -> Analysis:
    for name in _for_one(analysis):
        if covers(question, analysis, name):
            analysis = named(analysis, name, "", for_one=False)
    return analysis


def _for_one(analysis: Analysis) -> list[str]:
    return [name for name in ("subject", "units") if name in analysis.option("report", "for_one", [])]
