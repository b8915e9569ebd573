"""Each tab's history, held in the server's memory so that it outlasts a reload."""

import math
import os
import secrets
import threading
import time
import weakref
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass

from tsboot_ui.model.history import History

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


@dataclass(eq=False)
class Browser:
    """One object for all the open tabs of a browser, so that each can tell when it has been forgotten."""

    name: str
    forgotten: bool = False


@dataclass(frozen=True)
class _Kept:
    history: History
    sizes: dict[int, int]
    until: float


class Keeper:
    """One history for each tab of each browser. Past the limits, the one unused for longest goes first."""

    def __init__(self, max_bytes: int = MAX_BYTES, clock: Callable[[], float] = time.time) -> None:
        self.name = secrets.token_hex(8)  # by which a browser can tell that the server has restarted
        self._max_bytes, self._clock = max_bytes, clock
        self._kept: OrderedDict[tuple[str, str], _Kept] = OrderedDict()
        self._browsers: weakref.WeakValueDictionary[str, Browser] = weakref.WeakValueDictionary()
        self._lock = threading.Lock()
        self._sweeper: threading.Timer | None = None

    def browser(self, name: str) -> Browser:
        with self._lock:
            return self._browsers.setdefault(name, Browser(name))

    def keep(self, browser: Browser, tab: str, history: History, seconds: float) -> None:
        """Replaces what the tab had. A tab that was open when its browser was forgotten can keep nothing."""
        kept = _Kept(history.bare(), history.sizes(), self._clock() + seconds)
        with self._lock:
            self._kept.pop((browser.name, tab), None)
            if seconds and not (browser.forgotten or history.is_blank()):
                self._kept[browser.name, tab] = kept
            while len(self._kept) > MAX_TABS or self._bytes() > self._max_bytes:
                self._kept.popitem(last=False)
            self._sweep_later()

    def tabs(self, browser: Browser) -> dict[str, History]:
        """What is kept for each of a browser's tabs, from the one last used."""
        with self._lock:
            return {
                tab: kept.history
                for (owner, tab), kept in reversed(self._kept.items())
                if owner == browser.name and not browser.forgotten and kept.until > self._clock()
            }

    def forget(self, browser: Browser) -> None:
        with self._lock:
            browser.forgotten = self._browsers.pop(browser.name, browser).forgotten = True
            self._kept = OrderedDict(item for item in self._kept.items() if item[0][0] != browser.name)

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
        return sum({part: size for kept in self._kept.values() for part, size in kept.sizes.items()}.values())


keeper = Keeper()
