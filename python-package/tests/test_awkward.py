"""Awkward input to every estimator gives the clean result, or an error that names the column and the cause."""

import io
import pickle
import re
import tempfile
import warnings
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import nativepen
from estimators import CASES, survival

ROWS = 80
FOLDS = np.arange(ROWS) % 3 + 1
WHOLE = np.resize([-3, 0, 7, 2, -1, 5, 1], ROWS)
LABELS = np.resize(["b", "C", "a", "b", "é"], ROWS)
# Light penalties, so that every column counts, solved closely, so that results can be compared.
OPTIONS = {
    "penglm": {"lambda_": [1e-3, 9e-4], "foldid": FOLDS, "thresh": 1e-14},
    "pengroup": {"structure": "none", "nlambda2": None, "lambda_": [0.01, 0.009], "foldid": FOLDS, "thresh": 1e-14},
    "psnr": {"lambda1": 1e-4, "lambda2": 1e-4, "foldid": FOLDS, "thresh": 1e-12},
    "penodds": {"penalty": "lasso", "lambda_": [0.001], "thresh": 1e-12},
    "discnet": {"lambda_": [1e-3], "criterion": "bic", "sigma2": 0, "thresh": 1e-12},
    "smrt": {"lambda_": [0.001], "thresh": 1e-12},
}
WEIGHTED = ["penglm", "pengroup"]
VALIDATED = ["penglm", "pengroup", "psnr", "discnet cv"]
SURVIVAL = ["penodds", "discnet", "penglm cox", "pengroup cox"]
# Other uses of an estimator, for the tests that name them.
VARIANTS = {"": {}, "cox": {"family": "cox"}, "cv": {"criterion": "cv", "foldid": FOLDS}}


class Model:
    """An estimator with clean data, of which `x` is sparse enough to be stored so."""

    def __init__(self, name):
        self.name, (self.estimator, _, variant) = name, name.partition(" ")
        self.case = replace(CASES[self.estimator], outcome=survival) if variant == "cox" else CASES[self.estimator]
        self.options = self.case.quick | self.case.tiny | {"nfolds": None} | OPTIONS[self.estimator] | VARIANTS[variant]
        x, self.y = self.case.data(ROWS, 4)
        self.x = np.where(abs(x) < 0.4, 0, np.round(x * 64) / 64)
        self.frame = pd.DataFrame(self.x, columns=["age", "dose", "mass", "pulse"])
        self.clean = self.fit(self.frame)
        self.expected = self.predict(self.clean, self.frame)

    def fit(self, x, y=None, **options):
        return self.case.function(x, self.y if y is None else y, **self.given(**options))

    def given(self, **options):
        return {name: value for name, value in (self.options | options).items() if value is not None}

    def predict(self, fit, x):
        return self.case.predict(fit, x)

    def fitted(self, x, y=None, **options):
        return self.predict(self.fit(x, y, **options), x)

    def outcome(self, change):
        """Apply `change` to each vector of the outcome."""
        if isinstance(self.y, dict):
            return {name: change(part) for name, part in self.y.items()}
        return tuple(map(change, self.y)) if isinstance(self.y, tuple) else change(self.y)

    def refuses(self, x, pattern, clean=None, at_prediction=None):
        with pytest.raises(ValueError, match=f"^x.*{pattern}"):
            self.fit(x)
        with pytest.raises(ValueError, match=f"^(newx|x).*{at_prediction or pattern}"):
            self.predict(clean or self.clean, x)


@pytest.fixture(scope="module", params=CASES)
def model(request):
    return Model(request.param)


def only(names):
    return pytest.mark.parametrize("model", names, indirect=True)


def assert_same(actual, expected):
    np.testing.assert_allclose(actual, expected, rtol=0, atol=1e-5)


def with_cell(values, cell, row=16):
    changed = np.array(values, dtype=object)
    changed[row] = cell
    return changed


def test_every_column_counts_in_the_clean_fit(model):
    for name in model.frame:
        assert abs(model.predict(model.clean, model.frame.assign(**{name: 1.0})) - model.expected).max() > 1e-3


def contents(x):
    return pickle.dumps(x.to_numpy(float) if isinstance(x, pd.DataFrame) else x)


def read_only(x):
    x = x.copy(order="F")
    x.flags.writeable = False
    return x


def unaligned(x):
    return np.frombuffer(b"\0" + x.tobytes(), offset=1).reshape(x.shape)


def memory_mapped(x):
    with tempfile.TemporaryFile() as file:
        x.T.tofile(file)
        return np.memmap(file, x.dtype, "r", shape=x.shape, order="F")


def untidy(x, form, index=np.int32):
    """Store each entry, zeros too, as two halves, in falling order."""
    lines = x.T if form is sparse.csc_array else x
    count, length = lines.shape
    matrix = form(x)
    matrix.data = np.tile(lines[:, ::-1] / 2, 2).ravel()
    matrix.indices = np.tile(np.arange(length, dtype=index)[::-1], 2 * count)
    matrix.indptr = np.arange(count + 1, dtype=index) * (2 * length)
    matrix.has_sorted_indices = matrix.has_canonical_format = False
    return matrix


