"""Invariances that hold for any data."""

import numpy as np
import pandas as pd
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from nativepen import penglm
from support import FAMILIES, TIGHT, draw, optimality_breach

seeds = st.integers(0, 2**32 - 1)


@st.composite
def problems(sample):
    family = sample(st.sampled_from(FAMILIES))
    x, y = draw(family, n=sample(st.integers(40, 90)), p=sample(st.integers(1, 25)), seed=sample(seeds))
    alpha = sample(st.sampled_from([1, 0.9, 0.5, 0.05]))
    return x, y, {"family": family, "alpha": alpha, "lambda_": [0.2, 0.08, 0.03], "thresh": TIGHT}


@given(problems(), st.booleans(), st.booleans(), seeds)
def test_fits_are_optimal(problem, standardize, intercept, seed):
    x, y, options = problem
    weights, offset = np.random.default_rng(seed).uniform(0.1, 1, (2, len(y)))
    fit = penglm(x, y, weights=weights, offset=offset, standardize=standardize, intercept=intercept, **options)
    assert optimality_breach(fit, x, y, weights, offset) < 1e-6


@given(problems(), seeds)
def test_the_order_of_rows_and_columns_does_not_matter(problem, seed):
    x, y, options = problem
    rows, columns = map(np.random.default_rng(seed).permutation, x.shape)
    shuffled = penglm(x[rows][:, columns], y[rows], **options)
    assert_allclose(shuffled.beta.toarray(), penglm(x, y, **options).beta.toarray()[columns], atol=1e-5)


@given(problems(), seeds)
def test_whole_weights_repeat_rows(problem, seed):
    x, y, options = problem
    counts = np.random.default_rng(seed).integers(0, 4, len(y))
    repeated = penglm(x.repeat(counts, axis=0), y.repeat(counts), **options)
    assert_allclose(penglm(x, y, weights=counts, **options).coef(), repeated.coef(), atol=1e-5)


@given(problems(), seeds)
def test_predictions_ignore_the_units_of_columns(problem, seed):
    x, y, options = problem
    random = np.random.default_rng(seed)
    moved = (x + random.normal(0, 100, x.shape[1])) * -(10 ** random.uniform(-8, 8, x.shape[1]))
    assert_allclose(penglm(moved, y, **options).predict(moved), penglm(x, y, **options).predict(x), atol=1e-5)


@given(st.lists(st.text() | st.integers(), min_size=6, max_size=6, unique_by=str))
def test_any_labels_find_their_columns(labels):
    x, y = draw()
    frame = pd.DataFrame(x, columns=pd.Index(labels, dtype=object))
    fit = penglm(frame, y, lambda_=0.01, penalty_factor={labels[1]: np.inf})
    assert fit.columns == tuple(labels)
    assert_allclose(fit.predict(frame.iloc[:, ::-1]), penglm(x, y, lambda_=0.01, exclude=1).predict(x), atol=1e-12)
