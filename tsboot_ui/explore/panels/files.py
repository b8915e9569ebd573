"""Further files, one series each, for Compare and for pooling."""

import streamlit as st

from tsboot_ui.model import added_files
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.shell import forms, state


def uploader(analysis: Analysis, key: str) -> None:
    """``key`` is that of the form, with an option "by", that the files are for."""
    # A fresh key empties the box, as the files now live in the analysis.
    box = f"added-files-{st.session_state.get('uploads_of_files', 0)}"

    def add() -> None:
        files = [File(file.name, file.getvalue()) for file in st.session_state[box]]
        st.session_state.uploads_of_files = st.session_state.get("uploads_of_files", 0) + 1
        state.put(added_files.with_files(state.current(), files))
        forms.switch(key, by="file", only=None)

    def remove() -> None:
        state.put(added_files.without_files(state.current()))
        forms.switch(key, by=None, only=None, labels=None)

    st.file_uploader(
        "Add files, one series each",
        accept_multiple_files=True,
        max_upload_size=added_files.MOST_BYTES // 10**6,
        key=box,
        on_change=state.attempt,
        args=(add,),
        help="Each is read as the first one was, and from the column of the same name if it has one.",
    )
    if added_files.added(analysis):
        st.button("Remove the added files", on_click=state.attempt, args=(remove,))
