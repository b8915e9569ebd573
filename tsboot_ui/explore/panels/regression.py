"""What Regression needs beyond its options: the column to explain, and the offer of a moving baseline."""

from contextlib import suppress

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_core import InputError
from tsboot_core.questions.sums import narrowing
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.questions import companions
from tsboot_ui.questions.regression import QUESTION
from tsboot_ui.shell import frame, question_page, state
from tsboot_ui.shell.binding import bound


def show() -> None:
    slots: list[DeltaGenerator] = []
    question_page.show(
        QUESTION.key,
        above=_explained,
        beside=lambda _: slots.append(st.empty()),
        below=lambda analysis: _offer(analysis, slots),
    )


def _explained(analysis: Analysis) -> None:
    """If the new one was explaining the old, they change places."""
    old = companions.own(analysis)

    def store(new: str) -> None:
        on = [old if name == new else name for name in state.current().option(QUESTION.page, "on", [])]
        changed = companions.with_own(state.current(), new).with_options(QUESTION.page, on=on or None)
        changed.read()
        state.reread(changed)

    bound(
        st.selectbox, "Explain", old, store, key="regression.explained", options=companions.numeric(analysis)
    )


def _offer(analysis: Analysis, slots: list[DeltaGenerator]) -> None:
    with suppress(InputError):  # the answer has explained it, or a moving baseline does not suit these data
        fixed = QUESTION.answer(analysis).result
        if fixed.baseline == "moving" or not slots:
            return
        moving = QUESTION.answer(analysis.with_options(QUESTION.page, baseline="moving")).result
        if ratio := narrowing(fixed, moving):
            with slots[0].container(border=True, gap="xsmall"):
                frame.note(
                    f"A baseline that moves would make the interval {1 - ratio:.0%} narrower, if quick "
                    "changes act as slow ones do."
                )
                st.button(
                    "Let the baseline move",
                    key="offer-moving",
                    on_click=lambda: state.change_options(QUESTION.page, baseline="moving"),
                )
