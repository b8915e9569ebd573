"""What a button that adds a preparing step says, and a line on what the step is for."""

from tsboot_core.series.prepare import Aggregate, Returns, Step, Window, step_to_dict

ACTIONS = {
    "window": ("Keep a time window", "For a stretch in which the series behaves alike."),
    "fill_gaps": ("Fill the gaps", "Puts a value at each missing time, so that the steps are even."),
    "aggregate": (
        "Aggregate",
        "One value for each longer period, or its number of rows. Incomplete periods are left out.",
    ),
    "divide": (
        "Divide by a column",
        "For a rate, such as orders ÷ visits. Add up each period first, if you mean to.",
    ),
    "log": ("Take logarithms", "For positive values whose spread grows with their level."),
    "box_cox": ("Apply Box–Cox", "A power between the values themselves (1) and their logarithms (0)."),
    "difference": (
        "Take differences",
        "The change from each value to a later one: for a series that wanders.",
    ),
    "returns": ("Take returns", "Relative changes, for prices and rates; 0.01 is one per cent."),
    "detrend": ("Remove the trend", "Keeps what is left round a fitted line or curve."),
    "remove_season": ("Remove the season", "Subtracts a repeating pattern, and keeps the level."),
}
_EACH = {"count": "Count rows", "sum": "Add up", "mean": "Average"}
_DROPPED = {"outlier": "Drop the wild values", "stray_time": "Leave out the stray date"}


def action(step: Step) -> str:
    return "Take log returns" if step == Returns("log") else ACTIONS[step_to_dict(step)["step"]][0]


def cure(step: Step, kind: str = "") -> str:
    """``kind`` is that of the warning which the step answers."""
    if isinstance(step, Aggregate) and step.how in _EACH:
        return f"{_EACH[step.how]} by {step.period}"
    if not isinstance(step, Window):
        return action(step)
    return _DROPPED.get(kind, "Drop the warm-up")
