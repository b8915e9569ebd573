"""The finding, how to read it, and the answer about a threshold.

No sentence here gives a probability to this one interval, or lets it pass for the range of single values.
"""

import math
from decimal import Decimal
from fractions import Fraction

import numpy as np

import tsboot_core as tb
from tsboot_core import InputError
from tsboot_ui import catalog, sentences
from tsboot_ui.report.parts import Answer, Subject

# Nearer to a limit than this share of the interval's width, another seed or method may turn the answer.
CLOSE_CALL = 0.05


def rounded_limits(subject: Subject) -> tuple[str, str, str]:
    return rounded(subject.quantity.limits(subject.result), subject.choices.threshold)


def rounded(limits: tuple[float, float, float], threshold: float | None) -> tuple[str, str, str]:
    """The estimate and limits, with more digits where rounding would carry a limit onto or across the threshold."""
    texts = sentences.rounded(*limits)
    if threshold is None or not all(map(math.isfinite, limits)):
        return texts
    half = (limits[2] - limits[1]) / 2
    for _ in range(12):
        shown = np.array([float(text.replace(",", "").replace("−", "-")) for text in texts])
        if half <= 0 or np.array_equal(
            np.sign(shown - threshold)[1:], np.sign(np.array(limits) - threshold)[1:]
        ):
            break
        half /= 10
        first, second, third = (_to_place(value, math.floor(math.log10(half)) - 1) for value in limits)
        texts = first, second, third
    return texts


def headline(subject: Subject) -> str:
    quantity = subject.quantity
    return f"The {quantity.name} is about {quantity.amount(rounded_limits(subject)[0])}."


def interval(subject: Subject) -> str:
    result, (_, low, high) = subject.result, rounded_limits(subject)
    if not result.low < result.high:
        return "These data give no usable measure of how uncertain that figure is."
    level = sentences.percent(result.confidence_level)
    return f"The data are consistent with anything from {subject.quantity.between(low, high)} ({level} confidence interval)."


def how_to_read(subject: Subject) -> tuple[str, ...]:
    quantity, level = subject.quantity, subject.result.confidence_level
    odds = Fraction(level).limit_denominator(10_000)
    meaning = (
        f"Another stretch of the same series would give a somewhat different figure, and the interval allows "
        f"for that. It comes from a method designed to capture the true {quantity.term} about "
        f"{odds.numerator:,} times in {odds.denominator:,}; whether this is one of those times cannot be known. "
        "It is not the range of single values, nor a forecast, and it does not allow for faults in how the "
        "data were collected."
    )
    return tuple(text for text in (quantity.meaning, meaning) if text)


def answer(subject: Subject, *, doubtful: bool) -> Answer | None:
    """Yes or no only when the whole interval lies on one side. ``doubtful`` says there are warnings."""
    threshold, quantity, result = subject.choices.threshold, subject.quantity, subject.result
    if threshold is None:
        return None
    _, low, high = quantity.limits(result)
    mark, level = quantity.amount(as_typed(threshold)), sentences.percent(result.confidence_level)
    _check_possible(subject, threshold, mark)
    question = f"Is the {quantity.term} above {mark}?"
    if not low < high:
        return Answer(question, "These data cannot tell.", "There is no usable interval to judge by.")
    if low <= threshold <= high:
        verdict = "These data cannot tell."
        reason = f"The {level} interval includes {mark}, so the true value could be on either side of it."
    else:
        word, side = ("Yes", "above") if low > threshold else ("No", "below")
        verdict = f"{word}, if the method suits these data." if doubtful else f"{word}, on this evidence."
        reason = f"The whole {level} interval lies {side} {mark}."
    if min(abs(threshold - low), abs(threshold - high)) < CLOSE_CALL * (high - low) < math.inf:
        reason += " It is a close call: another sound method could give another answer."
    return Answer(question, verdict, reason)


def as_typed(value: float) -> str:
    """A threshold is never rounded."""
    text = (
        f"{Decimal(repr(value + 0.0)).normalize():,f}"
        if value == 0 or 1e-6 < abs(value) < 1e15
        else repr(value)
    )
    return text.replace("-", "−")


def warnings(subject: Subject) -> tuple[str, ...]:
    """The core's warnings, and the report's own about what the number can mean."""
    analysis, result = subject.analysis, subject.result
    found = [in_plain_words(warning) for warning in result.warnings]
    if catalog.key_of(result.scheme) == "iid":
        found.append(
            "This interval treats the values as independent of one another. If their order in time matters, "
            "it may be far too narrow or too wide."
        )
    if catalog.is_level(result.statistic) and any(isinstance(step, tb.Detrend) for step in analysis.steps):
        found.append(
            "Removing a trend sets the average of what is left to zero, so this figure says little about the "
            "level of the original series."
        )
    return tuple(found)


def in_plain_words(warning: str) -> str:
    return warning.replace("does not look stationary", "does not seem to behave the same way throughout")


def _check_possible(subject: Subject, threshold: float, mark: str) -> None:
    quantity = subject.quantity
    lowest, highest = quantity.conversion.apply(np.array(subject.result.statistic.bounds, dtype=float))
    if not lowest <= threshold <= highest:
        bound = (
            f"below {sentences.number(lowest)}"
            if threshold < lowest
            else f"above {sentences.number(highest)}"
        )
        raise InputError(
            f"The threshold is {mark}, and the {quantity.term} can never be {bound}. Change it or leave it out."
        )


def _to_place(value: float, place: int) -> str:
    return f"{round(value, -place) + 0.0:,.{max(0, -place)}f}".replace("-", "−")
