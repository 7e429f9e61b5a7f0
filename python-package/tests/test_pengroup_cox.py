"""Cox models and sparse matrices in pengroup, and survival curves. R's tests compare them with coxph and grpreg."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.feature_selection import SelectFromModel
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from nativepen import (
    NativePenWarning,
    PenGroupCox,
    PenGroupRegressor,
    concordance,
    cv_pengroup,
    penglm,
    pengroup,
    pengroup_splits,
)

RANDOM = np.random.default_rng(1)
X = pd.DataFrame(RANDOM.normal(size=(120, 6)), columns=list("abcdef"))
GROUP = [1, 1, 2, 2, 3, 3]
TIME, EVENT = RANDOM.exponential(np.exp(X["b"] - X["a"])), RANDOM.random(120) < 0.8
Y = np.rec.fromarrays([EVENT, TIME], names=["dead", "days"])
STRATA = RANDOM.choice(["north", "south"], 120)


def test_every_form_of_the_outcome_gives_one_fit():
    expected = pengroup(X, Y, GROUP, family="cox", nlambda=5).coef()
    assert expected.index.tolist() == list("abcdef")
    spells = pd.DataFrame({"event": EVENT.astype(int), "stop": TIME, "start": 0})
    for y in [(TIME, EVENT), (np.zeros(120), TIME, EVENT), spells, spells.iloc[:, ::-1].to_numpy()]:
        assert_allclose(pengroup(X, y, GROUP, family="cox", nlambda=5).coef(), expected, atol=1e-9)


def test_cutting_each_row_into_two_spells_changes_nothing():
    rows = np.tile(np.arange(120), 2)
    spells = np.append(np.zeros(120), TIME / 3), np.append(TIME / 3, TIME), np.append(np.zeros(120), EVENT)
    cut = pengroup(X.iloc[rows], spells, GROUP, family="cox", strata=STRATA[rows], lambda_=0.02, thresh=1e-18)
    whole = pengroup(X, Y, GROUP, family="cox", strata=STRATA, lambda_=0.04, thresh=1e-18)
    assert_allclose(cut.coef(), whole.coef(), atol=1e-7)
    assert_allclose(
        cut.survfit(0.02, X, newstrata=STRATA).survival, whole.survfit(0.04, X, newstrata=STRATA).survival, 1e-5
    )


def test_curves_are_breslows_estimator_and_the_same_from_penglm():
    fit = pengroup(X, Y, family="cox", strata=STRATA, lambda_=0.05, thresh=1e-18)
    risk = fit.predict(X, 0.05, type="response")
    steps = EVENT / ((TIME[:, None] <= TIME) & (STRATA[:, None] == STRATA)).dot(risk)
    times = [0, 0.5, 2, 1e9]
    hazards = [[risk[i] * steps[(time >= TIME) & (STRATA[i] == STRATA)].sum() for time in times] for i in (7, 3)]
    new = {"newx": X.iloc[[7, 3]], "newstrata": STRATA[[7, 3]], "times": times}
    curves = pickle.loads(pickle.dumps(fit.survfit(0.05, **new)))
    assert_allclose(curves.cumhaz, hazards)
    assert_allclose(curves.to_frame()["survival"], np.exp(-np.ravel(hazards)))
    assert curves.labels == (7, 3)
    assert fit.survfit().labels == ("north", "south")
    assert len(curves.plot().lines) == 2
    other = penglm(X, Y, family="cox", strata=STRATA, lambda_=0.05, thresh=1e-18)
    assert_allclose(other.survfit(0.05, x=X, y=Y, strata=STRATA, **new).cumhaz, hazards, 1e-6)
    with pytest.raises(ValueError, match="newstrata: is needed"):
        fit.survfit(0.05, X)
    with pytest.raises(ValueError, match="times: must be 0 or more"):
        fit.survfit(times=[np.nan])


def test_a_tuned_cox_model_has_every_method():
    cv = cv_pengroup(X, Y, GROUP, family="cox", type_measure="C", nlambda=8, repeats=2, id=np.arange(120) // 2, seed=1)
    assert cv.cvm[cv.index[0], 0] == cv.cvm.max()
    assert cv.summary().table.index[0] == 1
    assert cv.fit.to_frame().iloc[0][["term", "group"]].tolist() == ["a", 1]
    assert cv.residuals().shape == (120,)
    assert f"{EVENT.sum()} events" in repr(cv)
    assert cv.plot().has_data()
    splits = pengroup_splits(X, Y, GROUP, family="cox", nlambda=5, nsplits=1, seed=1)
    assert splits.metrics["C"][0] == concordance(Y[splits.test[:, 0]], splits.predicted[:, 0])


def test_incomplete_rows_are_dropped_on_request():
    strata = np.where(np.arange(120) == 4, None, STRATA)
    with pytest.warns(NativePenWarning, match="Dropped 1 of 120"):
        fit = pengroup(X, Y, GROUP, family="cox", strata=strata, missing="drop", nlambda=4)
    kept = np.arange(120) != 4
    assert_array_equal(
        fit.coef(), pengroup(X[kept], Y[kept], GROUP, family="cox", strata=STRATA[kept], nlambda=4).coef()
    )


def test_the_cox_estimator_is_cv_pengroup():
    model = PenGroupCox(group=GROUP, cox_ties="efron", nlambda=8, cv=4, random_state=3).fit(X, Y, strata=STRATA)
    cv = cv_pengroup(X, Y, GROUP, family="cox", cox_ties="efron", strata=STRATA, nlambda=8, nfolds=4, seed=3)
    assert_array_equal(model.coef_, cv.coef().iloc[:, 0])
    assert model.score(X, Y) == concordance(Y, cv.predict(X))
    assert_array_equal(model.predict_survival_function(X, strata=STRATA), cv.survfit(newx=X, newstrata=STRATA).survival)


@pytest.mark.parametrize(("kind", "y"), [(PenGroupCox, Y), (PenGroupRegressor, np.log(TIME))])
def test_the_estimators_work_inside_scikit_learn(kind, y):
    model = kind(group=GROUP, strength=0.2)
    pipeline = make_pipeline(ColumnTransformer([("all", StandardScaler(), list("abcdef"))]), clone(model))
    search = GridSearchCV(pipeline, {f"{kind.__name__.lower()}__strength": [5.0, 0.1]}, cv=3).fit(X, y)
    assert search.best_index_ == 1
    assert SelectFromModel(model, threshold=1e-9).fit(X, y).get_feature_names_out().tolist() == ["a", "b"]


@pytest.mark.parametrize("layout", [sparse.csr_array, sparse.coo_matrix])
def test_a_sparse_matrix_gives_the_fit_of_the_dense_one(layout):
    x = np.where(np.abs(X) > 1, X, 0)
    dense, stored = (PenGroupCox(group=GROUP, strength=0.02, thresh=1e-18).fit(given, Y) for given in (x, layout(x)))
    assert_allclose(stored.predict(layout(x)), dense.predict(x), atol=1e-7)


def test_the_estimator_does_not_make_a_sparse_matrix_dense():
    x = sparse.csc_array((np.ones(100_000), (2 * np.arange(100_000), np.arange(100_000) // 2)), (200_000, 50_000))
    model = PenGroupRegressor(group=1 + np.arange(50_000) // 5, strength=1e-3).fit(x, x[:, :5].sum(axis=1))
    assert_array_equal(np.flatnonzero(model.coef_) // 5, 0)
