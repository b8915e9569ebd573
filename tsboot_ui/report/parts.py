"""What a report is made of. All text is plain: the HTML file and the Report page each escape it."""

from dataclasses import dataclass

from tsboot_core import Caution
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions.interval.finding import Verdict


@dataclass(frozen=True)
class Section:
    """``facts`` are pairs of a name and a value."""

    title: str
    paragraphs: tuple[str, ...] = ()
    charts: tuple[Chart, ...] = ()
    tables: tuple[Table, ...] = ()
    warnings: tuple[Caution, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    references: tuple[str, ...] = ()
    code: str = ""


@dataclass(frozen=True)
class Report:
    title: str
    source: str
    headline: str
    detail: str
    caveat: str
    verdict: Verdict | None
    chart: Chart
    reading: tuple[str, ...]
    notes: str
    sections: tuple[Section, ...]
    footer: str
    script: str
