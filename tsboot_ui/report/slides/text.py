"""Words on a slide. A file cannot ask its viewer how wide they are, so that is estimated, generously."""

import re
import unicodedata
from collections.abc import Sequence

LINE_HEIGHT = 1.2
WIDEST_STAND_IN = 1.25  # DejaVu Sans in bold, against the estimate
_WIDER = 1.08  # and the same, not bold
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_NARROW = frozenset(" .,:;'!|()[]fijlrtI“”‘’")


def clean(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)


def width(text: str, size: float) -> float:
    """In points, for Arial or a stand-in of about its width."""
    return size * sum(map(_ems, text))


def _ems(letter: str) -> float:
    if letter in _NARROW:
        return 0.32
    if letter in "mwMW%@…" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    return 0.56 if letter.isascii() and not letter.isupper() else 0.68


def height(paragraphs: Sequence[str], size: float, room: float) -> float:
    """Of paragraphs wrapped to ``room`` points, half a line apart."""
    lines = sum(_lines(line, size, room) for paragraph in paragraphs for line in paragraph.split("\n"))
    return size * (LINE_HEIGHT * lines + 0.6 * max(len(paragraphs) - 1, 0))


def _lines(text: str, size: float, room: float) -> int:
    lines, used = 1, 0.0
    for word in text.split():
        needed = _WIDER * width(word + " ", size)
        if used and used + needed > room:
            lines, used = lines + 1, 0.0
        extra, used = divmod(used + needed, room)
        lines += int(extra)
    return lines


def fitted(paragraphs: Sequence[str], sizes: range, room: float, most: float) -> tuple[list[str], int]:
    """The largest size at which they are at most ``most`` high; at the smallest, the longest are cut."""
    shown = [clean(paragraph) for paragraph in paragraphs]
    for size in reversed(sizes):
        if height(shown, size, room) <= most:
            return shown, size
    while height(shown, sizes[0], room) > most and (longest := max(map(len, shown))) > 20:
        shown = [shortened(paragraph, int(0.9 * longest)) for paragraph in shown]
    return shown, sizes[0]


def one_line(text: str, sizes: range, room: float) -> tuple[str, int]:
    """The largest size at which it fits in any font; at the smallest its middle is cut, and its end kept."""
    shown, room = clean(text).replace("\n", " "), room / WIDEST_STAND_IN
    size = next((size for size in reversed(sizes) if width(shown, size) <= room), sizes[0])
    if (needed := width(shown, size)) > room:
        kept = int(len(shown) * room / needed / 2)
        while kept and width(cut := f"{shown[:kept]}…{shown[-kept:]}", size) > room:
            kept -= 1
        shown = cut if kept else "…"
    return shown, size


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1].rstrip() + "…"
