"""What a question's page shows, and how p-values are put."""

from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go


@dataclass(frozen=True, eq=False)
class Exhibit:
    name: str
    figure: go.Figure
    sentence: str


@dataclass(frozen=True, eq=False)
class Answer:
    """All text is plain. The first exhibit is the main chart, and ``method`` says how it was reached."""

    result: Any
    finding: str
    exhibits: tuple[Exhibit, ...]
    method: str
    warnings: tuple[str, ...]


def p_text(p_value: float) -> str:
    """As in "p = 0.042", with spaces at which no line breaks."""
    return f"p {'' if p_value < 0.001 else '= '}{p_number(p_value)}".replace(" ", "\N{NO-BREAK SPACE}")


def p_number(p_value: float) -> str:
    return "< 0.001" if p_value < 0.001 else f"{p_value:.{3 if p_value < 0.1 else 2}f}"


def rejects(p_value: float, confidence_level: float) -> bool:
    return p_value <= 1 - confidence_level + 1e-12
