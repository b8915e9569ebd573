"""How much more data a margin would take, in the reader's units and on the series' own calendar."""

import math
from contextlib import suppress

import numpy as np

from tsboot_core import InputError, Series
from tsboot_ui.presentation import quantity, sentences, wording
from tsboot_ui.questions.question import Answer

FORMS = ("interval", "target")  # those whose result is one series' bootstrap
_YEARS_FROM = 2


def margin_now(answer: Answer) -> float:
    estimate, low, high = quantity.quantity_of(answer.asked.analysis).limits(answer.result)
    alone = {"less": high - estimate, "greater": estimate - low}
    return alone.get(answer.result.alternative, (high - low) / 2)


def unit(answer: Answer) -> str:
    return wording.spread_unit(quantity.quantity_of(answer.asked.analysis).unit)


def values_needed(answer: Answer, margin: float) -> int:
    """``margin`` is in the headline's units."""
    conversion = quantity.quantity_of(answer.asked.analysis).conversion
    if conversion in (quantity.FROM_LOG, quantity.GROWTH):
        # Logarithms ± h turn back into a margin of sinh h, times the size.
        size = np.exp(answer.result.estimate) * (100 if conversion is quantity.GROWTH else 1)
        return answer.result.values_needed(math.asinh(margin / size))
    return answer.result.values_needed(conversion.undo(margin))


def sentence(answer: Answer, margin: float) -> str:
    """Or why there is no answer."""
    try:
        needed, result = values_needed(answer, margin), answer.result
    except InputError as error:
        return str(error)
    wanted = f"A margin of ±{wording.with_unit(sentences.number(margin, 6), unit(answer))}"
    if needed <= result.n:
        return f"{wanted} needs no more data: about {sentences.number(needed, 2)} values would do."
    more = int(float(f"{needed - result.n:.2g}"))
    text = (
        f"{wanted} takes about {sentences.count(more, 'more value')}, on top of these {result.n:,}"
        f"{_how_long(answer.asked.series, more)}."
    )
    if result.drift and result.drift.matters:
        text += " If the series does drift slowly, the margin shrinks more slowly, and it will take more."
    return text


def _how_long(series: Series, more: int) -> str:
    """At the pace so far, with its gaps and its closed hours."""
    axis = series.axis
    if sentences.time_unit(series)[1] == "step":
        return ""
    if not axis.is_regular:
        return f": another {sentences.span(series, more * np.ptp(axis.places) / (len(series) - 1))}"
    steps = round(more * (axis.steps[-1] - axis.steps[0] + 1) / len(series))
    if axis.a_year and steps >= _YEARS_FROM * axis.a_year:
        return f": another {sentences.number(steps / axis.a_year, 2)} years"
    until = ""
    with suppress(OverflowError, ValueError):
        if axis.is_dated and (end := axis.times_at(np.array([axis.steps[-1] + steps]))) is not None:
            until = f", until about {end[0].day} {end[0]:%b %Y}"
    if axis.hours and until:  # a count of open hours would pass for the time to wait
        return until
    return f": another {sentences.span(series, steps)}{until}"
