#' Simulate groups whose coefficients lie on a curve
#'
#' Draws a logistic regression without an intercept. The coefficients of an active group are `sin(t)` at sorted uniform
#' `t` between 0 and `2 * pi`. The predictors are standard normal, with correlation `rho^abs(j - k)` within a group.
#'
#' | `scenario` | Groups | Active |
#' |---|---|---|
#' | 1 | 20 of 20 columns | 3, 4, 7, 8 |
#' | 2 | the same, and the correlation runs on across groups | 3, 4, 7, 8 |
#' | 3 | 10, 10, 15, 15, 30 and 40 columns, then 14 of 20 | 1, 2, 6 |
#' | 4 | 50 of 20 columns | 3, 4, 7, 8 |
#' | 5 | as in 3, but group 6 has `40 + n` columns | 1, 2, 6 |
#'
#' @inheritParams sim_penglm
#' @param n,ntest The numbers of training and test rows.
#' @param scenario From 1 to 5.
#' @return A list of `x`, `y`, `xtest`, `ytest`, each column's `group` and the true coefficients `beta`.
#' @examples
#' str(sim_pengroup(n = 50, scenario = 3, seed = 1))
#' @export
sim_pengroup <- function(n = 100, scenario = 1, rho = 0, ntest = 3 * n, seed = NULL, threads = NULL) {
  arguments <- given_arguments(match.call(), environment(), parent.frame())
  call_engine("sim_pengroup", with_seed(arguments))
}
