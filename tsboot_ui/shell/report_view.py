"""A report drawn in the dashboard, with the words and charts of the file."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_ui import questions
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, exports
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.presentation.quantity import quantity_of
from tsboot_ui.questions.interval.threshold import as_typed, typed_threshold
from tsboot_ui.report.document import to_html
from tsboot_ui.report.parts import Report, Section
from tsboot_ui.shell import charts, controls, frame, state


def lead(analysis: Analysis) -> None:
    asked, offered = questions.last_asked(analysis).key, [one.key for one in questions.offered(analysis)]
    controls.bound(
        st.selectbox,
        "Lead with",
        asked,
        lambda key: state.put(questions.asking(state.current(), key)),
        key="report.question",
        options=list(dict.fromkeys([*offered, asked])),
        format_func=lambda key: questions.named(key).asks,
        help="The question that you asked last, as its page has it set.",
    )


def threshold(analysis: Analysis) -> None:
    """A text box, since a number box would refuse "1,200" and round what it shows."""
    value, unit = analysis.option("report", "threshold"), quantity_of(analysis).unit
    controls.bound(
        st.text_input,
        "Is it above…?" + f" ({escaping.markdown(unit)})" * bool(unit),
        "" if value is None else as_typed(value) if type(value) in (int, float) else str(value),
        lambda text: state.change_options("report", threshold=typed_threshold(text)),
        key="report.threshold",
        placeholder="a target or a limit",
        help="The report answers yes or no only if the whole interval lies on one side of this number.",
    )


def download(report: Report) -> None:
    st.download_button(
        "Download the report",
        lambda: to_html(report),
        exports.file_name(report.title, "report", extension="html"),
        "text/html",
        key="report-download",
        icon=":material/download:",
        type="primary",
        width="stretch",
        on_click="ignore",
    )
    st.caption("One file that opens offline. For a PDF, open it and print.")
    script = (frame.ASSETS / "report_download.js").read_text(encoding="utf-8")
    # The frame's style sheet hides whatever holds this span.
    st.html(f'<span class="page-script"></span><script>{script}</script>', unsafe_allow_javascript=True)


def show(report: Report) -> None:
    with st.container(gap=None):
        st.header(escaping.markdown(report.title), anchor=False)
        frame.note(report.source)
    frame.finding(report.headline, report.detail)
    frame.warnings([report.caveat] if report.caveat else [])
    if found := report.verdict:
        question, verdict, reason = map(escaping.markdown, (found.question, found.answer, found.reason))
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
    place: DeltaGenerator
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
        for table in section.tables:
            st.markdown(f"**{escaping.markdown(table.heading)}**")
            charts.table(table.cells, name=f"report {table.name}")
        frame.warnings(section.warnings)
        for line in (*(f"{name}: {value}" for name, value in section.facts), *section.references):
            frame.note(line)


def _chart(chart: Chart) -> None:
    if chart.heading:
        st.markdown(f"**{escaping.markdown(chart.heading)}**")
    charts.chart(chart.figure, chart.caption, name=f"report {chart.name}")
