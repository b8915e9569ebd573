"""The tabs of the Dependence page."""

from typing import Any

import streamlit as st

import tsboot_core as tb
from tsboot_ui.model import catalog, derived
from tsboot_ui.model.analysis import OSCILLATION, Analysis
from tsboot_ui.model.cache import cached
from tsboot_ui.presentation import sentences
from tsboot_ui.presentation.captions import dependence as captions
from tsboot_ui.presentation.figures import correlogram, spectra
from tsboot_ui.presentation.figures.error_by_length import error_by_length
from tsboot_ui.shell import charts, controls, findings, folds, frame

PAGE = "dependence"
MOST_PARTIAL_LAGS = 200

_MEMORY = r"""
The autocorrelation at lag $k$ is $\hat\rho(k) = \hat R(k) / \hat R(0)$, where
$\hat R(k) = \frac1n \sum_t (x_t - \bar x)(x_{t+k} - \bar x)$. The grey band is $\pm 1.96/\sqrt n$.

A cycle makes $\hat\rho$ cross zero long before the memory has gone, so for an oscillating series the decay
$\phi^k$ is fitted to the envelope $|\hat\rho + i\,\mathcal H \hat\rho|$, with $\mathcal H$ the Hilbert
transform (Peifer and others, 2005). The memory is the lag at which $\phi^k$ reaches 0.1. A cycle is detected
as a clear peak in the spectrum of a fitted autoregression. The worth in independent values is
$s^2 / \mathrm{SE}^2$, where SE is the standard error that the automatic method gives the mean.
"""
_BY_LENGTH = r"""
At length $m$ the curve is the standard deviation of the means of all stretches of $m$ values, times
$\sqrt{n / (n - m)}$ since they are measured from their own overall mean. The shading is a rough 95% range.
Independent values give $s / \sqrt m$. Short memory ends on a parallel line, $s \sqrt{\tau / m}$, where $\tau$
values are worth one independent value. Slow drift keeps the curve flatter, near $m^{H - 1}$ for a Hurst
exponent $H$ above ½, so carrying a parallel line on to the whole series would understate its error.
"""
_INFLUENCE = r"""
A statistic's error is close to the mean of its influence series: $T_n - \theta \approx \frac1n \sum_t
\mathrm{IF}(x_t)$. For the mean it is $x_t - \mu$; for the variance, $(x_t - \mu)^2 - \sigma^2$; for a
quantile, whether $x_t$ lies above it. It is this series' memory that blocks must cover (Bühlmann and
Künsch, 1994; Peifer and others, 2005).
"""
_PARTIAL = r"""
The partial autocorrelation at lag $k$ is the last coefficient of the Yule–Walker autoregression of order $k$.
For an autoregression of order $p$ it is zero beyond lag $p$. The grey band is $\pm 1.96/\sqrt n$.
"""
_SPECTRUM = r"""
The periodogram is $|\sum_t (x_t - \bar x) e^{-2\pi i f t}|^2 / 2\pi n$; on a long series each dot averages
neighbouring frequencies. The smoothed curve uses Parzen's lag window. Independent values have the flat
spectrum $\sigma^2 / 2\pi$, and the variance of $\sqrt n \bar x$ is $2\pi$ times the spectrum at zero.
"""


def long_memory(analysis: Analysis) -> None:
    main, side = frame.columns()
    with side:
        _category(analysis)
        st.caption("Four times as many independent values halve the error of a mean. Do yours?")
    with main:
        series = derived.numbers(analysis)
        curve = cached(tb.error_by_length, series, memory=analysis.settings.memory)
        finding, reading = captions.error_by_length(
            curve, series, hidden=derived.decay(series, None).dominated
        )
        figure = error_by_length(curve, sentences.lag_title(series, "Length of the stretch"), height=350)
        _show(analysis, finding, figure, reading, "error of a mean by length")
    folds.sources("drift", _BY_LENGTH)


def partial(analysis: Analysis) -> None:
    main, side = frame.columns()
    with side:
        _category(analysis)
        series = derived.numbers(analysis)
        max_lag = _lags("partial_lags", *derived.lag_choices(series, most=MOST_PARTIAL_LAGS))
        st.caption("What an earlier value adds to a prediction, once the more recent ones are known.")
    with main:
        values = cached(tb.pacf, series, max_lag)
        figure = correlogram.stem_plot(
            values, len(series), sentences.lag_title(series), "Partial autocorrelation"
        )
        finding, reading = captions.partial(values, series)
        _show(analysis, finding, figure, reading, "partial autocorrelations")
    folds.sources("partial", _PARTIAL)


