"""Trend's two answers. One leads, with its chart and controls, and the other stands under it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_ui import questions
from tsboot_ui.model import sharing
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import sentences
from tsboot_ui.questions import trend
from tsboot_ui.questions.question import Question
from tsboot_ui.shell import forms, frame, question_page, state

_FORMS = {"slope": "A straight line", "trend": "A smooth curve"}
_HELP = "The line gives a rate. The curve tests whether the level and the spread change at all, in any shape."


def show() -> None:
    if _is_an_old_link():
        forms.settle("trend")
    question = forms.shown("Trend")
    if not question.refusal(state.current()):
        forms.settle(question.key)
    slots = []

    def control(_: Analysis) -> None:
        forms.control("Fit", _FORMS, question, help=_HELP)
        slots.append(st.empty())

    other = questions.named(next(key for key in _FORMS if key != question.key))
    question_page.show(question.key, above=control, below=lambda _: _beneath(other, slots[0]))


def _is_an_old_link() -> bool:
    """This address once gave the test alone. Every link to the slope names it."""
    query = st.query_params
    return state.is_new() and sharing.names_data(query) and query.get("report.question") != "slope"


def _beneath(question: Question, slot: DeltaGenerator) -> None:
    """The test's verdict also goes beside the chart, so that it is on the first screen."""
    with frame.guard(quiet=True):
        answer = question_page.computed(question)
        if question.key == "trend":
            with slot:
                frame.note(trend.in_brief(answer.result))
        with st.container(border=True, gap="xsmall", key="other-answer"):
            st.markdown(f"**{question.asks}**")
            frame.say(answer.headline())
            frame.note(" ".join([answer.detail(), *sentences.each_once(answer.cautions)]))
            st.button(f"Show {_FORMS[question.key].lower()}", on_click=forms.switch, args=(question.key,))
