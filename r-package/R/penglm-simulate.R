#' Simulate data for a penalised regression
#'
#' Draws standard normal predictors whose correlation is `rho^abs(j - k)`, and an outcome that depends on the first
#' `nonzero` of them, with coefficients 0.5 and -0.5 in turn. Gaussian noise has standard deviation 1. Survival
#' times have rate `exp(eta)`, and are censored at rate 0.4. `"multinomial"` and `"mgaussian"` have three outputs, with
#' coefficients `beta`, `-beta` and 0.
#'
#' @param n,p The numbers of rows and columns.
#' @param family,link,theta As for [penglm()], but the link must keep the mean in its range. For `"Gamma"` and
#'   `"inverse.gaussian"` it is the logarithm by default.
#' @param nonzero The number of columns with an effect.
#' @param rho The correlation of neighbouring columns.
#' @param seed A whole number, which gives the same data in R and Python. By default it is drawn from R's generator.
#' @param threads The most threads to use. Results do not depend on it.
#' @return A list of the matrix `x`, the outcome `y` and the true coefficients `beta`.
#' @examples
#' str(sim_penglm(n = 50, p = 8, family = "binomial", seed = 1))
#' @export
sim_penglm <- function(n = 100, p = 20, family = "gaussian", nonzero = 5, rho = 0.5, seed = NULL, threads = NULL,
                       link = NULL, theta = NULL) {
  arguments <- resolve_family(given_arguments(match.call(), environment(), parent.frame()))
  sim <- call_engine("sim_penglm", with_seed(arguments))
  if (is_cox(arguments)) sim$y <- survival::Surv(sim$y[, 1L], sim$y[, 2L])
  sim
}
