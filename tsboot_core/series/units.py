"""The unit that a column's name gives."""

from __future__ import annotations

import re

_CURRENCY = "[$€£¥₹₩₽₺₪]"
_CODES = "USD|EUR|GBP|JPY|CHF|CAD|AUD|NZD|CNY|INR|SEK|NOK|DKK|PLN|BRL|MXN|ZAR"
_MEASURE = (
    r"[kMGT]?(?:Wh?|B|Hz)|[kmµμnc]?[mgsV]|mA|[hkM]?Pa|m?bar|°\s?[CF]?|K|m?[lL]|h|hr|min|sec|dB|ft|lb|mph|"
    r"pp[mb]|bps?|bpm|rpm|mmHg|cfs|(?:second|minute|hour|day|tonne|thousand|million|billion)s"
)
_BRACKETED = re.compile(r"[(\[]\s*(?:in )?([^()\[\]]{1,24}?)\s*[)\]]")
_UNIT = re.compile(
    rf"(?:{_MEASURE})[²³23]?(?:/(?:{_MEASURE}|day|yr)[²³23]?)?|[^%]*(?:{_CURRENCY}|\b(?:{_CODES})\b)[^%]*"
)
# Not "95% limit", a percentile, or pandas' pct_change, which gives shares.
_PER_CENT = re.compile(r"(?<!\d)(?<!\d )%|(?<![a-z])(?:pct(?!_change)|per ?cent(?:age)?)(?![a-z])", re.I)
_SIGN = re.compile(rf"(?:^|[ _,])({_CURRENCY})(?:$|[ _])")
_PAIR = re.compile(rf"(?:{_CODES}|BTC|ETH).?(?:{_CODES})", re.I)
_LAST_WORD = re.compile(rf".[ _]({_CODES})$", re.I)


def unit_in_name(name: str) -> str | None:
    """As in "Return (%)", "cost_usd" or "load [kW]". Brackets that hold no known unit give none."""
    name = name[:200]
    if _PER_CENT.search(name):
        return "%"
    if _PAIR.search(name):  # an exchange rate
        return None
    for inside in reversed(_BRACKETED.findall(name)):
        if _UNIT.fullmatch(inside):
            return str(inside)
    found = _SIGN.search(name) or _LAST_WORD.search(name)
    return found[1].upper() if found else None


def unit_of_differences(unit: str | None) -> str | None:
    return "percentage points" if unit == "%" else unit
