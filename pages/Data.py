"""The Data page: choose a series, see how it was read, and prepare it."""

from tsboot_ui import frame
from tsboot_ui.data_page import overview, reading, source, steps, verdict

with frame.page("Data") as analysis:
    main, side = frame.columns()
    with side:
        source.show()
    with main, frame.guard():
        overview.chart(analysis)
        overview.summary(analysis.series)
        reading.offer(analysis)
        verdict.show(analysis.series)
    with frame.guard():
        reading.show(analysis)
    steps.show(analysis)
