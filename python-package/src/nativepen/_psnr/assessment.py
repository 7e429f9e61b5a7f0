"""ROC curves, the odds ratios of a treatment, and comparisons of fits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from nativepen._inputs import Data, as_new_predictors, require_one_index
from nativepen._options import Choice, Missing
from nativepen._printing import format_table, significant
from nativepen._psnr.fits import CVPSNRFit, PSNRFit, PSNRStagewiseFit
from nativepen._psnr.model import StagedModel
from nativepen._psnr.options import outcome_arguments
from nativepen._results import Floats, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes

AnyFit: TypeAlias = PSNRFit | CVPSNRFit | PSNRStagewiseFit


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class _Table(Result):
    stages: tuple[str, ...]
    _values: dict[str, Any]

    def to_frame(self) -> pd.DataFrame:
        """Give the result as a tidy table."""
        return pd.DataFrame(self._values)

    def __repr__(self) -> str:
        return repr(self.to_frame())


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNRRoc(_Table):
    """Each stage's ROC curve, as `psnr_roc` returns them.

    Attributes
    ----------
    auc : ndarray of shape (M,)
        The areas under the curves, in which ties count half.
    stages, type, label
        The names of the stages, what was scored, and the kind of fit.
    """

    auc: Floats
    type: str
    label: str

    @property
    def curve(self) -> pd.DataFrame:
        """``stage``, ``threshold``, ``sensitivity`` and ``specificity``. A chance of at least the threshold passes."""
        return self.to_frame()

    def plot(self, *others: "PSNRRoc", labels: Sequence[str] | None = None, ax: "Axes | None" = None) -> "Axes":
        """Draw a panel for each stage, inset in the axes that are returned, with the curves of `others` overlaid."""
        from nativepen._psnr.plotting import plot_rocs

        rocs = (self, *others)
        if not all(isinstance(roc, PSNRRoc) and len(roc.stages) == len(self.stages) for roc in others):
            raise ValueError("others: must be results of psnr_roc with as many stages as this one.")
        names = [roc.label for roc in rocs] if labels is None else labels
        if len(names) != len(rocs):
            raise ValueError(f"labels: has length {len(names)} for {len(rocs)} curves.")
        return plot_rocs(
            ax, self.stages, [(name, roc.auc, roc.to_frame()) for name, roc in zip(names, rocs, strict=True)]
        )

    def __repr__(self) -> str:
        return format_table(self.stages, {f"AUC ({self.type})": significant(self.auc.tolist(), 3)})


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNROdds(_Table):
    """A treatment's odds ratios, as `psnr_odds` returns them.

    `to_frame` gives ``stage``, ``arm``, ``modifier`` (missing for all rows), ``side`` ("all"; "low", up to the median,
    or below it if that would be everyone; "high"), ``n`` and ``odds_ratio``, the geometric mean over those rows.
    """

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw a forest plot, with a panel for each stage inset in the axes that are returned."""
        from nativepen._psnr.plotting import plot_odds

        return plot_odds(ax, self.stages, self.to_frame())


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PSNRComparison(_Table):
    """The variables that several fits select, as `psnr_compare` returns them.

    `to_frame` has a row for each non-zero slope: ``fit``, ``stage``, ``term`` and ``estimate``.

    Attributes
    ----------
    fits, stages : tuple of str
        Their names.
    """

    fits: tuple[str, ...]

    def plot(self, type: Literal["signs", "counts", "overlap"] = "signs", *, ax: "Axes | None" = None) -> "Axes":
        """Draw the sign maps side by side, the numbers selected, or how many of those all, some or one fit selects."""
        from nativepen._psnr.plotting import plot_comparison

        return plot_comparison(ax, self.fits, self.stages, self.to_frame(), type)


def psnr_roc(
    fit: AnyFit,
    x: Data,
    y: Data,
    *,
    type: Literal["response", "cumulative"] = "response",
    which: int | None = None,
    s: Choice | None = None,
    missing: Missing = "error",
) -> PSNRRoc:
    """Score a fit by a ROC curve for each stage, best on a second study.

    Parameters
    ----------
    fit : PSNRFit, CVPSNRFit or PSNRStagewiseFit
        The fit.
    x, y, missing
        Predictors and their outcome, as for `psnr`.
    type : {"response", "cumulative"}, default "response"
        Whether to score the chance of passing a stage among those who met it, or the chance of passing it and all
        before it among all whose result is known.
    which, s : optional
        A row of the grid, or a cross-validated fit's "lambda_1se" or "lambda_min".

    Returns
    -------
    PSNRRoc

    Examples
    --------
    >>> from nativepen import psnr, psnr_roc, sim_psnr
    >>> first, second = sim_psnr(p=20, seed=1), sim_psnr(p=20, seed=2)
    >>> roc = psnr_roc(psnr(first.x, first.y), second.x, second.y)
    >>> (roc.auc > 0.75).tolist()
    [True, True, True]
    >>> ax = roc.plot()
    """
    require_one_index({"x": x, "y": y})
    model, cell = _locate(fit, which, s)
    predictors = as_new_predictors(x, "x", model.schema)
    curve = model._ask("psnr_roc", cell, x=predictors, type=type, missing=missing, **outcome_arguments(y))
    auc, curve["stage"] = curve.pop("auc"), np.array(model.stages)[curve["stage"]]
    return PSNRRoc(stages=model.stages, _values=curve, auc=auc, type=type, label=getattr(model, "method", "psnr"))


