"""One date or time of day, in any common spelling."""

import datetime as dt
import re
from typing import NamedTuple

from tsboot_core.text.words import MONTHS, WEEKDAYS, plain, words_of

Day = tuple[int, int, int]

# Written for both Python's and Arrow's engines.
CLOCK = (
    r"\d{3}:\d\d:\d\d(?:\.\d+)?|\d{1,2}[:h]\d\d(?::\d{1,3})?(?:[.,:]\d+)?(?: ?[ap]\.?m\.?)?|\d{1,2} ?[ap]m"
)
ZONE = r"(?: ?(?:z|utc|gmt)? ?[-+]\d\d(?::?\d\d)?| ?z| [a-z]{3,4})?(?: \([^)]*\)| [a-z]+/[a-z_]+)?"
STAMP = rf"^(?P<day>.*?)(?:^|[ t_]|, |: ?| at )(?P<clock>{CLOCK})(?P<zone>{ZONE})(?P<year> \d{{4}})?$"
RANGE_END = r"(( - | – | to | bis )\d+[-./:]\d|/\d{4}-\d\d-).*$"
COMPACT_STAMP = r"^(\d{8})[t:_-](\d\d)(\d\d)(\d\d)?", r"\1 \2:\3:0\4"

_STAMP, _RANGE_END = re.compile(STAMP), re.compile(RANGE_END)
_CLOCK = re.compile(r"(\d+)(?:[:h](\d\d))?(?::(\d+))?(?:[.,:](\d+))? ?([ap])?\.?m?\.?")
_TOKEN = re.compile(r"[0-9]+|[^\W\d_]+")
_FILLERS = WEEKDAYS | words_of("st nd rd th er of de del г 年 月 日 년 월 일")
_MONTHS_IN = {
    **dict.fromkeys(("q", "qtr", "quarter", "quartal", "t", "trim", "trimestre", "k", "kv", "kw"), 3),
    **dict.fromkeys(("m", "mm"), 1),
    **dict.fromkeys(("h", "s"), 6),
}
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_DAYS_IN = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
NO_YEAR = -1


