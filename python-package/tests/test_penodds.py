"""The proportional-odds model, and what survival models share."""

import dataclasses
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import sklearn
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import linprog
from scipy.special import expit
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.feature_selection import SelectFromModel
from sklearn.model_selection import GridSearchCV, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

from nativepen import NativePenWarning, PenOdds, concordance, penodds, sim_penodds
from support import assert_identical, named, output_of

DATA = sim_penodds(90, beta=[-1.2, 0, 1, 0], seed=1)
X, Y = named(DATA.x), DATA.y
TIME, EVENT = Y["time"], Y["event"]
QUICK = {"nlambda": 8, "method": "laplace"}


def ordered_pairs(time, event):
    return np.nonzero(event[:, None] & ((time[:, None] < time) | ((time[:, None] == time) & ~event)))


@pytest.fixture(scope="module")
def fit():
    return penodds(X, Y, **QUICK)


@pytest.mark.parametrize(
    "y",
    [
        (TIME, EVENT),
        (TIME.tolist(), EVENT.astype(int).tolist()),
        (pd.Series(TIME), pd.DataFrame({"dead": pd.array(EVENT, dtype="boolean")})),
        np.column_stack([TIME, EVENT]),
        pd.DataFrame({"days": TIME, "dead": EVENT}),
        pd.DataFrame({"dead": EVENT.astype(int), "days": TIME}),
        np.rec.fromarrays([TIME, EVENT], names="days,dead"),
        Y.astype([("Status", "?"), ("Survival_in_days", ">f8")]),
    ],
)
def test_every_form_of_the_outcome_gives_one_fit(fit, y):
    assert_identical(penodds(X, y, **QUICK), fit)


def test_a_time_of_zeros_and_ones_is_never_guessed():
    late, event = (np.median(TIME) < TIME).astype(int), EVENT.astype(int)
    expected = penodds(X, (late, event), **QUICK)
    for y in ({"Status": event, "b": late}, {"a": event, "time": late}, {"a": EVENT, "b": late}):
        assert_identical(penodds(X, pd.DataFrame(y), **QUICK), expected)
    with pytest.raises(ValueError, match="either could be the time"):
        penodds(X, pd.DataFrame({"a": late, "b": event}))


@pytest.mark.parametrize(
    ("y", "words"),
    [
        ((EVENT, TIME), "status values other than 0 and 1"),
        ((TIME, 0 * TIME), "no events"),
        ((np.r_[TIME[:-1], -1], EVENT), "negative time, the first in row 89"),
        ((np.r_[np.nan, TIME[1:]], EVENT), "missing value"),
        (np.ma.masked_array(Y, [(False, row == 2) for row in range(90)]), "missing value.*row 2"),
        ((TIME, EVENT[1:]), "has 89 rows"),
        ((pd.to_timedelta(TIME, "D"), EVENT), "timedelta"),
        ((TIME, np.where(EVENT, "dead", "alive")), "must be numbers"),
        ((pd.Series(TIME), pd.Series(EVENT)[::-1]), "different indexes"),
        (TIME, "right-censored"),
        (np.column_stack([TIME, TIME + 1, EVENT]), "right-censored"),
    ],
)
def test_an_outcome_that_cannot_be_used_is_refused(y, words):
    with pytest.raises(ValueError, match=words):
        penodds(X, y)


@given(st.integers(0, 10**6), st.sampled_from(["exact", "laplace"]))
def test_no_estimate_is_returned_where_a_linear_program_finds_separation(seed, method):
    random = np.random.default_rng(seed)
    x = random.integers(0, 3, (12, 3)).astype(float)
    time, event = x @ [6, -6, 3] + random.integers(15, 19, 12), random.random(12) < 0.8
    earlier, later = ordered_pairs(time, event)
    gaps = x[later] - x[earlier]
    assume(linprog(gaps.sum(axis=0), A_ub=gaps, b_ub=np.zeros(len(gaps)), bounds=(-1, 1)).fun < -1e-7)
    with pytest.raises(ValueError, match=r"monotone|collinear|too few events"):
        penodds(x, (time, event), penalty="none", method=method)


@given(st.lists(st.tuples(st.integers(0, 5), st.booleans(), st.integers(-2, 2)), min_size=2, max_size=30))
def test_concordance_counts_every_pair(rows):
    time, event, risk = map(np.array, zip(*rows, strict=True))
    earlier, later = ordered_pairs(time, event)
    if len(earlier) == 0:
        with pytest.raises(ValueError, match=r"no events|no ordering"):
            concordance((time, event), risk)
    else:
        assert concordance((time, event), risk) == pytest.approx((np.sign(risk[earlier] - risk[later]).mean() + 1) / 2)


