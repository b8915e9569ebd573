"""The finding, how to read it, and the answer about a threshold.

No sentence here gives a probability to this one interval, or lets it pass for the range of single values.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from tsboot_core import Estimate, InputError
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import leads, sentences, wording
from tsboot_ui.presentation.quantity import AS_IS, GROWTH, Quantity, quantity_of
from tsboot_ui.questions.interval.threshold import as_typed, threshold_of

# Nearer to a limit than this share of the interval's width, another seed or method may turn the answer.
CLOSE_CALL = 0.05
_PLAIN_BLOCKS = (
    "moving",
    "circular",
    "nonoverlapping",
    "stationary",
    "tapered",
    "dependent_wild",
    "subsampling",
    "jackknife",
)


@dataclass(frozen=True)
class IntervalFinding:
    """A result with the reader's words for it, and their threshold."""

    analysis: Analysis
    result: Any
    quantity: Quantity
    threshold: float | None

    @classmethod
    def of(cls, analysis: Analysis, result: Any) -> "IntervalFinding":
        quantity = quantity_of(analysis)
        return cls(analysis, result, quantity, quantity.from_typed(threshold_of(analysis)))

    def rounded(self, result: Any = None) -> tuple[str, str, str]:
        """This result, or another of the same quantity, in the reader's units."""
        return sentences.rounded(
            *self.quantity.limits(self.result if result is None else result), self.threshold
        )


@dataclass(frozen=True)
class Verdict:
    question: str
    answer: str
    reason: str


def lead(result: Any, quantity: Quantity, beside: float | None = None) -> leads.Lead | None:
    """A rate of change is signed. An interval that says nothing has no number worth repeating."""
    if says_nothing(result):
        return None
    shown, title = (
        Estimate("", *quantity.limits(result)),
        f"The {quantity.name.removeprefix('long-run ')} is {{}}",
    )
    style: dict[str, Any] = {"per": quantity.per, "signed": bool(quantity.per), "beside": beside}
    return leads.lead(shown, result.confidence_level, title, quantity.unit, **style)


def says_nothing(result: Any) -> bool:
    return any(caution.kind == "uninformative" for caution in result.warnings)


def headline(found: IntervalFinding) -> str:
    quantity, shown = found.quantity, Estimate("", *found.quantity.limits(found.result))
    if says_nothing(found.result):
        return f"These data cannot tell the {quantity.name}: almost any value would fit them."
    if math.isinf(shown.low) != math.isinf(shown.high):
        _, low, high = map(quantity.amount, found.rounded())
        side = "upper" if math.isinf(shown.high) else "lower"
        limit = wording.limits(low, high, shown.low, shown.high)
        return f"The {quantity.name} is {limit}: these data set no {side} limit."
    size = "about " + wording.size(
        shown.estimate, shown.low, shown.high, quantity.unit, per=quantity.per, beside=found.threshold
    )
    if quantity.per and wording.is_clear(shown) and found.threshold is None:
        size = wording.movement(shown, "a rise of about", "a fall of about", quantity.unit, per=quantity.per)
    return f"The {quantity.name} is {size}."


def yearly_rate(found: IntervalFinding) -> str:
    """A mean change from month to month is too small a number to feel."""
    quantity, result = found.quantity, found.result
    times = {"month": 12, "quarter": 4}.get(quantity.per)
    if not times or catalog.key_of(result.statistic) != "mean" or quantity.conversion not in (AS_IS, GROWTH):
        return ""
    yearly = Estimate("", times * result.estimate, times * result.low, times * result.high)
    return f"That is {wording.size(*quantity.limits(yearly), quantity.unit, per='year')}. "


def how_to_read(found: IntervalFinding) -> tuple[str, ...]:
    quantity, level = found.quantity, found.result.confidence_level
    meaning = (
        "Another stretch of the same series would give a somewhat different figure, and the interval allows "
        f"for that. It comes from a method designed to capture the true {quantity.term} about "
        f"{wording.odds(level)}; whether this is one of those times cannot be known. It is not the range of "
        "single values, nor a forecast, and it does not allow for faults in how the data were collected."
    )
    if not ignores_dependence(found):
        return quantity.meaning, meaning
    independent = (
        "This interval treats the values as independent of one another. If their order in time matters, it "
        "may be far too narrow or too wide."
    )
    return quantity.meaning, meaning, independent


def verdict(found: IntervalFinding, *, doubtful: bool) -> Verdict | None:
    """Yes or no only when the whole interval lies on one side. ``doubtful`` says there are warnings."""
    threshold, quantity, result = found.threshold, found.quantity, found.result
    if threshold is None:
        return None
    _, low, high = quantity.limits(result)
    mark, level = quantity.amount(as_typed(threshold)), sentences.percent(result.confidence_level)
    _check_possible(found, threshold, mark)
    question = f"Is the {quantity.term} above {mark}?"
    if not low < high:
        return Verdict(question, "These data cannot tell.", "There is no usable interval to judge by.")
    if low <= threshold <= high:
        answer = "These data cannot tell."
        reason = f"The {level} interval includes {mark}, so the true value could be on either side of it."
    else:
        word, side = ("Yes", "above") if low > threshold else ("No", "below")
        answer = f"{word}, if the method suits these data." if doubtful else f"{word}, on this evidence."
        reason = f"The whole {level} interval lies {side} {mark}."
    if min(abs(threshold - low), abs(threshold - high)) < CLOSE_CALL * (high - low) < math.inf:
        reason += " It is a close call: another sound method could give another answer."
    return Verdict(question, answer, reason)


def ignores_dependence(found: IntervalFinding) -> bool:
    """By request. A length of 1 that was chosen from the data is a finding, not an assumption."""
    key = catalog.key_of(found.result.scheme)
    return key == "iid" or (key in _PLAIN_BLOCKS and found.analysis.settings.length == 1)


def _check_possible(found: IntervalFinding, threshold: float, mark: str) -> None:
    quantity = found.quantity
    lowest, highest = quantity.conversion.apply(np.array(found.result.statistic.bounds, dtype=float))
    if not lowest <= threshold <= highest:
        bound = (
            f"below {sentences.number(lowest)}"
            if threshold < lowest
            else f"above {sentences.number(highest)}"
        )
        raise InputError(
            f"The threshold is {mark}, and the {quantity.term} can never be {bound}. Change it or leave it "
            "out."
        )
