"""What a cell or a column holds, and numbers as people write them, with their signs, marks and units."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tsboot_core.cautions import Caution
from tsboot_core.reading.table import CellTable, sample
from tsboot_core.text.cells import Cells, distinct, is_filled, matches
from tsboot_core.text.phrases import listed, quoted
from tsboot_core.text.spellings import is_date
from tsboot_core.text.words import MONTHS, is_absent, plain
from tsboot_core.types import Array

_PLAIN_NUMBER = re.compile(r"-?\d*\.?\d+")
_ISO_DATE = re.compile(r"[12]\d{3}-[01]\d-[0-3]\d([ T]\d\d:[\d:.]{2,12}Z?)?")
_DIGIT = re.compile(r"\d")
_SPREADSHEET_ERROR = re.compile(r"#(N/?[AVD]\b|[A-Z/0]+[!?]|#{2,12}$)")
_COMMENT = re.compile(r"#|%|//|!|\*+ ?\w|&$|@(\s|$|(?i:[sg]\d+|type|target|with|relation|attribute|data)\b)")
LONGEST_NUMBER = 400
_NEIGHBOURS = 30  # the first columns, which may settle the decimal mark of another
_SAME = str.maketrans("−–—‒‐‑﹣－\u00a0\u202f\u2009’", "--------   '")
_CURRENCY = r"(?:[A-Z]{0,2}[$€£¥₹₩₽₺₪฿]|(?:USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|kr\.?|Rs\.?) ?)"
_NUMBER = re.compile(
    rf"'?(?P<before>[-+(]? ?(?P<currency>{_CURRENCY})? *[-+(]? ?)(?P<digits>\d(?:[\d.,]|[ '](?=\d))*|[.,]\d+)"
    r"(?P<power>[eEdD][-+]?\d{1,3})? ?"
    r"(?P<unit>[%‰$€£¥₹₽*†‡#?!^]+|°? ?[^\W\d_][^\s\d(),;|]{0,7}[23]?|°|\([a-zA-Z]{1,3}\)|\[\w{1,3}\])?"
    r"(?P<after>[-)]?)"
)
BEYOND_LIMIT = re.compile(r"([<>≤≥＜])=? ?(?=[-+]?[.,]?\d)")
_REMARKED = re.compile(r"([^\s(\[±]*\d[%*#]*)(?: ?[(\[].*[)\]]| ?(?:±|\+/-).*|,? [^\d=]+| ?#.*|[)\]+&@~]+)")
_FLAG_BEFORE = re.compile(r"([eE*~≈]) ?(.+)")
_FOOTNOTE = re.compile(r"(?<=\d)[¹²³⁰⁴-⁹]+\)?$")
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d+)?")
_SIMPLE = {
    ".": r"^-?((\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?|\.\d+)(e[-+]?\d{1,3})?$",
    ",": r"^-?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$",
}
_MULTIPLES = {"k": 1e3, "K": 1e3, "M": 1e6, "B": 1e9, "bn": 1e9}
_MULTIPLE_WORDS = re.compile(r"(?i)thousand|illion")
_UNIT = re.compile(rf"[%‰]|°[CF]?|{_CURRENCY}|[kMG]Wh?|[kcm]m|kg|h?Pa|pp[mb]")  # any other may be a flag
_ORDINALS = ("st", "nd", "rd", "th")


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
    return Kind.DATE if _ISO_DATE.fullmatch(text) else _kind_of_written(text)


@lru_cache(maxsize=4096)  # a cell is judged for the separator, for the table and for its column
def _kind_of_written(text: str) -> Kind:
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


class NumberReadings(NamedTuple):
    """What a cell means if the decimal mark is a point, and if it is a comma; None where it cannot be."""

    point: float | None
    comma: float | None
    unit: str
    currency: str = ""


class Numbers(NamedTuple):
    values: Array  # NaN where a cell holds no number
    stray: Array  # the rows that hold neither a number nor a mark of absence
    below: Array  # the rows that give a limit which the value lies below; ``values`` holds the limit
    above: Array
    unit: str | None
    notes: list[str]


def parse_number(text: str) -> NumberReadings | None:
    if len(text) > LONGEST_NUMBER:
        return None
    if text.startswith('="'):
        text = text[2:].removesuffix('"')
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _FOOTNOTE.sub("*", text).translate(_SAME))
    found = _NUMBER.fullmatch(text)
    if not found:
        return None
    before, currency, digits, power, unit, after = found.groups("")
    if ("(" in before) != (after == ")") or unit in _ORDINALS or (len(unit) > 2 and plain(unit) in MONTHS):
        return None
    sign = "-" if "-" in before or after else ""
    power = power and "e" + power[1:]
    point = comma = None
    if _WITH_POINT.fullmatch(digits):
        point = float(sign + re.sub("[, ']", "", digits) + power)
    if _WITH_COMMA.fullmatch(digits) and not (power and "." in digits):
        comma = float(sign + re.sub("[. ']", "", digits).replace(",", ".") + power)
    return None if point is None and comma is None else NumberReadings(point, comma, unit, currency.strip())


def parse_remarked(text: str) -> NumberReadings | None:
    """A number before a remark, as in "12.5 (estimated)", or after the sign of a limit, as in "<0.5"."""
    if limit := BEYOND_LIMIT.match(text):
        return parse_number(text[limit.end() :])
    found = _REMARKED.fullmatch(text[:LONGEST_NUMBER])
    number = found and parse_number(found[1])
    if not found or not number or _MULTIPLE_WORDS.search(remark := text[found.end(1) :].strip()):
        return None
    return number._replace(unit=remark)


def _parse_flagged(text: str) -> NumberReadings | None:
    """A number marked as an estimate, as in "e12" or "~12". Only among numbers: E12 may be a label."""
    found = _FLAG_BEFORE.fullmatch(text)
    number = found and parse_number(found[2])
    return number._replace(unit=found[1]) if found and number else None


def _proven_mark(texts: list[str]) -> str | None:
    numbers = [number for text in texts if (number := parse_number(text) or parse_remarked(text))]
    points = sum(number.comma is None for number in numbers)
    commas = sum(number.point is None for number in numbers)
    return None if not points and not commas else "." if points >= commas else ","


def choose_decimal(table: CellTable, texts: list[str]) -> tuple[str, list[str]]:
    """The mark that a column's ``texts`` prove, or else the rest of the file; failing both, a guess."""
    if mark := table.used.decimal or _proven_mark(texts):
        return mark, ["Read the comma as the decimal mark."] if mark == "," else []
    numbers = {text: number for text in texts if (number := parse_number(text))}
    doubtful = [text for text, number in numbers.items() if number.point != number.comma]
    if not doubtful:
        return ".", []
    example, separator = numbers[doubtful[0]], table.used.separator
    seen, other = ",." if "," in doubtful[0] else ".,"
    neighbours = [text for column in table.columns[:_NEIGHBOURS] for text in sample(column)[:100]]
    if table.used.sheet:  # a workbook's own numbers say nothing of the habits of its text
        neighbours = [text for text in neighbours if not _PLAIN_NUMBER.fullmatch(text)]
    # Those who part fields by semicolons, or dates by points, write a decimal comma.
    is_continental = separator == ";" or any(re.match(r"\d\d?\.\d\d?\.\d\d", text) for text in neighbours)
    # 987 beside 1.012 is a count that passed a thousand: a decimal would have been written 987.000.
    hundreds = any(100 <= abs(n.point or 0) < 1000 and n.point == n.comma for n in numbers.values())
    if hundreds and len(doubtful) >= 3 and (seen == "," or separator != ","):
        mark = other
    elif not (mark := _proven_mark(neighbours)) and is_continental == (seen == ",") and separator != ",":
        mark = seen
    elif not mark and not is_continental and (seen == "." or example.currency in ("$", "£")):
        mark = "."
    is_guess, mark = not mark, mark or ("," if is_continental and seen == "," else ".")
    if mark == seen == "." and separator in (",", " "):
        return mark, []
    meant, rejected = (example.point, example.comma) if mark == "." else (example.comma, example.point)
    text = (
        f"{quoted(doubtful[0])} could be {meant:.10g} or {rejected:.10g}, and was read as {meant:.10g}. "
        "If that is wrong, set the decimal mark."
    )
    guess = Caution(text, "ambiguous_numbers", figures={"instead": {"decimal": "," if mark == "." else "."}})
    return mark, [guess if is_guess else text]


