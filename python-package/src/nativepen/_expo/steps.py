"""What each step that prepares exposures has learnt."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from nativepen._engine import call_engine
from nativepen._inputs import Data, as_container, as_new_predictors, as_value, require_one_index
from nativepen._labels import label_index
from nativepen._results import Floats, Integers, Result, public

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Columns: TypeAlias = Floats | pd.DataFrame


def shaped_like(given: object, values: Floats, labels: Sequence[Hashable]) -> Columns:
    """Put new columns in a data frame if a pandas object was given."""
    if not isinstance(given, pd.DataFrame | pd.Series):
        return values
    index = given.index if len(given) == len(values) else [given.name]
    return pd.DataFrame(values, index=index, columns=label_index(list(labels)))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Step(Result):
    """New columns, and the map that makes them from other data."""

    _by_column: ClassVar[tuple[str, ...]]

    x: Columns
    columns: tuple[Hashable, ...]
    step: str
    schema: dict[str, Any]

    def predict(self, newx: Data) -> Columns:
        """Repeat the step on other rows. Columns are matched by name if both sides have names; others are ignored."""
        return self._predict(newx, None)

    def summary(self) -> pd.DataFrame:
        """Give what the step learnt, with a row for each of `columns`."""
        index = label_index(self.columns, "term")
        return pd.DataFrame({name: getattr(self, name) for name in self._by_column}, index=index)

    def to_frame(self) -> pd.DataFrame:
        """Give `summary` as a tidy table, with the labels in ``term``."""
        return self.summary().reset_index()

    def __repr__(self) -> str:
        return f"{self._describe()}\n\n{self.summary().to_string(float_format='{:.4g}'.format, max_rows=60)}"

    def _describe(self) -> str:
        raise NotImplementedError

    def _new_columns(self) -> Sequence[Hashable]:
        return self.columns

    def _predict(self, newx: Data, lipid: Data | None) -> Columns:
        require_one_index({"newx": newx, "lipid": lipid})
        fit = {name: value for name, value in vars(self).items() if name not in ("x", "columns")}
        new = {"newx": as_new_predictors(newx, "newx", self.schema), "lipid": as_value(lipid, "lipid")}
        values = call_engine("expo_predict", {"fit": fit, **new})["x"]
        return shaped_like(as_container(newx, "newx"), values, self._new_columns())


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExpoLod(Step):
    """The result of `expo_lod`.

    Attributes
    ----------
    x : DataFrame or ndarray
        The columns that remain; a data frame if one was given.
    columns : tuple
        The labels of the given columns.
    lod, below : ndarray
        Each one's limit, and the share of its measured values under it.
    kept : ndarray
        The positions of those that remain.
    fill, max_below, step, schema, format_version
        The settings, and what `predict` needs.
    """

    _by_column = ("lod", "below")

    lod: Floats
    below: Floats
    kept: Integers
    fill: float | None
    max_below: float

    def summary(self) -> pd.DataFrame:
        """Give ``lod``, ``below`` and whether it is ``kept``, for each of `columns`."""
        return super().summary().assign(kept=np.isin(np.arange(len(self.columns)), self.kept))

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw each column's share under its limit, in `ax` or a new figure."""
        from nativepen._expo.plotting import plot_shares

        return plot_shares(ax, self)

    def _describe(self) -> str:
        done = "kept" if self.fill is None else f"set to {self.fill:.4g} of it"
        return f"Values under the limit of detection {done}; {len(self.kept)} of {len(self.columns)} columns remain"

    def _new_columns(self) -> Sequence[Hashable]:
        return [self.columns[j] for j in self.kept]


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExpoLog(Step):
    """The result of `expo_log`.

    Attributes
    ----------
    x : DataFrame or ndarray
        The new columns; a data frame if one was given.
    columns, center, scale
        Each column's label, and the mean and standard deviation of its logarithms.
    shift, step, schema, format_version
        The setting, and what `predict` needs.
    """

    _by_column = ("center", "scale")

    shift: float
    center: Floats
    scale: Floats

    def correlations(self) -> pd.DataFrame:
        """Give the correlations of the new columns, each over the rows that have both values."""
        labels = label_index(self.columns)
        values = call_engine("expo_correlations", {"x": np.asarray(self.x)})["correlations"]
        return pd.DataFrame(values, index=labels, columns=labels)

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw `correlations`, in `ax` or a new figure."""
        from nativepen._expo.plotting import plot_correlations

        return plot_correlations(ax, self.correlations())

    def _describe(self) -> str:
        return f"log({self.shift:.4g} + x), centred and scaled"


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExpoLipid(Step):
    """The result of `expo_lipid`.

    Attributes
    ----------
    x : DataFrame or ndarray
        The new columns; a data frame if one was given.
    columns, kappa, lower, upper, shift
        Each column's label, its power with a 95% interval, and its ``k``.
    log_unit, center, scale, step, schema, format_version
        What `predict` needs.
    """

    _by_column = ("kappa", "lower", "upper", "shift")

    kappa: Floats
    lower: Floats
    upper: Floats
    shift: Floats
    log_unit: Floats
    center: Floats
    scale: Floats

    def predict(self, newx: Data, lipid: Data | None = None) -> Columns:
        """Repeat the step on other rows, whose `lipid` levels are needed."""
        return self._predict(newx, lipid)

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw each column's kappa with its interval, in `ax` or a new figure."""
        from nativepen._expo.plotting import plot_powers

        return plot_powers(ax, self)

    def _describe(self) -> str:
        return "Box-Cox transform of log(shift + x) / log(1 + lipid), centred and scaled"


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ExpoScreen(Step):
    """The result of `expo_screen`.

    Attributes
    ----------
    x : DataFrame or ndarray
        The columns, with an indicator in place of each flagged one; a data frame if one was given.
    columns, chisq, p_value, cut, flagged
        Each column's label, its test (NaN if it had none), its cut (NaN unless flagged), and whether it was cut.
    grid, curve, se : ndarray of shape (101, p)
        Values over each column's range, the log hazard ratio there against the average row, and its standard error.
    df, level, step, schema, format_version
        The settings, and what `predict` needs.
    """

    _by_column = ("chisq", "p_value", "cut", "flagged")

    chisq: Floats
    p_value: Floats
    cut: Floats
    flagged: NDArray[np.bool_]
    grid: Floats
    curve: Floats
    se: Floats
    df: float
    level: float

    @property
    def table(self) -> pd.DataFrame:
        """The same as `summary`."""
        return self.summary()

    def plot(self, which: Sequence[Hashable] | None = None) -> "Figure":
        """Draw the curves, with two standard errors either side, and the cuts.

        `which` gives the columns by label. By default they are those that were cut, or if none was, all that were
        tested; the 16 with the least p-values, if there are more.
        """
        from nativepen._expo.plotting import plot_curves

        return plot_curves(self, which)

    def _describe(self) -> str:
        count = f"{np.count_nonzero(self.flagged)} of {len(self.columns)}"
        return f"{count} columns cut as non-linear (df = {self.df:g}, p < {self.level:g})"
