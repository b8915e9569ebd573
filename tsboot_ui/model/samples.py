"""Series to try: a real one for each question, and every simulated process."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tsboot_core import InputError, Series, sample_bytes
from tsboot_core.limits import MIN_VALUES
from tsboot_core.processes import PROCESSES, Process
from tsboot_core.reading import Options, Reading, read_file
from tsboot_ui.model.entries import Entry, NumberField, lookup

REAL = {
    "lynx": Entry(
        "Canadian lynx", "Lynx trapped each year on the Mackenzie River (Elton and Nicholson, 1942)."
    ),
    "old_faithful": Entry(
        "Old Faithful",
        "Successive eruptions: short under three minutes, else long (Azzalini and Bowman, 1990).",
    ),
    "mauna_loa": Entry(
        "Mauna Loa's CO₂",
        "Carbon dioxide in the air over Hawaii: monthly means of weekly readings (Keeling and Whorf, 2004).",
    ),
    "nile": Entry("The Nile", "Its yearly flow at Aswan, which fell just before 1900 (Cobb, 1978)."),
    "seat_belts": Entry(
        "Seat-belt law",
        "Car passengers killed or seriously injured each month in Great Britain. From February 1983 those in "
        "front had to wear a belt (Harvey and Durbin, 1986).",
    ),
    "rainfall": Entry(
        "Australian rain", "Yearly rainfall in four regions (Australian Bureau of Meteorology)."
    ),
    "us_spending": Entry(
        "US spending",
        "Quarterly growth of real spending and disposable income (Federal Reserve Bank of St. Louis).",
    ),
    "nottingham": Entry(
        "Nottingham's weather", "The mean air temperature of each month at the castle (Anderson, 1976)."
    ),
}
# The key of the question that each shows well.
SHOWS = {
    "lynx": "interval",
    "mauna_loa": "slope",
    "nile": "change",
    "seat_belts": "change",
    "rainfall": "compare",
    "us_spending": "regression",
    "nottingham": "futures",
}
EVENTS = {"seat_belts": "1983-02-01"}
SEARCHED = ("nile",)  # its date was found by looking at the data
SIMULATED = {key: Entry(process.label, process.description) for key, process in PROCESSES.items()}
SAMPLES = REAL | SIMULATED
DRAW = NumberField(
    "draw", "Draw", 0, 0, 2**32 - 1, 1, "Another number gives another series of the same kind."
)


@dataclass(frozen=True)
class SampleSeries:
    """``parameters``, the length ``n`` and the seed ``draw`` matter for a simulated series only."""

    key: str = "lynx"
    parameters: Mapping[str, float] = field(default_factory=dict)
    n: int = 480
    draw: int = 0

    def __post_init__(self) -> None:
        lookup(SAMPLES, self.key, "sample")
        default = PROCESSES.get(self.key)
        known = [parameter.name for parameter in default.parameters()] if default else []
        if not isinstance(self.parameters, Mapping) or not set(self.parameters) <= set(known):
            raise InputError(f"The settings of the sample {self.name} are: {', '.join(known) or 'none'}.")
        for name, value in self.parameters.items():
            NumberField(name, name, 0.0, -1e9, 1e9, 0.1).checked(value)  # the process knows the true range
        DRAW.checked(self.draw)
        if process := self.process:
            size_of(process).checked(self.n)
        elif (self.n, self.draw) != (SampleSeries.n, SampleSeries.draw):
            raise InputError(f"{self.name} is a real series, with no length or draw to set.")

    @property
    def name(self) -> str:
        return SAMPLES[self.key].label

    @property
    def description(self) -> str:
        return SAMPLES[self.key].help

    @property
    def process(self) -> Process | None:
        return None if self.key in REAL else replace(PROCESSES[self.key], **self.parameters)

    def read(self, options: Mapping[str, Any]) -> Reading:
        if process := self.process:
            return Reading(Series(process.simulate(self.n, rng=self.draw), name=self.name), Options())
        column = {"column": "kind"} if self.key == "old_faithful" else {}
        return read_file(sample_bytes(self.key), **{**column, **options})


def size_of(process: Process) -> NumberField:
    return NumberField("n", "Number of values", SampleSeries.n, MIN_VALUES, process.max_length, 100)
