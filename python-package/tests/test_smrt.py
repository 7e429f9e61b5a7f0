"""smrt from Python. The R package's tests hold its numbers to clm, glm and the reference tables."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy.sparse import csr_array
from scipy.special import expit
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.feature_selection import SelectFromModel
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import OneHotEncoder, StandardScaler
from sklearn.utils.estimator_checks import parametrize_with_checks

from nativepen import SMRT, Censored, NativePenWarning, concordance, sim_smrt, smrt, smrt_test
from support import assert_identical

BARE = {"nperturb": 0, "nperm": 0}
FEW = {"nperturb": 19, "nperm": 19, "seed": 1}
GRADES = [30, 10, 20]


def study(n=150, seed=0):
    """Predictors with a text column, a covariate, and outcomes of every kind."""
    random = np.random.default_rng(seed)
    x = pd.DataFrame({"dose": random.normal(size=n), "site": random.choice(["a", "b", "c"], n), 7: random.random(n)})
    z = pd.DataFrame({"age": random.normal(50, 10, n)})
    latent = (x["dose"] - (x["site"] == "b") + z["age"] / 20 - 2.5).to_numpy() + random.logistic(size=(4, n))
    y = {
        "level": np.where(np.arange(n) % 10 == 3, np.nan, latent[0]),
        "event": latent[1] > 0,
        "grade": pd.Categorical.from_codes(np.digitize(latent[2], [-1, 1]), GRADES, ordered=True),
        "time": Censored.right(np.minimum(latent[3], 1.5), latent[3] < 1.5),
    }
    return x, y, z


X, Y, Z = study()
FIT = smrt(X, Y, Z, **FEW)


def assert_same_numbers(actual, expected):
    for name in ("beta", "beta_init", "gamma", "path", "draws", "perm"):
        assert_array_equal(getattr(actual, name), getattr(expected, name))


def test_a_binary_outcome_is_logistic_regression():
    coded = pd.get_dummies(X, drop_first=True)[["dose", "site_b", "site_c", 7]].to_numpy(float)
    peer = LogisticRegression(C=1e12, solver="newton-cholesky", tol=1e-12).fit(np.c_[coded, Z], Y["event"])
    assert_allclose([*FIT.beta_init[:, 1], *FIT.gamma_init[:, 1]], peer.coef_[0], atol=1e-6)
    assert_allclose(FIT.theta_init["event"], -peer.intercept_, atol=1e-6)
    assert_allclose(FIT.predict(X.iloc[:, ::-1], Z), coded @ FIT.beta + Z.to_numpy() @ FIT.gamma, atol=1e-12)
    assert_allclose(np.sqrt(np.diag(np.linalg.inv(FIT.info[:, :, 1]))), FIT.se_init[:, 1])
    assert_array_equal(FIT.path[:, :, FIT.bic.sum(axis=1).argmin()], FIT.beta)


@given(st.integers(0, 10**6), st.sampled_from(["logit", "probit", "cloglog", "loglog"]))
def test_neither_the_order_of_rows_nor_of_outcomes_matters(seed, link):
    x, y, z = study(80, seed)
    y = pd.DataFrame({name: y[name] for name in ("level", "grade")})
    rows = np.random.default_rng(seed).permutation(80)
    fit = smrt(x, y, z, link=link, **BARE)
    shuffled = smrt(x.iloc[rows], y.iloc[rows, ::-1], z.iloc[rows], link=link, **BARE)
    assert_allclose(shuffled.path[:, ::-1], fit.path, atol=1e-7)


def test_every_spelling_of_the_outcomes_gives_one_fit():
    time, exact = Y["time"].columns
    packed = np.rec.fromarrays([exact, time], names="seen,when")
    for spelling in ((time, exact), packed, Censored.between(time, np.where(exact, time, np.inf))):
        other = {
            "level": pd.array(Y["level"], dtype="Float64"),
            "event": np.where(Y["event"], "yes", "no"),
            "grade": Y["grade"].codes.tolist(),
            "time": spelling,
        }
        assert_same_numbers(smrt(X, other, Z["age"], **FEW), FIT)
    assert_same_numbers(smrt(X, packed, **FEW), smrt(X, Y["time"], **FEW))
    assert_allclose(smrt(X, Censored.left(-time, exact), **BARE).beta, -smrt(X, packed, **BARE).beta, atol=1e-8)

    data = sim_smrt(150, beta=np.eye(3, 2), seed=1)
    table = pd.DataFrame(data.y)
    for x, y in ((data.x, table), (csr_array(data.x), table.to_numpy()), (data.x.astype(int).tolist(), data.y)):
        assert_same_numbers(smrt(x, y, **FEW), smrt(data.x, data.y, **FEW))


def test_labels_come_back_as_given():
    assert (FIT.columns, FIT.covariates, FIT.outcomes) == (("dose", "site_b", "site_c", 7), ("age",), tuple(Y))
    assert FIT.values["grade"].tolist() == GRADES
    assert FIT.coef().loc[7, "time"] == FIT.beta[3, 3]
    cdf = FIT.predict(X, Z, type="cdf", outcome="grade")
    assert_allclose(cdf[:, :2], expit(FIT.theta["grade"] - FIT.predict(X, Z)[:, [2]]))
    assert_array_equal(FIT.predict(X, Z, type="median", outcome=2), np.take(GRADES, (cdf < 0.5).sum(axis=1)))
    assert FIT.predict(X.iloc[0], Z.iloc[:1], type="median", outcome="event").dtype == bool

    numbered = smrt(X, {1: Y["level"], 0: Y["event"]}, link={0: "probit"}, loq={1: (-1, np.inf)}, **BARE)
    assert (numbered.link, numbered.values[1][0]) == (("logit", "probit"), -1)
    assert numbered.predict(X, type="prob", outcome=0).shape == (150, 2)


def test_given_draws_count_from_zero_and_override_the_counts():
    fit = smrt(X, Y, Z, perm_index=np.arange(150), perturb_weights=np.ones((150, 2)), thresh=1e-14, **BARE)
    assert_allclose(fit.draws, np.dstack([fit.beta] * 2), atol=1e-7)
    assert_allclose(fit.perm[:, :, 0], fit.stat, atol=1e-5)


def test_tables_and_plots_show_the_fit():
    test = smrt_test(FIT, 2, fwer=0.1, method="paper")
    table = FIT.to_frame(test, conf_level=0.5).set_index(["term", "outcome"])
    assert_array_equal(table["p_adjusted"], test.to_frame()["p_adjusted"])
    assert_allclose(table.loc["dose", "conf_low"], np.quantile(FIT.draws[0], 0.25, axis=1))
    assert_allclose(FIT.confint(type="normal").loc[("site_b", "event")].mean(), FIT.beta[1, 1])
    assert_array_equal(test.count, test.reject.sum(axis=1))
    assert "level (logit, n = 135)" in repr(FIT)
    assert "Adjusted p" in repr(FIT.summary())
    assert "50% intervals" in repr(FIT.summary(level=np.array([0.5])))
    assert "95% intervals" in repr(FIT.summary(level=None))
    assert "k = 2" in repr(test)
    assert "std_error" not in smrt(X, Y, **BARE).to_frame()

    cells = FIT.plot().collections[0].get_array().reshape(FIT.beta.shape)
    assert_array_equal(cells.filled(0), FIT.beta)
    assert_array_equal(cells.mask, FIT.beta == 0)
    assert len(test.plot(all=False).collections[1].get_offsets()) == test.reject.sum()
    empty = smrt(X.rename(columns={"dose": "$a^{$"}), Y, lambda_=1e9, **FEW)
    for result in (empty, smrt_test(empty)):
        assert "No" in repr(result)
        result.plot(all=False).figure.savefig(io.BytesIO(), format="raw")


def test_a_separated_effect_warns_and_has_no_p_value():
    with pytest.warns(NativePenWarning, match='"event" is partly separated by column "marker"'):
        fit = smrt(X.assign(marker=Y["event"] & (np.arange(150) < 20)), Y, **FEW)
    test = smrt_test(fit)
    assert_array_equal(np.argwhere(np.isnan(test.p_adjusted)), [[4, 1]])
    assert all("separated" in repr(result) for result in (fit, fit.summary()))
    assert [text.get_text() for text in test.plot().texts] == ["?"]


def test_missing_predictors_are_dropped_only_on_request():
    holed, y = Z.mask(Z.index.to_series() == 4, axis=0), pd.DataFrame({"level": Y["level"]})
    with pytest.raises(ValueError, match=r'z: column "age" has 1 missing value.*row 4'):
        smrt(X, y, holed)
    with pytest.warns(NativePenWarning, match="Dropped 1 of 150"):
        assert_same_numbers(smrt(X, y, holed, missing="drop", **FEW), smrt(X.drop(4), y.drop(4), Z.drop(4), **FEW))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"y": {"a": X["site"]}}, 'outcome "a" has 3 categories.*ordered categorical'),
        ({"y": {"a": Censored.left(Y["level"], np.full(150, 2))}}, 'outcome "a" has the status 2 in row 0'),
        ({"y": {"a": Censored.between(X["dose"], X["dose"] + 1)}}, 'outcome "a" is interval-censored'),
        ({"y": {"a": np.zeros(150, dtype="f8,f8")}}, 'outcome "a" has the fields'),
        ({"y": {"a": np.ones((150, 2))}}, 'outcome "a" has 2 columns'),
        ({"y": {"a": X["dose"] > 0}}, 'outcome "a" is completely separated'),
        ({"y": {"a": X["dose"][::-1]}}, "different indexes"),
        ({"y": np.ones(150)}, 'outcome "0" is constant'),
        ({"y": None}, "y: is needed"),
        ({"z": Z[::-1]}, "x and z have different indexes"),
        ({"link": ["logit"] * 3}, "link: has 3 values"),
        ({"link": {"size": "logit"}}, 'link: "size" is not an outcome'),
        ({"loq": (0, 1)}, "loq: must give limits under the names"),
        ({"perm_index": np.arange(1, 151)}, "perm_index: .* permutation of 0 to 149"),
        ({"bic_penalty": -1}, "bic_penalty"),
    ],
)
def test_refusals_name_the_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        smrt(**{"x": X, "y": Y, **BARE} | arguments)


def test_results_are_plain_data():
    for result in (FIT, FIT.summary(), smrt_test(FIT), sim_smrt(20, mixed=True, seed=1)):
        assert_identical(pickle.loads(pickle.dumps(result)), result)


def test_the_estimator_is_the_function():
    table = X.join(Z).set_axis(["dose", "site", "noise", "age"], axis=1)[["dose", "age", "site", "noise"]]
    model = SMRT(unpenalized="age", nperturb=19, nperm=19, random_state=1).fit(table, Y)
    assert_same_numbers(model.fit_, FIT)
    assert_array_equal(model.coef_.T, np.insert(FIT.beta, 1, FIT.gamma[0], axis=0))
    assert_array_equal(model.lambda_, FIT.lambda_bic)
    assert_array_equal(model.predict_link(table.iloc[:, ::-1]), FIT.predict(X, Z))
    assert_array_equal(model.predict(table)[:, 2], FIT.predict(X, Z, type="median", outcome="grade"))
    assert_array_equal(model.predict_distribution(table, "time"), FIT.predict(X, Z, type="prob", outcome="time"))
    assert model.feature_names_in_.tolist() == table.columns.tolist()

    array = table.drop(columns="site").to_numpy()
    by_position = SMRT(unpenalized=[1], strength=2, **BARE).fit(array, Y["event"])
    expected = smrt(array[:, [0, 2]], Y["event"], array[:, 1], lambda_=2, **BARE)
    assert_array_equal(by_position.predict(array), expected.predict(array[:, [0, 2]], array[:, 1], type="median"))
    with pytest.raises(ValueError, match="unpenalized: 'sex'"):
        SMRT(unpenalized="sex").fit(table, Y)
    with pytest.raises(ValueError, match="strength"):
        SMRT(alpha=1)


def test_the_score_is_the_mean_concordance():
    time, exact = np.exp(study(seed=1)[1]["time"].columns[0]), np.arange(150) % 3 > 0
    y = {"event": Y["event"], "time": (time, exact)}
    model = SMRT(penalty="none", **BARE).fit(X, y)
    link = model.predict_link(X)
    expected = np.mean([roc_auc_score(Y["event"], link[:, 0]), concordance((time, exact), -link[:, 1])])
    assert model.score(X, y) == pytest.approx(expected)
    assert model.score(X, dict(reversed(y.items()))) == pytest.approx(expected)


def test_the_estimator_works_in_scikit_learns_tools():
    table, y = X.rename(columns={7: "noise"}), pd.DataFrame({name: Y[name] for name in ("level", "event", "grade")})
    coder = ColumnTransformer([("site", OneHotEncoder(drop="first"), ["site"])], remainder=StandardScaler())
    search = GridSearchCV(make_pipeline(coder, SMRT(**BARE)), {"smrt__strength": [1, 1e9]}, cv=3).fit(table, y)
    assert search.best_params_ == {"smrt__strength": 1}
    assert search.cv_results_["mean_test_score"][1] == 0.5
    selector = SelectFromModel(clone(SMRT(strength=30, **BARE)), threshold=1e-12).fit(table[["noise", "dose"]], y)
    assert selector.get_feature_names_out().tolist() == ["dose"]


class NeverSeparated(SMRT):
    """Several checks fit a y that is a function of X, which has no finite estimate. They get it shuffled."""

    def fit(self, X, y):
        try:
            return super().fit(X, y)
        except ValueError as error:
            if "completely separated" not in str(error):
                raise
        return super().fit(X, np.random.default_rng(0).permutation(y))


@pytest.mark.filterwarnings("ignore::nativepen.NativePenWarning")
@parametrize_with_checks([NeverSeparated(**BARE)])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


def test_labels_and_not_positions_pair_links_draws_and_categories():
    data = sim_smrt(n=100, beta=[[2, 2], [0, 1]], levels=2, seed=1)
    x, y = pd.DataFrame(data.x), pd.DataFrame(data.y).set_axis(["a", "b"], axis="columns")
    assert smrt(x, y, link=pd.Series({"b": "probit", "a": "loglog"}), **BARE).link == ("loglog", "probit")
    assert smrt(x, y, link=pd.Series(["probit", "loglog"]), **BARE).link == ("probit", "loglog")
    for name in ("perturb_weights", "perm_index"):
        with pytest.raises(ValueError, match=f"x and {name} have different indexes"):
            smrt(x, y, **{name: pd.Series(range(100))[::-1]}, **BARE)

    text = y["a"].map({1: "low", 2: "high"})
    model = SMRT(**BARE).fit(x, pd.Categorical(text, ["low", "high"]))
    expected = roc_auc_score(text == "high", model.predict_link(x)[:, 0])
    for same in (text, text.to_numpy(dtype=str), text.astype("category")):
        assert_allclose(model.score(x, same), expected)


def test_links_may_be_categorical():
    data, links = sim_smrt(100, beta=[[1, 1]], seed=1), ("probit", "logit")
    by_outcome = pd.Series(links[::-1], index=["y2", "y1"], dtype="category")
    for link in (pd.Categorical(links), pd.Series(links, dtype="category"), by_outcome):
        assert smrt(data.x, data.y, link=link, nperturb=0, nperm=0).link == links
