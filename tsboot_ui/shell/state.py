"""The visitor's analysis, which every page reads, and its history, through which every change goes."""

import logging
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_core.series.prepare import Step
from tsboot_ui.model import history, saving, sharing, switching
from tsboot_ui.model.analysis import Analysis, File, SampleSeries, Settings
from tsboot_ui.model.history import History
from tsboot_ui.presentation import sentences
from tsboot_ui.questions import saved
from tsboot_ui.shell import change_names, pages, reloading

UNEXPECTED = "Something went wrong in tsboot itself. Your data and settings are still here."
# Within a callback, whether it has made its change. Any more belong to that one, so a click is one Undo.
_CLICK: ContextVar[bool | None] = ContextVar("click", default=None)


def current() -> Analysis:
    """A new session gets what the page's address describes, or else the tab's own data, or the lynx."""
    if is_new():
        _begin()
    return st.session_state.analysis


def is_new() -> bool:
    """Whether the visitor has just come by an address. ``current`` ends that."""
    return "analysis" not in st.session_state


def _begin() -> None:
    kept, query = reloading.restored(), st.query_params.to_dict()
    addressed, notices = sharing.from_query(query, pages.option_names())
    addressed = _fitted(addressed)
    st.session_state.presenting = query.get(sharing.VIEW) == "presentation"
    if kept is None:
        _store(History(addressed))
    elif history.holds_own_work(kept.now) and not sharing.names_data(query):
        _store(kept.amended(replace(kept.now, options={**kept.now.options, **addressed.options})))
        if isinstance(kept.now.source, File) and not presenting():  # a projector is full
            notices.append(f"Carrying on with {kept.now.source.name}, which was kept for this browser.")
    elif kept.now.source == addressed.source and sharing.to_query(kept.now) == sharing.to_query(addressed):
        _store(kept)
    else:
        _store(kept.changed(replace(addressed, pins=kept.now.pins), "Open a link"))
    for notice in notices:
        notify(notice)


def changes() -> History:
    """It ends at the current analysis, unless the visitor is looking inside a refused file."""
    analysis, tab = current(), reloading.tab()
    return tab.history if looking_inside() else tab.history.amended(analysis)


def _store(changed: History) -> None:
    st.session_state.analysis, st.session_state.looking_inside = changed.now, False
    reloading.keep(changed)


def put(analysis: Analysis, name: str = "") -> None:
    """Make this the analysis, as one change for Undo. Its ``name`` is by default found from what differs."""
    analysis, before = _fitted(analysis), changes()
    if looking_inside() and not switching.is_usable(analysis):
        st.session_state.analysis = analysis
        return
    if analysis == before.now or _CLICK.get():
        _store(before.amended(analysis))
        return
    _store(before.changed(analysis, name or change_names.between(before.now, analysis)))
    reloading.tab().lost = ""
    if _CLICK.get() is not None:
        _CLICK.set(True)


def _fitted(analysis: Analysis) -> Analysis:
    """With settings that suit its series. Unreadable data are let through."""
    try:
        settings, notices = analysis.settings.fitted_to(analysis.series)
    except InputError:
        return analysis
    for notice in notices:
        notify(notice)
    return replace(analysis, settings=settings)


def amend(analysis: Analysis) -> None:
    """A change that the visitor did not make, or of the view alone, so that "Undo" passes over it."""
    if looking_inside():
        st.session_state.analysis = analysis
    elif analysis != current():
        _store(changes().amended(analysis))


def can_undo() -> bool:
    return looking_inside() or bool(changes().past)


def undo() -> None:
    _return_to(changes() if looking_inside() else changes().undone())


def redo() -> None:
    _return_to(changes().redone())


def _return_to(moved: History) -> None:
    _store(moved)
    _arrive(fresh=False)


def _arrive(*, fresh: bool) -> None:
    suggest(fresh)
    forms_seen().clear()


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
    """The same file read another way."""
    changed, notices = switching.reread(current(), changed)
    for notice in notices:
        notify(notice)
    put(changed)


def settings(page: str = "") -> Settings:
    """The shared settings, or a page's own."""
    return current().settings_of(page) if page else current().settings


def change(page: str = "", /, **settings: Any) -> None:
    put(current().with_settings_of(page, **settings) if page else current().with_settings(**settings))


def change_options(page: str, /, **options: Any) -> None:
    put(current().with_options(page, **options))


def use(source: File | SampleSeries, **reading: Any) -> None:
    """Switch to other data, or open a saved analysis. If that raises ``InputError``, nothing has changed."""
    st.session_state.pop("refused_file", None)
    if isinstance(source, File) and saving.is_saved_analysis(source.content):
        _open(source)
        return
    analysis = current().with_source(source).with_reading(**reading)
    try:
        switching.check_usable(analysis)
    except InputError as error:
        if isinstance(source, SampleSeries):
            raise
        st.session_state.refused_file = source  # the Data page offers to read it by hand
        raise InputError(f"{error} {changes().now.source.name} is still in use.") from error
    put(analysis)
    _arrive(fresh=True)


def _open(file: File) -> None:
    opened, before = saving.read(file.content), current()
    _store(changes())
    put(opened.analysis, f"Open {file.name}")
    _arrive(fresh=False)
    text = f"Opened the analysis in {file.name}."
    if gone := [pin for pin in before.pins if pin not in opened.analysis.pins]:
        text += f" Undo brings back the {sentences.count(len(gone), 'finding')} that you had pinned."
    notify(text, "success")
    for warning in saved.warnings(opened):
        notify(warning, "warning")
    st.session_state.update(saved_before_long_memory=opened.version == 1, just_opened=True)


def has_just_opened() -> bool:
    """True once, after a saved analysis is opened."""
    return st.session_state.pop("just_opened", False)


def recent_files() -> tuple[Analysis, ...]:
    """The other files used in this browser, each as it was left, this tab's first."""
    others = (one for kept in reloading.other_tabs() for one in (kept.now, *kept.files))
    return history.recent([changes().now, *changes().files, *others], but=current())


def resume(earlier: Analysis) -> None:
    """Go back to one of the recent files."""
    put(history.resumed(earlier, current()))
    _arrive(fresh=False)


def look_inside(file: File) -> None:
    """Show a refused file on the Data page. It replaces the data only once it is read in a way that works."""
    _store(changes())
    st.session_state.update(analysis=current().with_source(file), looking_inside=True)


def looking_inside() -> bool:
    return bool(st.session_state.get("looking_inside"))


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
    notices = st.session_state.pop("notices", [])
    st.session_state.notices_shown += notices
    return notices


def attempt(action: Callable[..., object], /, *args: Any, **kwargs: Any) -> None:
    """For callbacks, which run before the page and its guard: bad input becomes a notice."""
    outside = _CLICK.set(bool(_CLICK.get()))
    try:
        action(*args, **kwargs)
    except InputError as error:
        notify(str(error), "error")
    except Exception as error:
        notify(apology(error), "error")
    finally:
        _CLICK.reset(outside)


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
    st.session_state.update(keys_used={}, notices_shown=[])
