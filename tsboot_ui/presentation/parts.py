"""What an answer shows, on any surface. All text is plain: each surface escapes it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from tsboot_core.types import Array


@dataclass(frozen=True, eq=False)
class Bars:
    """What a histogram counts between its ``edges``. ``resample(i)`` draws what gave ``values[i]``."""

    values: Array
    edges: Array
    resample: Callable[[int], "Chart"]

    def members(self, bar: int) -> list[int]:
        low, high = self.edges[bar : bar + 2]
        under = self.values <= high if bar == len(self.edges) - 2 else self.values < high
        return np.flatnonzero((self.values >= low) & under).tolist()


@dataclass(frozen=True, eq=False)
class Chart:
    """``name`` names the downloads, and ``numbers`` is their CSV if that is not just the points drawn.

    A chart that is ``technical`` is folded away on a page, and left out of a report.
    """

    figure: go.Figure
    caption: str
    name: str
    heading: str = ""
    numbers: pd.DataFrame | Callable[[], pd.DataFrame] | None = None
    technical: bool = False
    bars: Bars | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """``cells`` hold numbers as numbers, which ``sentences.cell`` shows. ``name`` names the download."""

    cells: pd.DataFrame
    name: str
    heading: str
    technical: bool = False
