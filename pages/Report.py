"""The Report page: the report as it will read, and the file to send."""

import streamlit as st

from tsboot_ui import cache, code_panel, compute, controls, escaping, exports, frame, report, report_view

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
        unit = report.finding_unit(analysis)
        controls.option(
            "report",
            "threshold",
            None,
            st.number_input,
            "Is it above…?" + f" ({escaping.markdown(unit)})" * bool(unit),
            step=1.0,
            format="%g",
            placeholder="a target or a limit",
            help="The report answers yes or no only if the whole interval lies on one side of this number.",
        )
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
            help="The finding and any warnings are always there. Bands, trend and groups follow their pages' settings.",
        )
        with st.expander("Statistic and level"):
            controls.statistic()
            controls.level()
    with main, frame.guard():
        job = cache.digest(analysis.series, analysis.settings, analysis.option("report", "sections", []))
        with compute.progress("Writing the report", job) as progress:
            contents = report.build_report(analysis, progress)
        download.download_button(
            "Download the report",
            lambda: report.to_html(contents),
            exports.file_name(contents.title, "report", extension="html"),
            "text/html",
            icon=":material/download:",
            type="primary",
            width="stretch",
            on_click="ignore",
        )
        download.caption("One file that opens offline. For a PDF, open it and print.")
        report_view.show(contents)
        code_panel.show(analysis, contents.script)
