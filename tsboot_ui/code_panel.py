"""The folded "Show the code" panel."""

import streamlit as st

from tsboot_ui import escaping
from tsboot_ui.analysis import Analysis
from tsboot_ui.report.script import data_file_name, script


def show(analysis: Analysis, code: str | None = None) -> None:
    """The script for the analysis's interval, or ``code`` if a page shows more than that."""
    code, data = code or script(analysis), data_file_name(analysis)
    with st.expander("Show the code", icon=":material/code:"):
        place = f" Keep {escaping.markdown(data)} in the folder where you run it." if data else ""
        st.caption(f"This Python script gives the same numbers, unrounded.{place}")
        st.code(code, language="python")
        with st.container(horizontal=True):
            _download("Download the script", code, "analysis.py")
            if data:
                _download("Download its data", lambda: analysis.content, data)


def _download(label: str, content: object, name: str) -> None:
    st.download_button(label, content, name, icon=":material/download:", on_click="ignore")  # type: ignore[arg-type]
