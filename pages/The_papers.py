"""The papers page: the published tables and figures, recomputed."""

from tsboot_ui.learn.papers import page
from tsboot_ui.shell import frame

with frame.page("The papers", status=False):
    main, side = frame.columns()
    with side:
        key, seed = page.choose()
    result = None
    with main, frame.guard():
        if key == page.ALL:
            page.overview(seed)
        else:
            result = page.answer(key, seed)
    if result is not None:
        page.details(key, result)
