"""The words that the options of `smrt` and `smrt_test` may take."""

from typing import Literal, TypeAlias

Link: TypeAlias = Literal["logit", "probit", "cloglog", "loglog"]
Penalty: TypeAlias = Literal["hlasso", "alasso", "none"]
Interval: TypeAlias = Literal["quantile", "normal", "asymptotic"]
Prediction: TypeAlias = Literal["link", "prob", "cdf", "median"]
Scope: TypeAlias = Literal["predictor", "global"]
Adjustment: TypeAlias = Literal["stepdown", "sup", "bonferroni", "none"]
Reference: TypeAlias = Literal["permutation", "resampling", "normal"]
Method: TypeAlias = Literal["guarded", "paper"]
