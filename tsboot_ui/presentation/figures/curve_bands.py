"""Bands round a spectrum, a cross-spectrum and a lag plot's curve."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Series
from tsboot_core.questions.bands import CrossSpectrumBand, LagBand, SpectrumBand
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, sentences, theme, thinning

_HEIGHT = 360
_FLAT = {"color": theme.CONTRAST, "dash": "dash", "width": 1.5}
_FREQUENCIES = {"range": [0, 0.5]}


def _band_name(level: float) -> str:
    return f"{sentences.percent(level)} band, all at once"


def _log_axis(low: Array, high: Array) -> marks.Part:
    bottom, top = np.log10(low.min()), np.log10(high.max())
    ticks = "D2" if top - bottom < 2.5 else 1 + int(top - bottom) // 8
    return {"type": "log", "range": [bottom - 0.1, top + 0.1], "dtick": ticks, "minexponent": 4}


def spectrum(
    band: SpectrumBand, x_title: str, *, flat: float, truth: Array | None = None, height: int = _HEIGHT
) -> go.Figure:
    """``flat`` is the density that independent values of the same variance would have."""
    x = band.frequencies
    traces = [
        marks.area(x, band.low, band.high, _band_name(band.confidence_level), theme.PRIMARY),
        marks.curve(x, band.estimate, "Estimate", legendrank=1, **marks.cycle_hover(x)),
        marks.curve(x[[0, -1]], [flat, flat], "If values were independent", line=_FLAT, hoverinfo="skip"),
    ]
    if truth is not None:
        traces.append(marks.curve(x, truth, "Truth", line=theme.TRUTH.line(2), **marks.cycle_hover(x)))
    y_axis = _log_axis(np.r_[band.low, flat], np.r_[band.high, flat])
    return marks.figure(traces, x_title, "Spectral density", height=height, xaxis=_FREQUENCIES, yaxis=y_axis)


def cross_spectrum(band: CrossSpectrumBand, part: str, x_title: str) -> go.Figure:
    """``part`` is "coherence", "phase" or "amplitude"."""
    x, name = band.frequencies, _band_name(band.confidence_level)
    if part == "phase":
        return _phase(band, x_title)
    if part == "coherence":
        curve, low, title = band.coherence, band.coherence.low, "Squared coherence"
        y_axis: marks.Part = {"range": [0, 1.02]}
    else:
        curve, title = band.amplitude, "Amplitude of the cross-spectrum"
        floor = max(curve.estimate.min() / 3, curve.high.min() / 1000)
        low, y_axis = np.maximum(curve.low, floor / 10), _log_axis(np.array([floor]), curve.high)
    traces = [
        marks.area(x, low, curve.high, name, theme.PRIMARY),
        marks.curve(x, curve.estimate, "Estimate", legendrank=1, **marks.cycle_hover(x)),
    ]
    return marks.figure(traces, x_title, title, height=_HEIGHT, xaxis=_FREQUENCIES, yaxis=y_axis)


def _phase(band: CrossSpectrumBand, x_title: str) -> go.Figure:
    """Bars and not an area, since a phase wraps round."""
    known, degrees = band.coherence.low > 0, np.degrees(band.phase.estimate)
    x, half_width = band.frequencies, np.degrees(band.phase.high - band.phase.estimate)[known]
    bars = {"array": half_width, "color": theme.translucent(theme.PRIMARY, 0.5), "width": 0, "thickness": 3}
    name = f"Estimate and {_band_name(band.confidence_level)}"
    traces = [
        marks.points(x[known], degrees[known], name, size=7, error_y=bars),
        marks.points(x[~known], degrees[~known], "Could be anything", theme.MUTED, 6, "circle-open"),
    ]
    y_axis = {"range": [-225, 225], "dtick": 90, "ticksuffix": "°", "zeroline": True}
    layout: marks.Part = {"height": _HEIGHT, "xaxis": _FREQUENCIES, "yaxis": y_axis, "showlegend": True}
    return marks.figure(traces, x_title, "Lead of the first column", **layout)


def lag_plot(series: Series, band: LagBand) -> go.Figure:
    kept = thinning.even_positions(len(series) - band.lag)
    earlier, later, x = series.values[kept], series.values[kept + band.lag], band.points
    dots = {
        "color": theme.MUTED,
        "size": 6 if len(kept) < 300 else 4,
        "opacity": 0.6 if len(kept) < 800 else 0.35,
    }
    name = "Pairs" if len(kept) == len(series) - band.lag else f"{len(kept):,} of the pairs"
    edges = np.r_[x, x[-1], x], np.r_[band.pointwise_low, np.nan, band.pointwise_high]
    traces = [
        marks.points(earlier, later, name, marker=dots),
        marks.area(x, band.low, band.high, _band_name(band.confidence_level), theme.PRIMARY, 0.25),
        marks.curve(*edges, "Each point on its own", width=1.3, dash="dash", hoverinfo="skip"),
        marks.curve(x, band.estimate, "Mean of what follows", width=3, legendrank=1),
    ]
    x_title = f"{series.name}, {sentences.span(series, band.lag)} earlier"
    return marks.figure(traces, x_title, series.name, height=400)
