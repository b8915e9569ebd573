"""What a cell, or a column, holds."""

from __future__ import annotations

import re
from collections import Counter
from enum import IntEnum

from tsboot_core.reading.parsing.numbers import (
    BEYOND_LIMIT,
    LONGEST_NUMBER,
    parse_number,
    parse_remarked,
)
from tsboot_core.reading.table import sample
from tsboot_core.text.cells import Cells
from tsboot_core.text.spellings import is_date
from tsboot_core.text.words import is_absent

_PLAIN_NUMBER = re.compile(r"-?\d*\.?\d+")
_ISO_DATE = re.compile(r"[12]\d{3}-[01]\d-[0-3]\d([ T]\d\d:[\d:.]{2,12}Z?)?")
_DIGIT = re.compile(r"\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/?[AVD]\b|[A-Z/0]+[!?]|#{2,12}$)")
_COMMENT = re.compile(r"#|%|//|!|\*+ ?\w|&$|@(\s|$|(?i:[sg]\d+|type|target|with|relation|attribute|data)\b)")


class Kind(IntEnum):
    EMPTY = 0
    ABSENT = 1
    TEXT = 2
    NUMBER = 3
    DATE = 4


def cell_kind(text: str) -> Kind:
    if not text:
        return Kind.EMPTY
    if len(text) > LONGEST_NUMBER:
        return Kind.TEXT
    if _PLAIN_NUMBER.fullmatch(text):
        return Kind.NUMBER
    if _ISO_DATE.fullmatch(text):
        return Kind.DATE
    if is_absent(text) or BEYOND_LIMIT.match(text):  # "<5" may as well be a name or a category
        return Kind.ABSENT
    if not _DIGIT.search(text):
        return Kind.TEXT
    number = parse_number(text)
    if number and (not number.unit or re.search(r"\d[.,]\d", text)):  # 15.19 W is no week
        return Kind.NUMBER
    if is_date(text):
        return Kind.DATE
    return Kind.NUMBER if number else Kind.TEXT


def is_data(text: str) -> bool:
    return cell_kind(text) >= Kind.NUMBER


def is_comment(text: str) -> bool:
    return _COMMENT.match(text) is not None and _SPREADSHEET_ERROR.match(text) is None


def column_kind(cells: Cells) -> Kind:
    """The kind of most cells. Numbers count as such among many strays, unless those are a few words."""
    texts = sample(cells)
    counts = Counter(map(cell_kind, texts))
    if not counts[Kind.TEXT] + counts[Kind.NUMBER] + counts[Kind.DATE]:
        words = {text for text in texts if text.isalpha() and text.lower() not in ("na", "nan", "null")}
        words |= set(filter(BEYOND_LIMIT.match, texts))
        return Kind.TEXT if len(words) > 1 else Kind.ABSENT if texts else Kind.EMPTY
    if counts[Kind.DATE] >= max(counts[Kind.NUMBER], counts[Kind.TEXT]):
        return Kind.DATE
    if counts[Kind.NUMBER] >= counts[Kind.TEXT]:
        return Kind.NUMBER
    numbers = {number.point for text in texts if (number := parse_number(text) or parse_remarked(text))}
    return Kind.NUMBER if len(numbers) > max(5, len(set(texts)) / 3) else Kind.TEXT
