"""Every sentence of every lesson step, against the numbers in its picture and against theory."""

import re

import numpy as np
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_ui.learn.lessons import LESSONS
from tsboot_ui.learn.lessons.envelope import N as SIMULATED_VALUES
from tsboot_ui.learn.lessons.lesson import Desk

STEPS = [(number, step) for number, lesson in LESSONS.items() for step in range(1, len(lesson.steps) + 1)]
QUANTITY = re.compile(
    r"\d|\b(half|halves|thirds?|quarter|times|twice|dozen|ten|three|often|most|longer|again)\b"
)


class ScriptedDesk(Desk):
    """Its controls stand where the step puts them."""

    def option(self, name, default, widget, label, **more):
        return self.script.get(name, default)


class Seen:
    """One step as a class sees it. ``says`` ticks off a phrase once its claim has been found true."""

    def __init__(self, number, step):
        lesson = LESSONS[number]
        desk = ScriptedDesk(number, 0, script=lesson.steps[step - 1].settings)
        self.number, self.settings = number, lesson.controls(desk)
        self.picture = lesson.picture(desk, **self.settings)
        self.text = f"{lesson.steps[step - 1].words()} {self.picture.finding} {self.picture.caption}"
        self.phrases = []

    def other(self, step):
        return Seen(self.number, step)

    def traces(self, name):
        return [trace for trace in self.picture.figure.data if name in trace.name]

    def y(self, name, position=0):
        return np.array(self.traces(name)[position].y, dtype=float)

    def read(self, pattern):
        """The numbers in a phrase, which the caller must then check."""
        found = re.search(pattern.replace("#", r"(−?[\d,]*\.?\d+)"), self.text)
        self.phrases.append(found[0])
        numbers = [float(number.replace("−", "-").replace(",", "")) for number in found.groups()]
        return numbers if len(numbers) > 1 else numbers[0]

    def says(self, phrase, true):
        assert phrase in self.text and true, phrase
        self.phrases.append(phrase)

    def unchecked(self):
        sentences = re.split(r"(?<=[.?]) ", self.text)
        claims = [s for s in sentences if QUANTITY.search(s) and not s.endswith("?")]
        return [claim for claim in claims if not any(phrase in claim for phrase in self.phrases)]

    def bars(self):
        """The limits of the hundred intervals, as drawn."""
        drawn = [*self.traces("Hits"), *self.traces("Misses")]
        low = np.concatenate([np.array(t.y) - np.array(t.error_y.arrayminus) for t in drawn])
        return low, np.concatenate([np.array(t.y) + np.array(t.error_y.array) for t in drawn])

    def hits(self):
        low, high = self.bars()
        return np.count_nonzero((low <= 0) & (high >= 0))

    def width(self):
        return np.median(np.diff(self.bars(), axis=0))


def near(value, target, share=0.1):
    return value == pytest.approx(target, rel=share)


def error_bars(seen, step):
    phi, n, hits = seen.settings["phi"], seen.settings["n"], seen.hits()
    shortfall = np.sqrt((1 - phi) / (1 + phi))
    long_run = 200 * stats.norm.cdf(1.96 * shortfall) - 100
    assert seen.read(r"# of 100 \w+ intervals hold") == hits
    if step != 5:
        seen.says("the 95% interval from one series", near(seen.width(), 2 * 1.96 / np.sqrt(n)))
        assert seen.read("run #% of such bars hit") == pytest.approx(long_run, abs=1)
    if phi:
        assert near(seen.read(r"worth (?:only|about) #"), n * shortfall**2, 0.05)
    if step == 1:
        seen.says("a 95% interval", near(seen.width(), 2 * 1.96 / np.sqrt(n)))
        seen.says("about half of them", near(hits, 50))
    if step == 2:
        seen.says("keeps its promise", 90 <= hits <= 99)
    if step == 3:
        seen.says("about a third of the length", near(shortfall, 1 / 3))
    if step == 4:
        assert seen.read("hold #% of the time with 200 values, and #%") == pytest.approx(
            [long_run] * 2, abs=1
        )
        seen.says("The axis has zoomed in", near(seen.width(), seen.other(1).width() / np.sqrt(10)))
        seen.says("they stay too short", near(hits, seen.other(1).hits(), 0.2))
    if step == 5:
        seen.says("about three times as long", 2.5 < seen.width() / seen.other(1).width() < 3.7)
        seen.says("about as often as promised", 90 <= hits <= 99)
        seen.says("the 95% interval from one series", near(seen.width(), 3.92 / shortfall / np.sqrt(n), 0.2))


