#' Simulate survival data with proportional odds
#'
#' The design of Lu and Zhang (2007): standard normal predictors whose correlation is `rho^abs(j - k)`, baseline odds
#' `t^3`, and censoring times that are uniform from 0 to `c0`.
#'
#' @param n The number of rows.
#' @param censoring The expected share of rows that are censored, from which `c0` is solved.
#' @param beta The true coefficients, one for each column.
#' @inheritParams sim_penglm
#' @return A list of the matrix `x`, the [survival::Surv()] outcome `y`, `beta`, the predictors' covariance `sigma`, and
#'   `c0`.
#' @inherit penodds references
#' @examples
#' sim <- sim_penodds(200, seed = 1)
#' cbind(truth = sim$beta, estimate = coef(penodds(sim$x, sim$y)))
#' @export
sim_penodds <- function(n = 100, censoring = 0.25, beta = c(-0.7, 0, 0, -0.7, 0, 0, -0.7, 0), rho = 0.2, seed = NULL,
                        threads = NULL) {
  arguments <- given_arguments(match.call(), environment(), parent.frame())
  data <- call_engine("sim_penodds", with_seed(arguments))
  c(list(x = data$x, y = survival::Surv(data$time, data$status)), data[c("beta", "sigma", "c0")])
}