def read_numbers(cells: Cells, mark: str) -> Numbers:
    values, rest = _read_simple(cells, mark)
    if not len(rest):
        values[np.isinf(values)] = np.nan
        return Numbers(values, rest, rest, rest, None, [])
    texts, codes = distinct(cells.take(rest))
    parsed, unit, notes = _read_written(texts, mark)
    values[rest] = parsed[codes]
    values[np.isinf(values)] = np.nan
    unread = [np.isnan(value) and not is_absent(text) for value, text in zip(parsed, texts, strict=True)]
    signs = np.array([(found[1] if (found := BEYOND_LIMIT.match(text)) else "") for text in texts])
    below, above = (rest[np.isin(signs, list(marks))[codes]] for marks in ("<≤＜", ">≥"))
    return Numbers(values, rest[np.array(unread)[codes]], below, above, unit, notes)


def _read_simple(cells: Cells, mark: str) -> tuple[Array, Array]:
    """All the cells that can be converted in bulk, and the rows that are left."""
    if mark == ".":
        try:
            cells[:100].cast(pa.float64())  # a failing cast is slow, so try a few first
            return np.array(cells.cast(pa.float64())), np.array([], dtype=int)
        except pa.ArrowInvalid:
            pass
    simple = matches(cells, _SIMPLE[mark])
    digits = pc.replace_substring(cells.filter(simple), "," if mark == "." else ".", "")
    values = np.full(len(cells), np.nan)
    values[simple] = np.asarray(pc.replace_substring(digits, ",", ".").cast(pa.float64()))
    return values, np.flatnonzero(~simple & is_filled(cells))


