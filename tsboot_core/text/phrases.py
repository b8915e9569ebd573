"""The phrases that notes and errors share."""

from collections.abc import Sequence


def quoted(text: object) -> str:
    text = "".join(letter if letter.isprintable() else " " for letter in str(text)[:61])
    return f"“{text[:57] + '…' if len(text) > 60 else text}”"


def listed(texts: Sequence[object], most: int = 4) -> str:
    shown = ", ".join(map(quoted, texts[:most]))
    return shown + (f" and {len(texts) - most:,} more" if len(texts) > most else "")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def show_time(time: object) -> str:
    return f"{time:.10g}" if isinstance(time, float) else str(time).removesuffix(" 00:00:00")
