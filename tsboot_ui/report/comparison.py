"""The interval beside the one that ordinary error bars would give."""

from tsboot_core.types import Progress
from tsboot_ui.presentation import sentences, theme, wording
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.questions.interval import finding, pictures
from tsboot_ui.questions.interval.finding import IntervalFinding
from tsboot_ui.report.parts import Section

TITLE = "How ordinary error bars compare"


def comparison(found: IntervalFinding, progress: Progress | None) -> Section:
    result, quantity = found.result, found.quantity
    lead = (
        "Ordinary error bars assume that each value is a fresh piece of information. Values that follow one "
        "another in time are often related, and "
    )
    if finding.ignores_dependence(found):
        return Section(TITLE, (lead + "the interval in this report does not allow for that either.",))
    naive = found.analysis.ignoring_dependence().result(progress)
    rows = [
        pictures.row(found, "This report"),
        pictures.row(found, "Ordinary error bars", naive, theme.scheme_style("iid")),
    ]
    figure = pictures.side_by_side(found, rows)
    ordinary = wording.between(*found.rounded(naive)[1:], quantity.unit)
    text = f"{lead}this report allows for that. Ignoring it would give {ordinary}{_verdict(found, *rows)}"
    level = sentences.percent(result.confidence_level)
    caption = f"Two {level} intervals from the same data. Only the upper one allows for their order in time."
    return Section(TITLE, (text,), (Chart(figure.update_layout(height=170), caption, "comparison"),))


def _verdict(found: IntervalFinding, ours: intervals.Row, ordinary: intervals.Row) -> str:
    width, ordinary_width = ours.high - ours.low, ordinary.high - ordinary.low
    if not (0 < width < float("inf") and 0 < ordinary_width < float("inf")):
        return "."
    ratio = ordinary_width / width
    if ratio < 0.9:
        narrower = sentences.percent(min(1 - ratio, 0.99), 0)
        return f", an interval {narrower} narrower, which is likely to overstate how sure one can be."
    if ratio <= 1.1:
        return ", an interval of much the same width: here it makes little difference."
    size = (
        f"{sentences.percent(ratio - 1, 0)} wider"
        if ratio < 2
        else f"{sentences.number(ratio, 2)} times as wide"
    )
    of_level = found.result.statistic.is_level or found.analysis.series.is_categorical
    cause = "ups and downs tend to cancel each other" if of_level else "the series follows a regular pattern"
    return f", an interval {size}. That can happen when {cause}."