def spread_of(trace):
    x = np.array(trace.x)
    return np.sqrt(np.cov(x, aweights=trace.y, ddof=0))


def blocks(seen, step):
    length, kept = seen.settings["length"], seen.y("Resamples, on average")
    assert seen.read("Blocks of # break # of the # links") == [length, 120 // length - 1, 119]
    if seen.settings["count"] == 1:
        assert seen.read("from # in the data to #") == pytest.approx(
            [seen.y("Data", 1)[1], kept[1]], abs=0.005
        )
    else:
        truth = tb.processes.DampedAR2(4, 60).simulate(120, rng=1, size=4000).mean(axis=1).std()
        spread = spread_of(seen.traces("Means")[0])
        assert near(seen.read("means spread by #"), spread, 0.05)
        assert near(seen.read("true one is #"), truth, 0.03)
        assert near(spread_of(seen.traces("The true spread")[0]), truth, 0.03)
    if step == 1:
        seen.says("the slow swings are gone", np.abs(kept[1:]).max() < 0.05)
    if step == 2:
        seen.says("Do that 1,000 times", seen.y("Means").sum() == 1000)
        seen.says("about a quarter as far", near(spread, truth / 4))
    if step == 3:
        seen.says("blocks of 5", {len(trace.x) for trace in seen.traces("Block ")} == {5})
    if step == 4:
        before = spread_of(seen.other(2).traces("Means")[0])
        assert near(seen.read("grows from # to #"), [before, spread], 0.05)
        seen.says("over half of the truth", before < truth / 2 < spread < 0.6 * truth)
    if step == 5:
        seen.says("Blocks of 10 reach about two thirds", near(spread, 2 / 3 * truth))


def best_length(seen):
    phi, n = seen.settings["phi"], seen.settings["n"]
    best = seen.traces("Best")[0].x[0]
    assert near(best, (1.5 * n * (2 * phi / (1 - phi**2)) ** 2) ** (1 / 3), 0.2)
    return best


def lengths(seen, step):
    average, best = seen.y("Average"), best_length(seen)
    singles = seen.y("Single series").reshape(-1, len(average) + 1)[:, :-1]
    assert seen.read("With # values the best block length is about #") == [seen.settings["n"], best]
    seen.says("Shorter blocks cut the memory", average[0] < average[best // 2] < average[best - 1] < 1)
    seen.says("Longer ones are too few", singles[:, -1].std() > 1.5 * singles[:, best].std())
    if step < 4:
        assert seen.read("Past about # the bias returns") == average.argmax() + 1
        assert average[-1] < average.max() - 0.1
    if step == 2:
        assert seen.read("Past about # the average sags") == average.argmax() + 1
        # Centring leaves the share 1 − length / n of the variance.
        seen.says("a block of 150 is over a third", near(average[-1], 1 - 150 / 400))
    if step == 3:
        assert seen.read("goes from # to #") == [best_length(seen.other(1)), best]
        seen.says("needs longer blocks", best > best_length(seen.other(1)))
        seen.says("the best is further off", seen.y("Best")[0] > seen.other(1).y("Best")[0])
    if step == 4:
        few, many = seen.read("from # at 400 values to # at 3,200")
        assert (few, many) == (best_length(seen.other(1)), best)
        seen.says("the cube root of n", near(many / few, 2, 0.15))


def turns(curve):
    return np.count_nonzero(np.diff(np.sign(np.diff(curve))))


def schemes(seen, step):
    moving, length = seen.y("Moving"), seen.settings["length"]
    if step <= 2:
        assert near(
            seen.read("a middle value # times as often"), 2 * moving[60] / (moving[0] + moving[-1]), 0.2
        )
        seen.says("draw all values alike", near(np.r_[seen.y("Circular"), seen.y("Stationary")], 1))
        seen.says("4,000 resamples", np.allclose(4000 * moving, np.round(4000 * moving)))
    if step == 2:
        assert seen.read("first # times on average, and the middle one #") == pytest.approx(
            moving[[0, 60]], abs=0.005
        )
        seen.says("40 hold a middle one", length == 40 and moving[0] < seen.other(1).y("Moving")[0])
    if step == 3:
        data = seen.y("Data")
        centre = np.convolve(data, np.ones(length) / length, "valid").mean()
        said = seen.read("centre on #, where the data's mean is #")
        assert said == pytest.approx([centre, data.mean()], abs=0.005)
        seen.says(
            "sits off the data's mean", abs(centre - data.mean()) > spread_of(seen.traces("Moving")[0]) / 2
        )
        seen.says("centre exactly on it", near(seen.traces("Stationary: centre")[0].x[0], data.mean(), 1e-9))
    if step == 4:
        assert seen.read("turns # times and the stationary one once") == turns(moving)
        seen.says("smooths the ripples away", turns(seen.y("Stationary")) == 1 < turns(seen.y("Circular")))
        valleys = np.flatnonzero(np.diff(np.sign(np.diff(moving))) > 0)
        seen.says("a cycle of 12", near(np.diff(valleys).mean(), 12, 0.2))


def zero_and_memory(seen):
    zero, memory = seen.read(r"zero within # \w+, but the memory lasts about #")
    assert zero == np.argmax(seen.y("Autocorrelation") <= 0)
    return zero, memory


def envelope(seen, step):
    zero, memory = zero_and_memory(seen)
    decay = seen.y("decay")
    seen.says("fallen to 0.1", near(decay[1] ** memory, 0.1, 0.15))
    if step < 4:
        assert near(memory, seen.settings["tau"] * np.log(10))
        seen.says("would cut most of it", zero < memory / 4)
        first_zero, first_memory = zero_and_memory(seen.other(1))
    if step == 1:
        seen.says("again and again", turns(seen.y("Autocorrelation")[: int(memory)]) >= 5)
        seen.says("some ten times as long", near(memory / zero, 10, 0.2))
    if step == 2:
        seen.says("twice as fast", 2 * seen.settings["tau"] == seen.other(1).settings["tau"])
        seen.says("The memory halves", near(memory, first_memory / 2) and zero == first_zero)
    if step == 3:
        assert seen.read("from lag # to lag #") == [first_zero, zero]
        assert seen.read("# steps before and # after") == [first_memory, memory]
        seen.says("about a quarter of a cycle", zero == np.ceil(seen.settings["period"] / 4))
    if step == 4:
        lynx, (low, high) = tb.read_series(tb.sample_bytes("lynx")), seen.read("from # years to # years")
        seen.says("from 20,000 values", SIMULATED_VALUES == 20_000)
        seen.says("has 114, about a dozen cycles", near(len(lynx) / tb.oscillation_period(lynx), 12))
        seen.says("a factor of three", zero < low and near([memory / low, high / memory], [3, 3], 0.15))


def bands(seen, step):
    lags = seen.settings["lags"]
    titles = " ".join(note.text for note in seen.picture.figure.layout.annotations)
    left, right = map(int, re.findall(r"(\d+)% stay inside", titles))
    shown = [np.isnan(seen.y(name)).sum() if seen.y(name).size else 0 for name in ("Inside", "Strays")]
    seen.says("60 of 1,000 resampled curves", sum(shown) == 60 and abs(shown[0] / 60 - left / 100) < 0.12)
    assert right == 95
    farthest = np.nanmax(np.abs(seen.y("Limits", 1)))
    if step == 1:
        seen.says("holds 95% of them", left == 95)
        seen.says(
            "the two bands are the same", np.allclose(seen.y("Limits"), seen.y("Limits", 1), equal_nan=True)
        )
        return
    assert seen.read("only #% of whole curves over # lags") == [left, lags]
    if step < 4:
        assert seen.read("wider band reaches #") == round(farthest, 2) > 1
    if step == 2:
        seen.says("fewer than nine curves in ten stay inside", left < 90)
    if step == 3:
        assert seen.read("only #% would stay") == round(100 * 0.95**lags) < left < 95
        assert seen.read("Here #% stay inside") == left
    if step == 4:
        seen.says("can stray past ±1", np.nanmax(seen.other(3).y("Limits", 1)) > 1)
        seen.says("can never pass it", farthest < 1)
        seen.says("still holds 95%", right == 95)


def scatter(seen):
    return np.sqrt(np.mean(np.r_[seen.y("Hits"), seen.y("Misses")] ** 2))


def drift(seen, step):
    n, hits, errors = seen.settings["n"], seen.hits(), seen.y("Error")
    assert seen.read("# of 100 bootstrap intervals") == hits
    assert near(seen.read("its error is #"), scatter(seen), 0.15)
    seen.says("ten stretches", near(seen.y("each tenth")[0], seen.y("First series")[: n // 10].mean(), 1e-6))
    if step == 1:
        seen.says("sixteen times the data cut it to a quarter", near(errors[2] / errors[0], 1 / 4, 1e-6))
        seen.says("about as often as promised", 90 <= hits <= 99)
        return
    assert near(seen.read("would give #"), n**-0.5, 0.01)
    if step == 2:
        seen.says("about a third of them miss", near(100 - hits, 33, 0.2))
    if step == 3:
        before = seen.other(2)
        seen.says("two thirds of the error", near(scatter(seen) / scatter(before), 2 / 3, 0.2))
        seen.says("most of them miss", hits < 50 < before.hits() and seen.width() < 0.5 * before.width())
    if step == 4:
        seen.says(
            "over four times as long, and hold again", seen.width() > 4 * seen.other(3).width() and hits >= 89
        )
        seen.says("really is that uncertain", near(seen.width(), 3.92 * scatter(seen), 0.3))


def unrelated(seen, step):
    alarms, x, y = 100 - seen.hits(), seen.y("x"), seen.y("y")
    assert seen.read("relation in # of 100 pairs") == alarms
    fit, (low, high) = stats.linregress(x, y), seen.bars()
    assert f"correlation: {fit.rvalue:.2f}" in str(seen.picture.figure.layout.annotations)
    assert 5 <= seen.read("pairs, # are at least") <= 20
    drawn = np.argmin(np.abs(low + high - 2 * fit.slope))
    ratio = (high - low)[drawn] / (2 * stats.t.ppf(0.975, 98) * fit.stderr)
    seen.says("the 95% interval for one pair's slope", ratio > 1 if step == 3 else near(ratio, 1, 1e-6))
    if step == 2:
        seen.says("Over half now seem related", alarms > 50)
        seen.says("100 separate coincidences", len(x) == 100)
    else:
        seen.says("false alarms are rare", alarms <= 10)
    if step == 3:
        assert near(scatter(seen), scatter(seen.other(2)), 1e-9)
        seen.says("over three times as long", seen.width() > 3 * seen.other(2).width())


def bars_are_whole_or_marked(seen):
    layout, (low, high) = seen.picture.figure.layout, seen.bars()
    bottom, top = layout[seen.traces("Hits")[0].yaxis.replace("y", "yaxis")].range
    places = np.concatenate([seen.traces(name)[0].x for name in ("Hits", "Misses")])
    above, below = (set(trace.x) for trace in seen.traces("Off the axis"))
    assert (above, below) == (set(places[high > top]), set(places[low < bottom]))
    said = re.search(r"(\d+) runs? off the axis", " ".join(note.text for note in layout.annotations))
    assert (int(said[1]) if said else 0) == len(above | below)


CHECKS = dict(enumerate((error_bars, blocks, lengths, schemes, envelope, bands, drift, unrelated), start=1))


@pytest.mark.parametrize(("number", "step"), STEPS)
def test_a_step_says_what_its_numbers_show(number, step):
    seen = Seen(number, step)
    CHECKS[number](seen, step)
    assert not seen.unchecked()
    if seen.traces("Hits"):
        bars_are_whole_or_marked(seen)


def test_the_right_answers_are_those_that_the_steps_show():
    answers = [lesson.prediction.choices[lesson.prediction.right] for lesson in LESSONS.values()]
    assert answers == [
        "About as often as before",
        "It gets wider",
        "It about doubles",
        "Even less often",
        "It stays about the same",
        "Between 36% and 95%",
        "Less often",
        "Over 50",
    ]
    for lesson in LESSONS.values():
        assert "ake a vote" in lesson.steps[lesson.prediction.step - 2].words()
