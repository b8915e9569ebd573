"""Finding what separates the fields of a text file."""

from __future__ import annotations

import csv
import re
from collections import Counter
from itertools import pairwise

from tsboot_core.cautions import Caution
from tsboot_core.limits import MAX_COLUMNS
from tsboot_core.reading.options import ONE_COLUMN
from tsboot_core.reading.parsing.kinds import Kind, cell_kind, is_comment, is_data
from tsboot_core.text.phrases import quoted

_CANDIDATES = "\t;|, "
_PADDED = re.compile(r"\d {2,}[-.]?\d[\d.]*(\s|$)")  # numbers that no tab parts
_WINDOW = 1 << 16
_LINES = 80


def sample_lines(data: bytes) -> list[str]:
    """Whole lines from the start and, in a longer file, from further on; no comments and no empty ones."""
    line = len(max(data[: 16 * _WINDOW].split(b"\n", 10)[:10], key=len))
    window = max(_WINDOW, min(8 * line, 64 * _WINDOW))
    pieces = data[:window].split(b"\n")
    if len(data) > window and len(pieces) > 1:
        if len(pieces[-1]) <= _WINDOW:
            pieces.pop()  # it was cut short
        pieces += data[len(data) // 2 : len(data) // 2 + window].split(b"\n")[1:-1]
    pieces = [piece[:_WINDOW] for piece in pieces if piece.strip()[:1] not in (b"", b"#")] or pieces[:1]
    pieces = pieces[:_LINES] + pieces[_LINES :: max(1, len(pieces) // _LINES)]
    lines = [piece.decode(errors="ignore") for piece in pieces]
    return [line for line in lines if line.strip() and not is_comment(line.strip())]


def split_line(line: str, separator: str) -> list[str]:
    if separator == " ":
        line = " ".join(line.split())
    if '"' in line:
        try:
            return [
                cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            ]
        except csv.Error:
            pass
    return [cell.strip() for cell in line.split(separator)]


def usual_width(lines: list[str], separator: str) -> int:
    rows = [split_line(line, separator) for line in lines]
    rows = [row for row in rows if any(map(is_data, row[:20]))] or rows
    return Counter(map(len, rows)).most_common(1)[0][0] if rows else 1


def find_separator(lines: list[str]) -> tuple[str, list[str]]:
    """The separator that cuts most lines into the same number of fields, some of them numbers or dates."""
    marks = set("".join(lines).replace("\t", "\t "))
    rows = {mark: [split_line(line, mark) for line in lines if mark in marks] for mark in _CANDIDATES}
    rows[ONE_COLUMN] = [split_line(line, ONE_COLUMN) for line in lines]
    scores = {mark: _score(rows[mark], mark) for mark in rows}
    best = max(scores.values())
    if best < max(1, len(lines) / 10):  # words alone
        for mark in _CANDIDATES.strip(" "):
            if sum(len(row) > 1 for row in rows[mark]) > 0.7 * len(lines):
                return mark, []
        words = [word for row in rows[" "] for word in row]
        is_sequence = len(words) >= 4 * len(lines) and 0 < len(set(words)) <= min(len(words) / 3, 20)
        return " " if is_sequence and max(map(len, words)) < 6 else ONE_COLUMN, []
    mark = next(mark for mark in rows if scores[mark] >= 0.7 * best)
    if mark in ",\t" and scores[" "] >= 0.7 * best:
        is_padded = mark == "\t" and 2 * len(list(filter(_PADDED.search, lines))) > len(lines)
        if is_padded or _wholly_data(rows[" "]) > _wholly_data(rows[mark]):
            mark = " "
    if mark in ", " and scores[ONE_COLUMN] >= 0.95 * scores[mark]:
        return _one_column_or_several(lines, rows[mark], mark)
    return mark, []


def _score(rows: list[list[str]], mark: str) -> int:
    widths = Counter(
        min(len(row), MAX_COLUMNS + 1) for row in rows if any(map(is_data, row[:12] + row[12:][-12:]))
    )
    return max((count for width, count in widths.items() if width > 1 or mark == ONE_COLUMN), default=0)


def _wholly_data(rows: list[list[str]]) -> int:
    return sum(len(row) > 1 and all(cell_kind(cell) != Kind.TEXT for cell in row[:20]) for row in rows)


def _one_column_or_several(lines: list[str], rows: list[list[str]], mark: str) -> tuple[str, list[str]]:
    """Each line is one number (12,5 or 1 234) and also several. The header or a counting column decides."""
    whole = [is_data(line.strip()) for line in lines]
    if not any(whole) or cell_kind(lines[whole.index(True)].strip()) == Kind.DATE:  # Jan,35 is no date
        return mark, []
    first = whole.index(True)
    body = [row for row, is_whole in zip(rows, whole, strict=True) if is_whole]
    named_apart = first > 0 and mark == "," and re.fullmatch(r"[^,]+(,[^ ,][^,]*)+", lines[first - 1])
    if len({len(row) for row in body}) > 1 and len(body[0]) < 4 and not named_apart:
        return ONE_COLUMN, []
    if len(body[0]) > 3 or not all(cell_kind(row[0]) >= Kind.NUMBER for row in body):
        return mark if len(body[0]) > 3 else ONE_COLUMN, []
    starts = [int(row[0]) for row in body[: _LINES // 2] if re.fullmatch(r"\d{1,18}", row[0])]
    steps = Counter(b - a for a, b in pairwise(starts) if b != a)
    counts_up = len(starts) > 2 and max(steps.values(), default=0) >= 0.8 * (len(starts) - 1)
    words_after = all(cell_kind(row[-1]) == Kind.TEXT for row in body) and len({r[-1] for r in body}) > 1
    if first:
        header = lines[first - 1]
        has_unit = re.search(r", " if mark == "," else r" [(\[]", header) is not None
        if len(rows[first - 1]) == len(body[0]) and (
            counts_up or words_after or (mark == "," and not has_unit)
        ):
            return mark, []
        if len(rows[first - 1]) == 1 and " " not in header.strip():
            return ONE_COLUMN, []
    if counts_up or words_after or all(len(cell) == 3 for row in body for cell in row):
        return mark, []
    text = f"Read each line, such as {quoted(lines[first].strip())}, as one number."
    text += " If it is several, set the separator."
    instead = {"separator": "comma" if mark == "," else "space"}
    return ONE_COLUMN, [Caution(text, "ambiguous_numbers", figures={"instead": instead})]
