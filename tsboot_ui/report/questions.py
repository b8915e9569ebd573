"""The optional sections: bands, trend and groups, each as its own page has it set."""

import tsboot_core as tb
from tsboot_ui.model import derived
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, exhibits, sentences
from tsboot_ui.presentation.captions import dependence
from tsboot_ui.presentation.figures import correlogram
from tsboot_ui.questions import groups as group_question
from tsboot_ui.questions import recordings
from tsboot_ui.questions import trend as trend_question
from tsboot_ui.questions.answer import rejects
from tsboot_ui.report import finding, pictures, section_scripts
from tsboot_ui.report.parts import Chart, Section, Subject
from tsboot_ui.report.quantity import AS_IS, PER_CENT, series_title

_MOST_WARNINGS = 3


def bands(subject: Subject) -> Section:
    analysis = subject.analysis
    series, arguments = derived.numbers(analysis), exhibits.band_arguments(analysis)
    band = cached(tb.acf_band, series, **arguments, progress=subject.progress)
    x_title = sentences.lag_title(series, "Time apart")
    figure = correlogram.confidence_band(band, x_title, test_band=False, height=260)
    figure.update_layout(yaxis_title_text="Correlation")
    text = (
        "The correlation between values a given time apart (a lag) runs from −1, opposite, to 1, in step. "
        + f"{dependence.band(band, series)} Where the band includes zero, there may be no relation."
    )
    scope = "at each lag taken alone" if band.kind == "pointwise" else "at all these lags at once"
    caption = (
        f"The band comes from a method designed to capture the true correlation {scope}, about "
        f"{finding.odds(band.confidence_level)}."
    )
    return Section(
        "How sure is the pattern over time?",
        (text,),
        (Chart(figure, caption, "band"),),
        warnings=_new(subject, band.warnings),
        method=(
            f"The {band.kind.replace('_', '-')} band for the autocorrelations, made with "
            f"{band.scheme.describe()}, is built on Fisher's z"
        ),
        script=section_scripts.bands(analysis, arguments),
    )


def trend(subject: Subject) -> Section:
    analysis = subject.analysis
    answer = trend_question.answer(analysis, subject.progress)
    exhibit, result = answer.exhibits[0], answer.result
    name, unit = series_title(analysis, subject.choices)
    if trend_question.arguments(analysis)["remove_season"]:
        name += ", less its season"
    figure = exhibit.figure.update_layout(height=280, yaxis_title_text=pictures.y_title(name, unit))
    figure.update_yaxes(separatethousands=True)
    text = [answer.finding, _p_values("nothing changed", result.confidence_level)]
    if analysis.steps:
        text.append(f"This part is about {name}.")
    steady = (
        "The thick line is the smoothed mean, and it could wander this much even if nothing changed. Its "
        "band is designed to capture the whole of the true smoothed mean about "
        f"{finding.odds(result.confidence_level)}."
    )
    changes = rejects(result.mean.p_value, result.confidence_level)
    return Section(
        "Is the series really changing?",
        (" ".join(text),),
        (Chart(figure, exhibit.sentence if changes else steady, "trend"),),
        warnings=_new(subject, answer.warnings),
        doubt="The trend test finds that the level of the series changes over time. The finding assumes a "
        "steady level, so it may describe no one period well."
        if changes
        else "",
        method=f"For the trend tests: {answer.method.removesuffix('.')}",
        script=section_scripts.trend(trend_question.arguments(analysis)),
    )


def groups(subject: Subject) -> Section:
    analysis = group_question.about_the_series(subject.analysis)
    answer = group_question.answer(analysis, subject.progress)
    result, (forest, contrast, *_) = answer.result, answer.exhibits
    said, size = answer.finding, "One pair in detail: " * (len(result.groups) > 2) + contrast.sentence
    column = sentences.subject(result.statistic, analysis.series)
    if column in said:  # every group measures the same thing, which the presenter may have named
        own = f"{result.statistic.describe()} of {series_title(analysis, subject.choices)[0]}"
        said = (
            said
            if analysis.series.is_categorical or analysis.series.second is not None
            else said.replace(column, own)
        )
        forest.figure.update_layout(
            xaxis_title_text=escaping.plotly(sentences.capital(result.statistic.describe()))
        )
    scale = "" if recordings.source(analysis) == "tremor" else _scale(subject)
    text = [said, _p_values("the groups were alike", result.confidence_level)]
    return Section(
        "Do the groups differ?",
        (" ".join(text), size, answer.method),
        (Chart(forest.figure, f"{forest.sentence} {scale}".strip(), "groups"),),
        warnings=_new(subject, answer.warnings),
        method="Each group's recordings were bootstrapped separately, and compared by χ² tests",
        script=section_scripts.groups(analysis, result, contrast.name),
    )


def _p_values(hypothesis: str, level: float) -> str:
    return (
        f"Here p is how often chance alone would give a pattern this strong or stronger if {hypothesis}; "
        f"{1 - level:.4g} or less counts as a clear sign."
    )


def _scale(subject: Subject) -> str:
    """Groups are compared on the prepared series' own scale, which need not be the finding's."""
    quantity = subject.quantity
    if quantity.conversion is AS_IS:
        return f"The groups' values are in {quantity.unit}." * bool(quantity.unit)
    if quantity.conversion is PER_CENT:
        return "The groups' values are fractions: 0.01 is 1%."
    return f"The groups' values are for {series_title(subject.analysis, subject.choices)[0]}."


def _new(subject: Subject, warnings: tuple[str, ...]) -> tuple[str, ...]:
    """Those that the finding does not already carry. Many recordings may each bring the same one."""
    new = [finding.in_plain_words(warning) for warning in warnings if warning not in subject.result.warnings]
    if len(new) <= _MOST_WARNINGS + 1:
        return tuple(new)
    return (
        *new[:_MOST_WARNINGS],
        f"There are {len(new) - _MOST_WARNINGS} more warnings, which tsboot shows in full.",
    )
