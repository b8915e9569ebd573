"""The interval and the band that are used when nothing is chosen; docs/methods.md gives the reasons."""

from tsboot_core.inference.default.automatic import Automatic, scheme_or_default
