"""The Bands page: confidence bands for the autocorrelations and for the spectrum."""

from tsboot_ui.explore.panels import acf_band, spectrum_band
from tsboot_ui.shell import folds, frame

with (
    frame.page("Bands") as analysis,
    folds.tabs("bands", {"acf": "Autocorrelations", "spectrum": "Spectrum"}) as tab,
):
    if tab == "acf":
        acf_band.show(analysis)
    else:
        spectrum_band.show(analysis)