def sparse_frame(*fills, kind=float):
    return lambda x: pd.DataFrame(
        {j: pd.arrays.SparseArray(x[:, j], dtype=pd.SparseDtype(kind, fills[j % len(fills)])) for j in range(4)}
    )


CONTAINERS = {
    "float32": lambda x: x.astype(np.float32),
    "big-endian": lambda x: x.astype(">f8"),
    "reversed": lambda x: x[::-1, ::-1].copy()[::-1, ::-1],
    "sliced": lambda x: np.repeat(x, 2, axis=1)[:, ::2],
    "read-only": read_only,
    "memory-mapped": memory_mapped,
    "unaligned": unaligned,
    "lists": lambda x: x.tolist(),
    "decimals": np.frompyfunc(Decimal, 1, 1),
    "unmasked": np.ma.masked_invalid,
    "nullable": lambda x: pd.DataFrame(x).astype("Float64"),
    **{form: getattr(sparse, form) for form in ("csc_matrix", "csr_array", "coo_matrix", "lil_array", "dok_matrix")},
    "bsr_array": lambda x: sparse.bsr_array(x, blocksize=(2, 2)),
    "dia_matrix": sparse.dia_matrix,
    "sparse float32": lambda x: sparse.csc_array(x, dtype=np.float32),
    "untidy columns": lambda x: untidy(x, sparse.csc_array),
    "untidy columns, 64 bits": lambda x: untidy(x, sparse.csc_array, np.int64),
    "untidy rows, 64 bits": lambda x: untidy(x, sparse.csr_array, np.int64),
    "repeated triplets": lambda x: untidy(x, sparse.csr_array).tocoo(),
    "fill 0": sparse_frame(0.0),
    "fill NaN": sparse_frame(np.nan),
    "fill NA": sparse_frame(pd.NA),
    "other fills": sparse_frame(0.0, 0.5, 1.0),
}


@pytest.mark.filterwarnings("ignore::scipy.sparse.SparseEfficiencyWarning")
@pytest.mark.parametrize("container", CONTAINERS)
def test_a_container_changes_nothing_and_is_not_changed(model, container):
    x = CONTAINERS[container](model.x)
    before = contents(x)
    assert_same(model.fitted(x), model.expected)
    assert contents(x) == before


@pytest.mark.skipif(int(pd.__version__.split(".")[0]) < 2, reason="Arrow types need pandas 2")
def test_arrow_columns_are_their_values(model):
    arrow = pytest.importorskip("pyarrow")
    frame = model.frame.assign(dose=WHOLE, mass=model.x[:, 2] > 0, pulse=LABELS)
    expected = model.fitted(frame)
    for labels in (LABELS, pd.Categorical(LABELS)):
        table = arrow.Table.from_pandas(frame.assign(pulse=labels))
        for x in (table, table.to_pandas(types_mapper=pd.ArrowDtype)):
            assert_same(model.fitted(x, model.outcome(arrow.array)), expected)
    holed = pd.array(with_cell(WHOLE, None), "int64[pyarrow]")
    model.refuses(model.frame.assign(dose=holed), "dose.*1 missing value.*row 16")


def test_whole_numbers_and_flags_are_their_values(model):
    for values, kinds in ((WHOLE, ["int8", "Int64", object, "Sparse[int]"]), (WHOLE > 0, ["boolean", "Sparse[bool]"])):
        expected = model.fitted(model.frame.assign(dose=values.astype(float)))
        for kind in kinds:
            assert_same(model.fitted(model.frame.assign(dose=pd.Series(values).astype(kind))), expected)
    assert_same(model.fitted(sparse.csr_array(model.x > 0)), model.fitted((model.x > 0) * 1.0))


def broken(form, part, place, value):
    def build(x):
        matrix = form(x)
        stored = getattr(matrix, part).astype(np.int64 if value > 2**31 else np.int32)
        stored[place] = value
        setattr(matrix, part, stored)
        return matrix

    return build


MALFORMED = {
    "row past the end": broken(sparse.csc_array, "indices", 3, ROWS),
    "negative row": broken(sparse.csc_matrix, "indices", 3, -1),
    "row that wraps in 32 bits": broken(sparse.csc_array, "indices", 3, 2**32 + 3),
    "falling starts": broken(sparse.csc_array, "indptr", 2, 1),
    "first start": broken(sparse.csc_array, "indptr", 0, 1),
    "last start": broken(sparse.csc_array, "indptr", -1, 10**6),
    "column past the end": broken(sparse.csr_array, "indices", 3, 10**6),
    "falling row starts": broken(sparse.csr_matrix, "indptr", 2, 10**6),
    "triplet past the end": broken(sparse.coo_matrix, "row", 3, 10**6),
}


