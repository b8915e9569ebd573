"""The foot of the sidebar: Undo and Redo, saving and sharing, and what is kept."""

from collections.abc import Callable
from pathlib import Path

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_ui import questions
from tsboot_ui.model import keeping, pins, sharing
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import escaping, exports, sentences
from tsboot_ui.questions import saved
from tsboot_ui.shell import controls, reloading, state


def show(asked: str | None) -> DeltaGenerator:
    """``asked`` is the key of the page's own question. Gives the place for ``link``."""
    changes = state.changes()
    last = "Look inside" if state.looking_inside() else changes.past[-1].name if changes.past else ""
    with st.container(key="history", gap=None):
        _move("Undo", last, state.undo)
        _move("Redo", changes.future[-1].name if changes.future else "", state.redo)
    with st.popover("Save and share", icon=":material/save:", width="stretch"):
        _save(asked)
        controls.upload("Open a saved analysis", type="json", help=None)
        place = st.container()
    icon = ":material/co_present:"
    st.button("Presentation view", icon=icon, width="stretch", on_click=state.present, args=(True,))
    if reloading.holds_anything():
        icon = ":material/delete:"
        st.button("Forget my data", icon=icon, width="stretch", help=_kept(), on_click=reloading.forget)
    return place


def link(asked: str | None) -> None:
    """Drawn last, when the page has settled what it shows."""
    analysis = _on_screen(state.current(), asked)
    if isinstance(analysis.source, File):
        st.caption("Your own data never go into a link. To share this analysis, send the saved file.")
        return
    if analysis.pins:
        count = sentences.count(len(analysis.pins), "pinned finding")
        st.caption(
            f"This link has the same page and settings, but leaves out your {count}. To share the report, "
            "send it or the saved file."
        )
    else:
        st.caption("This link opens the same page with the same settings:")
    st.code(sharing.link(st.context.url or "", analysis), language=None, wrap_lines=True, width=420)


def _move(verb: str, name: str, move: Callable[[], None]) -> None:
    label = f"{verb}: {escaping.markdown(name)}" if name else f"Nothing to {verb.lower()}"
    st.button(
        label,
        key=f"history-{verb.lower()}",
        icon=f":material/{verb.lower()}:",
        type="tertiary",
        width="stretch",
        wrap=False,
        disabled=not name,
        on_click=state.attempt,
        args=(move,),
    )


def _save(asked: str | None) -> None:
    analysis, tab = state.current(), reloading.tab()
    try:
        readable = len(analysis.series) > 0 and not state.looking_inside()
    except Exception:  # the page explains it
        readable = False
    if reason := pins.too_large(analysis):
        st.warning(f"The saved file may be too large to upload again. {reason}")
    st.download_button(
        "Save this analysis",
        lambda: saved.save(_on_screen(tab.history.now, asked)),  # as it is by the time of the click
        exports.file_name(Path(analysis.source.name).stem, extension="tsboot.json"),
        "application/json",
        key="save",
        icon=":material/download:",
        type="primary",
        on_click="ignore",
        disabled=not readable,
    )
    st.caption(
        "One file with the data, every setting and the numbers shown."
        if readable
        else "The series cannot be read or prepared as it is set now. Mend that on the Data page first."
    )


def _on_screen(analysis: Analysis, asked: str | None) -> Analysis:
    """A page's question counts even while it is being worked out, or waits for a choice."""
    return questions.asking(analysis, asked) if asked else analysis


def _kept() -> str:
    if not (hours := keeping.hours()):
        return "This server keeps nothing after a reload. Save the analysis to come back to it."
    return (
        "Your data, choices and Undo outlast a reload. They are kept for this browser only, in the memory of "
        f"the computer that runs tsboot, for {hours:g} hour{'s' * (hours != 1)} after you last use them, or "
        f"until tsboot stops. It keeps {keeping.MAX_BYTES // 10**6} MB in all, and drops the oldest first."
    )
