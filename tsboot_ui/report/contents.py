"""Put a report together: the question last asked leads, and the chosen sections follow."""

import re
from dataclasses import replace
from pathlib import PurePath

import tsboot_core as tb
from tsboot_core import Caution, InputError
from tsboot_core.types import Progress
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import sentences, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import drift
from tsboot_ui.questions.interval import finding, pictures
from tsboot_ui.questions.question import Answer
from tsboot_ui.questions.script import script
from tsboot_ui.report.choices import chosen_sections, sections
from tsboot_ui.report.comparison import comparison
from tsboot_ui.report.evidence import evidence
from tsboot_ui.report.methods import methods
from tsboot_ui.report.parts import Report, Section

_MOST_WARNINGS = 3


def build_report(analysis: Analysis, progress: Progress | None = None) -> Report:
    """The report's words and charts, for the choices in ``analysis.options["report"]``."""
    chosen, lead = chosen_sections(analysis), questions.last_asked(analysis).answer(analysis, progress)
    others, failed = _other_answers(lead, chosen)
    found = finding.Finding.of(analysis, lead.result) if lead.question.key == "interval" else None
    warnings = tuple(map(_in_plain_words, lead.cautions))
    if found:
        warnings += tuple(doubt for other in others for doubt in other.doubts())
    care = [Section("Reasons for care", warnings=warnings)] * bool(warnings) + _about_drift(lead)
    parts = _about_the_interval(found, chosen, care, progress) if found else [*care, *_in_more_detail(lead)]
    parts += [*(_section(other, lead) for other in others), *failed]
    code = script(analysis, [answer.script_lines() for answer in (lead, *others)])
    if "methods" in chosen:
        parts.append(methods(lead, others))
    if "code" in chosen:
        parts.append(Section("Code", ("This Python script gives the same numbers, unrounded.",), code=code))
    own_data = lead.question.uses_the_series(analysis)
    title = analysis.option("report", "title", "").strip() or (
        _title(analysis) if own_data else lead.question.asks
    )
    digest = f" · data digest {analysis.digest_of_data[:12]}" * own_data
    return Report(
        title=title,
        source=_source(analysis, title) * own_data,
        headline=lead.headline(),
        detail=lead.detail(),
        caveat="Treat this as provisional: see “Reasons for care” below." * bool(warnings),
        verdict=found and finding.verdict(found, doubtful=bool(warnings)),
        chart=lead.chart(),
        reading=lead.reading(),
        notes=analysis.option("report", "notes", "").strip(),
        sections=tuple(parts),
        footer=f"Made with tsboot {tb.__version__} · seed {analysis.settings.seed}{digest}",
        script=code,
    )


def _title(analysis: Analysis) -> str:
    source = analysis.source
    if not isinstance(source, File):
        return source.name
    own = analysis.option("report", "subject", "").strip()
    return sentences.capital(own) or f"{PurePath(source.name).stem}: {wording.subject(analysis)}"


def _source(analysis: Analysis, title: str) -> str:
    name = PurePath(analysis.source.name).name if isinstance(analysis.source, File) else analysis.source.name
    parts = [name] * (name != title) + ["Simulated data"] * (analysis.content is None)
    if group := analysis.read().used.group:
        parts.append(str(group))
    parts.append(sentences.extent(analysis.series))
    if missing := analysis.series.n_missing:
        parts.append(f"{missing:,} missing in the file")
    return " · ".join(parts)


def _other_answers(lead: Answer, chosen: list[str]) -> tuple[list[Answer], list[Section]]:
    """Those that could be worked out, and a note for each that these data do not allow."""
    answers, failed = [], []
    for question in questions.listed():
        if question.key in chosen and question is not lead.question:
            try:
                answers.append(question.answer(question.as_section(lead.asked.analysis), lead.asked.progress))
            except InputError as error:
                failed.append(_failure(question.key, error))
    return answers, failed


def _failure(key: str, error: InputError) -> Section:
    return Section(sections()[key], (f"This part could not be worked out. {error}",))


def _about_the_interval(
    found: finding.Finding, chosen: list[str], care: list[Section], progress: Progress | None
) -> list[Section]:
    def made(key: str) -> list[Section]:
        try:
            return [comparison(found, progress) if key == "comparison" else evidence(found)]
        except InputError as error:
            return [_failure(key, error)]

    shows_data = found.result.statistic.is_level or found.analysis.series.is_categorical
    data = [] if shows_data else [Section("The data", charts=(pictures.data_chart(found),))]
    before, after = (made(key) if key in chosen else [] for key in ("comparison", "evidence"))
    return [*data, *before, *care, *after]


def _about_drift(answer: Answer) -> list[Section]:
    both = drift.both_answers(answer, answer.asked.progress)
    paragraphs = tuple(f"{one.assumption} {one.headline}" for one in both)
    return [Section(drift.TITLE, (drift.MEANING, *paragraphs))] if both else []


def _in_more_detail(answer: Answer) -> list[Section]:
    parts = [part for part in answer.more() if not part.technical]
    charts = tuple(part for part in parts if isinstance(part, Chart))
    tables = tuple(part for part in parts if isinstance(part, Table))
    return [Section("In more detail", charts=charts, tables=tables)] * bool(parts)


def _section(answer: Answer, lead: Answer) -> Section:
    """With the warnings that the finding does not already carry. Many recordings may each bring the same."""
    new = [_in_plain_words(caution) for caution in answer.cautions if caution not in lead.cautions]
    if len(new) > _MOST_WARNINGS + 1:
        rest = f"There are {len(new) - _MOST_WARNINGS} more warnings, which tsboot shows in full."
        new[_MOST_WARNINGS:] = [Caution(rest, new[_MOST_WARNINGS].kind)]
    chart = answer.chart()
    paragraphs = f"{answer.headline()} {answer.detail()}", " ".join(answer.reading())
    return Section(answer.question.asks, paragraphs, (replace(chart, heading=""),), warnings=tuple(new))


def _in_plain_words(caution: Caution) -> Caution:
    """The commonest warning, without its jargon and the remedy that is meant for the analyst."""
    found = re.fullmatch(r"(.*)does not look stationary: (.*?)\. .*", caution)
    if not found:
        return caution
    cause = (
        found[2].replace("like a random walk", "with no fixed level").replace("season of", "pattern every")
    )
    text = f"{found[1]}does not seem to behave the same way throughout: {cause}. The interval may mislead."
    return Caution(text, caution.kind, caution.remedy)
