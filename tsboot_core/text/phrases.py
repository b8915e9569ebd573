"""The phrases that notes and errors share."""

from collections.abc import Iterable, Sequence


def quoted(text: object) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in str(text)[:61])
    return f"“{text[:57] + '…' if len(text) > 60 else text}”"


def joined(words: Iterable[object]) -> str:
    """As in "a, b and c"."""
    *first, last = [str(word) for word in words] or [""]
    return f"{', '.join(first)} and {last}" if first else last


def listed(names: Sequence[object], most: int = 4) -> str:
    """The names in quotes; of many, the first few, as in "“a”, “b” and 9 more"."""
    more = [f"{len(names) - most:,} more"] if len(names) > most else []
    return joined([*map(quoted, names[:most]), *more])


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def show_time(time: object) -> str:
    return f"{time:.10g}" if isinstance(time, float) else str(time).removesuffix(" 00:00:00")
