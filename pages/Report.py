"""The Report page: the report as it will read, and the file to send."""

import streamlit as st

from tsboot_ui import report
from tsboot_ui.model import cache
from tsboot_ui.shell import code_panel, compute, controls, frame, report_view

with frame.page("Report") as analysis:
    main, side = frame.columns()
    with side:
        download = st.container()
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
        report_view.threshold(analysis)
        controls.option("report", "notes", "", st.text_area, "Notes", height=90)
        controls.option(
            "report",
            "sections",
            list(report.DEFAULT_SECTIONS),
            st.pills,
            "Sections",
            options=list(report.SECTIONS),
            selection_mode="multi",
            format_func=report.SECTIONS.get,
            help=(
                "Comparison sets the interval beside ordinary error bars, and Evidence explains the "
                "method. Bands, Trend and Groups follow their own pages. The finding and its warnings are "
                "always there."
            ),
        )
        with st.expander("Statistic and level"):
            controls.statistic()
            controls.level()
    with main, frame.guard():
        job = cache.digest(analysis.series, analysis.settings, analysis.option("report", "sections", []))
        with compute.progress("Writing the report", job) as progress:
            contents = report.build_report(analysis, progress)
        with download:
            report_view.download(contents)
        report_view.show(contents)
        code_panel.show(analysis, contents.script)
