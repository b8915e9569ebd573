"""A regression's coefficients, in words."""

import math
from dataclasses import dataclass, replace

from tsboot_core.questions.sums import Regression
from tsboot_ui.presentation import leads, quantity, sentences, wording
from tsboot_ui.questions import companions, fitted
from tsboot_ui.questions.asked import Asked

_IN_HEADLINE = 3


@dataclass(frozen=True)
class Effect:
    """One of the result's ``drivers``, of one ``column`` with this ``title``."""

    driver: str
    column: str
    title: str
    change: leads.Change

    @property
    def words(self) -> str:
        return f"{self.change.size} {self.change.when}"


def effects(asked: Asked, result: Regression) -> list[Effect]:
    analysis, found = asked.analysis, []
    logged = fitted.is_logged(analysis)
    name, unit = quantity.series_title(analysis)
    name = fitted.unlogged_name(analysis) if logged else name
    lasting = "lasting " * bool(asked["lags"])
    for column, drivers in result.columns.items():
        title, curve = companions.title(fitted.unlogged(analysis), column), result.curves.get(column)
        for place, driver in enumerate(drivers):
            change = leads.Change(
                result[driver], name, wording.spread_unit(unit), up="rises by", down="falls by"
            )
            if result.relative:
                change = replace(change, found=result.relative[driver], unit="%", times=100)
            when = f"for each {lasting}rise of 1{'%' * logged} in {title}"
            if column in result.references:
                title, label = column, label_of(driver, column, bool(lasting))
                when = f"when {column} is “{label}” rather than “{result.references[column]}”"
                change = replace(change, up="is higher by", down="is lower by")
            elif curve:
                when += f" {('below', 'above')[place]} {bend(asked, result, column)}"
            found.append(
                Effect(driver, column, title, replace(change, when=when, nothing="no clear effect on"))
            )
    return found


def label_of(driver: str, column: str, total: bool) -> str:
    return driver.removeprefix(f"{column}: ").removesuffix(" (total)" * total)


def bend(asked: Asked, result: Regression, column: str) -> str:
    place = result.curves[column].bend
    return (
        sentences.number(math.exp(place))
        if fitted.is_logged(asked.analysis)
        else f"{place + 0.0:,.12g}".replace("-", "−")
    )


def main(found: list[Effect]) -> Effect:
    """The first that is clear; of a curve's two slopes, the steeper."""
    first = next((one for one in found if one.change.is_clear), found[0])
    own = [one for one in found if one.column == first.column and one.change.is_clear]
    return max(own, key=lambda one: abs(one.change.found.estimate), default=first)


def headline(asked: Asked, result: Regression) -> str:
    found = effects(asked, result)
    name, clear = found[0].change.name, [one for one in found if one.change.is_clear]
    bent = {column for one in result.warnings if one.kind == "curved" for column in one.subjects}
    if len(found) == 1 and not clear:
        link = f"{'lasting ' * bool(result.leads)}link between {name} and {found[0].title}"
        verdict = (
            f"The {link} is curved, and a straight line misses it" if bent else f"There is no clear {link}"
        )
        return f"{verdict}: {found[0].words} fits the data.{_lead(result, found[0])}"
    if not clear:
        ranges = sentences.listed(one.words for one in found[:_IN_HEADLINE])
        straight = "straight-line " * bool(bent)
        return f"No column has a clear {straight}link with {name}. The data allow {ranges}."
    if len(result.columns) == 1 and result.curves:
        text = _curve(asked, result, *found)
    elif len(found) == 1:
        text = clear[0].change.sentence
    else:
        shown = sentences.listed(one.words for one in clear[:_IN_HEADLINE])
        start = "With the rest held steady, " * (len(result.columns) > 1)
        text = sentences.capital(f"{start}{name} {shown}.") + _not_shown(found, clear, bent)
    caveat = " These series wander, so they may only seem related." * fitted.warns_of(result, "wander")
    for shared in ("trend", "season"):
        caveat = caveat or f" This may mislead: the series share a {shared}." * fitted.warns_of(
            result, shared
        )
    return text + _lead(result, main(found)) + caveat


def _curve(asked: Asked, result: Regression, low: Effect, high: Effect) -> str:
    first, second, place = low.change, high.change, bend(asked, result, low.column)
    shape = f"The link between {first.name} and {low.title} bends near {place}."
    if first.is_clear and second.is_clear and first.found.estimate * second.found.estimate < 0:
        end = "lowest" if first.found.estimate < 0 else "highest"
        shape = sentences.capital(f"{first.name} is {end} when {low.title} is near {place}.")
    below, above = (one.size if one.is_clear else f"shows {one.size}" for one in (first, second))
    step = sentences.capital(first.when.removesuffix(f" below {place}"))
    return f"{shape} {step}, it {below} below that, and {above} above."


def _lead(result: Regression, effect: Effect) -> str:
    if (lag := result.leads.get(effect.driver)) is None:
        return ""
    if not lag:
        return f" The effect of {effect.title} is largest at once."
    return f" {sentences.capital(effect.title)} leads by {sentences.span(result.series, lag)}."


def _not_shown(found: list[Effect], clear: list[Effect], bent: set[str]) -> str:
    linked = {one.column for one in clear}
    unclear = list(dict.fromkeys(one.title for one in found if one.column not in linked | bent))
    curved = list(dict.fromkeys(one.title for one in found if one.column in bent))
    text = f" The link with {sentences.listed(curved)} is curved." if curved else ""
    if len(clear) > _IN_HEADLINE or len(unclear) > _IN_HEADLINE:
        return f"{text} The table has the other {len(found) - min(len(clear), _IN_HEADLINE)}."
    return text + (f" There is no clear link with {' or '.join(unclear)}." if unclear else "")
