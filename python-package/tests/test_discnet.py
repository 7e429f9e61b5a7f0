"""discnet from Python. Its statistics are held to their references in the R package's tests."""

import inspect
import pickle
import re

import numpy as np
import pandas as pd
import pytest
import sklearn
from numpy.testing import assert_allclose, assert_array_equal
from scipy.special import expit
from sklearn.base import clone
from sklearn.compose import ColumnTransformer
from sklearn.feature_selection import SelectFromModel
from sklearn.linear_model import LogisticRegression
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold, cross_val_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.utils.validation import has_fit_parameter

import nativepen
from nativepen import Discnet, NativePenWarning, concordance, discnet, discnet_mi, sim_discnet

DATA = sim_discnet(200, 7, seed=1)
IDS = np.arange(200) // 4
FRAME = pd.DataFrame(DATA.x, columns=list("abcdefg")).assign(site=pd.Categorical(np.array(list("xyz"))[IDS % 3]))
QUICK = {"alpha": 1, "nu_s": 1, "lambda_": 0.02}
QUICK_CLASS = {"l1_ratio": 1, "nu_s": 1, "nperm": 20, "nlambda": 1, "random_state": 1}


def test_without_frailty_it_is_logistic_regression_on_person_periods():
    start, stop = DATA.y["start"].astype(int), DATA.y["stop"].astype(int)
    rows = np.repeat(np.arange(200), stop - start)
    periods = np.concatenate([np.arange(a, b) for a, b in zip(start, stop, strict=True)])
    events = DATA.y["event"][rows] & (periods == stop[rows] - 1)
    columns = (DATA.x[rows] - DATA.x[rows].mean(axis=0)) * 1e4  # So large that they escape the peer's ridge.
    design = np.column_stack([columns, np.eye(10)[periods]])
    peer = LogisticRegression(C=1 / 5, solver="newton-cholesky", tol=1e-12).fit(design, events)
    fit = discnet(DATA.x, DATA.y, alpha=1, nu_s=5, lambda_=0, sigma2=0)
    assert_allclose(fit.refit["beta"], peer.coef_[0, :7] * 1e4, atol=1e-5)
    hazards = fit.predict(DATA.x, type="hazard", baseline="ridge")
    assert_allclose(hazards[rows, periods], peer.predict_proba(design)[:, 1], atol=1e-6)


def test_every_form_of_the_data_gives_one_fit():
    expected = discnet(DATA.x, DATA.y, id=IDS, **QUICK).refit["beta"]
    parts = (DATA.y["start"], DATA.y["stop"], DATA.y["event"])
    for x, y, ids in [
        (np.ascontiguousarray(DATA.x), parts, [f"p{k}" for k in IDS]),
        (FRAME.iloc[:, :7], pd.DataFrame(DATA.y)[["event", "stop", "start"]], pd.Series(2**60 - IDS)),
    ]:
        fit = discnet(x, y, id=ids, **QUICK)
        assert_array_equal(fit.refit["beta"], expected)
        assert fit.ids.tolist() == list(dict.fromkeys(ids))


def test_columns_go_by_name():
    fit = discnet(FRAME, DATA.y, group={"f": "pair", "g": "pair"}, unpenalized="site", exclude=["a"], **QUICK)
    assert fit.group.tolist() == [0, 1, 2, 3, 4, 5, 5, 6, 6]
    assert fit.coef().index.tolist() == ["(Intercept)", *"abcdefg", "site_y", "site_z"]
    assert fit.coef()["a"] == 0
    assert {"site_y", "site_z"} <= set(fit.vcov().index)
    assert_array_equal(fit.predict(FRAME.iloc[:, ::-1], type="pmf"), fit.predict(FRAME, type="pmf"))
    assert_array_equal(discnet(DATA.x, DATA.y, group=DATA.group, **QUICK).beta, discnet(DATA.x, DATA.y, **QUICK).beta)


