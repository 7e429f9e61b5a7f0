"""A fitted path."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from nativepen._glm.description import describe_path
from nativepen._glm.inference import GlmInference
from nativepen._glm.options import PathAxis
from nativepen._results import public

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@public
@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class PenGLMFit(GlmInference):
    """A path of penalised regressions, as `penglm` returns it. It holds no rows of the data.

    Methods choose fits by `s` or by `which`. `s` is one or more lambdas: between two on the path the coefficients are
    interpolated linearly, and below the last they are the last's, with a warning. `which` is one or more positions on
    the path, counted from 0. Below, K counts the classes of "multinomial" or the responses of "mgaussian".

    Attributes
    ----------
    lambda_ : ndarray of shape (k,)
        The lambdas, falling.
    a0 : ndarray of shape (k,) or (K, k)
        The intercepts; 0 for "cox".
    beta : scipy.sparse.csc_array of shape (p, k), or a tuple of K such
        The other coefficients, on the scale of `x`.
    columns : tuple
        A label for each row of `beta`: a data frame's own, ``variable_level`` for a dummy, or an array's positions.
    df : ndarray of shape (k,)
        The number of columns in the model, without the intercept.
    dfmat : ndarray of shape (K, k) or None
        That number for each class or response.
    dev_ratio, deviance : ndarray of shape (k,)
        The share of the null deviance that is explained, and the deviance.
    nulldev : float
        The deviance of the intercept and offset alone.
    loglik, loglik_df, aic, bic : ndarray of shape (k,) or None
        The log-likelihood (for "cox", the partial one), its number of parameters, and the criteria made from the two.
        The quasi families and "mgaussian" have none.
    classes : ndarray or None
        The labels of the classes. Of a binomial's two, the second is the event.
    classnames, class_rows
        Those labels, or the names of the responses, as text; and a row of `y` that holds each class.
    relaxed : PenGLMFit or None
        If ``relax``, the unpenalised refits. Sets of over n - 3 columns have none.
    convex_min : int or None
        The position of the first MCP or SCAD fit that is not locally convex. From there on, fits may not be unique.
    penalty_factor : ndarray of shape (p,)
        The factors in force, after adaptive weighting and scaling; infinite for an excluded column.
    nobs, npasses : int
        The rows used, and the solver's passes.
    dropped : ndarray
        The positions of rows dropped for missing values.
    offset, weighted, stratified : bool
        Whether there were an offset, unequal weights, and strata.
    family, link, theta, cox_ties, type_multinomial, standardize_response, penalty, convention, alpha, gamma, tau
        The settings used, or None where one does not apply.
    rescale, standardize, intercept, lower_limits, upper_limits, thresh, maxit
        Likewise.
    schema : dict
        The variables and their levels, as prediction needs them.
    format_version : int
        The layout of these fields. Later releases open pickles of earlier layouts.

    Examples
    --------
    >>> from nativepen import penglm, sim_penglm
    >>> data = sim_penglm(n=200, p=10, seed=1)
    >>> fit = penglm(data.x, data.y, lambda_=[0.2, 0.1, 0.05])
    >>> fit.beta.shape
    (10, 3)
    >>> fit.coef(which=fit.bic.argmin()).shape
    (11, 1)
    """

    def plot(
        self,
        xvar: PathAxis = "lambda",
        *,
        label: bool = False,
        type_coef: Literal["coef", "2norm"] = "coef",
        output: Hashable | None = None,
        gamma: float | None = None,
        ax: "Axes | None" = None,
    ) -> "Axes":
        """Draw the coefficients along the path, shading the part that is not locally convex.

        Parameters
        ----------
        xvar : {"lambda", "norm", "dev"}, default "lambda"
            The horizontal axis: lambda, the sum of absolute coefficients, or the share of deviance explained.
        label : bool, default False
            Whether to name the lines; if there is not room for all, those that reach furthest from 0.
        type_coef : {"coef", "2norm"}, default "coef"
            Whether to draw the coefficients, or each column's Euclidean norm over the `outputs`.
        output : label, optional
            One of `outputs`, whose coefficients alone are drawn.
        gamma : float, optional
            For a fit made with ``relax``, the blend.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.

        Returns
        -------
        matplotlib.axes.Axes

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(seed=1)
        >>> ax = penglm(data.x, data.y, penalty="MCP").plot(label=True)
        """
        from nativepen._glm.plotting import plot_path

        return plot_path(ax, self, xvar, label=label, type_coef=type_coef, output=output, gamma=gamma)

    def to_frame(self, *, return_zeros: bool = False) -> pd.DataFrame:
        """Give the path as a tidy table, with a row for each coefficient at each lambda.

        Parameters
        ----------
        return_zeros : bool, default False
            Whether to list coefficients that are 0.

        Returns
        -------
        DataFrame
            With columns ``term``, ``step`` (the position on the path), ``estimate``, ``lambda_`` and ``dev_ratio``;
            and first ``output``, if there are several.

        Examples
        --------
        >>> from nativepen import penglm
        >>> penglm([[0], [0], [2], [2]], [0, 2, 4, 6], lambda_=[3, 1]).to_frame().round(6)
                  term  step  estimate  lambda_  dev_ratio
        0  (Intercept)     0       3.0      3.0        0.0
        1  (Intercept)     1       2.0      1.0        0.6
        2            0     1       1.0      1.0        0.6
        """
        path = self._coefficients(self.a0, self.beta)
        if return_zeros:
            (terms, steps), estimates = np.indices(path.shape).reshape(2, -1), path.toarray().ravel()
        else:
            entries = path.tocsr().tocoo()
            terms, steps, estimates = (part[entries.data != 0] for part in (entries.row, entries.col, entries.data))
        table = self._terms()[terms].to_frame(index=False)
        return table.assign(
            step=steps.astype(np.intp), estimate=estimates, lambda_=self.lambda_[steps], dev_ratio=self.dev_ratio[steps]
        )

    def __repr__(self) -> str:
        return describe_path(self)
