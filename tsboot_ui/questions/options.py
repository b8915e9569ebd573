"""A question's own choices. A control, a flag, a link parameter and a saved value follow from each."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass
from typing import Any, TypeAlias, TypeVar

import pandas as pd

from tsboot_core import InputError, Series
from tsboot_core.series import typed_time
from tsboot_ui.model.entries import NumberField

Asked: TypeAlias = Any  # that of asked.py, which is built on these options

T = TypeVar("T")
# A value, or a function that finds it from the data and the other choices.
Given: TypeAlias = "T | Callable[[Asked], T]"


def given(value: Any, asked: Asked) -> Any:
    return value(asked) if callable(value) else value


@dataclass(frozen=True)
class Option(ABC):
    """``name`` goes into saved files, links and flags, so it never changes.

    An option that is not ``shown`` has no control. One that is ``more`` goes under "More settings", and a
    ``note`` stands under its control. While one with a ``prompt`` is empty, the prompt replaces the answer.
    """

    name: str
    label: str
    _: KW_ONLY
    default: Given[Any] = None
    help: str = ""
    note: Given[str] = ""
    prompt: str = ""
    shown: Given[bool] = True
    more: bool = False

    @abstractmethod
    def checked(self, value: Any, asked: Asked) -> Any:
        """The value, if these data allow it; else ``InputError``."""

    def from_text(self, text: str) -> Any:
        """What was typed on the command line, as it would be saved."""
        return text

    def refused(self, value: Any, remedy: str) -> InputError:
        return InputError(f"“{self.label}” cannot be {str(value)[:40]}. {remedy}")


@dataclass(frozen=True, kw_only=True)
class Switch(Option):
    default: Given[bool] = False

    def checked(self, value: Any, asked: Asked) -> bool:
        if not isinstance(value, bool):
            raise self.refused(value, "Give true or false.")
        return value


@dataclass(frozen=True, kw_only=True)
class Number(Option):
    """Whole if ``step`` is. With no default it can be left empty, for the core to choose."""

    low: Given[float] = -1e15
    high: Given[float] = 1e15
    step: float = 1
    slider: bool = False
    format: str | None = None
    empty: str = "Chosen for you"  # what the control says while it holds no number

    def limits(self, asked: Asked) -> tuple[float, float]:
        kind = type(self.step)
        low = kind(given(self.low, asked))
        return low, max(kind(given(self.high, asked)), low + self.step)

    def checked(self, value: Any, asked: Asked) -> float:
        return NumberField(self.name, self.label, 0, *self.limits(asked), self.step).checked(value)

    def from_text(self, text: str) -> Any:
        return typed(text)


@dataclass(frozen=True, kw_only=True)
class Choice(Option):
    """One of some keys with their labels, or of some names. With no default or prompt, the first."""

    choices: Given[Mapping[str, str] | Sequence[str]]
    tabs: bool = False

    def labels(self, asked: Asked) -> dict[str, str]:
        found = given(self.choices, asked)
        return dict(found) if isinstance(found, Mapping) else {name: name for name in found}

    def checked(self, value: Any, asked: Asked) -> Any:
        labels = self.labels(asked)
        if not isinstance(value, str) or value not in labels:
            raise self.refused(value, f"Choose from {', '.join(list(labels)[:30]) or 'nothing here'}.")
        return value


@dataclass(frozen=True, kw_only=True)
class Several(Choice):
    """Any number of the choices, as a list. Its flag is given once for each."""

    default: Given[Sequence[str]] = ()
    empty: str = "Choose one or more"  # what the control says while it holds none

    def checked(self, value: Any, asked: Asked) -> list[str]:
        if not isinstance(value, list | tuple):
            raise self.refused(value, "Give a list.")
        return list(dict.fromkeys(Choice.checked(self, item, asked) for item in value))


@dataclass(frozen=True, kw_only=True)
class Time(Option):
    """A date as text, or a number, whichever the series' ``axis`` holds. It may lie outside the series."""

    def checked(self, value: Any, asked: Asked) -> str | float:
        dated = isinstance(axis(asked.series), pd.DatetimeIndex)
        with suppress(TypeError, ValueError, OverflowError):
            if dated and typed_time(asked.series.axis, str(value)):
                return str(value)
            if not dated and not isinstance(value, bool | str) and math.isfinite(value):
                return value
        raise self.refused(value, "Give a date, such as 2025-06-10." if dated else "Give a number.")

    def from_text(self, text: str) -> Any:
        return typed(text)


def axis(series: Series) -> pd.Index:
    """The times that can be named in a series; the values' numbers, from 1, if it has none."""
    if isinstance(series.time, pd.DatetimeIndex):
        return series.axis.local
    if series.time is not None and series.time.dtype.kind in "iuf":
        return series.time
    return pd.RangeIndex(1, len(series) + 1)


def time_of(series: Series, row: int) -> str | float:
    """A row's time, as it would be typed and saved."""
    name = series.axis.name_of(row)
    return name.item() if hasattr(name, "item") else name


def typed(text: str) -> int | float | str:
    for kind in (int, float):
        with suppress(ValueError):
            return kind(text)
    return text
