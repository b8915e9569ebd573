"""Put a report together from an analysis."""

from collections.abc import Callable

import tsboot_core as tb
from tsboot_core import InputError
from tsboot_core.types import Progress
from tsboot_ui import catalog, sentences
from tsboot_ui.analysis import Analysis, File
from tsboot_ui.report import finding, pictures
from tsboot_ui.report.choices import SECTIONS, Choices
from tsboot_ui.report.comparison import comparison
from tsboot_ui.report.methods import methods
from tsboot_ui.report.parts import Report, Section, Subject
from tsboot_ui.report.quantity import quantity_of

_BUILDERS: dict[str, Callable[[Subject], Section]] = {"comparison": comparison}


def build_report(analysis: Analysis, progress: Progress | None = None) -> Report:
    """The report's words and charts, for the choices in ``analysis.options["report"]``."""
    choices = Choices.of(analysis)
    subject = Subject(analysis, choices, analysis.result(progress), quantity_of(analysis, choices), progress)
    warnings = finding.warnings(subject)
    answer = finding.answer(subject, doubtful=bool(warnings))
    series, source = analysis.series, analysis.source
    origin = f"{source.name} (simulated)" if analysis.content is None else source.name
    default_title = (
        sentences.capital(choices.subject or series.name) if isinstance(source, File) else source.name
    )
    return Report(
        title=choices.title or default_title,
        source=f"{origin} · {sentences.extent(series)}",
        finding=finding.headline(subject),
        interval=finding.interval(subject),
        caveat=f"Treat this with care: see the warning{'s' * (len(warnings) > 1)} below." * bool(warnings),
        answer=answer,
        chart=pictures.leading_chart(subject),
        reading=finding.how_to_read(subject),
        notes=choices.notes,
        sections=_sections(subject, warnings),
        footer=f"Made with tsboot {tb.__version__} · seed {analysis.settings.seed} · data {analysis.digest_of_data[:12]}",
    )


def _sections(subject: Subject, warnings: tuple[str, ...]) -> tuple[Section, ...]:
    chosen, sections, shown = subject.choices.sections, [], []
    if not (catalog.is_level(subject.result.statistic) or subject.analysis.series.is_categorical):
        sections.append(Section("The data", charts=(pictures.data_chart(subject),)))
    for key in SECTIONS:
        if key == "evidence" and warnings:
            sections.append(Section("Reasons for care", warnings=warnings))
        if key == "methods" and key in chosen:
            sections.append(methods(subject, shown))
        elif key in chosen and key in _BUILDERS:
            try:
                sections.append(_BUILDERS[key](subject))
                shown.append(key)
            except InputError as error:
                sections.append(Section(SECTIONS[key], (f"This part could not be worked out. {error}",)))
    return tuple(sections)
