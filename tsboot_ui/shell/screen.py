"""Whether the visitor's screen is as narrow as a phone's, which only the browser knows."""

from functools import partial

import streamlit as st

# It speaks up only when the server has it wrong, so most visits cost no second run of the page.
_REPORT = """
export default function ({ data, setTriggerValue }) {
  const phone = matchMedia("(max-width: 640px)");
  phone.onchange = () => phone.matches !== data && setTriggerValue(phone.matches ? "narrow" : "wide", true);
  phone.onchange();
  return () => (phone.onchange = null);
}
"""


def is_narrow() -> bool:
    return st.session_state.get("narrow", "Mobile" in st.context.headers.get("User-Agent", ""))


def watch() -> None:
    """Once a page. It is declared on every run, since each server and each test has a registry of its own."""
    st.components.v2.component("screen", js=_REPORT)(
        data=is_narrow(),
        key="screen",
        on_narrow_change=partial(_note, True),
        on_wide_change=partial(_note, False),
    )


def _note(narrow: bool) -> None:
    st.session_state.narrow = narrow
