"""A question put to an analysis: its data and choices, and calls into the core that write a script."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from typing import Any, TypeVar

import pandas as pd

from tsboot_core import InputError, Series
from tsboot_core.types import Progress
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.cache import digest, shared
from tsboot_ui.questions import script
from tsboot_ui.questions.options import Choice, Option, given

T = TypeVar("T")


class Unasked(InputError):
    """There is no answer until the user has chosen something, such as a date."""

    def __init__(self, prompt: str, option: Option | None = None) -> None:
        super().__init__(prompt)
        self.option = option


class Asked:
    """``asked["name"]`` is an option's value: its default if it is unset, or does not suit these data."""

    def __init__(
        self,
        question: Any,  # a Question, which is built on this class
        analysis: Analysis,
        progress: Progress | None = None,
        executor: Executor | None = None,
    ) -> None:
        self.question, self.analysis, self.progress, self.executor = question, analysis, progress, executor
        self.series = analysis.series
        self.lines: list[str] = []
        self._variables: list[tuple[object, str]] = [(self.series, "series")]

    def __getitem__(self, name: str) -> Any:
        option = {option.name: option for option in self.question.options}[name]
        if (value := self.chosen(name)) is not None:
            with suppress(InputError):
                return option.checked(value, self)
        default = given(option.default, self)
        if default is None and isinstance(option, Choice) and not option.prompt:
            return next(iter(option.labels(self)), None)
        return list(default) if isinstance(default, tuple) else default

    def chosen(self, name: str) -> Any:
        """What the user set, unchecked; None if nothing."""
        return self.analysis.option(self.question.page, name)

    def shows(self, option: Option) -> bool:
        """Whether an option plays a part, given the others."""
        return bool(given(option.shown, self))

    @property
    def scheme(self) -> Any:
        """What to give the core: the named scheme, or else the automatic one with the analysis's memory."""
        if self.question.allows_long_memory(self):
            return self.analysis.settings.make_automatic()
        return self.named_scheme

    @property
    def named_scheme(self) -> Any:
        """The analysis's scheme if the question can use it, and else None, for the automatic one."""
        suits = self.analysis.settings.scheme in self.question.schemes(self.analysis)
        return self.analysis.scheme if suits else None

    @property
    def other_columns(self) -> list[str]:
        return other_columns(self.analysis)

    def column(self, name: str) -> Series:
        """Another column of the file, read and prepared as the series is."""
        other = self.analysis.with_column(name)
        variable = f"column_{len(self._variables)}"
        return self.variable(variable, other.series, script.series_lines(other, variable))

    def table(self, names: Sequence[str]) -> pd.DataFrame:
        """Columns of the file on its time axis, with NaN where a cell is missing, and not prepared."""
        analysis, variable = self.analysis, f"table_{len(self._variables)}"
        line = script.call(
            variable,
            "tb.read_table",
            script.data_argument(analysis),
            repr(list(names)),
            **analysis.table_reading,
        )
        return self.variable(variable, analysis.table(names), [line])

    def variable(self, name: str, value: T, lines: Sequence[str]) -> T:
        """Data of your own making for ``call``, with the lines of script that make them under this name."""
        self.lines += lines
        self._variables.append((value, name))
        return value

    def call(self, function: Callable[..., T], /, *arguments: Any, **keywords: Any) -> T:
        """One of the core's functions, cached, at the analysis's level, resamples and seed.

        Keywords that are None are left out. The same call goes into the script.
        """
        keywords = {name: value for name, value in keywords.items() if value is not None}
        written = [*map(self.code, arguments), *(f"{key}={self.code(v)}" for key, v in keywords.items())]
        self.lines.append(script.call(self.question.key, f"tb.{function.__name__}", *written, "**settings"))
        keywords |= self.analysis.settings.resampling
        # The lines hold the order of a mapping, which a digest ignores and a result may depend on.
        key = digest(function, arguments, keywords, self.lines)
        return shared.get(key, lambda: function(*arguments, **keywords, progress=self.progress))

    def code(self, value: Any) -> str:
        """How the script writes a value: by its variable, if it has one."""
        return next((name for known, name in self._variables if known is value), None) or script.literal(
            value
        )


def other_columns(analysis: Analysis) -> list[str]:
    """The file's columns of values, but for the one that is analysed."""
    reading = analysis.read()
    if not isinstance(analysis.source, File) and (analysis.content is None or reading.series.is_categorical):
        return []
    return [name for name in reading.value_columns if name != reading.used.column]
