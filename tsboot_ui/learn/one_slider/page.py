"""The picture inside the dashboard."""

import streamlit as st

from tsboot_ui.learn.one_slider import document


def show() -> None:
    parts = {name: document.asset(f"picture.{name}") for name in ("html", "css", "js")}
    # Declared on every run, since each server and each test has a registry of its own.
    picture = st.components.v2.component("one_slider", **parts)  # type: ignore[arg-type]
    picture(data=document.numbers(), key="one-slider")
    st.download_button(
        "Download as one page that works offline",
        document.offline_page,
        "block-length.html",
        "text/html",
        icon=":material/download:",
        on_click="ignore",
    )