def test_methods_agree_with_the_fields(fit):
    link = DATA.x @ fit.coef()
    assert_allclose(fit.predict(X.iloc[:, ::-1]), link)
    assert_allclose(fit.predict(X, type="response"), np.exp(link))
    curves = fit.predict(X, type="survival")
    assert_allclose(curves, expit(-link[:, None] - fit.baseline["logodds"]))
    medians = np.where(curves[:, -1] <= 0.5, fit.baseline["time"][(curves <= 0.5).argmax(axis=1)], np.nan)
    assert_array_equal(fit.predict(X, type="quantile")[:, 0], medians)
    assert_allclose(fit.coef(fit.lambda_[1:3].mean()), fit.beta[:, 1:3].mean(axis=1))
    assert_allclose(np.diag(fit.vcov()), np.nan_to_num(fit.se) ** 2)
    assert fit.to_frame().term.tolist() == ["v0", "v2"]
    assert_array_equal(fit.summary().table, fit.to_frame(return_zeros=True).set_index("term"))
    assert f"{fit.beta[0, fit.index]:#.3g} ({fit.se[0]:#.3g})" in repr(fit.summary())
    assert "v2" in repr(fit)
    assert "No column" in repr(penodds(X, Y, penalty="lasso", lambda_=9).summary())
    with pytest.raises(ValueError, match="refit with that lambda_"):
        fit.predict(X, 0.1, type="quantile")


def test_columns_can_be_named_in_options():
    fit = penodds(X, Y, init={"v0": 0, "v1": 0, "v2": 1, "v3": 1}, unpenalized="v1", exclude=["v3"], **QUICK)
    assert (fit.init, fit.to_frame().term.tolist()) == ("user", ["v1", "v2"])


def test_plots_show_the_numbers_of_the_fit(fit):
    assert_array_equal(fit.plot("criterion").lines[0].get_ydata(), fit.bic)
    assert_array_equal(fit.plot().lines[1].get_ydata(), fit.beta[0])
    assert_array_equal(fit.plot("baseline").lines[0].get_ydata()[:-1], fit.baseline["logodds"][:-1])
    assert_array_equal(fit.plot("survival", X[:2]).lines[1].get_ydata()[1:], fit.predict(X, type="survival")[1])


def test_pickles_open(fit):
    """The saved file is of format 1. Never write it again."""
    for result in (fit, fit.summary(), DATA):
        assert_identical(pickle.loads(pickle.dumps(result)), result)
    pytest.importorskip("numpy._core")  # The file was written under numpy 2.
    saved = pickle.loads((Path(__file__).parent / "saved" / "penodds-1.pickle").read_bytes())
    assert vars(saved).keys() == {field.name for field in dataclasses.fields(saved)}
    assert_allclose(saved.predict(X, type="survival"), fit.predict(X, type="survival"), atol=1e-6)


def test_a_signal_stops_a_long_fit():
    script = """
        import signal
        from nativepen import penodds, sim_penodds
        data = sim_penodds(2000, seed=1)
        signal.signal(signal.SIGALRM, signal.default_int_handler)
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        try:
            penodds(data.x, data.y, method="exact", nlambda=100_000)
        except KeyboardInterrupt:
            print(penodds(data.x, data.y).nobs)
    """
    assert output_of(script) == "2000"


def test_the_estimator_is_the_function(fit):
    model = clone(PenOdds(**QUICK)).fit(X, Y)
    assert_identical(model.fit_, fit)
    assert_array_equal(model.coef_, fit.coef())
    assert (model.lambda_, model.feature_names_in_.tolist()) == (fit.lambda_best, list(X))
    assert model.score(X, Y) == fit.concordance
    assert_array_equal(model.predict_survival_function(X), fit.predict(X, type="survival", times=model.unique_times_))
    with pytest.raises(ValueError, match=r"strength.*negative"):
        PenOdds(strength=-1).fit(X, Y)
    with pytest.warns(NativePenWarning, match="paired by position"):
        model.fit(X, pd.DataFrame(Y, index=X.index[::-1]))


def test_the_estimator_works_with_scikit_learn():
    pipeline = make_pipeline(ColumnTransformer([("scaled", StandardScaler(), list(X))]), PenOdds(**QUICK))
    search = GridSearchCV(pipeline, {"penodds__strength": [9, 0.01]}, cv=3).fit(X, Y)
    assert search.cv_results_["mean_test_score"][0] == 0.5
    assert search.best_params_ == {"penodds__strength": 0.01}
    assert SelectFromModel(PenOdds(**QUICK), threshold=1e-9).fit(X, Y).get_feature_names_out().tolist() == ["v0", "v2"]


@pytest.mark.skipif("enable_metadata_routing" not in sklearn.get_config(), reason="needs metadata routing")
def test_an_offset_is_routed():
    with sklearn.config_context(enable_metadata_routing=True):
        model = PenOdds(**QUICK).set_fit_request(offset=True).set_score_request(offset=True)
        scores = cross_val_score(model, X[["v1"]], Y, cv=3, params={"offset": DATA.x @ DATA.beta})
    assert scores.mean() > 0.65
