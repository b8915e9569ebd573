"""The Coverage lab page."""

from tsboot_ui.learn.lab import results, setup
from tsboot_ui.shell import frame

with frame.page("Coverage lab") as analysis:
    main, side = frame.columns()
    with side:
        make_study = setup.choose(analysis)
    with main, frame.guard():
        results.show(make_study())
