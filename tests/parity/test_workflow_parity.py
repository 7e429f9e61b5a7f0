"""stability, validate_fit and imputed_fit give R's bits on one thread in Python on three, for every estimator."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

import nativepen as pen


def run(name, estimator, x, y, **arguments):
    arguments |= {"seed": 5, "threads": 3}
    stable = pen.stability(estimator, x, y, replicates=3, keep=True, **arguments)
    yield f"{name}/stability", [stable.draws, stable.table["conf_low"]]
    for options in ({"outer_folds": 2}, {"resampling": "bootstrap", "replicates": 2}):
        checked = pen.validate_fit(estimator, x, y, **options, **arguments)
        yield f"{name}/{checked.resampling}", [checked.table["estimate"], checked.calibration["observed"]]
    pooled = pen.imputed_fit(estimator, [x, np.round(4 * x) / 4], y, **arguments)
    table = pooled.table.dropna(axis="columns", how="all")  # R leaves out the columns that do not apply.
    yield f"{name}/imputed", [table["estimate"], pooled.fitted, table.get("std_error")]


def python_results():
    tuning = {"nlambda": 10, "nfolds": 3}
    data = pen.sim_penglm(n=100, p=8, family="binomial", seed=1)
    yield from run("penglm", pen.cv_penglm, data.x, data.y, family="binomial", id=np.arange(100) % 50, **tuning)
    yield from run("pengroup", pen.cv_pengroup, data.x, data.y, group=np.arange(8) % 4 + 1, **tuning)
    data = pen.sim_penodds(n=80, seed=1)
    yield from run("cox", pen.cv_penglm, data.x, data.y, family="cox", s="lambda_min", **tuning)
    yield from run("penodds", pen.penodds, data.x, data.y, method="laplace", nlambda=10)
    data = pen.sim_psnr(n=300, p=9, seed=1)
    yield from run("psnr", pen.psnr, data.x, data.y, nlambda2=5)
    data = pen.sim_discnet(n=120, p=6, seed=1)
    yield from run("discnet", pen.discnet, data.x, data.y, alpha=1, nu_s=1, nperm=20, nlambda=5)
    data = pen.sim_smrt(n=150, beta=np.tile([[1], [0], [0.5]], 4), mixed=True, seed=1)
    x = data.x + pen.sim_penglm(n=150, p=3, nonzero=1, seed=1).x / 8
    yield from run("smrt", pen.smrt, x, data.y, nperturb=10, nperm=0)


@pytest.mark.filterwarnings("ignore::nativepen.NativePenWarning")  # Small samples: some replicates fail or warn.
def test_results_have_the_bits_of_the_other_language():
    command = ["Rscript", "--vanilla", Path(__file__).with_name("workflow.R")]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert finished.returncode == 0, finished.stderr
    expected = {
        name: list(map(float.fromhex, numbers)) for name, *numbers in map(str.split, finished.stdout.splitlines())
    }
    actual = dict(python_results())
    assert actual.keys() == expected.keys()
    for name, parts in actual.items():
        values = np.concatenate([np.ravel(part, order="F") for part in parts if part is not None])
        assert np.isfinite(values).any()
        np.testing.assert_array_equal(values, expected[name], err_msg=name)
