"""An answer in large type, and under its chart the warnings with their buttons, then the notes."""

from collections.abc import Iterable, Sequence

import streamlit as st

from tsboot_core import Caution
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.presentation.leads import Lead
from tsboot_ui.questions import ways_out
from tsboot_ui.questions.question import Answer
from tsboot_ui.shell import forms, pages, state

_MOST_WARNINGS = 2
_LESSON_ON_LENGTH = 3
_NO_KIND = "plain"  # of a page's own words, which a saved picture leaves out


def finding(text: str, detail: str = "", cautions: Sequence[Caution] = (), lead: Lead | None = None) -> None:
    """All in plain text. The chart fills the screen, so the warnings that stand under it are flagged here."""
    with st.container(key=state.unique("finding"), gap=None):
        if lead:
            with st.container(key=state.unique("lead")):
                number, unit, interval = map(escaping.markdown, (lead.number, lead.unit, lead.interval))
                st.markdown(f"**{number}** {unit}" + f" *{interval}*" * bool(interval))
        st.markdown(escaping.markdown(text))
        if detail:
            st.caption(escaping.markdown(detail))
        if flag := sentences.flag(cautions):
            with st.container(key=state.unique("flag")):
                st.caption(f":material/warning: {escaping.markdown(flag)}")


def warnings(texts: Iterable[str], answer: Answer | None = None, *, offer: bool = True) -> None:
    """The warnings, then the notes, each once. With ``offer``, each has its ways out."""
    cautions = sentences.each_once(
        one if isinstance(one, Caution) else Caution(one, _NO_KIND) for one in texts
    )
    offered = ways_out.buttons(cautions, state.current(), answer) if offer else [[] for _ in cautions]
    count = sum(one.severity == "warning" for one in cautions)
    shown = count if count <= _MOST_WARNINGS + 1 else _MOST_WARNINGS
    here, folded = st.container(), st.expander(f"More warnings ({count - shown})") if count > shown else None
    for place, (caution, buttons) in enumerate(zip(cautions, offered, strict=True)):
        with folded if folded and shown <= place < count else here:
            _caution(caution, buttons)


def _caution(caution: Caution, buttons: list[ways_out.Button]) -> None:
    warns = caution.severity == "warning"
    with st.container(key=state.unique(f"{'caution' if warns else 'note'}-{caution.kind}"), gap="xsmall"):
        if warns:
            st.warning(escaping.markdown(caution), icon=":material/warning:")
        else:
            st.caption(f":material/info: {escaping.markdown(caution)}")
        if buttons:
            with st.container(horizontal=True, key=state.unique("controls-cures"), gap="xsmall"):
                for one in buttons:
                    button(one, caution.kind, first=warns and one is buttons[0])
                if caution.kind == "too_narrow" and st.button(
                    "Lesson: why short blocks mislead", type="tertiary"
                ):
                    state.change_options("lessons", lesson=_LESSON_ON_LENGTH)
                    st.switch_page(pages.script("Lessons"))


def button(one: ways_out.Button, kind: str, *, first: bool = False) -> None:
    label, question = escaping.markdown(one.label), one.question
    if not (question and one.link):
        st.button(label, key=state.unique(f"cure-{kind}"), on_click=state.attempt, args=(_press, one))
        return
    key, icon = state.unique(f"ask-{question.key}"), f":material/{question.icon}:"
    if st.button(label, key=key, icon=icon, type="primary" if first else "secondary"):
        if len(one.analysis.steps) < len(state.current().steps):
            state.notify(
                "This question needs the series with its trend, so the step that removed it is undone."
            )
        state.put(one.analysis)
        forms.go_to(question.key)


def _press(one: ways_out.Button) -> None:
    state.put(one.analysis)
    if one.question:  # or Start would turn to whatever the changed data make likeliest
        state.suggest(False)
        forms.switch(one.question.key)
