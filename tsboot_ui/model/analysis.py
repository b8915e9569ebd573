"""One analysis: the data and every choice about it. Pages, the report, saved files and links all use it."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, TypeVar

import pandas as pd

import tsboot_core as tb
from tsboot_core import Series, sample_bytes
from tsboot_core.processes import Process
from tsboot_core.reading import Reading, read_file
from tsboot_core.series.prepare import Step, prepare
from tsboot_core.studies import true_value
from tsboot_core.types import Progress
from tsboot_ui.model import samples
from tsboot_ui.model.cache import BoundedCache, cached, digest, shared
from tsboot_ui.model.samples import SampleSeries
from tsboot_ui.model.settings import Settings

__all__ = ["Analysis", "File", "SampleSeries", "Settings"]

T = TypeVar("T")

MOST_SINGLE_DRAWS = 10_000
_OWN = ("statistic", "statistic_options", "confidence_level", "seed")  # what a page can set for itself
OSCILLATION = {"detect": None, "yes": True, "no": False}


@dataclass(frozen=True)
class File:
    """An upload, pasted text or a file from the command line."""

    name: str
    content: bytes = field(repr=False)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.content).hexdigest()

    @cached_property
    def cache(self) -> BoundedCache:
        """The series made from this file. Other visitors cannot crowd them out, and they go when it does."""
        return BoundedCache(max_bytes=200_000_000, max_entries=16)

    def __reduce__(self) -> tuple[Any, ...]:
        return File, (self.name, self.content)  # a copy leaves the cache, and its lock, behind

    def without_cache(self) -> "File":
        copy = File(self.name, self.content)
        vars(copy)["digest"] = self.digest  # which is slow to find for a large file
        return copy

    def read(self, options: Mapping[str, Any]) -> Reading:
        return read_file(self.content, **options)


@dataclass(frozen=True)
class Analysis:
    """Everything derived is computed on first use, cached, and may raise ``InputError``.

    ``reading`` holds the arguments of ``read_series``, and ``options`` each page's choices as JSON values.
    """

    source: File | SampleSeries = field(default_factory=SampleSeries)
    reading: Mapping[str, Any] = field(default_factory=dict)
    steps: tuple[Step, ...] = ()
    settings: Settings = field(default_factory=Settings)
    options: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    pins: tuple["Analysis", ...] = ()  # the findings that the report holds, in order

    def with_settings(self, **changes: Any) -> "Analysis":
        return replace(self, settings=self.settings.changed(**changes))

    def with_reading(self, **changes: Any) -> "Analysis":
        """None hands a decision back to the reader."""
        return replace(self, reading=_merged(self.reading, changes))

    def with_options(self, page: str, /, **changes: Any) -> "Analysis":
        """None removes an option."""
        options = _merged(self.options.get(page, {}), changes)
        return replace(self, options=_merged(self.options, {page: options or None}))

    def with_source(self, source: File | SampleSeries) -> "Analysis":
        """Other data, which start from the defaults; a retuned simulation keeps its choices.

        The statistic stays only from one sample to another, so that it can be compared on them.
        """
        if (
            isinstance(source, SampleSeries)
            and isinstance(self.source, SampleSeries)
            and source.key == self.source.key
        ):
            return replace(self, source=source)
        settings, old = Settings(), self.settings
        if not (isinstance(source, File) or isinstance(self.source, File) or old.statistic == "proportion"):
            settings = Settings(old.statistic, old.statistic_options)
        kept = {page: options for page, options in self.options.items() if page == "lessons"}
        return Analysis(source, settings=settings, options=kept, pins=self.pins)

    def settings_of(self, page: str) -> Settings:
        """The shared settings, or those of a page that has changed them for itself alone."""
        try:
            return self.settings.changed(**self.option(page, "settings", {})).fitted_to(self.series)[0]
        except (tb.InputError, TypeError):  # from a link or a saved file
            return self.settings

    def with_settings_of(self, page: str, /, **changes: Any) -> "Analysis":
        own = asdict(self.settings_of(page).changed(**changes))
        return self.with_options(page, settings=json.loads(json.dumps({name: own[name] for name in _OWN})))

    def option(self, page: str, name: str, default: Any = None) -> Any:
        """One of a page's choices; the default if it is unset or, coming from outside, of another type."""
        value = self.options.get(page, {}).get(name)
        return value if value is not None and same_kind(value, default) else default

    @property
    def content(self) -> bytes | None:
        """The bytes of the data's file; None for a simulated series."""
        if isinstance(self.source, File):
            return self.source.content
        return sample_bytes(self.source.key) if self.source.key in samples.REAL else None

    @property
    def digest_of_data(self) -> str:
        """The SHA-256 of the file, or of a simulated series' values."""
        if isinstance(self.source, File):
            return self.source.digest
        return hashlib.sha256(self.content or self.read().series.values.tobytes()).hexdigest()

    def read(self) -> Reading:
        """The series before any preparing step, with the reader's decisions and their alternatives."""
        return self._kept(lambda: self.source.read(self.reading), "read")

    @property
    def series(self) -> Series:
        if not self.steps:
            return self.read().series
        return self._kept(lambda: prepare(self.read().series, self.steps), self.steps)

    def with_column(self, name: str) -> "Analysis":
        """Another column of the same sheet and group."""
        return replace(self, reading={**self.table_reading, "column": name})

    @property
    def table_reading(self) -> dict[str, Any]:
        """The reading options that hold for every column."""
        group = self.read().used.group if len(self.read().groups) > 1 else None
        return _merged(self.reading, {"column": None, "second_column": None, "group": group})

    def table(self, names: Sequence[str]) -> pd.DataFrame:
        """Columns of the file, as ``read_table`` gives them."""
        names = list(names)
        return self._kept(lambda: tb.read_table(self.content, names, **self.table_reading), ("table", names))

    def each(self, by: Literal["column", "group"]) -> dict[str, Series | tb.InputError]:
        """Every column or group of the file, as ``read_each`` gives them."""
        options = self.each_reading(by)
        return self._kept(lambda: tb.read_each(self.content, by, **options), ("each", by))

    def each_reading(self, by: str) -> dict[str, Any]:
        """The reading options that hold for every column, or for every group."""
        if by == "column":
            return _merged(self.table_reading, {"second_column": self.reading.get("second_column")})
        return _merged(self.reading, {"column": self.read().used.column, "group": None})

    def _kept(self, make: Callable[[], T], stage: object) -> T:
        cache = self.source.cache if isinstance(self.source, File) else shared
        return cache.get(digest(self.source, self.reading, stage), make)

    @property
    def statistic(self) -> Any:
        return self.settings.make_statistic()

    @property
    def resolved_statistic(self) -> Any:
        """With what the data settle filled in, such as the values in a year."""
        return cached(type(self.statistic).resolved, self.statistic, self.series)

    @property
    def scheme(self) -> Any:
        """As asked for, so None when automatic. The result holds the one that was used."""
        scheme = self.settings.make_scheme()
        if self.oscillating is not None and getattr(scheme, "block_length", None) == "envelope":
            return replace(scheme, oscillating=self.oscillating)
        return scheme

    @property
    def oscillating(self) -> bool | None:
        """The visitor's word on whether the series oscillates; None leaves it to be detected."""
        return OSCILLATION.get(self.option("dependence", "oscillation", "detect"))

    @property
    def method(self) -> dict[str, Any]:
        """The ``scheme`` and ``interval`` of ``tb.bootstrap``. An interval alone means circular blocks."""
        scheme, interval = self.scheme, self.settings.interval
        if scheme is None and interval is None:
            scheme = self.settings.make_automatic()
        return {"scheme": scheme, "interval": interval}

    @property
    def process(self) -> Process | None:
        """The process behind a simulated series, unless preparing steps have changed it."""
        return self.source.process if isinstance(self.source, SampleSeries) and not self.steps else None

    @property
    def truth(self) -> float | None:
        """The true value of the statistic, where it is known."""
        process = self.process
        return true_value(process, self.statistic, len(self.series)) if process else None

    def result(self, progress: Progress | None = None, executor: Executor | None = None) -> Any:
        """What ``tb.bootstrap`` returns for these settings."""
        return cached(
            tb.bootstrap,
            self.series,
            self.statistic,
            **self.method,
            **self.settings.resampling,
            progress=progress,
            executor=executor,
        )

    def ignoring_dependence(self) -> "Analysis":
        """The same question, answered as if the values were independent."""
        settings = self.settings.changed(scheme="iid", length=None)
        if len(self.series) > MOST_SINGLE_DRAWS:
            # Fewer single values than n, which the core rescales: the same answer in a fraction of the time.
            fewer = {"n_blocks": MOST_SINGLE_DRAWS}
            settings = settings.changed(scheme="circular", length=1, scheme_options=fewer)
        if settings.statistic == "proportion":
            settings = settings.changed(statistic_options={**settings.statistic_options, "from_model": False})
        return replace(self, settings=settings.fitted_to(self.series)[0])

    def block_length(self, progress: Progress | None = None) -> int:
        """The shared length as a number: as set, as the scheme chose it, or as plain blocks would."""
        length = self.settings.length
        if isinstance(length, int):
            return length
        if hasattr(self.scheme, "block_length"):
            used = getattr(self.result(progress).scheme, "block_length", None)
            if isinstance(used, int | float):
                return max(1, round(used))
        selector = length or "buhlmann_kunsch"
        chosen = {"statistic": self.statistic, "oscillating": self.oscillating}
        return round(cached(tb.select_block_length, self.series, selector, **chosen).length)


def same_kind(value: Any, default: Any) -> bool:
    """Whether a value from a link or a saved file can stand in for the default."""
    if default is None:
        return True
    if isinstance(default, bool) or isinstance(value, bool):
        return type(value) is type(default)
    if isinstance(default, list | tuple):
        return isinstance(value, list | tuple)
    return isinstance(value, int | float if isinstance(default, float) else type(default))


def _merged(old: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in {**old, **changes}.items() if value is not None}
