"""The Dependence page: how long values stay related."""

from tsboot_ui.explore.panels import chain, dependence, lag_plot
from tsboot_ui.shell import folds, frame

PLAIN = {
    "memory": "Memory (ACF)",
    "drift": "Slow drift",
    "partial": "Direct links (PACF)",
    "spectrum": "Cycles (spectrum)",
}
NUMBERS = PLAIN | {"influence": "Memory of your statistic", "lag_plot": "Lag plot"}
CATEGORIES = PLAIN | {"tree": "Context tree"}

with (
    frame.page("Dependence") as analysis,
    folds.tabs("dependence", CATEGORIES if analysis.series.is_categorical else NUMBERS) as tab,
):
    if tab == "memory":
        dependence.memory(analysis)
    elif tab == "drift":
        dependence.drift(analysis)
    elif tab == "influence":
        dependence.influence(analysis)
    elif tab == "tree":
        chain.show(analysis)
    elif tab == "partial":
        dependence.partial(analysis)
    elif tab == "spectrum":
        dependence.spectrum(analysis)
    else:
        lag_plot.show(analysis)
