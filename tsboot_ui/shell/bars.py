"""A click on a bar of a bootstrap histogram shows the resamples in that bar."""

from typing import Any

import streamlit as st

from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.parts import Bars, Chart
from tsboot_ui.shell import charts, frame

_HEIGHT = 320  # so that the dialog fits a projector
_INVITATION = "Click a bar to see a resample from it."


def chart(part: Chart) -> None:
    """Any chart. If it has ``bars``, they are the figure's first trace."""
    if part.bars is None:
        charts.chart(part.figure, part.caption, name=part.name, table=part.numbers)
        return
    key = f"bar-clicked-{part.name}"

    def clicked(point: dict[str, Any]) -> None:
        if point["curve_number"] == 0:
            st.session_state[key] = point["point_index"]

    caption = f"{part.caption} {_INVITATION}"
    charts.chart(part.figure, caption, name=part.name, table=part.numbers, on_click=clicked)
    bar = st.session_state.pop(key, None)
    if bar is not None and (members := part.bars.members(bar)):
        st.session_state.bar_turn = 0
        _look_inside(part.bars, members)


@st.dialog("A resample from this bar", width="large")
def _look_inside(bars: Bars, members: list[int]) -> None:
    def another() -> None:
        st.session_state.bar_turn = (st.session_state.bar_turn + 1) % len(members)

    with frame.guard():
        shown = bars.resample(members[st.session_state.bar_turn])
        charts.chart(shown.figure.update_layout(height=_HEIGHT), shown.caption, name=shown.name)
    with st.container(horizontal=True, vertical_alignment="center", key="live-bar"):
        if len(members) > 1:
            st.button("Another from this bar", icon=":material/casino:", on_click=another)
        frame.note(f"The bar holds {sentences.count(len(members), 'resample')}.")
