"""The one list of questions. It drives the pages, Start, the report, the script, links and the command line.

Nothing in this folder imports Streamlit. This file imports no numerical library, so that help is quick.
"""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tsboot_ui.model.analysis import Analysis
    from tsboot_ui.questions.question import Question

RETIRED = ("paired", "groups", "many")  # forms of Compare that commands and saved files still name
# Any other key names a module here that has a QUESTION. Saved files and commands hold keys: never change one.
KEYS = [
    "interval",
    "slope",
    "change",
    "regression",
    "compare",
    "experiment",
    *RETIRED,
    "target",
    "runs",
    "trend",
    "futures",
    "bands",
]
# The seven questions, each with its forms. The first leads. Any other key is a question with one form.
FORMS = {
    "bootstrap": ("interval", "target", "runs"),
    "bands": ("bands",),
    "trend": ("slope", "trend"),
    "change": ("change",),
    "compare": ("compare", "experiment", *RETIRED),
    "regression": ("regression",),
    "forecast": ("futures",),
}


def listed() -> list[Question]:
    return [named(key) for key in KEYS]


def leading() -> list[Question]:
    """One for each page, in the order of the sidebar. It gives the page its card, its icon and its words."""
    folded = {key for forms in FORMS.values() for key in forms}
    return [
        *(named(forms[0]) for forms in FORMS.values()),
        *(named(key) for key in KEYS if key not in folded),
    ]


def forms_on(title: str, analysis: Analysis) -> list[Question]:
    """The forms of a page, the best for these data first: its own before any that it takes in."""
    forms = [one for one in listed() if title in (one.title, one.title_for(analysis))]
    fit = [one for one in forms if not one.refusal(analysis)]
    if len(fit) < 2:
        return fit or forms
    return sorted(
        fit, key=lambda one: (one.title_for(analysis) != title, one.title != title, -one.likelihood(analysis))
    )


def named(key: object) -> Question:
    from tsboot_ui.model.entries import lookup

    if key in RETIRED:
        return import_module(f"{__name__}.compare.retired").QUESTIONS[key]
    return import_module(lookup({key: f"{__name__}.{key}" for key in KEYS}, key, "question")).QUESTION


def last_asked(analysis: Analysis) -> Question:
    """The question that leads the report."""
    return named(analysis.option("report", "question", KEYS[0]))


def asking(analysis: Analysis, key: str) -> Analysis:
    """The analysis, with this as the question last asked."""
    return analysis.with_options("report", question=None if key == KEYS[0] else key)


def snapshot(analysis: Analysis) -> Analysis:
    """The question last asked, as a finding to pin."""
    from tsboot_ui.model import added_files, pins
    from tsboot_ui.questions.naming import as_heard_by

    question = last_asked(analysis)
    files = added_files.added(analysis) if question.takes_files else {}
    pin = pins.snapshot(as_heard_by(question, analysis), question.page)
    return pin.with_options(added_files.PAGE, added=files or None)


def worded(analysis: Analysis, name: str, text: str, like: Analysis | None = None) -> Analysis:
    """With a subject or units, which the pinned findings about the same series take too.

    Those are the series of the question last asked, or of the finding that is given.
    """
    from tsboot_ui.model.pins import same_column
    from tsboot_ui.questions import naming

    def several(one: Analysis) -> bool:
        return bool(naming.covers(last_asked(one), one, name))

    def takes(one: Analysis) -> Analysis:
        fits = same_column(one, analysis) and several(one) == several(like or analysis)
        return naming.named(one, name, text, for_one=not several(one)) if fits else one

    return replace(takes(analysis), pins=tuple(map(takes, analysis.pins)))


def offered(analysis: Analysis) -> list[Question]:
    """Those that these data allow."""
    return [question for question in listed() if not question.refusal(analysis)]


def likeliest(analysis: Analysis) -> Question:
    """A real sample, as it comes, has the question that it was chosen to show."""
    from tsboot_ui.model.samples import SHOWS

    as_it_comes = not analysis.steps and analysis.settings.statistic == "mean"
    shown = SHOWS.get(getattr(analysis.source, "key", "")) if as_it_comes else None
    return max(offered(analysis), key=lambda one: (one.key == shown, one.likelihood(analysis)))


def better_for(kind: str, analysis: Analysis) -> list[Question]:
    """The questions that suit data which drew a warning of this kind, the likeliest first."""
    found = [one for one in listed() if kind in one.better_for and not one.refusal(analysis)]
    return sorted(found, key=lambda question: -question.likelihood(analysis))
