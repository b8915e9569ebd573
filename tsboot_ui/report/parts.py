"""What a report is made of. All text is plain: the HTML file and the Report page each escape it."""

from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from tsboot_core.types import Progress
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.report.choices import Choices
from tsboot_ui.report.quantity import Quantity


@dataclass(frozen=True)
class Subject:
    """What every section starts from."""

    analysis: Analysis
    choices: Choices
    result: Any
    quantity: Quantity
    progress: Progress | None = None


@dataclass(frozen=True)
class Chart:
    figure: go.Figure
    caption: str
    name: str
    heading: str = ""


@dataclass(frozen=True)
class Section:
    """``facts`` are pairs of a name and a value.

    The last three are what a section adds elsewhere: a warning about the finding, a sentence of the methods
    without its full stop, and lines of the script.
    """

    title: str
    paragraphs: tuple[str, ...] = ()
    charts: tuple[Chart, ...] = ()
    warnings: tuple[str, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    references: tuple[str, ...] = ()
    code: str = ""
    doubt: str = ""
    method: str = ""
    script: tuple[str, ...] = ()


@dataclass(frozen=True)
class Answer:
    question: str
    verdict: str
    reason: str


@dataclass(frozen=True)
class Report:
    title: str
    source: str
    finding: str
    interval: str
    caveat: str
    answer: Answer | None
    chart: Chart
    reading: tuple[str, ...]
    notes: str
    sections: tuple[Section, ...]
    footer: str
    script: str
