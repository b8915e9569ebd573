"""Put a report together from an analysis."""

from collections.abc import Callable
from pathlib import PurePath

import tsboot_core as tb
from tsboot_core import InputError
from tsboot_core.types import Progress
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import sentences
from tsboot_ui.report import finding, pictures, questions
from tsboot_ui.report.choices import SECTIONS, Choices
from tsboot_ui.report.comparison import comparison
from tsboot_ui.report.evidence import evidence
from tsboot_ui.report.methods import methods
from tsboot_ui.report.parts import Report, Section, Subject
from tsboot_ui.report.quantity import quantity_of
from tsboot_ui.report.script import script

_BUILDERS: dict[str, Callable[[Subject], Section]] = {
    "comparison": comparison,
    "evidence": evidence,
    "bands": questions.bands,
    "trend": questions.trend,
    "groups": questions.groups,
}


def build_report(analysis: Analysis, progress: Progress | None = None) -> Report:
    """The report's words and charts, for the choices in ``analysis.options["report"]``."""
    choices = Choices.of(analysis)
    subject = Subject(analysis, choices, analysis.result(progress), quantity_of(analysis, choices), progress)
    made, failed = _optional_sections(subject)
    warnings = (*finding.warnings(subject), *(section.doubt for section in made.values() if section.doubt))
    code = script(
        analysis, [*_conversion(subject), *(line for part in made.values() for line in part.script)]
    )
    title, seed = choices.title or _default_title(subject), analysis.settings.seed
    return Report(
        title=title,
        source=_source(analysis, title),
        finding=finding.headline(subject),
        interval=finding.interval(subject),
        caveat="Treat this as provisional: see “Reasons for care” below." * bool(warnings),
        answer=finding.answer(subject, doubtful=bool(warnings)),
        chart=pictures.leading_chart(subject),
        reading=finding.how_to_read(subject),
        notes=choices.notes,
        sections=_in_order(subject, made, failed, warnings, code),
        footer=(
            f"Made with tsboot {tb.__version__} · seed {seed} · data digest {analysis.digest_of_data[:12]}"
        ),
        script=code,
    )


def finding_unit(analysis: Analysis) -> str:
    """The unit of the finding, and so of a threshold. Empty where it has none or cannot be told."""
    try:
        return quantity_of(
            analysis, Choices.of(analysis.with_options("report", threshold=None, sections=None))
        ).unit
    except InputError:
        return ""


def _default_title(subject: Subject) -> str:
    source, series = subject.analysis.source, subject.analysis.series
    if not isinstance(source, File):
        return source.name
    return sentences.capital(subject.choices.subject) or f"{PurePath(source.name).stem}: {series.name}"


def _source(analysis: Analysis, title: str) -> str:
    name = PurePath(analysis.source.name).name if isinstance(analysis.source, File) else analysis.source.name
    parts = [name] * (name != title) + ["Simulated data"] * (analysis.content is None)
    if group := analysis.read().used.group:
        parts.append(str(group))
    parts.append(sentences.extent(analysis.series))
    if missing := analysis.series.n_missing:
        parts.append(f"{missing:,} missing in the file")
    return " · ".join(parts)


def _optional_sections(subject: Subject) -> tuple[dict[str, Section], list[Section]]:
    """Those that could be made, and a note for each that these data do not allow."""
    made, failed = {}, []
    for key in subject.choices.sections:
        if key in _BUILDERS:
            try:
                made[key] = _BUILDERS[key](subject)
            except InputError as error:
                failed.append(Section(SECTIONS[key], (f"This part could not be worked out. {error}",)))
    return made, failed


def _in_order(
    subject: Subject, made: dict[str, Section], failed: list[Section], warnings: tuple[str, ...], code: str
) -> tuple[Section, ...]:
    sections = [*made.values(), *failed]
    if warnings:
        sections.insert(int("comparison" in made), Section("Reasons for care", warnings=warnings))
    if not (catalog.is_level(subject.result.statistic) or subject.analysis.series.is_categorical):
        sections.insert(0, Section("The data", charts=(pictures.data_chart(subject),)))
    if "methods" in subject.choices.sections:
        sections.append(methods(subject, made))
    if "code" in subject.choices.sections:
        sections.append(
            Section("Code", ("This Python script gives the same numbers, unrounded.",), code=code)
        )
    return tuple(sections)


def _conversion(subject: Subject) -> list[str]:
    if not (code := subject.quantity.conversion.code):
        return []
    limits = "limits = np.array([result.estimate, result.low, result.high])"
    return [
        "",
        "# In the units of the report",
        limits,
        f"print(*{code if code.startswith('np.') else f'({code})'})",
    ]
