"""R and Python return the same bits, on any number of threads. Rscript must find nativepen in its libraries."""

import subprocess
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from nativepen import (
    cv_penglm,
    cv_pengroup,
    cv_psnr,
    penglm,
    pengroup_splits,
    penodds,
    psnr,
    psnr_odds,
    psnr_roc,
    psnr_stagewise,
    sim_penglm,
    sim_pengroup,
    sim_penodds,
    sim_psnr,
)

THREADS = [1, 2, 3]
pytestmark = pytest.mark.filterwarnings("ignore:The sampler.s effective sample size")


@cache
def r_results(threads):
    command = ["Rscript", "--vanilla", Path(__file__).with_name("results.R"), str(threads)]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert finished.returncode == 0, finished.stderr
    lines = map(str.split, finished.stdout.splitlines())
    return {name: np.array([float.fromhex(number) for number in numbers]) for name, *numbers in lines}


@cache
def python_results(threads):
    groups = {"pengroup": pengroup_cases(threads)} | {
        family: cases(family, threads) for family in ("gaussian", "binomial")
    }
    groups |= {"penodds": odds_cases(threads), "psnr": psnr_cases(threads)}
    return {
        f"{group}/{case}/{name}": np.asarray(values, dtype=float).ravel(order="F")
        for group, group_cases in groups.items()
        for case, results in group_cases
        for name, values in results.items()
    }


def cases(family, threads):
    path = partial(penglm, family=family, threads=threads)
    tuned = partial(cv_penglm, family=family, seed=3, keep=True, threads=threads)

    data = sim_penglm(n=400, p=600, family=family, seed=1, threads=threads)
    yield "simulation", {"x": data.x[:, [0, 1, 2, 3, 4, 599]], "y": data.y, "beta": data.beta}
    yield "wide", path_results(path(data.x, data.y, nlambda=30), data.x)
    yield "wide_cv", cv_results(tuned(data.x, data.y, nfolds=5, nlambda=20, lambda_min_ratio=0.1), data.x)

    x = np.ascontiguousarray(data.x[:, :30])  # Row-major, as numpy's arrays usually are and R's never.
    fit = path(x, data.y, alpha=0.5, weights=abs(data.x[:, 30]), offset=data.x[:, 31] / 4)
    yield "weighted", path_results(fit, x, data.x[:, 31] / 4)
    for penalty in ("adaptive", "MCP", "SCAD"):
        fit = path(x, data.y, penalty=penalty)
        yield penalty, path_results(fit, x) | {"mfdr": fit.mfdr(x, data.y)["mFDR"]}
        yield f"{penalty}_cv", cv_results(tuned(x, data.y, penalty=penalty, nlambda=20), x)
    yield "clustered_cv", cv_results(tuned(x, data.y, id=np.arange(400) % 100 + 1, repeats=2, nlambda=20), x)

    frame = as_frame(x)
    y = np.where(data.y, "yes", "no") if family == "binomial" else data.y
    yield "frame", path_results(path(frame, y, unpenalized="stage"), frame.iloc[:, ::-1])
    yield "frame_cv", cv_results(tuned(frame, y, penalty_factor={"site": 2}), frame.iloc[:, ::-1])


def pengroup_cases(threads):
    data = sim_pengroup(n=90, scenario=3, rho=0.3, seed=1)
    yield "simulation", {name: getattr(data, name) for name in ("y", "ytest", "beta", "group")}
    model = {"x": data.x, "y": data.y, "group": data.group - 1, "family": "binomial", "penalty": "grMCP"}
    model |= {"structure": "spline", "nlambda": 15, "nlambda2": 2, "nfolds": 3, "seed": 2, "warn": False}
    cv = cv_pengroup(**model, threads=threads)
    yield "cv", {"cvm": cv.to_frame()["estimate"], "coef": cv.fit.coef(), "df": cv.fit.df}
    yield "cv", {"link": cv.predict(data.xtest), "residuals": cv.residuals()}
    splits = pengroup_splits(**model, nsplits=2, threads=threads)
    yield "splits", {"test": splits.test, "predicted": splits.predicted, "auc": splits.metrics["auc"]}


def odds_cases(threads):
    data = sim_penodds(n=150, seed=1, threads=threads)
    yield "simulation", {"x": data.x, "time": data.y["time"], "status": data.y["event"], "c0": data.c0}
    frame, y = as_frame(data.x), (np.ceil(10 * data.y["time"]), data.y["event"])
    for method in ("exact", "laplace", "sampling"):
        fit = penodds(frame, y, method=method, nsim=4000, seed=2, nlambda=10, threads=threads)
        survival = fit.predict(frame.iloc[:, ::-1], type="survival")
        yield method, {"beta": fit.beta, "gcv": fit.gcv, "vcov": fit.vcov(), "survival": survival}


def psnr_cases(threads):
    data = sim_psnr(p=400, setting=2, rho=0.3, seed=1, threads=threads)
    cv = cv_psnr(data.x, data.y, nfolds=3, seed=3, nlambda2=15, threads=threads)
    yield "wide", {"coef": cv.coef(), "objective": cv.fit.grid["objective"], "cvm": cv.cvm, "foldid": cv.foldid}
    frame = as_frame(data.x)
    fit = psnr(frame, data.y, treatment="stage", modifiers=["dose"], threads=threads)
    results = {
        "prob": fit.predict(frame.iloc[:, ::-1], type="prob"),
        "odds": psnr_odds(fit, frame).to_frame()["odds_ratio"],
        "auc": psnr_roc(fit, frame, data.y).auc,
        "scad": psnr_stagewise(frame, data.y, method="scad", link="probit", nfolds=3, seed=3, threads=threads).coef(),
    }
    yield "trial", results


def path_results(fit, x, offset=None):
    between = (fit.lambda_[1] + fit.lambda_[2]) / 2
    return {
        "lambda": fit.lambda_,
        "coef": fit.coef(),
        "dev_ratio": fit.dev_ratio,
        "bic": fit.bic,
        "response": fit.predict(x, between, type="response", newoffset=offset),
    }


def cv_results(cv, x):
    return {
        "foldid": cv.foldid,
        "cvm": cv.cvm,
        "cvsd": cv.cvsd,
        "choices": [cv.lambda_min, cv.lambda_1se],
        "held_out": cv.fit_preval,
        "link": cv.predict(x),
    }


def as_frame(x):
    thirds = np.digitize(x, [-0.5, 0.5], right=True)
    return pd.DataFrame(
        {
            "dose": x[:, 0],
            "stage": pd.Categorical(np.array(["low", "mid", "high"])[thirds[:, 1]], ["mid", "low", "high"]),
            "site": np.array(["bern", "Zürich", "Åre"])[thirds[:, 2]],
            "treated": x[:, 3] > 0,
            "visits": np.floor(x[:, 4]).astype(int),
        }
    )


@pytest.mark.parametrize("threads", THREADS)
@pytest.mark.parametrize("results", [r_results, python_results], ids=["R", "Python"])
def test_results_have_the_bits_of_the_other_language_on_one_thread(results, threads):
    actual, expected = results(threads), (python_results if results is r_results else r_results)(1)
    assert actual.keys() == expected.keys()
    assert [name for name in expected if actual[name].tobytes() != expected[name].tobytes()] == []
