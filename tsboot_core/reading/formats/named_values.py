"""Logs whose lines name their own values, as in "step=5 loss=0.2" or "Temp: 21.5 Humidity: 40"."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from tsboot_core.reading.formats.separators import sample_lines
from tsboot_core.reading.parsing.kinds import is_data
from tsboot_core.reading.table import CellTable, check_size, from_rows
from tsboot_core.text.phrases import counted

_LONGEST_LINE = 5_000
_PAIR = re.compile(r"(?<![^\s,;|\[(])([^\W\d][\w./()-]{0,40}) *[=:] *([-+.]{0,2}\d[^\s,;|\])]*|(?i:nan)\b)")
_WORD = re.compile(r"[^\s,;|\[\]]+")
_BARE_NUMBER = re.compile(r"[-+.]{0,2}\d[\d.eE+-]*")


def read_named_values(text: bytes) -> CellTable | None:
    """A row for each round of the names that keep coming; None if the file is no such log."""
    lines = sample_lines(text)
    seen = [tuple(_named_in(line)) for line in lines]
    counts = Counter(filter(None, seen))
    usual = [names for names, count in counts.items() if count >= max(3, 0.8 * max(counts.values()))]
    logged = sum(counts[names] for names in usual)
    if logged < len(lines) / 4:
        return None
    plain = [line for line, names in zip(lines, seen, strict=True) if not names]
    if logged <= 2 * sum(map(_is_table_row, plain)):
        return None
    columns = list(dict.fromkeys(name for names in usual for name in names))
    check_size(text.count(b"\n"), len(columns))
    rows: dict[int, dict[str, str]] = {}
    row: dict[str, str] = {}
    skipped = 0
    for number, line in enumerate(text.decode().split("\n"), 1):
        if tuple(named := _named_in(line)) not in usual:
            skipped += bool(line.strip())
        elif row and row.keys().isdisjoint(named):
            row |= named
        else:
            rows[number] = row = named
    table = from_rows([[row.get(name, "") for name in columns] for row in rows.values()], names=columns)
    note = "Took each column's name from the word before its values."
    if skipped:
        note += f" Skipped {counted(skipped, 'line')} without those names."
    return replace(table, lines=np.array(list(rows))).noting(note) if rows else None


def _is_table_row(line: str) -> bool:
    words = _WORD.findall(line[:_LONGEST_LINE])
    return any(map(is_data, words[:1])) or len(list(filter(_BARE_NUMBER.fullmatch, words))) > 1


def _named_in(line: str) -> dict[str, str]:
    """A time or a counter may lead the line. Any other number without a name belongs to a plain table."""
    lead, *pieces = _PAIR.split(line[:_LONGEST_LINE].strip())
    if not pieces:
        return {}
    words = _WORD.findall(re.sub(r"(?<=:\d\d),(?=\d{3}\b)", ".", lead))
    stamp = next((count for count in (3, 2, 1) if is_data(" ".join(words[:count]))), 0)
    if any(map(_BARE_NUMBER.fullmatch, words[stamp:] + _WORD.findall(" ".join(pieces[2::3])))):
        return {}
    named = dict(zip(pieces[::3], pieces[1::3], strict=True))
    return {"": " ".join(words[:stamp]), **named} if stamp else named
