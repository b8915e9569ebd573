"""Keep users' text as text in Markdown, in Plotly and in spreadsheets."""

import html
import re

_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>$~#|&]|:(?=[A-Za-z+-])|^[-+=]|(?<=^\d)[.)](?= )", re.MULTILINE)
# Streamlit swaps these for arrows, dashes and emoji after it has read the backslashes.
_SHORTHANDS = re.compile(r"(?<!\S)(?:<->|<-|->|--|>=|<=|~=)(?!\S)|:[a-z+][\w+/-]*:|:\d{3,4}:")
_WORD_JOINER = "\u2060"
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def markdown(text: object) -> str:
    """For st.markdown, captions, alerts, widget labels and help. Select boxes and tables need none."""
    joined = _SHORTHANDS.sub(lambda found: found[0][0] + _WORD_JOINER + found[0][1:], str(text))
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", joined)


def plotly(text: object) -> str:
    """For titles, trace names, tick labels, annotations and hover templates."""
    return html.escape(str(text), quote=False).replace("%{", "&#37;{").replace("$", "&#36;")


def from_plotly(text: object) -> str:
    """Plain text again, without Plotly's markup or the escaping."""
    return html.unescape(re.sub(r"<[^>]*>", "", str(text).replace("<br>", " ")))


def cell(value: object) -> object:
    """For CSV: text that a spreadsheet would run as a formula gets a leading apostrophe."""
    if isinstance(value, str) and value.lstrip(" ").startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value
