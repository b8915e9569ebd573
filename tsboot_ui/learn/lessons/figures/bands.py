"""The same resampled ACFs against a pointwise and a simultaneous band."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import TwoBands
from tsboot_ui.presentation import marks
from tsboot_ui.presentation.panels import Panel, Panels
from tsboot_ui.presentation.theme import CONTRAST, INK, MUTED, PRIMARY, translucent

CURVES_SHOWN = 60


def pointwise_and_simultaneous(bands: TwoBands, lag_title: str) -> go.Figure:
    panels, last = Panels(420), len(bands.lags)
    half_width = max(1.35, 1.05 * abs(bands.farthest))
    span, ticks = [-half_width, half_width], {"tickvals": [-1, -0.5, 0, 0.5, 1]}
    if last == 1:  # a single band would be a sliver of the whole range
        low, high = bands.simultaneous[:, 0]
        span, ticks = [2 * low - high, 2 * high - low], {}
    for i, (title, band) in enumerate(
        (("One lag at a time", bands.pointwise), ("All at once", bands.simultaneous))
    ):
        panel = panels.add(
            f"{title}: {bands.share_inside(band):.0%} stay inside",
            across=(0.52 * i, 0.52 * i + 0.48),
            x={"title": lag_title, "range": [0.6, last + 0.4], "dtick": 1 if last <= 10 else 2},
            y={"range": span, "showgrid": False, **ticks}
            | ({"showticklabels": False} if i else {"title": "Autocorrelation"}),
        )
        for sign in (1, -1):
            panel.shade(translucent(MUTED, 0.18), y=(sign, sign * half_width))
        if span[1] > 1:
            panel.label("Impossible", 0.99, (1 + span[1]) / 2, "left", fixed="x")
        _curves_in_band(panel, bands, band)
    return panels.figure()


def _curves_in_band(panel: Panel, bands: TwoBands, band: np.ndarray) -> None:
    lags, curves, outside = bands.lags, bands.curves[:CURVES_SHOWN], bands.outside(band)[:CURVES_SHOWN]
    strays = outside.any(axis=1)
    # A single lag is drawn with some width, or there would be nothing to see.
    x, wide = (lags, slice(None)) if len(lags) > 1 else (np.array([0.85, 1.15]), [0, 0])
    low, high = band[:, wide]
    panel.draw(marks.area(x, low, high, "Band", PRIMARY, 0.16))
    panel.draw(marks.bundle(x, curves[~strays][:, wide], "Inside", translucent(MUTED, 0.35), 1))
    panel.draw(marks.bundle(x, curves[strays][:, wide], "Strays", translucent(CONTRAST, 0.6), 1.3))
    panel.draw(marks.bundle(x, band[:, wide], "Limits", width=3))
    panel.curve(x, bands.estimate[wide], "Data", INK)
    places = np.broadcast_to(lags, curves.shape)[outside]
    panel.points(places, curves[outside], "Outside", CONTRAST, 7, "x", hoverinfo="skip")
