"""What particular programs do to a text file. The general finder knows none of them, and asks here."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tsboot_core.reading.formats.delimited import find_separator, sample_lines, split_line
from tsboot_core.reading.options import ONE_COLUMN
from tsboot_core.reading.parsing import is_data
from tsboot_core.reading.table import CellTable, check_size, from_rows
from tsboot_core.text.phrases import counted

_LONGEST_LINE = 5_000
_NUMBERED = re.compile(
    r"(?i)\W*(?:(?:col(?:umn)?|name|field)\.? ?#? *)?(\d{1,4})(?:\s*(?:-+>|[-:=.)\]]+)|\s)\s*"
    r'(?:"([^"]*)"|([^\W\d].*?) ?(?::\s.*|\s\s.*)?$)'
)
_NUMBERED_IN_LINE = re.compile(r"(?:^|\s)\W?(\d{1,4})[\]):=]{1,2} ?([^\W\d]\S*|\d-\S+)")
_KEYWORD = (
    r"(?m)^[#%!@*;/ ]*(?:FIELDS\b"
    r"|(?i:fields|data|columns?|cols|variables|names|headers?|format|labels) ?[:=])(.*)"
)
_PAIR = re.compile(r"(?<![^\s,;|\[(])([^\W\d][\w./()-]{0,40}) *[=:] *([-+.]{0,2}\d[^\s,;|\])]*|(?i:nan)\b)")
_WORD = re.compile(r"[^\s,;|\[\]]+")
_BARE_NUMBER = re.compile(r"[-+.]{0,2}\d[\d.eE+-]*")


def _legends(above: str, width: int) -> list[str]:
    labels = dict(re.findall(r'(?m)^@\s*([xy])axis\s+label\s+"([^"]*)"', above))
    legends = dict(re.findall(r'(?m)^@\s*(?:s(?=\d+\s+legend)|legend string )(\d+)[^"\n]*"([^"]*)"', above))
    legends = legends or {"0": labels.get("y", "")}
    return [labels.get("x", "time"), *(legends.get(str(place), "") for place in range(width - 1))]


def _after_a_keyword(above: str, width: int) -> list[str]:
    lines = re.findall(_KEYWORD, above)[::-1]
    ways = (re.findall(way, line) for line in lines for way in (r'"([^"]*)"', r"[^,;|\t]+", r"\S+"))
    return next(([name.strip() for name in names] for names in ways if len(names) == width > 1), [])


def _attributes(above: str, width: int) -> list[str]:
    return [name.strip("'\"") for name in re.findall(r"(?im)^@attribute\s+('[^']*'|\S+)", above)]


def _numbered(above: str, width: int) -> list[str]:
    names: dict[int, str] = {}
    for line in above.split("\n"):
        if len(several := _NUMBERED_IN_LINE.findall(line)) > 1:
            names |= {int(number): name for number, name in several}
        elif found := _NUMBERED.match(line[:300]):
            names.setdefault(int(found[1]), found[2] or found[3] or "")
    is_whole = sorted(names) in ([*range(width)], [*range(1, width + 1)])
    return [names[number] for number in sorted(names)] if is_whole else []


def _unquoted(data: bytes, lines: list[str]) -> bytes:
    cells = [split_line(line, ONE_COLUMN)[0] for line in lines if re.fullmatch(r'"([^"]|"")*"', line)]
    if len(cells) > 0.8 * len(lines) and find_separator(cells)[0] not in (ONE_COLUMN, " "):
        return re.sub(rb'(?m)^"(.*)"$', rb"\1", data).replace(b'""', b'"')
    return data


class Dialect(NamedTuple):
    """``sign`` is sought in most lines if the text is to be rewritten, and else in those above the data."""

    writers: str
    sign: str
    rewrite: Callable[[bytes, list[str]], bytes] | None = None
    separator: str | None = None
    names: Callable[[str, int], list[str]] | None = None
    note: str = ""


DIALECTS = (
    Dialect("a spreadsheet that took a CSV for one column", r'^".*"$', _unquoted),
    Dialect(
        "OpenFOAM",
        r"(^|\s)\(+-?[\d.][\d.eE+-]* -?[\d.][\d.eE+-]*( [\d.eE+-]+)*\)",
        lambda data, _: data.translate(bytes.maketrans(b"()\t", b"   ")),
        " ",
        note="Read each number within brackets as a column.",
    ),
    Dialect("Grace, GROMACS", r"(?im)^@\s*(type|[xy]axis\s+label|(s\d+\s+)?legend)", names=_legends),
    Dialect("Weka", r"(?im)^@attribute", names=_attributes),
    Dialect("PLUMED, Tecplot", _KEYWORD, names=_after_a_keyword),
    Dialect("i-PI, Sea-Bird, Athena", r"\d", names=_numbered),
)
EXCEL_HINT = re.compile(rb'"?sep=([\t -~])"?[,;]*\n')
PANDAS_HEADER = ("", "0")  # over a series with no name
WARMED_UP = re.compile(r"(?i)(adaptation|tuning|warm-?up|burn-?in) (terminated|finished|complete|done|ended)")
# A row of the fields' types or widths: USGS's "5s 14n", Fortran's "I4 F8.2", C's, R's, NumPy's or SQL's.
FIELD_FORMAT = re.compile(
    r"\d{1,3}[sdnSDN]|[AIFEDG]\d\d?(\.\d\d?)?|%[-+\d.]*[a-z]|<[a-z]{3,4}>"
    r"|(?i:u?int(eger)?|long|float|double|real|numeric|decimal|str(ing)?|(var)?char|text|object|bool"
    r"|date(time)?)\d*([(\[].*[)\]])?"
)


def made_plain(data: bytes, separator: str | None) -> tuple[bytes, str | None, list[str]]:
    """The same lines as a plain table, its separator if that is now known, and the notes."""
    if hint := EXCEL_HINT.match(data):
        separator, data = separator or hint[1].decode(), data[hint.end() - 1 :]
    lines = sample_lines(data)
    for one in DIALECTS:
        if one.rewrite and separator in (None, one.separator):
            is_common = 2 * sum(bool(re.search(one.sign, line)) for line in lines) > len(lines)
            if is_common and (plain := one.rewrite(data, lines)) is not data:
                return plain, one.separator, [one.note] * bool(one.note)
    return data, separator, []


def listed_names(above: str, width: int) -> list[str]:
    """The names that the text above the data lists for so many columns."""
    found = (one.names(above, width) for one in DIALECTS if one.names and re.search(one.sign, above))
    return next((names for names in found if len(names) == width), [])


def read_log(text: bytes) -> CellTable | None:
    """For lines such as "step=5 loss=0.2", a row for each round of the names. None for other files."""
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
