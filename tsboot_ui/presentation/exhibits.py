"""The main pages' charts with their sentences, as an analysis and its saved options describe them.

Nothing here needs Streamlit, so the report shows just what the pages do.
"""

from typing import Any, NamedTuple

import plotly.graph_objects as go

import tsboot_core as tb
from tsboot_core import ACFBand, BootstrapResult, Series
from tsboot_core.dependence.autoregression import ARFit
from tsboot_core.dependence.vlmc import VLMC
from tsboot_core.questions.bands import BAND_KINDS, MAX_BAND_LAG
from tsboot_core.statistics.serial import Autocorrelations
from tsboot_core.types import Array, Progress
from tsboot_ui.model import catalog, derived, length_study
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences, theme
from tsboot_ui.presentation.captions import block_length, bootstrap, dependence
from tsboot_ui.presentation.figures import context_tree, correlogram, replicates, spectra, variance_curves

BAND_LAGS = 10


class Exhibit(NamedTuple):
    figure: go.Figure
    sentence: str


def memory(analysis: Analysis, progress: Progress | None = None) -> Exhibit:
    series, oscillating = derived.numbers(analysis), derived.oscillating(analysis)
    options, default = derived.lag_choices(series, derived.decay(series, oscillating))
    max_lag = analysis.option("dependence", "lags", default)
    max_lag = max_lag if max_lag in options else default
    fit, log = derived.decay(series, oscillating, max_lag), analysis.option("dependence", "log", False)
    figure = correlogram.memory(fit, len(series), sentences.lag_title(series), max_lag=max_lag, log=log)
    return Exhibit(figure, dependence.memory(fit, series))


def variance_by_length(analysis: Analysis, progress: Progress | None = None) -> Exhibit:
    study = length_study.study(analysis, progress)
    figure, sentence = of_study(study)
    return Exhibit(figure, f"{block_length.suggestions(study.selections, study.rows)} {sentence}")


def of_study(study: length_study.LengthStudy) -> Exhibit:
    title = sentences.lag_title(study.rows, "Block length")
    figure = variance_curves.by_length(
        study.curves, title, selections=study.selections, length=study.length, truth=study.truth
    )
    return Exhibit(figure, block_length.stakes(study.curves[0], study.selections))


def histogram(analysis: Analysis, progress: Progress | None = None) -> Exhibit:
    result, truth = analysis.result(progress), analysis.truth
    title = sentences.capital(sentences.subject(result.statistic, analysis.series))
    figure = replicates.histogram(
        result, title, truth=truth, style=theme.scheme_style(analysis.scheme), height=330
    )
    return Exhibit(figure, bootstrap.histogram(result, truth))


def model(analysis: Analysis, progress: Progress | None = None) -> Exhibit | None:
    """The context tree, or the fitted autoregression's spectrum. None for a result with neither."""
    result: BootstrapResult = analysis.result(progress)
    if isinstance(result.model, VLMC):
        return Exhibit(context_tree.tree(result.model), bootstrap.chain(result.model, context_tree.ROWS))
    if not isinstance(result.model, ARFit):
        return None
    series = analysis.series
    raw, smooth = cached(tb.periodogram, series), cached(tb.smoothed_spectrum, series)
    figure = spectra.spectrum(raw, smooth, frequency_title(series), model=result.model, height=300)
    return Exhibit(figure, bootstrap.fitted_spectrum(result.model, smooth))


def frequency_title(series: Series) -> str:
    return f"Frequency (cycles per {sentences.span(series, 1).removeprefix('1 ')})"


def acf_band(analysis: Analysis, progress: Progress | None = None) -> Exhibit:
    series = derived.numbers(analysis)
    band = cached(tb.acf_band, series, **band_arguments(analysis), progress=progress)
    figure, reading = of_band(analysis, band)
    return Exhibit(figure, f"{dependence.band(band, series)} {reading}")


def of_band(analysis: Analysis, band: ACFBand) -> Exhibit:
    """The band's chart, and how to read it."""
    fisher, test_band = analysis.option("bands", "fisher", False), analysis.option("bands", "test_band", True)
    truth: Array | None = analysis.process.autocorrelations(len(band.lags))[1:] if analysis.process else None
    title = sentences.lag_title(analysis.series)
    figure = correlogram.confidence_band(
        band, title, fisher=fisher, test_band=test_band, truth=truth, height=360
    )
    return Exhibit(figure, dependence.band_reading(band, test_band=test_band, truth=truth))


def band_arguments(analysis: Analysis) -> dict[str, Any]:
    """The keywords of ``tb.acf_band``."""
    settings, most = analysis.settings, most_band_lags(analysis)
    max_lag, kind = analysis.option("bands", "max_lag", 0), analysis.option("bands", "kind", "")
    return {
        "max_lag": max_lag if 1 <= max_lag <= most else min(BAND_LAGS, most),
        "scheme": analysis.scheme if gives_bands(settings.scheme) else None,
        "kind": kind if kind in BAND_KINDS else BAND_KINDS[0],
        "confidence_level": settings.confidence_level,
        "n_resamples": settings.n_resamples,
        "rng": settings.seed,
    }


def most_band_lags(analysis: Analysis) -> int:
    return max(2, min(len(derived.numbers(analysis)) // 4, MAX_BAND_LAG // 2))


def gives_bands(scheme: str) -> bool:
    """The jackknife gives only a standard error, subsamples are too short, and a chain gives categories."""
    if scheme in ("auto", "jackknife", "subsampling", "vlmc_sieve"):
        return scheme == "auto"
    return catalog.make_scheme(scheme).refusal(Autocorrelations(1)) is None
