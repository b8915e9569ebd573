"""A retired address, which leads to Compare or to Change."""

from tsboot_ui.shell import forms

forms.go_to("groups")
