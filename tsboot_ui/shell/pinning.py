"""Pin a finding from its page, and put the pinned ones in order on the Report page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_ui import questions
from tsboot_ui.model import pins
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.report.parts import Report
from tsboot_ui.shell import forms, frame, state


def onward(*links: tuple[str, str]) -> None:
    """Under an answer, with further links as their pages and labels.

    With nothing pinned the report shows that answer, so pinning is only for a second.
    """
    analysis = state.current()
    count = sentences.count(len(analysis.pins), "finding")
    with st.container(horizontal=True, vertical_alignment="center", key="controls-onward"):
        frame.link("Report", f"See the report ({count})" if analysis.pins else "Put this in a report")
        if _has_verdict(analysis):
            _pin_button(analysis, "Pin this finding")
        for title, label in links:
            frame.link(title, label)


def arrange(analysis: Analysis, report: Report | None) -> None:
    """The pinned findings with their buttons, and the offer to add the question last asked.

    Without a report, as when one of them fails, they go by their questions.
    """
    if not analysis.pins:
        return
    with st.container(border=True, gap="xsmall", key="controls-pins"):
        for place, pin in enumerate(analysis.pins):
            question, last = questions.last_asked(pin), len(analysis.pins) - 1
            left, right = st.columns([1.3, 1], vertical_alignment="center", gap="xsmall")
            words = report.entries[place].headline if report else question.asks
            left.markdown(f"**{place + 1}** · {escaping.markdown(words)}")
            with right.container(horizontal=True, horizontal_alignment="right", gap="xsmall"):
                _button("Up", "arrow_upward", pins.moved, place, place - 1, disabled=place == 0)
                _button("Down", "arrow_downward", pins.moved, place, place + 1, disabled=place == last)
                if _button("Open", "open_in_new", pins.opened, place):
                    forms.go_to(question.key)
                _button("Remove", "close", pins.removed, place)
        if questions.snapshot(analysis) not in analysis.pins and _has_verdict(analysis):
            _pin_button(analysis, f"Add the question last asked: {questions.last_asked(analysis).asks}")


def _has_verdict(analysis: Analysis) -> bool:
    try:
        answer = questions.last_asked(analysis).answer(analysis)
    except InputError:
        return False
    return answer.question.has_verdict(answer.asked, answer.result)


def _pin_button(analysis: Analysis, label: str) -> None:
    pin = questions.snapshot(analysis)
    if pin in analysis.pins:
        _button("Pinned. Unpin it", "keep_off", pins.removed, analysis.pins.index(pin))
    else:
        hint = "Keeps it as it is now, so that a report or slides can hold several findings."
        _button(escaping.markdown(label), "keep", pins.added, pin, help=hint)


def _button(label: str, icon: str, change: Callable[..., Analysis], *arguments: Any, **more: Any) -> bool:
    return st.button(
        label,
        icon=f":material/{icon}:",
        type="tertiary",
        key=state.unique(f"pins-{icon}"),
        on_click=state.attempt,
        args=(lambda: state.put(change(state.current(), *arguments)),),
        **more,
    )
