"""The Start page: what tsboot is for, with an answer already showing."""

import streamlit as st

from tsboot_ui import charts, compute, controls, frame, sentences
from tsboot_ui.figures import intervals

with frame.page("Start", heading="Honest error bars for time series", status=False) as analysis:
    st.markdown(
        "When observations follow one another in time, each one partly repeats the last, and ordinary error "
        "bars mislead. tsboot resamples your series with that dependence kept, and says how sure you can be."
    )
    main, side = frame.columns()
    with side:
        controls.upload()
        controls.sample()
        with frame.guard():
            controls.statistic()
    with main, frame.guard():
        series, result = analysis.series, compute.result(analysis)
        naive = compute.result(analysis.ignoring_dependence())
        frame.finding(sentences.finding(result, series))
        rows = [intervals.Row.of("Allowing for dependence", result), intervals.Row.of("Ignoring it", naive)]
        charts.chart(
            intervals.forest(rows, series.name), sentences.comparison(result, naive), name="intervals"
        )
        frame.warnings(result.warnings)
        charts.chart(intervals.series_with_interval(series), sentences.extent(series), name="series")
