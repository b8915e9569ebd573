"""Pin a finding from its page, and put the pinned ones in order on the Report page."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from tsboot_ui import questions
from tsboot_ui.model import pins
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.shell import frame, state


def onward() -> None:
    """Under an answer. With nothing pinned the report shows that answer, so pinning is only for a second."""
    analysis = state.current()
    count = sentences.count(len(analysis.pins), "finding")
    frame.link("Report", f"See the report ({count})" if analysis.pins else "Put this in a report")
    _pin_button(analysis, "Pin this finding")


def arrange(analysis: Analysis) -> None:
    """The pinned findings, each with its buttons, and the offer to add the question last asked."""
    if not analysis.pins:
        return
    with st.container(border=True, gap="xsmall", key="controls-pins"):
        for place, pin in enumerate(analysis.pins):
            question, last = questions.last_asked(pin), len(analysis.pins) - 1
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key=f"pin-{place}"):
                asks, about = map(escaping.markdown, (question.asks, _about(pin)))
                st.markdown(f"**{place + 1} · {asks}**  \n{about}", width="stretch")
                _button("Up", "arrow_upward", pins.moved, place, place - 1, disabled=place == 0)
                _button("Down", "arrow_downward", pins.moved, place, place + 1, disabled=place == last)
                if _button("Open", "open_in_new", pins.opened, place):
                    st.switch_page(frame.PAGES[question.title].script)
                _button("Remove", "close", pins.removed, place)
        if questions.snapshot(analysis) not in analysis.pins:
            _pin_button(analysis, f"Add the question last asked: {questions.last_asked(analysis).asks}")


def _about(pin: Analysis) -> str:
    if not questions.last_asked(pin).uses_the_series(pin):
        return ""
    used, name = pin.read().used, pin.series.name
    return " · ".join(dict.fromkeys(str(part) for part in (pin.source.name, name, used.group) if part))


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
