"""Bring a visitor's own data back after a reload. A cookie names the browser and its last tab."""

import re
import secrets

import streamlit as st

from tsboot_ui.model import cache, keeping
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.keeping import keeper

_COOKIE = "tsboot"
_NAMES = re.compile(r"([0-9a-f]{32})-([0-9a-f]{32})")


def restored() -> Analysis | None:
    """What this browser was working on, if it is still kept."""
    names = _from_cookie()
    return keeper.recall(*names) if names and keeping.hours() else None


def keep(analysis: Analysis) -> None:
    if keeping.hours():
        keeper.keep(*_names(), analysis, 3600 * keeping.hours())


def cookie(analysis: Analysis) -> str:
    """The cookie for the page's script to set. A browser that has brought no data gets none."""
    browser, tab = _names()
    wanted = keeping.hours() and (keeping.needs_keeping(analysis) or keeper.holds(browser))
    seconds = round(3600 * keeping.hours()) if wanted else 0
    return f"{_COOKIE}={browser}-{tab}; max-age={seconds}; path=/; samesite=strict"


def show_what_is_kept(analysis: Analysis) -> None:
    """Where the visitor's data are, and the button that removes them."""
    if not (keeping.needs_keeping(analysis) or keeper.holds(_names()[0])):
        return
    hours = keeping.hours()
    kept = (
        f"Your data and choices outlast a reload. They are kept for this browser only, in the memory of the "
        f"computer that runs tsboot, for {hours:g} hour{'s' * (hours != 1)} after you last use them, or "
        f"until tsboot stops. It keeps {keeping.MAX_BYTES // 10**6} MB in all, and drops the oldest first."
        if hours
        else "This server keeps nothing after a reload. Save the analysis to come back to it."
    )
    st.button("Forget my data", icon=":material/delete:", width="stretch", help=kept, on_click=_forget)


def _forget() -> None:
    keeper.forget(_names()[0])
    cache.shared.clear()  # results hold parts of the data, and their keys do not say whose
    st.session_state.clear()
    st.session_state.analysis = Analysis()
    st.session_state.notices = [("success", "Your data and choices are forgotten. This is the lynx sample.")]


def _names() -> tuple[str, str]:
    """Every session is a new tab, so that a tab which was duplicated cannot overwrite its original."""
    if "kept_as" not in st.session_state:
        known = _from_cookie()
        st.session_state.kept_as = known[0] if known else secrets.token_hex(16), secrets.token_hex(16)
    return st.session_state.kept_as


def _from_cookie() -> tuple[str, str] | None:
    match = _NAMES.fullmatch(str(st.context.cookies.get(_COOKIE, "")))
    return (match[1], match[2]) if match else None
