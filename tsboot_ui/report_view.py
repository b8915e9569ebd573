"""A report drawn in the dashboard, with the words and charts of the file."""

import streamlit as st

from tsboot_ui import charts, controls, escaping, frame, state
from tsboot_ui.analysis import Analysis
from tsboot_ui.report.choices import as_typed, typed_threshold
from tsboot_ui.report.contents import finding_unit
from tsboot_ui.report.parts import Chart, Report, Section


def threshold(analysis: Analysis) -> None:
    """A text box, since a number box would refuse "1,200" and round what it shows."""
    value, unit = analysis.option("report", "threshold"), finding_unit(analysis)
    controls.bound(
        st.text_input,
        "Is it above…?" + f" ({escaping.markdown(unit)})" * bool(unit),
        "" if value is None else as_typed(value) if type(value) in (int, float) else str(value),
        lambda text: state.change_options("report", threshold=typed_threshold(text)),
        key="report.threshold",
        placeholder="a target or a limit",
        help="The report answers yes or no only if the whole interval lies on one side of this number.",
    )


def show(report: Report) -> None:
    with st.container(gap=None):
        st.header(escaping.markdown(report.title), anchor=False)
        frame.note(report.source)
    frame.finding(f"{report.finding} {report.interval}")
    frame.warnings([report.caveat] if report.caveat else [])
    if answer := report.answer:
        question, verdict, reason = map(escaping.markdown, (answer.question, answer.verdict, answer.reason))
        with st.container(border=True):
            st.markdown(f"*{question}*  \n**{verdict}** {reason}")
    _chart(report.chart)
    _section(Section("How to read this", report.reading))
    if report.notes:
        st.subheader("Notes", anchor=False)
        st.text(report.notes)
    for section in report.sections:
        if not section.code:  # the page has its own panel for that
            _section(section)


def _section(section: Section) -> None:
    if section.facts:
        place = st.expander(section.title)
    else:
        place = st.container()
        place.subheader(escaping.markdown(section.title), anchor=False)
    with place:
        for paragraph in section.paragraphs:
            frame.say(paragraph)
        for chart in section.charts:
            _chart(chart)
        frame.warnings(section.warnings)
        for line in (*(f"{name}: {value}" for name, value in section.facts), *section.references):
            frame.note(line)


def _chart(chart: Chart) -> None:
    if chart.heading:
        st.markdown(f"**{escaping.markdown(chart.heading)}**")
    charts.chart(chart.figure, chart.caption, name=f"report {chart.name}")
