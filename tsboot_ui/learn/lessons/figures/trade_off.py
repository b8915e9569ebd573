"""Bias, variance and their sum against the block length."""

import numpy as np
import plotly.graph_objects as go

from tsboot_core.teaching import TradeOff
from tsboot_core.types import Array
from tsboot_ui.presentation import marks
from tsboot_ui.presentation.panels import Panels, log_axis
from tsboot_ui.presentation.theme import ACCENT, CONTRAST, INK, MUTED, PAPER, PRIMARY, translucent


def bias_and_variance(curves: TradeOff, longest: int) -> go.Figure:
    lengths, best = curves.block_lengths, curves.best_length
    panels, axis = Panels(420), log_axis("Block length", 1, longest)
    highest = max(2.0, 1.15 * float(curves.average.max()))
    left = panels.add(
        "What the bootstrap says",
        across=(0, 0.44),
        x=axis,
        y={"title": "Estimated ÷ true variance", "range": [0, highest], "showgrid": False},
    )
    left.draw(marks.bundle(lengths, curves.examples, "Single series", translucent(MUTED, 0.6), 1))
    left.curve(lengths, curves.average, "Average", width=4)
    left.rule(y=1, colour=INK, dash="dot", width=2)
    left.label("<b>Truth</b>", 0.01, 1, "above right", fixed="x", bgcolor=PAPER, yshift=2)
    key = f'<span style="color:{PRIMARY}"><b>━ average</b></span><br>— {len(curves.examples)} single series'
    left.label(key, 0.01, 1, "below right", fixed="xy", bgcolor=PAPER)

    if curves.sags:
        left.shade(translucent(CONTRAST, 0.08), x=(curves.fullest_length, longest))
        left.label("<b>Sags<br>again</b>", 0.99, 1, "below left", fixed="xy", colour=CONTRAST, bgcolor=PAPER)

    lowest = float(curves.total.min())
    top = max(min(4.5 * lowest, lowest + 1), 0.05)
    right = panels.add(
        "How wrong that is",
        across=(0.55, 1),
        x=axis,
        y={"title": "Squared relative error", "range": [0, 1.2 * top], "showgrid": False},
    )
    parts = (
        ("Bias²", curves.squared_bias, {"color": CONTRAST, "width": 3, "dash": "dash"}),
        ("Variance", curves.variance, {"color": ACCENT, "width": 3, "dash": "dot"}),
        ("Sum", curves.total, {"color": PRIMARY, "width": 4}),
    )
    for name, values, line in parts:
        right.curve(*_below(lengths, values, top), name, line=line, hovertemplate="%{x:.0f}: %{y:.3f}")
    right.points([best], [lowest], "Best", INK, 16, "star")
    side = "above right" if best == 1 else "above left" if best > longest / 2 else "above"
    name = f"<b>{'Best' if curves.works else 'Least bad'}: {best}</b>"
    short, long = ("Too short:", "Too long:") if curves.works else (" ", " ")
    right.label(name, np.log10(best), lowest, side, yshift=14, bgcolor=PAPER)
    right.label(f"<b>{short}<br>bias² – –</b>", 0, 1, "below right", fixed="xy", colour=CONTRAST)
    right.label(f"<b>{long}<br>··· variance</b>", 1, 1, "below left", fixed="xy", colour=ACCENT)
    right.label("<b> <br>━ their sum</b>", 0.48, 1, "below", fixed="xy", colour=PRIMARY)
    return panels.figure()


def _below(lengths: Array, values: Array, top: float) -> tuple[Array, Array]:
    """The curve, cut where it crosses ``top``, so that it stays clear of the labels."""
    before = np.flatnonzero(np.diff(values > top))
    share = (top - values[before]) / (values[before + 1] - values[before])
    crossings = lengths[before] * (lengths[before + 1] / lengths[before]) ** share
    kept = np.where(values > top, np.nan, values)
    return np.insert(lengths.astype(float), before + 1, crossings), np.insert(kept, before + 1, top)
