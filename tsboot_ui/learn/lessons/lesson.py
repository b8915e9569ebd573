"""What a lesson consists of, and what it is given to work with."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_core.studies.fitted import FittedProcess, fit_process
from tsboot_core.teaching import as_numbers
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.shell import controls

PAGE = "lessons"


@dataclass(frozen=True)
class Desk:
    """``own`` is the visitor's series, in numbers, or None for the lesson's simulated one."""

    number: int
    draw: int
    own: Series | None = None

    def option(self, name: str, default: Any, widget: Callable[..., Any], label: str, **more: Any) -> Any:
        return controls.option(PAGE, f"{self.number}.{name}", default, widget, label, **more)

    def dial(self, name: str, default: Any, widget: Callable[..., Any], label: str, **more: Any) -> Any:
        """A setting of the simulated series, so not offered for the visitor's own."""
        return default if self.own else self.option(name, default, widget, label, **more)

    def stand_in(self) -> tuple[FittedProcess, str]:
        """A model of the visitor's series, for a lesson that needs the truth, and a sentence that says so."""
        process = cached(fit_process, self.own)
        return process, (
            f"Nobody knows the truth behind real data, so these series come from {process.describe()} "
            "fitted to yours. It is only a stand-in."
        )

    def opening(self, most: int) -> tuple[Any, str]:
        """The visitor's first values, and a sentence if there were more."""
        assert self.own is not None
        return self.own.values[:most], f"These are the first {most:,} of your values." * (
            len(self.own) > most
        )

    @property
    def lag_title(self) -> str:
        return escaping.plotly(sentences.lag_title(self.own)) if self.own else "Lag"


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


@dataclass(frozen=True)
class Prediction:
    """``explain`` works the answer out on the lesson's simulated series, and ``settings`` show it."""

    question: str
    choices: tuple[str, ...]
    right: int
    explain: Callable[[], str]
    settings: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Lesson:
    """``controls`` draws the widgets and returns their values, which ``picture`` takes by keyword."""

    short_title: str
    title: str
    question: str
    introduction: str
    controls: Callable[[Desk], dict[str, Any]]
    picture: Callable[..., Picture]
    prediction: Prediction
    animated: bool = False
