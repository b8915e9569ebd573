import subprocess
import sys

import tsboot_core as tb

LYNX = """
import tsboot_core as tb
lynx = tb.read_series(tb.sample_bytes("lynx"))
print(*[w.kind for w in tb.bootstrap(lynx, scheme=tb.ARMAResidual(4, 4), n_resamples=200, rng=0).warnings])
"""


def test_a_fit_that_does_not_converge_gets_our_warning_and_no_other():
    # A fresh process, since it is the first import of statsmodels that switches its own warnings on.
    run = subprocess.run([sys.executable, "-c", LYNX], capture_output=True, text=True, check=True)
    assert "not_converged" in run.stdout.split()
    assert run.stderr == ""


def test_a_fit_that_converges_gets_none():
    x = tb.processes.AR1(0.5).simulate(200, rng=0)
    result = tb.bootstrap(x, scheme=tb.ARMAResidual(1, 1), n_resamples=200, rng=0)
    assert result.model.converged
    assert "not_converged" not in [warning.kind for warning in result.warnings]
