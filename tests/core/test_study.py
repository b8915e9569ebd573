"""Coverage studies: against theory, by brute force, on executors, and across interruptions."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tsboot_core as tb
from tsboot_core.samples import sample_bytes
from tsboot_core.studies.coverage import CoverageStudy
from tsboot_core.studies.fitted import fit_process

AR1 = tb.processes.AR1


def small(**changes):
    settings = {"process": AR1(0.5), "n": 60, "n_runs": 12, "n_resamples": 100}
    return CoverageStudy(**settings | {"methods": [tb.IID(), (tb.Moving(5), "basic")]} | changes)


def same(first, second):
    return repr(first.runs) == repr(second.runs) and first.table().equals(second.table())


class StopAfter:
    def __init__(self, calls):
        self.calls = calls

    def __call__(self, share):
        self.calls -= 1
        if not self.calls:
            raise KeyboardInterrupt


def test_ignoring_dependence_covers_what_theory_says():
    process, n = AR1(0.6), 400
    (record,) = small(process=process, n=n, methods=[(tb.IID(), "normal")], n_runs=400).run().methods
    narrowing = np.sqrt((1 - 0.6) / (1 + 0.6))
    assert record.coverage == pytest.approx(
        2 * stats.norm.cdf(1.96 * narrowing) - 1, abs=3.5 * record.coverage_error
    )
    assert record.relative_width == pytest.approx(narrowing, rel=0.15)


def test_the_summary_equals_a_count_by_hand():
    study = small(methods=[tb.BlockJackknife(4)], statistic=tb.Variance(), n_runs=50, confidence_level=0.8)
    (record,) = study.run().methods
    results = [
        tb.bootstrap(study.series(i), tb.Variance(), scheme=tb.BlockJackknife(4), confidence_level=0.8)
        for i in range(50)
    ]
    truth = 1 / (1 - 0.5**2)
    hits = sum(result.low <= truth <= result.high for result in results)
    assert study.truth == pytest.approx(truth)
    assert record.coverage == hits / 50
    assert record.too_low == sum(result.high < truth for result in results) / 50
    assert record.coverage + record.too_low + record.too_high == pytest.approx(1)
    assert record.median_width == pytest.approx(np.median([result.high - result.low for result in results]))
    wilson = stats.binomtest(hits, 50).proportion_ci(method="wilson")
    assert (record.coverage_low, record.coverage_high) == pytest.approx(wilson)


def test_more_runs_and_other_methods_change_no_earlier_result():
    few, many = small(methods=[(tb.Moving(5), "basic")], n_runs=5).run(), small().run()
    assert [run[0] for run in few.runs] == [run[1] for run in many.runs[:5]]
    assert few.runs != small(methods=[(tb.Moving(5), "basic")], n_runs=5, rng=1).run().runs


def test_an_executor_gives_the_serial_results():
    study = small(n_runs=25, methods=[None, tb.Stationary(4)])
    with ThreadPoolExecutor(3) as pool:
        assert same(study.run(executor=pool), study.run())


def test_results_stream_in_and_closing_cancels_the_rest():
    study = small(n_runs=2000)
    with ThreadPoolExecutor(1) as pool:
        futures, submit = [], pool.submit
        pool.submit = lambda *task: futures.append(submit(*task)) or futures[-1]
        stream = study.stream(executor=pool)
        first = next(stream)
        stream.close()
    assert 0 < study.result(first).methods[0].runs == len(first) < 2000
    assert futures[-1].cancelled()


def test_an_interrupted_study_resumes_with_nothing_lost(tmp_path):
    journal, shares = tmp_path / "journal", []
    with pytest.raises(KeyboardInterrupt):
        small().run(journal=journal, progress=StopAfter(7))
    assert same(small().run(journal=journal, progress=shares.append), small().run())
    assert shares == [done / 12 for done in range(8, 13)]


def test_a_finished_study_can_be_extended_and_cut_back(tmp_path):
    journal = tmp_path / "journal"
    for n_runs in (6, 12, 4):
        assert same(small(n_runs=n_runs).run(journal=journal), small(n_runs=n_runs).run())
    assert [json.loads(line)[0] for line in journal.read_text().splitlines()[1:]] == list(range(12))


def test_a_journal_cut_anywhere_resumes(tmp_path):
    journal, study = tmp_path / "journal", small(n_runs=3)
    whole = study.run(journal=journal)
    content = journal.read_bytes()
    first_line = content.index(b"\n")
    for end in {*range(0, len(content), 47), first_line, first_line + 1, len(content) - 1}:
        journal.write_bytes(content[:end])
        assert same(study.run(journal=journal), whole)
        assert same(study.run(journal=journal, progress=StopAfter(1)), whole)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"process": AR1(0.6)}, "process"),
        ({"n": 61}, "n = 60"),
        ({"statistic": tb.Median()}, "statistic"),
        ({"methods": [tb.IID(), (tb.Moving(6), "basic")]}, "methods"),
        ({"confidence_level": 0.9}, "confidence_level"),
        ({"n_resamples": 101}, "n_resamples"),
        ({"rng": 1}, "seed"),
    ],
)
def test_another_study_is_refused_and_the_journal_kept(tmp_path, changes, named):
    journal = tmp_path / "journal"
    small(n_runs=2).run(journal=journal)
    before = journal.read_bytes()
    with pytest.raises(tb.InputError, match=f"different study: it has {named}"):
        small(**changes).run(journal=journal)
    assert journal.read_bytes() == before


def test_another_file_is_not_taken_for_a_journal(tmp_path):
    (path := tmp_path / "data.csv").write_text("year,lynx\n1821,269")
    with pytest.raises(tb.InputError, match="not the journal"):
        small().run(journal=path)
    assert path.read_text() == "year,lynx\n1821,269"
    with pytest.raises(tb.InputError, match="cannot be used"):
        small().run(journal=tmp_path / "missing" / "journal")


def test_a_run_without_an_interval_is_a_miss_with_a_reason():
    study = small(methods=[(tb.Circular(5), "log_normal")], n_runs=20)
    (record,) = study.run().methods
    assert record.failed >= np.mean([study.series(i).mean() <= 0 for i in range(20)]) > 0
    assert record.coverage == 0
    assert "above zero" in record.failure


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"process": [1, 2, 3]}, "needs a process"),
        ({"n": 3}, "number of values"),
        ({"n_runs": 0}, "number of runs"),
        ({"methods": []}, "no methods"),
        ({"methods": ["moving"]}, "not a scheme"),
        ({"methods": [tb.Moving(60)]}, "block length is 60"),
        ({"methods": [(tb.Moving(5), "calibrated")]}, "does not go with Moving"),
        ({"statistic": tb.Correlation()}, "two columns"),
    ],
)
def test_bad_settings_are_refused_before_any_work(changes, message):
    with pytest.raises(tb.InputError, match=message):
        small(**changes)


def test_a_fitted_autoregression_has_the_series_memory_and_its_own_truth():
    lynx = tb.read_series(sample_bytes("lynx"))
    process = fit_process(lynx)
    # Yule–Walker reproduces the sample autocorrelations up to its order.
    assert process.autocorrelations(8) == pytest.approx(tb.acf(lynx, 8), abs=1e-6)
    runs = process.simulate(114, rng=0, size=2000)
    assert runs.mean() == pytest.approx(1538.018, abs=4 * runs.mean(axis=1).std() / np.sqrt(2000))
    assert 114 * runs.mean(axis=1).var() == pytest.approx(process.variance_of_mean(114), rel=0.12)
    assert process == fit_process(lynx.values) != fit_process(lynx.values + 1)


def test_a_study_of_a_fitted_threshold_model_centres_on_its_truth():
    process = fit_process(np.log(tb.read_series(sample_bytes("lynx")).values), "threshold")
    study = small(process=process, n=200, methods=[tb.BlockJackknife(10)], n_runs=25)
    estimates = [run[0].estimate for run in study.run().runs]
    assert np.mean(estimates) == pytest.approx(study.truth, abs=4 * np.std(estimates) / 5)


def test_a_fitted_chain_knows_the_share_of_a_pattern():
    eruptions = tb.read_series(sample_bytes("old_faithful"), column="kind")
    study = small(
        process=fit_process(eruptions), statistic=tb.Proportion(("long", "long")), methods=[tb.IID()]
    )
    observed = np.mean((eruptions.values[1:] == "long") & (eruptions.values[:-1] == "long"))
    assert study.truth == pytest.approx(observed, abs=0.01)
    assert study.run().methods[0].failed == 0
    with pytest.raises(tb.InputError, match="categories"):
        replace(study, statistic=tb.Mean())


def test_a_series_that_never_forgets_has_no_stand_in():
    with pytest.raises(tb.InputError, match="hardly forgets"):
        fit_process(np.arange(20_000.0))


def test_a_journal_begun_with_the_short_memory_default_is_finished_with_it(tmp_path):
    """The fixture stands for journals that users hold, and is never to be changed."""
    header, *lines = (Path(__file__).parent / "fixtures/short-default.journal").read_text().splitlines()
    journal = tmp_path / "journal"
    journal.write_text("\n".join([header, *lines[:3]]))
    study = small(process=AR1(0.9), methods=[None, tb.IID()], n_runs=8)
    resumed = study.run(journal=journal)
    saved = [json.loads(line)[1][0][:3] for line in lines]
    assert np.allclose([(run[0].estimate, run[0].low, run[0].high) for run in resumed.runs], saved, rtol=1e-9)
    assert resumed.study.methods[0].scheme == tb.Automatic(memory="short")
    with pytest.raises(tb.InputError, match="methods"):
        replace(study, methods=[tb.Automatic(memory="long"), tb.IID()]).run(journal=journal)
