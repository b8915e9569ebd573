"""A report as a file to send: one HTML page that needs nothing else, or slides."""

import json
from functools import cache
from importlib.resources import files
from typing import Any

import plotly.graph_objects as go
import plotly.io as pio

from tsboot_core.types import Progress
from tsboot_ui.model.analysis import Analysis
from tsboot_ui.presentation import exports, sentences, theme
from tsboot_ui.report.contents import build_report
from tsboot_ui.report.parts import Report

FONT = '"Segoe UI", "Helvetica Neue", "Liberation Sans", Arial, sans-serif'


def render_report(analysis: Analysis, progress: Progress | None = None) -> str:
    """The report as HTML, to be written as UTF-8. The same analysis gives the same text."""
    return to_html(build_report(analysis, progress))


def to_html(report: Report) -> str:
    scripts = {"plotly": _plotly_script(), "picture": exports.picture_script()}
    return _template().render(
        report=report, font=FONT, asset=_asset, spec=_spec, shown=sentences.cell, **scripts
    )


def to_slides(report: Report) -> bytes:
    """A PowerPoint file, with a slide for each finding."""
    from tsboot_ui.report.slides import deck  # python-pptx is slow to import

    return deck.build(report)


def _spec(figure: go.Figure) -> dict[str, Any]:
    spec = json.loads(pio.to_json(theme.standalone(figure), validate=False))
    spec["layout"]["font"]["family"] = FONT
    return spec


@cache
def _template() -> Any:
    from jinja2 import Environment, StrictUndefined

    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(_asset("report.html"))


@cache
def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


@cache
def _plotly_script() -> str:
    from plotly.offline import get_plotlyjs

    return get_plotlyjs()
