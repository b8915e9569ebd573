"""The Report page: the report as it will read, and the file to send."""

import streamlit as st

from tsboot_ui import questions, report
from tsboot_ui.model import cache
from tsboot_ui.questions.question import Unasked
from tsboot_ui.shell import code_panel, compute, controls, frame, report_view

with frame.page("Report") as analysis:
    main, side = frame.columns()
    with side:
        download = st.container()
        with frame.guard(quiet=True):  # the report meets the same failure, and explains it
            report_view.lead(analysis)
        lead = questions.last_asked(analysis)
        plain = lead.key == "interval"
        controls.option("report", "title", "", st.text_input, "Title")
        controls.option(
            "report",
            "subject",
            "",
            st.text_input,
            "What was measured",
            placeholder="such as: the yearly catch",
            help="Stands in the sentences in place of the column's name.",
        )
        controls.option(
            "report",
            "units",
            "",
            st.text_input,
            "Units",
            placeholder="such as: pelts, °C or £",
            help="The units of the file's own values. The report works out those of the result.",
        )
        if plain:
            with frame.guard(quiet=True):
                report_view.threshold(analysis)
        controls.option("report", "notes", "", st.text_area, "Notes", height=90)
        controls.option(
            "report",
            "sections",
            list(report.DEFAULT_SECTIONS),
            st.pills,
            "Sections",
            options=list(report.sections()),
            selection_mode="multi",
            format_func=report.sections().get,
            help=(
                "When the plain interval leads, Comparison sets it beside ordinary error bars and Evidence "
                "explains its method. Further questions follow their own pages. The finding and its warnings "
                "are always there."
            ),
        )
        with st.expander("Statistic and level" if plain else "Level"):
            if plain:
                controls.statistic()
            controls.level()
    with main, frame.guard():
        job = cache.digest(
            analysis.series, analysis.settings, lead.key, analysis.option("report", "sections")
        )
        try:
            with compute.progress("Writing the report", job) as progress:
                contents = report.build_report(analysis, progress)
        except Unasked:
            frame.link(lead.title, f"Finish the question on its page, {lead.title}")
            raise
        with download:
            report_view.download(contents)
        report_view.show(contents)
        code_panel.show(analysis, lambda: contents.script)