def _read_written(texts: list[str], mark: str) -> tuple[Array, str | None, list[str]]:
    numbers = [parse_number(text) or parse_remarked(text) or _parse_flagged(text) for text in texts]
    units = Counter(number.unit for number in numbers if number and number.unit)
    scaled = units.keys() <= _MULTIPLES.keys() and len(units) > 1
    values = np.full(len(texts), np.nan)
    contrary = []
    for row, number in enumerate(numbers):
        if number:
            value, fallback = (number.point, number.comma) if mark == "." else (number.comma, number.point)
            if value is None:
                contrary.append(texts[row])
            values[row] = fallback if value is None else value
            if scaled and number.unit:
                values[row] *= _MULTIPLES[number.unit]
    notes = []
    if contrary:
        notes.append(f"The decimal mark is not the same throughout: {listed(contrary, 2)} used the other.")
    written = {*filter(_UNIT.fullmatch, units), *(n.currency for n in numbers if n and n.currency)}
    unit = written.pop() if len(written) == 1 else None
    if written:
        notes.append(f"The numbers have different units, {listed(sorted(written))}, and were not converted.")
    if scaled:
        notes.append(f"Read {listed(list(units))} after a number as thousands, millions or billions.")
    elif unit == "%":
        notes.append("Percentages are kept as written: 4.2% is 4.2.")
    if not scaled and (ignored := [mark for mark in units if mark not in (unit, *written)]):
        notes.append(f"Ignored {listed(ignored)} beside the numbers.")
    return values, unit, notes
