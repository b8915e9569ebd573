"""A few words for what differs between two analyses, which Undo and Redo show."""

from collections.abc import Mapping
from typing import Any

from tsboot_ui import questions
from tsboot_ui.model import added_files
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation.actions import action

_WORDS = {
    "statistic_options": "Statistic",
    "scheme": "Method",
    "scheme_options": "Method",
    "length": "Block length",
    "n_resamples": "Resamples",
    "memory": "Slow drift",
    "subject": "What was measured",
    "settings": "The lab's settings",
}


def between(before: Analysis, after: Analysis) -> str:
    """The largest of the differences, since the others follow from it."""
    if before.source != after.source:
        retuned = not isinstance(after.source, File) and before.source.name == after.source.name
        return "Sample's settings" if retuned else f"Use {after.source.name}"
    if read := _differing(before.reading, after.reading):
        return _worded(read[0]) if len(read) == 1 else "How it is read"
    if before.steps != after.steps:
        return action(after.steps[-1]) if len(after.steps) >= len(before.steps) else "Remove a step"
    if len(before.pins) != len(after.pins):
        return "Pin a finding" if len(after.pins) > len(before.pins) else "Remove a finding"
    if settings := _differing(vars(before.settings), vars(after.settings)):
        return _worded(settings[0])
    for page in _differing(before.options, after.options):
        for name in _differing(before.options.get(page, {}), after.options.get(page, {})):
            if (page, name) != ("report", "question"):
                return _of_option(page, name)
    return "Order of findings" if before.pins != after.pins else "Question"


def _of_option(page: str, name: str) -> str:
    if page == added_files.PAGE:
        return "Added files"
    if page == "lessons":
        return "Lesson"
    labels = {one.name: one.label for asks in questions.listed() if asks.page == page for one in asks.options}
    return labels.get(name) or _worded(name)


def _worded(name: str) -> str:
    return _WORDS.get(name) or name.rpartition(".")[2].replace("_", " ").capitalize()


def _differing(one: Mapping[str, Any], other: Mapping[str, Any]) -> list[str]:
    return [name for name in {**one, **other} if one.get(name) != other.get(name)]
