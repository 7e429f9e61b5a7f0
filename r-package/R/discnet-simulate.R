#' Simulate discrete survival times with a frailty
#'
#' The designs of Saha and Sundaram: ten periods with a steeply rising baseline, and uniform predictors of which the
#' first five have the coefficients -4, -4, -4, 8 and 8. One who is lost before entry keeps the predictors and the
#' frailty, and draws all times again.
#'
#' @param n,p The numbers of subjects and of columns.
#' @param design `"correlated"` gives columns 1 to 3 a correlation of 0.7, and columns 4 and 5 one of 0.4;
#'   `"independent"` gives none. The rest add two groups that matter, in columns 6 to 9 and 10 to 12: both continuous
#'   (`"cont"`), both dummies (`"cat"`), or the first dummies (`"mixed"`).
#' @param censor The chance of leaving after each period survived.
#' @param entry The chances of entering in periods 1, 2 and so on.
#' @param sigma2 The frailty variance.
#' @inheritParams sim_penglm
#' @return A list of the matrix `x`, the [survival::Surv()] outcome `y`, the true `beta` and `baseline`, and each
#'   column's `group`.
#' @inherit discnet references
#' @examples
#' sim <- sim_discnet(seed = 1)
#' discnet(sim$x, sim$y, seed = 1)$selected
#' @export
sim_discnet <- function(n = 150, p = 150, design = "correlated", censor = 0.017, entry = c(0.6, 0.2, 0.2), sigma2 = 1,
                        seed = NULL, threads = NULL) {
  arguments <- given_arguments(match.call(), environment(), parent.frame())
  data <- call_engine("sim_discnet", with_seed(arguments))
  c(list(x = data$x, y = survival::Surv(data$start, data$stop, data$status)), data[c("beta", "baseline", "group")])
}
