"""What a path can tell when it is given its data again."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from nativepen._cox import CoxBaseline, SurvivalCurves, cox_baseline, survival_curves
from nativepen._engine import call_engine
from nativepen._glm.description import describe_model
from nativepen._glm.model import GlmModel
from nativepen._glm.summary import PenGLMSummary
from nativepen._inputs import Data, as_value
from nativepen._paths import without_axis
from nativepen._results import Floats
from nativepen._survival import Outcome


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class GlmInference(GlmModel):
    """Base of `PenGLMFit`: its residuals, survival curves and false discovery rates."""

    def residuals(
        self,
        s: ArrayLike | None = None,
        *,
        which: ArrayLike | None = None,
        gamma: float | None = None,
        x: Data,
        y: Outcome,
        weights: Data | None = None,
        offset: Data | None = None,
        strata: Data | None = None,
    ) -> Floats:
        """Give the deviance residuals of a fit with one output.

        Parameters
        ----------
        s, which : number or array_like, optional
            Lambdas, or positions on the path. By default, the whole path.
        gamma : float, optional
            For a fit made with ``relax``, the blend.
        x, y, weights, offset, strata
            The data that made the fit.

        Returns
        -------
        ndarray of shape (nobs, k) or (nobs,)
            A row for each row that the fit used. A scalar `s` or `which` adds no axis.

        Examples
        --------
        >>> from nativepen import penglm
        >>> x, y = [[0], [0], [2], [2]], [0, 2, 4, 6]
        >>> penglm(x, y).residuals(2, x=x, y=y).round(6)
        array([-3., -1.,  1.,  3.])
        """
        choice = {"s": as_value(s, "s"), "which": as_value(which, "which"), "gamma": gamma}
        data = self._with_data(x, y, weights, offset, strata)
        return without_axis(call_engine("penglm_residuals", data | choice)["values"], s, which)

    def survfit(
        self,
        s: float,
        newx: Data | None = None,
        *,
        x: Data,
        y: Outcome,
        weights: Data | None = None,
        offset: Data | None = None,
        strata: Data | None = None,
        newoffset: Data | None = None,
        newstrata: Data | None = None,
        times: ArrayLike | None = None,
        gamma: float | None = None,
    ) -> SurvivalCurves:
        """Give the survival curves of a Cox model that is held at the coefficients of one lambda.

        Parameters
        ----------
        s : float
            The lambda.
        newx, newoffset, newstrata : optional
            The rows whose curves are wanted. Without them, each stratum has a curve at the mean linear predictor.
        x, y, weights, offset, strata
            The data that made the fit.
        times : array_like, optional
            Where to read the curves. By default, at the events.
        gamma : float, optional
            For a fit made with ``relax``, the blend.

        Returns
        -------
        SurvivalCurves

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(family="cox", seed=1)
        >>> fit = penglm(data.x, data.y, family="cox")
        >>> fit.survfit(0.05, data.x[:3], x=data.x, y=data.y, times=[0.5, 1]).survival.shape
        (3, 2)
        """
        baseline = self._baseline(s, gamma, {"x": x, "y": y, "weights": weights, "offset": offset, "strata": strata})
        link = None if newx is None else self.predict(newx, baseline.lambda_, newoffset=newoffset, gamma=gamma)
        return survival_curves(baseline, link, newx=newx, newoffset=newoffset, newstrata=newstrata, times=times)

    def summary(
        self,
        s: float | None = None,
        *,
        which: int | None = None,
        gamma: float | None = None,
        x: Data | None = None,
        y: Outcome | None = None,
        offset: Data | None = None,
        strata: Data | None = None,
        number: int | None = None,
        cutoff: float | None = None,
    ) -> PenGLMSummary:
        """Describe one fit, with a local false discovery rate for each selected column (Miller and Breheny 2023).

        Parameters
        ----------
        s, which : number, optional
            One lambda, or one position on the path. By default, the fit with the least BIC, or the last if the family
            has no likelihood.
        gamma : float, optional
            For a fit made with ``relax``, the blend.
        x, y, offset, strata : array_like, optional
            The data that made the fit. Without them, or if `mfdr` does not take it, ``z`` and ``mfdr`` are missing.
        number : int, optional
            List this many columns with the lowest ``mfdr``, selected or not.
        cutoff : float, optional
            List the columns whose ``mfdr`` is at most this, selected or not.

        Returns
        -------
        PenGLMSummary

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(n=1000, nonzero=2, seed=1)
        >>> summary = penglm(data.x, data.y).summary(0.05, x=data.x, y=data.y, number=2)
        >>> sorted(summary.table.index)
        [0, 1]
        """
        chosen_as = None
        if s is None and which is None:
            which, chosen_as = (
                (len(self.lambda_) - 1, None) if self.bic is None else (int(self.bic.argmin()), "least BIC")
            )
        choice = {"s": as_value(s, "s"), "which": as_value(which, "which"), "gamma": gamma}
        listing = {"number": number, "cutoff": cutoff}
        result = call_engine("penglm_summary", self._with_data(x, y, None, offset, strata) | choice | listing)
        positions = result["column"]
        return PenGLMSummary(
            model=describe_model(self),
            lambda_=result["lambda_"],
            chosen_as=chosen_as,
            gamma=gamma,
            a0=None if self.family == "cox" else result["a0"] if self.outputs else float(np.ravel(result["a0"])[0]),
            outputs=None if self.outputs is None else tuple(self.outputs[output] for output in result["output"]),
            df=result["df"],
            dev_ratio=result["dev_ratio"],
            columns=tuple(self.columns[position] for position in positions),
            estimate=result["estimate"],
            penalized=result["penalized"],
            z=np.full(len(positions), np.nan) if result["z"] is None else result["z"],
            mfdr=np.full(len(positions), np.nan) if result["mfdr"] is None else result["mfdr"],
            held_out={},
        )

    def mfdr(
        self, x: Data | None = None, y: Outcome | None = None, *, offset: Data | None = None, strata: Data | None = None
    ) -> pd.DataFrame:
        """Estimate the marginal false discovery rate along the path (Breheny 2019; Miller and Breheny 2019).

        Parameters
        ----------
        x, y, offset, strata : array_like, optional
            The data that made the fit, which must be an unweighted one of "gaussian", "binomial", "poisson" or "cox",
            without a link, limits or SELO. A gaussian fit of standardised columns needs none.

        Returns
        -------
        DataFrame
            For each ``lambda_``: ``EF``, how many columns chance alone would select; ``S``, how many penalised
            columns were selected; and their ratio ``mFDR``.

        Examples
        --------
        >>> from nativepen import penglm, sim_penglm
        >>> data = sim_penglm(n=500, seed=1)
        >>> fit = penglm(data.x, data.y)
        >>> rates = fit.mfdr()
        >>> chosen = rates.loc[rates["mFDR"] < 0.1, "lambda_"].min()
        >>> ax = rates.plot(x="lambda_", y="mFDR", logx=True)
        """
        result = call_engine("penglm_mfdr", self._with_data(x, y, None, offset, strata))
        return pd.DataFrame({"lambda_": self.lambda_, "EF": result["EF"], "S": result["S"], "mFDR": result["mFDR"]})

    def _baseline(self, s: float, gamma: object, data: Mapping[str, object]) -> CoxBaseline:
        return cox_baseline("penglm_baseline", self._with_data(**data) | {"s": as_value(s, "s"), "gamma": gamma})
