"""psnr from Python: its containers, labels and results. The R tests hold its numbers to glmnet and glm."""

import pickle
import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import expit
from sklearn.feature_selection import SelectFromModel
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from nativepen import PSNR, NativePenWarning, cv_psnr, psnr, psnr_compare, psnr_odds, psnr_roc, psnr_stagewise, sim_psnr

DATA = sim_psnr(p=12, setting=2, seed=1)
PASSED = np.nansum(DATA.y, axis=1).astype(int)
LEVELS = ["none", "ovulation", "pregnancy", "birth"]
FRAME = pd.DataFrame(DATA.x).add_prefix("x")


def trial(arms):
    """The second arm helps those with a high x0."""
    random = np.random.default_rng(1)
    treated = random.integers(2, size=len(FRAME))
    chance = expit(0.5 + 2 * treated * DATA.x[:, 0])
    return FRAME.assign(arm=arms[treated]), random.binomial(1, chance) * (1 + random.binomial(1, chance))


@given(st.integers(0, 10**6), st.integers(1, 5), st.floats(0.003, 0.05))
def test_without_nesting_each_stage_meets_the_lassos_conditions(seed, setting, lambda1):
    data = sim_psnr(300, 40, setting=setting, rho=0.5, seed=seed)
    fit = psnr(data.x, data.y, lambda1=lambda1, lambda2=0)
    residuals = np.nan_to_num(data.y - expit(fit.a0 + data.x @ fit.beta))
    scores = StandardScaler().fit_transform(data.x).T @ residuals / 300
    misses = np.where(fit.beta == 0, abs(scores) - lambda1, abs(scores - lambda1 * np.sign(fit.beta)))
    assert misses.max() < 1.001e-7


def test_maximum_likelihood_is_scikit_learns():
    fit = psnr_stagewise(DATA.x, DATA.y, method="mle")
    met = PASSED >= 1
    peer = LogisticRegression(C=np.inf, solver="newton-cholesky", tol=1e-12).fit(DATA.x[met], DATA.y[met, 1])
    np.testing.assert_allclose(fit.beta[:, 1], peer.coef_[0], atol=1e-8)
    table = fit.to_frame().query("stage == 'stage2'")
    np.testing.assert_array_equal(table["p_value"], [np.nan, *fit.p_value[:, 1]])


@pytest.mark.parametrize(
    ("y", "stages", "classes"),
    [
        (PASSED, ("stage1", "stage2", "stage3"), range(4)),
        (np.ascontiguousarray(DATA.y == 1), ("stage1", "stage2", "stage3"), range(4)),
        (pd.DataFrame(DATA.y, columns=LEVELS[1:]).astype("boolean"), tuple(LEVELS[1:]), range(4)),
        (pd.Categorical.from_codes(PASSED, LEVELS, ordered=True), tuple(LEVELS[1:]), LEVELS),
    ],
)
def test_every_form_of_the_outcome_gives_one_fit(y, stages, classes):
    fit, expected = pickle.loads(pickle.dumps(psnr(FRAME, y))), psnr(DATA.x, DATA.y)
    np.testing.assert_array_equal(fit.coef(), expected.coef())
    assert (fit.stages, fit.columns) == (stages, tuple(FRAME))
    likeliest = expected.predict(DATA.x, type="prob").argmax(axis=1)
    assert fit.predict(FRAME.iloc[:, ::-1], type="class").tolist() == [classes[k] for k in likeliest]
    np.testing.assert_array_equal(psnr_roc(fit, FRAME, y).auc, psnr_roc(expected, DATA.x, PASSED).auc)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"y": pd.Categorical(PASSED)}, "y: .*order"),
        ({"y": np.vstack([DATA.y[:7], [0, 1, 1], DATA.y[8:]])}, "y: row 7 is not nested.*stage 2"),
        ({"y": pd.Series(PASSED, index=FRAME.index + 1)}, "different indexes"),
        ({"lambda2": np.inf}, "nested = True"),
        ({"treatment": "dose"}, 'treatment: "dose" is not a column'),
        ({"penalty_factor": np.zeros(12)}, "penalty_factor"),
    ],
)
@pytest.mark.parametrize("fitter", [psnr, cv_psnr])
def test_bad_input_is_refused_in_pythons_words(fitter, arguments, message):
    with pytest.raises(ValueError, match=message):
        fitter(**{"x": FRAME, "y": PASSED} | arguments)


def test_cells_are_chosen_by_name_or_position_only():
    cv = cv_psnr(FRAME, PASSED, nfolds=3, seed=1, nlambda2=10)
    assert cv.index[0] == cv.to_frame()["estimate"].idxmin()
    np.testing.assert_array_equal(cv.predict(FRAME), cv.fit.predict(FRAME, which=cv.index[1]))
    np.testing.assert_array_equal(cv.coef("lambda_min"), cv.coef(which=cv.index[0]))
    assert "lambda_1se" in repr(cv)
    assert "no evidence of an effect" in repr(cv.summary())
    assert "No variable" in repr(cv.summary(which=0))
    with pytest.raises(ValueError, match="which"):
        cv.coef(0.1)
    with pytest.raises(TypeError, match="nestd"):
        cv_psnr(FRAME, PASSED, nestd=True)


