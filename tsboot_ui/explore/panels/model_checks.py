"""Whether the model that a scheme resamples from suits the series."""

import streamlit as st

import tsboot_core as tb
from tsboot_core import BootstrapResult
from tsboot_core.dependence.residuals import ResidualCheck, check_residuals
from tsboot_core.dependence.vlmc import VLMC
from tsboot_ui.explore.panels import chain
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import escaping, exhibits, sentences
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import correlogram, spectra
from tsboot_ui.shell import charts, frame


def show(analysis: Analysis, result: BootstrapResult) -> None:
    model, series = result.model, analysis.series
    if isinstance(model, VLMC):
        place = st.container()
        most = chain.pasts_shown("bootstrap", model)
        with place:
            chain.tree(model, most)
        return
    if fitted := exhibits.model(analysis):
        left, right = st.columns(2, gap="medium")
        with left:
            charts.chart(
                spectra.order_criterion(model), captions.order(model, series), name="order criterion"
            )
        with right:
            charts.chart(*fitted, name="fitted spectrum")
    else:
        acf = cached(tb.acf, model.residuals)
        title, y_title = sentences.lag_title(series), "Autocorrelation of residuals"
        figure = correlogram.stem_plot(acf, len(model.residuals), title, y_title, height=300)
        charts.chart(figure, _checks(result)[0].finding, name="residual autocorrelations")
    _show_checks(result)


def warnings(result: BootstrapResult) -> list[str]:
    """For the linear schemes that draw residuals one by one, and so assume them independent."""
    if catalog.key_of(result.scheme) not in ("ar_sieve", "arma_residual") or result.model is None:
        return []
    failed = [check.finding for check in _checks(result) if not check.passed]
    return (
        [f"{failed[-1]} This interval may mislead: compare it with blocks, which assume no model."]
        if failed
        else []
    )


def _checks(result: BootstrapResult) -> tuple[ResidualCheck, ...]:
    model = result.model
    fitted = getattr(model, "order", None)
    if fitted is None:
        fitted = len(model.coefficients) + len(model.moving_average)
    return cached(check_residuals, model.residuals, fitted)


def _show_checks(result: BootstrapResult) -> None:
    lines = ["| Residual check | | Finding | p |", "|---|---|---|--:|"]
    for check in _checks(result):
        verdict = (
            ":green-badge[:material/check: Passed]"
            if check.passed
            else ":orange-badge[:material/warning: Failed]"
        )
        p = "<0.001" if check.p_value < 0.001 else sentences.number(check.p_value, 2)
        lines.append(f"| {check.name} | {verdict} | {check.finding} | {escaping.markdown(p)} |")
    st.markdown("\n".join(lines))
    if catalog.key_of(result.scheme) == "post_blackened":
        frame.note(
            "This method keeps the residuals in blocks, which allows for some of what the model misses."
        )
