"""The finding, how to read it, and the answer about a threshold.

No sentence here gives a probability to this one interval, or lets it pass for the range of single values.
"""

import math
import re
from fractions import Fraction

import numpy as np

import tsboot_core as tb
from tsboot_core import InputError
from tsboot_core.dependence.residuals import ResidualCheck, check_residuals
from tsboot_ui.model import catalog, derived
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.report.choices import as_typed
from tsboot_ui.report.parts import Answer, Subject

# Nearer to a limit than this share of the interval's width, another seed or method may turn the answer.
CLOSE_CALL = 0.05
_PLAIN_BLOCKS = ("moving", "circular", "nonoverlapping", "stationary", "tapered", "subsampling", "jackknife")


def rounded_limits(subject: Subject) -> tuple[str, str, str]:
    return rounded(subject.quantity.limits(subject.result), subject.choices.threshold)


def rounded(limits: tuple[float, float, float], threshold: float | None) -> tuple[str, str, str]:
    """With more digits where rounding would carry a limit onto zero or the threshold, or across it."""
    texts, half = sentences.rounded(*limits), (limits[2] - limits[1]) / 2
    if not 0 < half < math.inf:
        return texts
    for extra in range(1, 10):
        marks = [0.0] * (extra <= 2) + ([] if threshold is None else [threshold])
        shown = [float(text.replace(",", "").replace("−", "-")) for text in texts]
        if all(np.sign(shown[end] - mark) == np.sign(limits[end] - mark) for end in (1, 2) for mark in marks):
            break
        finer = half / 10**extra
        estimate, low, high = (sentences.rounded(value, value - finer, value + finer)[0] for value in limits)
        texts = estimate, low, high
    return texts


def headline(subject: Subject) -> str:
    quantity = subject.quantity
    return f"The {quantity.name} is about {quantity.amount(rounded_limits(subject)[0])}."


def interval(subject: Subject) -> str:
    result, (_, low, high) = subject.result, rounded_limits(subject)
    if not result.low < result.high:
        return "These data give no usable measure of how uncertain that figure is."
    level = sentences.percent(result.confidence_level)
    return (
        f"The data are consistent with anything from {subject.quantity.between(low, high)} ({level} "
        "confidence interval)."
    )


def how_to_read(subject: Subject) -> tuple[str, ...]:
    quantity, level = subject.quantity, subject.result.confidence_level
    meaning = (
        "Another stretch of the same series would give a somewhat different figure, and the interval allows "
        f"for that. It comes from a method designed to capture the true {quantity.term} about {odds(level)}; "
        "whether this is one of those times cannot be known. It is not the range of single values, nor a "
        "forecast, and it does not allow for faults in how the data were collected."
    )
    return tuple(text for text in (quantity.meaning, meaning) if text)


def odds(level: float) -> str:
    """As in "19 times in 20"."""
    share = Fraction(level).limit_denominator(10_000)
    return f"{sentences.count(share.numerator, 'time')} in {share.denominator:,}"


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


def warnings(subject: Subject) -> tuple[str, ...]:
    """The core's warnings, and the report's own about what the number can mean."""
    analysis, result = subject.analysis, subject.result
    found = [in_plain_words(warning) for warning in result.warnings]
    if ignores_dependence(subject):
        found.append(
            "This interval treats the values as independent of one another. If their order in time matters, "
            "it may be far too narrow or too wide."
        )
    found += derived.step_warnings(analysis)
    if failed := [check.finding for check in model_checks(result) if not check.passed]:
        found.append(
            "The interval rests on a model. What the model leaves unexplained (its residuals) should look "
            f"like pure chance, and it does not. {' '.join(failed)}"
        )
    return tuple(found)


def ignores_dependence(subject: Subject) -> bool:
    """By request. A length of 1 that was chosen from the data is a finding, not an assumption."""
    key = catalog.key_of(subject.result.scheme)
    return key == "iid" or (key in _PLAIN_BLOCKS and subject.analysis.settings.length == 1)


def model_checks(result: tb.BootstrapResult) -> tuple[ResidualCheck, ...]:
    """For a model whose residuals are drawn one by one. Blocks of them need no such check."""
    model = result.model
    if not hasattr(model, "residuals") or hasattr(result.scheme, "block_length"):
        return ()
    lags = getattr(model, "order", None) or np.shape(model.coefficients)[-1]
    return cached(check_residuals, model.residuals, lags + len(getattr(model, "moving_average", ())))


def in_plain_words(warning: str) -> str:
    """The commonest warning, without its jargon and the remedy that is meant for the analyst."""
    found = re.fullmatch(r"(.*)does not look stationary: (.*?)\. .*", warning)
    if not found:
        return warning
    cause = (
        found[2].replace("like a random walk", "with no fixed level").replace("season of", "pattern every")
    )
    return f"{found[1]}does not seem to behave the same way throughout: {cause}. The interval may mislead."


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
            f"The threshold is {mark}, and the {quantity.term} can never be {bound}. Change it or leave it "
            "out."
        )
