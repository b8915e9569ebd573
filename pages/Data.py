"""The Data page: choose a series, see how it was read, and prepare it."""

from tsboot_ui.explore.data import overview, reading, source, steps, verdict
from tsboot_ui.shell import frame, rereading, state

with frame.page("Data") as analysis:
    if not state.looking_inside():
        frame.next_dependence()
    main, side = frame.columns()
    with side:
        source.show()
    with main.container(key="one-screen"), frame.guard():
        overview.chart(analysis)
        overview.summary(analysis.series)
        rereading.ask(analysis)
        verdict.show(analysis.series)
    with frame.guard():
        reading.show(analysis)
    steps.show(analysis)
