"""The controls that several pages share. Each shows the shared analysis and changes it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from tsboot_core import InputError
from tsboot_ui import questions
from tsboot_ui.model import catalog, samples
from tsboot_ui.model.analysis import Analysis, File, SampleSeries
from tsboot_ui.model.entries import Alternatives
from tsboot_ui.model.settings import categories
from tsboot_ui.presentation import escaping, sentences
from tsboot_ui.shell import compute, internals, rereading, state
from tsboot_ui.shell.binding import bound, option

__all__ = ["bound", "option"]

LEVELS = (0.8, 0.9, 0.95, 0.99)
_MOST_GROUPS = 5_000
_SIMULATED = "simulated"
_AUTOMATIC = {"auto": catalog.Entry("Chosen for you", "Picked to suit your data.")}
_BY_HAND = {"by_hand": catalog.Entry("Set by hand", "Drag the slider.")}


def statistic(page: str = "") -> None:
    """The statistic, and its own settings under it. A ``page`` sets them for itself alone."""
    series, settings = state.current().series, state.settings(page)
    allowed, store = catalog.statistics_for(series), _setting("statistic", page)
    _choice("Statistic", "statistic", catalog.STATISTICS, allowed, settings.statistic, store)
    parameters = catalog.STATISTICS[settings.statistic].parameters
    _parameters("statistic", [parameter for parameter in parameters if parameter not in catalog.WINDOW], page)
    if settings.statistic == "proportion":
        _pattern(categories(series), settings.statistic_options.get("pattern", ()), page)


def scheme(allowed: Sequence[str] | None = None) -> None:
    """The schemes that suit the statistic, with a line on when to use the chosen one."""
    analysis = state.current()
    chosen, offered = (
        analysis.settings.scheme,
        allowed or catalog.schemes_for(analysis.statistic, analysis.series),
    )
    _choice("Method", "scheme", catalog.SCHEMES, list(dict.fromkeys([*offered, chosen])), chosen)
    with_length = chosen == "auto" and analysis.settings.length is not None
    st.caption(
        "Circular blocks, since you have set the length." if with_length else catalog.SCHEMES[chosen].help
    )


def scheme_options() -> None:
    """The number of blocks, a model's order, the statistic's windows and the like."""
    settings = state.current().settings
    _parameters("scheme", catalog.SCHEMES[settings.scheme].parameters)
    if catalog.WINDOW[0] in catalog.STATISTICS[settings.statistic].parameters:
        _parameters("statistic", catalog.WINDOW)
    if settings.statistic == "proportion" and settings.scheme == "vlmc_sieve":
        bound(
            st.toggle,
            "Estimate from the fitted chain",
            settings.statistic_options.get("from_model", False),
            partial(_store_option, "statistic", "from_model"),
            key="statistic.from_model",
            help="Steadier than counting when the run is long or rare.",
        )


def length(*, always: bool = False, longest: int | None = None) -> None:
    """How the block length is chosen, and a slider to set it. Hidden for a scheme without blocks."""
    analysis = state.current()
    settings, series = analysis.settings, analysis.series
    if not (always or catalog.SCHEMES[settings.scheme].takes_length):
        return
    entries = _AUTOMATIC | catalog.SELECTORS | _BY_HAND
    rules = ["auto", *catalog.selectors_for(settings.scheme), "by_hand"]
    rule = "by_hand" if isinstance(settings.length, int) else settings.length or "auto"

    def store(new: str) -> None:
        state.change(length=analysis.block_length() if new == "by_hand" else None if new == "auto" else new)

    _choice("Length rule", "length_rule", entries, rules, rule, store)
    # One container for whatever comes between, so that the slider keeps its place, and the keyboard's focus.
    with st.container(key="length-progress"):
        try:
            used = compute.block_length(analysis)
        except (InputError, compute.Stopped):
            used = max(1, round(len(series) ** (1 / 3)))  # the slider is the way out, so it must be drawn
    end = longest or longest_length(len(series))
    if used >= end:
        end = max(used, min(2 * used, len(series) // 2), 2)  # room to go longer
    slider = partial(bound, st.slider, catalog.LENGTH.label, used, _setting("length"), key="length")
    slider(min_value=1, max_value=end, help=catalog.LENGTH.help)
    if analysis.scheme is None and not always:
        st.caption("Drag it to use plain blocks. The automatic method models the memory instead.")
    elif settings.statistic == "spectral_density" or "step" in settings.statistic_options:
        st.caption("For this statistic the length counts windows.")
    elif sentences.time_unit(series)[1] != "step":
        st.caption(f"A block covers {sentences.span(series, used)}.")


def typed_length() -> None:
    """The shared length, for a question that chooses its own unless it is given one."""
    settings = state.current().settings
    if catalog.SCHEMES[settings.scheme].takes_length:
        rule = settings.length if isinstance(settings.length, str) else None
        _number(catalog.LENGTH, None if rule else settings.length, _setting("length"), "typed_length")
        if rule:
            st.caption(f"Left empty, the {catalog.SELECTORS[rule].label} rule sets it.")


def longest_length(n: int) -> int:
    """Where the length slider ends."""
    return min(n // 2, round(10 * math.sqrt(n)))


def interval() -> None:
    analysis = state.current()
    allowed = ["auto", *catalog.intervals_for(analysis.scheme)]

    def store(new: str) -> None:
        state.change(interval=None if new == "auto" else new)

    chosen = analysis.settings.interval or "auto"
    _choice("Interval", "interval", _AUTOMATIC | catalog.INTERVALS, allowed, chosen, store)


def level(page: str = "") -> None:
    value = state.settings(page).confidence_level
    bound(
        st.segmented_control,
        catalog.LEVEL.label,
        value,
        _setting("confidence_level", page),
        key="confidence_level",
        options=sorted({*LEVELS, value}),
        format_func=sentences.percent,
        help=catalog.LEVEL.help,
        width="stretch",
    )


def resamples() -> None:
    _number(catalog.RESAMPLES, state.current().settings.n_resamples, _setting("n_resamples"), "n_resamples")


def seed(page: str = "") -> None:
    _number(catalog.SEED, state.settings(page).seed, _setting("seed", page), "seed")


def upload(label: str = "Upload a series", **more: Any) -> None:
    """A file of data, or a saved analysis. One that cannot be read changes nothing."""
    # A fresh key empties the box, so that the same file can be dropped again and its bytes are held once.
    key = f"upload-{label}-{st.session_state.get('uploads', 0)}"

    def store() -> None:
        # A click that comes before the box is redrawn brings the released file back, with no name.
        if (file := st.session_state.get(key)) is not None and hasattr(file, "name"):
            st.session_state.uploads = st.session_state.get("uploads", 0) + 1
            state.attempt(state.use, File(file.name, file.getvalue()))
            internals.release_upload(file.file_id)

    more.setdefault("help", "CSV, text, Excel, Parquet, JSON or FASTA, or an analysis that you saved here.")
    st.file_uploader(label, key=key, on_change=store, **more)


def sample(label: str = "Or pick a sample", *, caption: bool = True) -> None:
    """The files used in this browser head the list."""
    source, labels = state.current().source, {}
    recent: dict[str, Analysis] = {}
    for earlier in state.recent_files():
        name = earlier.source.name
        key = f"{earlier.digest_of_data} {name}"
        namesakes = sum(one.source.name == name for one in (state.current(), *recent.values()))
        recent[key], labels[key] = earlier, f"Back to {name}" + f" ({namesakes + 1})" * bool(namesakes)
    for key, entry in samples.REAL.items():
        shows = f" ({questions.named(samples.SHOWS[key]).title})" if key in samples.SHOWS else ""
        labels[key] = entry.label + shows
    chosen = source.key if isinstance(source, SampleSeries) else None
    labels[_SIMULATED] = "A simulated series"

    def store(key: str | None) -> None:
        if key in recent:
            state.resume(recent[key])
        elif key:
            state.use(SampleSeries(next(iter(samples.SIMULATED)) if key == _SIMULATED else key))

    bound(
        st.selectbox,
        label + ", or an earlier file" * bool(recent),
        _SIMULATED if chosen in samples.SIMULATED else chosen,
        store,
        key="sample",
        options=labels,
        placeholder="Choose a sample" if caption else f"Using {source.name}",
    )
    if chosen in samples.SIMULATED:
        kinds = {key: entry.label for key, entry in samples.SIMULATED.items()}
        bound(st.selectbox, "Kind of simulation", chosen, store, key="simulation", options=kinds)
    if caption:
        about = f"Now using {source.name}." if isinstance(source, File) else source.description
        st.caption(escaping.markdown(about))


def column() -> None:
    """The sheet, the table on it and the column to analyse, each if the file has several."""
    analysis = state.current()
    reading = analysis.read()
    if len(reading.sheets) > 1:
        _reading("Sheet", "sheet", reading.used.sheet, reading.sheets, key="reading.sheet")
    if reading.sections:
        titles = {
            line: f"{title[:60]} (line {line:,})" if line else title for line, title in reading.sections
        }
        _reading("Table", "header_row", reading.used.header_row, titles, key="reading.table")
    if isinstance(analysis.source, File) and len(reading.value_columns) > 1:
        shown = reading.used.column if reading.used.column in reading.value_columns else None
        _reading("Column", "column", shown, reading.value_columns, key="column")


def group() -> None:
    """The series to analyse, if the file is a long table of several."""
    reading = state.current().read()
    if len(reading.groups) > 1:
        options = list(dict.fromkeys([*reading.groups[:_MOST_GROUPS], reading.used.group]))
        label = "Run" if reading.holds_runs else "Group"
        _reading(label, "group", reading.used.group, options, key="reading.group")


def _reading(label: str, name: str, shown: Any, options: Sequence[Any] | Mapping[Any, str], key: str) -> None:
    bound(st.selectbox, label, shown, rereading.overrule(name), key=key, options=options)


def sample_parameters() -> None:
    """The settings of a simulated series; nothing for other data."""
    source = state.current().source
    if not isinstance(source, SampleSeries) or (process := source.process) is None:
        return

    def store(name: str, value: Any) -> None:
        now: Any = state.current().source
        changes = {name: value} if name in ("n", "draw") else {"parameters": {**now.parameters, name: value}}
        state.use(replace(now, **changes))

    for parameter in process.parameters():
        bound(
            st.slider,
            parameter.label,
            float(getattr(process, parameter.name)),
            partial(store, parameter.name),
            key=f"sample.{source.key}.{parameter.name}",
            min_value=parameter.low,
            max_value=parameter.high,
            step=parameter.step,
        )
    _number(samples.size_of(process), source.n, partial(store, "n"), "sample.n")
    _number(samples.DRAW, source.draw, partial(store, "draw"), "sample.draw")


def _setting(name: str, page: str = "") -> Callable[[Any], Any]:
    return lambda new: state.change(page, **{name: new})


def _choice(
    label: str,
    key: str,
    entries: Mapping[str, catalog.Entry],
    allowed: list[str],
    value: str,
    store: Callable[[str], None] | None = None,
) -> None:
    bound(
        st.selectbox,
        label,
        value,
        store or _setting(key),
        key=key,
        options=allowed,
        format_func=lambda name: entries[name].label,
        help="\n".join(f"- **{entries[name].label}.** {entries[name].help}" for name in allowed),
    )


def _parameters(kind: str, parameters: Sequence[catalog.NumberField | Alternatives], page: str = "") -> None:
    settings = state.settings(page)
    for parameter in parameters:
        value = getattr(settings, f"{kind}_options").get(parameter.name)
        key = f"{kind}.{getattr(settings, kind)}.{parameter.name}"
        store = partial(_store_option, kind, parameter.name, page=page)
        if isinstance(parameter, Alternatives):
            _alternatives(parameter, value, store, key)
        else:
            _number(parameter, None if isinstance(value, str) else value, store, key)


def _alternatives(setting: Alternatives, value: Any, store: Callable[[Any], None], key: str) -> None:
    names = {label: name for name, label in setting.labels.items()}
    chosen = setting.labels[value]
    bound(st.selectbox, setting.label, chosen, lambda new: store(names[new]), key=key, options=list(names))


def _store_option(kind: str, name: str, value: Any, page: str = "") -> None:
    options = getattr(state.settings(page), f"{kind}_options")
    state.change(page, **{f"{kind}_options": {**options, name: value}})


def _number(parameter: catalog.NumberField, value: Any, store: Callable[[Any], None], key: str) -> None:
    # Only a box that starts empty can be emptied again.
    start = {"value": None} if parameter.default is None else {}
    bound(
        st.number_input,
        parameter.label,
        value,
        store,
        key=key,
        min_value=parameter.low,
        max_value=parameter.high,
        step=parameter.step,
        format=None if isinstance(parameter.step, int) else "%g",
        help=parameter.help or None,
        placeholder="Chosen for you",
        **start,
    )


def _pattern(labels: Sequence[str], pattern: Sequence[str], page: str) -> None:
    def store(text: str) -> None:
        typed = [text.strip()] if text.strip() in labels else [word.strip() for word in text.split(",")]
        if len(typed) == 1 and typed[0] not in labels:
            word = typed[0]
            typed = word.split() if " " in word else list(word) if set(word) <= set(labels) else typed
        if not typed or not set(typed) <= set(labels):
            raise InputError(f"The series has no category “{text}”. Use {sentences.listed(labels)}.")
        _store_option("statistic", "pattern", typed, page)

    bound(
        st.text_input,
        "Category, or run of categories",
        ", ".join(pattern),
        store,
        key="statistic.pattern",
        help=escaping.markdown(f"Separate a run with commas. The categories are {sentences.listed(labels)}."),
    )
