"""A panel as a native scatter chart. Lengths are in points."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from pptx.dml.color import RGBColor
from pptx.enum.chart import (
    XL_CHART_TYPE,
    XL_LABEL_POSITION,
    XL_LEGEND_POSITION,
    XL_MARKER_STYLE,
    XL_TICK_LABEL_POSITION,
    XL_TICK_MARK,
)
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from tsboot_ui.presentation import theme
from tsboot_ui.presentation.parts import Chart
from tsboot_ui.report.slides import text
from tsboot_ui.report.slides.drawing import WHITE, Colour, Label, Mark, Subplot, colour, panels
from tsboot_ui.report.slides.scales import AxisScale
from tsboot_ui.report.slides.workbook import ChartTable

INK = RGBColor(*colour(theme.INK)[:3])
_SIZE, _SMALLEST = 14, 8
_LONGEST_NAME = 40
_ON_END = "-5400000"  # a quarter turn, in 60,000ths of a degree
_DASHES = {"solid": MSO_LINE.SOLID, "dot": MSO_LINE.SQUARE_DOT, "dashdot": MSO_LINE.DASH_DOT}
_SYMBOLS = {
    "square": XL_MARKER_STYLE.SQUARE,
    "diamond": XL_MARKER_STYLE.DIAMOND,
    "triangle-up": XL_MARKER_STYLE.TRIANGLE,
    # Its one triangle points up, which would be the wrong way for an interval that runs off elsewhere.
    **{f"triangle-{way}": XL_MARKER_STYLE.DIAMOND for way in ("down", "left", "right")},
}
_SIDES = {
    "left": XL_LABEL_POSITION.LEFT,
    "right": XL_LABEL_POSITION.RIGHT,
    "top": XL_LABEL_POSITION.ABOVE,
    "bottom": XL_LABEL_POSITION.BELOW,
    "center": XL_LABEL_POSITION.CENTER,
}


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    @property
    def lengths(self) -> list[Pt]:
        return [Pt(length) for length in (self.left, self.top, self.width, self.height)]


def draw(slide: Any, chart: Chart, box: Box) -> None:
    """A low figure, such as one interval on a line, stays low."""
    height = min(box.height, 1.5 * (chart.figure.layout.height or theme.HEIGHT))
    top = box.top + (box.height - height) / 2
    for panel in panels(chart.figure):
        left, right, bottom, upper = panel.place
        place = Box(
            box.left + left * box.width,
            top + (1 - upper) * height,
            (right - left) * box.width,
            (upper - bottom) * height,
        )
        frame = _panel(slide, panel, place)
        frame.name = "Chart"
        frame.element.xpath(".//p:cNvPr")[0].set("descr", text.clean(chart.caption))


def _panel(slide: Any, panel: Subplot, box: Box) -> Any:
    marks = [replace(mark, name=text.shortened(mark.name, 2 * _LONGEST_NAME)) for mark in panel.marks]
    marks = [mark for mark in marks if len(mark.x)]
    plot = _plot_area(panel, [mark.name for mark in marks if mark.in_legend], box)
    room = min(plot.height / max(len(panel.y.ticks), 1), plot.width / max(len(panel.x.ticks), 1))
    size = int(np.clip(room / text.LINE_HEIGHT, _SMALLEST, _SIZE))
    labels = [*_tick_labels(panel, plot, box, size), *panel.labels]
    labels = [one for one in labels if _within(panel.x, one.x) and _within(panel.y, one.y)]
    anchors = Mark("Labels", np.array([one.x for one in labels]), np.array([one.y for one in labels]), WHITE)
    marks += [anchors] if labels else []
    frame = slide.shapes.add_chart(XL_CHART_TYPE.XY_SCATTER_LINES, *box.lengths, ChartTable(panel, marks))
    chart = frame.chart
    chart.has_title = False
    chart.font.size, chart.font.color.rgb = Pt(_SIZE), INK
    for series, mark in zip(chart.plots[0].series, marks, strict=True):
        _style(series, mark, plot.width)
    for number, label in enumerate(labels):
        _label(chart.plots[0].series[len(marks) - 1].points[number], label, size)
    _axis(chart.category_axis, panel.x, plot.width, upright=False)
    _axis(chart.value_axis, panel.y, plot.height, upright=True)
    _cross_at_the_corner(chart, panel)
    _legend(chart, marks)
    _fix_plot_area(chart, plot, box)
    return frame


def _within(along: AxisScale, value: float) -> bool:
    slack = 1e-9 * (along.high - along.low)
    return bool(along.low - slack <= value <= along.high + slack)


def _plot_area(panel: Subplot, legend: list[str], box: Box) -> Box:
    """Within the chart's box. It is fixed, since shading and labels are sized to it."""
    words = [text.shortened(word, _LONGEST_NAME) for _, word in panel.y.ticks]
    digits = f"{max(-panel.y.low, panel.y.high):,.0f}" + panel.y.format.lstrip("#,0").replace('"', "") + "−"
    left = 16 + max(text.width(word, _SIZE) for word in words or [digits[:14]])
    left = min(max(left + 30 * bool(panel.y.title), 40), 0.4 * box.width)
    rows = np.ceil(sum(text.width(name, _SIZE) + 50 for name in legend) / box.width)
    top = 8 + 26 * rows + 24 * any(label.y == panel.y.at(1.0) for label in panel.labels)
    width, bottom = box.width - left - 40, 30.0 + 26 * bool(panel.x.title)
    if _crowded(panel.x, width):
        bottom += min(max(text.width(word, 12) for _, word in panel.x.ticks), 0.3 * box.height)
    return Box(left, top, width, box.height - top - bottom)


