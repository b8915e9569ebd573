"""The Report page: the report as it will read, and the files to send."""

import streamlit as st

from tsboot_ui import questions, report
from tsboot_ui.model import cache
from tsboot_ui.questions.question import Unasked
from tsboot_ui.shell import code_panel, compute, controls, frame, pinning, report_view, state

with frame.page("Report", status=not state.current().pins) as analysis:
    main, side = frame.columns()
    with side:
        download = st.container()
        lead, pinned = questions.last_asked(analysis), bool(analysis.pins)
        plain = lead.key == "interval" and not pinned
        if not pinned:
            with frame.guard(quiet=True):  # the report meets the same failure, and explains it
                report_view.lead(analysis)
        controls.option("report", "title", "", st.text_input, "Title")
        with frame.guard(quiet=True):
            report_view.words(
                analysis,
                "subject",
                "What was measured",
                placeholder="such as: the yearly catch",
                help="Stands in the sentences in place of the column's name.",
            )
            report_view.words(
                analysis,
                "units",
                "Units",
                placeholder="such as: pelts, °C or £",
                help="The units of the file's own values. The report works out those of the result.",
            )
        if plain:
            with frame.guard(quiet=True):
                report_view.threshold(analysis)
        controls.option("report", "notes", "", st.text_area, "Notes", height=90)
        report_view.sections(analysis)
        if not pinned:
            with st.expander("Statistic and level" if plain else "Level"):
                if plain:
                    controls.statistic()
                controls.level()
    arranging, contents = main.container(), None
    with main, frame.guard():
        job = cache.digest(
            analysis.series,
            analysis.settings,
            lead.key,
            analysis.option("report", "sections"),
            len(analysis.pins),
        )
        try:
            with compute.progress("Writing the report", job) as progress:
                contents = report.build_report(analysis, progress)
        except Unasked:
            title = lead.title_for(analysis)
            frame.link(title, f"Finish the question on its page, {title}")
            raise
        with download:
            report_view.download(contents)
        report_view.show(contents)
        script = contents.script
        code_panel.show(analysis, lambda: script, of_pins=pinned)
    with arranging:
        pinning.arrange(analysis, contents)
