"""In which form a user's function is handed the data, found by trying it on them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from tsboot_core.cautions import Caution
from tsboot_core.errors import InputError
from tsboot_core.statistics.plain.calling import (
    Call,
    NotNumbersError,
    agree,
    described,
    first_call,
    trial_resamples,
)
from tsboot_core.statistics.plain.forms import Form
from tsboot_core.text.phrases import listed
from tsboot_core.types import Array

_FORM_NAMES = {"array": "an array", "series": "a pandas series", "frame": "a data frame"}


def chosen_call(
    function: Callable[..., Any], forms: list[Form], values: Array
) -> tuple[Call, tuple[Caution, ...]]:
    """The first form that works says what the function means. The quickest that means the same is used."""
    working: dict[str, tuple[Call, Array]] = {}
    failures: list[tuple[Form, Exception]] = []
    for form in forms:
        try:
            working[form.kind] = first_call(function, form, values)
        except Exception as error:
            failures.append((form, error))
        if working and forms[0].kind == "array":
            break
    if not working:
        raise _failure(failures) from failures[0][1]
    meant, numbers = next(iter(working.values()))
    warnings: tuple[Caution, ...] = ()
    # Two columns have always been handed over as an array, to a function that makes one number of it.
    if len(meant.form.labels) == 2 and "array" in working and working["array"][0].size == 1:
        if "frame" in working and not agree(numbers, working["array"][1]):
            warnings = _two_meanings(numbers, working["array"][1])
        meant, numbers = working["array"]
    _check_defined(numbers)
    for call, found in reversed(working.values()):
        if call is meant:
            break
        trial = trial_resamples(values)
        if agree(found, numbers) and agree(call.attempts(trial), meant.attempts(trial)):
            return replace(call, keys=call.keys or meant.keys), warnings
    return meant, warnings


def _two_meanings(of_frame: Array, of_array: Array) -> tuple[Caution, ...]:
    if of_frame.size == 1 and np.isclose(of_frame, of_array, rtol=0.1, atol=0).all():  # n or n − 1, say
        return ()
    if of_frame.size == 2:
        text = (
            "This is one number for both columns together, since a function of two columns is given an "
            "array. For one number a column, as pandas gives, add axis=0, as in d.mean(axis=0)."
        )
    else:
        text = (
            "The function was given the two columns as an array, and gives another answer for a data frame. "
            "If that is the one you mean, use the columns by name."
        )
    return (Caution(text, "read_as_array"),)


def _check_defined(numbers: Array) -> None:
    if len(undefined := np.flatnonzero(~np.isfinite(numbers))):
        place = f" in place {undefined[0]}" if len(numbers) > 1 else ""
        raise InputError(
            f"The statistic returned no number on the data, but {numbers[undefined[0]]}{place}: it is "
            "undefined there. Change the function, or choose another statistic."
        )


def _failure(failures: list[tuple[Form, Exception]]) -> InputError:
    for _, error in failures:
        if isinstance(error, NotNumbersError):
            return InputError(
                f"The statistic returned no number on the data, but {error}. Make it return one or several."
            )
    causes: dict[str, str] = {}
    for form, error in failures:
        if form.kind in _FORM_NAMES:
            causes.setdefault(described(error), _FORM_NAMES[form.kind])
    tried = "; ".join(f"given {name}, it raised {cause}" for cause, name in causes.items())
    labels = [str(label) for label in failures[0][0].labels]
    columns = f" The columns are {listed(labels)}." if len(labels) > 1 else ""
    remedy = "Pass a function that takes the values, without their times, and returns one number or several."
    if columns and "required positional argument" in tried:
        remedy = "They come as one table, not as an argument each. Write lambda d: f(d[:, 0], d[:, 1])."
    return InputError(f"The statistic failed on the data: {tried}.{columns} {remedy}")
