"""The one list of questions. It drives the pages, Start, the report, the script, links and the command line.

Nothing in this folder imports Streamlit. This file imports no numerical library, so that help is quick.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tsboot_ui.model.analysis import Analysis
    from tsboot_ui.questions.question import Question

# Each names a module here that has a QUESTION. Saved files and commands hold these names: never change one.
KEYS = [
    "interval",
    "slope",
    "change",
    "regression",
    "paired",
    "groups",
    "many",
    "target",
    "runs",
    "trend",
    "futures",
    "bands",
]


def listed() -> list[Question]:
    return [named(key) for key in KEYS]


def named(key: object) -> Question:
    from tsboot_ui.model.entries import lookup

    return import_module(lookup({key: f"{__name__}.{key}" for key in KEYS}, key, "question")).QUESTION


def last_asked(analysis: Analysis) -> Question:
    """The question that leads the report."""
    return named(analysis.option("report", "question", KEYS[0]))


def asking(analysis: Analysis, key: str) -> Analysis:
    """The analysis, with this as the question last asked."""
    return analysis.with_options("report", question=None if key == KEYS[0] else key)


def snapshot(analysis: Analysis) -> Analysis:
    """The question last asked, as a finding to pin."""
    from tsboot_ui.model import pins

    return pins.snapshot(analysis, last_asked(analysis).page)


def offered(analysis: Analysis) -> list[Question]:
    """Those that these data allow."""
    return [question for question in listed() if not question.refusal(analysis)]


def likeliest(analysis: Analysis) -> Question:
    return max(offered(analysis), key=lambda question: question.likelihood(analysis))


def better_for(kind: str, analysis: Analysis) -> list[Question]:
    """The questions that suit data which drew a warning of this kind, the likeliest first."""
    found = [one for one in listed() if kind in one.better_for and not one.refusal(analysis)]
    return sorted(found, key=lambda question: -question.likelihood(analysis))
