"""Columns, levels and classes are matched by label, and labels come back as they were given."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from nativepen import cv_penglm, penglm
from support import draw, folds, named, trial

LABELS = {
    "text": ["größe", "年齢", "", "a `b` c", "%s %n", "{0}"],
    "integers": [5, 4, 3, 20, 1, 0],
    "mixed": [1.5, b"caf\xe9", "caf\udce9", ("a", 1), pd.Timestamp("2020-01-01"), 7],
    "levels": pd.MultiIndex.from_product([["a", "b"], [1, 2, 3]]),
}


@pytest.mark.parametrize("labels", LABELS.values(), ids=LABELS)
def test_column_labels_come_back_unchanged(labels):
    x, y = draw()
    frame = pd.DataFrame(x, columns=labels)
    cv = cv_penglm(frame, y, lambda_=[0.1, 0.001], seed=1)
    assert cv.coef().index.tolist() == ["(Intercept)", *labels]
    assert cv.summary(0.001).table.index.tolist() == list(labels)
    assert cv.fit.to_frame()["term"].drop_duplicates().tolist() == ["(Intercept)", *labels]
    assert_allclose(cv.predict(frame.iloc[:, ::-1]), cv.predict(x), atol=1e-12)


@pytest.mark.parametrize("label", LABELS["text"])
def test_messages_quote_labels_unchanged(label):
    x, y = draw()
    frame = pd.DataFrame(x, columns=LABELS["text"])
    frame.loc[3, label] = np.nan
    with pytest.raises(ValueError, match="missing") as raised:
        penglm(frame, y)
    assert (f'column "{label}"' if label else "column 2") in str(raised.value)


def test_labels_survive_beside_dummies():
    frame, _, y = trial()
    fit = penglm(frame.set_axis([10, 20, 30, 40], axis=1), y)
    assert fit.columns == (10, "20_mid", "20_high", "30_bern", "30_Åre", 40)


def test_repeated_names_must_come_in_the_same_order():
    x, y = draw()
    frame = pd.DataFrame(x, columns=list("aabcde"))
    fit = penglm(frame, y)
    assert fit.columns == tuple("aabcde")
    assert_allclose(fit.predict(frame), penglm(x, y).predict(x), atol=1e-12)
    with pytest.raises(ValueError, match=r'newx.*"a"'):
        fit.predict(frame.iloc[:, ::-1])


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame.iloc[:, ::-1],
        lambda frame: frame.assign(seen=pd.Timestamp("2020-01-01"), note=None),
        lambda frame: frame.assign(stage=frame.stage.cat.reorder_categories(["high", "low", "mid"])),
        lambda frame: frame.assign(stage=frame.stage.cat.add_categories("unseen")),
        lambda frame: frame.astype({"stage": str, "site": "category"}),
        lambda frame: frame[frame.stage == "high"].astype({"stage": str}),
        lambda frame: frame.head(1),
    ],
)
def test_prediction_matches_columns_and_levels_by_label(change):
    frame, coded, y = trial()
    fit = penglm(frame, y)
    changed = change(frame)
    assert_allclose(fit.predict(changed), (fit.a0 + coded @ fit.beta.toarray())[changed.index], atol=1e-12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda frame: frame.drop(columns="dose"), "newx.*dose"),
        (lambda frame: frame.assign(site="Oslo"), "newx.*site.*Oslo"),
        (lambda frame: frame.assign(stage="unseen"), "newx.*stage.*unseen"),
        (lambda frame: frame.assign(stage=1), "newx.*stage"),
    ],
)
def test_prediction_names_what_it_cannot_match(change, message):
    frame, _, y = trial()
    frame["stage"] = frame.stage.cat.add_categories("unseen")
    with pytest.raises(ValueError, match=message):
        penglm(frame, y).predict(change(frame))


def test_without_names_prediction_goes_by_position():
    x, y = draw()
    expected = penglm(x, y).predict(x)
    assert_allclose(penglm(x, y).predict(named(x)), expected, atol=1e-12)
    assert_allclose(penglm(named(x), y).predict(x), expected, atol=1e-12)
    with pytest.raises(ValueError, match=r"newx.*5.*6"):
        penglm(named(x), y).predict(x[:, :5])


def test_one_row_may_be_a_vector_or_a_series():
    frame, coded, y = trial()
    for x, row in ((frame, frame.iloc[4][::-1]), (coded, coded[4])):
        fit = penglm(x, y)
        assert_allclose(fit.predict(row), fit.predict(x)[4:5], atol=1e-12)


@pytest.mark.parametrize("wrap", [np.asarray, list, pd.Series, lambda x: pd.Series(x, name="dose")])
def test_one_column_may_be_a_vector(family, wrap):
    x, y = draw(family, p=1)
    cv = cv_penglm(wrap(x[:, 0]), y, family=family, seed=1)
    assert cv.fit.columns == (getattr(wrap(x[:, 0]), "name", None) or 0,)
    assert_allclose(cv.predict(wrap(x[:, 0])), cv_penglm(x, y, family=family, seed=1).predict(x), atol=1e-12)


@pytest.mark.parametrize(
    ("labels", "wrap"),
    [
        ([0, 1], np.array),
        ([-1.5, 2.5], np.array),
        ([False, True], np.array),
        ([False, True], lambda y: pd.Series(y, dtype="boolean")),
        ([2, 10], lambda y: pd.Series(y, dtype="Int64")),
        (["Well", "ill"], list),
        (["Well", "ill"], np.array),
        (["Well", "ill"], pd.DataFrame),
        (["Well", "ill"], lambda y: np.array(y)[:, np.newaxis]),
        (["well", "ill"], lambda y: pd.Categorical(y, ["unused", "well", "ill"])),
        ([7, 3], lambda y: pd.Series(pd.Categorical(y, [7, 3]))),
    ],
)
def test_predicted_classes_carry_the_users_labels(labels, wrap):
    x, y = draw("binomial")
    expected = cv_penglm(x, y, family="binomial", foldid=folds(120))
    cv = cv_penglm(x, wrap([labels[int(event)] for event in y]), family="binomial", foldid=folds(120))
    assert_array_equal(cv.cvm, expected.cvm)
    predicted = cv.predict(x, type="class").tolist()
    assert predicted == [labels[int(eta > 0)] for eta in expected.predict(x)]
    assert {type(label) for label in predicted} == {type(labels[0])}


@pytest.mark.parametrize(
    ("family", "y", "message"),
    [
        ("binomial", ["ill"] * 120, "y.*ill"),
        ("binomial", ["a", "b", "third"] * 40, "y.*third"),
        ("binomial", [0] * 119 + [1], "y.*1"),
        ("binomial", [[1, 2]] * 119 + [[1, -3]], "y.*-3"),
        ("gaussian", pd.Categorical(["low", "high"] * 60), "y.*(low|high)"),
        ("gaussian", [2.5] * 120, "y.*constant"),
    ],
)
def test_an_unusable_outcome_is_refused(family, y, message):
    x, _ = draw()
    for function in (penglm, cv_penglm):
        with pytest.raises(ValueError, match=message):
            function(x, y, family=family)
