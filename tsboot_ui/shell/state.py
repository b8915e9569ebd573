"""The visitor's analysis, which every page reads and changes."""

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_core.series.prepare import Step
from tsboot_ui.model import saving, sharing
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.questions import saved
from tsboot_ui.shell import pages, reloading

UNEXPECTED = "Something went wrong in tsboot itself. Your data and settings are still here."


def current() -> Analysis:
    """A new session gets what the page's address describes, or else the browser's own data, or the lynx."""
    if "analysis" not in st.session_state:
        analysis, notices = sharing.from_query(st.query_params.to_dict(), pages.option_names())
        if kept := reloading.restored():
            analysis = replace(analysis, pins=kept.pins)
        if kept and not sharing.names_data(st.query_params):
            analysis = replace(kept, options={**kept.options, **analysis.options})
            if isinstance(kept.source, File) and sharing.VIEW not in st.query_params:  # a projector is full
                notices.append(f"Carrying on with {kept.source.name}, which was kept for this browser.")
        st.session_state.presenting = st.query_params.get(sharing.VIEW) == "presentation"
        for notice in notices:
            notify(notice)
        put(analysis)
    return st.session_state.analysis


def is_new() -> bool:
    """Whether the visitor has just come by an address. ``current`` ends that."""
    return "analysis" not in st.session_state


def put(analysis: Analysis) -> None:
    """Make this the analysis, with its settings fitted to its series. Unreadable data are let through."""
    try:
        settings, notices = analysis.settings.fitted_to(analysis.series)
    except InputError:
        settings, notices = analysis.settings, []
    for notice in notices:
        notify(notice)
    fitted, before = replace(analysis, settings=settings), st.session_state.get("analysis")
    if fitted != before:
        st.session_state.analysis, st.session_state.analysis_before = fitted, before


def amend(analysis: Analysis) -> None:
    """A change that the visitor did not make, so that "Undo" passes over it."""
    st.session_state.analysis = analysis


def add_step(step: Step) -> None:
    changed = replace(current(), steps=(*current().steps, step))
    changed.series  # noqa: B018 (a step that fails changes nothing)
    put(changed)


def suggesting() -> bool:
    """Whether the data are fresh: the visitor has chosen them, and has yet to open a question's page."""
    return bool(st.session_state.get("suggesting"))


def suggest(on: bool) -> None:
    st.session_state.suggesting = on


def forms_seen() -> dict[str, str]:
    """The key of the form that each page last showed for these data, by its title."""
    return st.session_state.setdefault("forms_seen", {})


def reread(changed: Analysis) -> None:
    """The same file read another way. What was chosen for the old series must not spoil the new one."""
    before = current()
    try:
        old, new = before.read().used, changed.read().used
    except InputError:
        put(changed)
        return
    if old.group != new.group:
        changed = changed.with_options("report", subject=None)
    other_column = (old.sheet, old.column) != (new.sheet, new.column)
    if other_column:
        changed = changed.with_options("report", subject=None, units=None, threshold=None)
    try:
        changed.series  # noqa: B018 (tries the steps)
    except InputError:
        changed = replace(changed, steps=())
        notify("The preparing steps do not suit this series, so they were undone.")
    if other_column and changed.steps:
        notify("The preparing steps now apply to this column. They can be undone on the Data page.")
    put(changed)


def change(**settings: Any) -> None:
    put(current().with_settings(**settings))


def change_options(page: str, /, **options: Any) -> None:
    put(current().with_options(page, **options))


def use(source: File | SampleSeries, **reading: Any) -> None:
    """Switch to other data, or open a saved analysis. If that raises ``InputError``, nothing has changed."""
    st.session_state.pop("refused_file", None)
    if isinstance(source, File) and saving.is_saved_analysis(source.content):
        opened = saving.read(source.content)
        put(opened.analysis)
        suggest(False)
        forms_seen().clear()
        notify(f"Opened the analysis in {source.name}.", "success")
        for warning in saved.warnings(opened):
            notify(warning, "warning")
        st.session_state.saved_before_long_memory = opened.version == 1
        return
    analysis = current().with_source(source).with_reading(**reading)
    try:
        analysis.read()
    except InputError:
        if isinstance(source, File):
            st.session_state.refused_file = source  # the Data page offers to read it by hand
        raise
    put(analysis)
    suggest(True)
    forms_seen().clear()


def can_undo() -> bool:
    return st.session_state.get("analysis_before") is not None


def undo() -> None:
    if can_undo():
        st.session_state.analysis, st.session_state.analysis_before = st.session_state.analysis_before, None


def presenting() -> bool:
    return bool(st.session_state.get("presenting"))


def present(on: bool) -> None:
    st.session_state.presenting = on


def notify(text: str, kind: str = "info") -> None:
    """Show plain text once, at the top of the page, as "info", "success", "warning" or "error"."""
    notices = st.session_state.setdefault("notices", [])
    if (kind, text) not in notices:
        notices.append((kind, text))


def take_notices() -> list[tuple[str, str]]:
    return st.session_state.pop("notices", [])


def attempt(action: Callable[..., object], /, *args: Any, **kwargs: Any) -> None:
    """For callbacks, which run before the page and its guard: bad input becomes a notice."""
    try:
        action(*args, **kwargs)
    except InputError as error:
        notify(str(error), "error")
    except Exception as error:
        notify(apology(error), "error")


def apology(error: Exception) -> str:
    """Log a fault of our own, and give the words that the visitor sees. A developer sees the error itself."""
    if st.get_option("client.showErrorDetails") == "full":
        raise error
    logging.getLogger("tsboot").error("A page failed", exc_info=error)
    return UNEXPECTED


def unique(name: str) -> str:
    """``name``, numbered if this run of the page has already used it. For element keys."""
    used = st.session_state.setdefault("keys_used", {})
    used[name] = used.get(name, 0) + 1
    return name if used[name] == 1 else f"{name}-{used[name]}"


def begin_run() -> None:
    st.session_state.keys_used = {}
