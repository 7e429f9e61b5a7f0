#' Simulate outcomes in three stages
#'
#' The design of Bi, Feng, Li and Zhang (2022). Predictors are standard normal, there are no intercepts, and each stage
#' brings in three more variables with log odds ratios of 1. In the next two stages these are (1, 1), (0.5, 0.5),
#' (0.5, 0.1), (0.5, 0) or (0, 0), in settings 1 to 5.
#'
#' @inheritParams sim_penglm
#' @param n,p The numbers of rows and of columns, at least 9.
#' @param setting From 1 to 5.
#' @return A list of the matrix `x`; `y`, with a column of 0, 1 or `NA` (not met) for each stage; and the true `beta`.
#' @examples
#' sim <- sim_psnr(n = 6, p = 9, setting = 3, seed = 1)
#' sim$y
#' sim$beta
#' @export
sim_psnr <- function(n = 500, p = 100, setting = 1, rho = 0, seed = NULL, threads = NULL) {
  arguments <- given_arguments(match.call(), environment(), parent.frame())
  sim <- call_engine("sim_psnr", with_seed(arguments))
  sim$y <- nan_as_na(sim$y)
  sim
}
