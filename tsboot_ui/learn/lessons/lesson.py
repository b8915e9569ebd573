"""What a lesson consists of, and what it is given to work with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from tsboot_core import FittedProcess, Series, fit_process
from tsboot_core.teaching import as_numbers, unsteadiness
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.shell import controls, state

PAGE = "lessons"


@dataclass(frozen=True)
class Desk:
    """``own`` is the visitor's series, in numbers, or None for the lesson's simulated one.

    ``script`` holds the step's settings, and ``shown`` the resample that was picked from a histogram.
    """

    number: int
    draw: int
    own: Series | None = None
    script: Mapping[str, Any] = field(default_factory=dict)
    shown: int | None = None
    changed: set[str] = field(default_factory=set)

    def option(self, name: str, default: Any, widget: Callable[..., Any], label: str, **more: Any) -> Any:
        scripted = self.script.get(name, default)
        if "max_value" in more:  # the visitor's series may be short
            scripted = min(scripted, more["max_value"])
        value = controls.option(PAGE, f"{self.number}.{name}", scripted, widget, label, **more)
        if value != scripted:
            self.changed.add(name)
        return value

    def slider(self, name: str, default: Any, label: str, low: float, high: float, **more: Any) -> Any:
        return self.option(name, default, st.slider, label, min_value=low, max_value=high, **more)

    def choice(self, name: str, default: Any, label: str, labels: Mapping[Any, str]) -> Any:
        return self.option(name, default, st.segmented_control, label, options=labels)

    @property
    def on_script(self) -> bool:
        """Whether the picture is the step's own. Known once the controls are drawn."""
        return not (self.own or self.draw or self.changed)

    def show(self, resample: int) -> None:
        state.change_options(PAGE, **{f"{self.number}.shown": resample})

    def dependence(self, default: float, most: float = 0.95, step: float = 0.05) -> float:
        """A setting of the simulated series, so not offered for the visitor's own."""
        about = "The correlation between one value and the next. At 0 the values are independent."
        return (
            default
            if self.own
            else self.slider("phi", default, "Dependence, φ", 0.0, most, step=step, help=about)
        )

    def opening(self, most: int) -> tuple[Any, str]:
        """The visitor's first values, and a sentence if there were more."""
        assert self.own is not None
        note = f"These are the first {most:,} of your values." if len(self.own) > most else ""
        return self.own.values[:most], note

    @property
    def lag_title(self) -> str:
        return escaping.plotly(sentences.lag_title(self.own)) if self.own else "Lag"


def counts(*values: int) -> dict[int, str]:
    """Numbers to choose from, with their labels."""
    return {value: f"{value:,}" for value in values}


def stand_in(series: Series) -> tuple[FittedProcess, str]:
    """A model of the visitor's series, for a picture that needs the truth, and a sentence that says so."""
    process = cached(fit_process, series)
    note = (
        f"Nobody knows the truth behind real data, so it comes from {process.describe()} fitted to yours. "
        "That is only a stand-in"
    )
    cause = cached(unsteadiness, series)
    return process, f"{note}, and a poor one, as your series is not steady: {cause}." if cause else f"{note}."


def in_numbers(series: Series) -> tuple[Series, str]:
    """The series as a lesson can use it, and a sentence if it had to be changed."""
    values, category = as_numbers(series)
    note = f"Your categories count as 1 for “{category}” and 0 otherwise." if category is not None else ""
    return Series(values, series.time, series.name), note


@dataclass(frozen=True)
class Picture:
    """``finding`` is the sentence that rewrites itself, and ``caption`` says how to read the figure."""

    figure: go.Figure
    finding: str
    caption: str
    note: str = ""
    on_click: Callable[[dict[str, Any]], None] | None = None


@dataclass(frozen=True)
class LessonStep:
    """What to ``say`` of the picture that these ``settings`` give. A function works its numbers out."""

    say: str | Callable[[], str]
    settings: Mapping[str, Any] = field(default_factory=dict)

    def words(self) -> str:
        return self.say if isinstance(self.say, str) else cached(self.say)


@dataclass(frozen=True)
class Prediction:
    """``right`` counts the choices from 0. ``step``, from 1, shows and explains the answer."""

    question: str
    choices: tuple[str, ...]
    right: int
    step: int


@dataclass(frozen=True)
class Lesson:
    """``controls`` draws the widgets and returns their values, which ``picture`` takes by keyword.

    The ``introduction`` holds for any settings, and stands in for the steps' words once they are changed.
    """

    short_title: str
    question: str
    introduction: str
    controls: Callable[[Desk], dict[str, Any]]
    picture: Callable[..., Picture]
    steps: tuple[LessonStep, ...]
    prediction: Prediction
    animated: bool = False
    takes_own: bool = True
