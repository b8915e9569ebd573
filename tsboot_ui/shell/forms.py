"""Which form of its question a page shows, and the ways to another."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.questions.question import Question
from tsboot_ui.shell import pages, state
from tsboot_ui.shell.binding import bound


def shown(title: str) -> Question:
    """The question last asked if it belongs here, else the form last seen here, else the likeliest."""
    analysis = state.current()
    with suppress(InputError):  # the page meets the same failure, and explains it
        forms = questions.forms_on(title, analysis)
        fit = {one.key: one for one in forms if one.title_for(analysis) == title}
        wanted = (analysis.option("report", "question", questions.KEYS[0]), state.forms_seen().get(title))
        return next((fit[key] for key in wanted if key in fit), forms[0])
    return next(one for one in questions.leading() if one.title == title)


def switch(key: str, **options: Any) -> None:
    """Make this the question last asked, with these of its options."""
    state.put(_asking(key, **options))


def settle(key: str) -> None:
    """As ``switch``, where a page decides and not the visitor, so that Undo passes over it."""
    state.amend(_asking(key))


def _asking(key: str, **options: Any) -> Analysis:
    question = questions.named(key)
    analysis = state.current().with_options(question.page, **options)
    with suppress(InputError):
        key, analysis = question.successor(analysis)
    return questions.asking(analysis, key)


def go_to(key: str) -> None:
    """Open the page that holds a form. A new session has by then taken in the address's parameters."""
    question = questions.named(key)
    title = question.title
    with suppress(InputError):
        title = question.title_for(state.current())
    settle(key)
    st.switch_page(pages.script(title))


def control(
    label: str, labels: Mapping[str, str], question: Question, store: Any = switch, **more: Any
) -> None:
    """A choice among forms, by their keys."""
    key = f"form-{next(iter(labels))}"
    bound(st.radio, label, question.key, store, key=key, options=labels, **more)
