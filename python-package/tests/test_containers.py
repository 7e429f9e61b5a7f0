"""Every way of holding the same numbers gives the same answer, or an error that names the cause."""

import datetime
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from nativepen import NativePenWarning, PenGLMRegressor, cv_penglm, penglm
from support import draw, folds, named, trial

needs_arrow = pytest.mark.skipif(int(pd.__version__.split(".")[0]) < 2, reason="Arrow types need pandas 2")


def outputs(x, y, **options):
    """The numbers of a fit, its cross-validation and its predictions."""
    cv = cv_penglm(x, y, foldid=folds(120), nlambda=15, **options)
    predictions = cv.fit.predict(x, newoffset=options.get("offset"))
    return np.concatenate([cv.lambda_, cv.cvm, cv.fit.coef().to_numpy().ravel(), predictions.ravel()])


def assert_same(actual, expected):
    assert_allclose(actual, expected, rtol=1e-9, atol=1e-11)


def unaligned(x):
    shifted = np.ndarray(x.shape, x.dtype, np.empty(x.nbytes + 1, np.uint8), offset=1)
    shifted[:] = x
    assert not shifted.flags.aligned
    return shifted


def read_only(x):
    frozen = x.copy()
    frozen.flags.writeable = False
    return frozen


def arrow_table(x):
    return pytest.importorskip("pyarrow").Table.from_pandas(named(x))


LAYOUTS = {
    "row-major": np.ascontiguousarray,
    "sliced": lambda x: np.repeat(np.repeat(x, 2, axis=0), 3, axis=-1)[::2, ::3] if x.ndim == 2 else x.repeat(2)[::2],
    "reversed": lambda x: np.flip(np.flip(x).copy()),
    "unaligned": unaligned,
    "big-endian": lambda x: x.astype(">f8"),
    "read-only": read_only,
    "masked": np.ma.masked_invalid,
    "long double": lambda x: x.astype(np.longdouble),
}
WHOLE_NUMBERS = {
    "int8": lambda x: x.astype(np.int8),
    "uint64": lambda x: x.astype(np.uint64),
    "big-endian int32": lambda x: x.astype(">i4"),
    "float16": lambda x: x.astype(np.float16),
    "float32": lambda x: x.astype(np.float32),
    "lists": lambda x: x.tolist(),
    "objects": lambda x: x.astype(object),
    "decimals": lambda x: named(x).apply(lambda column: column.map(Decimal)),
    "fractions": np.vectorize(Fraction),
    "frame": named,
    "integer frame": lambda x: named(x.astype(int)),
    "mixed frame": lambda x: named(x).astype({"v0": "int16", "v1": "float32", "v2": object, "v3": ">f8"}),
    "nullable": lambda x: named(x).astype({"v0": "Int64", "v1": "Float32", "v2": "UInt8"}),
    "sparse columns": lambda x: named(x).astype(pd.SparseDtype(float, 3)),
    "arrow table": arrow_table,
}


@pytest.mark.parametrize("arrange", LAYOUTS.values(), ids=LAYOUTS)
def test_layout_changes_nothing_and_is_left_unchanged(family, arrange):
    x, y = draw(family)
    clean = {"x": x, "y": y, "weights": np.linspace(1, 2, 120), "offset": np.linspace(-1, 0, 120)}
    arranged = {name: arrange(values) for name, values in clean.items()}
    before = [values.tobytes() for values in arranged.values()]
    assert_same(outputs(**arranged, family=family), outputs(**clean, family=family))
    assert [values.tobytes() for values in arranged.values()] == before


def test_memory_mapped_and_broadcast_arrays(tmp_path):
    x, y = draw()
    np.save(tmp_path / "x.npy", x)
    mapped = np.load(tmp_path / "x.npy", mmap_mode="r")
    assert_same(outputs(mapped, y, weights=np.broadcast_to(2.0, 120)), outputs(x, y))


@pytest.mark.parametrize("convert", WHOLE_NUMBERS.values(), ids=WHOLE_NUMBERS)
def test_every_type_of_number_counts_by_its_value(convert):
    x, y = draw()
    x = np.round(x - x.min())
    assert_same(outputs(convert(x), y), outputs(x, y))


@needs_arrow
def test_arrow_columns():
    arrow = pytest.importorskip("pyarrow")
    frame, _, y = trial()
    backed = arrow.Table.from_pandas(frame).to_pandas(types_mapper=pd.ArrowDtype)
    assert_same(outputs(backed, arrow.array(y)), outputs(frame, y))


@pytest.mark.parametrize("convert", [np.asarray, named, lambda x: named(x).astype({"v0": "boolean", "v1": object})])
def test_booleans_are_zero_and_one(convert):
    x, y = draw()
    assert_same(outputs(convert(x > 0), y), outputs((x > 0) * 1.0, y))


def test_the_smallest_integer_is_not_missing():
    x, y = draw()
    whole = (x * 1e7).astype(np.int32)
    whole[0, 0] = np.iinfo(np.int32).min
    assert_same(outputs(whole, y), outputs(whole.astype(float), y))


