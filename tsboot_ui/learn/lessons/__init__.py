"""Six short lessons on block length. Links hold their numbers and their settings by name: change neither."""

from tsboot_ui.learn.lessons import bands, envelope, error_bars, joins, schemes, trade_off

LESSONS = dict(
    enumerate((module.LESSON for module in (error_bars, joins, trade_off, schemes, envelope, bands)), start=1)
)
