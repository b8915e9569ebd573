"""The methods paragraph: enough for a statistician to judge the analysis and repeat it."""

from pathlib import PurePath

import tsboot_core as tb
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import File
from tsboot_ui.presentation import sentences
from tsboot_ui.report import references
from tsboot_ui.report.parts import Section, Subject
from tsboot_ui.report.quantity import FROM_LOG, GROWTH

_INTERVALS = {"bca": "BCa", "studentized": "equal-tailed bootstrap-t"}
_NO_DRAWS = ("jackknife", "subsampling")


def methods(subject: Subject, sections: dict[str, Section]) -> Section:
    analysis, result = subject.analysis, subject.result
    cited: set[str] = set()

    def cite(work: str | None) -> str:
        cited.update([work] if work else [])
        return f" ({work})" if work else ""

    scheme = catalog.key_of(result.scheme)
    entry = catalog.INTERVALS.get(result.interval)
    kind = _INTERVALS.get(result.interval, entry.label.lower() if entry else result.interval)
    count = len(result.replicates)
    basis = f"{count:,} {'recomputed values' if scheme in _NO_DRAWS else 'resamples'}"
    level = sentences.percent(result.confidence_level)
    text = [f"The statistic is the {sentences.subject(result.statistic, analysis.series)}."]
    if analysis.scheme is None and analysis.settings.interval is None:
        text.append(
            f"Its {level} interval comes from the automatic method of tsboot, with {basis}. "
            f"{result.explanation}"
        )
        related = [references.FOR_SCHEME["post_blackened"], references.FOR_INTERVAL.get(result.interval)]
        cited.update(filter(None, related))
        text.append(f"See {'; '.join(filter(None, related))}.")
    else:
        text.append(
            f"Its {level} interval is the {kind} "
            f"interval{cite(references.FOR_INTERVAL.get(result.interval))}, from {basis} made with "
            f"{result.scheme.describe()}{cite(references.FOR_SCHEME.get(scheme))}."
        )
    if selection := result.selection:
        rule = catalog.SELECTORS[selection.selector].label
        text.append(
            f"The length rests on the {rule} rule{cite(references.FOR_SELECTOR.get(selection.selector))}, "
            f"which gave {sentences.number(selection.raw)}."
        )
    if result.calibration:
        text.append(f"Calibration set the nominal level to {sentences.percent(result.calibration.level, 1)}.")
    if subject.quantity.conversion in (FROM_LOG, GROWTH):
        text.append("The estimate and its limits were computed on the log scale and then transformed back.")
    text += [
        f"{part.method}{cite(references.FOR_SECTION[key])}." for key, part in sections.items() if part.method
    ]
    text.append(
        "The method assumes a stationary series, one whose behaviour does not change over time, and its "
        f"confidence level is approximate{cite('Bühlmann 2002')}."
    )
    works = tuple(references.WORKS[work] for work in sorted(cited))
    return Section("Methods, for the specialist", (" ".join(text),), facts=_facts(subject), references=works)


def _facts(subject: Subject) -> tuple[tuple[str, str], ...]:
    analysis, result = subject.analysis, subject.result
    series, source = analysis.series, analysis.source
    data = PurePath(source.name).name if isinstance(source, File) else f"{source.name}. {source.description}"
    if not isinstance(source, File) and source.process:
        data += f" Simulated as {source.process!r} with seed {source.draw}."
    estimate, low, high = (
        sentences.number(value, _digits(result)) for value in (result.estimate, result.low, result.high)
    )
    facts = {
        "Data": data,
        "Reading": " ".join(series.notes),
        "Preparation": "".join(f"{step}. " for step in series.steps).strip(),
        "Result": (
            f"{estimate}, from {low} to {high}; standard error {sentences.number(result.standard_error)}"
        ),
        "True value": ""
        if analysis.truth is None
        else f"{sentences.number(analysis.truth, 4)}, known from the simulation",
        "Software": f"tsboot {tb.__version__}, seed {analysis.settings.seed}",
        "SHA-256 of the data": analysis.digest_of_data,
    }
    return tuple((name, value) for name, value in facts.items() if value)


def _digits(result: tb.BootstrapResult) -> int:
    """Six, or more where the limits share their leading digits."""
    width = result.high - result.low
    return next((digits for digits in range(6, 15) if abs(result.estimate) <= width * 10 ** (digits - 3)), 6)
