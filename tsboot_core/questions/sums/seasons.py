"""The seasons that are fitted along with a question's own columns."""

from __future__ import annotations

from typing import Any

from tsboot_core.questions.sums.observations import Observations
from tsboot_core.series import season_choice
from tsboot_core.series.season_choice import Seasons, season_chance
from tsboot_core.types import Array

__all__ = ["Seasons", "find_seasons", "season_chance"]


def find_seasons(
    observations: Observations, residuals: Array, season: Any, *, finest: bool = False
) -> Seasons:
    """The one choice of season, on the rows that are in use."""
    return season_choice.find_seasons(observations.axis, residuals, season, finest)
