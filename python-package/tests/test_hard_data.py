"""Degenerate data and mistaken options."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from nativepen import NativePenWarning, cv_penglm, penglm
from support import TIGHT, draw, folds

GRID = [0.2, 0.05, 0.01]


def test_a_constant_column_gets_zero_in_its_place(family):
    x, y = draw(family)
    options = {"family": family, "foldid": folds(120), "thresh": TIGHT}
    cv, expected = cv_penglm(np.insert(x, 2, 0.1, axis=1), y, **options), cv_penglm(x, y, **options)
    assert not cv.fit.beta.toarray()[2].any()
    assert_allclose(cv.fit.coef().drop(index=2), expected.fit.coef(), atol=1e-6)
    assert_allclose(cv.cvm, expected.cvm, atol=1e-6)


def test_a_column_that_is_constant_in_a_training_fold_is_ignored_there(family):
    x, y = draw(family)
    rare = np.isin(np.arange(120), [0, 4, 8])
    options = {"family": family, "foldid": folds(120), "lambda_": GRID, "keep": True, "thresh": TIGHT}
    cv, expected = cv_penglm(np.column_stack([x, rare]), y, **options), cv_penglm(x, y, **options)
    assert_allclose(cv.fit_preval[::4], expected.fit_preval[::4], atol=1e-5)


def test_copies_of_a_column(family):
    x, y = draw(family)
    copied = np.column_stack([x, x[:, 0]])
    options = {"family": family, "lambda_": GRID, "thresh": TIGHT}
    assert_allclose(penglm(copied, y, **options).predict(copied), penglm(x, y, **options).predict(x), atol=1e-5)
    beta = penglm(copied, y, alpha=0.5, **options).beta.toarray()
    assert beta[0, -1] > 0
    assert_allclose(beta[0], beta[-1], atol=1e-5)


def test_a_full_set_of_dummies_spans_what_the_usual_set_does(family):
    x, y = draw(family)
    full = np.column_stack([x, np.eye(4)[folds(120)]])
    options = {"family": family, "lambda_": 0, "thresh": TIGHT}
    expected = penglm(full[:, :-1], y, **options).predict(full[:, :-1])
    assert_allclose(penglm(full, y, **options).predict(full), expected, atol=1e-5)


@pytest.mark.parametrize(("scale", "shift"), [(1e-100, 0), (1e100, 0), (1, 2**30)])
def test_the_units_of_a_column_do_not_matter(family, scale, shift):
    x, y = draw(family)
    x = np.round(x * 1024) / 1024  # So that the shift loses no bits.
    moved = x.copy()
    moved[:, 0] = x[:, 0] * scale + shift
    options = {"family": family, "foldid": folds(120), "lambda_": GRID, "thresh": TIGHT}
    cv, expected = cv_penglm(moved, y, **options), cv_penglm(x, y, **options)
    assert_allclose(cv.fit.predict(moved), expected.fit.predict(x), atol=1e-5)
    assert_allclose(cv.cvm, expected.cvm, atol=1e-5)


@pytest.mark.parametrize("options", [{"lambda_": [0.1, 0]}, {"penalty": "MCP"}, {"penalty": "SCAD"}], ids=str)
def test_separation_ends_the_path_with_a_warning(options):
    x, _ = draw()
    with pytest.warns(NativePenWarning, match="separat"):
        fit = penglm(x, x[:, 0] > 0, family="binomial", **options)
    assert np.isfinite(fit.coef().to_numpy()).all()


def test_the_lasso_is_finite_under_separation():
    x, _ = draw()
    fit = penglm(x, x[:, 0] > 0, family="binomial")
    assert_array_equal(fit.predict(x, type="class")[:, -1], x[:, 0] > 0)


@pytest.mark.parametrize("seed", range(10))
def test_a_rare_class_is_spread_over_the_folds(seed):
    x, _ = draw(n=100)
    cv = cv_penglm(x, np.arange(100) < 3, family="binomial", nfolds=5, lambda_=[0.05, 0.02], seed=seed)
    assert len(set(cv.foldid[:3])) == 3
    assert np.isfinite(cv.cvm).all()


def test_folds_that_hold_out_a_whole_class_are_refused():
    x, _ = draw()
    y = np.where(np.isin(np.arange(120), [2, 6, 10]), "rare", "common")
    with pytest.raises(ValueError, match=r"fold 2.*rare"):
        cv_penglm(x, y, family="binomial", foldid=folds(120))


def test_rows_of_weight_zero_are_absent(family):
    x, y = draw(family, n=80, p=50)
    kept = np.arange(80) < 45  # Fewer than the columns, which changes the default grid.
    options = {"family": family, "nfolds": 5, "seed": 1, "thresh": TIGHT}
    cv, expected = cv_penglm(x, y, weights=kept, **options), cv_penglm(x[kept], y[kept], **options)
    assert_allclose(cv.lambda_, expected.lambda_, rtol=1e-10)
    assert_allclose(cv.cvm, expected.cvm, rtol=1e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [1] * 119 + [-2]}, "weights.*-2"),
        ({"weights": [0] * 120}, "weights.*zero"),
        ({"weights": [1] * 60}, "weights.*60.*120"),
        ({"weights": 1}, "weights.*120"),
        ({"offset": [0] * 121}, "offset.*121.*120"),
        ({"foldid": folds(60)}, "foldid.*60.*120"),
        ({"penalty_factor": [1, 2, 3]}, "penalty_factor.*3.*6"),
        ({"penalty_factor": [1] * 5 + [-1]}, "penalty_factor.*-1"),
        ({"penalty_factor": [0] * 6}, "penali[sz]ed"),
        ({"exclude": [6]}, "exclude.*6"),
        ({"alpha": 2}, "alpha.*2"),
        ({"alpha": "1"}, "alpha"),
        ({"alpha": [0.5, 1]}, "alpha"),
        ({"alpha": np.nan}, "alpha"),
        ({"alpha": 0, "penalty": "MCP"}, "alpha"),
        ({"lambda_": [0.1, -1]}, "lambda_.*-1"),
        ({"lambda_": []}, "lambda_"),
        ({"nlambda": 2.5}, "nlambda.*2.5"),
        ({"nfolds": 1}, "nfolds.*1"),
        ({"seed": -1}, "seed.*-1"),
        ({"seed": 2**70}, "seed"),
        ({"seed": np.random.default_rng(0)}, "seed.*Generator"),
        ({"family": "normal"}, "family.*normal"),
        ({"penalty": "ridge"}, "penalty.*ridge"),
        ({"penalty": "SCAD", "gamma": 2}, "gamma.*2"),
        ({"type_measure": "r2"}, "type_measure.*r2"),
        ({"standardize": "no"}, "standardize"),
        ({"threads": 0}, "threads.*0"),
    ],
)
def test_a_bad_option_is_named_with_its_value(options, message):
    with pytest.raises(ValueError, match=message):
        cv_penglm(*draw(), **options)


def test_a_misspelt_option_is_refused_in_methods_too():
    x, y = draw()
    fit = penglm(x, y)
    for call in (lambda: penglm(x, y, lamda=1), lambda: fit.coef(lamda=1), lambda: fit.predict(x, lamda=1)):
        with pytest.raises(TypeError, match="lamda"):
            call()


def test_asking_below_the_path_warns():
    fit = penglm(*draw(), alpha=0)
    with pytest.warns(NativePenWarning, match=r"\bs\b"):
        assert_array_equal(fit.coef(0), fit.coef().iloc[:, -1:])


def test_running_out_of_passes_warns_and_keeps_the_path_so_far():
    x, y = draw("binomial", p=40)
    full = penglm(x, y, family="binomial")
    with pytest.warns(NativePenWarning, match="maxit"):
        fit = penglm(x, y, family="binomial", maxit=full.npasses // 2)
    assert 0 < len(fit.lambda_) < len(full.lambda_)
    assert_allclose(fit.coef(), full.coef().iloc[:, : len(fit.lambda_)], atol=1e-6)
    with pytest.warns(NativePenWarning) as caught:
        cv_penglm(x, y, family="binomial", maxit=full.npasses // 2, seed=1)
    assert any("fold 0" in str(warning.message).lower() for warning in caught)
