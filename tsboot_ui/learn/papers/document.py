"""The comparisons and figures as one HTML file that needs no network."""

from collections.abc import Mapping
from importlib.resources import files

from tsboot_core.studies.papers import EXHIBITS, PAPERS, Plot, Reproduction
from tsboot_ui.learn.papers import figures, tables
from tsboot_ui.presentation import exports, theme


def to_html(results: Mapping[str, Reproduction], size: str, seed: int) -> str:
    from jinja2 import Environment, StrictUndefined
    from plotly.offline import get_plotlyjs

    source = files(__package__).joinpath("document.html").read_text(encoding="utf-8")
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(source)
    return template.render(
        results=results,
        checks=[check for result in results.values() for check in result.checks],
        papers=dict.fromkeys(PAPERS[EXHIBITS[key].paper] for key in results),
        exhibits=EXHIBITS,
        size=size,
        seed=seed,
        tables=tables,
        chart=_chart,
        plotly=get_plotlyjs(),
        touch=exports.picture_script(),
    )


def _chart(plot: Plot, name: str) -> str:
    figure = theme.standalone(figures.draw(plot))
    return figure.to_html(full_html=False, include_plotlyjs=False, div_id=name, config={"displaylogo": False})
