"""What a report is made of. All text is plain: the HTML file and the Report page each escape it."""

from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from tsboot_core.types import Progress
from tsboot_ui.analysis import Analysis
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


@dataclass(frozen=True)
class Section:
    """``table`` starts with its header. ``facts`` are pairs of a name and a value. ``code`` is shown;
    ``script`` holds the lines that the section adds to the report's script."""

    title: str
    paragraphs: tuple[str, ...] = ()
    charts: tuple[Chart, ...] = ()
    table: tuple[tuple[str, ...], ...] = ()
    warnings: tuple[str, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    references: tuple[str, ...] = ()
    code: str = ""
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