def psnr_odds(fit: PSNRFit | CVPSNRFit, x: Data, *, which: int | None = None, s: Choice | None = None) -> PSNROdds:
    """Compare each arm with the reference: over all rows, and on either side of each selected modifier's median.

    Only the first stage compares the groups that were randomised; the later ones condition on results that the
    treatment may have changed.

    Parameters
    ----------
    fit : PSNRFit or CVPSNRFit
        A logit fit with a treatment.
    x : DataFrame
        The predictors of the subjects to average over.
    which, s : optional
        As for `psnr_roc`.

    Returns
    -------
    PSNROdds

    Examples
    --------
    >>> import pandas as pd
    >>> from nativepen import psnr, psnr_odds, sim_psnr
    >>> data = sim_psnr(p=9, seed=1)
    >>> x = pd.DataFrame(data.x).add_prefix("x").assign(arm=["control", "drug"] * 250)
    >>> odds = psnr_odds(psnr(x, data.y, treatment="arm", modifiers=["x0"]), x)
    >>> odds.to_frame().columns.tolist()
    ['stage', 'arm', 'modifier', 'side', 'n', 'odds_ratio']
    >>> ax = odds.plot()
    """
    model, cell = _locate(fit, which, s)
    odds = model._ask("psnr_odds", cell, x=as_new_predictors(x, "x", model.schema))
    odds["modifier"] = [
        None if side == "all" else name for name, side in zip(odds["modifier"], odds["side"], strict=True)
    ]
    return PSNROdds(stages=model.stages, _values=odds)


def psnr_compare(**fits: AnyFit) -> PSNRComparison:
    """Compare the variables that fits select, matching terms by label and stages by position.

    Parameters
    ----------
    **fits : PSNRFit, CVPSNRFit or PSNRStagewiseFit
        Each under a name of your choosing.

    Returns
    -------
    PSNRComparison

    Examples
    --------
    >>> from nativepen import psnr, psnr_compare, sim_psnr
    >>> data = sim_psnr(p=20, seed=1)
    >>> both = psnr_compare(joint=psnr(data.x, data.y), lasso=psnr(data.x, data.y, lambda2=0))
    >>> ax = both.plot("overlap")
    """
    if not fits:
        raise ValueError("Give each fit a name of its own, as in psnr_compare(joint=fit, lasso=other).")
    cells = {name: _locate(fit, None, None, name) for name, fit in fits.items()}
    stages = next(iter(cells.values()))[0].stages
    rows = []
    for name, (model, cell) in cells.items():
        if len(model.stages) != len(stages):
            raise ValueError(f"{name}: has {len(model.stages)} stages, but the first fit has {len(stages)}.")
        if len(set(model.columns)) < len(model.columns):
            raise ValueError(f"{name}: has repeated column labels, so its terms cannot be matched.")
        beta = model._ask("psnr_coef", cell)["beta"]
        rows += [(name, stages[m], model.columns[j], float(beta[j, m])) for m, j in np.argwhere(beta.T).tolist()]
    fields = {key: [row[k] for row in rows] for k, key in enumerate(("fit", "stage", "term", "estimate"))}
    return PSNRComparison(stages=stages, _values=fields, fits=tuple(fits))


def _locate(fit: object, which: int | None, s: Choice | None, argument: str = "fit") -> tuple[StagedModel, int | None]:
    """Give the fit that holds the coefficients, and the row of its grid that is meant."""
    if isinstance(fit, CVPSNRFit):
        return fit.fit, fit._cell(s, which)
    if not isinstance(fit, StagedModel):
        raise ValueError(f"{argument}: must come from psnr, cv_psnr or psnr_stagewise, but is a {type(fit).__name__}.")
    if s is not None:
        raise ValueError("s: needs a cross-validated fit. Give a row of the grid as which.")
    return fit, which
