"""The interval beside the one that ordinary error bars would give."""

from tsboot_ui.model import catalog
from tsboot_ui.presentation import sentences, theme
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.report import finding, pictures
from tsboot_ui.report.parts import Chart, Section, Subject

TITLE = "How ordinary error bars compare"


def comparison(subject: Subject) -> Section:
    result, quantity = subject.result, subject.quantity
    lead = (
        "Ordinary error bars assume that each value is a fresh piece of information. Values that follow one "
        "another in time are often related, and "
    )
    if finding.ignores_dependence(subject):
        return Section(TITLE, (lead + "the interval in this report does not allow for that either.",))
    naive = subject.analysis.ignoring_dependence().result(subject.progress)
    rows = [
        pictures.row(subject, "This report"),
        pictures.row(subject, "Ordinary error bars", naive, theme.scheme_style("iid")),
    ]
    figure = pictures.side_by_side(subject, rows)
    ordinary = quantity.between(*finding.rounded(quantity.limits(naive), subject.choices.threshold)[1:])
    text = f"{lead}this report allows for that. Ignoring it would give {ordinary}{_verdict(subject, *rows)}"
    level = sentences.percent(result.confidence_level)
    caption = f"Two {level} intervals from the same data. Only the upper one allows for their order in time."
    return Section(TITLE, (text,), (Chart(figure.update_layout(height=170), caption, "comparison"),))


def _verdict(subject: Subject, ours: intervals.Row, ordinary: intervals.Row) -> str:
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
    of_level = catalog.is_level(subject.result.statistic) or subject.analysis.series.is_categorical
    cause = "ups and downs tend to cancel each other" if of_level else "the series follows a regular pattern"
    return f", an interval {size}. That can happen when {cause}."
