"""The Bands page: confidence bands for the autocorrelations and for the spectrum."""

from tsboot_ui import frame
from tsboot_ui.panels import acf_band, folds, spectrum_band

with (
    frame.page("Bands") as analysis,
    folds.tabs("bands", {"acf": "Autocorrelations", "spectrum": "Spectrum"}) as tab,
):
    if tab == "acf":
        acf_band.show(analysis)
    else:
        spectrum_band.show(analysis)
