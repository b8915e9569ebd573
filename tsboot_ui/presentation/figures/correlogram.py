"""Autocorrelations against the lag: with their envelope, partial, and with a confidence band."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core import ACFBand
from tsboot_core.dependence import Envelope, noise_limit
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences, theme, thinning

_ZERO_LINE = {"zeroline": True, "zerolinewidth": 1}
_LOG_FLOOR = 1e-3


def _by_lag(traces: list[marks.Part], last: int, *titles: str, **layout: Any) -> go.Figure:
    return marks.figure(traces, *titles, xaxis=marks.whole_ticks(last), **{"yaxis": _ZERO_LINE, **layout})


def memory(
    fit: Envelope,
    n: int,
    x_title: str = "Lag",
    *,
    max_lag: int | None = None,
    log: bool = False,
    outlined: Envelope | None = None,
    height: int = theme.HEIGHT,
) -> go.Figure:
    """The autocorrelations, their envelope and its fitted decay (Peifer and others 2005, Figure 1).

    The envelope is that of ``outlined``, by default the fit itself, and is drawn if that is oscillating.
    """
    outlined = outlined or fit
    shown = slice(None if max_lag is None else max_lag + 1)
    lags, acf, fitted = fit.lags[shown], fit.acf[shown], fit.fitted[shown]
    kept = thinning.peak_positions(acf, 800)
    lags, acf, fitted = lags[kept], acf[kept], fitted[kept]
    ends, noise = [0, lags[-1]], noise_limit(n)
    if log:
        size = 7 if len(lags) <= marks.MOST_STEMS else 3
        traces = [marks.points(lags, np.abs(acf), "Size of the autocorrelation", size=size)]
        y_axis: marks.Part = {"type": "log", "range": [np.log10(max(noise / 10, _LOG_FLOOR)), 0.1]}
        y_axis |= {"tickformat": "~g", "tickvals": [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1]}
    else:
        traces, y_axis = marks.stems(lags, acf, "Autocorrelation"), _ZERO_LINE
    if outlined.oscillating:
        traces.append(marks.curve(lags, outlined.envelope[lags], "Hilbert envelope", theme.INK, 1.5))
    traces.append(marks.curve(lags, fitted, "Fitted decay", theme.ACCENT, 3, "dash"))
    floor = _LOG_FLOOR / 10 if log else -noise
    traces.insert(0, marks.area(ends, floor, noise, "Could be chance", theme.MUTED, legendrank=2000))
    return _by_lag(traces, lags[-1], x_title, "Autocorrelation", height=height, yaxis=y_axis)


def stem_plot(values: Array, n: int, x_title: str, y_title: str, *, height: int = theme.HEIGHT) -> go.Figure:
    """Autocorrelations or partial autocorrelations, given from lag 0 and drawn from lag 1."""
    lags, noise = np.arange(1, len(values)), noise_limit(n)
    traces = [
        marks.area([0.5, lags[-1] + 0.5], -noise, noise, "Could be chance", theme.MUTED, legendrank=2000),
        *marks.stems(lags, values[1:], y_title),
    ]
    return _by_lag(traces, lags[-1], x_title, y_title, height=height)


def confidence_band(
    band: ACFBand,
    x_title: str = "Lag",
    *,
    fisher: bool = False,
    test_band: bool = True,
    truth: Array | None = None,
    height: int = theme.HEIGHT,
) -> go.Figure:
    """Politis's Figure 12, or with ``fisher`` his Figure 11. ``truth`` holds lags 1 and up."""

    def scaled(values: Array | float) -> Array:
        return np.arctanh(np.clip(values, -0.999999, 0.999999)) if fisher else np.asarray(values)

    lags, estimate, low, high = band.lags, scaled(band.estimate), scaled(band.low), scaled(band.high)
    name = f"{sentences.percent(band.confidence_level)} Fisher-z confidence band"
    edges = np.r_[lags[0] - 0.3, lags, lags[-1] + 0.3]
    traces = [
        marks.area(edges, np.pad(low, 1, "edge"), np.pad(high, 1, "edge"), name, theme.PRIMARY, 0.22),
        marks.curve(lags, estimate, "Estimate", width=1.5, showlegend=False, hoverinfo="skip"),
    ]
    clear, limits = band.excludes_zero, np.column_stack([low, high])
    size = 10 if len(lags) <= 50 else 6
    marker = {"color": theme.PRIMARY, "size": size, "line": {"width": 2, "color": theme.PRIMARY}}
    hover = "Lag %{x}: %{y:.3f} (%{customdata[0]:.3f} to %{customdata[1]:.3f})<extra></extra>"
    for chosen, label, symbol in (
        (clear, "Clearly not zero", "circle"),
        (~clear, "Could be zero", "circle-open"),
    ):
        if chosen.any():
            dots = marks.points(lags[chosen], estimate[chosen], label, marker=marker | {"symbol": symbol})
            traces.append(dots | {"customdata": limits[chosen], "hovertemplate": hover})
    if test_band:
        half_width = float(scaled(noise_limit(band.n)))
        traces.append(marks.limits(edges[0], edges[-1], half_width, "Usual test band"))
    if truth is not None:
        mode = "lines" if len(lags) > 1 else "markers"
        traces.append(marks.curve(lags, scaled(truth), "Truth", line=theme.TRUTH.line(2), mode=mode))
    y_title = "Autocorrelation, as Fisher's z" if fisher else "Autocorrelation"
    return _by_lag(traces, lags[-1], x_title, y_title, height=height)


def largest_errors(errors: Array, edges: Array, critical: float, level: float) -> go.Figure:
    """Each resample's largest error over the lags (Politis's Figure 13)."""
    counts, middles = np.histogram(errors, edges)[0], (edges[:-1] + edges[1:]) / 2
    bars = marks.bars(middles, counts, "Resamples", theme.PRIMARY, width=0.94 * np.diff(edges))
    bars["marker"]["opacity"] = 0.6
    below = f"{sentences.percent(level)} stay below {sentences.number(critical, 2)}"
    return marks.figure(
        [bars],
        "Largest error over the lags, on Fisher's scale",
        "Resamples",
        height=280,
        shapes=[marks.upright(critical, theme.INK, 2, "dash")],
        annotations=[marks.heading(critical, below)],
    )


def resampled(band: ACFBand, number: int, x_title: str) -> go.Figure:
    """One resample's autocorrelations over the data's."""
    traces = [
        marks.curve(band.lags, values, name, colour, mode="lines+markers")
        for values, name, colour in (
            (band.estimate, "Data", theme.MUTED),
            (band.replicates[number], "Resample", theme.PRIMARY),
        )
    ]
    return _by_lag(traces, band.lags[-1], x_title, "Autocorrelation", height=320)