@pytest.mark.parametrize("fault", MALFORMED)
def test_a_malformed_sparse_matrix_is_refused(model, fault):
    model.refuses(MALFORMED[fault](model.x), "malformed sparse matrix")


@only(["penglm", "smrt"])
@pytest.mark.parametrize("form", [sparse.csc_matrix, sparse.csc_array])
def test_a_sparse_outcome_is_checked_before_it_is_made_dense(model, form):
    y = (model.x[:, :1] > 0) * 1.0
    assert_same(model.fitted(model.x[:, 1:], form(y)), model.fitted(model.x[:, 1:], y))
    with pytest.raises(ValueError, match=r"^y.*malformed sparse matrix"):
        model.fit(model.x, broken(form, "indices", 3, 10**9)(y))


@only(["psnr", "penodds", "discnet", "smrt"])
def test_a_sparse_matrix_too_large_to_make_dense_is_refused(model):
    x = sparse.eye(300_000, 4000, format="csc")
    with pytest.raises(ValueError, match=r"^x.*300000 by 4000.*dense"):
        model.fit(x, model.outcome(lambda part: np.resize(part, 300_000)), **without_folds(model))


def without_folds(model):
    return {"foldid": None} if model.name in VALIDATED else {}


def test_labels_become_dummies_and_are_matched_by_label(model):
    levels = ["C", "a", "b", "é"]
    expected = model.fitted(np.column_stack([model.x[:, :3], *(level == LABELS for level in levels[1:])]))
    for column in (LABELS, pd.Categorical(LABELS, ["none", *levels], ordered=True)):
        x = model.frame.assign(pulse=column)
        fit = model.fit(x)
        assert_same(model.predict(fit, x), expected)
    rows = np.isin(LABELS, ["a", "b"])
    for column in (LABELS[rows], pd.Categorical(LABELS[rows], ["b", "unseen", "a"])):
        assert_same(model.predict(fit, x[rows].assign(pulse=column)), expected[rows])
    with pytest.raises(ValueError, match=r"pulse.*novel.*row 16"):
        model.predict(fit, x.assign(pulse=with_cell(LABELS, "novel")))


@only(["penglm", "penodds"])
@pytest.mark.parametrize("slip", ["são paulo", "São  Paulo ", "São Paulo.", "Sa\u0303o Paulo", "\uff33ão Paulo"])
def test_one_label_written_two_ways_gets_a_warning(model, slip):
    sites = np.resize(["São Paulo", "Pará", "Parà", slip], ROWS)
    with pytest.warns(UserWarning, match=r"site.*São Paulo.*different categories"):
        model.fit(model.frame.assign(site=sites))


def test_a_mark_for_missing_among_labels_gets_a_warning(model):
    for column in (["yes", "no", "n/a"], pd.Categorical(["yes", "no", ""]), pd.Categorical(["0", "1", "?"])):
        with pytest.warns(UserWarning, match=r"dose.*(n/a|\"\"|\?).*not as missing"):
            model.fit(model.frame.assign(dose=pd.Series(column).array[WHOLE % 3]))


def two_classes(model, y):
    return model.fitted(model.x, {"ill": y}) if model.name == "smrt" else model.fitted(model.x, y, family="binomial")


@only([*WEIGHTED, "smrt"])
def test_classes_as_text_are_never_misread_numbers_or_missing_values(model):
    ill = model.x[:, 0] > np.resize([-1, 1, 0], ROWS)
    expected = two_classes(model, ill)
    for well, other in (("0", "1"), ("-1", "1"), ("+", "-"), ("None", "Some")):
        assert_same(two_classes(model, np.where(ill, other, well)), expected)
    pairs = [("0", "n/a"), ("yes", "NA"), ("no", "#DIV/0!"), ("1", "lost"), ("9", "10"), ("-1", "+1"), ("1.0", "1")]
    for well, other in pairs:
        with pytest.raises(ValueError, match=f'^y.*"{re.escape(other)}".*categorical'):
            two_classes(model, np.where(ill, other, well))
    assert_same(two_classes(model, pd.Categorical(np.where(ill, "n/a", "done"))), expected)
    for y in (pd.Categorical(np.where(ill, "n/a", "0")), np.where(ill, "yes", "Yes")):
        with pytest.warns(UserWarning, match="^y.*fitted as"):
            two_classes(model, y)


@only(["penglm"])
def test_many_classes_as_text_may_be_numbers_but_no_mix(model):
    def fitted(*labels):
        return model.fitted(model.x, np.array(labels)[WHOLE % 3], family="multinomial")

    assert_same(fitted("1", "10", "2"), fitted(1, 10, 2)[:, [0, 2, 1]])
    for labels in (("a", "b", "n/a"), ("0", "1", "lost"), ("0", "1", "1.0")):
        with pytest.raises(ValueError, match=r"^y.*categorical"):
            fitted(*labels)


