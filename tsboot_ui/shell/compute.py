"""Cached work that shows its progress and can be stopped."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import streamlit as st

from tsboot_core.types import Progress
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached, digest
from tsboot_ui.presentation import escaping
from tsboot_ui.shell import state

T = TypeVar("T")

QUIET_SECONDS = 0.6  # quicker work shows no bar
REDRAW_SECONDS = 0.15


class Stopped(Exception):
    """The visitor stopped this work. The page's guard offers to start it again."""

    def __init__(self, label: str, job: str) -> None:
        super().__init__(label)
        self.label, self.job = label, job


def run(label: str, function: Callable[..., T], /, *args: Any, **kwargs: Any) -> T:
    """``function(*args, **kwargs, progress=...)``, cached on the arguments."""
    with progress(label, digest(function, args, kwargs)) as report:
        return cached(function, *args, **kwargs, progress=report)


def result(analysis: Analysis) -> Any:
    """The analysis's bootstrap result."""
    with progress("Resampling", digest(analysis.series, analysis.settings)) as report:
        return analysis.result(report)


def block_length(analysis: Analysis) -> int:
    """The shared block length, as a number."""
    if isinstance(analysis.settings.length, int):
        return analysis.settings.length
    with progress("Resampling", digest(analysis.series, analysis.settings)) as report:
        return analysis.block_length(report)


@contextmanager
def progress(label: str, job: str) -> Iterator[Progress]:
    """A callback for the core. Once stopped, the work named ``job`` raises ``Stopped`` until resumed."""
    if job in _stopped():
        raise Stopped(label, job)
    slot, thread = st.empty(), threading.get_ident()
    due, bar = time.monotonic() + QUIET_SECONDS, None

    def report(share: float) -> None:
        nonlocal due, bar
        if threading.get_ident() != thread or time.monotonic() < due:
            return
        if bar is None:
            with slot.container(
                horizontal=True, vertical_alignment="center", key=state.unique("live-progress")
            ):
                bar = st.empty()
                key = state.unique(f"stop-{job}")
                st.button("Stop", key=key, icon=":material/stop:", on_click=_stopped().add, args=(job,))
        # Streamlit interrupts the work here when the visitor has clicked on anything.
        bar.progress(min(max(float(share), 0.0), 1.0), text=f"{escaping.markdown(label)}…")
        due = time.monotonic() + REDRAW_SECONDS

    try:
        yield report
    finally:
        if bar is not None:
            slot.empty()


def resume(job: str) -> None:
    _stopped().discard(job)


def _stopped() -> set[str]:
    return st.session_state.setdefault("stopped_jobs", set())
