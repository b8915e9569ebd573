"""A retired address, which leads to Bootstrap."""

from tsboot_ui.shell import forms

forms.go_to("runs")