UNUSABLE = {
    "n/a": with_cell(WHOLE, "n/a"),
    "1,5": with_cell(WHOLE.astype(str), "1,5"),
    "' 3'|\" 3\"": with_cell(WHOLE.astype(str), " 3"),
    "id0": [f"id{row}" for row in range(ROWS)],
    "<0.5": np.resize(["<0.5", "<0.5", "<0.5", "1.5", "2"], ROWS),
    "60 kg": [f"{60 + row % 15} kg" for row in range(ROWS)],
    "datetime": pd.date_range("2020-01-01", periods=ROWS),
    "timedelta": pd.to_timedelta(WHOLE, "D"),
    "complex": WHOLE * 1j,
    "list": [[value] for value in WHOLE],
}


@pytest.mark.parametrize("cause", UNUSABLE)
def test_a_column_that_is_neither_numbers_nor_labels_is_refused(model, cause):
    model.refuses(model.frame.assign(dose=UNUSABLE[cause]), f"dose.*({cause})")


def test_a_matrix_of_text_is_refused(model):
    model.refuses(model.x.astype(str), "text")


@pytest.mark.parametrize("cell", [np.nan, None, pd.NA, np.inf])
def test_a_missing_or_infinite_predictor_is_located(model, cell):
    cause = "1 infinite value" if cell is np.inf else "1 missing value"
    x = model.frame.assign(dose=with_cell(model.x[:, 1], cell))
    model.refuses(x, f"dose.*{cause}.*row 16")
    if isinstance(cell, float):
        model.refuses(sparse.csr_array(x.astype(float)), f"column 1.*{cause}.*row 16")
        model.refuses(x.astype(float).astype(pd.SparseDtype(float, 0)), f"dose.*{cause}.*row 16")
        model.refuses(np.ma.masked_invalid(x.to_numpy(float)), r"column 1.*1 missing value.*row 16")


ROW_ARGUMENTS = {
    "penglm cox": ["weights", "offset", "strata", "foldid", "id"],
    "pengroup cox": ["weights", "offset", "strata", "foldid", "id"],
    "psnr": ["foldid", "id"],
    "penodds": ["offset"],
    "discnet cv": ["offset", "foldid", "id"],
    "smrt": ["z"],
}
ROW_FAULTS = {
    "1 missing.*row 16": with_cell(FOLDS, None),
    "1 infinite.*row 16": with_cell(FOLDS, np.inf),
    "n/a": with_cell(FOLDS, "n/a"),
    "40": FOLDS[:40],
    "different indexes": pd.Series(FOLDS, np.arange(ROWS)[::-1]),
}


@only(ROW_ARGUMENTS)
def test_every_argument_with_a_value_for_each_row_is_checked(model):
    for name in ROW_ARGUMENTS[model.name]:
        for cause, values in ROW_FAULTS.items():
            with pytest.raises(ValueError, match=f"^(x and )?{name}.*{cause}"):
                model.fit(model.frame, **{"foldid": None, name: values})


@only([name for name in CASES if name != "psnr"])
def test_offsets_and_covariates_are_checked_at_prediction(model):
    name = "z" if model.name == "smrt" else "offset"
    fit = model.fit(model.frame, **{name: FOLDS / 10})
    for cause, values in (ROW_FAULTS | {"needed": None}).items():
        with pytest.raises(ValueError, match=f"^(newx and )?new{name}.*{cause}"):
            fit.predict(model.frame, **{f"new{name}": values})


@pytest.mark.parametrize("container", [np.asarray, sparse.csc_array])
def test_incomplete_rows_are_dropped_on_request(model, container):
    x, kept = model.x.copy(), np.arange(ROWS) != 16
    x[16, 1] = np.nan
    with pytest.warns(UserWarning, match="Dropped 1 of 80"):
        fit = model.fit(container(x), missing="drop")
    folds = {"foldid": FOLDS[kept]} if model.name in VALIDATED else {}
    clean = model.fit(x[kept], model.outcome(lambda part: part[kept]), **folds)
    assert_same(model.predict(fit, model.x), model.predict(clean, model.x))


def test_new_columns_are_matched_by_name(model):
    shuffled = model.frame.iloc[:, ::-1].assign(day=pd.Timestamp("2020-01-01"))
    for x in (shuffled, model.x, model.frame.iloc[:, ::-1].astype(pd.SparseDtype(float, 0))):
        assert_same(model.predict(model.clean, x), model.expected)
    for row in (model.frame[7:8], model.frame.iloc[7], model.x[7], sparse.csr_matrix(model.x)[7]):
        assert_same(model.predict(model.clean, row), model.expected[7:8])
    with pytest.raises(ValueError, match=r"no column.*dose"):
        model.predict(model.clean, model.frame.drop(columns="dose"))
    with pytest.raises(ValueError, match=r"3 columns.*4"):
        model.predict(model.clean, model.x[:, :3])


@pytest.mark.parametrize("names", [["体重", "", "%s `a`", "{0}"], [7, 0, 2, 1]])
def test_odd_names_come_back_unchanged(model, names):
    x = model.frame.set_axis(names, axis=1)
    fit = model.fit(x)
    assert list(fit.coef().index[-4:]) == names
    assert_same(model.predict(fit, x.iloc[:, ::-1]), model.expected)


