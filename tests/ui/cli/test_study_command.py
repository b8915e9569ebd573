"""``tsboot study``, and the places where long work runs."""

import argparse
import os
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import pytest

import tsboot_core as tb
from tsboot_core.samples import sample_bytes
from tsboot_core.studies.coverage import CoverageStudy
from tsboot_ui.cli import executors
from tsboot_ui.cli.main import main
from tsboot_ui.model import catalog, saving
from tsboot_ui.model.analysis import Analysis

ROOT = Path(__file__).parents[3]
QUICK = "--process ar1 --set phi=0.8 --n 80 --resamples 100 --scheme iid moving --block-length 4 10"


@pytest.fixture(autouse=True)
def in_a_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def study(words, place="--workers 1"):
    return main(["study", *words.split(), *place.split()])


def test_the_table_is_tidy_and_equals_the_librarys(capsys):
    assert study(f"{QUICK} --runs 40 --seed 3 --out a.csv") == 0
    table = pd.read_csv("a.csv")
    methods = [tb.IID(), tb.Moving(4), tb.Moving(10)]
    expected = CoverageStudy(
        tb.processes.AR1(0.8), 80, methods=methods, n_runs=40, n_resamples=100, rng=3
    ).run()
    assert table.scheme.tolist() == ["iid", "moving", "moving"]
    assert table.block_length.tolist()[1:] == [4, 10]
    assert table.coverage.tolist() == [record.coverage for record in expected.methods]
    assert table.median_width.tolist() == [record.median_width for record in expected.methods]
    assert "too low" in next(
        line for line in capsys.readouterr().out.splitlines() if line.startswith("Ignoring")
    )


def test_a_file_and_a_saved_analysis_get_a_stand_in(capsys):
    Path("lynx.csv").write_bytes(sample_bytes("lynx"))
    assert study("lynx.csv --runs 3 --scheme iid --statistic autocorrelation:2") == 0
    text = " ".join(capsys.readouterr().out.split())
    assert "3 series of 114 values. The true lag-2 autocorrelation is 0.214" in text
    assert "only a stand-in" in text
    Path("saved.json").write_bytes(
        saving.dumps(Analysis(steps=(tb.Log(),)).with_settings(confidence_level=0.9))
    )
    assert study("saved.json --runs 3 --scheme iid --out a.csv") == 0
    assert pd.read_csv("a.csv").loc[0, ["truth", "confidence_level"]].tolist() == pytest.approx(
        [6.686, 0.9], abs=1e-3
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "either a FILE"),
        ("missing.csv", "missing.csv"),
        ("--process ar1 --set phi", "as phi=0.8"),
        ("--process ar1 --set tau=3", "are: phi"),
        ("--process ar1 --set phi=1", "from -0.99 to 0.99"),
        ("--process ar1 --block-length 2.5", "whole numbers"),
        ("--process ar1 --block-length 500", "block length is 500"),
        ("--process ar1 --scheme iid --block-length 5", "with blocks"),
        ("--process ar1 --interval calibrated", "ar_sieve"),
        ("--process ar1 --statistic correlation", "two columns"),
        ("--process ar1 --out .", "is a folder"),
        ("--process ar1 --out missing/a.csv", "cannot be used"),
    ],
)
def test_bad_flags_are_explained(capsys, words, message):
    assert study(words) == 2
    assert message in capsys.readouterr().err


def test_no_other_file_is_overwritten(capsys):
    Path("data.csv").write_text("mine")
    assert study(f"{QUICK} --runs 2 --out data.csv") == 2
    assert Path("data.csv").read_text() == "mine"
    assert study(f"{QUICK} --runs 2 --out a.csv") == 0
    before = Path("a.csv").read_bytes()
    assert study(f"{QUICK} --runs 2 --out a.csv --seed 1") == 2
    assert "different study" in capsys.readouterr().err
    assert Path("a.csv").read_bytes() == before


@pytest.mark.skipif(sys.platform == "win32", reason="sends Ctrl-C to a process group")
def test_ctrl_c_in_local_processes_loses_nothing():
    command = [sys.executable, "-m", "tsboot_ui.cli.main", "study", *QUICK.split(), "--out", "a.csv"]
    journal = Path("a.csv.journal")
    with subprocess.Popen(
        [*command, "--runs", "100000", "--workers", "2"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        # A shell's background jobs ignore Ctrl-C, and their children would inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            while process.poll() is None and not (journal.exists() and journal.read_text().count("\n") > 30):
                time.sleep(0.02)
            os.killpg(process.pid, signal.SIGINT)
            complaint = process.communicate(timeout=90)[1]
        finally:
            process.kill()
    assert process.returncode == 130
    assert "same command again to resume" in complaint
    assert "Traceback" not in complaint
    saved = journal.read_text()
    runs = saved.count("\n") + 30
    assert study(f"{QUICK} --runs {runs} --out a.csv") == study(f"{QUICK} --runs {runs} --out b.csv") == 0
    assert Path("a.csv").read_bytes() == Path("b.csv").read_bytes()
    assert journal.read_text().startswith(saved)
    assert len(set(lines := journal.read_text().splitlines())) == len(lines)


def test_a_lost_local_worker_is_explained():
    with (
        pytest.raises(tb.InputError, match="worker process was ended"),
        executors.executor(argparse.Namespace(workers=2, scheduler=None)) as pool,
    ):
        pool.submit(os._exit, 1).result()


def test_without_dask_the_message_names_the_extra(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        assert study(QUICK, f"--scheduler tcp://127.0.0.1:{ours.getsockname()[1]}") == 2
    assert 'pip install "tsboot[dask]"' in capsys.readouterr().err


def test_a_scheduler_that_is_not_running_is_explained(monkeypatch, capsys):
    pytest.importorskip("distributed")
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:  # holds a port on which nothing listens
        ours.bind(("127.0.0.1", 0))
        assert study(QUICK, f"--scheduler tcp://127.0.0.1:{ours.getsockname()[1]}") == 2
    assert "No Dask scheduler answers" in capsys.readouterr().err


def test_the_table_names_schemes_as_the_flags_do():
    schemes = [catalog.make_scheme(key) for key in catalog.SCHEMES]
    result = CoverageStudy(tb.processes.BinaryAR(), 60, methods=schemes, n_runs=1, n_resamples=20).run()
    assert result.table().scheme.tolist() == list(catalog.SCHEMES)
