"""Reading the file another way: overruling one decision, and asking about the reader's guesses."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_core.reading import Reading
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import state

AUTOMATIC = ""
# These decide what the columns are, so a choice among the old columns may not outlive a change to them.
_RESHAPING = ("sheet", "header_row", "separator", "layout", "encoding", "group_column", "spellings")
_AMONG_COLUMNS = ("column", "second_column", "time_column", "group", "group_column")
_OTHER_WAYS = {
    "layout": "Read as one series",
    "missing": "Treat zeros as missing",
    "decimal": "Use a decimal {}",
    "separator": "Read as several numbers",
    "durations": "Read as {}",
    "date_order": "Put the {} first",
}
_WORDS = {"dmy": "day", "mdy": "month", "ymd": "year", ",": "comma", ".": "point"}


def overrule(name: str) -> Callable[[Any], None]:
    """What a control calls. A choice that would make a readable file unreadable is refused."""

    def store(value: Any) -> None:
        analysis = state.current()
        changed = analysis.with_reading(**{name: None if value == AUTOMATIC else value})
        if name == "sheet":
            changed = changed.with_reading(header_row=None)
        if name == "layout" or (name in _RESHAPING and readable(changed) is None):
            changed = changed.with_reading(**dict.fromkeys(set(_AMONG_COLUMNS) - {name}))
        if readable(analysis) is not None:
            changed.read()
        state.reread(changed)

    return store


def readable(analysis: Analysis) -> Reading | None:
    with suppress(InputError):
        return analysis.read()
    return None


def ask(analysis: Analysis) -> None:
    """Each guess that could change the answer, with a button for the other reading."""
    for guess in analysis.read().guesses:
        ((name, value),) = guess.figures["instead"].items()
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.warning(escaping.markdown(guess.cause), icon=":material/help:")
            label, key = (
                _OTHER_WAYS[name].format(_WORDS.get(str(value), value)),
                state.unique(f"guess-{name}"),
            )
            st.button(label, key=key, type="primary", on_click=state.attempt, args=(overrule(name), value))
            if kept := getattr(analysis.read().used, name):
                st.button(
                    "It is right", key=f"{key}-kept", on_click=state.attempt, args=(overrule(name), kept)
                )