def test_repeated_names_predict_only_in_their_order(model):
    x = model.frame.set_axis(["a", "a", "b", "c"], axis=1)
    fit = model.fit(x)
    assert_same(model.predict(fit, x), model.expected)
    with pytest.raises(ValueError, match="repeated"):
        model.predict(fit, x.iloc[:, ::-1])


def test_pandas_arguments_share_one_index(model):
    index = np.arange(ROWS)[::-1] // 2
    y = model.outcome(lambda part: pd.Series(part, index))
    assert_same(model.fitted(model.frame.set_axis(index), y), model.expected)
    with pytest.raises(ValueError, match=r"different indexes.*to_numpy"):
        model.fit(model.frame, y)


def test_one_column_works_and_none_does_not(model):
    assert_same(model.fitted(model.frame["age"].to_frame()), model.fitted(model.x[:, :1]))
    assert_same(model.fitted(model.x[:, 0]), model.fitted(model.x[:, :1]))
    model.refuses(model.x[:0], "no rows")
    model.refuses(model.x[:, :0], "no columns")


@only(["smrt"])
def test_a_constant_column_has_no_effect_to_test(model):
    with pytest.raises(ValueError, match=r"^x.*dose.*constant"):
        model.fit(model.frame.assign(dose=0.1))


@only([name for name in CASES if name != "smrt"])
@pytest.mark.parametrize("container", [pd.DataFrame, sparse.csc_array])
def test_constant_columns_get_zero(model, container):
    x = container(np.column_stack([model.x, np.full(ROWS, 0.1), np.zeros(ROWS)]))
    fit = model.fit(x)
    assert not np.asarray(fit.coef())[-2:].any()
    assert_same(model.predict(fit, x), model.expected)


def test_a_factor_with_one_level_is_a_constant_column(model):
    x = model.frame.assign(site=pd.Categorical(["here"] * ROWS, ["away", "here"]))
    if model.name == "smrt":
        assert re.search("site.*constant", what_is_said(model, x))
    else:
        assert_same(model.fitted(x), model.expected)


@only(["pengroup", "discnet"])
def test_a_whole_group_of_constant_columns_gets_zero(model):
    def fit(x, group):
        return getattr(nativepen, model.name)(x, model.y, group=group, alpha=1, lambda_=[0.01], thresh=1e-12)

    x = np.insert(model.x, [2, 2], [0.1, 7], axis=1)
    padded = fit(x, [1, 1, 2, 2, 3, 3])
    assert not np.asarray(padded.coef())[-4:-2].any()
    assert_same(padded.predict(x), fit(model.x, [1, 1, 3, 3]).predict(model.x))


def with_column_of_first_fold(model, elsewhere):
    return np.column_stack([model.x, elsewhere + (FOLDS == 1) * WHOLE])


@only(VALIDATED)
def test_a_column_that_is_constant_in_a_training_fold_leaves_no_trace_of_rounding(model):
    def scores(x):
        fit = model.fit(x)
        return fit.tuning["cvm"] if model.estimator == "discnet" else fit.cvm

    expected = scores(with_column_of_first_fold(model, 0))
    assert np.isfinite(expected).all()
    for container in (np.asarray, sparse.csc_array):
        assert_same(scores(container(with_column_of_first_fold(model, 0.1))), expected)


def test_a_column_that_is_constant_in_an_outer_training_fold_is_ignored_there(model):
    def held_out(x):
        estimator = getattr(nativepen, "cv_" * (model.name in VALIDATED) + model.name)
        group = {"group": [1, 1, 1, 2, 2][: x.shape[1]]} if model.name == "pengroup" else {}
        options = model.given(foldid=None, seed=1, **group)
        return nativepen.validate_fit(estimator, x, model.y, outer_foldid=FOLDS, **options).link[FOLDS == 1]

    x = with_column_of_first_fold(model, 0.1)
    if model.name == "smrt":
        with pytest.warns(UserWarning, match=r"1 of 3 replicates failed.*constant"):
            held_out(x)
    else:
        assert_same(held_out(x), held_out(model.x))


@pytest.mark.parametrize("container", [np.asarray, sparse.csc_array])
def test_the_scale_and_origin_of_a_column_do_not_matter(model, container):
    predictions = model.fitted(container(model.x * [1e-100, 1e100, 1e-8, 1] + [0, 0, 0, 2**30]))
    # A survival model's linear predictor has no intercept to absorb a shift.
    assert_same(predictions - predictions[0], model.expected - model.expected[0])


refit_may_drop_columns = pytest.mark.filterwarnings("ignore:The refit leaves out")


