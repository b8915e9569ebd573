"""The folded "Show the code" panel."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from tsboot_ui.model import pins
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping
from tsboot_ui.questions.script import safe_file_name

_ICON = ":material/download:"


def show(analysis: Analysis, script: Callable[[], str], *, of_pins: bool = False) -> None:
    box = st.expander("Show the code", icon=":material/code:", key="code", on_change="rerun")
    if not box.open:
        return
    code, files = script(), pins.files(analysis.pins if of_pins else [analysis])
    names = [safe_file_name(file.name) for file in files]
    place = f" Keep {escaping.markdown(', '.join(names))} in the folder where you run it." if names else ""
    if len(set(names)) < len(names):
        place += " Two of these files share a name, so run each finding's part beside its own."
    box.caption(f"This Python script gives the same numbers, unrounded.{place}")
    box.code(code, language="python")
    with box.container(horizontal=True):
        st.download_button("Download the script", code, "analysis.py", icon=_ICON, on_click="ignore")
        for file, name in zip(files, names, strict=True):
            label = "Download its data" if len(files) == 1 else f"Download {escaping.markdown(name)}"
            content = partial(bytes, file.content)
            st.download_button(label, content, name, icon=_ICON, on_click="ignore", key=f"data-{file.digest}")
