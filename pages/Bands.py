"""The Bands page: confidence bands for the autocorrelations and for the spectrum."""

from tsboot_ui.shell import question_page

question_page.show("bands")
