"""The methods: enough for a statistician to judge the analysis and repeat it."""

from pathlib import PurePath

import tsboot_core as tb
from tsboot_ui.model.analysis import Analysis, File
from tsboot_ui.presentation import references
from tsboot_ui.questions.question import Answer
from tsboot_ui.report.parts import Section


def methods(lead: Answer, others: list[Answer]) -> Section:
    analysis = lead.asked.analysis
    paragraphs = (lead.method(), *(f"For “{other.question.asks}”: {other.method()}" for other in others))
    works = dict(references.WORKS)
    for answer in (lead, *others):
        works |= answer.question.works
    cited = tuple(works[work] for work in sorted(works) if any(work in text for text in paragraphs))
    facts = {
        **(_about_the_data(analysis) if lead.question.uses_the_series(analysis) else {}),
        **lead.facts(),
        "Software": f"tsboot {tb.__version__}, seed {analysis.settings.seed}",
        "SHA-256 of the data": analysis.digest_of_data * lead.question.uses_the_series(analysis),
    }
    stated = tuple((name, value) for name, value in facts.items() if value)
    return Section("Methods, for the specialist", paragraphs, facts=stated, references=cited)


def _about_the_data(analysis: Analysis) -> dict[str, str]:
    series, source = analysis.series, analysis.source
    data = PurePath(source.name).name if isinstance(source, File) else f"{source.name}. {source.description}"
    if not isinstance(source, File) and source.process:
        data += f" Simulated as {source.process!r} with seed {source.draw}."
    return {
        "Data": data,
        "Reading": " ".join(series.notes),
        "Preparation": " ".join(f"{step}." for step in series.steps),
    }
