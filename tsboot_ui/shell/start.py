"""The parts of the Start page: the data, the questions that they can answer, and a first answer."""

import streamlit as st

from tsboot_core import Aggregate, Series
from tsboot_core.series.prepare import event_steps
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import actions, theme
from tsboot_ui.questions.question import Question
from tsboot_ui.shell import controls, frame, pinning, question_page, state


def data() -> None:
    with st.container(horizontal=True, key="controls-data", gap="small"):
        with st.container(key="start-upload"):
            controls.upload("Your file")
        controls.sample(caption=False)
        with frame.guard(quiet=True):  # the questions meet the same failure, and explain it
            controls.column()
            controls.group()


def cards(analysis: Analysis) -> Question:
    """One for each question. Gives the likeliest form."""
    likeliest = questions.likeliest(analysis)
    with st.container(key="controls-cards"):
        for question in questions.leading():
            _card(question, likeliest=question.title == likeliest.title_for(analysis))
    return likeliest


def _card(question: Question, *, likeliest: bool) -> None:
    with st.container(
        key=f"card-{question.key}", horizontal=True, wrap=False, gap="xsmall", vertical_alignment="center"
    ):
        st.image(_sketch(question), width=60)
        st.page_link(frame.PAGES[question.title].script, label=f"**{question.title}** {question.asks}")
        if likeliest:
            with st.container(key="likeliest", width="content"):
                st.badge("Likeliest")


def first_answer(analysis: Analysis, likeliest: Question) -> None:
    """For fresh data the likeliest question's, and after that the one last asked."""
    if steps := event_steps(analysis.series):
        _offer(steps, analysis.series)
    if analysis.series.noted("events"):
        return
    question = questions.last_asked(analysis)
    if state.suggesting() or question.refusal(analysis):
        question = likeliest
    with question_page.waiting(question):
        question_page.present(question_page.answered(question))
    pinning.onward(
        (question.title_for(analysis), "Look closer"), ("Lessons", "Learn why ordinary error bars mislead")
    )
    if not isinstance(analysis.source, File):
        frame.note(f"{analysis.source.name}. {analysis.source.description}")


def _offer(steps: tuple[Aggregate, ...], series: Series) -> None:
    """Events become a series once they are counted or added up by period."""
    only_times = series.noted("events")
    with st.container(horizontal=True, vertical_alignment="center", border=True, key="controls-events"):
        st.markdown(
            f"**Each of the {len(series):,} rows is an event.** Count them to get a series."
            if only_times
            else "**Is each row an event, such as an order?** The times follow no regular step."
        )
        for step in steps:
            st.button(
                actions.cure(step),
                key=f"events-{step.period}-{step.how}",
                type="primary" if only_times and step is steps[0] else "secondary",
                on_click=state.attempt,
                args=(state.add_step, step),
            )


def _sketch(question: Question) -> str:
    data, answer = question.sketch
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 60 40" fill="none" stroke-linecap="round" '
        f'stroke-linejoin="round"><path d="{data}" stroke="{theme.MUTED}" stroke-width="1.4"/>'
        f'<path d="{answer}" stroke="{theme.PRIMARY}" stroke-width="2.8"/></svg>'
    )
