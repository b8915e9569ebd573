"""A retired address, which leads to Compare."""

from tsboot_ui.shell import forms

forms.go_to("many")
