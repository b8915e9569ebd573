"""Short lessons. Links hold their numbers and their settings by name: change neither."""

from tsboot_ui.learn.lessons import bands, drift, envelope, error_bars, joins, schemes, trade_off, unrelated

_MODULES = (error_bars, joins, trade_off, schemes, envelope, bands, drift, unrelated)
LESSONS = {number: module.LESSON for number, module in enumerate(_MODULES, start=1)}
