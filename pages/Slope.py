"""A retired address, which leads to Trend."""

from tsboot_ui.shell import forms

forms.go_to("slope")
