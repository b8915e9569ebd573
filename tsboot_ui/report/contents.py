"""Put a report together: the pinned findings, or else the question last asked, each with its sections."""

from dataclasses import replace
from pathlib import PurePath

import tsboot_core as tb
from tsboot_core import Caution, InputError
from tsboot_core.types import Progress
from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import sentences, wording
from tsboot_ui.presentation.parts import Chart, Table
from tsboot_ui.questions import long_memory
from tsboot_ui.questions.interval import finding, pictures
from tsboot_ui.questions.question import Answer
from tsboot_ui.questions.script import script
from tsboot_ui.report.choices import chosen_sections, sections
from tsboot_ui.report.comparison import comparison
from tsboot_ui.report.evidence import evidence
from tsboot_ui.report.methods import methods
from tsboot_ui.report.parts import Report, ReportEntry, Section

_MOST_WARNINGS = 3


def build_report(analysis: Analysis, progress: Progress | None = None) -> Report:
    """The report's words and charts, for the choices in ``analysis.options["report"]``."""
    chosen, title = chosen_sections(analysis), analysis.option("report", "title", "").strip()
    if analysis.pins:
        report = _joined([_pinned(analysis, place, chosen, progress) for place in range(len(analysis.pins))])
    else:
        report = _about_one(analysis, chosen, progress)
    notes = analysis.option("report", "notes", "").strip()
    return replace(report, title=title or report.title, titled=bool(title), notes=notes)


def _pinned(analysis: Analysis, place: int, chosen: list[str], progress: Progress | None) -> Report:
    try:
        return _about_one(analysis.pins[place], chosen, progress)
    except InputError as error:
        cause = f"Pinned finding {place + 1} cannot be worked out. {error} Open it to mend it, or remove it."
        raise InputError(cause) from error


def _joined(reports: list[Report]) -> Report:
    first, titles = reports[0], {report.title for report in reports}
    if len(reports) == 1:
        return first
    scripts = (f"# Finding {number}\n{report.script}" for number, report in enumerate(reports, start=1))
    return replace(
        first,
        title=first.title if len(titles) == 1 else "Findings",
        entries=tuple(report.lead for report in reports),
        footer=" · ".join(dict.fromkeys(part for report in reports for part in report.footer.split(" · "))),
        script="\n".join(scripts),
    )


def _about_one(analysis: Analysis, chosen: list[str], progress: Progress | None) -> Report:
    lead = questions.last_asked(analysis).answer(analysis, progress)
    others, failed = _other_answers(lead, chosen)
    found = finding.IntervalFinding.of(analysis, lead.result) if lead.question.key == "interval" else None
    entry, care = _entry(lead), _about_drift(lead)
    if found:
        warnings = (*entry.warnings, *(caution for other in others for caution in other.objections()))
        entry = replace(entry, warnings=warnings)
        entry = replace(entry, verdict=finding.verdict(found, doubtful=entry.provisional))
    if entry.warnings:
        care.insert(
            0, Section("Reasons for care" if entry.provisional else "Good to know", warnings=entry.warnings)
        )
    parts = _about_the_interval(found, chosen, care, progress) if found else [*care, *_in_more_detail(lead)]
    further = tuple(map(_entry, others))
    parts += [*(_section(one, other, lead) for one, other in zip(further, others, strict=True)), *failed]
    code = script(analysis, [answer.script_lines() for answer in (lead, *others)])
    if "methods" in chosen:
        parts.append(methods(lead, others))
    if "code" in chosen:
        parts.append(Section("Code", ("This Python script gives the same numbers, unrounded.",), code=code))
    footer, title = f"Made with tsboot {tb.__version__} · seed {analysis.settings.seed}", lead.question.asks
    if lead.question.uses_the_series(analysis):
        footer += f" · data digest {analysis.digest_of_data[:12]}"
        title = _title(lead.asked.analysis, lead.question.scope(analysis))
    entries = (replace(entry, sections=tuple(parts)),)
    return Report(title, False, entries, further, "", footer, code)


def _entry(answer: Answer) -> ReportEntry:
    question, analysis, method = answer.question, answer.asked.analysis, methods(answer, [])
    return ReportEntry(
        asks=question.asks,
        source=_source(analysis, question.scope(analysis)) if question.uses_the_series(analysis) else "",
        headline=answer.headline(),
        detail=answer.detail(),
        verdict=None,
        chart=answer.chart(),
        reading=answer.reading(),
        warnings=tuple(map(_in_plain_words, sentences.each_once(answer.cautions))),
        method=" ".join((*method.paragraphs, *method.references)),
        facts=method.facts,
        lead=answer.lead(),
        advice=tuple(sentences.each_once(answer.cautions)),
    )


def _title(analysis: Analysis, scope: str) -> str:
    source = analysis.source
    if not isinstance(source, File):
        return source.name
    own = analysis.option("report", "subject", "").strip()
    return sentences.capital(own) or f"{PurePath(source.name).stem}: {scope or wording.subject(analysis)}"


def _source(analysis: Analysis, scope: str) -> str:
    name = PurePath(analysis.source.name).name if isinstance(analysis.source, File) else analysis.source.name
    parts = [name, "Simulated data"] if analysis.content is None else [name]
    if scope:
        return " · ".join([*parts, scope])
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
    found: finding.IntervalFinding, chosen: list[str], care: list[Section], progress: Progress | None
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
    both = long_memory.both_answers(answer, answer.asked.progress)
    paragraphs = tuple(f"{one.assumption} {one.headline}" for one in both)
    return [Section(long_memory.TITLE, (long_memory.MEANING, *paragraphs))] if both else []


def _in_more_detail(answer: Answer) -> list[Section]:
    parts = [part for part in answer.more() if not part.technical]
    charts = tuple(part for part in parts if isinstance(part, Chart))
    tables = tuple(part for part in parts if isinstance(part, Table))
    return [Section("In more detail", charts=charts, tables=tables)] * bool(parts)


def _section(entry: ReportEntry, answer: Answer, lead: Answer) -> Section:
    """With the warnings that the finding does not already carry. Many recordings may each bring the same."""
    new = [
        _in_plain_words(caution)
        for caution in sentences.each_once(answer.cautions)
        if caution not in lead.cautions
    ]
    if len(new) > _MOST_WARNINGS + 1:
        rest = f"There are {len(new) - _MOST_WARNINGS} more warnings, which tsboot shows in full."
        new[_MOST_WARNINGS:] = [
            Caution(rest, new[_MOST_WARNINGS].kind, severity=new[_MOST_WARNINGS].severity)
        ]
    return Section(
        entry.asks,
        (" ".join(entry.reading),),
        (replace(entry.chart, heading=""),),
        warnings=tuple(new),
        headline=entry.headline,
        detail=entry.detail,
        lead=entry.lead,
    )


def _in_plain_words(caution: Caution) -> Caution:
    """That the series is not stationary, without the jargon and the remedy that is meant for the analyst."""
    if not (cause := caution.figures.get("cause")):
        return caution
    if caution.kind == "wander":
        cause = "it wanders with no fixed level"
    where = f"In {wording.some(caution.subjects)}, the" if caution.subjects else "The"
    text = (
        f"{where} series does not seem to behave the same way throughout: {cause}. The interval may mislead."
    )
    return caution.but(text=text)
