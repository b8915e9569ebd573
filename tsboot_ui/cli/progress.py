"""Progress on standard error."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """A callback for the core's ``progress=``. The bar appears only if the work lasts over a second."""
    from tqdm import tqdm

    terminal = sys.stderr.isatty()
    with tqdm(
        total=1.0,
        desc=label,
        file=sys.stderr,
        delay=1,
        leave=False,
        mininterval=0.1 if terminal else 5,  # a log file keeps every redraw
        miniters=0,
        bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}",
    ) as bar:

        def report(share: float) -> None:
            bar.update(min(share, 1.0) - bar.n)

        yield report
