"""An oscillating ACF inside its envelope."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import Fading
from tsboot_ui.presentation import marks
from tsboot_ui.presentation.panels import Panels
from tsboot_ui.presentation.theme import ACCENT, CONTRAST, INK, MUTED


def crossing_and_memory(fading: Fading, lag_title: str) -> go.Figure:
    fit = fading.fit
    shown = round(0.8 * len(fit.lags))  # the Hilbert transform curls up at its far end
    lags, outline, last = fit.lags[:shown], fit.envelope[:shown], int(fit.lags[:shown][-1])
    panels = Panels(420, margin={"t": 4}, showlegend=True, legend={"x": 1, "xanchor": "right", "y": 0.02})
    panel = panels.add(
        x={"title": lag_title, "range": [-0.01 * last, 1.01 * last]},
        y={
            "title": "Autocorrelation",
            "range": [-1.15, 1.6],
            "showgrid": False,
            "tickvals": [-1, -0.5, 0, 0.5, 1],
        },
    )
    panel.rule(y=0, colour=MUTED, width=1)
    dots = {"mode": "lines+markers" if last <= 120 else "lines", "marker": {"size": 5}}
    if fit.oscillating:
        panel.draw(marks.area(lags, -outline, outline, "Inside the envelope", ACCENT, 0.16, showlegend=False))
    panel.curve(lags, fit.acf[:shown], "Autocorrelation", **dots)
    if fit.oscillating:
        panel.curve(lags, outline, "Envelope", ACCENT, 4)
    name, decay = (
        ("Fitted decay", fit.fitted) if fading.true_decay is None else ("True decay", fading.true_decay)
    )
    panel.curve(lags, decay[:shown], name, INK, 2, "dot")

    about, beyond = "about " if fading.limits else "", " →" if fit.memory > last else ""
    spans = [(min(fit.memory, last), 1.27, ACCENT, f"Memory to {about}lag {fit.memory:,.0f}{beyond}")]
    if fading.limits:
        low, high = np.minimum(fading.limits, 1.01 * last)
        panel.draw(
            marks.area(np.array([low, high]), [1.19] * 2, [1.35] * 2, "Where it may end", ACCENT, 0.25)
        )
    if fading.crossing is not None:
        spans.append((fading.crossing, 1.48, CONTRAST, f"First zero by lag {np.ceil(fading.crossing):,.0f}"))
    for lag, height, colour, text in spans:
        if lag < last:
            panel.curve([lag, lag], [0, height], text, colour, 2, "dash", showlegend=False, hoverinfo="skip")
        panel.curve([0, lag], [height] * 2, text, colour, 9, showlegend=False, hoverinfo="skip")
        side, across, up = ("right", 6, 0) if lag < 0.65 * last else ("below left", -6, -5)
        panel.label(f"<b>{text}</b>", lag, height, side, colour=colour, xshift=across, yshift=up)
    return panels.figure()
