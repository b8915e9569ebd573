"""The controls of the Compare groups page: what to compare, and how."""

from typing import Any

import pandas as pd
import streamlit as st

from tsboot_core.limits import MIN_VALUES
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import digest
from tsboot_ui.presentation import sentences
from tsboot_ui.questions import groups, recordings
from tsboot_ui.questions.recordings import PAGE
from tsboot_ui.shell import controls, frame, internals, state


def _store(**options: Any) -> None:
    state.change_options(PAGE, **options)


def show(analysis: Analysis) -> None:
    source = controls.option(
        PAGE,
        "source",
        recordings.default_source(analysis),
        st.selectbox,
        "Compare",
        options=recordings.sources(analysis),
        format_func=recordings.SOURCES.get,
        help="A file with several columns, or with a group column, offers those too.",
    )
    if source == "tremor":
        labels = {key: catalog.STATISTICS[key].label for key in groups.TREMOR_STATISTICS}
        controls.option(
            PAGE,
            "statistic",
            "variance",
            st.selectbox,
            "Statistic",
            options=list(labels),
            format_func=labels.get,
        )
    else:
        with frame.guard():
            if source == "cut":
                _cut(analysis)
            elif source == "files":
                _files(analysis)
        controls.statistic()
    controls.level()
    with st.expander("More settings"):
        published = controls.option(
            PAGE,
            "as_published",
            False,
            st.toggle,
            "As published",
            help=f"Studentised non-overlapping blocks of the envelope's length. {groups.AS_PUBLISHED}",
        )
        if source != "tremor" and not published:
            controls.scheme()
            controls.length()
            controls.interval()
        controls.resamples()
        controls.seed()


def _cut(analysis: Analysis) -> None:
    series, times = analysis.series, recordings.axis(analysis.series)
    places = MIN_VALUES, recordings.cut_position(analysis), len(times) - MIN_VALUES
    first, now, last = (times[place] for place in places)
    widget: Any = st.number_input
    more: dict[str, Any] = {}
    if not isinstance(times, pd.DatetimeIndex):
        kind: Any = float if times.dtype.kind == "f" else int
        first, now, last = kind(first), kind(now), kind(last)
        more = (
            {"step": float(times[-1] - times[0]) / (len(times) - 1), "format": "%g"} if kind is float else {}
        )
    elif sentences.time_unit(series)[1].endswith(("hour", "minute", "second")):
        widget, (first, now, last) = (
            st.datetime_input,
            (time.to_pydatetime(warn=False) for time in (first, now, last)),
        )
    else:
        widget, first, now, last = st.date_input, first.date(), now.date(), last.date()
    controls.bound(
        widget,
        "The second part starts at",
        now,
        lambda new: _store(cut=new.isoformat() if hasattr(new, "isoformat") else new),
        key=f"{PAGE}.cut",
        min_value=first,
        max_value=last,
        **more,
    )


def _files(analysis: Analysis) -> None:
    # A fresh key empties the box, as the files now live in the analysis.
    key = f"group-files-{st.session_state.get('group_uploads', 0)}"

    def add() -> None:
        files = [File(file.name, file.getvalue()) for file in st.session_state[key]]
        for file in st.session_state[key]:
            internals.release_upload(file.file_id)
        st.session_state.group_uploads = st.session_state.get("group_uploads", 0) + 1
        state.put(recordings.with_files(state.current(), files))

    st.file_uploader(
        "Add recordings, one a file",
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
    found = recordings.named(analysis)
    labels = recordings.labels(analysis, found)
    names, key = list(labels), f"group-labels-{digest(list(labels.items()))[:12]}"

    def store() -> None:
        edits = st.session_state[key]["edited_rows"]
        changed = {names[int(row)]: edit.get("Group") or "" for row, edit in edits.items()}
        _store(labels={**state.current().option(PAGE, "labels", {}), **changed})

    used = sum(map(bool, labels.values()))
    with st.expander(f"Recordings and their groups ({used} of {len(labels)} in use)"):
        frame.note("Recordings with the same group name are repeats. Empty a name to leave a recording out.")
        table = {
            "Recording": names,
            "Group": list(labels.values()),
            "Column": [series.name for series in found.values()],
            "Values": [len(series) for series in found.values()],
            "How it was read": [" ".join(series.notes) for series in found.values()],
        }
        fixed = [column for column in table if column != "Group"]
        st.data_editor(pd.DataFrame(table), hide_index=True, disabled=fixed, key=key, on_change=store)


def contrast(analysis: Analysis, names: list[str], kind: str) -> None:
    first, second = groups.pair(analysis, names)
    with st.container(horizontal=True):
        others = [name for name in names if name != second]
        controls.bound(
            st.selectbox, "Group", first, lambda new: _store(group=new), key=f"{PAGE}.group", options=others
        )
        controls.bound(
            st.selectbox,
            "Against",
            second,
            lambda new: _store(against=new),
            key=f"{PAGE}.against",
            options=names,
        )
        controls.bound(
            st.segmented_control,
            "As a",
            kind,
            lambda new: _store(contrast=new),
            key=f"{PAGE}.contrast",
            options=list(groups.CONTRASTS),
            format_func=groups.CONTRASTS.get,
        )