def spectrum(analysis: Analysis) -> None:
    main, side = frame.columns()
    with side:
        _category(analysis)
        log = controls.option(PAGE, "log_spectrum", True, st.toggle, "Log scale")
    with main:
        series = derived.numbers(analysis)
        raw, smooth = cached(tb.periodogram, series), cached(tb.smoothed_spectrum, series)
        period = cached(tb.oscillation_period, series)
        peak = (1 / period, f"a cycle of {sentences.span(series, period)}") if period else None
        figure = spectra.spectrum(raw, smooth, sentences.frequency_title(series), log=log, peak=peak)
        reading = (
            "How the variation divides among slow swings, on the left, and quick ones. A peak is a cycle."
        )
        _show(analysis, captions.spectrum(smooth, period, series), figure, reading, "spectrum", warn=False)
    folds.sources("spectrum", _SPECTRUM)


def oscillation() -> bool | None:
    """The control that overrules the detection of a cycle, here and for the envelope selector."""
    choice = controls.option(
        PAGE,
        "oscillation",
        "detect",
        st.segmented_control,
        "Does it oscillate?",
        options=list(OSCILLATION),
        format_func=str.capitalize,
        width="stretch",
        help="A cycle's decay is fitted to the envelope. Without a cycle, that overstates the memory.",
    )
    return OSCILLATION[choice]


def _show(analysis: Analysis, finding: str, figure: Any, reading: str, name: str, warn: bool = True) -> None:
    cautions = derived.series_warnings(analysis) if warn else []
    findings.finding(finding, cautions=cautions)
    charts.chart(figure, reading, name=name)
    findings.warnings(cautions)
    if analysis.series.is_categorical:
        pattern = ", ".join(analysis.statistic.pattern)
        frame.note(f"For categories, this chart counts 1 where “{pattern}” occurs and 0 elsewhere.")


def _category(analysis: Analysis) -> None:
    if analysis.series.is_categorical:
        controls.statistic()


def autocorrelations(analysis: Analysis, of_influence: bool = False) -> None:
    main, side = frame.columns()
    with side:
        if of_influence or analysis.series.is_categorical:
            controls.statistic()
        lags_place = st.container()
        log = controls.option(
            PAGE, "log", False, st.toggle, "Log scale", help="An exponential decay is then a straight line."
        )
        oscillating = oscillation()
    with main, frame.guard():
        series = derived.influence(analysis) if of_influence else derived.numbers(analysis)
        choices = derived.lag_choices(series, derived.decay(series, oscillating))
        with lags_place:
            max_lag = _lags("influence_lags" if of_influence else "lags", *choices)
            fit = derived.decay(series, oscillating, max_lag)
            hint = "The outline of the swings: how strong the memory is, whichever way it points."
            outline = controls.option(
                PAGE, "envelope", fit.oscillating, st.toggle, "Hilbert envelope", help=hint
            )
        fitted_to = "envelope" if fit.oscillating else "autocorrelations themselves"
        side.caption(
            f"{'A' if fit.period else 'No'} cycle was found. The decay is fitted to the {fitted_to}."
        )
        outlined = derived.decay(series, outline, max_lag)
        statistic = analysis.statistic if of_influence or analysis.series.is_categorical else tb.Mean()
        what = statistic.describe()
        worth = cached(tb.effective_sample_size, analysis.series, statistic, memory=analysis.settings.memory)
        _show(
            analysis,
            captions.memory(fit, series, f"Contributions to the {what}" if of_influence else "Values"),
            correlogram.memory(
                fit,
                len(series),
                sentences.lag_title(series),
                max_lag=max_lag,
                log=log,
                outlined=outlined,
                height=350,
            ),
            captions.worth(worth, len(series), what, hidden=fit.dominated),
            "autocorrelations of the influence" if of_influence else "autocorrelations",
        )
        if of_influence:
            frame.note(_about_influence(analysis))
    folds.sources(*(("influence", _INFLUENCE) if of_influence else ("memory", _MEMORY)))


def _about_influence(analysis: Analysis) -> str:
    text = "Each value contributes to the statistic, up or down. Blocks must cover the memory of that."
    if catalog.key_of(analysis.statistic) == "mean":
        return (
            f"{text} For the mean they are the series itself; choose another statistic to see a difference."
        )
    step = derived.window_step(analysis)
    return text + (f" Here a lag is one window's step of {step:,} values." if step > 1 else "")


def _lags(name: str, options: list[int], default: int) -> int:
    if len(options) == 1:
        return default
    return controls.option(PAGE, name, default, st.select_slider, "Lags shown", options=options)
