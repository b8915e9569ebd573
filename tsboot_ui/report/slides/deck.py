"""The slides: for each finding its title, number, chart and warnings, with advice and method in the notes."""

import datetime as dt
import io
import re
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.opc.constants import RELATIONSHIP_TYPE
from pptx.util import Pt

from tsboot_ui.presentation import theme
from tsboot_ui.presentation.leads import Lead
from tsboot_ui.report.parts import Report, ReportEntry
from tsboot_ui.report.slides import charts, text
from tsboot_ui.report.slides.charts import INK, Box
from tsboot_ui.report.slides.drawing import colour

_WIDTH, _HEIGHT, _MARGIN = 960, 540, 40
_ROOM = _WIDTH - 2 * _MARGIN
_CARE_WIDTH, _PADDING, _GAP = 250, 12, 8
_MOST_CAUTIONS = 4
_TITLE_SLIDE, _TITLE_ONLY = 0, 5  # among the layouts of python-pptx's template
_GREY, _BLUE = RGBColor(0x55, 0x5F, 0x6D), RGBColor(0x1F, 0x62, 0xB0)
_TITLE = Box(_MARGIN, 26, _ROOM, 40)


def build(report: Report) -> bytes:
    deck = _wide_deck()
    now, about = dt.datetime.now(dt.UTC).replace(tzinfo=None), deck.core_properties
    about.title, about.created, about.modified = text.shortened(text.clean(report.title), 255), now, now
    about.author, about.last_modified_by, about.comments = "", "", report.footer
    entries = [*report.entries, *report.further]
    if report.titled or report.notes:
        _cover(deck, report)
    for entry in entries:
        _finding(deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY]), entry, report.footer)
    file = io.BytesIO()
    deck.save(file)
    return file.getvalue()


def _wide_deck() -> Any:
    """The template is 4:3. Its layouts are stretched too, for the slides that a presenter adds."""
    deck: Any = Presentation()
    stretch = Pt(_WIDTH) / deck.slide_width
    deck.slide_width, deck.slide_height = Pt(_WIDTH), Pt(_HEIGHT)
    deck.element.sldSz.attrib.pop("type", None)
    for sheet in (deck.slide_master, *deck.slide_layouts):
        for shape in sheet.shapes:
            if shape.element.xfrm is not None:
                shape.left, shape.width = round(shape.left * stretch), round(shape.width * stretch)
    # Every system has Arial, or a font of the same widths. Calibri's stand-in can be a quarter wider.
    look = deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    look.blob = look.blob.replace(b'typeface="Calibri"', b'typeface="Arial"')
    return deck


def _cover(deck: Any, report: Report) -> None:
    slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_SLIDE])
    title = Box(2 * _MARGIN, 110, _ROOM - 2 * _MARGIN, 150)
    _write(slide.shapes.title, [report.title], title, range(20, 41), bold=True)
    slide.shapes.title.text_frame.vertical_anchor = MSO_ANCHOR.BOTTOM
    below = Box(title.left, 276, title.width, 220)
    sources = dict.fromkeys(entry.source for entry in report.entries)
    _write(slide.placeholders[1], [report.notes or "\n".join(sources)], below, range(12, 21), _GREY)
    slide.notes_slide.notes_text_frame.text = text.clean(f"{report.title}\n\n{report.notes}".strip())


