"""Whether the visitor's screen is a phone's, which only the browser knows."""

import streamlit as st

from tsboot_ui.shell import state

# It speaks up only when the server has it wrong, so a wide screen costs no second run of the page.
_REPORT = """
export default function ({ data, setTriggerValue }) {
  const phone = matchMedia("(max-width: 640px)");
  phone.onchange = () => {
    if (phone.matches !== data) setTriggerValue("width", phone.matches ? "narrow" : "wide");
  };
  phone.onchange();
  return () => (phone.onchange = null);
}
"""


def is_narrow() -> bool:
    """Call it where a chart is drawn. The first call of a run has the browser watch its width."""
    narrow = bool(st.session_state.get("narrow"))
    if state.unique("screen") == "screen":
        watch = st.components.v2.component("screen", js=_REPORT)
        watch(data=narrow, key="screen", on_width_change=_note_width)
    return narrow


def _note_width() -> None:
    st.session_state.narrow = st.session_state.screen.width == "narrow"
