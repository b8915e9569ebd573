"""Whether groups differ: the saved choices, the comparison, its charts and its sentences."""

from typing import Any

import pandas as pd

import tsboot_core as tb
from tsboot_core import InputError, Series
from tsboot_core.dependence.stationarity import stationarity_warning
from tsboot_core.questions.groups import GroupComparison, GroupTest, compare_groups
from tsboot_core.statistics.scales import LOG
from tsboot_core.types import Progress
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.figures import groups as figures
from tsboot_ui.questions import recordings
from tsboot_ui.questions.answer import Answer, Exhibit, p_number, p_text, rejects
from tsboot_ui.questions.recordings import PAGE

TREMOR_STATISTICS = ("variance", "standard_deviation", "mean")
CONTRASTS = {"difference": "Difference", "ratio": "Ratio"}
AS_PUBLISHED = (
    "As published, the tests treat each bootstrap variance as exact, so on short recordings they find "
    "differences too often."
)
_INDEPENDENCE = {
    "tremor": "These recordings are simulated: four times of day, three repeats, 30,000 values each.",
    "cut": "Here they are two stretches of one series: nearly so if long, and if the date was chosen blind.",
    "columns": "Columns measured at the same times often are not: then analyse their difference instead.",
    "groups": "Groups measured at the same times often are not: then analyse their difference instead.",
    "files": "",
}


def about_the_series(analysis: Analysis) -> Analysis:
    """For the report: the tremor study only if it was asked for, and else the series cut in two."""
    unasked = recordings.source(analysis) == "tremor" and analysis.option(PAGE, "source") != "tremor"
    return analysis.with_options(PAGE, source="cut") if unasked else analysis


def arguments(analysis: Analysis) -> dict[str, Any]:
    """The keywords of ``compare_groups`` that the analysis asks for, all but the groups."""
    settings = analysis.settings
    if recordings.source(analysis) == "tremor":
        key = analysis.option(PAGE, "statistic", "variance")
        method = {"statistic": catalog.make_statistic(key if key in TREMOR_STATISTICS else "variance")}
    else:
        method = {"statistic": analysis.statistic, "scheme": analysis.scheme, "interval": settings.interval}
    if analysis.option(PAGE, "as_published", False):
        method |= {"scheme": tb.NonOverlapping("envelope"), "interval": "studentized", "as_published": True}
    return {
        **method,
        "confidence_level": settings.confidence_level,
        "n_resamples": settings.n_resamples,
        "rng": settings.seed,
    }


def answer(analysis: Analysis, progress: Progress | None = None) -> Answer:
    """The exhibits are the forest plot, the chosen contrast and, for a spread, the χ² fit."""
    groups, asked, kind = recordings.groups(analysis), arguments(analysis), recordings.source(analysis)
    # A mapping's key in the cache ignores its order, which the result depends on.
    listed = [(group, list(members.items())) for group, members in groups.items()]
    result: GroupComparison = cached(_compare, listed, **asked, progress=progress)
    everything = [series for members in groups.values() for series in members.values()]
    subject = _subject(result, everything)
    exhibits = [
        Exhibit("groups", figures.forest(result, sentences.capital(subject)), _forest_sentence(result)),
        _contrast(analysis, result),
    ]
    if fitted := [(recording.fit, recording.name) for recording in result.recordings if recording.fit]:
        fit, name = max(fitted, key=lambda pair: pair[0].distance)
        sentence = (
            f"The worst fit is for {name}: a χ² with {sentences.number(fit.degrees_of_freedom)} degrees of "
            f"freedom, nowhere further than {sentences.percent(fit.distance, 1)} from the resamples."
        )
        exhibits.append(Exhibit("chi-square fit", figures.chi_square(fit), sentence))
    method = (
        f"The comparison assumes that the recordings are independent of one another. {_INDEPENDENCE[kind]}"
    )
    warnings = result.warnings
    finding = _finding(result, subject)
    if any(cached(_drifts, series) for series in everything):
        finding = f"The data are not steady within every group, so take this with care. {finding}"
    return Answer(result, finding, tuple(exhibits), method.strip(), warnings)


def _drifts(series: Series) -> bool:
    return stationarity_warning(series.values, series.time, series.positions) is not None


def _compare(listed: list[tuple[str, list[tuple[str, Series]]]], **options: Any) -> GroupComparison:
    return compare_groups({group: dict(members) for group, members in listed}, **options)


