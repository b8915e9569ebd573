"""The Dependence page: how long values stay related."""

from tsboot_ui.explore.panels import chain, dependence, lag_plot
from tsboot_ui.shell import folds, frame

PLAIN = {
    "memory": ("Memory (ACF)", dependence.autocorrelations),
    "drift": ("Slow drift", dependence.long_memory),
    "partial": ("Direct links (PACF)", dependence.partial),
    "spectrum": ("Cycles (spectrum)", dependence.spectrum),
}
NUMBERS = PLAIN | {
    "influence": ("Memory of your statistic", lambda analysis: dependence.autocorrelations(analysis, True)),
    "lag_plot": ("Lag plot", lag_plot.show),
}
CATEGORIES = PLAIN | {"tree": ("Context tree", chain.show)}

with frame.page("Dependence") as analysis:
    frame.next_page("Block length")
    tabs = CATEGORIES if analysis.series.is_categorical else NUMBERS
    with folds.tabs("dependence", {key: label for key, (label, _) in tabs.items()}) as tab:
        tabs[tab][1](analysis)