def test_predictions_follow_the_fields():
    fit = discnet(DATA.x, DATA.y, id=IDS, alpha=1, nu_s=0.1, lambda_=[0.01, 0.03], sigma2=0.5, offset=DATA.x[:, 6])
    x, offset = DATA.x[:10], DATA.x[:10, 6]
    eta = fit.predict(x, newoffset=offset)
    assert_allclose(eta, fit.refit["a0"] + x @ fit.refit["beta"] + offset, atol=1e-12)
    hazards = expit(eta[:, np.newaxis] + fit.refit["calibrated"] + 0.3)
    assert_allclose(fit.predict(x, type="hazard", frailty=0.3, newoffset=offset), hazards, rtol=1e-10)
    varying = fit.predict(x, type="survival", frailty=0.3, varying=True, newoffset=offset)
    assert_allclose(varying[0], np.cumprod(1 - np.diag(hazards)), atol=1e-12)
    with pytest.warns(NativePenWarning, match="nearest"):
        assert_array_equal(fit.coef(0.028).iloc[1:], fit.beta[:, 0])


def test_tables_and_text():
    fit = discnet(FRAME, DATA.y, alpha=[1, 0.5], nu_s=[1, 15], nlambda=3, seed=1)
    table = fit.to_frame(conf_level=0.9)
    assert table["term"].tolist() == fit.vcov().index.tolist()
    assert_allclose(table["conf_high"] - table["estimate"], 1.6448536 * np.sqrt(np.diag(fit.vcov())), rtol=1e-7)
    assert_allclose(np.log(table[["ratio_low", "ratio_high"]]), fit.confint(0.9), atol=1e-12)
    assert_array_equal(fit.to_frame(return_zeros=True)["estimate"], fit.coef())
    assert re.search("by permutation.*best of 4 by BIC", repr(fit))
    assert re.search("Odds ratio.*barely identified", repr(fit.summary()), re.DOTALL)
    assert_array_equal(pickle.loads(pickle.dumps(fit)).predict(FRAME, type="pmf"), fit.predict(FRAME, type="pmf"))


def test_plots_draw_the_fit():
    figure = pytest.importorskip("matplotlib.figure")
    fit = discnet(FRAME, DATA.y, alpha=[1, 0.5], nu_s=[15, 1], nlambda=3, seed=1)

    def lines(*arguments):
        return fit.plot(*arguments, ax=figure.Figure().subplots()).lines

    assert_array_equal(lines()[1].get_ydata(), fit.beta[fit.selected[0]])
    assert_array_equal(lines("tuning")[0].get_ydata(), fit.tuning["bic"][[2, 0]])
    assert_array_equal(lines("baseline")[0].get_ydata(), fit.refit["calibrated"])
    forest = fit.plot("forest", ax=figure.Figure().subplots())
    assert_array_equal(forest.collections[-1].get_offsets()[:, 0], fit.refit["beta"][fit.selected])
    assert_array_equal(lines("survival", FRAME[:2])[1].get_ydata()[1:], fit.predict(FRAME[:2], type="survival")[1])
    assert len(lines("survival")) == 1
    with pytest.raises(ValueError, match="must be one of"):
        fit.plot("roc")


