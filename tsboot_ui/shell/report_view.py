"""A report drawn in the dashboard, with the words and charts of the file."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from tsboot_ui import questions
from tsboot_ui.model import pins
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import escaping, exports, wording
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.presentation.quantity import quantity_of
from tsboot_ui.questions import naming
from tsboot_ui.questions.interval.threshold import as_typed, typed_threshold
from tsboot_ui.report import choices
from tsboot_ui.report.document import to_html, to_slides
from tsboot_ui.report.parts import Report, ReportEntry, Section
from tsboot_ui.shell import charts, controls, findings, forms, frame, state


def lead(analysis: Analysis) -> None:
    asked, pages = questions.last_asked(analysis), [forms.shown(one.title) for one in questions.leading()]
    offered = [one for one in pages if not one.refusal(analysis)]
    controls.bound(
        st.selectbox,
        "Lead with",
        asked.key,
        lambda key: state.put(questions.asking(state.current(), key)),
        key="report.question",
        options={one.key: f"{one.title_for(analysis)}: {one.asks}" for one in (*offered, asked)},
        help="The question that you asked last, as its page has it set.",
    )


def words(analysis: Analysis, name: str, label: str, **more: str) -> None:
    """A text box for the column's subject or units, and one for those of a finding about several series."""
    here = [one for one in (analysis, *analysis.pins) if pins.same_column(one, analysis)]
    kinds: dict[bool, tuple[str, Analysis]] = {}
    for one in here:
        question = questions.last_asked(one)
        scope = naming.covers(question, one, name)
        kinds.setdefault(bool(scope), (scope, naming.as_heard_by(question, one)))
    if elsewhere := len(here) <= len(analysis.pins):
        more["help"] += " To word a finding about other data, open it first."

    def store(like: Analysis, text: str) -> None:
        state.put(questions.worded(state.current(), name, text, like))

    for place, (_, (scope, one)) in enumerate(sorted(kinds.items())):
        column = analysis.series.name + wording.for_group(analysis)
        about = f" (for {escaping.markdown(scope or column)})" * bool(scope or elsewhere or len(kinds) > 1)
        key, text = f"report.{name}" + ".several" * place, one.option("report", name, "")
        controls.bound(st.text_input, label + about, text, partial(store, one), key=key, **more)


def threshold(analysis: Analysis) -> None:
    """A text box, since a number box would refuse "1,200" and round what it shows."""
    value, quantity = analysis.option("report", "threshold"), quantity_of(analysis)
    unit = "0.03 for 3%" if quantity.is_rate else quantity.unit
    controls.bound(
        st.text_input,
        "Is it above…?" + f" ({escaping.markdown(unit)})" * bool(unit),
        "" if value is None else as_typed(value) if type(value) in (int, float) else str(value),
        lambda text: state.change_options("report", threshold=typed_threshold(text)),
        key="report.threshold",
        placeholder="a target or a limit",
        help="The report answers yes or no only if the whole interval lies on one side of this number.",
    )


def sections(analysis: Analysis) -> None:
    offered = choices.sections(pinned=bool(analysis.pins))
    pages = {one.key: one.title for one in questions.leading()} | {"trend": "Trend test"}
    chosen = analysis.option("report", "sections", [])
    # Any other form of a question shows only where a saved analysis has it.
    offered = {
        key: pages.get(key, label)
        for key, label in offered.items()
        if key in pages or key in chosen or key not in questions.KEYS
    }
    controls.option(
        "report",
        "sections",
        list(choices.DEFAULT_SECTIONS),
        st.pills,
        "Sections",
        hidden=[key for key in choices.sections() if key not in offered],
        options=offered,
        selection_mode="multi",
        help=(
            "For the plain interval, Comparison sets it beside ordinary error bars and Evidence explains its "
            "method. Further questions follow their own pages. Each finding's warnings are always there."
        ),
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
    st.download_button(
        "Download slides",
        lambda: to_slides(report),
        exports.file_name(report.title, "slides", extension="pptx"),
        "application/vnd.openxmlformats-officedocument.presentationml.presentation",
        key="report-download-slides",
        icon=":material/slideshow:",
        width="stretch",
        on_click="ignore",
    )
    st.caption("The report opens offline, and prints to a PDF. The slides are for PowerPoint.")
    script = (frame.ASSETS / "report_download.js").read_text(encoding="utf-8")
    # The frame's style sheet hides whatever holds this span.
    st.html(f'<span class="page-script"></span><script>{script}</script>', unsafe_allow_javascript=True)


def show(report: Report) -> None:
    several = len(report.entries) > 1
    with st.container(gap=None):
        st.header(escaping.markdown(report.title), anchor=False)
        if not several:
            frame.note(report.source)
    if several:
        _notes(report)
    for number, entry in enumerate(report.entries, start=1):
        if several:
            with st.container(gap=None):
                st.header(f"{number}\\. {escaping.markdown(entry.asks)}", anchor=False, divider="gray")
                frame.note(entry.source)
        _finding(entry)
        if not several:
            _notes(report)
        for section in entry.sections:
            if not section.code:  # the page has its own panel for that
                _section(section)


def _finding(entry: ReportEntry) -> None:
    findings.finding(entry.headline, entry.detail, entry.warnings, entry.lead)
    if found := entry.verdict:
        question, verdict, reason = map(escaping.markdown, (found.question, found.answer, found.reason))
        with st.container(border=True):
            st.markdown(f"*{question}*  \n**{verdict}** {reason}")
    _chart(entry.chart)
    _section(Section("How to read this", entry.reading))


def _notes(report: Report) -> None:
    if report.notes:
        st.subheader("Notes", anchor=False)
        st.text(report.notes)


def _section(section: Section) -> None:
    place: DeltaGenerator
    if section.facts:
        place = st.expander(section.title)
    else:
        place = st.container()
        place.subheader(escaping.markdown(section.title), anchor=False)
    with place:
        if section.headline:
            findings.finding(section.headline, section.detail, lead=section.lead)
        for paragraph in section.paragraphs:
            frame.say(paragraph)
        for chart in section.charts:
            _chart(chart)
        for table in section.tables:
            st.markdown(f"**{escaping.markdown(table.heading)}**")
            charts.table(table.cells, name=table.name)
        findings.warnings(section.warnings, offer=False)
        for line in (*(f"{name}: {value}" for name, value in section.facts), *section.references):
            frame.note(line)


def _chart(chart: Chart) -> None:
    if chart.heading:
        st.markdown(f"**{escaping.markdown(chart.heading)}**")
    charts.chart(chart.figure, chart.caption, name=f"report {chart.name}")
