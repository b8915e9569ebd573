"""Whether the model that a scheme resamples from suits the series."""

import numpy as np
import streamlit as st

import tsboot_core as tb
from tsboot_core import VLMC, ARFit, BootstrapResult
from tsboot_ui.explore.panels import chain
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import correlogram, spectra
from tsboot_ui.shell import charts, frame, state


def show(analysis: Analysis, result: BootstrapResult) -> None:
    model, series = result.model, analysis.series
    if isinstance(model, VLMC):
        place = st.container()
        most = chain.pasts_shown("bootstrap", model)
        with place:
            chain.tree(model, most)
        return
    if isinstance(model, ARFit):
        left, right = st.columns(2, gap="medium")
        with left:
            charts.chart(
                spectra.order_criterion(model), captions.order(model, series), name="order criterion"
            )
        with right:
            raw, smooth = cached(tb.periodogram, series), cached(tb.smoothed_spectrum, series)
            figure = spectra.spectrum(raw, smooth, sentences.frequency_title(series), model=model, height=300)
            charts.chart(figure, captions.fitted_spectrum(model, smooth), name="fitted spectrum")
    else:
        residuals, *others = np.atleast_2d(model.residuals)
        acf = cached(tb.acf, residuals)
        title, y_title = sentences.lag_title(series), "Autocorrelation of residuals"
        figure = correlogram.stem_plot(acf, len(residuals), title, y_title, height=300)
        caption = result.model_checks[0].finding
        if others:
            caption = f"The residuals of {series.name}. The checks are of the column that fits worst."
        charts.chart(figure, caption, name="residual autocorrelations")
    _show_checks(result)


def _show_checks(result: BootstrapResult) -> None:
    rows = [["Residual check", "", "Finding", "p"], ["---", "---", "---", "--:"]]
    for check in result.model_checks:
        verdict = (
            ":green-badge[:material/check: Passed]"
            if check.passed
            else ":orange-badge[:material/warning: Failed]"
        )
        p = "<0.001" if check.p_value < 0.001 else sentences.number(check.p_value, 2)
        rows.append([check.name, verdict, check.finding, escaping.markdown(p)])
    columns = 3 if state.presenting() else 4
    st.markdown("\n".join(f"| {' | '.join(row[:columns])} |" for row in rows))
    if catalog.key_of(result.scheme) == "post_blackened":
        frame.note(
            "This method keeps the residuals in blocks, which allows for some of what the model misses."
        )
