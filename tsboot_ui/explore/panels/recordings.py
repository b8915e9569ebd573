"""What Compare groups needs beyond its options: further files, and the group that each recording is in."""

from typing import Any

import pandas as pd
import streamlit as st

from tsboot_core import Series
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import digest
from tsboot_ui.questions.groups import recordings
from tsboot_ui.questions.groups.recordings import PAGE
from tsboot_ui.shell import frame, state


def _store(**options: Any) -> None:
    state.change_options(PAGE, **options)


def files(analysis: Analysis) -> None:
    if recordings.source(analysis) != "files":
        return
    # A fresh key empties the box, as the files now live in the analysis.
    key = f"group-files-{st.session_state.get('group_uploads', 0)}"

    def add() -> None:
        added = [File(file.name, file.getvalue()) for file in st.session_state[key]]
        st.session_state.group_uploads = st.session_state.get("group_uploads", 0) + 1
        state.put(recordings.with_files(state.current(), added))

    st.file_uploader(
        "Add series, one a file",
        accept_multiple_files=True,
        max_upload_size=recordings.MAX_ADDED_BYTES // 10**6,
        key=key,
        on_change=state.attempt,
        args=(add,),
        help="Names that differ only in a final number, like rest_1.csv and rest_2.csv, are repeats.",
    )
    if recordings.added(analysis):
        st.button("Remove the added files", on_click=_store, kwargs={"files": None, "labels": None})


def membership(analysis: Analysis) -> None:
    """A table in which each recording is given its group."""
    if recordings.source(analysis) in ("tremor", "cut") or recordings.lacks_files(analysis):
        return
    labels, offered = recordings.labels(analysis), recordings.named(analysis)
    found = {name: one for name, one in offered.items() if name in labels and isinstance(one, Series)}
    names, key = list(labels), f"group-labels-{digest(list(labels.items()))[:12]}"

    def store() -> None:
        edits = st.session_state[key]["edited_rows"]
        changed = {names[int(row)]: edit.get("Group") or "" for row, edit in edits.items()}
        _store(labels={**state.current().option(PAGE, "labels", {}), **changed})

    used = sum(map(bool, labels.values()))
    with st.expander(f"Series and their groups ({used} of {len(offered)} in use)"):
        frame.note("Series with the same group name are repeats. Empty a name to leave a series out.")
        table = {
            "Series": names,
            "Group": list(labels.values()),
            "Column": [series.name for series in found.values()],
            "Values": [len(series) for series in found.values()],
            "How it was read": [" ".join(series.notes) for series in found.values()],
        }
        fixed = [column for column in table if column != "Group"]
        st.data_editor(pd.DataFrame(table), hide_index=True, disabled=fixed, key=key, on_change=store)
