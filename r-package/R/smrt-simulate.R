#' Simulate genotypes and several correlated outcomes
#'
#' The design of Agniel, Liao and Cai (2016, section 6). Each predictor counts two alleles. Each outcome is
#' `exp(x %*% beta + error)`, with logistic errors that are correlated through a normal copula.
#'
#' @param n The number of rows.
#' @param beta The true effects, predictors by outcomes. By default 30 by 4, and the first 20, 16, 12 and 8 rows hold
#'   1, 0.5, 1 and 0.5.
#' @param maf The frequency of the allele that is counted.
#' @param rho The correlation of any two outcomes' errors, on the normal scale.
#' @param ld Predictors `j` and `k` come from normals with correlation `ld^abs(j - k)`.
#' @param levels The number of equal levels into which each outcome is cut. 0 leaves it continuous.
#' @param mixed If `TRUE`, the outcomes are in turn clamped at their 20% and 90% points, split at the median,
#'   right-censored, and cut into quartiles.
#' @inheritParams sim_penglm
#' @return A list of the matrix `x`, the data frame `y`, and `beta`.
#' @inherit smrt references
#' @examples
#' sim <- sim_smrt(mixed = TRUE, seed = 1)
#' head(sim$y)
#' table(truth = sim$beta != 0, selected = coef(smrt(sim$x, sim$y, nperturb = 0, nperm = 0)) != 0)
#' @export
sim_smrt <- function(n = 250, beta = NULL, maf = 0.15, rho = 0.15, ld = 0, levels = 10, mixed = FALSE, seed = NULL,
                     threads = NULL) {
  arguments <- given_arguments(match.call(), environment(), parent.frame())
  data <- call_engine("sim_smrt", with_seed(arguments))
  outcome <- function(m) {
    if (is.null(data$status[[m]])) data$y[, m] else survival::Surv(data$y[, m], c(data$status[[m]]))
  }
  outcomes <- seq_len(ncol(data$y))
  y <- as_frame(stats::setNames(lapply(outcomes, outcome), paste0("y", outcomes)), "y")
  list(x = data$x, y = y, beta = data$beta)
}
