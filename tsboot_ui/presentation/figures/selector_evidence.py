"""The picture behind each selector's choice."""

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

_DATA = {"color": theme.PRIMARY, "width": 2.5}
_FIT = {"color": theme.ACCENT, "dash": "dash", "width": 2.5}
_CHOICE = {"color": theme.ACCENT, "symbol": "diamond", "size": 14}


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


def _rounds(found: PlugInEvidence) -> go.Figure:
    lengths = np.maximum(found.iterations, 0.1)
    names = ["Start", *(f"Round {number}" for number in range(1, len(lengths) - 1)), "Final"]
    text = [sentences.number(length) for length in found.iterations]
    more = {"mode": "lines+markers+text", "text": text, "textposition": "top right", "cliponaxis": False}
    return marks.figure(
        [marks.curve(names, lengths, "Block length", _DATA, marker={"size": 9}, **more)],
        "",
        "Block length",
        height=HEIGHT,
        yaxis={"type": "log", "dtick": 1, "tickformat": ",~g"},
    )


def _bias_and_noise(found: NPPIEvidence, raw: float) -> go.Figure:
    best = np.array([max(raw, 1)])
    lengths = np.geomspace(1, max(10, 3 * raw), 80)
    squared_bias, variance = found.errors_at(lengths)
    least = np.add(*found.errors_at(best))
    traces = [
        marks.curve(lengths, squared_bias, "Squared bias", _FIT),
        marks.curve(lengths, variance, "Noise", {"color": theme.CONTRAST, "dash": "dot", "width": 2.5}),
        marks.curve(lengths, squared_bias + variance, "Together", _DATA),
        marks.points(best, least, "Least", _CHOICE),
    ]
    y_axis = {"range": [0, 3 * least[0]]}
    return marks.figure(traces, "Block length", "Relative squared error", height=HEIGHT, yaxis=y_axis)


def _flat_top(found: FlatTopEvidence, lag_title: str) -> go.Figure:
    shown = thinning.peak_positions(found.acf[: max(20, 2 * found.cutoff) + 1], 800)
    lags = found.lags[shown]
    traces = [
        *marks.stems(lags, found.acf[shown], "Autocorrelation"),
        marks.limits(0, lags[-1], found.threshold, "Noise limit"),
        marks.curve(lags, found.weights[shown], "Weight given", _FIT | {"dash": "solid"}),
    ]
    return marks.figure(traces, lag_title, "Autocorrelation", height=HEIGHT, yaxis={"zeroline": True})


def _subsamples(found: SubsampleEvidence) -> go.Figure:
    best = [int(np.argmin(found.errors))]
    errors = found.errors / (found.errors[best] if found.errors[best] > 0 else 1)
    traces = [
        marks.curve(found.block_lengths, errors, "Squared error", _DATA),
        marks.points(found.block_lengths[best], errors[best], "Least", _CHOICE),
    ]
    return marks.figure(
        traces,
        f"Block length within stretches of {found.subsample_size:,} values",
        "Error, relative to the least",
        height=HEIGHT,
        xaxis=marks.whole_ticks(found.block_lengths[-1]),
    )


def _equation(found: EquationEvidence, raw: float) -> go.Figure:
    shown = found.block_lengths <= max(20, 3 * raw)
    lengths, variances = found.block_lengths[shown], found.variances[shown]
    traces = [
        marks.curve(lengths, variances, "Jackknife variance", _DATA),
        marks.curve(lengths, found.required[shown], "Variance at which this length is best", _FIT),
    ]
    if lengths[0] <= raw <= lengths[-1]:
        traces.append(marks.points([raw], [np.interp(raw, lengths, variances)], "They meet", _CHOICE))
    y_axis = {"range": [0, 1.6 * variances.max()]}
    return marks.figure(traces, "Block length", "Variance × number of values", height=HEIGHT, yaxis=y_axis)