def _finding(slide: Any, entry: ReportEntry, footer: str) -> None:
    lead, warnings = entry.lead, [one.cause for one in entry.warnings if one.severity == "warning"]
    _title(slide.shapes.title, lead.title if lead else _in_brief(entry.headline))
    top = _TITLE.top + _TITLE.height
    if lead:
        top += _number(slide, lead, Box(_MARGIN, top, _ROOM, 52))
    found = entry.verdict
    verdict = f"{found.question} {found.answer} {found.reason}" if found else ""
    said = " ".join(filter(None, [entry.headline, verdict]))
    if said.removesuffix(".") != slide.shapes.title.text:
        top += _add(slide, [said], Box(_MARGIN, top, _ROOM, 62), range(11, 17), _GREY, tight=True)
    top += _GAP
    foot = Box(_MARGIN, _HEIGHT - 30, _ROOM, 14)
    _add(slide, [entry.source], foot, range(9, 12), _GREY)
    width = _ROOM - (_CARE_WIDTH + 2 * _GAP if warnings else 0)
    caption, size = text.fitted([entry.chart.caption], range(10, 13), width, 50)
    low = foot.top - _GAP - text.height(caption, size, width)
    _add(slide, caption, Box(_MARGIN, low, width, foot.top - low), range(size, size + 1), _GREY)
    charts.draw(slide, entry.chart, Box(_MARGIN, top, width, low - top - _GAP))
    if warnings:
        _cautions(slide, warnings, Box(_WIDTH - _MARGIN - _CARE_WIDTH, top, _CARE_WIDTH, foot.top - top))
    notes = [said, entry.detail, *entry.reading, entry.chart.caption]
    added = entry.warnings[len(entry.advice) :]  # by the report's other sections
    notes += [f"{one.severity.capitalize()}: {one}" for one in (*entry.advice, *added)]
    notes += [f"Method: {entry.method}", *(f"{name}: {value}" for name, value in entry.facts), footer]
    slide.notes_slide.notes_text_frame.text = text.clean("\n\n".join(filter(None, notes)))


def _in_brief(headline: str) -> str:
    """Its first clause, without the intervals."""
    return re.split(r"[.:](?: |$)", re.sub(r" \([^()]* to [^()]*\)", "", headline))[0]


def _title(shape: Any, words: str) -> None:
    shown, size = text.one_line(words, range(14, 29), _ROOM)
    _write(shape, [shown], _TITLE, range(size, size + 1), bold=True)


def _number(slide: Any, lead: Lead, box: Box) -> float:
    shape = slide.shapes.add_textbox(*box.lengths)
    number, size = text.one_line(lead.number, range(20, 41), box.width / 2)
    _write(shape, [number], box, range(size, size + 1), _BLUE, bold=True)
    shape.name = "The number"
    room = box.width - text.WIDEST_STAND_IN * text.width(number, size)
    rest, small = text.one_line(f" {lead.unit}   {lead.interval}", range(11, 19), room)
    run = shape.text_frame.paragraphs[0].add_run()
    run.text, run.font.size, run.font.color.rgb = rest, Pt(small), INK
    return box.height


def _cautions(slide: Any, warnings: Sequence[str], box: Box) -> None:
    shown = ["Provisional", *warnings[:_MOST_CAUTIONS]]
    if hidden := len(warnings[_MOST_CAUTIONS:]):
        shown.append(f"And {hidden} more, in the notes.")
    shape = slide.shapes.add_textbox(*box.lengths)
    _write(shape, shown, box, range(10, 16), padding=_PADDING, tight=True)
    shape.name = "Reasons for care"
    charts.paint(shape.fill, colour(theme.CONTRAST, 0.09))
    shape.text_frame.paragraphs[0].runs[0].font.bold = True


def _add(slide: Any, paragraphs: Sequence[str], box: Box, *style: Any, **more: Any) -> float:
    if not any(paragraphs):
        return 0.0
    return _write(slide.shapes.add_textbox(*box.lengths), paragraphs, box, *style, **more)


def _write(
    shape: Any,
    paragraphs: Sequence[str],
    box: Box,
    sizes: range,
    shade: RGBColor = INK,
    *,
    bold: bool = False,
    padding: float = 0,
    tight: bool = False,
) -> float:
    """Fills a shape, as large as fits, and gives the height used. A ``tight`` shape shrinks to that."""
    room = box.width - 2 * padding
    shown, size = text.fitted(paragraphs, sizes, room, box.height - 2 * padding)
    used = text.height(shown, size, room) + 2 * padding
    shape.left, shape.top, shape.width, shape.height = box.lengths
    if tight:
        shape.height = Pt(used)
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, MSO_ANCHOR.TOP
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = Pt(padding)
    for number, words in enumerate(shown):
        paragraph = frame.add_paragraph() if number else frame.paragraphs[0]
        paragraph.text, paragraph.alignment = words, PP_ALIGN.LEFT
        paragraph.space_before = Pt(0.6 * size if number else 0)
        for run in paragraph.runs:
            run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, shade
    return used
