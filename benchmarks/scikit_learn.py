"""Lasso and logistic paths from numpy against scikit-learn, and skglm if it is installed, on one thread.

Run it by ``./run bench scikit_learn``.
All get standardised columns and our default grid, and the peers keep their default tolerances.
"""

import time
import warnings
from importlib.util import find_spec
from itertools import product

import numpy as np
from sklearn.linear_model import LogisticRegression, lasso_path
from threadpoolctl import threadpool_limits

from nativepen import penglm

SHAPES = [(200, 20_000), (500, 500), (20_000, 100)]
MOST_ROUNDS = 5
PEER_BUDGET_SECONDS = 1.5


def design(rows, columns, family, order):
    random = np.random.default_rng(1)
    x = random.standard_normal((rows, columns)) + random.standard_normal((rows, 1))
    x = np.asarray((x - x.mean(0)) / x.std(0), order=order)
    eta = x[:, :20] @ np.tile([0.5, -0.5], 10)
    if family == "gaussian":
        return x, eta + random.standard_normal(rows)
    return x, (random.logistic(size=rows) < eta).astype(float)


def scikit_learn_path(x, y, family, grid):
    if family == "gaussian":
        return y.mean(), lasso_path(x, y - y.mean(), alphas=grid)[1]
    # liblinear is its quickest solver for the lasso, and has no warm start. A large scaling frees its intercept.
    models = [
        LogisticRegression(C=1 / (len(y) * level), l1_ratio=1, solver="liblinear", intercept_scaling=100).fit(x, y)
        for level in grid
    ]
    return np.array([model.intercept_[0] for model in models]), np.array([model.coef_[0] for model in models]).T


def skglm_path(x, y, family, grid):
    import skglm

    x = np.asfortranarray(x)  # Or each of its fits would make this copy.
    if family == "gaussian":
        return y.mean(), skglm.Lasso(fit_intercept=False).path(x, y - y.mean(), grid)[1]
    model = skglm.SparseLogisticRegression(warm_start=True)
    path = np.array([np.append(model.set_params(alpha=level).fit(x, y).intercept_, model.coef_) for level in grid])
    return path[:, 0], path[:, 1:].T


def objectives(x, y, family, grid, path):
    intercepts, beta = path
    eta = intercepts + x @ beta
    losses = (y[:, None] - eta) ** 2 / 2 if family == "gaussian" else np.logaddexp(0, eta) - y[:, None] * eta
    return losses.mean(0) + grid * np.abs(beta).sum(0)


def timed(times, call, *arguments, **options):
    start = time.process_time()
    value = call(*arguments, **options)
    times.append(time.process_time() - start)
    return value


def compare(peer_path, shape, family, order):
    x, y = design(*shape, family, order)
    # Each of scikit-learn's logistic fits starts afresh, so logistic paths have 20 lambdas rather than 100.
    grid = penglm(x, y, family=family, nlambda=100 if family == "gaussian" else 20, threads=1).lambda_
    peer_path(*design(100, 30, family, order), family, grid)  # skglm compiles itself on its first call.
    peer_times, times = [], []
    for _ in range(MOST_ROUNDS):
        if sum(peer_times) < PEER_BUDGET_SECONDS:
            theirs = timed(peer_times, peer_path, x, y, family, grid)
        fit = timed(times, penglm, x, y, family=family, lambda_=grid, threads=1)
    ours = objectives(x, y, family, grid, (fit.a0, fit.beta.toarray()))
    excess = np.max(ours / objectives(x, y, family, grid, theirs) - 1)
    peer_seconds, seconds = np.median(peer_times), np.median(times)
    ratio = peer_seconds / seconds
    print(f"{shape} {family} {order}: {peer_seconds:.3f} s, {seconds:.3f} s, {ratio:.1f}, excess {excess:.0e}")
    return ratio


for peer, peer_path in {"sklearn": scikit_learn_path, "skglm": skglm_path}.items():
    if find_spec(peer) is None:
        print(f"{peer} is not installed.")
        continue
    print(peer)
    with threadpool_limits(1), warnings.catch_warnings(action="ignore"):
        ratios = [compare(peer_path, *case) for case in product(SHAPES, ["gaussian", "binomial"], "FC")]
    print(f"Geometric mean {np.exp(np.mean(np.log(ratios))):.1f}, least {min(ratios):.1f}")