def test_dropped_rows_are_in_no_fold():
    with pytest.warns(NativePenWarning, match="Dropped 1 of 500"):
        cv = cv_psnr(FRAME.drop(index=3).reindex(FRAME.index), DATA.y, missing="drop", nfolds=3, seed=1, nlambda2=5)
    assert (cv.fit.dropped.tolist(), cv.foldid[3]) == ([3], -1)
    np.testing.assert_array_equal(
        cv.cvm, cv_psnr(FRAME.drop(index=3), np.delete(PASSED, 3), nfolds=3, seed=1, nlambda2=5).cvm
    )


def test_a_support_is_matched_by_label():
    support = psnr(FRAME, PASSED).coef().iloc[1:] != 0
    fit = psnr_stagewise(FRAME, PASSED, method="mle", support=support.iloc[::-1])
    np.testing.assert_array_equal(fit.beta != 0, support)


@pytest.mark.parametrize(
    "arms",
    [np.array(["control", "drug"]), np.array([0.0, 1.0]), np.array([False, True]), pd.Categorical([9, 5], [9, 5])],
)
def test_the_recommended_arm_has_the_users_label(arms):
    x, y = trial(arms)
    fit = psnr(x, y, treatment="arm", modifiers=["x0", "x1"])
    assert fit.predict(x.iloc[:2].assign(x0=[-2, 2]), type="treatment").tolist() == list(arms)
    odds = psnr_odds(fit, x).to_frame().query("stage == 'stage1'").set_index("side")["odds_ratio"]
    assert odds["low"] < 0.5 < 2 < odds["high"]


def test_areas_are_scikit_learns():
    fit = psnr(DATA.x, DATA.y)
    chances = fit.predict(DATA.x.round(), type="cumulative")
    expected = [roc_auc_score(m < PASSED, chances[:, m]) for m in range(3)]
    np.testing.assert_allclose(psnr_roc(fit, DATA.x.round(), DATA.y, type="cumulative").auc, expected, rtol=1e-12)


def test_every_plot_draws():
    x, y = trial(np.array(["$a", "b$"]))
    cv = cv_psnr(x, y, treatment="arm", modifiers=["x0"], nfolds=3, seed=1, nlambda2=10)
    mle, empty = psnr_stagewise(x, y, method="mle"), psnr(x, y, lambda1=1, lambda2=0)
    comparison = psnr_compare(cv=cv, mle=mle, empty=empty)
    panelled = [cv.fit.plot("path"), empty.plot("path"), mle.plot("pvalues"), psnr_odds(cv, x).plot()]
    panelled.append(psnr_roc(cv, x, y).plot(psnr_roc(mle, x, y)))
    assert [len(ax.child_axes) for ax in panelled] == [2] * 5
    overlap = comparison.plot("overlap")
    shared = np.count_nonzero(cv.coef().iloc[1:-1], axis=0)
    assert [bar.get_height() for bar in overlap.containers[1]] == shared.tolist()
    for ax in [*panelled, overlap, cv.plot(), cv.fit.plot("criterion"), empty.plot(), comparison.plot()]:
        ax.figure.draw_without_rendering()


def test_the_estimator_is_the_function_and_works_in_scikit_learns_tools():
    np.testing.assert_array_equal(PSNR().fit(FRAME, PASSED).coef_.T, psnr(FRAME, PASSED).beta)
    tuned = PSNR(cv=3, random_state=1, s="lambda_min", nlambda2=10).fit(FRAME, PASSED)
    expected = cv_psnr(FRAME, PASSED, nfolds=3, seed=1, nlambda2=10).predict(FRAME, "lambda_min", type="prob")
    np.testing.assert_array_equal(tuned.predict_proba(FRAME), expected)
    assert PSNR(cv=StratifiedKFold(4), nlambda2=5).fit(FRAME, PASSED).fit_.foldid.max() == 3
    grid = {"psnr__lambda1": [1.0, 0.005]}
    search = GridSearchCV(make_pipeline(StandardScaler(), PSNR()), grid, scoring="neg_log_loss", cv=3).fit(
        FRAME, PASSED
    )
    assert search.best_params_ == {"psnr__lambda1": 0.005}
    assert SelectFromModel(PSNR(), threshold=1e-9).fit(FRAME, PASSED).get_support()[:6].all()


@pytest.mark.filterwarnings("ignore::nativepen.NativePenWarning")  # The checks' data are tiny.
@parametrize_with_checks([PSNR(nlambda2=10)])
def test_scikit_learns_checks(estimator, check):
    try:
        check(estimator)
    except (ValueError, AssertionError) as error:
        if not re.match("y: (has [01] stages?|has no failures in|holds text)", str(error.__cause__ or error)):
            raise
        pytest.skip("This check's y is not a count of two or more stages.")


def test_a_lambda_is_refused_in_favour_of_a_cell():
    data = sim_psnr(200, 9, seed=1)
    fit = psnr(data.x, data.y)
    with pytest.raises(ValueError, match="which"):
        fit.coef(s=0.1)
    with pytest.raises(ValueError, match="which"):
        fit.predict(data.x, s=0.1)
