"""Cross-validation against the same sums made from separate fits."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit
from sklearn.metrics import roc_auc_score

from nativepen import NativePenWarning, cv_penglm, penglm
from support import TIGHT, assert_identical, draw, folds, mean_of

GRID = np.geomspace(0.3, 0.003, 12)
MEASURES = {
    ("gaussian", "default"): lambda y, eta, w: np.average((y - eta) ** 2, weights=w),
    ("gaussian", "mae"): lambda y, eta, w: np.average(abs(y - eta), weights=w),
    ("binomial", "default"): lambda y, eta, w: np.average(2 * (np.logaddexp(0, eta) - y * eta), weights=w),
    ("binomial", "mse"): lambda y, eta, w: np.average(2 * (y - expit(eta)) ** 2, weights=w),
    ("binomial", "class"): lambda y, eta, w: np.average((eta > 0) != y, weights=w),
    ("binomial", "auc"): lambda y, eta, w: roc_auc_score(y, eta, sample_weight=w),
}


@pytest.mark.parametrize(("family", "measure"), MEASURES)
def test_the_curve_is_the_weighted_mean_over_folds(family, measure):
    x, y = draw(family)
    weights, foldid = np.random.default_rng(1).uniform(0.5, 2, 120), folds(120)
    options = {"family": family, "lambda_": GRID, "thresh": TIGHT}
    cv = cv_penglm(x, y, weights=weights, foldid=foldid, type_measure=measure, keep=True, returnY=True, **options)

    held_out, scores = np.empty((120, len(GRID))), []
    for test in foldid == np.arange(4)[:, np.newaxis]:
        held_out[test] = penglm(x[~test], y[~test], weights=weights[~test], **options).predict(x[test])
        scores.append([MEASURES[family, measure](y[test], eta, weights[test]) for eta in held_out[test].T])
    sizes = np.bincount(foldid, weights)
    mean = np.average(scores, axis=0, weights=sizes)
    error = np.sqrt(np.average((scores - mean) ** 2, axis=0, weights=sizes) / 3)

    assert_allclose(cv.fit_preval, held_out, atol=1e-5)
    assert_allclose(cv.Y, mean_of(family, held_out), atol=1e-5)
    assert_allclose([cv.cvm, cv.cvsd, cv.cvlo, cv.cvup], [mean, error, mean - error, mean + error], atol=1e-5)
    loss = -cv.cvm if measure == "auc" else cv.cvm
    best = loss.argmin()
    assert cv.index.tolist() == [best, np.flatnonzero(loss <= loss[best] + cv.cvsd[best])[0]]
    assert [cv.lambda_min, cv.lambda_1se] == GRID[cv.index].tolist()


def test_the_fit_is_that_of_all_rows(family):
    x, y = draw(family)
    assert_identical(cv_penglm(x, y, family=family, seed=1).fit, penglm(x, y, family=family))


def test_a_seed_fixes_the_folds_and_they_can_be_given_back():
    x, y = draw()
    cv = cv_penglm(x, y, nfolds=5, seed=7)
    assert np.bincount(cv.foldid).tolist() == [24] * 5
    assert_identical(cv_penglm(x, y, nfolds=5, seed=np.int64(7)), cv)
    assert_identical(cv_penglm(x, y, foldid=cv.foldid), cv)
    assert not np.array_equal(cv_penglm(x, y, nfolds=5, seed=8).foldid, cv.foldid)
    assert not np.array_equal(cv_penglm(x, y).foldid, cv_penglm(x, y).foldid)


@pytest.mark.parametrize("relabel", [lambda f: f + 1, lambda f: np.array(list("abcd"))[f], pd.Categorical, list])
def test_folds_may_have_any_labels(relabel):
    x, y = draw()
    assert_identical(cv_penglm(x, y, foldid=relabel(folds(120))), cv_penglm(x, y, foldid=folds(120)))


@pytest.mark.parametrize("relabel", [lambda id: id, lambda id: [f"patient {i}" for i in id], lambda id: id + 2**60])
def test_rows_with_one_id_share_a_fold(family, relabel):
    x, y = draw(family)
    cv = cv_penglm(x, y, family=family, id=relabel(np.arange(120) % 30), nfolds=5, seed=1)
    assert_array_equal(cv.foldid, np.tile(cv.foldid[:30], 4))
    assert set(cv.foldid) == set(range(5))


def test_repeats_steady_the_curve():
    x, y = draw(n=60)
    spread = [
        np.std([cv_penglm(x, y, lambda_=GRID, nfolds=3, repeats=repeats, seed=seed).cvm[-1] for seed in range(20)])
        for repeats in (1, 16)
    ]
    assert spread[1] < spread[0] / 2


def test_unused_rows_have_no_fold():
    x, y = draw()
    x[5, 0] = np.nan
    with pytest.warns(NativePenWarning):
        cv = cv_penglm(x, y, weights=np.arange(120) != 9, missing="drop", keep=True, seed=1)
    assert np.flatnonzero(cv.foldid == -1).tolist() == [5, 9]
    assert np.flatnonzero(np.isnan(cv.fit_preval[:, 0])).tolist() == [5, 9]
    with pytest.warns(NativePenWarning):
        again = cv_penglm(x, y, weights=np.arange(120) != 9, missing="drop", keep=True, foldid=cv.foldid)
    assert_identical(again, cv)


@pytest.mark.parametrize(("penalty", "default"), [("lasso", "lambda_1se"), ("MCP", "lambda_min")])
def test_methods_default_to_the_conventions_choice(penalty, default):
    x, y = draw()
    cv = cv_penglm(x, y, penalty=penalty, seed=1)
    assert cv.lambda_min < cv.lambda_1se
    chosen = getattr(cv, default)
    pd.testing.assert_frame_equal(cv.coef(), cv.fit.coef(chosen))
    assert_array_equal(cv.predict(x), cv.fit.predict(x, chosen))
    assert cv.summary().lambda_ == chosen
    pd.testing.assert_frame_equal(cv.coef(["lambda.min", "lambda_1se"]), cv.coef(which=cv.index))
    with pytest.raises(ValueError, match=r"s is 'best'.*lambda_min"):
        cv.coef("best")