def pair(analysis: Analysis, names: list[str]) -> tuple[str, str]:
    """The two groups to contrast: by default the second against the first."""
    second = analysis.option(PAGE, "against", "")
    second = second if second in names else names[0]
    others, first = [name for name in names if name != second], analysis.option(PAGE, "group", "")
    return first if first in others else others[0], second


def contrast_kind(analysis: Analysis, statistic: tb.Statistic) -> str:
    kind = analysis.option(PAGE, "contrast", "")
    return kind if kind in CONTRASTS else "ratio" if statistic.scale is LOG else "difference"


def tests_table(result: GroupComparison) -> pd.DataFrame:
    """The tests that these groups allow, in words."""
    tests: dict[str, GroupTest | None] = {
        "Do any recordings differ?": result.any_effect if result.repeats else None,
        "Do the groups differ?": result.between_groups,
        "Do the repeats disagree?": result.repeats,
        "Do groups differ more than repeats?": result.against_repeats,
    }
    rows = [
        (
            question,
            "Yes" if rejects(test.p_value, result.confidence_level) else "No clear sign",
            p_number(test.p_value),
            _test_text(test),
        )
        for question, test in tests.items()
        if test
    ]
    return pd.DataFrame(rows, columns=["Question", "Answer", "p-value", "Test"])


def _test_text(test: GroupTest) -> str:
    name = "χ²" if len(test.degrees_of_freedom) == 1 else "F"
    freedoms = ", ".join(f"{freedom:.0f}" for freedom in test.degrees_of_freedom)
    return f"{name}({freedoms}) = {sentences.number(test.statistic)}"


def table(result: GroupComparison) -> pd.DataFrame:
    rows = [
        (one.group, one.name, one.result.n, one.result.estimate, one.result.low, one.result.high)
        for one in result.recordings
    ]
    return pd.DataFrame(rows, columns=["group", "recording", "n", "estimate", "low", "high"])


def _subject(result: GroupComparison, everything: list[Series]) -> str:
    same = len({series.name for series in everything}) == 1
    return sentences.subject(result.statistic, everything[0]) if same else result.statistic.describe()


def _finding(result: GroupComparison, subject: str) -> str:
    level, test, repeats = result.confidence_level, result.between_groups, ""
    if result.repeats and rejects(result.repeats.p_value, level):
        test = result.against_repeats or test
        repeats = (
            f" The repeats disagree ({p_text(result.repeats.p_value)}), so their scatter is the yardstick."
        )
    elif result.repeats:
        repeats = f" The repeats are consistent ({p_text(result.repeats.p_value)})."
    between = (
        "between the two groups" if len(result.groups) == 2 else f"among the {len(result.groups)} groups"
    )
    if rejects(test.p_value, level):
        return f"The {subject} really differs {between} ({p_text(test.p_value)}).{repeats}"
    return f"There is no clear sign that the {subject} differs {between} ({p_text(test.p_value)}).{repeats}"


def _forest_sentence(result: GroupComparison) -> str:
    ranked = sorted(result.groups.items(), key=lambda item: item[1].estimate)
    lowest, highest = (
        f"“{name}” ({sentences.rounded(group.estimate, group.low, group.high)[0]})"
        for name, group in (ranked[0], ranked[-1])
    )
    level = sentences.percent(result.confidence_level)
    return f"Each line shows one {level} interval. The lowest group is {lowest}, the highest {highest}."


def _contrast(analysis: Analysis, result: GroupComparison) -> Exhibit:
    (first, second), kind, aside = (
        pair(analysis, list(result.groups)),
        contrast_kind(analysis, result.statistic),
        "",
    )
    try:
        contrast = result.ratio(first, second) if kind == "ratio" else result.difference(first, second)
    except InputError:
        contrast, kind = result.difference(first, second), "difference"
        aside = "A ratio needs both intervals to lie above zero, so this is the difference. "
    estimate, low, high = sentences.rounded(contrast.estimate, contrast.low, contrast.high)
    neutral, sign = (1.0, "÷") if kind == "ratio" else (0.0, "−")
    verdict = "includes" if contrast.low <= neutral <= contrast.high else "excludes"
    what = (
        f"“{first}” is {estimate} times “{second}”"
        if kind == "ratio"
        else f"“{first}” less “{second}” is {estimate}"
    )
    sentence = (
        f"{aside}{what}. The {sentences.percent(result.confidence_level)} interval, {low} to {high}, "
        f"{verdict} {neutral:g}."
    )
    return Exhibit(kind, figures.contrast(contrast, f"{first} {sign} {second}", neutral), sentence)