@refit_may_drop_columns
def test_a_copy_of_a_column_changes_no_prediction_of_the_lasso_and_in_smrt_is_named(model):
    # In a group of its own, as the original is. psnr's second penalty is not a lasso.
    x, options = model.x[:, ::-1], {"lambda2": 0} if model.name == "psnr" else {}
    twice = np.column_stack([x, x[:, 3]])
    if model.name == "smrt":
        assert re.search("column 4.*collinear", what_is_said(model, twice))
    else:
        assert_same(model.fitted(twice, **options), model.fitted(x, **options))


@refit_may_drop_columns
@only(["penglm", "pengroup", "discnet"])
def test_copies_share_equally_in_the_elastic_net(model):
    fit = model.fit(np.column_stack([model.x[:, ::-1], model.x[:, 0]]), alpha=0.5, lambda_=[0.02, 0.01])
    first, second = np.ravel(fit.coef(s=0.01))[-2:]
    assert first > 0.1
    assert_same(first, second)


@refit_may_drop_columns
def test_a_full_set_of_dummies_spans_what_the_usual_set_does(model):
    x = np.column_stack([model.x[:, :3], np.eye(3)[WHOLE % 3]])
    if model.name == "smrt":
        assert re.search("column 5.*collinear", what_is_said(model, x))
        return
    faint = {"lambda1": 0, "lambda2": 0} if model.name == "psnr" else {"lambda_": [2e-8, 1e-8]}
    full, usual = model.fitted(x, **faint), model.fitted(x[:, :5], **faint)
    assert_same(full - full[0], usual - usual[0])


def test_outcomes_may_be_lists_columns_or_objects(model):
    for change in (list, pd.Series, lambda part: part[:, None], lambda part: part.astype(object), pd.array):
        assert_same(model.fitted(model.x, model.outcome(change)), model.expected)


def test_an_unusable_outcome_is_refused(model):
    changes = {
        "79": lambda part: part[1:],
        "infinite.*row 16": lambda part: with_cell(part * 1.0, np.inf),
        "n/a": lambda part: with_cell(part * 1, "n/a"),
        "": lambda part: part * 0,
    }
    if model.name != "smrt":  # There a missing outcome leaves the row out of that outcome alone.
        changes["1 missing.*row 16"] = lambda part: with_cell(part, None)
    for cause, change in changes.items():
        with pytest.raises(ValueError, match=f"^y.*{cause}"):
            model.fit(model.x, model.outcome(change))


@only(SURVIVAL)
def test_survival_outcomes_take_any_usual_form(model):
    time, event = model.y
    forms = (
        np.rec.fromarrays([event, time], names="died,days"),
        pd.DataFrame({"died": event * 1, "days": time}),
        np.column_stack([time, event]),
    )
    for y in forms:
        assert_same(model.fitted(model.x, y), model.expected)
    at_zero = (with_cell(time, 0, time.argmin()), event)
    if model.name == "discnet":
        assert "stops at 0" in what_is_said(model, model.x, at_zero)
    else:
        assert_same(model.fitted(model.x, at_zero), model.expected)
    faults = {
        "negative.*row 16": (with_cell(time, -1), event),
        "other than 0 and 1.*row 16": (time, with_cell(event * 1, 2)),
        "no events": (time, event * 0),
        "either could be": np.column_stack([event, ~event]),
        "3 columns" if model.name == "penodds" else "start.*row 16": (with_cell(0 * time, time[16]), time, event),
    }
    for cause, y in faults.items():
        with pytest.raises(ValueError, match=f"^y.*{cause}"):
            model.fit(model.x, y)


@only(["penglm cox", "pengroup cox", "discnet cv"])
def test_few_events_are_spread_over_the_folds(model):
    y = (model.y[0], np.arange(ROWS) < 3)
    for seed in range(5):
        assert np.isfinite(model.fitted(model.x, y, foldid=None, nfolds=3, seed=seed, lambda_=[0.1, 0.05])).all()
    with pytest.raises(ValueError, match=r"fold 1.*no event"):
        model.fit(model.x, y, foldid=np.sort(FOLDS))


@only(["penglm cox", "pengroup cox"])
def test_a_cox_path_that_would_overflow_is_kept_so_far(model):
    x = np.column_stack([-model.y[0].argsort().argsort(), model.x[:, 1:]])
    with pytest.warns(UserWarning, match="path ends|no finite optimum"):
        fit = model.fit(x, lambda_=[0.1, 0.01, 0])
    assert np.isfinite(fit.cvm).all()
    assert np.isfinite(model.predict(fit, x)).all()


