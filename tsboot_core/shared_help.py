"""Help that many public names share, written once.

In the docstring of a name that the package exports, a line such as ``{rng, progress}`` stands for those
entries. A key such as ``scheme.sum`` is a variant, and is shown as ``scheme``.
One such as ``window/step`` explains two names.
"""

import re
import textwrap
from collections.abc import Iterable

_ENTRIES = {
    "x": "Numbers in time order: an array, a pandas object or what ``read_series`` returned.",
    "y": "An array, a list, a pandas object or what ``read_series`` returned. A missing value keeps its "
    "place.",
    "season": "None fits the seasons that the data show, False none, True insists on one, and a number is "
    "its period.",
    "scheme.sum": "By default ``Automatic()``, which draws nothing. A block scheme resamples the weighted "
    "residuals, and a model such as ``ARSieve()`` draws new ones.",
    "scheme.windows": "A block scheme, whose length counts windows. By default circular blocks, of a chosen "
    "length.",
    "window": "The values in a window; by default 2√n. Longer windows show more detail and more noise.",
    "block_length": "How many values stay together: a number, or the name of a selector such as "
    '"politis_white" (see ``select_block_length``). By default Bühlmann and Künsch\'s rule chooses it.',
    "oscillating": 'Overrules the "envelope" selector\'s test for a cycle.',
    "n_blocks": "The blocks in one resample. By default just enough to match the series.",
    "confidence_level": "How often such an interval or band should hold the truth: between 0 and 1.",
    "alternative": '"two-sided"; "less" for an upper limit alone; "greater" for a lower limit alone.',
    "n_resamples": "How many resamples are drawn, if any. More steady the limits; they do not narrow them.",
    "rng": "A seed or a NumPy generator. The same data, settings and seed give the same numbers.",
    "progress": "Called with the share of the work that is done. Raising from it stops the work.",
    "window/step": "The values in one row, and how far each row starts after the last. Blocks are made of "
    "rows. By default the shortest window that holds the statistic, at every value.",
    "max_lag": "The last lag. By default 40, or half the series if that is less.",
    "n": "The number of values.",
    "frequencies": "In cycles per observation.",
    "scheme.ran": "What ran, with its settings.",
    "explanation": "The method in words.",
    "warnings": "The reasons to doubt the result, each a ``Caution``.",
}
_PLACEHOLDER = re.compile(r"^( *)\{([\w./, ]+)\}$", re.MULTILINE)


def fill_help(public: Iterable[object]) -> None:
    """Write the shared entries into the docstrings that name them."""
    for thing in public:
        if thing.__doc__ and _PLACEHOLDER.search(thing.__doc__):
            thing.__doc__ = _PLACEHOLDER.sub(_entries, thing.__doc__)


def _entries(placeholder: re.Match[str]) -> str:
    indent, keys = placeholder.groups()
    lines = []
    for key in keys.split(", "):
        lines += [
            key.partition(".")[0].replace("/", ", "),
            *(f"    {line}" for line in textwrap.wrap(_ENTRIES[key], 100)),
        ]
    return "\n".join(indent + line for line in lines)
