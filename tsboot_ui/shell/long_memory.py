"""Slow drift on a question's page: the control, both answers, and the offer that an old saved file gets."""

import streamlit as st

from tsboot_ui.model.cache import digest
from tsboot_ui.model.settings import MEMORIES
from tsboot_ui.questions import long_memory
from tsboot_ui.questions.question import Answer, Asked
from tsboot_ui.shell import compute, frame, state
from tsboot_ui.shell.binding import bound

_SAVED_BEFORE = "This analysis was saved before tsboot allowed for slow drift, and keeps its saved numbers."


def control(asked: Asked) -> None:
    """Drawn only where it plays a part."""
    if asked.question.allows_long_memory(asked):
        choices = (f"- **{entry.label}.** {entry.help}" for entry in MEMORIES.values())
        bound(
            st.selectbox,
            "Allow for slow drift",
            asked.analysis.settings.memory,
            _choose,
            key="memory",
            options=list(MEMORIES),
            format_func=lambda key: MEMORIES[key].label,
            help="\n".join([long_memory.MEANING, "", *choices]),
        )


def offer(answer: Answer) -> None:
    """The present default, until the visitor has chosen a setting or other data."""
    asked = answer.asked
    undecided = st.session_state.get("saved_before_long_memory") and asked.analysis.settings.memory == "short"
    if undecided and answer.question.allows_long_memory(asked):
        with st.container(horizontal=True, vertical_alignment="center", key="controls-offer"):
            st.info(_SAVED_BEFORE, icon=":material/history:")
            st.button("Use the new default", key="new-default", on_click=_choose, args=("auto",))


def both_answers(answer: Answer) -> None:
    analysis = answer.asked.analysis
    job = digest("drift", answer.question.key, analysis.series, analysis.settings)
    with compute.progress("Comparing with and without slow drift", job) as report:
        both = long_memory.both_answers(answer, report)
    if both:
        with st.container(border=True, key="both-answers", gap="xsmall"):
            st.markdown(f"**{long_memory.TITLE}**")
            for column, one in zip(st.columns(2, gap="medium"), both, strict=True):
                with column:
                    frame.note(one.assumption)
                    frame.say(one.headline)


def _choose(memory: str) -> None:
    st.session_state.saved_before_long_memory = False
    state.change(memory=memory)
