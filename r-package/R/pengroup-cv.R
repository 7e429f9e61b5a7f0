#' Cross-validate a group penalty and its smoothing
#'
#' Fits [pengroup()] to all rows at each `lambda2`, each with its own grid of lambdas, and then without each fold in
#' turn, and scores every pair on the rows held out. A pair that some fold did not reach, because its path saturated, is
#' not scored.
#'
#' With no `foldid`, `seed`, `id` or `repeats`, the folds are those that `cv.grpreg()` would draw from R's generator, so
#' a script that calls [set.seed()] repeats its results. `seed` is the engine's, gives the same folds in R and Python,
#' and is unrelated to grpreg's `seed`. Either way the folds get even shares of each class, or of the events.
#'
#' A Cox model's deviance pools all held-out linear predictors, of centred columns, into one partial likelihood, and
#' is a mean over events, as in `cv.grpsurv()`. `type.measure = "C"` takes the concordance within each fold.
#' Give start-stop rows an `id`.
#'
#' @inheritParams pengroup
#' @inheritParams cv.penglm
#' @param x The predictors or a formula, as for [pengroup()].
#' @param ... Other arguments of [pengroup()], by name, such as `penalty`, `family` and `structure`.
#' @param lambda2 The strengths of smoothing to choose among, which may include 0. By default they run, evenly in their
#'   logarithm, from one that halves the smoothest bend of a curve to one that barely touches the roughest.
#' @param nlambda2 The length of that default grid.
#' @param foldid,fold Each row's fold. `fold` is grpreg's name.
#' @param trace grpreg's name for `trace.it`.
#' @return A list of class `cv.pengroup`:
#' \item{lambda2}{The strengths of smoothing, in decreasing order.}
#' \item{lambda, cvm, cvsd}{The grids, the mean loss and its standard error over folds, with a column for each `lambda2`
#'   and `NA` where a path had ended. With one `lambda2` they are vectors of the lambdas that were scored.}
#' \item{lambda2.min, lambda.min, lambda.1se}{The best pair, and the largest lambda there that is within one standard
#'   error of it.}
#' \item{fit}{The path on all rows at `lambda2.min`.}
#' \item{foldid, fold}{Each row's fold in the first repeat; `NA` for a row that was not used.}
#' \item{cve, cvse, pe, min, null.dev}{As in grpreg, at `lambda2.min`: the mean deviance, its standard error over rows,
#'   the share misclassified, the position of `lambda.min`, and the mean deviance of the unpenalised columns.}
#' \item{Y}{If asked for, the held-out means at `lambda2.min`, as rows by lambdas.}
#' @seealso [predict.cv.pengroup()], [plot.cv.pengroup()], [pengroup_splits()]
#' @examples
#' sim <- sim_pengroup(n = 100, seed = 1)
#' cv <- cv.pengroup(sim$x, sim$y, sim$group, penalty = "grMCP", family = "binomial", structure = "smooth",
#'                   nlambda2 = 4, nfolds = 5, seed = 1, warn = FALSE)
#' summary(cv)
#' plot(cv)
#' plot(cv, type = "curves")
#' mean(predict(cv, sim$xtest, type = "class") == sim$ytest)
#' @export
cv.pengroup <- function(x, y, group = NULL, ..., lambda2 = NULL, nlambda2 = 7, type.measure = "deviance", nfolds = 10,
                        foldid = NULL, seed = NULL, weights = NULL, offset = NULL, data = NULL, id = NULL, repeats = 1,
                        returnY = FALSE, strata = NULL, fold = NULL, trace = NULL) {
  call <- match.call()
  dots <- list(...)
  passed_on <- match_dots(dots, pengroup, cv.pengroup)
  by_row <- c("weights", "offset", "foldid", "fold", "id", "strata")
  arguments <- resolve_pengroup(c(given_arguments(call, environment(), parent.frame(), by_row, dots), passed_on))
  arguments <- resolve_folds(arguments, "grpreg")
  new_cv_pengroup(run_fit("cv_pengroup", arguments), arguments, kept_call(call, "cv.pengroup"))
}

new_cv_pengroup <- function(cv, arguments, call) {
  fit_call <- inner_call(call, cv.pengroup, "pengroup")
  if (any(cv$lambda2 > 0)) fit_call$lambda2 <- cv$lambda2.min
  cv$fit <- new_pengroup(cv$fit, arguments, fit_call)
  for (name in c("lambda", "cvm", "cvsd")) {
    values <- nan_as_na(cv[[name]])
    cv[[name]] <- if (length(cv$lambda2) == 1L) values[, 1L] else values
  }
  if (!is.null(cv$Y)) dimnames(cv$Y) <- list(row_labels(arguments[["x"]]), colnames(cv$fit$beta)[seq_len(ncol(cv$Y))])
  names(cv$index) <- c("min", "1se")
  structure(c(cv, list(min = cv$index[["min"]], fold = cv$foldid, call = call)), class = "cv.pengroup")
}

# A field's values at lambda2.min.
at_best_lambda2 <- function(cv, name) {
  as.matrix(cv[[name]])[, cv$index2]
}
