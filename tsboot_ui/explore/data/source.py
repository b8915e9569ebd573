"""Choosing the data: a file, pasted cells or a sample, and the series within it."""

import streamlit as st

from tsboot_core import InputError
from tsboot_ui.explore.data import reading
from tsboot_ui.model.analysis import File
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import controls, frame, reloading, state


def show() -> None:
    controls.upload()
    _offer_refused_file()
    popover = st.popover("Paste from a spreadsheet", icon=":material/content_paste:", width="stretch")
    with popover.form("paste", border=False, width=420):
        key = f"pasted{reloading.tab().wiped}"  # the browser holds a box's text while its key stays the same
        st.text_area("Cells, with or without their headings", key=key, height=200)
        st.form_submit_button(
            "Use these cells", type="primary", on_click=state.attempt, args=(_use_pasted, key)
        )
    controls.sample()
    with frame.guard():
        controls.sample_parameters()
    try:
        read = state.current().read()
    except InputError:
        return  # said where the chart would be
    controls.column()
    reading.second_column(state.current(), read)
    controls.group()


def _use_pasted(key: str) -> None:
    if not st.session_state[key].strip():
        raise InputError("Nothing was pasted. Copy a column of cells, and paste it into the box.")
    state.use(File("Pasted cells", st.session_state[key].encode(errors="replace") + b"\n"))


def _offer_refused_file() -> None:
    """The remedy for a refusal is often a reading option."""
    in_use = escaping.markdown(state.changes().now.source.name)
    if state.looking_inside():
        st.caption(f"This file replaces {in_use} only once it is read in a way that can be analysed.")
        st.button(f"Back to {in_use}", icon=":material/undo:", width="stretch", on_click=state.undo)
    elif (file := st.session_state.get("refused_file")) and file != state.current().source:
        st.button(
            f"Look inside {escaping.markdown(file.name)}",
            icon=":material/search:",
            help="See its first lines, and say how to read it.",
            width="stretch",
            on_click=state.look_inside,
            args=(file,),
        )
