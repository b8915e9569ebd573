"""tsboot run."""

import io
import json
import subprocess
import sys

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_ui.cli import run_arguments
from tsboot_ui.cli.main import main
from tsboot_ui.model import catalog, saving
from tsboot_ui.model.analysis import Analysis, File

LYNX = tb.sample_bytes("lynx")


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lynx.csv").write_bytes(LYNX)

    def run(words, piped=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(piped)))
        try:
            status = main(["run", *words.split(), "--workers", "1"])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def limits(text):
    record = json.loads(text)
    return record["estimate"], record["low"], record["high"]


def test_a_guess_is_asked_under_the_answer_with_the_flag_that_undoes_it(run):
    rows = (f"{2000 + row}\t2,{100 + 37 * row % 101}\n" for row in range(40))
    data = ("year\tx\n" + "".join(rows)).encode()
    assert "If not, add --decimal ,\n" in run("-", data)[1]
    out = run("- --decimal , --json", data)[1]
    assert 2 < limits(out)[0] < 3 and "ambiguous_numbers" not in out


def test_the_default_is_the_dashboards_and_the_same_twice(run):
    result = Analysis(File("lynx.csv", LYNX)).result()
    assert limits(run("lynx.csv --json")[1]) == (result.estimate, result.low, result.high)
    status, out, _ = run("lynx.csv")
    assert (status, out) == run("-", LYNX)[:2]
    assert (
        out.startswith("1,540 (95% interval: ") and "\nThe long-run average of lynx is about 1,540 (" in out
    )
    assert f"{result.low:.6g} to {result.high:.6g}" in out


def test_every_setting_reaches_the_core(run):
    words = "--statistic quantile:0.75 --scheme moving --block-length 9 --interval basic --level 90% "
    words += "--resamples 300 --seed 7 --window 1830..1930 --log --difference 2 --json"
    out = run(f"lynx.csv {words}")[1]
    series = tb.prepare(tb.read_series(LYNX), [tb.Window(1830, 1930), tb.Log(), tb.Difference(2)])
    result = tb.bootstrap(
        series,
        tb.Quantile(0.75),
        scheme=tb.Moving(9),
        interval="basic",
        confidence_level=0.9,
        n_resamples=300,
        rng=7,
    )
    assert limits(out) == (result.estimate, result.low, result.high)
    assert (json.loads(out)["block_length"], json.loads(out)["steps"]) == (9, list(series.steps))


@pytest.mark.parametrize(
    ("words", "step"),
    [
        ("--fill-gaps", tb.FillGaps()),
        ("--aggregate 3,max", tb.Aggregate(3, "max")),
        ("--box-cox -0.5", tb.BoxCox(-0.5)),
        ("--returns log", tb.Returns("log")),
        ("--detrend", tb.Detrend()),
        ("--remove-season 10,means", tb.RemoveSeason(10, "means")),
        ("--window ..1900", tb.Window(None, 1900)),
    ],
)
def test_preparing_options(run, words, step):
    out = run(f"lynx.csv {words} --scheme iid --resamples 50 --json")[1]
    assert limits(out)[0] == pytest.approx(tb.prepare(tb.read_series(LYNX), step).values.mean(), abs=1e-9)


def test_the_mean_of_a_detrended_series_comes_with_a_warning(run):
    assert "warning: Removing a trend" in run("lynx.csv --detrend --scheme iid --resamples 50")[2]


def test_notes_and_warnings_go_to_standard_error(run):
    piped = b"A title\nt;a;b\n" + "".join(f"{t};1;{t},5\n" for t in range(40)).encode()
    status, out, err = run("- --column b --missing 0,5 --missing -1 --scheme iid --json", piped)
    assert (status, limits(out)[0]) == (0, np.mean(np.arange(1, 40) + 0.5))
    assert "note: Skipped 1 line" in err
    assert "warning: The series does not look stationary" in err


