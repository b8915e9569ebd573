"""The picture behind each selector's choice."""

from typing import Any

import numpy as np
import plotly.graph_objects as go

from tsboot_core import Envelope, Selection
from tsboot_core.block_length import (
    EquationEvidence,
    FlatTopEvidence,
    NPPIEvidence,
    PlugInEvidence,
    SubsampleEvidence,
)
from tsboot_ui.presentation import marks, sentences, theme, thinning
from tsboot_ui.presentation.figures import correlogram

HEIGHT = 300


def evidence(selection: Selection, n: int, lag_title: str = "Lag") -> go.Figure | None:
    """None for a selector that does not look at the values."""
    match found := selection.evidence:
        case Envelope():
            # The Hilbert transform wraps round, so the envelope shoots up at the last lags.
            shown = int(min(max(2 * found.memory, 20), 100, 0.9 * found.lags[-1]))
            return correlogram.memory(found, n, lag_title, max_lag=shown, height=HEIGHT)
        case PlugInEvidence():
            return _rounds(found)
        case NPPIEvidence():
            return _bias_and_noise(found, selection.raw)
        case FlatTopEvidence():
            return _flat_top(found, lag_title)
        case SubsampleEvidence():
            return _subsamples(found)
        case EquationEvidence():
            return _equation(found, selection.raw)
    return None


def _choice(x: Any, y: Any, name: str) -> marks.Part:
    return marks.points(x, y, name, theme.ACCENT, 14, "diamond")


def _rounds(found: PlugInEvidence) -> go.Figure:
    lengths = np.maximum(found.iterations, 0.1)
    names = ["Start", *(f"Round {number}" for number in range(1, len(lengths) - 1)), "Final"]
    text = [sentences.number(length) for length in found.iterations]
    more = {"mode": "lines+markers+text", "text": text, "textposition": "top right", "cliponaxis": False}
    trace = marks.curve(names, lengths, "Block length", marker={"size": 9}) | more
    y_axis = {"type": "log", "dtick": 1, "tickformat": ",~g"}
    return marks.figure([trace], "", "Block length", height=HEIGHT, yaxis=y_axis)


def _bias_and_noise(found: NPPIEvidence, raw: float) -> go.Figure:
    best = np.array([max(raw, 1)])
    lengths = np.geomspace(1, max(10, 3 * raw), 80)
    squared_bias, variance = found.errors_at(lengths)
    least = np.add(*found.errors_at(best))
    traces = [
        marks.curve(lengths, squared_bias, "Squared bias", theme.ACCENT, dash="dash"),
        marks.curve(lengths, variance, "Noise", theme.CONTRAST, dash="dot"),
        marks.curve(lengths, squared_bias + variance, "Together"),
        _choice(best, least, "Least"),
    ]
    y_axis = {"range": [0, 3 * least[0]]}
    return marks.figure(traces, "Block length", "Relative squared error", height=HEIGHT, yaxis=y_axis)


def _flat_top(found: FlatTopEvidence, lag_title: str) -> go.Figure:
    shown = thinning.peak_positions(found.acf[: max(20, 2 * found.cutoff) + 1], 800)
    lags = found.lags[shown]
    traces = [
        *marks.stems(lags, found.acf[shown], "Autocorrelation"),
        marks.limits(0, lags[-1], found.threshold, "Noise limit"),
        marks.curve(lags, found.weights[shown], "Weight given", theme.ACCENT),
    ]
    return marks.figure(traces, lag_title, "Autocorrelation", height=HEIGHT, yaxis={"zeroline": True})


def _subsamples(found: SubsampleEvidence) -> go.Figure:
    best = [int(np.argmin(found.errors))]
    errors = found.errors / (found.errors[best] if found.errors[best] > 0 else 1)
    traces = [
        marks.curve(found.block_lengths, errors, "Squared error"),
        _choice(found.block_lengths[best], errors[best], "Least"),
    ]
    x_title = f"Block length within stretches of {found.subsample_size:,} values"
    x_axis = marks.whole_ticks(found.block_lengths[-1])
    return marks.figure(traces, x_title, "Error, relative to the least", height=HEIGHT, xaxis=x_axis)


def _equation(found: EquationEvidence, raw: float) -> go.Figure:
    shown = found.block_lengths <= max(20, 3 * raw)
    lengths, variances = found.block_lengths[shown], found.variances[shown]
    traces = [
        marks.curve(lengths, variances, "Jackknife variance"),
        marks.curve(
            lengths, found.required[shown], "Variance at which this length is best", theme.ACCENT, dash="dash"
        ),
    ]
    if lengths[0] <= raw <= lengths[-1]:
        traces.append(_choice([raw], [np.interp(raw, lengths, variances)], "They meet"))
    y_axis = {"range": [0, 1.6 * variances.max()]}
    return marks.figure(traces, "Block length", "Variance × number of values", height=HEIGHT, yaxis=y_axis)