@pytest.mark.parametrize("wrap", [lambda y: y[:, np.newaxis], pd.DataFrame, pd.Series, pd.array, list, tuple])
def test_vectors_may_be_columns_or_lists(family, wrap):
    x, y = draw(family)
    weights = np.linspace(1, 2, 120)
    assert_same(
        outputs(x, wrap(y), weights=wrap(weights), family=family), outputs(x, y, weights=weights, family=family)
    )


@pytest.mark.parametrize(
    "arrange",
    [np.asfortranarray, np.ascontiguousarray, lambda x: x[::-1], named, lambda x: named(x).assign(last=x[:, 0] > 0)],
)
def test_python_makes_no_copy_of_float64(arrange):
    x, y = draw(n=20_000, p=25)
    arranged = arrange(x)
    tracemalloc.start()
    penglm(arranged, y, nlambda=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 10


@pytest.mark.parametrize(
    "retype",
    [
        lambda frame: frame,
        lambda frame: frame.assign(stage=frame.stage.cat.as_ordered(), site=frame.site.astype("string")),
        lambda frame: frame.assign(stage=frame.stage.cat.set_categories(["none", "low", "mid", "unseen", "high"])),
    ],
    ids=["plain", "ordered", "unused levels"],
)
def test_factors_become_dummies(family, retype):
    frame, coded, y = trial(family)
    assert_same(outputs(retype(frame), y, family=family), outputs(coded, y, family=family))
    columns = penglm(retype(frame), y, family=family).columns
    assert columns == ("age", "stage_mid", "stage_high", "site_bern", "site_Åre", "dose")


def test_a_factor_with_one_level_is_a_constant_column():
    frame, coded, y = trial()
    constant = np.column_stack([coded, np.ones(120)])
    assert_same(outputs(frame.assign(country="ch"), y), outputs(constant, y))


def test_levels_that_differ_after_a_nul_stay_apart():
    frame, _, y = trial()
    renamed = frame.assign(stage=frame.stage.cat.rename_categories(["a\0a", "a\0b", "a\0c"]))
    assert_same(outputs(renamed, y), outputs(frame, y))


@pytest.mark.parametrize("slip", ["Bern", "bern "])
def test_text_levels_that_look_alike_get_a_warning(slip):
    frame, _, y = trial()
    frame.loc[7, "site"] = slip
    with pytest.warns(NativePenWarning, match=f'site.*"{slip}"'):
        penglm(frame, y)


def with_value(column, value):
    changed = column.astype(object)
    changed[7] = value
    return changed


@pytest.mark.parametrize(
    ("column", "found"),
    [
        (pd.Series(["1,5", "2,5"] * 60), "[12],5"),
        (pd.Series([" 3", " 4"] * 60), " [34]"),
        (with_value(pd.Series(np.arange(120) % 5), "n/a"), "n/a"),
        (pd.Series([f"patient {row}" for row in range(120)]), "patient"),
        (pd.date_range("2020-01-01", periods=120), "datetime64"),
        (pd.date_range("2020-01-01", periods=120, tz="UTC"), "datetime64"),
        (pd.period_range("2020-01", periods=120, freq="M"), "Period"),
        ([datetime.date(2020, 1, 1)] * 120, "date"),
        (pd.to_timedelta(np.arange(120), "D"), "timedelta64"),
        (with_value(pd.Series(np.ones(120)), np.timedelta64(1, "D")), "(?i:timedelta)"),
        (np.arange(120) * 1j, "complex"),
        ([[1, 2]] * 120, "list"),
    ],
)
def test_a_column_that_is_not_numbers_or_levels_is_named(column, found):
    x, y = draw()
    frame = named(x).assign(v2=column)
    for function in (penglm, cv_penglm):
        with pytest.raises(ValueError, match=f"x.*v2.*{found}"):
            function(frame, y)
    with pytest.raises(ValueError, match=r"newx.*v2"):
        penglm(named(x), y).predict(frame)


def test_an_explicit_categorical_insists_on_dummies():
    x, y = draw()
    fit = penglm(named(x).assign(v5=pd.Categorical(["1,5", "2,5"] * 60)), y)
    assert fit.columns[-1] == "v5_2,5"


@pytest.mark.parametrize(
    ("convert", "message"),
    [
        (lambda x: x.astype(str), "x.*text"),
        (lambda x: x * 1j, "x.*complex"),
        (lambda x: x.astype("int64").astype("datetime64[D]"), "x.*datetime64"),
        (lambda x: x[:, :, np.newaxis], "x has 3 dimensions"),
        (lambda x: [*x[1:], [1.0]], "x is not a vector or a matrix"),
        (lambda x: {"a": x[:, 0]}, "x.*dict"),
        (lambda x: None, "x"),
        (lambda x: x[:0], "x.*row"),
        (lambda x: x[:, :0], "x.*column"),
        (lambda x: named(x).iloc[:, :0], "x.*column"),
    ],
)
def test_unusable_predictors_are_refused(convert, message):
    x, y = draw()
    with pytest.raises(ValueError, match=message):
        penglm(convert(x), y)


HOLES = {
    "NaN": lambda values, holes: np.where(holes, np.nan, values),
    "inf": lambda values, holes: np.where(holes, -np.inf, values),
    "None": lambda values, holes: np.where(holes, None, values),
    "NA": lambda values, holes: np.where(holes, pd.NA, values),
    "Int64": lambda values, holes: pd.arrays.IntegerArray(np.ceil(values).astype(int), holes),
    "boolean": lambda values, holes: pd.arrays.BooleanArray(values > 0, holes),
    "masked": lambda values, holes: np.ma.masked_array(values, holes),
}


@pytest.mark.parametrize("punch", HOLES.values(), ids=HOLES)
def test_missing_values_are_located(punch):
    x, y = draw()
    holes = np.isin(np.arange(120), [17, 30, 31])
    frame = named(x).assign(v2=punch(x[:, 2], holes))
    for function in (penglm, cv_penglm):
        with pytest.raises(ValueError, match=r"x.*v2.* 3 .*row 17"):
            function(frame, y)
        for name in ("y", "weights", "offset"):
            with pytest.raises(ValueError, match=f"{name}.* 3 .*row 17"):
                function(x, **{"y": y, name: punch(abs(y), holes)})
    for name in ("foldid", "id"):
        with pytest.raises(ValueError, match=f"{name}.* 3 .*row 17"):
            cv_penglm(x, y, **{name: punch(folds(120), holes)})
    with pytest.raises(ValueError, match=r"newx.*v2.* 3 .*row 17"):
        penglm(named(x), y).predict(frame)


def test_missing_values_are_found_in_masked_matrices_factors_and_text():
    frame, coded, y = trial()
    mask = np.zeros(coded.shape, dtype=bool)
    mask[17, 5] = True
    with pytest.raises(ValueError, match=r'x.*column 5.*row 17.*missing="drop"'):
        penglm(np.ma.masked_array(coded.astype(int), mask), y)
    for name in ("stage", "site"):
        with pytest.raises(ValueError, match=f"x.*{name}.*row 17"):
            penglm(frame.assign(**{name: frame[name].mask(mask[:, 5])}), y)
    with pytest.raises(ValueError, match=r"y.*row 119"):
        penglm(frame, ["a"] * 60 + ["b"] * 59 + [np.nan], family="binomial")


@pytest.mark.parametrize("name", ["y", "weights", "offset", "foldid", "id"])
def test_different_indexes_are_refused(name):
    x, y = draw()
    shuffled = pd.Series(folds(120) + 1.0, index=np.arange(120)[::-1])
    with pytest.raises(ValueError, match=rf"x and {name} have different indexes.*{name}\.to_numpy\(\)"):
        cv_penglm(named(x), **{"y": y, name: shuffled})


def test_different_indexes_are_refused_by_every_method():
    x, y = draw()
    shuffled = pd.Series(y)[::-1]
    fit = penglm(named(x), y, offset=y / 2)
    with pytest.raises(ValueError, match="y and weights have different indexes"):
        penglm(x, pd.Series(y), weights=abs(shuffled))
    with pytest.raises(ValueError, match="newx and newoffset have different indexes"):
        fit.predict(named(x), newoffset=shuffled)
    with pytest.raises(ValueError, match="x and y have different indexes"):
        fit.summary(0.1, x=named(x), y=shuffled)


@pytest.mark.parametrize("index", [np.arange(120)[::-1], np.arange(120) % 7])
def test_one_shared_index_is_enough(index):
    x, y = draw()
    assert_array_equal(outputs(named(x).set_axis(index), pd.Series(y, index)), outputs(named(x), y))


HUGE = 10**400


def test_an_integer_beyond_any_float_is_infinite():
    x, y = np.arange(24.0).reshape(12, 2) ** 0.5, np.arange(12.0) % 5
    for name, call in {
        "x": lambda: penglm([[HUGE, 1], *x[1:].tolist()], y),
        "y": lambda: penglm(x, [-HUGE, *y[1:]]),
        "alpha": lambda: penglm(x, y, alpha=HUGE),
        "nlambda": lambda: penglm(x, y, nlambda=HUGE),
        "lambda_": lambda: penglm(x, y, lambda_=HUGE),
        "seed": lambda: cv_penglm(x, y, nfolds=3, seed=HUGE),
        "X": lambda: PenGLMRegressor(strength=1).fit([[HUGE, 1], *x[1:].tolist()], y),
    }.items():
        with pytest.raises(ValueError, match=f"^{name}:"):
            call()
    assert not penglm(x, y, penalty_factor=[HUGE, 1]).beta.toarray()[0].any()
    ids = np.arange(12) // 2
    expected = cv_penglm(x, y, nfolds=3, id=ids, seed=1).foldid
    assert_array_equal(cv_penglm(x, y, nfolds=3, id=[HUGE + int(k) for k in ids], seed=1).foldid, expected)
