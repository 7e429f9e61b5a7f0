"""What results print, predict, tabulate and draw."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose, assert_array_equal
from scipy.stats import norm

from nativepen import cv_penglm, penglm
from support import TIGHT, draw, mean_of, named, trial


def test_predictions_follow_from_the_coefficients(family):
    x, y = draw(family)
    offset = np.linspace(-1, 1, 120)
    fit = penglm(x, y, family=family, offset=offset)
    eta = offset[:, np.newaxis] + fit.a0 + x @ fit.beta.toarray()
    assert_allclose(fit.predict(x, newoffset=offset), eta, atol=1e-12)
    assert_allclose(fit.predict(x, newoffset=offset, type="response"), mean_of(family, eta), atol=1e-12)
    with pytest.raises(ValueError, match="newoffset"):
        fit.predict(x)


def test_coefficients_are_linear_between_lambdas():
    fit = penglm(*draw(), lambda_=[0.4, 0.2, 0.1])
    path = fit.coef().to_numpy()
    expected = np.column_stack([0.75 * path[:, 2] + 0.25 * path[:, 1], path[:, 0]])
    assert_allclose(fit.coef([0.125, 0.4]), expected, atol=1e-14)
    assert_array_equal(fit.coef(which=[2, 0]), path[:, [2, 0]])
    assert_array_equal(path, np.vstack([fit.a0, fit.beta.toarray()]))


@pytest.mark.parametrize("penalty", ["lasso", "MCP"])
@pytest.mark.parametrize(
    ("choice", "shape"), [({}, (3,)), ({"s": [0.2]}, (1,)), ({"s": 0.2}, ()), ({"which": np.int64(0)}, ())]
)
def test_only_the_shape_of_s_shapes_a_prediction(penalty, choice, shape):
    x, y = draw()
    fit = penglm(x, y, penalty=penalty, lambda_=[0.4, 0.2, 0.1])
    assert fit.predict(x[:1], **choice).shape == (1, *shape)
    assert fit.coef(**choice).index.tolist() == ["(Intercept)", *range(6)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"type": "probability"}, "type is .probability.*response"),
        ({"type": "class"}, "class"),
        ({"which": 3}, "which.*3"),
        ({"which": 0, "s": 0.2}, "which"),
        ({"s": -1}, "s.*-1"),
        ({"s": np.nan}, r"\bs\b"),
        ({"s": "lambda_min"}, r"\bs\b"),
    ],
)
def test_bad_choices_are_refused(options, message):
    x, y = draw()
    with pytest.raises(ValueError, match=message):
        penglm(x, y, lambda_=[0.4, 0.2, 0.1]).predict(x, **options)


def test_mfdr_counts_what_chance_would_select():
    x, y = draw(p=20)
    fit = penglm(x, y, lambda_=[0.3, 0.1, 0.05], thresh=TIGHT)
    variance = ((y[:, np.newaxis] - fit.predict(x)) ** 2).sum(axis=0) / (120 - fit.df - 1)
    expected = np.minimum(fit.df, 20 * 2 * norm.cdf(-fit.lambda_ * np.sqrt(120 / variance)))
    assert_allclose(fit.mfdr(), np.column_stack([fit.lambda_, expected, fit.df, expected / fit.df]), rtol=1e-8)


def test_a_binomial_mfdr_needs_the_data():
    frame, _, y = trial("binomial")
    fit = penglm(frame, y, family="binomial")
    assert_array_equal(fit.mfdr(frame, y)["S"], fit.df)
    with pytest.raises(ValueError, match=r"\bx\b"):
        fit.mfdr()


def test_a_summary_has_the_same_columns_with_and_without_data(family):
    frame, _, y = trial(family)
    fit = penglm(frame, y, family=family, unpenalized="age")
    plain, full = fit.summary(0.03), fit.summary(0.03, x=frame, y=y)
    coefficients = fit.coef(0.03).iloc[1:, 0]
    assert plain.table["estimate"].to_dict() == coefficients[coefficients != 0].to_dict()
    assert full.table["estimate"].to_dict() == plain.table["estimate"].to_dict()
    assert plain.table.dtypes.equals(full.table.dtypes)
    assert plain.table["mfdr"].isna().all()
    assert full.table["mfdr"].iloc[:-1].is_monotonic_increasing
    assert repr(full).splitlines()[-1].split() == ["age", f"{coefficients['age']:#.4g}", "(unpenalised)"]
    assert "mfdr" in repr(full)
    assert "mfdr" not in repr(plain)


def test_a_summary_defaults_to_the_least_bic_and_says_so():
    fit = penglm(*draw(p=20))
    assert f"lambda = {fit.lambda_[fit.bic.argmin()]:.4g} (least BIC)" in repr(fit.summary())


def test_a_cross_validated_summary_reports_held_out_performance():
    x, y = draw()
    cv = cv_penglm(x, y, seed=1)
    summary = cv.summary("lambda_min")
    assert summary.held_out["r_squared"] == pytest.approx(1 - cv.cvm.min() / y.var())
    assert f"sigma {np.sqrt(cv.cvm.min()):.3g}" in repr(summary)
    assert cv.summary(cv.lambda_[:2].mean()).held_out == {}


def test_a_path_prints_as_glmnets_does():
    fit = penglm([[0], [0], [2], [2]], [0, 2, 4, 6], lambda_=[3, 1])
    assert repr(fit).splitlines() == [
        "Gaussian lasso: 4 rows, 1 column",
        "",
        "   Df   %Dev  Lambda",
        "0   0   0.00   3.000",
        "1   1  60.00   1.000",
    ]


def test_cross_validation_prints_both_choices():
    x, y = draw("binomial")
    cv = cv_penglm(x, np.where(y, "ill", "fine"), family="binomial", alpha=0.5, nfolds=4, seed=1)
    title, measure, _, _, *rows = repr(cv).splitlines()
    assert title == "Binomial elastic net (alpha = 0.5) for y = ill: 120 rows, 6 columns"
    assert measure == f"Measure: {cv.name}, over 4 folds"
    for row, k in zip(rows, cv.index, strict=True):
        printed = [float(cell) for cell in row.split()[1:]]
        assert printed == pytest.approx([cv.lambda_[k], k, cv.cvm[k], cv.cvsd[k], cv.nzero[k]], rel=5e-4)


def test_tidy_tables_hold_the_results(family):
    x, y = draw(family)
    cv = cv_penglm(named(x), y, family=family, seed=1)
    wide = cv.fit.to_frame(return_zeros=True).pivot(index="term", columns="step", values="estimate")
    assert_array_equal(wide, cv.fit.coef())
    assert len(cv.fit.to_frame()) == cv.fit.df.sum() + np.count_nonzero(cv.fit.a0)
    curve = cv.to_frame()
    assert " ".join(curve.columns) == "lambda_ estimate std_error conf_low conf_high nzero r_squared snr sigma pe"
    assert_array_equal(curve["estimate"], cv.cvm)
    assert curve["pe"].isna().all() == (family == "gaussian")


@pytest.mark.parametrize("xvar", ["lambda", "norm", "dev"])
def test_a_path_plot_draws_each_coefficient(xvar):
    x, y = draw()
    fit = penglm(named(x).rename(columns={"v0": "$a^$"}), y, exclude=[5])
    ax = fit.plot(xvar, label=True)
    ax.figure.canvas.draw()
    beta = fit.beta.toarray()
    along = {"lambda": fit.lambda_, "norm": abs(beta).sum(axis=0), "dev": fit.dev_ratio}[xvar]
    assert_allclose([line.get_xdata() for line in ax.lines[1:]], [along] * 5)
    assert_array_equal([line.get_ydata() for line in ax.lines[1:]], beta[:5])
    assert {text.get_text(): text.xy[1] for text in ax.texts} == dict(zip(fit.columns[:5], beta[:5, -1], strict=True))
    assert not ax.patches


def test_crowded_labels_do_not_overlap():
    ax = penglm(*draw(n=200, p=80)).plot(label=True)
    heights = np.array([text.get_position()[1] for text in ax.texts])
    assert 10 < len(heights) < 80
    assert -1e-12 < heights[0] < heights[-1] < 1 + 1e-12
    assert np.diff(heights).min() * ax.bbox.height * 72 / ax.figure.dpi > ax.texts[0].get_fontsize()


def test_the_part_that_is_not_convex_is_shaded():
    fit = penglm(*draw(n=40, p=100), penalty="MCP")
    (shade,) = fit.plot().patches
    corners = shade.get_patch_transform().transform(shade.get_path().vertices)[:, 0]
    assert_allclose([corners.max(), corners.min()], fit.lambda_[[fit.convex_min, -1]])


@pytest.mark.parametrize("lambdas", [[100], [0], [0.1], [0.2, 0.1, 0], [100, 50]], ids=str)
def test_short_paths_can_be_drawn(lambdas):
    cv = cv_penglm(*draw(), lambda_=lambdas, seed=1)
    for ax in (cv.plot(), cv.fit.plot(label=True), cv.fit.plot("dev")):
        ax.figure.canvas.draw()
        assert np.isfinite([ax.get_xlim(), ax.get_ylim()]).all()


def test_a_cv_plot_draws_the_curve_and_the_choices_on_the_given_axes():
    cv = cv_penglm(*draw(), seed=1)
    ax = Figure().subplots()
    assert cv.plot(ax=ax) is ax
    curve, *choices = ax.lines
    assert_array_equal(curve.get_data(), [cv.lambda_, cv.cvm])
    assert [line.get_xdata()[0] for line in choices] == [cv.lambda_min, cv.lambda_1se]
    assert ax.get_ylabel() == cv.name


def test_an_unknown_axis_is_refused():
    with pytest.raises(ValueError, match="xvar is 'step'"):
        penglm(*draw()).plot("step")
