"""A report drawn in the dashboard, with the words and charts of the file."""

import streamlit as st

from tsboot_ui import charts, escaping, frame
from tsboot_ui.report.parts import Chart, Report, Section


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
        if section.table:
            header, *rows = (" | ".join(map(escaping.markdown, row)) for row in section.table)
            st.markdown(
                "\n".join(f"| {row} |" for row in (header, "|".join("-" * len(section.table[0])), *rows))
            )
        frame.warnings(section.warnings)
        for line in (*(f"{name}: {value}" for name, value in section.facts), *section.references):
            frame.note(line)


def _chart(chart: Chart) -> None:
    charts.chart(chart.figure, chart.caption, name=f"report {chart.name}")