def test_imputed_sets_are_pooled_by_rubins_rules():
    sets = [FRAME.assign(a=FRAME["a"] + np.random.default_rng(k).normal(0, 0.2, 200)) for k in range(3)]
    fit = discnet_mi(sets, DATA.y, id=IDS, alpha=1, nu_s=1, lambda_=0)
    own = [discnet(one, DATA.y, id=IDS, alpha=1, nu_s=1, lambda_=0) for one in sets]
    estimates = np.array([one.coef() for one in own])
    total = np.mean([one.vcov() for one in own], axis=0) + 4 / 3 * np.cov(estimates.T)
    assert_allclose(fit.coef(), estimates.mean(axis=0), atol=1e-12)
    assert_allclose(fit.vcov(), total, atol=1e-12)
    assert_allclose(fit.predict(FRAME, type="pmf"), np.mean([one.predict(FRAME, type="pmf") for one in own], axis=0))
    assert fit.to_frame()["count"].tolist()[1:] == [3] * 9
    assert "Sets" in repr(pickle.loads(pickle.dumps(fit)).summary())
    with pytest.raises(ValueError, match="no path"):
        fit.coef(0.1)
    with pytest.raises(ValueError, match="imputed"):
        discnet_mi(sets[:1], DATA.y)
    with pytest.raises(ValueError, match='"lamda" is not an argument'):
        discnet_mi(sets, DATA.y, lamda=1)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"y": (DATA.y["stop"] + 0.5, DATA.y["event"])}, r"y: row 0 stops at .*whole"),
        ({"y": (DATA.y["stop"], DATA.y["start"], DATA.y["event"])}, r"not after the start, the first in row 0"),
        ({"y": (DATA.y["stop"], np.zeros(200))}, "no events"),
        ({"subject": IDS}, r"subject: row \d and row \d .* overlap"),
        ({"nu_s": -1}, "nu_s: must be"),
        ({"group": {"zz": 1}}, 'group: "zz" is not a column'),
        ({"x": FRAME.assign(a=np.nan)}, 'missing="drop"'),
        ({"id": pd.Series(IDS, index=np.arange(200)[::-1])}, "different indexes"),
    ],
)
def test_bad_input_is_refused_in_pythons_words(arguments, message):
    with pytest.raises(ValueError, match=message):
        discnet(**{"x": FRAME, "y": DATA.y, **QUICK, **arguments})


def test_incomplete_rows_can_be_dropped():
    with pytest.warns(NativePenWarning, match="Dropped 1 of 200"):
        fit = discnet(FRAME.assign(a=FRAME["a"].mask(FRAME.index == 0)), DATA.y, id=IDS, missing="drop", **QUICK)
    assert_array_equal(fit.beta, discnet(FRAME[1:], DATA.y[1:], id=IDS[1:], **QUICK).beta)


def test_large_ids_come_back_unrounded():
    ids = pd.Series(IDS + 2**60, dtype="Int64").mask(np.arange(200) == 0)
    with pytest.warns(NativePenWarning, match="Dropped 1 of 200"):
        fit = discnet(FRAME, DATA.y, id=ids, missing="drop", **QUICK)
    assert fit.ids.tolist() == [2**60 + k for k in range(50)]


def test_a_frailty_to_condition_on_is_not_a_switch():
    with pytest.raises(ValueError, match="frailty: must be the numbers"):
        discnet(FRAME, DATA.y, **QUICK).predict(FRAME, frailty=True)


def test_the_class_refuses_weights():
    model = Discnet(**QUICK_CLASS)
    assert not has_fit_parameter(model, "sample_weight")
    with pytest.raises(TypeError, match="sample_weight: Discnet has no case weights"):
        model.fit(FRAME, DATA.y, sample_weight=np.ones(200))
    with pytest.raises(TypeError, match="ids: there is no such argument"):
        model.fit(FRAME, DATA.y, ids=IDS)
    assert_array_equal(clone(model).fit(FRAME, DATA.y, sample_weight=None).coef_, model.fit(FRAME, DATA.y).coef_)


def test_the_class_is_the_function():
    model = Discnet(**QUICK_CLASS).fit(FRAME, DATA.y, id=IDS)
    fit = discnet(FRAME, DATA.y, id=IDS, alpha=1, nu_s=1, nperm=20, nlambda=1, seed=1)
    assert_array_equal([model.intercept_, *model.coef_, model.lambda_], [*fit.coef(), fit.lambda_opt])
    assert_array_equal(model.predict_survival_function(FRAME), fit.predict(FRAME, type="survival"))
    assert model.predict_survival_function(FRAME, [0, 3]).shape == (200, 2)
    assert model.score(FRAME, DATA.y) == concordance(DATA.y, fit.predict(FRAME))
    assert model.feature_names_in_.tolist() == FRAME.columns.tolist()
    assert clone(model).get_params() == model.get_params()
    assert Discnet(strength=0.02, **QUICK_CLASS).fit(FRAME, DATA.y).lambda_ == 0.02
    with pytest.raises(ValueError, match="l1_ratio"):
        Discnet(alpha=1)
    with pytest.raises(ValueError, match="l1_ratio: must be"):
        Discnet(l1_ratio=2).fit(FRAME, DATA.y)


