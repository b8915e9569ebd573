"""A retired address, which leads to Forecast."""

from tsboot_ui.shell import forms

forms.go_to("futures")
