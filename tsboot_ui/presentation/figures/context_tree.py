"""A variable length Markov chain as a tree: one row a past, with the chances of what comes next."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_core import VLMC
from tsboot_core.dependence import Past
from tsboot_ui.presentation import escaping, marks, theme

ROWS = 20

_ROW_HEIGHT = 25
_LONGEST_LABEL = 30
_LETTERS_ACROSS = 55


def telling_pasts(chain: VLMC, most: int = ROWS) -> list[Past]:
    """The root and up to ``most`` pasts that gain most or lead to those, each after its parent."""
    kept: set[Past] = {()}
    for past in sorted(filter(None, chain.counts), key=lambda past: -chain.gain(past)):
        branch = [past[start:] for start in range(len(past) - 1, -1, -1) if past[start:] not in kept]
        kept.update(branch[: most + 1 - len(kept)])
        if len(kept) > most:
            break
    return sorted(kept, key=lambda past: past[::-1])


def spelled(chain: VLMC, past: Past) -> list[str]:
    return [
        f"{label:g}" if isinstance(label, float) else str(label) for label in chain.categories[list(past)]
    ]


def tree(chain: VLMC, most: int = ROWS) -> go.Figure:
    """Each branch reaches one step further back. Labels read in time order, the latest category last."""
    pasts = telling_pasts(chain, most)
    row_of = {past: row for row, past in enumerate(pasts)}
    rows, depth = list(row_of.values()), max(map(len, pasts))
    x: list[float | None] = []
    y: list[float | None] = []
    for past in pasts[1:]:
        x += [len(past) - 1, len(past) - 1, len(past), None]
        y += [row_of[past[1:]], row_of[past], row_of[past], None]
    nodes = marks.points(
        [len(past) for past in pasts],
        rows,
        "Pasts",
        theme.INK,
        7,
        mode="markers+text",
        text=[_label(spelled(chain, past)) for past in pasts],
        textposition="middle right",
        customdata=[int(chain.counts[past].sum()) for past in pasts],
        hovertemplate="%{text}: seen %{customdata:,} times<extra></extra>",
        showlegend=False,
        cliponaxis=False,
    )
    branches = marks.curve(x, y, "Branches", theme.MUTED, 1.5, showlegend=False, hoverinfo="skip")
    return marks.figure(
        [branches, nodes, *_chances(chain, pasts)],
        "After this past (latest last)",
        "",
        height=110 + max(_ROW_HEIGHT * len(pasts), 45 * min(len(pasts), 6)),
        barmode="stack",
        bargap=0.18,
        legend={"traceorder": "normal", "x": 1, "xanchor": "right"},
        xaxis={
            "domain": [0, 0.42],
            "range": [-0.04 * (depth + 4), max(depth + 4, 2.2 * depth)],
            "showticklabels": False,
            "showline": False,
            "fixedrange": True,
        },
        xaxis2={
            "domain": [0.44, 1],
            "range": [0, 1],
            "tickformat": ".0%",
            "title": {"text": "the chance of what comes next"},
            "anchor": "y",
            "fixedrange": True,
        },
        yaxis={"range": [len(pasts) - 0.4, -0.6], "visible": False},
    )


def _label(words: list[str]) -> str:
    if not words:
        return "  any past"
    oldest, rest = words[0][:16], words[1:]
    tail = "".join(rest) if all(len(word) == 1 for word in words) else "".join(f", {word}" for word in rest)
    if len(oldest + tail) > _LONGEST_LABEL:
        tail = ", …"
    return f"  <b>{escaping.plotly(oldest)}</b>{escaping.plotly(tail)}"


def _chances(chain: VLMC, pasts: list[Past]) -> list[marks.Part]:
    """One bar trace a category; the rarest share the last colour when there are too many."""
    counts = np.array([chain.counts[past] for past in pasts])
    shares = counts / counts.sum(axis=1, keepdims=True)
    named = len(theme.PALETTE) - (counts.shape[1] > len(theme.PALETTE))
    common = np.sort(np.argsort(-counts[0], kind="stable")[:named])
    parts = list(zip(spelled(chain, tuple(common)), shares[:, common].T, strict=True))
    if len(common) < counts.shape[1]:
        parts.append(("others", 1 - shares[:, common].sum(axis=1)))
    return [
        {
            "type": "bar",
            "orientation": "h",
            "xaxis": "x2",
            "x": share,
            "y": list(range(len(pasts))),
            "name": escaping.plotly(label),
            "text": [_bar_text(label, value) for value in share],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "constraintext": "none",
            "textfont": {"color": theme.INK, "size": 12},
            "marker": {"color": theme.translucent(colour, 0.45), "line": {"color": theme.PAPER, "width": 1}},
            "hovertemplate": "%{fullData.name}: %{x:.1%}<extra></extra>",
        }
        for (label, share), colour in zip(parts, theme.PALETTE, strict=False)
    ]


def _bar_text(label: str, share: float) -> str:
    """As much as fits in the bar."""
    fitting = [text for text in (f"{label} {share:.0%}", label) if len(text) + 1 <= _LETTERS_ACROSS * share]
    return escaping.plotly(fitting[0]) if fitting else ""


def table(chain: VLMC) -> pd.DataFrame:
    """Every past in the tree, with how often it was seen and the chance of each category after it."""
    pasts = sorted(chain.counts, key=lambda past: past[::-1])
    counts = np.array([chain.counts[past] for past in pasts])
    names = [f"chance of {label}" for label in spelled(chain, tuple(range(counts.shape[1])))]
    chances = pd.DataFrame(counts / counts.sum(axis=1, keepdims=True), columns=names)
    seen = {"past": [", ".join(spelled(chain, past)) for past in pasts], "times seen": counts.sum(axis=1)}
    return pd.concat([pd.DataFrame(seen), chances], axis=1)
