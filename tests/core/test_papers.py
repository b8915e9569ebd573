"""The machinery behind the comparisons with the papers."""

import pickle
from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np
import pytest

import tsboot_core as tb
from tsboot_core.studies.papers import EXHIBITS, reproduce
from tsboot_core.studies.papers.checks import (
    AGREES,
    DIFFERS,
    UNDECIDED,
    UNPUBLISHED,
    Claim,
    MonteCarlo,
    PaperNumber,
    share_of,
    simulated,
    summary_of,
)
from tsboot_core.studies.papers.study import Study


@pytest.mark.parametrize(
    ("check", "verdict"),
    [
        (PaperNumber("", "1.50", MonteCarlo(1.504)), AGREES),
        (PaperNumber("", "1849.3", MonteCarlo(1849.21)), AGREES),
        (PaperNumber("", "1.50", MonteCarlo(1.511)), DIFFERS),
        (PaperNumber("", "22", MonteCarlo(23)), DIFFERS),
        (PaperNumber("", "1.5", MonteCarlo(1.54)), AGREES),
        (PaperNumber("", "10.0", MonteCarlo(11.5, 0.3), 0.4), AGREES),
        (PaperNumber("", "10.0", MonteCarlo(8.4, 0.3), 0.4), DIFFERS),
        (PaperNumber("", "10.0", MonteCarlo(np.nan)), DIFFERS),
        (PaperNumber("", None, MonteCarlo(1)), UNPUBLISHED),
        (Claim("", "", MonteCarlo(2.1, 1)), AGREES),
        (Claim("", "", MonteCarlo(1.9, 1)), UNDECIDED),
        (Claim("", "", MonteCarlo(-2.1, 1)), DIFFERS),
        (Claim("", "", MonteCarlo(0, 0)), UNDECIDED),
    ],
)
def test_verdicts_allow_for_rounding_and_for_both_errors(check, verdict):
    assert check.verdict == verdict


def test_errors_match_their_closed_forms():
    values = np.random.default_rng(0).normal(0, 2, 400)
    assert summary_of(np.mean, values).error == pytest.approx(2 / np.sqrt(400), rel=0.2)
    assert summary_of(np.std, values).error == pytest.approx(2 / np.sqrt(800), rel=0.2)
    assert share_of(values > 0).error == pytest.approx(0.5 / np.sqrt(400), rel=0.01)
    assert share_of(np.ones(10)).error > 0.05
    assert simulated("", "1", MonteCarlo(1, 0.1, 400), 100).paper_error == pytest.approx(0.2)


class Elsewhere(Executor):
    """Pickles each task, as a pool of processes does."""

    def map(self, task, *arguments):
        return map(pickle.loads(pickle.dumps(task)), *arguments)


# These only repeat another's code on longer series, or are run by test_papers_findings.py.
COVERED_ELSEWHERE = ("kunsch-mean-480", "kunsch-median-480", "buhlmann-linear", "buhlmann-nonlinear")


@pytest.mark.parametrize("key", [key for key in EXHIBITS if key not in COVERED_ELSEWHERE])
def test_every_exhibit_computes_its_checks_and_figures(key):
    shares = []
    result = EXHIBITS[key].compute(Study(2, False, np.random.SeedSequence(0), shares.append, Elsewhere()))
    assert np.isfinite([(check.ours.value, check.ours.error) for check in result.checks]).all()
    assert len({check.label for check in result.checks}) == len(result.checks) > 1
    assert all(plot.sentence.endswith(".") for plot in result.plots)
    assert shares == sorted(shares)
    assert shares[-1:] == [1] * EXHIBITS[key].simulated


def test_the_seed_decides_the_result_and_the_executor_does_not():
    def ours(**options):
        return [check.ours for check in reproduce("politis-histograms", runs=6, **options).checks]

    with ThreadPoolExecutor(2) as pool:
        assert ours(rng=1) == ours(rng=1, executor=pool) != ours(rng=2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exhibit": "efron"}, "no exhibit called 'efron'"),
        ({"exhibit": "politis-band", "size": "huge"}, "quick, full"),
        ({"exhibit": "politis-band", "runs": 1}, "number of runs"),
        ({"exhibit": "politis-band", "rng": -1}, "seed"),
    ],
)
def test_bad_settings_are_explained(options, message):
    with pytest.raises(tb.InputError, match=message):
        reproduce(**options)
