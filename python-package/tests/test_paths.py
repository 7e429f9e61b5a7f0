"""Paths against their optimality conditions, and against scikit-learn's solvers."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csc_array
from sklearn.linear_model import ElasticNet, LogisticRegression, lasso_path

from nativepen import NativePenWarning, penglm, sim_penglm
from support import TIGHT, assert_identical, draw, named, optimality_breach, trial


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"alpha": 0.4},
        {"alpha": 0, "lambda_": [2, 0.5, 0.01]},
        {"standardize": False},
        {"intercept": False},
        {"penalty": "MCP"},
        {"penalty": "MCP", "alpha": 0.6, "gamma": 6},
        {"penalty": "SCAD"},
        {"penalty": "SCAD", "rescale": False},
    ],
    ids=str,
)
@pytest.mark.parametrize("is_weighted", [False, True])
def test_paths_are_stationary(family, options, is_weighted):
    x, y = draw(family, n=150, p=12)
    random = np.random.default_rng(2)
    rows = {"weights": random.uniform(0.2, 3, 150), "offset": random.normal(0, 0.3, 150)} if is_weighted else {}
    fit = penglm(x, y, family=family, thresh=TIGHT, **options, **rows)
    assert fit.df[-1] >= 3
    assert optimality_breach(fit, x, y, **rows) < 1e-6


def test_a_wide_path_is_stationary(family):
    x, y = draw(family, n=60, p=400)
    fit = penglm(x, y, family=family, thresh=TIGHT)
    assert fit.df[-1] > 20
    assert optimality_breach(fit, x, y) < 1e-6


def test_penalty_factors_are_scaled_to_sum_to_p(family):
    x, y = draw(family)
    factors = np.array([0, 1, 2, 3, 0.5, 5])
    fit = penglm(x, y, family=family, penalty_factor=factors, thresh=TIGHT)
    assert optimality_breach(fit, x, y, factors=6 * factors / factors.sum()) < 1e-6


def test_the_adaptive_lasso_divides_by_the_standardised_init(family):
    x, y = draw(family)
    init = np.array([1, -0.5, 0.3, 0.1, -0.2, 0.05])
    fit = penglm(x, y, family=family, penalty="adaptive", init=init, power=0.5, thresh=TIGHT)
    factors = abs(init * x.std(axis=0)) ** -0.5
    assert optimality_breach(fit, x, y, factors=6 * factors / factors.sum()) < 1e-6


def test_the_grid_starts_where_the_first_column_enters(family):
    x, y = draw(family)
    fit = penglm(x, y, family=family, alpha=0.5, nlambda=5, lambda_min_ratio=0.1)
    largest = abs((x / x.std(axis=0)).T @ (y - y.mean())).max() / len(y) / 0.5
    assert_allclose(fit.lambda_, np.geomspace(largest, largest / 10, 5), rtol=1e-10)
    assert fit.df[0] == 0 < fit.df[1]


def test_the_lasso_equals_scikit_learns():
    x, y = draw(p=15)
    fit = penglm(x, y, standardize=False, intercept=False, thresh=TIGHT)
    _, expected, _ = lasso_path(x, y, alphas=fit.lambda_, tol=1e-13, max_iter=100_000)
    assert_allclose(fit.beta.toarray(), expected, atol=1e-6)


def test_the_elastic_net_equals_scikit_learns_when_y_has_unit_variance():
    x, y = draw(p=15)
    y = y / y.std()
    fit = penglm(x, y, alpha=0.3, lambda_=0.1, standardize=False, thresh=TIGHT)
    peer = ElasticNet(alpha=0.1, l1_ratio=0.3, tol=1e-13, max_iter=100_000).fit(x, y)
    assert_allclose(fit.coef().iloc[:, 0], [peer.intercept_, *peer.coef_], atol=1e-6)


def test_logistic_ridge_equals_scikit_learns():
    x, y = draw("binomial")
    fit = penglm(x, y, family="binomial", alpha=0, lambda_=0.05, standardize=False, thresh=TIGHT)
    peer = LogisticRegression(C=1 / (0.05 * len(y)), solver="newton-cholesky", tol=1e-12).fit(x, y)
    assert_allclose(fit.coef().iloc[:, 0], [*peer.intercept_, *peer.coef_[0]], atol=1e-6)


def test_no_penalty_gives_least_squares_and_its_criteria():
    x, y = draw()
    fit = penglm(x, y, lambda_=0, thresh=TIGHT)
    expected, (rss,), *_ = np.linalg.lstsq(np.column_stack([np.ones(120), x]), y, rcond=None)
    loglik = -60 * (np.log(2 * np.pi * rss / 120) + 1)
    assert_allclose(fit.coef().iloc[:, 0], expected, atol=1e-6)
    assert_allclose([fit.deviance[0], fit.nulldev], [rss, 120 * y.var()])
    assert_allclose([fit.aic[0], fit.bic[0]], [-2 * loglik + 2 * 8, -2 * loglik + np.log(120) * 8])


def test_counts_equal_weighted_rows():
    x, _ = draw(n=40)
    failures, successes = np.random.default_rng(3).integers(1, 5, (2, 40))
    options = {"family": "binomial", "lambda_": [0.02, 0.005], "thresh": TIGHT}
    fit = penglm(x, np.column_stack([failures, successes]), **options)
    expected = penglm(np.vstack([x, x]), np.repeat([0, 1], 40), weights=np.r_[failures, successes], **options)
    assert_allclose(fit.coef(), expected.coef(), atol=1e-6)
    assert_array_equal(fit.predict(x, type="class"), expected.predict(x, type="class"))


def test_fields_have_glmnets_shapes(family):
    x, y = draw(family)
    fit = penglm(x, y, family=family, lambda_=[0.01, 0.1, 0.05])
    assert isinstance(fit.beta, csc_array)
    assert fit.dim == fit.beta.shape == (6, 3)
    assert fit.lambda_.tolist() == [0.1, 0.05, 0.01]
    assert_array_equal(fit.df, np.count_nonzero(fit.beta.toarray(), axis=0))
    assert (fit.nobs, fit.columns, fit.format_version) == (120, tuple(range(6)), 1)


@pytest.mark.parametrize(
    "options",
    [
        {"penalty_factor": {"stage": 0, "dose": np.inf}},
        {"penalty_factor": pd.Series({"dose": np.inf, "stage": 0})},
        {"penalty_factor": pd.DataFrame({"factor": {"dose": np.inf, "site": 1, "stage": 0, "age": 1}})},
        {"penalty_factor": [1, 0, 1, np.inf], "exclude": [], "unpenalized": {"age": False}},
        {"unpenalized": {"age": False, "stage": True}, "exclude": pd.Series(["dose"], index=[3])},
        {"penalty_factor": pd.Series([1, 0, 0, 1, 1, np.inf])},
        {"unpenalized": "stage", "exclude": {"dose"}},
        {"unpenalized": pd.Index(["stage_mid", "stage_high"]), "exclude": 5},
        {"unpenalized": np.array([1, 2]), "exclude": [False] * 5 + [True]},
        {"unpenalized": ["stage"], "exclude": pd.Series({"dose": True, "age": False, "stage": False, "site": False})},
    ],
)
def test_columns_are_chosen_by_name_position_or_mask(options):
    frame, _, y = trial()
    expected = penglm(frame, y, penalty_factor=[1, 0, 0, 1, 1, np.inf])
    assert_identical(penglm(frame, y, **options), expected)
    assert expected.summary(which=0).columns == ("stage_mid", "stage_high")


def test_integer_labels_are_never_mistaken_for_positions():
    x, y = draw()
    expected = penglm(x, y, exclude=[1]).beta.toarray()
    by_year = pd.DataFrame(x, columns=range(2000, 2006))
    for options in ({"exclude": [2001]}, {"exclude": [1]}, {"penalty_factor": {2001: np.inf}}):
        assert_array_equal(penglm(by_year, y, **options).beta.toarray(), expected)
    with pytest.raises(ValueError, match=r"exclude: \[2\] could be labels or positions"):
        penglm(pd.DataFrame(x, columns=range(1, 7)), y, exclude=[2])


@pytest.mark.parametrize("options", [{"exclude": ["weight"]}, {"penalty_factor": {"weight": 0}}])
def test_an_unknown_column_is_named(options):
    x, y = draw()
    with pytest.raises(ValueError, match=f"{next(iter(options))}.*weight"):
        penglm(named(x), y, **options)


def test_dropping_equals_leaving_out(family):
    frame, _, y = trial(family)
    holed = frame.copy()
    holed.loc[3, "age"], holed.loc[8, "stage"], holed.loc[9, "site"] = np.nan, np.nan, None
    with pytest.warns(NativePenWarning, match="4 "):
        fit = penglm(holed, np.where(np.arange(120) == 0, np.nan, y), family=family, missing="drop", thresh=TIGHT)
    kept = np.delete(np.arange(120), [0, 3, 8, 9])
    expected = penglm(frame.iloc[kept], y[kept], family=family, thresh=TIGHT)
    assert (fit.dropped.tolist(), fit.nobs) == ([0, 3, 8, 9], 116)
    assert_allclose(fit.coef(), expected.coef(), atol=1e-6)
    assert_array_equal(fit.classes, expected.classes)


def test_simulated_data_follow_their_design():
    data = sim_penglm(20_000, 4, nonzero=3, rho=0.6, seed=1)
    lags = abs(np.subtract.outer(range(4), range(4)))
    assert_allclose(np.cov(data.x.T), 0.6**lags, atol=0.05)
    assert np.std(data.y - data.x @ data.beta) == pytest.approx(1, abs=0.03)
    assert_identical(sim_penglm(20_000, 4, nonzero=3, rho=0.6, seed=1), data)
    assert not np.array_equal(sim_penglm().x, sim_penglm().x)
    assert set(sim_penglm(family="binomial", seed=1).y) == {0, 1}
