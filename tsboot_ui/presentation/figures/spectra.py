"""A series' spectrum, alone or under a fitted model's, and the criterion that chose the model."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core import ARFit, Spectrum
from tsboot_core.types import Array
from tsboot_ui.presentation import marks, theme, thinning

_MOST_DOTS = 1000


def averaged(raw: Spectrum) -> Spectrum:
    """A long periodogram, with neighbouring frequencies averaged. That keeps its level and its peaks."""
    starts = np.arange(0, len(raw.density), -(-len(raw.density) // _MOST_DOTS))
    sizes = np.diff(starts, append=len(raw.density))
    return Spectrum(*(np.add.reduceat(values, starts) / sizes for values in (raw.frequencies, raw.density)))


def spectrum(
    raw: Spectrum,
    smooth: Spectrum,
    x_title: str = "Frequency (cycles per step)",
    *,
    model: ARFit | None = None,
    log: bool = True,
    peak: tuple[float, str] | None = None,
    height: int = theme.HEIGHT,
) -> go.Figure:
    """The periodogram and its smoothed version, and over them the spectrum of ``model``.

    ``peak`` is a frequency to point out, with its label.
    """
    dots, name = averaged(raw), "Raw" if model else "Periodogram"
    marker = {"color": theme.MUTED, "size": 6 if len(dots.density) < 200 else 3, "opacity": 0.7}
    x, y = thinning.thin(smooth.frequencies, smooth.density, 600)
    traces = [
        marks.points(dots.frequencies, dots.density, name, marker=marker)
        | marks.cycle_hover(dots.frequencies),
        marks.curve(x, y, "Smoothed", **marks.cycle_hover(x)),
    ]
    if model is not None:
        x = np.linspace(0, 0.5, 501)
        traces.append(
            marks.curve(x, model.spectrum(x), "Model", theme.ACCENT, 3, "dash", **marks.cycle_hover(x))
        )
    y_axis: marks.Part = {"rangemode": "tozero"}
    if log:
        # A periodogram can touch zero, which would squash everything else.
        top = np.log10(max(np.max(trace["y"]) for trace in traces))
        bottom = np.log10(max(min(np.quantile(dots.density, 0.02), y.min()), y.min() / 100))
        decades = max(1, round((top - bottom) / 6))
        y_axis = {"type": "log", "range": [min(bottom, top - 1.7) - 0.2, top + 0.2], "dtick": decades}
    layout: marks.Part = {"xaxis": {"range": [-0.005, 0.505]}, "yaxis": y_axis}
    if peak is not None:
        layout["shapes"] = [marks.upright(peak[0], theme.INK, 1.5, "dot")]
        label = marks.heading(
            peak[0], f"  {peak[1]}  ", yanchor="top", xanchor="left" if peak[0] < 0.4 else "right"
        )
        layout["annotations"] = [label]
    return marks.figure(traces, x_title, "Spectral density", height=height, **layout)


def criterion(x: Array, aic: Array, used: float, x_title: str, *, height: int = 300) -> go.Figure:
    """AIC above its smallest value, against a model's order or cut-off, with the one in use marked."""
    above = aic - aic.min()
    at = [np.interp(used, x, above)]
    traces = [
        marks.curve(x, above, "AIC", width=2, mode="lines+markers"),
        marks.points([used], at, f"In use: {used:.3g}", theme.ACCENT, 15, "diamond", cliponaxis=False),
    ]
    return marks.figure(traces, x_title, "AIC above the best", height=height, xaxis=marks.whole_ticks(x[-1]))


def order_criterion(model: ARFit, *, height: int = 300) -> go.Figure:
    return criterion(np.arange(len(model.aic)), model.aic, model.order, "Order of the model", height=height)
