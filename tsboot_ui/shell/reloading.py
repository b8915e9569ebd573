"""Which tab of which browser a session is, so that its history outlasts a reload.

A cookie names the browser. A tab's name is in its own session storage, which only a script can read, so
assets/tab.js reports it. Every session takes a new name: a duplicated tab cannot overwrite its original.
"""

import re
import secrets
import time
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from tsboot_core.text import listed
from tsboot_ui.model import cache as results
from tsboot_ui.model import keeping, pins
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.history import History
from tsboot_ui.model.keeping import Browser, keeper
from tsboot_ui.shell import internals

_COOKIE = "tsboot"
_NAME = re.compile(r"[0-9a-f]{32}")
_FORGOTTEN = "Your data and choices are forgotten, in every tab of this browser. This is the lynx sample."


@dataclass
class Tab:
    browser: Browser
    name: str = field(default_factory=lambda: secrets.token_hex(16))
    history: History = field(default_factory=History)
    greeted: bool = False  # whether the script has reported
    earlier: str = ""  # the name that the tab had before this session; none if it is new
    lost: str = ""  # what to say, if its work is no longer kept
    to_wipe: str = ""  # whether "Forget my data" was just "pressed" here, or "heard" of from another tab
    wiped: str = ""  # if the session began with "Forget my data": a suffix for the keys of text boxes
    tells_others: bool = False  # whether that was pressed in this tab


def tab() -> Tab:
    if "this_tab" not in st.session_state:
        st.session_state.this_tab = Tab(keeper.browser(_name(_cookie()) or secrets.token_hex(16)))
    return st.session_state.this_tab


def _cookie() -> object:
    return st.context.cookies.get(_COOKIE)


def restored() -> History | None:
    """What this tab was working on, or for a new tab the one last used. May end the run, to ask which."""
    this, kept = tab(), keeper.tabs(tab().browser)
    if kept and not this.greeted:
        watch(waiting=True)
        st.stop()
    found = kept.get(this.earlier) if this.earlier else next(iter(kept.values()), None)
    return found and found.bare()


def other_tabs() -> list[History]:
    return [history for name, history in keeper.tabs(tab().browser).items() if name != tab().name]


def keep(history: History) -> None:
    this = tab()
    this.history = history
    keeper.keep(this.browser, this.name, history, 0 if this.to_wipe else 3600 * keeping.hours())


def holds_anything() -> bool:
    return not tab().history.is_blank() or bool(other_tabs())


def forget() -> None:
    keeper.forget(tab().browser)
    tab().to_wipe = "pressed"


def obey_forgetting() -> None:
    """After the callbacks, so that whatever was just clicked in a forgotten tab goes with the rest."""
    old = tab()
    if not (old.to_wipe or old.browser.forgotten):
        return
    browser, tells_others = keeper.browser(old.browser.name), old.to_wipe == "pressed"
    results.shared.clear()  # results hold parts of the data, and their keys do not say whose
    internals.clear_session()
    st.session_state.update(
        this_tab=Tab(browser, greeted=True, wiped=secrets.token_hex(4), tells_others=tells_others),
        analysis=Analysis(),
        notices=[("success", _FORGOTTEN)],
    )
    st.rerun()


def watch(*, waiting: bool = False) -> None:
    """Once a page. A browser with nothing to keep gets no cookie."""
    this = tab()
    now, seconds = this.history.now, 0 if this.history.is_blank() else round(3600 * keeping.hours())
    data = {
        "browser": this.browser.name,
        "tab": this.name,
        "server": keeper.name,
        "files": [file.name for file in pins.files([now, *now.pins])],
        "pins": len(now.pins),
        "seconds": seconds,
        "minute": seconds and time.time() // 60,  # the script runs, and renews the cookie, when these change
        "greeted": this.greeted,
        "waiting": waiting,
        "wiped": bool(this.wiped),
        "tellsOthers": this.tells_others,
    }
    st.components.v2.component("tab", js=_script())(
        data=data, key="tab", on_report_change=lambda: hear(st.session_state.get("tab", {}).get("report"))
    )


def hear(report: Any) -> None:
    """Take in what the tab's script knows: the cookie, and what the tab last was."""
    this, report = tab(), report if isinstance(report, dict) else {}
    # The visitor did not ask for this run, so it must not take the last one's notices away.
    st.session_state.setdefault("notices", []).extend(st.session_state.get("notices_shown", ()))
    if (name := _name(report.get("browser"))) and name != this.browser.name:
        # Another tab set the cookie after this one had connected.
        keeper.keep(this.browser, this.name, History(), 0)
        this.browser = keeper.browser(name)
    if report.get("forgotten"):
        this.greeted, this.to_wipe = True, this.to_wipe or "heard"
    elif not this.greeted and report.get("tab") != this.name:
        this.greeted, this.earlier = True, _name(report.get("tab"))
        if this.earlier not in keeper.tabs(this.browser):
            this.lost = _loss(report)
        elif this.history.is_blank():
            st.session_state.pop("analysis", None)  # so that the session begins again, from what is kept


def _loss(report: dict[str, Any]) -> str:
    files = report.get("files")
    gone = [listed([str(name)[:200] for name in files])] if isinstance(files, list) and files else []
    gone += ["the findings that you had pinned"] * bool(report.get("pins"))
    if not gone:
        return ""
    if report.get("server") != keeper.name:
        cause = "tsboot was restarted, and keeps data only while it runs"
    elif hours := keeping.hours():
        cause = f"tsboot keeps data for {hours:g} hour{'s' * (hours != 1)}, or less when its memory is full"
    else:
        cause = "This server keeps nothing after a reload"
    return (
        f"{cause}, so it no longer has {' or '.join(gone)}. What you see is a sample. Upload your data "
        "again, or open an analysis that you saved."
    )


def _name(text: object) -> str:
    return text if isinstance(text, str) and _NAME.fullmatch(text) else ""


@cache
def _script() -> str:
    return (Path(__file__).parent / "assets/tab.js").read_text(encoding="utf-8")
