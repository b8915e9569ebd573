"""Save an analysis with its answers, and on opening it say what no longer holds."""

import math
from collections.abc import Callable, Iterator
from itertools import zip_longest
from typing import Any

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.model import saving
from tsboot_ui.model.analysis import OSCILLATION, Analysis
from tsboot_ui.presentation import sentences
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.options import Option
from tsboot_ui.questions.question import Question

_MOST_ROWS = 100
_SAME_WITHIN = 1e-3  # of the interval's width; computers differ in their last digits
_OF_PANELS = ("tab", "labels", "most", "first", "guessed_repeats")  # kept beside a question's own options
_SHARED: list[tuple[str, str, Callable[[str], bool]]] = [
    ("dependence", "oscillation", OSCILLATION.__contains__),
    *(("report", name, lambda _: True) for name in ("question", "title", "notes", "subject", "units")),
]


def save(analysis: Analysis) -> bytes:
    return saving.dumps(analysis, shown)


def shown(analysis: Analysis) -> saving.Shown | None:
    """The answer to the question last asked, if it has one."""
    try:
        answer = questions.last_asked(analysis).answer(analysis)
        rows = [
            [row.name, *(float(x) if math.isfinite(x) else None for x in (row.estimate, row.low, row.high))]
            for row in answer.result.estimates[:_MOST_ROWS]
        ]
        return saving.Shown(answer.headline(), rows)
    except Exception:  # the page explains it, and the work must be saved all the same
        return None


def warnings(opened: saving.Opened) -> list[str]:
    """A sentence for each option that cannot be used, and for each answer that is not as it was saved."""
    found = []
    for place, (one, then) in enumerate(
        zip((opened.analysis, *opened.analysis.pins), opened.shown, strict=True)
    ):
        texts = [text for question in questions.listed() for text in unfit(question, one).values()]
        texts += _ignored(one)
        if then and (both := _difference(then, shown(one))):
            texts.append(
                f"These numbers differ from those that were saved. Saved by {opened.saved_by}: {both[0]} "
                f"Now, in tsboot {tb.__version__}: {both[1]}"
            )
        found += [f"Pinned finding {place}: {text}" if place else text for text in dict.fromkeys(texts)]
    return found


def unfit(question: Question, analysis: Analysis) -> dict[str, str]:
    """A sentence for each of a question's options whose value these data do not allow, by its name."""
    asked = Asked(question, analysis)
    return {
        option.name: f"“{option.label}” cannot be {str(value)[:40]} here, so it is back at its default."
        for option in question.options
        if (value := asked.chosen(option.name)) is not None and _is_unfit(option, value, asked)
    }


def _ignored(analysis: Analysis) -> Iterator[str]:
    """Options that no question has, such as a misspelt one, and bad ones that belong to no question."""
    known: dict[str, set[str]] = {}
    for question in questions.listed():
        if question.options:
            known.setdefault(question.page, set(_OF_PANELS)).update(one.name for one in question.options)
    for page, names in known.items():
        for name in sorted(analysis.options.get(page, {}).keys() - names):
            yield f"There is no option “{page}.{name[:40]}”, so it is left out."
    for page, name, fits in _SHARED:
        value = analysis.option(page, name)
        if value is not None and not (isinstance(value, str) and fits(value)):
            yield f"“{page}.{name}” cannot be {str(value)[:40]}, so it is back at its default."


def _is_unfit(option: Option, value: Any, asked: Asked) -> bool:
    plays_a_part = False
    try:
        if plays_a_part := asked.shows(option):
            option.checked(value, asked)
    except tb.InputError:
        return plays_a_part
    return False


def _difference(then: saving.Shown, now: saving.Shown | None) -> tuple[str, str] | None:
    """The two headlines, or where rounding hides the difference, the first rows that differ."""
    if now is None:
        return then.headline, "the question has no answer."
    for old, new in zip_longest(then.estimates, now.estimates):
        if old and not (new and all(_agree(old[1:], new[1:]))):
            if then.headline != now.headline or not new:
                return then.headline, now.headline
            return _stated(old), _stated(new)
    return None


def _agree(old: list[float | None], new: list[float | None]) -> Iterator[bool]:
    finite = [value for value in new if value is not None] or [0.0]
    slack = _SAME_WITHIN * (max(finite) - min(finite))
    for one, other in zip(old, new, strict=True):
        yield one is other if one is None or other is None else math.isclose(one, other, abs_tol=slack)


def _stated(row: list[Any]) -> str:
    blanks = math.nan, -math.inf, math.inf
    value, low, high = (blank if one is None else one for one, blank in zip(row[1:], blanks, strict=True))
    return f"{row[0]} {sentences.in_full(tb.Estimate(row[0], value, low, high))}."
