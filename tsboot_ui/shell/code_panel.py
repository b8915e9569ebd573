"""The folded "Show the code" panel."""

import streamlit as st

from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping
from tsboot_ui.report.script import data_file_name, script

_ICON = ":material/download:"


def show(analysis: Analysis, code: str | None = None) -> None:
    """The script for the analysis's interval, or ``code`` if a page shows more than that."""
    box = st.expander("Show the code", icon=":material/code:", key="code", on_change="rerun")
    if not box.open:
        return
    code, data = code or script(analysis), data_file_name(analysis)
    place = f" Keep {escaping.markdown(data)} in the folder where you run it." if data else ""
    box.caption(f"This Python script gives the same numbers, unrounded.{place}")
    box.code(code, language="python")
    with box.container(horizontal=True):
        st.download_button("Download the script", code, "analysis.py", icon=_ICON, on_click="ignore")
        if data:
            st.download_button(
                "Download its data", lambda: analysis.content or b"", data, icon=_ICON, on_click="ignore"
            )
