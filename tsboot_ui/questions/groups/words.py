"""What is compared, and by how much two groups differ, in the reader's words and units."""

from contextlib import suppress

import tsboot_core as tb
from tsboot_core import GroupComparison
from tsboot_core.questions import rejects
from tsboot_ui.presentation import quantity, wording
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.groups import recordings


def as_computed(asked: Asked, result: GroupComparison) -> str:
    found = recordings.groups(asked.analysis)
    names = {series.name for members in found.values() for series in members.values()}
    if len(names) > 1:
        group = wording.for_group(asked.analysis) if asked["source"] == "columns" else ""
        return result.statistic.describe() + group
    if asked["source"] == "tremor":
        return f"{result.statistic.describe()} of {names.pop()}"
    return quantity.as_computed(asked.analysis, group=asked["source"] == "cut")


def _measure(asked: Asked) -> quantity.Quantity:
    return quantity.quantity_of(asked.analysis, group=asked["source"] == "cut")


def subject(asked: Asked, result: GroupComparison) -> str:
    """In the words of the other headlines, where all the groups measure one thing."""
    found = recordings.groups(asked.analysis).values()
    if asked["source"] == "tremor" or len({series.name for one in found for series in one.values()}) > 1:
        return as_computed(asked, result)
    measure, kind = _measure(asked), chosen_contrast(asked, result)[0]
    # A ratio of logarithms is not that of the values.
    if kind == "ratio" and measure.conversion in (
        quantity.FROM_LOG,
        quantity.GROWTH,
    ):
        return as_computed(asked, result)
    return measure.name.removeprefix("long-run ")


def is_close_call(asked: Asked, result: GroupComparison) -> bool:
    """Whether the test of two groups and their interval say different things."""
    if len(result.groups) > 2 or result.repeats:
        return False
    kind, contrast = chosen_contrast(asked, result)
    differs = rejects(result.verdict.p_value, result.confidence_level)
    return differs != wording.is_clear(contrast, 1.0 if kind == "ratio" else 0.0)


def in_fractions(asked: Asked) -> bool:
    return (
        asked["source"] != "tremor" and quantity.quantity_of(asked.analysis).conversion is quantity.PER_CENT
    )


def chosen_contrast(asked: Asked, result: GroupComparison) -> tuple[str, tb.Estimate]:
    """The kind that was asked for; the difference, where there can be no ratio."""
    if asked["contrast"] == "ratio":
        with suppress(tb.InputError):
            return "ratio", result.ratio(asked["group"], asked["against"])
    return "difference", result.difference(asked["group"], asked["against"])


def contrast_in_words(asked: Asked, result: GroupComparison) -> str:
    (kind, contrast), first, second = chosen_contrast(asked, result), asked["group"], asked["against"]
    if kind == "ratio":
        size = wording.size(contrast.estimate, contrast.low, contrast.high, "times", beside=1.0)
        return f"“{first}” is {size} as high as “{second}”"
    unit = ""
    if asked["source"] != "tremor":
        contrast, unit = _measure(asked).gap(contrast, result.groups[second].estimate)
    up, down = (f"“{first}” is {word} than “{second}” by" for word in ("higher", "lower"))
    return wording.movement(contrast, up, down, unit)