@only(WEIGHTED)
def test_rows_of_weight_zero_are_absent(model):
    kept = np.arange(ROWS) % 7 > 0
    clean = model.fit(model.x[kept], model.y[kept], foldid=FOLDS[kept])
    for x in (model.x, sparse.csc_array(model.x)):
        assert_same(model.fitted(x, weights=kept), model.predict(clean, model.x))
    grid = model.fit(model.x[kept], model.y[kept], foldid=FOLDS[kept], lambda_=None).lambda_
    assert_same(model.fit(model.x, weights=kept, lambda_=None).lambda_, grid)
    for weights in (with_cell(kept * 1, -1), np.zeros(ROWS), np.ones(ROWS // 2)):
        with pytest.raises(ValueError, match=r"^weights"):
            model.fit(model.x, weights=weights)


@only(["penglm", "psnr", "penodds", "discnet"])
def test_an_infinite_penalty_factor_excludes(model):
    assert not np.asarray(model.fit(model.x, penalty_factor=[1, 0, 1, np.inf]).coef())[-1].any()
    with pytest.raises(ValueError, match=r"penalty_factor.*2"):
        model.fit(model.x, penalty_factor=[1, 2])


@only(["pengroup"])
def test_an_infinite_group_multiplier_excludes(model):
    assert_same(model.fitted(model.x, group_multiplier=[1, np.inf]), model.fitted(model.x[:, :3], group_multiplier=[1]))
    with pytest.raises(ValueError, match=r"group_multiplier.*3"):
        model.fit(model.x, group_multiplier=[1, 2, 3])


def test_an_option_out_of_range_is_refused_with_its_value(model):
    level = "lambda1" if model.name == "psnr" else "lambda_"
    faults = [(level, -1, "-1"), (level, np.nan, "NaN|missing"), ("thresh", -1, "-1")]
    for name, value, shown in faults + [("alpha", 2, "2")] * (model.name in [*WEIGHTED, "discnet"]):
        with pytest.raises(ValueError, match=f"^{name}.*({shown})"):
            model.fit(model.x, **{name: value})


@only(VALIDATED)
def test_unusable_folds_are_refused(model):
    with pytest.raises(ValueError, match=r"nfolds.*1"):
        model.fit(model.x, nfolds=1, foldid=None)
    with pytest.raises(ValueError, match=r"foldid.*40"):
        model.fit(model.x, foldid=FOLDS[:40])
    if model.name != "discnet cv":
        y, options = (model.y > 0, {"family": "binomial"}) if model.name == "pengroup" else (model.y, {})
        with pytest.raises(ValueError, match=r"fold 1.*(class|stage)"):
            model.fit(model.x, y, foldid=np.where(y == 0, 1, FOLDS), **options)


def what_is_said(model, *data, **options):
    """Join a fit's warnings and its error. If there is no error, its predictions must be finite."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            assert np.isfinite(model.fitted(*data, **options)).all()
        except ValueError as error:
            return str(error)
    return " ".join(str(warning.message) for warning in caught)


def test_separation_is_named(model):
    above = model.x[:, 0] > 0
    binomial = (above, {"family": "binomial", "lambda_": [0.1, 0.05, 0]})
    y, options = {
        "psnr": (above * (1 + (model.x[:, 1] > 0)), {"lambda1": 0, "lambda2": 0}),
        "penodds": ((np.exp(-model.x[:, 0]), np.ones(ROWS)), {"lambda_": [0]}),
        "discnet": ((2 - above, above), {}),
        "smrt": ({"above": above}, {}),
    }.get(model.name, binomial)
    assert "separat" in what_is_said(model, model.x, y, **options)
    if model.name != "smrt":  # It has no unpenalized, and names separation whatever the penalty.
        firm = {"lambda1": 0.01, "lambda2": 0.01} if model.name == "psnr" else {"lambda_": [0.1, 0.05]}
        assert "separat" in what_is_said(model, model.x, y, unpenalized=[0, 1, 2], **options | firm)


@only(WEIGHTED)
@pytest.mark.parametrize("penalty", ["MCP", "SCAD"])
def test_separation_ends_a_path_whose_penalty_levels_off(model, penalty):
    options = {"penalty": "gr" * (model.name == "pengroup") + penalty, "lambda_": None, "nlambda": 30}
    said = what_is_said(model, model.x, model.x[:, 0] > 0, family="binomial", **options)
    assert re.search("path ends.*separat", said)


@only([*WEIGHTED, *SURVIVAL])
def test_a_lambda_beyond_the_path_gets_a_warning(model):
    with pytest.warns(UserWarning, match="For the exact fit"):
        model.clean.predict(model.x, s=0)


@only([*WEIGHTED, "psnr", "penodds"])
def test_a_fit_that_runs_out_of_steps_says_so(model):
    # One step solves a linear model.
    options = {"y": model.y > 0, "family": "binomial"} if model.name == "pengroup" else {}
    said = what_is_said(model, model.x, maxit=1, **options)
    assert "converge" in said
    assert model.name not in VALIDATED or re.search("Fold 2.*converge", said)


@only(WEIGHTED)
def test_two_classes_may_have_any_labels_and_a_rare_one_is_spread(model):
    ill = model.x[:, 0] > np.resize([-1, 1, 0], ROWS)
    text = np.where(ill, "yes", "no")
    for y in (ill * 1, text, pd.Categorical(text, ["maybe", "no", "yes"])):
        assert_same(model.fitted(model.x, y, family="binomial"), model.fitted(model.x, ill, family="binomial"))
    with pytest.raises(ValueError, match=r"^y.*3 classes.*maybe"):
        model.fit(model.x, with_cell(text, "maybe"), family="binomial")
    for seed in range(5):
        options = {"family": "binomial", "foldid": None, "seed": seed, "lambda_": [0.1, 0.05]}
        assert np.isfinite(model.fitted(model.x, np.arange(ROWS) < 3, **options)).all()


@only(WEIGHTED)
def test_predicted_classes_carry_labels_and_other_families_refuse_what_they_cannot_fit(model):
    text = np.where(model.x[:, 0] > np.resize([-1, 1, 0], ROWS), "yes", "no")
    fit = model.fit(model.x, text, family="binomial")
    expected = np.where(model.predict(fit, model.x) > 0, "yes", "no")
    assert list(np.ravel(fit.predict(model.x, type="class"))) == list(expected.ravel())
    assert re.match("y.*gaussian.*no", what_is_said(model, model.x, pd.Categorical(text), family="gaussian"))
    assert re.match("y.*negative.*row 16", what_is_said(model, model.x, with_cell(FOLDS, -1), family="poisson"))


@only(["psnr", "smrt"])
def test_an_unused_level_of_an_ordered_outcome_is_dropped_unless_it_is_a_stage(model):
    y = pd.Categorical(np.array(["a", "b", "c"])[WHOLE % 3], ["a", "b", "c", "unused"], ordered=True)
    if model.name == "psnr":
        assert re.match("y.*stage 3.*unused", what_is_said(model, model.x, y))
    else:
        assert_same(model.fitted(model.x, {"grade": y}), model.fitted(model.x, {"grade": WHOLE % 3}))


@only(["psnr"])
def test_a_rare_stage_is_spread_over_the_folds(model):
    y = np.where(np.arange(ROWS) < 3, 2, model.y > 0)
    for seed in range(5):
        assert not what_is_said(model, model.x, y, foldid=None, nfolds=3, seed=seed, lambda1=0.05)


@only(["pengroup"])
def test_groups_may_be_unsorted_have_gaps_or_be_text(model):
    def fitted(x, group):
        return nativepen.pengroup(x, model.y, group, lambda_=[0.05], thresh=1e-14).predict(x)

    for group in ([7, 3, 7, 3], ["b", "a", "b", "a"]):
        assert_same(fitted(model.x, group), fitted(model.x[:, [0, 2, 1, 3]], [1, 1, 2, 2]))
    for cause, group in {"missing": [1, None, 2, 2], "length 2": [1, 2]}.items():
        with pytest.raises(ValueError, match=f"^group.*{cause}"):
            fitted(model.x, group)


def test_a_misspelt_argument_is_refused(model):
    with pytest.raises((TypeError, ValueError), match="lamda"):
        model.fit(model.x, lamda=1)
    with pytest.raises((TypeError, ValueError), match="tipe"):
        model.clean.predict(model.x, tipe="link")
    for method in ("coef", "summary", "plot", "to_frame"):
        with pytest.raises((TypeError, ValueError), match="lamda"):
            getattr(model.clean, method)(lamda=1)


def saved(frame, **options):
    return frame.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def read(text, **options):
    return pd.read_csv(io.BytesIO(text.encode()), **options)


def test_a_file_that_was_read_rightly_gives_the_clean_result(model):
    text = saved(model.frame)
    for x in (
        read("\ufeff" + text.replace("\n", "\r\n\r\n")),
        read(text.replace(",", ", "), skipinitialspace=True),
        read(saved(model.frame, sep=";", decimal=","), sep=";", decimal=","),
    ):
        assert_same(model.predict(model.fit(x), model.frame), model.expected)


def test_a_file_that_was_misread_is_refused(model):
    text = saved(model.frame)
    last = text.splitlines()[-1] + "\n"
    files = {
        "age;dose": read(saved(model.frame, sep=";")),
        r"age.*as text.*\d,\d": read(saved(model.frame, sep=";", decimal=","), sep=";"),
        "age.*as text.*\u2212": read(text.replace("-", "\u2212")),
        "Trial.*as text.*age": read("Trial,,,\n" + text.removesuffix(last)),
        "age.*as text.*Total": read(text.removesuffix(last) + "Total,1,2,3\n"),
        "age.*1 missing.*row 79": read(text.removesuffix(last) + ",,,\n"),
        "Unnamed: 4.*80 missing": read(text.replace("\n", ",\n")),
    }
    for cause, x in files.items():
        with pytest.raises(ValueError, match=f"^x.*{cause}"):
            model.fit(x)
    with pytest.raises(ValueError, match=r"^x.*Unnamed: 4.*every row"):
        model.fit(read(text.replace("\n", ",\n")), missing="drop")


def test_saved_row_numbers_get_a_warning(model):
    with pytest.warns(UserWarning, match=r"Unnamed: 0.*row numbers"):
        model.fit(read(saved(model.frame, index=True)))
