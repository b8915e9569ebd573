"""The Coverage lab page."""

from tsboot_ui import frame
from tsboot_ui.lab import results, setup

with frame.page("Coverage lab") as analysis:
    main, side = frame.columns()
    with side:
        make_study = setup.choose(analysis)
    with main, frame.guard():
        results.show(make_study())
