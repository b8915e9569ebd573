"""The list of preparing steps, and the form that adds to it."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd
import streamlit as st

import tsboot_core as tb
from tsboot_core import InputError, Series
from tsboot_core.limits import MAX_VALUES
from tsboot_core.reading import show_time
from tsboot_core.series.prepare import PERIODS, STEPS, SUMMARIES, Step
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping
from tsboot_ui.presentation.actions import ACTIONS, action
from tsboot_ui.questions.asked import other_columns
from tsboot_ui.shell import state

_FILLS = {"interpolate": "A straight line", "previous": "The value before", "zero": "Zero"}
_TRENDS = {1: "Straight line", 2: "Quadratic", 3: "Cubic"}
_SEASONS = {"means": "Fixed (seasonal means)", "stl": "May change slowly (STL)"}


def _use(changed: Analysis) -> None:
    changed.series  # noqa: B018 (a step that fails changes nothing)
    state.put(changed)


def _remove(position: int) -> None:
    analysis = state.current()
    changed = replace(analysis, steps=analysis.steps[:position] + analysis.steps[position + 1 :])
    if isinstance(analysis.steps[position], tb.Divide):
        changed = changed.with_reading(second_column=None)
    if position == len(analysis.steps) - 1:  # always allowed, since it is the way out of a list that fails
        state.put(changed)
    else:
        _use(changed)


def _add(step: Step) -> None:
    if isinstance(step, tb.Divide):  # the divisor is read as the second column
        analysis = state.current().with_reading(second_column=step.by)
        _use(replace(analysis, steps=(*analysis.steps, step)))
    else:
        state.add_step(step)


def show(analysis: Analysis) -> None:
    try:
        series, done = analysis.series, list(analysis.series.steps)
    except InputError:
        series, done = None, [action(step) for step in analysis.steps]
    if series is None and not done:
        return
    st.subheader("Preparing", anchor=False)
    form, applied = st.columns([1.4, 1], gap="medium", border=True)
    with applied:
        _list(done)
    if series is not None:
        with form:
            _form(series, other_columns(analysis))


def _list(done: list[str]) -> None:
    if not done:
        st.caption(
            "No steps yet: the series is as it was read. Steps never change your file, and can be undone."
        )
    with st.container(gap="xsmall"):
        for position, text in enumerate(done):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.markdown(f"**{position + 1}**&ensp;{escaping.markdown(text)}", width="stretch")
                st.button(
                    "Undo" if position == len(done) - 1 else "Remove",
                    key=f"remove-step-{position}",
                    icon=":material/undo:" if position == len(done) - 1 else ":material/close:",
                    type="tertiary",
                    on_click=state.attempt,
                    args=(_remove, position),
                )


def _form(series: Series, divisors: list[str]) -> None:
    keys = [key for key, kind in STEPS.items() if kind.takes_categories or not series.is_categorical]
    if series.is_categorical and series.axis.is_dated:
        keys.append("aggregate")
    if "divide" in keys and (not divisors or any(isinstance(step, tb.Divide) for step in series.applied)):
        keys.remove("divide")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = st.selectbox("Add a step", keys, format_func=lambda key: ACTIONS[key][0], key="step", width=200)
        make = _settings(key, series, divisors)
        st.button("Apply", key="add-step", on_click=state.attempt, args=(lambda: _add(make()),))
    st.caption(ACTIONS[key][1])


def _settings(key: str, series: Series, divisors: list[str]) -> Callable[[], Step]:
    """Draws a step's controls. The step is made on the click, from what they hold by then."""
    held = st.session_state
    match key:
        case "window":
            first, last = (1, len(series)) if series.axis.shown is None else series.axis.shown[[0, -1]]
            st.text_input("From", key="step.start", placeholder=show_time(first))
            st.text_input("To", key="step.end", placeholder=show_time(last))
            return lambda: _window(held["step.start"].strip(), held["step.end"].strip())
        case "fill_gaps":
            st.selectbox("With", list(_FILLS), format_func=_FILLS.__getitem__, key="step.fill")
            return lambda: tb.FillGaps(held["step.fill"])
        case "aggregate":
            if isinstance(series.time, pd.DatetimeIndex):
                step = (series.time[-1] - series.time[0]) / len(series)
                default = sum(step > pd.Timedelta(seconds=limit) for limit in (40, 2e3, 6e4, 5e5, 2e6, 6e6))
                st.selectbox("One value each", list(PERIODS), default, key="step.period")
            else:
                st.number_input("Values at a time", 2, MAX_VALUES, key="step.count")
            hows = [how for how in SUMMARIES if how != "count" or series.axis.is_dated]
            hows = ["count"] if series.is_categorical or series.noted("events") else hows
            st.selectbox("Take the", hows, format_func=SUMMARIES.__getitem__, key="step.how")
            period = "step.period" if isinstance(series.time, pd.DatetimeIndex) else "step.count"
            return lambda: tb.Aggregate(held[period], held["step.how"])
        case "divide":
            st.selectbox("By", divisors, key="step.divisor")
            return lambda: tb.Divide(held["step.divisor"])
        case "box_cox":
            st.number_input("Power", -5.0, 5.0, None, 0.25, key="step.power", placeholder="Chosen for you")
            return lambda: tb.BoxCox(held["step.power"])
        case "difference":
            st.number_input("Steps apart", 1, MAX_VALUES, key="step.lag")
            return lambda: tb.Difference(held["step.lag"])
        case "returns":
            st.selectbox("Kind", ["simple", "log"], format_func=str.capitalize, key="step.kind")
            return lambda: tb.Returns(held["step.kind"])
        case "detrend":
            st.selectbox("Shape", list(_TRENDS), format_func=_TRENDS.__getitem__, key="step.degree")
            return lambda: tb.Detrend(held["step.degree"])
        case "remove_season":
            st.number_input(
                "Values in a season", 2, MAX_VALUES, None, key="step.season", placeholder="Found for you"
            )
            st.selectbox("Its pattern", list(_SEASONS), format_func=_SEASONS.__getitem__, key="step.method")
            return lambda: tb.RemoveSeason(held["step.season"], held["step.method"])
    return tb.Log


def _window(start: str, end: str) -> Step:
    if not start and not end:
        raise InputError("A window needs a start or an end. Type one of them.")
    return tb.Window(start or None, end or None)