@pytest.mark.filterwarnings("ignore:The groups parameter is ignored")
def test_the_class_takes_folds_from_a_splitter():
    options = QUICK_CLASS | {"criterion": "cv", "strength": 0.02}
    model = Discnet(cv=GroupKFold(3), **options).fit(DATA.x, DATA.y, id=IDS)
    foldid = np.zeros(200)
    for fold, (_, test) in enumerate(GroupKFold(3).split(DATA.x, groups=IDS)):
        foldid[test] = fold
    expected = discnet(DATA.x, DATA.y, id=IDS, criterion="cv", foldid=foldid, **QUICK).tuning["cvm"]
    assert_array_equal(model.fit_.tuning["cvm"], expected)
    assert_allclose(Discnet(cv=3, **options).fit(DATA.x, DATA.y, id=IDS, groups=foldid).fit_.tuning["cvm"], expected)
    with pytest.raises(ValueError, match="cv: splits id"):
        Discnet(cv=KFold(3), **options).fit(DATA.x, DATA.y, id=IDS)
    with pytest.raises(ValueError, match="groups: must keep each id whole"):
        Discnet(cv=3, **options).fit(DATA.x, DATA.y, id=IDS, groups=np.arange(200))


def test_the_class_works_in_scikit_learns_tools():
    scale = ColumnTransformer([("scaled", StandardScaler(), list("abcdefg"))])
    pipeline = make_pipeline(scale, Discnet(**QUICK_CLASS))
    search = GridSearchCV(pipeline, {"discnet__strength": [5, 0.01]}, cv=3).fit(FRAME, DATA.y)
    assert search.best_params_ == {"discnet__strength": 0.01}
    chosen = SelectFromModel(Discnet(**QUICK_CLASS), threshold=1e-9).fit(DATA.x, DATA.y)
    assert_array_equal(chosen.get_support(indices=True), chosen.estimator_.fit_.selected)


@pytest.mark.skipif("enable_metadata_routing" not in sklearn.get_config(), reason="needs metadata routing")
def test_ids_are_routed_to_the_class():
    with sklearn.config_context(enable_metadata_routing=True):
        model = Discnet(sigma2=2, **QUICK_CLASS).set_fit_request(id=True)
        scores = cross_val_score(model, DATA.x, DATA.y, cv=KFold(2), params={"id": IDS})
    by_hand = clone(model).fit(DATA.x[100:], DATA.y[100:], id=IDS[100:])
    assert scores[0] == by_hand.score(DATA.x[:100], DATA.y[:100])


@pytest.mark.parametrize("name", ["discnet", "discnet_mi", "sim_discnet", "DiscnetFit", "DiscnetImputedFit"])
def test_every_parameter_is_described(name):
    member = getattr(nativepen, name)
    headings = re.findall(r"^\w+(?:, \w+)*(?= :|$)", inspect.getdoc(member), flags=re.MULTILINE)
    assert set(inspect.signature(member).parameters) <= set(", ".join(headings).split(", "))


@pytest.mark.parametrize("container", [list, lambda ids: np.array(ids, dtype=np.uint64)])
def test_ids_beyond_63_bits_stay_apart(container):
    data = sim_discnet(200, 7, seed=1)
    options = {"alpha": 1, "nu_s": 1, "lambda_": 0.02}
    fit = discnet(data.x, data.y, id=container([2**63 + row // 4 for row in range(200)]), **options)
    assert_array_equal(fit.beta, discnet(data.x, data.y, id=np.arange(200) // 4, **options).beta)


def test_predicting_without_rows_is_refused():
    fit = discnet([[0], [0], [0], [0]], ([1, 1, 2, 2], [1, 1, 1, 0]), nu_s=0, sigma2=0)
    with pytest.raises(ValueError, match="newx: is needed"):
        fit.predict(None)
