"""Trend's two answers. One leads, with its chart and controls, and the other stands under it."""

from functools import partial

import streamlit as st

from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import digest
from tsboot_ui.shell import compute, forms, frame, question_page, state

_FORMS = {"slope": "A straight line", "trend": "A smooth curve"}
_HELP = "The line gives a rate. The curve tests whether the level and the spread change at all, in any shape."


def show() -> None:
    if _is_an_old_link():
        forms.switch("trend")
    question = forms.shown("Trend")
    if not question.refusal(state.current()):
        forms.switch(question.key)  # before the sidebar writes its link
    question_page.show(
        question.key,
        above=lambda _: forms.control("Fit", _FORMS, question, help=_HELP),
        below=partial(_other_answer, next(key for key in _FORMS if key != question.key)),
    )


def _is_an_old_link() -> bool:
    """This address once gave the test alone. Every link to the slope names it."""
    return state.is_new() and bool(st.query_params) and st.query_params.get("report.question") != "slope"


def _other_answer(key: str, analysis: Analysis) -> None:
    question = questions.named(key)
    with frame.guard(quiet=True):
        job = digest(key, analysis.series, analysis.settings, analysis.options.get(question.page))
        with compute.progress("Resampling", job) as report:
            answer = question.answer(analysis, report)
        with st.container(border=True, gap="xsmall", key="other-answer"):
            st.markdown(f"**{question.asks}**")
            frame.say(answer.headline())
            frame.note(" ".join([answer.detail(), *answer.cautions]))
            st.button(f"Show {_FORMS[key].lower()}", on_click=forms.switch, args=(key,))
