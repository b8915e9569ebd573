"""The control that each of a question's options calls for."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from tsboot_core.series import typed_time
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.questions import saved
from tsboot_ui.questions.asked import Asked
from tsboot_ui.questions.options import Choice, Number, Option, Several, Switch, axis, given
from tsboot_ui.questions.question import Question
from tsboot_ui.shell import state
from tsboot_ui.shell.binding import bound

_SEGMENTS_FIT = 22  # letters, in the panel beside a chart


def drop_unfit(question: Question) -> None:
    """A value from a link, a saved file or other data may not suit these. It goes, with a notice."""
    for name, text in saved.unfit(question, state.current()).items():
        state.amend(state.current().with_options(question.page, **{name: None}))
        state.notify(text, "warning")


def show(option: Option, asked: Asked, change: Callable[..., None] = state.change_options) -> None:
    page, value = asked.question.page, asked[option.name]

    def store(new: Any) -> None:
        change(page, **{option.name: new.isoformat() if hasattr(new, "isoformat") else new})

    def draw(widget: Any, shown: Any = value, **more: Any) -> None:
        label, explanation = escaping.markdown(option.label), escaping.markdown(option.help) or None
        bound(widget, label, shown, store, key=f"{page}.{option.name}", help=explanation, **more)

    if isinstance(option, Switch):
        draw(st.toggle)
    elif isinstance(option, Choice):
        _choice(draw, option, option.labels(asked))
    elif isinstance(option, Number):
        low, high = option.limits(asked)
        number = partial(draw, min_value=low, max_value=high, step=option.step, format=option.format)
        if option.slider:
            number(st.slider, min(max(value, low), high))
        else:
            number(
                st.number_input,
                placeholder=option.empty,
                **({"value": None} if option.default is None else {}),
            )
    else:
        _time(draw, value, asked, needed=bool(option.prompt))
    if note := given(option.note, asked):
        st.caption(escaping.markdown(note))
    if isinstance(option, Number) and callable(option.default) and asked.chosen(option.name) is not None:
        st.button("Choose it for me", key=f"{page}.{option.name}.reset", on_click=store, args=(None,))


def _choice(draw: Any, option: Choice, labels: dict[str, str]) -> None:
    if isinstance(option, Several):
        draw(st.multiselect, options=labels, placeholder=option.empty)
    elif callable(option.choices) or sum(map(len, labels.values())) > _SEGMENTS_FIT:
        draw(st.selectbox, options=labels, placeholder="Choose one")
    else:
        draw(st.segmented_control, options=labels, width="stretch")


def _time(draw: Any, value: Any, asked: Asked, *, needed: bool) -> None:
    times = axis(asked.series)
    if not isinstance(times, pd.DatetimeIndex):
        kind: Any = float if times.dtype.kind == "f" or isinstance(value, float) else int
        step = kind(times[-1] - times[0]) / (len(times) - 1) if kind is float else 1
        span = f"{times[0]:g} to {times[-1]:g}"
        shown = None if value is None else kind(value)
        draw(
            st.number_input,
            shown,
            value=None,
            step=step,
            format="%g" if kind is float else None,
            placeholder=span,
        )
        return
    timed = sentences.time_unit(asked.series)[1].endswith(("hour", "minute", "second"))
    typed = None if value is None else typed_time(asked.series.axis, value)
    stamps = [times[0], times[-1], *([typed.start.tz_localize(None)] if typed else [])]
    moments: list[Any] = [stamp.to_pydatetime(warn=False) if timed else stamp.date() for stamp in stamps]
    widget, shown = st.datetime_input if timed else st.date_input, moments[2] if typed else None
    draw(widget, shown, value=None, min_value=min(moments), max_value=max(moments), format="YYYY-MM-DD")
    if timed and needed and value is None:  # the box ignores a date with no time, without a word
        st.caption("Give the time too, such as 00:00.")
