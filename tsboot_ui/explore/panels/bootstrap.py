"""The Bootstrap page's first tab, and the choice of its other tabs."""

import pandas as pd
import streamlit as st

from tsboot_core import BootstrapResult, Series
from tsboot_core.dependence.autoregression import ARFit
from tsboot_core.dependence.vlmc import VLMC
from tsboot_ui.model import catalog
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import exhibits, sentences
from tsboot_ui.presentation.captions import bootstrap as captions
from tsboot_ui.presentation.figures import replicates
from tsboot_ui.shell import charts

SOURCES = r"""
Each resample gives one value $T^*$ of the statistic. The values are centred and scaled as their scheme
prescribes, so that they spread round the estimate $T$ as $T$ does round the truth. With $q$ their quantiles,
$s$ the standard error and $t^* = (T^* - T)/s^*$:

| Interval | Limits |
|---|---|
| Normal | $T \pm z\,s$, or the same on the log scale |
| Percentile | $q_{\alpha/2}$ to $q_{1-\alpha/2}$; BCa shifts the two levels for bias and skew |
| Basic | $2T - q_{1-\alpha/2}$ to $2T - q_{\alpha/2}$ |
| Bootstrap-t | $T - t^*_{1-\alpha/2}\,s$ to $T - t^*_{\alpha/2}\,s$ |
| Symmetric bootstrap-t | $T \pm \lvert t^* \rvert_{1-\alpha}\,s$ |
| Calibrated | the basic interval, at the level that a second round of resampling finds to cover |

Only the percentile interval cuts the histogram's tails at its limits. Blocks follow Politis (1991), and
Politis and Romano (1991); studentising follows Peifer and others (2005); correlated weights, Bühlmann and
Künsch (1994); the sieves and their calibration, Bühlmann (2002).
"""


def tabs_for(result: BootstrapResult) -> dict[str, str]:
    tabs = {"histogram": "All resamples", "resample": "One resample", "methods": "Compare methods"}
    if isinstance(result.model, VLMC):
        tabs["model"] = "Context tree"
    elif hasattr(result.model, "residuals"):
        tabs["model"] = "Model checks" if isinstance(result.model, ARFit) else "Residuals"
    if result.calibration is not None:
        tabs["calibration"] = "Calibration"
    return tabs


def histogram(analysis: Analysis) -> None:
    charts.chart(*exhibits.histogram(analysis), name="histogram")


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