def test_categories_give_a_proportion(run):
    piped = tb.sample_bytes("old_faithful")
    kinds = tb.read_series(piped).values
    assert limits(run("- --json --resamples 100", piped)[1])[0] == pytest.approx(np.mean(kinds == "long"))
    out = run("- --json --resamples 100 --statistic proportion:short,long", piped)[1]
    assert limits(out)[0] == pytest.approx(np.mean((kinds[:-1] == "short") & (kinds[1:] == "long")))


def test_the_category_counted_unasked_is_the_commonest(run):
    days = np.where(np.random.default_rng(0).random(200) < 0.78, "wet", "dry")
    record = json.loads(run("- --json --resamples 100", "\n".join(["day", *days]).encode())[1])
    assert (record["statistic_options"], record["estimate"]) == ({"pattern": ["wet"]}, np.mean(days == "wet"))


def test_a_saved_analysis_runs_and_can_be_changed(run):
    analysis = Analysis(File("x.csv", LYNX), steps=(tb.Log(),)).with_settings(
        scheme="circular", length=7, seed=3
    )
    saved = saving.dumps(analysis)
    assert limits(run("- --json", saved)[1])[1] == analysis.result().low
    assert limits(run("- --json --seed 0", saved)[1])[1] == analysis.with_settings(seed=0).result().low


def test_a_report_is_written(run, tmp_path):
    assert run("lynx.csv --report out.html --title Furs<b> --resamples 100 --sections")[0] == 0
    assert "Furs&lt;b&gt;" in (tmp_path / "out.html").read_text(encoding="utf-8")


def test_units_word_the_headline_without_a_report(run):
    assert "of catch is about 1,540 pelts" in run("lynx.csv --units pelts --subject catch")[1]


def test_a_name_cannot_steer_the_terminal(run):
    out = run("- --scheme iid", LYNX.replace(b"lynx", b"\x1b[2Jlynx"))[1]
    assert "[2Jlynx" in out
    assert "\x1b" not in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("absent.csv", "cannot be opened"),
        (".", "cannot be opened"),
        ("-", "empty"),
        ("lynx.csv --column hare", "“lynx”"),
        ("lynx.csv --statistic mode", "Choose from"),
        ("lynx.csv --statistic mean:3", "no settings"),
        ("lynx.csv --statistic quantile:2", "0.999"),
        ("lynx.csv --block-length 0", "Block length"),
        ("lynx.csv --block-length 114", "114"),
        ("lynx.csv --scheme iid --block-length 5", "no blocks"),
        ("lynx.csv --scheme moving --interval calibrated", "calibrated"),
        ("lynx.csv --level high", "Confidence level"),
        ("lynx.csv --resamples 100001", "100,000"),
        ("lynx.csv --resamples many", "--resamples"),
        ("lynx.csv --difference --log", "positive"),
        ("lynx.csv --window 1900", "START..END"),
        ("lynx.csv --title Furs", "--report"),
        ("lynx.csv --question maps", "trend"),
        ("lynx.csv --bandwidth 0.1", "--bandwidth"),
        ("lynx.csv --question trend --bandwidth 0.9", "0.25"),
        ("lynx.csv --question trend --statistic median", "plays no part"),
        ("lynx.csv --question trend --trend-block-length 5", "plays no part"),
        ("lynx.csv --question bands --scheme jackknife", "Choose from"),
        ("lynx.csv --question groups --cut 2050", "from 1829 to 1927"),
        ("lynx.csv --question groups --cut soon", "Give a number"),
        ("lynx.csv --report lynx.csv", "overwrite"),
        ("lynx.csv --report absent/out.html", "folder"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(run, words, cause):
    status, out, err = run(words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_help_names_everything_without_loading_the_numerical_libraries():
    script = (
        "import atexit, sys; from tsboot_ui.cli.main import main; "
        "atexit.register(lambda: print('numpy' in sys.modules)); main(['run', '--help'])"
    )
    out = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert out.endswith("False\n")
    for name in ("STATISTICS", "SCHEMES", "INTERVALS", "SELECTORS"):
        listed = {entry.partition(":")[0] for entry in getattr(run_arguments, name).split(", ")}
        assert listed == set(getattr(catalog, name))