class Spelling(NamedTuple):
    """``readings`` maps each way to read the text to a year, month and day; "" is the only way."""

    period: str
    readings: dict[str, Day]


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time of day; of a range, those of its start."""
    text = re.sub(*COMPACT_STAMP, _RANGE_END.sub("", text.lower()))
    found = _STAMP.match(text)
    return (found["day"] + (found["year"] or ""), found["clock"]) if found else (text, "")


def is_date(text: str) -> bool:
    """A date or a time that is no plain number, and holds no separator that was left unsplit."""
    return not re.search(r"[;|\t]|^[^:]*\d,\d|^[\d.]+ +[\d. ]+$|^-?\d*\.?\d+$", text) and is_stamp(text)


def is_stamp(text: str) -> bool:
    if len(text) > 80:
        return False
    day, clock = split_stamp(text)
    return parse_day(day) is not None if day else bool(clock)


def clock_seconds(text: str) -> float:
    found = _CLOCK.fullmatch(text)
    if not found:
        return 0.0
    hours, minutes, seconds, fraction, half = found.groups()
    if fraction and seconds is None:  # a stopwatch: minutes, seconds and tenths
        hours, minutes, seconds = "0", hours, minutes
    hour = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    return hour * 3600 + int(minutes or 0) * 60 + float(f"{seconds or 0}.{fraction or 0}")


def zone_seconds(text: str) -> int:
    if found := re.search(r"([-+])(\d\d):?(\d\d)?", text):
        return int(found[1] + "1") * (int(found[2]) * 3600 + int(found[3] or 0) * 60)
    return 3600 * bool(re.search(r"^ ([ecmp]dt|[cew]est|mesz|bst)", text))  # summer time, by its name


def parse_day(text: str) -> Spelling | None:
    if len(text) > 50:
        return None
    tokens = [token for token in _TOKEN.findall(plain(text)) if token not in _FILLERS]
    digits = [token for token in tokens if token[0] in "0123456789"]
    words = [token for token in tokens if token[0] not in "0123456789"]
    if len(words) == 3 and words[1] in ("to", "bis"):
        del words[1]
    is_span = len(words) == 2 and all(word in MONTHS for word in words)
    if not digits or len(digits) > 3 or len(words) > 1 + is_span:
        return None
    if not words:
        spelling = _in_digits(digits)
    elif is_span:
        spelling = _span_of_months(digits, MONTHS[words[0]], MONTHS[words[1]])
    elif words[0] in MONTHS:
        spelling = _with_month_name(digits, MONTHS[words[0]])
    else:
        spelling = _with_period_letter(digits, words[0], tokens[0] == words[0])
    if spelling is None:
        return None
    valid = {way: day for way, day in spelling.readings.items() if _exists(*day)}
    return Spelling(spelling.period, valid) if valid else None


def _exists(year: int, month: int, day: int) -> bool:
    if not (year < 100 or 1000 <= year < 10_000) or not 1 <= month <= 12:
        return False
    return 1 <= day <= _DAYS_IN[month - 1] and ((month, day) != (2, 29) or year % 4 == 0 or year == NO_YEAR)


def _in_digits(digits: list[str]) -> Spelling | None:
    lengths = [len(token) for token in digits]
    a, b, c = (*map(int, digits), 0, 0)[:3]
    if lengths == [4]:
        return Spelling("year", {"": (a, 1, 1)}) if a >= 1000 else None
    if lengths == [6]:
        return Spelling("month", {"": (a // 100, a % 100, 1)}) if 1500 < a // 100 < 2200 else None
    if lengths == [8]:
        first, second, year = a // 10**6, a // 10**4 % 100, a % 10**4
        ways = {"ymd": (a // 10**4, a // 100 % 100, a % 100), "dmy": (year, second, first)}
        ways["mdy"] = (year, first, second)
        return Spelling("day", {way: day for way, day in ways.items() if 1500 < day[0] < 2200})
    if lengths == [4, 4]:
        return Spelling("year", {"": (a, 1, 1)}) if b == a + 1 else None
    if lengths in ([4, 1], [4, 2]):
        split_year = {"years": (a, 1, 1)} if b == (a + 1) % 100 else {}  # 1990/91
        quarter = {"quarters": (a, 3 * b - 2, 1)} if lengths[1] == 1 else {}  # 1990:3
        return Spelling("month", {"months": (a, b, 1), **split_year, **quarter})
    if lengths in ([1, 4], [2, 4]):
        return Spelling("month", {"": (b, a, 1)})
    if len(lengths) != 3 or lengths[1] > 2:
        return None
    if lengths[0] == 4:
        return Spelling("day", {"": (a, b, c)}) if lengths[2] <= 2 else None
    if lengths[0] > 2 or lengths[2] not in (2, 4):
        return None
    year_first = {"ymd": (a, b, c)} if lengths[0] == lengths[2] == 2 else {}
    return Spelling("day", {"dmy": (c, b, a), "mdy": (c, a, b), **year_first})


def _with_month_name(digits: list[str], month: int) -> Spelling | None:
    a, b = int(digits[0]), int(digits[-1])
    if len(digits) == 1 and len(digits[0]) == 4:
        return Spelling("month", {"": (a, month, 1)})
    if len(digits) == 1:  # Jan-20: a month of 2020, or a day of no year
        return (
            Spelling("month", {"months": (a, month, 1), "no year": (NO_YEAR, month, a)}) if a < 100 else None
        )
    if len(digits) > 2:
        return None
    return Spelling("day", {"": (a, month, b) if len(digits[0]) == 4 else (b, month, a)})


def _span_of_months(digits: list[str], first: int, last: int) -> Spelling | None:
    """Dated by its last month. The year of Nov-Jan 2020 may be that of its end, its start or its middle."""
    year, crosses = int(digits[0]), last < first
    if len(digits) == 2 and int(digits[1]) % 100 == (year + crosses) % 100:  # Nov 2019 - Jan 2020
        return Spelling("month", {"": (year + crosses, last, 1)})
    later = {"span ends": 0, "span starts": crosses, "span centres": crosses and last < 13 - first}
    return (
        Spelling("month", {way: (year + later[way], last, 1) for way in later}) if len(digits) == 1 else None
    )


def _with_period_letter(digits: list[str], word: str, word_first: bool) -> Spelling | None:
    numbers = [int(token) for token in digits]
    if word in ("fy", "yr", "y") and len(digits[0]) == 4:
        return Spelling("year", {"": (numbers[0], 1, 1)})
    if word in _ROMAN and len(digits) == 1 and len(digits[0]) == 4:
        return Spelling("quarter", {"": (numbers[0], 3 * _ROMAN[word] - 2, 1)})
    if len(digits) != 2:
        return None
    year_first = len(digits[0]) > len(digits[1]) and not word_first
    year, count = numbers if year_first else numbers[::-1]
    if word in ("w", "wk", "week") or (word == "kw" and word_first):
        try:
            return Spelling("week", {"": dt.date.fromisocalendar(year, count, 1).timetuple()[:3]})
        except (ValueError, OverflowError):
            return None
    months = _MONTHS_IN.get(word)
    if months is None or (year < 1000 and word != "q"):
        return None
    return Spelling({1: "month", 3: "quarter", 6: "half"}[months], {"": (year, (count - 1) * months + 1, 1)})
