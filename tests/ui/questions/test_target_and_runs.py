"""One-sided limits, p-values and pooled runs, as the pages and the command word them."""

import json

import numpy as np
import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_ui import questions
from tsboot_ui.cli.main import main
from tsboot_ui.model.analysis import Analysis, File, Settings

FEW = Settings(n_resamples=300)
LYNX = tb.read_series(tb.sample_bytes("lynx"))
CHAINS = (5 + tb.processes.AR1(0.5).simulate(150, rng=0, size=3)).round(4)


def target(*steps, **options):
    return questions.named("target").answer(
        Analysis(steps=steps, settings=FEW).with_options("target", **options)
    )


def restarting(chains):
    tables = (pd.DataFrame({"step": range(1, len(one) + 1), "mu": one}) for one in chains)
    return File("runs.csv", pd.concat(tables).to_csv(index=False).encode())


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"alternative": "greater"}, "is about 1,540, and at least 1,"),
        ({"alternative": "greater", "null": 500}, "is above 500: "),
        ({"alternative": "less", "null": 500}, "missed: the long-run average of lynx is clearly above 500"),
        ({"null": 5000}, "is below 5,000: "),
        ({"null": 1500}, "could be on either side of 1,500"),
    ],
)
def test_the_headline_judges_the_target_by_the_limit(options, words):
    assert words in target(**options).headline()


def test_a_target_is_in_the_headlines_units():
    answer = target(tb.Log(), null=600)
    in_logs = tb.bootstrap(np.log(LYNX.values), n_resamples=300, rng=0)
    assert answer.record()["p_value"] == pytest.approx(in_logs.p_value(np.log(600)))
    with pytest.raises(tb.InputError, match="can never be"):
        target(tb.Log(), null=-1)


def test_a_side_or_a_null_on_the_command_line_asks_about_a_target(tmp_path, capsys):
    (path := tmp_path / "lynx.csv").write_bytes(tb.sample_bytes("lynx"))
    assert main(["run", str(path), "--alternative", "less", "--null=2500", "--json", "--workers", "1"]) == 0
    record, result = json.loads(capsys.readouterr().out), tb.bootstrap(LYNX, alternative="less", rng=0)
    assert (record["low"], record["high"], record["p_value"]) == (None, result.high, result.p_value(2500))


def test_a_file_of_runs_is_pooled_and_each_run_is_prepared():
    analysis = Analysis(restarting(CHAINS), steps=(tb.Window(51),), settings=FEW)
    answer = questions.likeliest(analysis).answer(analysis)
    assert answer.headline().startswith("Pooled over 3 runs") and not answer.cautions
    assert answer.result.high == tb.bootstrap(tb.Runs(CHAINS[:, 50:]), n_resamples=300, rng=0).high
    assert len(answer.chart().figure.data) == 4


def test_runs_that_disagree_say_so_in_the_headline():
    analysis = Analysis(restarting([*CHAINS[:2], CHAINS[2] + 3]), settings=FEW)
    answer = questions.named("runs").answer(analysis.with_options("pool_runs", alternative="less"))
    assert "at most" in answer.headline() and "the runs disagree" in answer.headline()
    assert np.isfinite(answer.chart().figure.data[0].x).all()


@pytest.mark.parametrize(
    ("names", "pooled"),
    [
        (["chain1", "chain2", "chain3"], ["chain1", "chain2", "chain3"]),
        (["mu run A", "mu run B", "wind"], ["mu run A", "mu run B"]),
        (["lp__", "mu", "sigma"], None),
        (["mu_run1", "mu_run2", "sd_run1"], None),
    ],
)
def test_columns_are_pooled_unasked_only_if_named_as_runs(names, pooled, tmp_path, capsys):
    pd.DataFrame(CHAINS.T, columns=names).to_csv(path := tmp_path / "draws.csv", index=False)
    command = ["run", str(path), "--question", "runs", "--json", "--workers", "1"]
    if pooled is None:
        assert main(command) != 0 and "--only" in capsys.readouterr().err
        pooled = names[1:]
        command += ["--only", names[1], "--only", names[2]]
    assert main(command) == 0
    assert list(json.loads(capsys.readouterr().out)["runs"]) == pooled
