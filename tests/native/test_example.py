"""bindings/example.c."""

import re

import numpy as np
import pytest
from sklearn.linear_model import Lasso
from toolbox import BEST, LIBRARIES, ROOT, compile_c, run

import nativepen


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return compile_c(ROOT / "bindings" / "example.c", tmp_path_factory.mktemp("example") / "example", "-O2")


@pytest.fixture(scope="module")
def output(example):
    return run(example, LIBRARIES)


def printed(output, label):
    return re.search(rf"^{label}: (.+)$", output, flags=re.MULTILINE)[1]


def test_it_loads_the_best_library_unless_told_otherwise(example, output):
    assert printed(output, "Instruction set") == BEST
    assert printed(run(example, LIBRARIES, NATIVEPEN_ISA="portable"), "Instruction set") == "portable"


def test_it_prints_the_lasso_at_the_lambda_of_least_error(output):
    data = nativepen.sim_penglm(n=500, p=20, nonzero=3, seed=1)
    cv = nativepen.cv_penglm(data.x, data.y, seed=1)
    best = float(printed(output, "Best lambda"))
    assert best == pytest.approx(cv.lambda_min)
    assert float(printed(output, "Mean squared error")) == pytest.approx(min(cv.cvm))

    columns, estimates, truth = np.array(re.findall(r"^ +(\d+) +(\S+) +(\S+)$", output, flags=re.MULTILINE), float).T
    beta = np.zeros(20)
    beta[columns.astype(int)] = estimates
    scale = np.std(data.x, axis=0)
    assert beta == pytest.approx(Lasso(alpha=best, tol=1e-12).fit(data.x / scale, data.y).coef_ / scale, abs=1e-3)
    assert np.count_nonzero(truth) == 3


def test_it_reports_a_refusal(output):
    assert printed(output, "Refused").startswith("alpha")


def test_it_reports_a_missing_library(example, tmp_path):
    assert "libnativepen-portable.so" in run(example, tmp_path, status=1)