def _crowded(along: AxisScale, width: float) -> bool:
    """Whether its words must stand on end to keep clear of one another."""
    return any(text.width(word, _SIZE) * len(along.ticks) > width for _, word in along.ticks)


def _tick_labels(panel: Subplot, plot: Box, box: Box, size: int) -> list[Label]:
    """A scatter chart's axes show only numbers, so words are labels of unseen points on them."""
    on_end, below = _crowded(panel.x, plot.width), box.height - plot.top - plot.height

    def spaced(along: AxisScale, length: float, depth: float) -> list[tuple[float, str]]:
        every = int(np.ceil(len(along.ticks) * size * text.LINE_HEIGHT / length - 1e-9)) or 1
        most = min(_LONGEST_NAME, int((depth - 12) / (0.5 * size)))
        return [(place, text.shortened(word, most)) for place, word in along.ticks[::every]]

    beside = spaced(panel.y, plot.height, plot.left)
    under = spaced(panel.x, plot.width, below if on_end else plot.width)
    return [
        *(Label(panel.x.at(0.0), y, word, "left") for y, word in beside),
        *(Label(x, panel.y.at(0.0), word, "bottom", on_end) for x, word in under),
    ]


def _style(series: Any, mark: Mark, plot_width: float) -> None:
    line, dots = series.format.line, series.marker
    if width := mark.line or mark.share * plot_width:
        paint(line.fill, mark.colour)
        line.width = Pt(width)
        line.dash_style = _DASHES.get(mark.dash, MSO_LINE.DASH)
        # Round ends would carry a band past its limits.
        series.format.element.find(f"{qn('c:spPr')}/{qn('a:ln')}").set("cap", "flat")
    else:
        line.fill.background()
    if not mark.dot:
        dots.style = XL_MARKER_STYLE.NONE
        return
    dots.style = _SYMBOLS.get(mark.symbol.removesuffix("-open"), XL_MARKER_STYLE.CIRCLE)
    dots.size = int(np.clip(mark.dot, 2, 72))
    # LibreOffice draws no ring round a dot, so an open one is pale instead.
    pale = Colour(*((part + 2 * 255) // 3 for part in mark.colour[:3]))
    paint(dots.format.fill, pale if "open" in mark.symbol else mark.colour)
    paint(dots.format.line.fill, mark.colour)


def paint(fill: Any, shade: Colour) -> None:
    fill.solid()
    fill.fore_color.rgb = RGBColor(*shade[:3])
    if shade.opacity < 1:
        alpha = parse_xml(f'<a:alpha {nsdecls("a")} val="{round(100_000 * shade.opacity)}"/>')
        fill.fore_color._color._xClr.append(alpha)  # python-pptx has no word for opacity


def _label(point: Any, label: Label, size: int) -> None:
    words = point.data_label.text_frame
    words.word_wrap = False
    _write(words, label.text, size)
    point.data_label.position = _SIDES[label.side]
    if label.on_end:
        words._txBody.bodyPr.set("rot", _ON_END)


def _write(frame: Any, words: str, size: int) -> None:
    run = frame.paragraphs[0].add_run()
    run.text = text.clean(words)
    run.font.size, run.font.bold, run.font.color.rgb = Pt(size), False, INK


def _axis(axis: Any, along: AxisScale, length: float, *, upright: bool) -> None:
    axis.minimum_scale, axis.maximum_scale, axis.major_unit = float(along.low), float(along.high), along.step
    axis.reverse_order = along.reversed
    if along.log:
        _element(axis).find(qn("c:scaling")).insert(0, _xml("logBase", 'val="10"'))
    # Blank numbers keep the room that the words need.
    axis.tick_labels.number_format = '" "' if along.ticks else along.format
    axis.tick_labels.number_format_is_linked = False
    axis.tick_label_position = XL_TICK_LABEL_POSITION.NEXT_TO_AXIS
    axis.major_tick_mark = XL_TICK_MARK.NONE if upright or along.ticks else XL_TICK_MARK.OUTSIDE
    if upright:
        axis.format.line.fill.background()
    else:
        paint(axis.format.line.fill, colour(theme.MUTED))
    axis.has_major_gridlines = along.grid and not along.ticks
    if axis.has_major_gridlines:
        paint(axis.major_gridlines.format.line.fill, colour(theme.GRID))
    if along.title:
        (title,), size = text.fitted([along.title], range(10, _SIZE + 1), length, _SIZE * text.LINE_HEIGHT)
        _write(axis.axis_title.text_frame, title, size)


def _cross_at_the_corner(chart: Any, panel: Subplot) -> None:
    """Left to themselves the axes cross at zero, through the data."""
    for axis, other in ((chart.category_axis, panel.y), (chart.value_axis, panel.x)):
        _element(axis).find(qn("c:crosses")).set("val", "max" if other.reversed else "min")


def _legend(chart: Any, marks: list[Mark]) -> None:
    chart.has_legend = any(mark.in_legend for mark in marks)
    if not chart.has_legend:
        return
    chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    place = _element(chart.legend).find(qn("c:legendPos"))
    for number in reversed(range(len(marks))):
        if not marks[number].in_legend:
            place.addnext(_xml("legendEntry", inside=f'<c:idx val="{number}"/><c:delete val="1"/>'))


def _fix_plot_area(chart: Any, plot: Box, box: Box) -> None:
    shares = plot.left / box.width, plot.top / box.height, plot.width / box.width, plot.height / box.height
    inside = '<c:layoutTarget val="inner"/><c:xMode val="edge"/><c:yMode val="edge"/>'
    inside += "".join(f'<c:{name} val="{share:.4f}"/>' for name, share in zip("xywh", shares, strict=True))
    area = chart.element.find(f"{qn('c:chart')}/{qn('c:plotArea')}")
    area.insert(0, _xml("layout", inside=f"<c:manualLayout>{inside}</c:manualLayout>"))


def _element(part: Any) -> Any:
    """python-pptx has no word for a log axis, a fixed plot area or a series left out of the legend."""
    return part._element


def _xml(tag: str, attributes: str = "", inside: str = "") -> Any:
    return parse_xml(f"<c:{tag} {nsdecls('c')} {attributes}>{inside}</c:{tag}>")
