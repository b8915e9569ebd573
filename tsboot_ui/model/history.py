"""An analysis with the changes that led to it, and the files that were used on the way."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from tsboot_ui.model import pins
from tsboot_ui.model.analysis import Analysis, File

MOST_CHANGES = 50
MOST_FILES = 5
MAX_BYTES = 250_000_000


@dataclass(frozen=True)
class Change:
    name: str
    analysis: Analysis  # on its far side: before a change that was made, after one that was undone


@dataclass(frozen=True)
class History:
    """The nearest change is the last of ``past`` and of ``future``.

    ``files`` are the uploads that were left, the latest first, each with its steps and choices. Only ``now``
    holds the series that were made from its files, which are larger than those and can be made again.
    """

    now: Analysis = field(default_factory=Analysis)
    past: tuple[Change, ...] = ()
    future: tuple[Change, ...] = ()
    files: tuple[Analysis, ...] = ()

    def changed(self, analysis: Analysis, name: str) -> "History":
        if analysis == self.now:
            return self
        past = (*self.past, Change(name, bare(self.now)))[-MOST_CHANGES:]
        return replace(self._at(analysis), past=past, future=())._within_memory()

    def amended(self, analysis: Analysis) -> "History":
        """A change that Undo passes over, and that leaves Redo alone."""
        return replace(self, now=analysis)

    def undone(self) -> "History":
        if not self.past:
            return self
        moved, back = self._across(self.past[-1])
        return replace(moved, past=self.past[:-1], future=(*self.future, back))

    def redone(self) -> "History":
        if not self.future:
            return self
        moved, back = self._across(self.future[-1])
        return replace(moved, past=(*self.past, back), future=self.future[:-1])

    def bare(self) -> "History":
        return replace(self, now=bare(self.now))

    def is_blank(self) -> bool:
        """Whether the page's address says all that there is."""
        return not (self.past or self.future or holds_own_work(self.now))

    def sizes(self) -> dict[int, int]:
        """The length of each file and text, by its identity, since changes and tabs share most of them."""
        analyses = self.now, *self.files, *(change.analysis for change in (*self.past, *self.future))
        every = [one for analysis in analyses for one in (analysis, *analysis.pins)]
        found = [one.source.content for one in every if isinstance(one.source, File)]
        waiting: list[object] = list({id(one.options): one.options for one in every}.values())
        sizes = {id(content): len(content) for content in found}
        while waiting:
            value = waiting.pop()
            if isinstance(value, str):
                sizes[id(value)] = len(value)
            elif isinstance(value, dict | list | tuple):
                waiting += value.values() if isinstance(value, dict) else value
        return sizes

    def _across(self, change: Change) -> tuple["History", Change]:
        analysis = bare(change.analysis, but=pins.files([self.now, *self.now.pins]))
        return self._at(analysis), Change(change.name, bare(self.now))

    def _at(self, analysis: Analysis) -> "History":
        if analysis.source == self.now.source:
            return self.amended(analysis)
        return replace(self, now=analysis, files=recent([self.now, *self.files], but=analysis))

    def _within_memory(self) -> "History":
        """The oldest changes go, then the oldest files. The last change can always be undone."""
        history = self
        while sum(history.sizes().values()) > MAX_BYTES and (history.past[1:] or history.files):
            if history.past[1:]:
                history = replace(history, past=history.past[1:])
            else:
                history = replace(history, files=history.files[:-1])
        return history


def holds_own_work(analysis: Analysis) -> bool:
    """Whether it holds what no address can."""
    return isinstance(analysis.source, File) or bool(analysis.pins)


def recent(analyses: Iterable[Analysis], but: Analysis) -> tuple[Analysis, ...]:
    """The first analysis of each file other than the one in use, as a short list."""
    first: dict[tuple[str, str], Analysis] = {}
    for one in analyses:
        if isinstance(one.source, File) and one.source != but.source:
            first.setdefault((one.source.name, one.source.digest), one)
    return tuple(bare(replace(one, pins=())) for one in list(first.values())[:MOST_FILES])


def resumed(earlier: Analysis, now: Analysis) -> Analysis:
    """Back at a file of the list. Pinned findings belong to the report, so they stay as they are."""
    return replace(bare(earlier), pins=now.pins)


def bare(analysis: Analysis, but: Iterable[File] = ()) -> Analysis:
    """The same bytes without the series that were made from them, but for those of the files given."""
    files = {(file.name, file.digest): file for file in but}

    def one(part: Analysis) -> Analysis:
        if not isinstance(file := part.source, File):
            return part
        return replace(part, source=files.setdefault((file.name, file.digest), file.without_cache()))

    return replace(one(analysis), pins=tuple(map(one, analysis.pins)))
