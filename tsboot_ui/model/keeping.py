"""Analyses of users' own data, held in the server's memory so that they outlast a reload."""

import math
import os
import threading
import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, replace

from tsboot_ui.model.analysis import Analysis, File

HOURS_VARIABLE = "TSBOOT_KEEP_HOURS"
USUAL_HOURS = 8.0
MOST_HOURS = 24 * 30
MAX_BYTES = 300_000_000
MAX_TABS = 1_000
_SWEEP_SECONDS = 60


def hours() -> float:
    """How long this server keeps data. A setting that makes no sense keeps nothing."""
    try:
        asked = float(os.environ.get(HOURS_VARIABLE, USUAL_HOURS))
    except ValueError:
        return 0.0
    return 0.0 if math.isnan(asked) else min(max(asked, 0.0), MOST_HOURS)


def needs_keeping(analysis: Analysis) -> bool:
    return isinstance(analysis.source, File) or bool(analysis.pins)


@dataclass(frozen=True)
class _Kept:
    analysis: Analysis
    until: float


class Keeper:
    """One analysis for each tab of each browser. Past the limits, the one unused for longest goes first."""

    def __init__(self, max_bytes: int = MAX_BYTES, clock: Callable[[], float] = time.time) -> None:
        self._max_bytes, self._clock = max_bytes, clock
        self._kept: OrderedDict[tuple[str, str], _Kept] = OrderedDict()
        self._lock = threading.Lock()
        self._sweeper: threading.Timer | None = None

    def keep(self, browser: str, tab: str, analysis: Analysis, seconds: float) -> None:
        """Replaces what the tab had. A sample alone is not kept, since the page's address describes it."""
        with self._lock:
            self._kept.pop((browser, tab), None)
            if needs_keeping(analysis):
                self._kept[browser, tab] = _Kept(_bare(analysis), self._clock() + seconds)
            while len(self._kept) > MAX_TABS or self._bytes() > self._max_bytes:
                self._kept.popitem(last=False)
            self._sweep_later()

    def recall(self, browser: str, tab: str) -> Analysis | None:
        with self._lock:
            kept = self._kept.get((browser, tab))
        if kept is None or kept.until <= self._clock():
            return None
        return _bare(kept.analysis)

    def holds(self, browser: str) -> bool:
        with self._lock:
            return any(owner == browser for owner, _ in self._kept)

    def forget(self, browser: str) -> None:
        with self._lock:
            self._kept = OrderedDict(item for item in self._kept.items() if item[0][0] != browser)

    def sweep(self) -> None:
        """Drop what has expired. A timer calls this, so data go on time even if nobody visits."""
        with self._lock:
            self._kept = OrderedDict(item for item in self._kept.items() if item[1].until > self._clock())
            self._sweeper = None
            self._sweep_later()

    def _sweep_later(self) -> None:
        if self._kept and self._sweeper is None:
            self._sweeper = threading.Timer(_SWEEP_SECONDS, self.sweep)
            self._sweeper.daemon = True
            self._sweeper.start()

    def _bytes(self) -> int:
        """Tabs that were restored from one another share their file, and any files in their options."""
        parts = {id(part): len(part) for kept in self._kept.values() for part in _texts(kept)}
        return sum(parts.values())


def _bare(analysis: Analysis) -> Analysis:
    """The same bytes without the series that were made from them, which are larger and can be made again."""
    source = analysis.source
    source = File(source.name, source.content) if isinstance(source, File) else source
    return replace(analysis, source=source, pins=tuple(map(_bare, analysis.pins)))


def _texts(kept: _Kept) -> list[str | bytes]:
    analyses = kept.analysis, *kept.analysis.pins
    found: list[str | bytes] = [one.source.content for one in analyses if isinstance(one.source, File)]
    waiting: list[object] = [dict(one.options) for one in analyses]
    while waiting:
        value = waiting.pop()
        if isinstance(value, str):
            found.append(value)
        elif isinstance(value, dict | list | tuple):
            waiting += value.values() if isinstance(value, dict) else value
    return found


keeper = Keeper()
