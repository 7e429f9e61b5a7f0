"""Group penalties: containers, labels, methods and estimators. R's tests check the optimality conditions."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.linear_model import PoissonRegressor
from sklearn.utils.estimator_checks import parametrize_with_checks

from nativepen import (
    NativePenWarning,
    PenGroupClassifier,
    PenGroupRegressor,
    cv_pengroup,
    pengroup,
    pengroup_splits,
)

RANDOM = np.random.default_rng(1)
X = pd.DataFrame(RANDOM.normal(size=(90, 9)), columns=list("abcdefghi"))
GROUP = np.array([0, 7, 2, 7, 2, 2, 7, 5, 2])
ETA = X["b"] + X["d"] - X["c"]
Y = ETA + RANDOM.normal(size=90)
CLASSES = pd.Series(np.where(Y > 0, "ill", "fit"))


def test_groups_keep_their_labels_however_they_are_given():
    expected = pengroup(X, Y, GROUP, nlambda=5)
    assert expected.groups == (2, 5, 7)
    assert expected.group.tolist() == [-1, 2, 0, 2, 0, 0, 2, 1, 0]
    by_name = pd.Series(GROUP, index=X.columns).iloc[::-1]
    for group in (GROUP.tolist(), GROUP.astype(float), by_name, by_name.to_dict(), by_name.astype("category")):
        fit = pengroup(X, Y, group, nlambda=5)
        assert fit.groups == expected.groups
        assert_array_equal(fit.coef(), expected.coef())
    assert pengroup(X, Y, GROUP.astype(str), nlambda=5).groups == ("2", "5", "7")


def test_a_frames_variables_are_its_default_groups():
    frame = pd.DataFrame({0: X["a"], "site": np.tile(["p", "q", "r"], 30)})
    fit = pengroup(frame, Y, nlambda=3)
    assert (fit.groups, fit.group.tolist()) == ((0, "site"), [0, 1, 1])
    assert_allclose(fit.group_multiplier, [1, np.sqrt(2)])


def test_structures_and_multipliers_may_be_given_by_label():
    common = {"lambda2": 2, "lambda_": [0.1, 0.01], "thresh": 1e-18}
    listed = pengroup(X, Y, GROUP, structure=["spline", "none", "smooth"], group_multiplier=[1, 2, 3], **common)
    structure = {7: np.diff(np.eye(3), axis=0), 2: np.diff(np.eye(4), 2, axis=0), 5: "none"}
    named = pengroup(X, Y, GROUP, structure=structure, group_multiplier={7: 3, 5: 2, 2: 1}, **common)
    assert_allclose(named.coef(), listed.coef(), atol=1e-8)


def test_unpenalised_poisson_is_scikit_learns():
    counts = np.random.default_rng(2).poisson(np.exp(ETA / 3))
    ours = PenGroupRegressor(family="poisson", group=GROUP, strength=0, thresh=1e-18).fit(X, counts)
    theirs = PoissonRegressor(alpha=0, solver="newton-cholesky", tol=1e-12).fit(X, counts)
    assert_allclose(ours.predict(X), theirs.predict(X), rtol=1e-6)


def test_methods_agree_with_the_fields_after_pickling():
    cv = cv_pengroup(X, CLASSES, GROUP, family="binomial", structure="smooth", nlambda=12, nlambda2=2, seed=1)
    cv = pickle.loads(pickle.dumps(cv))
    coefficients = cv.coef().iloc[:, 0]
    link = X @ coefficients.iloc[1:] + coefficients.iloc[0]
    assert_allclose(cv.predict(X.iloc[:, ::-1]), link)
    assert_array_equal(cv.predict(X, type="class"), np.where(link > 0, "ill", "fit"))
    assert_allclose((cv.residuals() ** 2).sum(), cv.fit.deviance[cv.index[0]])
    assert_allclose(cv.summary().table.loc[7, "norm"], np.linalg.norm(coefficients[["b", "d", "g"]]))
    best = cv.to_frame().sort_values("estimate").iloc[0]
    assert (best["lambda2"], best["lambda_"]) == (cv.lambda2_min, cv.lambda_min)
    assert cv.fit.to_frame().query("term == 'c'")["group"].unique().tolist() == [2]
    assert repr(cv).startswith("Binomial grLasso (smooth, lambda2 = ")
    assert len(cv.plot_curves().axes) == cv.fit.ngroups[cv.index[0]]
    assert len(cv.plot().lines) == 4
    assert len(cv.fit.plot(label=True).texts) == 4


def test_the_classifier_is_cv_pengroup():
    settings = {"group": GROUP, "structure": "spline", "nlambda": 10, "nlambda2": 3}
    model = PenGroupClassifier(cv=4, random_state=5, **settings).fit(X, CLASSES)
    cv = cv_pengroup(X, CLASSES, family="binomial", nfolds=4, seed=5, **settings)
    assert (model.lambda_, model.lambda2_) == (cv.lambda_min, cv.lambda2_min)
    assert_array_equal(model.predict_proba(X)[:, 1], cv.predict(X, type="response"))


def test_ranges_of_splits_merge_into_the_whole():
    def run(seed=1, **options):
        return pengroup_splits(X, CLASSES, GROUP, family="binomial", nlambda=8, nsplits=3, seed=seed, **options)

    whole, merged = run(), run(replicates=[2]).merge(run(replicates=range(2)))
    pd.testing.assert_frame_equal(merged.metrics, whole.metrics)
    assert_array_equal(merged.predicted, whole.predicted)
    assert whole.frequency[7] == 1
    assert_allclose(whole.frequency, whole.selected.mean(axis=1))
    assert_allclose(whole.summary(), whole.metrics.iloc[:, 3:].describe().loc[["mean", "std", "25%", "50%", "75%"]].T)
    assert "3 splits into 72 training and 18 test rows" in repr(whole)
    assert all(whole.plot(type).has_data() for type in ("roc", "metrics", "frequency"))
    with pytest.raises(ValueError, match="twice"):
        whole.merge(whole)
    with pytest.raises(ValueError, match="same settings and seed"):
        run(replicates=[0]).merge(run(seed=2, replicates=[1]))
    with pytest.raises(ValueError, match=r"^replicates.*2.*nsplits"):
        run(replicates=2)
    first = run(replicates=[0], structure="smooth", lambda2=[1, 2])
    assert first.merge(run(replicates=[1], structure="smooth", lambda2=np.array([1, 2]))).test.shape[1] == 2
    with pytest.raises(ValueError, match="same settings and seed"):
        first.merge(run(replicates=[1], structure="smooth", lambda2=[5, 9]))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"group": [1, 2]}, "group: has length 2, but x has 9 columns"),
        ({"group": {"a": 1}}, 'group: the value for column "b" is missing'),
        ({"group": GROUP, "group_multiplier": {2: 1, 5: 1, 8: 1}}, 'group_multiplier: has no value for group "7"'),
        ({"structure": "smooth"}, "lambda2: is needed"),
        ({"weights": pd.Series(np.ones(90), index=range(1, 91))}, "different indexes"),
    ],
)
def test_bad_input_is_refused_by_name(options, message):
    with pytest.raises(ValueError, match=message):
        pengroup(X, Y, **options)


def test_an_unfinished_fold_is_named():
    with pytest.warns(NativePenWarning) as caught:
        cv_pengroup(X, CLASSES, GROUP, family="binomial", lambda_=[0.01], maxit=1, warn=False, seed=1)
    assert any(str(warning.message).startswith("Fold 0.") for warning in caught)


@pytest.mark.filterwarnings("ignore::nativepen.NativePenWarning")  # The checks' data are tiny.
@parametrize_with_checks([PenGroupRegressor(), PenGroupClassifier()])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("labels", [[1.0, 2.0, 3.0], [2**60, 2**60 + 1, 2**60 + 2]])
def test_values_by_group_follow_their_labels(labels):
    x = np.random.default_rng(0).normal(size=(60, 12))
    y, group = x.sum(axis=1), np.repeat(labels, 4)
    structure, multipliers = ["none", "none", "smooth"], [1, 2, 9]
    in_order = pengroup(x, y, group, structure=structure, lambda2=1, group_multiplier=multipliers)
    by_label = pengroup(
        x,
        y,
        group,
        structure=pd.Series(structure, labels).iloc[::-1],
        lambda2=1,
        group_multiplier=dict(zip(labels[::-1], multipliers[::-1], strict=True)),
    )
    pd.testing.assert_frame_equal(by_label.coef(), in_order.coef())
