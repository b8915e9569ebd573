"""Preparing steps that, applied to each of several series, would erase the difference between them."""

from __future__ import annotations

from collections.abc import Sequence

from tsboot_core.cautions import Caution
from tsboot_core.series.prepare import BoxCox, Detrend, Difference, Log, RemoveSeason, Returns, Step

_OF_FORECASTS = {
    RemoveSeason: "Removing the season was not applied: it would forgive a forecast for missing the season.",
    Detrend: "Removing the trend was not applied: it would forgive a forecast a wrong level or trend.",
    Difference: "Taking differences was not applied: it would forgive a forecast a wrong level.",
    Returns: "Taking returns was not applied: it would forgive a forecast a wrong level.",
}
_OF_LEVELS = {
    Detrend: "Removing the trend was not applied: it would bring every level to zero.",
    Difference: "Taking differences was not applied: it would erase the levels that are compared.",
}
_OWN_POWERS = "Box–Cox was not applied: each series would get a scale of its own. Give it a power."


def without_erasing(
    steps: Sequence[Step], compared: str, *, jointly: bool = False
) -> tuple[tuple[Step, ...], tuple[Caution, ...]]:
    """The steps that leave the comparison whole, and a note for each kind that does not.

    What is ``compared`` is "forecasts", "levels", "changes" (the level of a difference, on purpose) or
    anything else, such as a spread. Series that are prepared ``jointly`` share one Box–Cox power.
    """
    kept: list[Step] = []
    notes = {}
    for step in steps:
        if reason := _reason(step, kept, compared, jointly):
            notes[reason] = Caution(reason, "step_not_applied", figures={"step": step})
        else:
            kept.append(step)
    return tuple(kept), tuple(notes.values())


def _reason(step: Step, earlier: list[Step], compared: str, jointly: bool) -> str | None:
    if isinstance(step, BoxCox) and step.power is None and not jointly:
        return _OWN_POWERS
    if compared == "forecasts":
        return _OF_FORECASTS.get(type(step))
    # A difference of logarithms is a rate of growth, which like a return is a thing to compare.
    if isinstance(step, Difference) and (compared == "changes" or Log() in earlier):
        return None
    return _OF_LEVELS.get(type(step)) if compared in ("levels", "changes") else None
