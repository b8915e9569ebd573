"""The badges that say what an answer is about, and which choices shaped it."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import streamlit as st

from tsboot_ui import questions
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.model.settings import MEMORIES, Settings
from tsboot_ui.presentation import escaping, sentences, wording
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.options import Choice, Option

_NAMED_ALREADY = {"sheet", "column", "group"}


def show(analysis: Analysis, scope: str, asked: str | None, *, settings: bool) -> None:
    """Under a page's heading. ``asked`` is the key of its question."""
    parts, chosen = [analysis.source.name], []
    with suppress(Exception):  # the page itself meets the same failure, and explains it
        series = analysis.series
        if len((reading := analysis.read()).sheets) > 1:
            parts[0] += f", sheet {reading.used.sheet}"
        if isinstance(analysis.source, File) and not scope:
            parts[0] += f": {series.name}{wording.for_group(analysis)}"
        parts.append(scope or sentences.extent(series))
        if analysis.steps:
            parts.append(sentences.count(len(analysis.steps), "preparing step"))
        if settings:
            parts.append(analysis.statistic.describe())
            parts.append("automatic method" if analysis.scheme is None else sentences.method(analysis.scheme))
        parts.append(f"{sentences.percent(analysis.settings.confidence_level)} level")
        question = questions.named(asked) if asked else questions.last_asked(analysis)
        chosen = list(_choices(Asked(question, analysis))) if asked or settings else []
    badges([part for part in parts if part not in chosen], chosen)


def choices(analysis: Analysis) -> None:
    """For Start, which has no controls: what was chosen elsewhere for the question last asked."""
    chosen = [sentences.count(len(analysis.steps), "preparing step")] * bool(analysis.steps)
    if (level := analysis.settings.confidence_level) != Settings.confidence_level:
        chosen.append(f"{sentences.percent(level)} level")
    with suppress(Exception):
        chosen += _choices(Asked(questions.last_asked(analysis), analysis), folded_only=False)
    if chosen:
        badges([], chosen)


def badges(parts: Iterable[str], chosen: Iterable[str] = ()) -> None:
    coloured = [*(("gray", part) for part in parts), *(("orange", part) for part in chosen)]
    with st.container(key="status"):
        st.markdown(" ".join(f":{colour}-badge[{escaping.markdown(part)}]" for colour, part in coloured))


def _choices(asked: Asked, *, folded_only: bool = True) -> Iterator[str]:
    """What is not at its default and changes this answer, though its control may be out of sight."""
    question, analysis = asked.question, asked.analysis
    settings, takes = analysis.settings, question.settings(asked)
    if names := sorted(analysis.reading.keys() - _NAMED_ALREADY):
        yield f"your own {', '.join(names).replace('_', ' ')}"
    if "scheme" in takes and asked.named_scheme is not None:
        yield sentences.method(asked.named_scheme)
    if "interval" in takes and settings.interval:
        yield f"interval: {catalog.INTERVALS[settings.interval].label}"
    if settings.memory != Settings.memory and question.allows_long_memory(asked):
        yield f"allow for slow drift: {MEMORIES[settings.memory].label.lower()}"
    if settings.n_resamples != Settings.n_resamples:
        yield sentences.count(settings.n_resamples, "resample")
    if settings.seed != Settings.seed:
        yield f"seed {settings.seed}"
    for option in question.options:
        is_set = asked.chosen(option.name) not in (None, option.default)
        if is_set and (option.more or not folded_only) and asked.shows(option):
            yield f"{option.label.rstrip('?')}: {_value(option, asked[option.name], asked)}"


def _value(option: Option, value: Any, asked: Asked) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    labels = option.labels(asked) if isinstance(option, Choice) else {}
    text = ", ".join(str(labels.get(one, one)) for one in (value if isinstance(value, list) else [value]))
    return text if len(text) <= 40 else f"{text[:39]}…"
