"""Tabs and folds whose content is computed only while it shows."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

import streamlit as st

from tsboot_ui.shell import frame, state


@contextmanager
def tabs(page: str, labels: Mapping[str, str], name: str = "tab") -> Iterator[str]:
    """Yields the key of the open tab, from inside it. The choice is the page's option ``name``."""
    keys, widget = list(labels), f"{page}.{name}"
    chosen = state.current().option(page, name, keys[0])
    chosen = chosen if chosen in labels else keys[0]
    if st.session_state.get(widget) != labels[chosen]:
        st.session_state[widget] = labels[chosen]

    def store() -> None:
        key = next((key for key in keys if labels[key] == st.session_state.get(widget)), keys[0])
        state.amend(state.current().with_options(page, **{name: None if key == keys[0] else key}))

    with st.tabs(list(labels.values()), key=widget, on_change=store)[keys.index(chosen)], frame.guard():
        yield chosen


def fold(label: str, draw: Callable[[], object], *, key: str) -> None:
    box = st.expander(label, key=key, on_change="rerun")
    if box.open:
        with box, frame.guard():
            draw()


def sources(key: str, text: str) -> None:
    """Formulas and references, in Markdown. Typesetting them is slow, so it waits until they are opened."""
    fold("Formulas and sources", lambda: st.markdown(text), key=f"sources-{key}")
