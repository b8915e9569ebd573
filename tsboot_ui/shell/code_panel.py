"""The folded "Show the code" panel."""

from collections.abc import Callable

import streamlit as st

from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping
from tsboot_ui.questions.script import data_file_name

_ICON = ":material/download:"


def show(analysis: Analysis, script: Callable[[], str]) -> None:
    box = st.expander("Show the code", icon=":material/code:", key="code", on_change="rerun")
    if not box.open:
        return
    code, data = script(), data_file_name(analysis)
    place = f" Keep {escaping.markdown(data)} in the folder where you run it." if data else ""
    box.caption(f"This Python script gives the same numbers, unrounded.{place}")
    box.code(code, language="python")
    with box.container(horizontal=True):
        st.download_button("Download the script", code, "analysis.py", icon=_ICON, on_click="ignore")
        if data:
            st.download_button(
                "Download its data", lambda: analysis.content or b"", data, icon=_ICON, on_click="ignore"
            )
