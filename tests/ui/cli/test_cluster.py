"""A real Dask cluster on loopback gives exactly the serial results, even when it loses a worker."""

import argparse
import os
import threading
from pathlib import Path

import numpy as np
import psutil
import pytest

import tsboot_core as tb
from tsboot_core.studies.coverage import CoverageStudy
from tsboot_core.studies.fitted import fit_process
from tsboot_ui.cli import executors
from tsboot_ui.cli.main import main

distributed, dask = pytest.importorskip("distributed"), pytest.importorskip("dask")

FRUGAL = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.worker.memory.monitor-interval": "5s",
}
SERIES = tb.processes.AR1(0.6).simulate(120, rng=0)


@pytest.fixture(scope="module")
def client():
    """Three workers, since two tests kill one each and Dask does not always replace it."""
    # The scheduler opens an HTTP port even without a dashboard, and by default on every interface.
    with (
        dask.config.set(FRUGAL),
        distributed.LocalCluster(
            n_workers=3,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            silence_logs=50,
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


class KillAWorker:
    """A progress callback that, once, kills a worker which has unfinished tasks."""

    def __init__(self, client):
        client.wait_for_workers(2, timeout=300)
        self.client, self.pids, self.share = client, client.run(os.getpid), None

    def __call__(self, share):
        if self.share is None and (busy := [w for w, tasks in self.client.processing().items() if tasks]):
            worker = psutil.Process(self.pids[busy[0]])
            assert psutil.Process() in worker.parents()
            worker.kill()
            self.share = share


def connect(client):
    return executors.executor(argparse.Namespace(workers=None, scheduler=client.scheduler.address))


def test_the_command_writes_the_same_table(client, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = ["study", "--process", "ma2", "--runs", "15", "--resamples", "100", "--out"]
    assert main([*words, "serial.csv", "--workers", "1"]) == 0
    assert main([*words, "cluster.csv", "--scheduler", client.scheduler.address]) == 0
    assert Path("cluster.csv").read_bytes() == Path("serial.csv").read_bytes()


def test_a_worker_of_another_version_is_refused(client, monkeypatch):
    monkeypatch.setattr(tb, "__version__", "99")
    with pytest.raises(tb.InputError, match="Install tsboot 99 on every worker"), connect(client):
        pass


def test_a_study_survives_the_loss_of_a_worker(client):
    study = CoverageStudy(
        fit_process(SERIES), 100, methods=[tb.Moving(8), tb.Stationary(8)], n_runs=120, n_resamples=100
    )
    kill = KillAWorker(client)
    with connect(client) as pool:
        result = study.run(executor=pool, progress=kill)
    assert 0 < kill.share < 1
    assert repr(result.runs) == repr(study.run().runs)


def test_a_calibrated_interval_survives_the_loss_of_a_worker(client):
    settings = {"interval": "calibrated", "n_resamples": 600, "rng": 0}
    kill, serial = KillAWorker(client), tb.bootstrap(SERIES, tb.Median(), **settings)
    with connect(client) as pool:
        result = tb.bootstrap(SERIES, tb.Median(), executor=pool, progress=kill, **settings)
    assert 0 < kill.share < 1
    assert (result.low, result.high, result.calibration.level) == (
        serial.low,
        serial.high,
        serial.calibration.level,
    )
    assert np.array_equal(result.calibration.actual, serial.calibration.actual)


def test_losing_the_scheduler_while_waiting_for_a_worker_gives_one_message(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    words = ["study", "--process", "ma2", "--runs", "5", "--resamples", "100", "--out", "study.csv"]
    assert main([*words, "--workers", "1"]) == 0
    journal = Path("study.csv.journal").read_bytes()
    capfd.readouterr()
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 1)
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}, "silence_logs": 50}
    with distributed.LocalCluster(n_workers=0, host="127.0.0.1", **quiet) as empty:
        wait = distributed.Client.wait_for_workers

        def lose_the_scheduler(client, count):
            threading.Timer(0.2, empty.close).start()
            wait(client, count)

        monkeypatch.setattr(distributed.Client, "wait_for_workers", lose_the_scheduler)
        assert main([*words, "--scheduler", empty.scheduler_address]) == 2
    _, waiting, gone = capfd.readouterr().err.splitlines()
    assert "waiting for a worker" in waiting and "has gone" in gone
    assert Path("study.csv.journal").read_bytes() == journal
