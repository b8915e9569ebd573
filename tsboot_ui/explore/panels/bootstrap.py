"""The Bootstrap page's first tab, and the choice of its other tabs."""

from functools import partial

import pandas as pd
import streamlit as st

from tsboot_core import VLMC, ARFit, BootstrapResult, Series
from tsboot_ui.explore.panels import one_resample
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import quantity, sentences, theme
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import replicates
from tsboot_ui.presentation.parts import Bars, Chart
from tsboot_ui.shell import bars, charts


def tabs_for(result: BootstrapResult) -> dict[str, str]:
    tabs = {"histogram": "All resamples", "resample": "One resample", "methods": "Compare methods"}
    if isinstance(result.model, VLMC):
        tabs["model"] = "Context tree"
    elif hasattr(result.model, "residuals"):
        tabs["model"] = "Model checks" if isinstance(result.model, ARFit) else "Residuals"
    if result.calibration is not None:
        tabs["calibration"] = "Calibration"
    return tabs


def histogram(analysis: Analysis, result: BootstrapResult) -> None:
    axis, style = quantity.ResultAxis.of(analysis), theme.scheme_style(analysis.scheme)
    as_drawn, truth = one_resample.as_drawn(analysis, result), axis.place(analysis.truth)
    result, drawn = axis.scaled(result), axis.scaled(as_drawn)
    edges, steps = replicates.bin_edges(drawn.replicates), captions.steps(result, drawn, style)
    figure = replicates.histogram(drawn.replicates, edges, steps, axis.title, truth=truth, height=350)
    inside = Bars(drawn.replicates, edges, partial(one_resample.chart, analysis, as_drawn))
    bars.chart(Chart(figure, captions.histogram(result, truth, drawn), "histogram", bars=inside))


def calibration(result: BootstrapResult) -> None:
    assert result.calibration is not None
    found, level = result.calibration, result.confidence_level
    figure = replicates.calibration_curve(found, level, height=330)
    charts.chart(figure, captions.calibration(found, level), name="calibration")


def downloads(series: Series, result: BootstrapResult) -> None:
    icon = ":material/download:"
    with st.container(horizontal=True, key="controls-downloads"):
        charts.download_table(
            "Download the result",
            lambda: results_table(series, [result]),
            name=f"{series.name} result",
            icon=icon,
        )
        charts.download_table(
            "Download the replicates",
            lambda: pd.DataFrame({"replicate": result.replicates}),
            name=f"{series.name} replicates",
            icon=icon,
        )


def results_table(series: Series, results: list[BootstrapResult]) -> pd.DataFrame:
    numbers = ("estimate", "low", "high", "standard_error", "bias", "confidence_level", "n")
    return pd.DataFrame(
        {
            "series": series.name,
            "statistic": result.statistic.describe(),
            "method": sentences.method(result.scheme),
            "interval": getattr(catalog.INTERVALS.get(result.interval), "label", result.interval),
            **{name: getattr(result, name) for name in numbers},
            "n_resamples": len(result.replicates),
            "explanation": result.explanation,
            "warnings": " ".join(result.warnings),
        }
        for result in results
    )
