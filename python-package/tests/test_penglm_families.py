"""Every family of penglm, against scikit-learn and through each method."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import softmax
from sklearn import linear_model, metrics

from nativepen import (
    NativePenWarning,
    assess_penglm,
    concordance,
    confusion_penglm,
    cv_penglm,
    penglm,
    roc_penglm,
    sim_penglm,
)
from penglm_support import MODELS, SHORT, draw_model
from support import TIGHT, assert_identical, folds, named, trial

UNSCALED = {"standardize": False, "lambda_": 0.05, "thresh": 1e-16}
NEWTON = {"tol": 1e-12, "solver": "newton-cholesky"}


@pytest.mark.parametrize(
    ("model", "alpha", "peer"),
    [
        ("poisson", 0, linear_model.PoissonRegressor(alpha=0.05, **NEWTON)),
        ("Gamma", 0, linear_model.GammaRegressor(alpha=0.05, **NEWTON)),
        ("multinomial", 0, linear_model.LogisticRegression(C=1 / 6, tol=1e-12, solver="newton-cg")),
        ("mgaussian", 0.5, linear_model.MultiTaskElasticNet(alpha=0.05, l1_ratio=0.5, tol=1e-13)),
    ],
)
def test_fits_are_scikit_learns(model, alpha, peer):
    x, y = draw_model(model)
    peer.fit(x, y)
    fit = penglm(x, y, alpha=alpha, **MODELS[model], **UNSCALED)
    assert_allclose(
        fit.coef().iloc[:, 0], np.column_stack([peer.intercept_, np.atleast_2d(peer.coef_)]).ravel(), atol=1e-6
    )
    means = getattr(peer, "predict_proba", peer.predict)(x)
    assert_allclose(fit.predict(x, 0.05, type="response"), means, atol=1e-5)


def test_limits_give_non_negative_least_squares():
    x, y = draw_model("gaussian")
    peer = linear_model.Lasso(alpha=0.05, positive=True, tol=1e-13).fit(x, y)
    assert_allclose(penglm(x, y, lower_limits=0, **UNSCALED).beta.toarray().ravel(), peer.coef_, atol=1e-6)
    by_name = penglm(named(x), y, upper_limits={"v0": 0.1}, **UNSCALED)
    assert_array_equal(by_name.coef(), penglm(named(x), y, upper_limits=[0.1] + [np.inf] * 5, **UNSCALED).coef())
    assert by_name.beta[0, 0] == pytest.approx(0.1)


@pytest.mark.parametrize("relax", [False, True], ids=["plain", "relaxed"])
@pytest.mark.parametrize("model", MODELS)
def test_every_method_works_and_survives_pickling(model, relax):
    x, y = draw_model(model)
    original = cv_penglm(named(x), y, nfolds=3, seed=1, keep=True, relax=relax, **MODELS[model], **SHORT)
    saved = pickle.dumps(original)
    assert b"scipy" not in saved
    cv = pickle.loads(saved)
    assert_identical(cv, original)
    fit, outputs = cv.fit, (3,) if cv.fit.outputs else ()

    rows = x if model == "cox" else np.column_stack([np.ones(120), x])
    assert_allclose(cv.predict(x), rows @ cv.coef().to_numpy().reshape(*outputs, -1).T, atol=1e-12)
    assert fit.predict(x[:1]).shape == (1, *outputs, 6)
    assert cv.fit_preval.shape == (120, *outputs, 6)
    assert_array_equal(fit.predict(type="nvars"), fit.df)
    assert [len(columns) for columns in fit.predict(type="nonzero")] == fit.df.tolist()
    assert fit.predict(type="vars", which=2) == [[f"v{j}" for j in fit.predict(type="nonzero")[2]]]

    assert_array_equal(fit.to_frame(return_zeros=True)["estimate"], fit.coef().to_numpy().ravel())
    assert len(fit.to_frame()) == np.count_nonzero(fit.coef())
    estimates = cv.summary("lambda_min").table["estimate"]
    assert_array_equal(estimates, cv.coef("lambda_min").loc[estimates.index].iloc[:, 0])
    assert "(lambda_min)" in repr(cv.summary("lambda_min"))
    assert "of deviance explained" in repr(fit.summary())
    assert ("%Dev R" in repr(fit), "Gamma  " in repr(cv)) == (relax, relax)


def test_several_outputs_carry_the_users_labels():
    x, y = draw_model("multinomial")
    fit = penglm(named(x), y, family="multinomial", **SHORT)
    assert repr(fit).startswith("Multinomial lasso for 3 classes: 120 rows")
    assert_array_equal(fit.coef().loc[20], np.vstack([fit.a0[1], fit.beta[1].toarray()]))
    assert_allclose(fit.predict(x, type="response"), softmax(fit.predict(x), axis=1))
    assert_array_equal(fit.predict(x, 0.03, type="class"), fit.classes[fit.predict(x, 0.03).argmax(axis=1)])
    counts = pd.get_dummies(y).astype(int)
    pd.testing.assert_frame_equal(penglm(named(x), counts, family="multinomial", **SHORT).coef(), fit.coef(), atol=1e-6)

    x, y = draw_model("mgaussian")
    fit = penglm(x, pd.DataFrame(y, columns=["a", "b", "c"]), family="mgaussian", offset=y / 2, **SHORT)
    assert fit.to_frame()["output"].unique().tolist() == ["a", "b", "c"]
    assert_allclose(fit.predict(x, 0.1, newoffset=y) - fit.predict(x, 0.1, newoffset=0 * y), y, atol=1e-12)


def test_plots_of_several_outputs_and_of_blends():
    x, y = draw_model("grouped")
    cv = cv_penglm(x, y, relax=True, gamma=[0, 1], nfolds=3, seed=1, **MODELS["grouped"], **SHORT)
    beta = np.array([matrix.toarray() for matrix in cv.fit.beta])
    active = beta.any(axis=(0, 2))

    def drawn(**options):
        return np.array([line.get_ydata() for line in cv.fit.plot(**options).lines[1:]])

    assert_array_equal(drawn(label=True), beta[:, active].reshape(-1, 6))
    assert_allclose(cv.fit.plot("norm", output=30).lines[1].get_xdata(), abs(beta).sum(axis=(0, 1)))
    assert_array_equal(drawn(output=30), beta[2, active])
    assert_allclose(drawn(type_coef="2norm"), np.linalg.norm(beta[:, active], axis=0))
    assert_array_equal(drawn(output=10, gamma=0), cv.fit.coef(gamma=0).loc[10].to_numpy()[1:][active])
    assert_array_equal([line.get_ydata() for line in cv.plot().lines[:2]], [c["cvm"] for c in cv.relaxed.statlist])
    with pytest.raises(ValueError, match="output is 'low'"):
        cv.fit.plot(output="low")


def test_a_cox_outcome_may_be_given_in_any_way():
    x, y = draw_model("cox")
    options = {
        "family": "cox",
        "foldid": folds(120),
        "strata": np.tile(["a", "b", "c"], 40),
        "cox_ties": "efron",
    } | SHORT
    expected = cv_penglm(x, y, **options)
    assert repr(expected).startswith("Stratified Cox (Efron's ties) lasso")
    for outcome in ((y["time"], y["event"]), pd.DataFrame(y)):
        assert_identical(cv_penglm(x, outcome, **options), expected)
    assert_allclose(cv_penglm(x, (np.zeros(120), y["time"], y["event"]), **options).cvm, expected.cvm, rtol=1e-6)
    with pytest.raises(ValueError, match='family="cox"'):
        penglm(x, y)
    with pytest.raises(ValueError, match="x and time have different indexes"):
        penglm(named(x), (pd.Series(y["time"])[::-1], y["event"]), family="cox")


def test_the_null_models_survival_curve_is_nelson_and_aalens():
    curves = penglm([[1], [3], [2], [4]], y := ([1, 2, 3, 4], [1, 1, 1, 0]), family="cox", lambda_=9).survfit(
        9, [[2]], x=[[1], [3], [2], [4]], y=y
    )
    assert_allclose(curves.cumhaz, [np.cumsum([1 / 4, 1 / 3, 1 / 2])])


def test_a_relaxed_fit_is_least_squares_on_the_columns_selected():
    x, y = draw_model("gaussian", p=20)
    cv = cv_penglm(x, y, relax=True, seed=1, thresh=TIGHT)
    (selected,) = cv.predict(type="nonzero")
    refit = linear_model.LinearRegression().fit(x[:, selected], y).predict(x[:, selected])
    assert_allclose(cv.predict(x, gamma=0), refit, atol=1e-4)
    blends = cv.relaxed
    assert_array_equal(cv.predict(x, "lambda_min"), cv.fit.predict(x, blends.lambda_min, gamma=blends.gamma_min))
    assert_array_equal(cv.predict(x, 0.1, gamma="gamma_min"), cv.fit.predict(x, 0.1, gamma=blends.gamma_min))
    assert_array_equal(cv.predict(x, 0.1), cv.fit.predict(x, 0.1, gamma=blends.gamma_1se))
    with pytest.raises(ValueError, match="gamma is 'best'"):
        cv.coef(gamma="best")


@pytest.mark.parametrize("model", ["binomial", "multinomial", "cox"])
def test_exact_predictions_are_those_of_a_fit_at_that_lambda(model):
    x, y = draw_model(model)
    options = {"weights": folds(120) + 1, "alpha": 0.5, "thresh": TIGHT} | MODELS[model]
    fit = penglm(x, y, nlambda=3, lambda_min_ratio=0.1, **options)
    exact = fit.predict(x, 0.004, exact=True, x=x, y=y, weights=options["weights"])
    assert_allclose(exact, penglm(x, y, lambda_=0.004, **options).predict(x, 0.004), atol=1e-5)
    with pytest.raises(ValueError, match="weights"):
        fit.coef(0.004, exact=True, x=x, y=y)
    with pytest.raises(ValueError, match="x goes with exact=True"):
        fit.coef(0.1, x=x, y=y)


def test_a_function_for_exclude_sees_each_training_set_and_only_the_rows_in_use():
    frame, coded, y = trial()
    frame.loc[3, "age"] = np.nan
    weights, seen = np.where(np.arange(120) == 5, 0, 2), []

    def spy(x, y, weights):
        seen.append((x, y, weights))
        return x.columns == "stage_mid"

    options = {"weights": weights, "missing": "drop", "nfolds": 3, "repeats": 2} | SHORT
    with pytest.warns(NativePenWarning):
        cv = cv_penglm(frame, y, exclude=spy, **options)
    assert len(seen) == 7
    assert_array_equal(seen[0][0], np.delete(coded, [3, 5], axis=0))
    for fold in range(3):
        assert_array_equal(seen[1 + fold][1], y[(cv.foldid != fold) & (cv.foldid >= 0)])
    assert not cv.fit.coef().loc["stage_mid"].any()


def test_each_fold_screens_its_own_rows():
    x, y = draw_model("gaussian", n=60, p=200)

    def weakest(x, y, weights):
        return np.argsort(abs(x.T @ (y - y.mean())))[:-10]

    cv = cv_penglm(x, y, exclude=weakest, foldid=folds(60), keep=True, lambda_=0.05, thresh=TIGHT)
    assert_identical(penglm(x, y, exclude=weakest, lambda_=0.05, thresh=TIGHT), cv.fit)
    for fold in range(4):
        rows = folds(60) != fold
        fit = penglm(x[rows], y[rows], exclude=weakest(x[rows], y[rows], None), lambda_=0.05, thresh=TIGHT)
        assert_allclose(cv.fit_preval[~rows], fit.predict(x[~rows]), atol=1e-6)


def test_assessment_is_scikit_learns():
    x, y = draw_model("binomial")
    cv, weights = cv_penglm(x, y, family="binomial", seed=1, **SHORT), folds(120) + 1
    risk, classes = cv.predict(x, type="response"), cv.predict(x, type="class")
    expected = {
        "lambda_": cv.lambda_1se,
        "deviance": 2 * metrics.log_loss(y, risk, sample_weight=weights),
        "class": 1 - metrics.accuracy_score(y, classes, sample_weight=weights),
        "auc": metrics.roc_auc_score(y, risk, sample_weight=weights),
        "mse": 2 * metrics.mean_squared_error(y == "yes", risk, sample_weight=weights),
        "mae": 2 * metrics.mean_absolute_error(y == "yes", risk, sample_weight=weights),
    }
    assert assess_penglm(cv, x, y, weights=weights).loc[0].to_dict() == pytest.approx(expected)
    curve = metrics.roc_curve(y == "yes", cv.predict(x), sample_weight=weights, drop_intermediate=False)
    assert_allclose(roc_penglm(cv, x, y, weights=weights)[["FPR", "TPR", "threshold"]], np.transpose(curve)[1:])

    x, y = draw_model("multinomial")
    fit = penglm(x, y, family="multinomial", **SHORT)
    tables = confusion_penglm(fit, x, y)
    assert_array_equal(tables.loc[4], metrics.confusion_matrix(y, fit.predict(x, which=4, type="class")).T)
    assert tables.columns.tolist() == [10, 20, 30]
    assert_array_equal(confusion_penglm(fit.predict(x), newy=y), tables)

    x, y = draw_model("cox")
    fit = penglm(x, y, family="cox", **SHORT)
    table = assess_penglm(fit, x, y)
    assert_allclose(table["deviance"], fit.deviance)
    assert table.loc[5, "C"] == pytest.approx(concordance(y, fit.predict(x, which=5)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"newy": None}, "newy is missing"),
        ({"newy": np.full(120, "maybe")}, "newy.*maybe"),
        ({"family": "poisson"}, "family is 'poisson', but the fit's is 'binomial'"),
        ({"object": np.zeros(120)}, "newx goes with a fit"),
        ({"weights": pd.Series(np.ones(120))[::-1]}, "newx and weights have different indexes"),
    ],
)
def test_assessment_refuses_what_does_not_fit(arguments, message):
    x, y = draw_model("binomial")
    fit = penglm(x, y, family="binomial", **SHORT)
    with pytest.raises(ValueError, match=message):
        assess_penglm(**{"object": fit, "newx": named(x), "newy": y} | arguments)


@pytest.mark.parametrize("model", ["poisson", "multinomial", "mgaussian", "cox", "negative binomial"])
def test_simulated_coefficients_are_recovered(model):
    data = sim_penglm(n=5000, p=3, nonzero=2, seed=1, **MODELS[model])
    beta = penglm(data.x, data.y, lambda_=0, **MODELS[model]).beta
    estimates = np.hstack([matrix.toarray() for matrix in (beta if isinstance(beta, tuple) else [beta])])
    assert_allclose(estimates, data.beta.reshape(3, -1), atol=0.12)  # Over four standard errors.
