"""How a user's function is called: what it is handed, what it gives back, and what to say when it fails."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from tsboot_core.errors import InputError
from tsboot_core.statistics.plain.forms import Form
from tsboot_core.types import Array

_MOST_NUMBERS = 1000
_MOST_FAULTS = 0.02  # the share of the resamples that may be left out because the function failed on them


class NotNumbersError(Exception):
    """What a function returned in place of numbers, in words."""


@dataclass
class Faults:
    """How often a function failed on a resample, and the first time in words."""

    count: int = 0
    first: str = ""
    error: Exception | None = None

    def add(self, error: Exception, values: Array) -> None:
        if not self.count:
            if isinstance(error, NotNumbersError):
                self.first = f"returned no number {_where(values)}, but {error}"
            else:
                self.first = f"worked on the data, but raised an error {_where(values)}: {described(error)}"
            self.error = error
        self.count += 1

    def excuse(self, resamples: int) -> str:
        """A sentence for a warning if it failed rarely, or none if never. Otherwise an error."""
        error, self.error = self.error, None  # a result must not keep the traceback's frames alive
        if self.count > _MOST_FAULTS * resamples:
            raise InputError(
                f"The statistic {self.first}. It failed on {min(self.count, resamples):,} of {resamples:,} "
                "resamples. Mend it, or make it return NaN wherever it is undefined."
            ) from error
        return f"It {self.first}. " if self.count else ""


@dataclass(frozen=True, eq=False)
class Call:
    """A function that has worked on the data, with the shape and the keys of what it returned.

    ``batch_axis`` is where its results put the resample when it is given many at once, or None if it
    cannot take many.
    """

    function: Callable[..., Any]
    form: Form
    keywords: Mapping[str, int]
    shape: tuple[int, ...] = ()
    keys: tuple[Hashable, ...] | None = None
    batch_axis: int | None = None
    faults: Faults = field(default_factory=Faults)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    def many(self, values: Array, *, strict: bool) -> Array:
        """Shape (number, series), from ([column,] series, time). A failure is NaN, noted if ``strict``."""
        with np.errstate(all="ignore"):
            if self.batch_axis is not None and (found := self._at_once(values)) is not None:
                return found
            return self._one_by_one(values, strict)

    def attempts(self, values: Array) -> Array:
        return self.many(values, strict=False)

    def _at_once(self, values: Array) -> Array | None:
        count, batch = values.shape[-2], self.form.batch(values)
        try:
            found = _numbers(self.function(batch, axis=-1 if batch.ndim == 2 else 1))[0]
            found = np.moveaxis(found, self.batch_axis or 0, -1)
        except Exception:  # calling one by one will say what went wrong
            return None
        return found.reshape(-1, count) if found.shape == (*self.shape, count) else None

    def _one_by_one(self, values: Array, strict: bool) -> Array:
        found = np.full((values.shape[-2], self.size), np.nan)
        function, keywords, dress, scalar = self.function, self.keywords, self.form.dress, self.size == 1
        for i, one in enumerate(self.form.batch(values)):
            try:
                returned = function(dress(one), **keywords)
                found[i] = returned if scalar and isinstance(returned, float) else self._as_before(returned)
            except _ChangedError as change:
                if strict:
                    raise InputError(
                        f"The statistic's result changes shape: it returned {change} "
                        f"{_where(values[..., i, :])}. Make it return the same numbers every time."
                    ) from None
            except Exception as error:
                if strict:
                    self.faults.add(error, values[..., i, :])
        return found.T

    def _as_before(self, returned: Any) -> Array:
        numbers, keys = _numbers(returned)
        if numbers.shape != self.shape and not numbers.size == self.size == 1:
            raise _ChangedError(f"{_counted(self.shape)} on the data, and {_counted(numbers.shape)}")
        if keys is None or self.keys is None or keys == self.keys or self.size == 1:
            return numbers.ravel()
        if set(keys) != set(self.keys):
            raise _ChangedError(f"the names {_short(self.keys)} on the data, and {_short(keys)}")
        # Counts of categories, say, come in the order of their size.
        return numbers.ravel()[[keys.index(key) for key in self.keys]]


class _ChangedError(Exception):
    """How two results differ, in words."""


def first_call(function: Callable[..., Any], form: Form, values: Array) -> tuple[Call, Array]:
    """The call in this form, and its numbers on the data. Whatever the function raises is let through."""
    axis = _axis_parameter(function)
    required = axis is not None and axis.default is inspect.Parameter.empty
    keywords = {"axis": -1 if values.ndim == 1 else 0} if required else {}
    with np.errstate(all="ignore"):
        numbers, keys = _numbers(function(form.dress(form.batch(values[..., None, :])[0]), **keywords))
    if not 0 < numbers.size <= _MOST_NUMBERS:
        raise NotNumbersError(f"{numbers.size:,} numbers (it may return 1 to {_MOST_NUMBERS:,})")
    return Call(function, form, keywords, numbers.shape, keys), numbers.ravel()


def with_batches(call: Call, values: Array) -> Call:
    """The same call on many series at once, if the function takes ``axis`` and then gives the same."""
    if call.form.kind != "array" or _axis_parameter(call.function) is None:
        return call
    trial = trial_resamples(values)
    expected = call.attempts(trial)
    for axis in (-1, 0):
        batched = replace(call, batch_axis=axis)
        with np.errstate(all="ignore"):
            found = batched._at_once(trial)
        if found is not None and agree(found, expected):
            return batched
    return call


def trial_resamples(values: Array) -> Array:
    n = values.shape[-1]
    return values.take(np.random.default_rng(0).integers(n, size=(3, n)), axis=-1)


def agree(found: Array, expected: Array) -> bool:
    return found.shape == expected.shape and np.allclose(found, expected, rtol=1e-9, atol=0, equal_nan=True)


def _axis_parameter(function: Callable[..., Any]) -> inspect.Parameter | None:
    try:
        return inspect.signature(function).parameters.get("axis")
    except (TypeError, ValueError):  # some functions written in C have no signature
        return None


def _numbers(returned: Any) -> tuple[Array, tuple[Hashable, ...] | None]:
    """What was returned as an array of floats, with a key for each if it names them."""
    keys, given = None, returned
    if isinstance(returned, pd.DataFrame):
        keys = tuple(f"{row}, {column}" for row in returned.index for column in returned.columns)
    elif isinstance(returned, pd.Series):
        keys = tuple(returned.index)
    elif isinstance(returned, Mapping):
        keys, given = tuple(returned), list(returned.values())
    elif isinstance(returned, tuple) and hasattr(returned, "_fields"):
        keys = tuple(returned._fields)
    try:
        numbers = np.ma.filled(given.astype(float), np.nan) if np.ma.isMaskedArray(given) else np.array(given)
        if numbers.dtype.kind == "O" and not any(item is None or type(item) is str for item in numbers.flat):
            numbers = numbers.astype(float)
    except (TypeError, ValueError):
        numbers = np.array(None)
    if numbers.dtype.kind not in "fiub":
        raise NotNumbersError(_short(returned))
    return numbers.astype(float, copy=False), keys if keys and len(keys) == numbers.size else None


def described(error: Exception) -> str:
    return f"{type(error).__name__}: {str(error)[:200]}"


def _where(values: Array) -> str:
    first = np.atleast_2d(values)[0, :3].tolist()
    start = ", ".join(f"{value:.4g}" if isinstance(value, float) else str(value) for value in first)
    return f"on a resample (of {values.shape[-1]:,} values, starting {start})"


def _counted(shape: tuple[int, ...]) -> str:
    size = math.prod(shape)
    counted = "1 number" if size == 1 else f"{size:,} numbers"
    return f"{counted} in the shape {shape}" if len(shape) > 1 else counted


def _short(value: Any) -> str:
    text = " ".join(repr(value).split())
    return text if len(text) <= 80 else f"{text[:77]}…"
