"""What Compare needs beyond its options: its form, further files, and the group that each recording is in."""

import pandas as pd
import streamlit as st

from tsboot_ui.explore.panels import files
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import digest
from tsboot_ui.questions.compare import QUESTION
from tsboot_ui.shell import forms, frame, question_page, state

_FORMS = {"compare": "Series, side by side", "experiment": "Times on, against times off"}


def show() -> None:
    question = forms.shown("Compare")
    forms.settle(question.key)  # a saved file may have asked it under a retired key
    question = question if question.key in _FORMS else QUESTION

    def control(analysis: Analysis) -> None:
        if analysis.read().switches:
            forms.control("What is compared?", _FORMS, question)

    if question is QUESTION:
        question_page.show(question.key, above=control, beside=uploader, below=membership)
    else:
        question_page.show(question.key, above=control)


def uploader(analysis: Analysis) -> None:
    if QUESTION.select(analysis).by == "file":
        files.uploader(analysis, QUESTION.key)


def membership(analysis: Analysis) -> None:
    """A table in which each of some independent recordings is given its group."""
    with frame.guard(quiet=True):  # the answer meets the same failure, and explains it
        chosen = QUESTION.select(analysis)
        if chosen.by != "tremor" and chosen.design == "independent" and chosen.labels:
            _editor(chosen.labels, len(chosen.names))


def _editor(labels: dict[str, str], count: int) -> None:
    names, key = list(labels), f"group-labels-{digest(list(labels.items()))[:12]}"

    def store() -> None:
        edits = st.session_state[key]["edited_rows"]
        changed = {names[int(row)]: edit.get("Group") or "" for row, edit in edits.items()}
        state.change_options(
            QUESTION.page, labels=state.current().option(QUESTION.page, "labels", {}) | changed
        )

    with st.expander(f"Series and their groups ({sum(map(bool, labels.values()))} of {count} in use)"):
        frame.note("Series with the same group name are repeats. Empty a name to leave a series out.")
        table = pd.DataFrame({"Series": names, "Group": list(labels.values())})
        st.data_editor(table, hide_index=True, disabled=["Series"], key=key, on_change=store)
