"""Repeated splits into training and test rows."""

from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._arguments import require_paired_rows
from nativepen._group.calls import run
from nativepen._group.options import Family, Penalty
from nativepen._inputs import Data
from nativepen._labels import label_index
from nativepen._options import Choice, Groups
from nativepen._printing import counted
from nativepen._results import Floats, Integers, Result, public
from nativepen._statistics import row_statistics
from nativepen._survival import Outcome, outcome_parts

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BY_SPLIT = ("test", "train", "foldid", "predicted", "selected", "roc_train", "roc_test")
_NOT_SETTINGS = ("x", "y", "weights", "offset", "strata", "nsplits", "replicates", "threads", "trace_it", "seed")


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGroupSplits(Result):
    """How a tuned group penalty did on repeated splits, as `pengroup_splits` returns it.

    Attributes
    ----------
    test, predicted, train, foldid : ndarray with a column for each split
        The test rows and their predicted means, and the training rows and their folds.
    selected : ndarray of shape (len(groups), splits)
        Whether each group is in each split's model.
    groups : tuple
        The label of each group but 0.
    roc_grid, roc_train, roc_test : ndarray or None
        For "binomial", false-positive rates, and each split's sensitivity at them.
    family, penalty, seed, settings, fingerprint, format_version
        What made the splits (the fingerprint is of the data), and the layout of these fields.
    """

    family: Family
    penalty: Penalty
    seed: int
    settings: dict[str, Any]
    groups: tuple[Hashable, ...]
    _scores: dict[str, NDArray[Any]]
    test: Integers
    train: Integers
    foldid: Integers
    predicted: Floats
    selected: NDArray[np.bool_]
    roc_grid: Floats | None
    roc_train: Floats | None
    roc_test: Floats | None
    fingerprint: str | None = None

    @property
    def metrics(self) -> pd.DataFrame:
        """A row for each ``split``: ``lambda_``, ``lambda2``, and the test rows' scores.

        Those are ``auc``, ``accuracy``, ``sensitivity`` and ``specificity`` for "binomial", else the mean ``deviance``.
        For "cox" that is what they add to the training rows' deviance, and there is their concordance ``C`` too.
        """
        return pd.DataFrame(self._scores)

    @property
    def frequency(self) -> "pd.Series[float]":
        """The share of splits that select each group."""
        index = label_index(self.groups, "group")
        return pd.Series(row_statistics(self.selected)["mean"], index=index, name="frequency")

    def to_frame(self) -> pd.DataFrame:
        """Give `metrics`."""
        return self.metrics

    def summary(self) -> pd.DataFrame:
        """Give the ``mean``, ``sd`` and quartiles of each score."""
        scores = self.metrics.iloc[:, 3:]
        rows = row_statistics(scores.T)
        values = np.column_stack([rows["mean"], rows["sd"], rows["quartiles"][:, 1:4]])
        return pd.DataFrame(values, index=scores.columns, columns=["mean", "sd", "25%", "50%", "75%"])

    def merge(self, *others: Self) -> Self:
        """Join results for different ``replicates`` of one call."""
        parts = (self, *others)
        if any(part._origin() != self._origin() for part in others):
            raise ValueError("Only splits made with the same settings and seed, on the same data, can be merged.")
        scores = {name: np.concatenate([part._scores[name] for part in parts]) for name in self._scores}
        _, order = np.unique(scores["split"], return_index=True)
        if len(order) < len(scores["split"]):
            raise ValueError("A split is given twice.")
        names = [name for name in _BY_SPLIT if getattr(self, name) is not None]
        tables: Any = {name: np.hstack([getattr(part, name) for part in parts])[:, order] for name in names}
        return replace(self, _scores={name: values[order] for name, values in scores.items()}, **tables)

    def plot(self, type: Literal["roc", "metrics", "frequency"] | None = None, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the ROC curves (the default for "binomial"), the scores, or the 30 groups selected most often."""
        from nativepen._group.plotting import plot_splits

        return plot_splits(ax, self, type or ("roc" if self.family == "binomial" else "metrics"))

    def __repr__(self) -> str:
        often = self.frequency[self.frequency > 0].sort_values(ascending=False, kind="stable")
        listed = ", ".join(f"{group} ({share:.2f})" for group, share in often.head(10).items())
        return (
            f"{counted(self.test.shape[1], 'split')} into {len(self.train)} training and {len(self.test)} test rows\n\n"
            f"{self.summary().round(3)}\n\n{len(often)} of {counted(len(self.groups), 'group')} were selected"
        ) + (f"; the most often: {listed}" if listed else "")

    def _origin(self) -> tuple[object, ...]:
        return self.seed, self.settings, self.fingerprint, self.groups, len(self.train), len(self.test)


def pengroup_splits(
    x: Data,
    y: Outcome,
    group: Groups | None = None,
    *,
    nsplits: int = 100,
    ntest: int | None = None,
    s: Choice = "lambda_min",
    cutoff: float = 0.5,
    replicates: Iterable[int] | None = None,
    seed: int | None = None,
    **options: Any,
) -> PenGroupSplits:
    """Run `cv_pengroup` on many random training sets, and test each model on the other rows.

    That gives an estimate of performance that tuning has not flattered, and how often each group is selected. Splits
    share rows, so the spread of their results is not a standard error.

    Parameters
    ----------
    x, y, group
        As for `pengroup`.
    nsplits, ntest : int
        The number of splits, and of test rows in each: by default a fifth of the rows. For "binomial" and "cox", every
        test set has the same share of events as the whole.
    s : {"lambda_min", "lambda_1se"}, default "lambda_min"
        Where to predict.
    cutoff : float, default 0.5
        A row is called an event if its probability is above this.
    replicates : iterable of int, optional
        Which of ``range(nsplits)`` to run. Parts that are run apart with one `seed` can be joined by ``merge``.
    seed : int, optional
        Fixes the splits and their folds, in R and Python alike.
    **options
        Other arguments of `cv_pengroup`, but not ``foldid``, ``id`` or ``returnY``.

    Returns
    -------
    PenGroupSplits

    Examples
    --------
    >>> from nativepen import pengroup_splits, sim_pengroup
    >>> data = sim_pengroup(n=200, seed=1)
    >>> model = {"family": "binomial", "penalty": "grMCP", "structure": "spline", "lambda2": 5}
    >>> splits = pengroup_splits(data.x, data.y, data.group, nsplits=3, nfolds=5, nlambda=20, seed=1, **model)
    >>> splits.frequency[[3, 4, 7, 8]].tolist()
    [1.0, 1.0, 1.0, 1.0]
    >>> ax = splits.plot("roc")
    """
    arguments = dict(locals())
    arguments |= arguments.pop("options")
    if isinstance(replicates, Iterable):
        arguments["replicates"] = list(replicates)
    elif replicates is not None:  # In stability and validate_fit the same name is a count.
        raise ValueError(f"replicates: must list the splits to run, but is {replicates!r}. Their number is nsplits.")
    require_paired_rows(arguments, outcome_parts(y))
    reply = run("pengroup_splits", arguments)
    fields = reply.result
    settings = {name: _plain(value) for name, value in arguments.items() if name not in _NOT_SETTINGS}
    fields["groups"], fields["_scores"] = reply.group_labels(fields), fields.pop("metrics")
    fields["seed"] = int(fields["seed"])
    return PenGroupSplits(**fields, settings=settings)


def _plain(setting: Any) -> object:
    """Give a setting as built-in containers, which can be compared and saved."""
    if isinstance(setting, Mapping | pd.Series | pd.DataFrame):
        return {label: _plain(value) for label, value in setting.items()}
    if isinstance(setting, Set):
        return frozenset(setting)
    if isinstance(setting, list | tuple):
        return [_plain(item) for item in setting]
    return np.asarray(setting).tolist()
