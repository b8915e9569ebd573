"""The Start page: what tsboot is for, with an answer already showing."""

import streamlit as st

from tsboot_ui.model import derived
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.figures import intervals
from tsboot_ui.shell import charts, compute, controls, frame

WAYS_ON = (
    ("Bootstrap", "Look closer", "See the resamples behind this interval, and try other methods."),
    ("Lessons", "Learn why", "Six short lessons, each with one live picture."),
    ("Report", "Hand it on", "One sentence, one chart, one file to send."),
)

with frame.page("Start", heading="Honest error bars for time series", status=False) as analysis:
    with st.container(key="lead"):
        st.markdown(
            "When observations follow one another in time, each partly repeats the last, and ordinary error "
            "bars mislead. tsboot resamples your series with that dependence kept, to show how sure "
            "you can be."
        )
    main, side = frame.columns()
    with side:
        controls.upload("Upload your own series")
        controls.sample()
        with frame.guard():
            controls.column()
            controls.statistic()
    with main, frame.guard():
        series, result = analysis.series, compute.result(analysis)
        frame.finding(sentences.finding(result, series))
        with frame.guard():
            naive = compute.result(analysis.ignoring_dependence())
            charts.chart(
                intervals.against_independence(result, naive, series, analysis.truth),
                sentences.comparison(result, naive),
                name="intervals",
            )
        frame.warnings([*result.warnings, *derived.step_warnings(analysis)])
        charts.chart(
            intervals.series_with_result(series, result),
            sentences.about_series(series, result),
            name=series.name,
        )
        frame.reading_notes(series)

    with st.container(key="controls-ways-on"):
        for column, (title, label, text) in zip(
            st.columns(3, border=True, gap="small"), WAYS_ON, strict=True
        ):
            with column, st.container(gap="xsmall"):
                frame.link(title, f"**{label}**")
                st.caption(text)
