"""The picture inside the dashboard, with the choice of what it shows."""

from collections.abc import Mapping

import streamlit as st

from tsboot_ui.learn.one_slider import document
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.shell import controls, frame, screen, state

PAGE, OWN = "one_slider", "own"


def show(analysis: Analysis) -> None:
    above = st.container() if screen.is_narrow() else None
    place = st.container()
    with above or st.container():
        row = st.container(key="live-choices", horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        labels = {key: label for key, (label, *_) in document.SIMULATED.items()} | {OWN: "My series"}
        series = _choice("series", "medium", "Series", labels, 165)
        statistic = _choice(
            "statistic", "mean", "Statistic", {k: k.title() for k in document.STATISTICS}, 115
        )
        scheme = _choice(
            "blocks", "circular", "Blocks", {k: f"{k.title()} blocks" for k in document.SCHEMES}, 170
        )
    with place, frame.guard():
        if series == OWN:
            numbers = document.own(analysis.series, statistic, scheme)
        else:
            numbers = document.simulated(series, statistic, scheme)
        parts = {name: document.asset(f"picture.{name}") for name in ("html", "css", "js")}
        # Declared on every run, since each server and each test has a registry of its own.
        picture = st.components.v2.component("one_slider", **parts)  # type: ignore[arg-type]
        picture(data=numbers | {"page": document.offline_page()}, key="one-slider")
        if not state.presenting():
            with place if above else row:
                _download(series == OWN)


def _choice(name: str, default: str, label: str, labels: Mapping[str, str], width: int) -> str:
    return controls.option(
        PAGE, name, default, st.selectbox, label, options=labels, label_visibility="collapsed", width=width
    )


def _download(is_own: bool) -> None:
    """picture.js answers the button."""
    st.button("Download as one page that works offline", key="offline-page", icon=":material/download:")
    if is_own:
        st.markdown(":orange-badge[:material/warning: It contains your data]", width="content")
