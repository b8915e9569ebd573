"""What a report is made of. All text is plain: the HTML file and the Report page each escape it."""

from dataclasses import dataclass

from tsboot_core import Caution
from tsboot_ui.presentation.leads import Lead
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions.interval.finding import Verdict


@dataclass(frozen=True)
class Section:
    """``facts`` are pairs of a name and a value. One that answers a further question has its own headline."""

    title: str
    paragraphs: tuple[str, ...] = ()
    charts: tuple[Chart, ...] = ()
    tables: tuple[Table, ...] = ()
    warnings: tuple[Caution, ...] = ()
    facts: tuple[tuple[str, str], ...] = ()
    references: tuple[str, ...] = ()
    code: str = ""
    headline: str = ""
    detail: str = ""
    lead: Lead | None = None


@dataclass(frozen=True)
class ReportEntry:
    """One finding: a slide, or a part of the report with the sections that support it."""

    asks: str
    source: str
    headline: str
    detail: str
    verdict: Verdict | None
    chart: Chart
    reading: tuple[str, ...]
    warnings: tuple[Caution, ...]
    method: str
    facts: tuple[tuple[str, str], ...]
    sections: tuple[Section, ...] = ()
    advice: tuple[Caution, ...] = ()  # the warnings as the analyst gets them, for a slide's notes
    lead: Lead | None = None

    @property
    def provisional(self) -> bool:
        """Among the ``warnings`` are notes, which do not make it so."""
        return any(caution.severity == "warning" for caution in self.warnings)

    @property
    def caveat(self) -> str:
        return "Treat this as provisional: see “Reasons for care” below." if self.provisional else ""


@dataclass(frozen=True)
class Report:
    """``further`` are the questions that stand as sections of the one entry; each gets a slide too.

    ``titled`` says that the title is the presenter's own.
    """

    title: str
    titled: bool
    entries: tuple[ReportEntry, ...]
    further: tuple[ReportEntry, ...]
    notes: str
    footer: str
    script: str

    @property
    def source(self) -> str:
        """What stands under the title of a report with one finding. It does not repeat the title."""
        return self.lead.source.removeprefix(f"{self.title} · ")

    @property
    def lead(self) -> ReportEntry:
        return self.entries[0]
