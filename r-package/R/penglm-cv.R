#' Cross-validate a penalised regression
#'
#' Fits [penglm()] to all rows and then without each fold in turn, and scores every lambda on the rows held out.
#' Standardisation, the adaptive lasso's pilot and an `exclude` function are repeated in each fold.
#'
#' @section Folds:
#' With no `foldid`, `seed`, `id` or `repeats`, the folds are those that `cv.glmnet()` (or, under that convention,
#' `cv.ncvreg()`) would draw from R's generator, so a script that calls [set.seed()] repeats its results. Should they
#' leave a training set without a class, they are drawn again, stratified, with a warning. In other cases the engine
#' draws the folds and spreads each class evenly over them. Its `seed` gives the same folds in R and Python, and is
#' unrelated to [set.seed()] and to ncvreg's `seed`.
#'
#' @section Conventions:
#' Under `"glmnet"`, each fold makes its own grid and is interpolated at the full fit's lambdas, and the standard error
#' is taken over folds. Under `"ncvreg"`, folds share the full fit's grid, lambdas that some fold did not reach are left
#' out, and the standard error is taken over rows. As in glmnet, binomial `"mse"` and `"mae"` are summed over both
#' classes, so the first is twice the Brier score; for `binomial()` they are not. A fold's Cox deviance is that of all
#' rows less that of the training rows (Verweij and van Houwelingen 1993) under `"glmnet"`, while `"ncvreg"` pools the
#' held-out linear predictors into one partial likelihood. A measure that the family lacks gives its default, with a
#' warning.
#'
#' @inheritParams penglm
#' @param x The predictors or a formula, as for [penglm()].
#' @param type.measure The loss: `"deviance"` (the default; for gaussian data the mean squared error), `"mse"` or
#'   `"mae"`; for classes also `"class"`, and for two `"auc"`. Cox's model has `"deviance"` and `"C"`, Harrell's
#'   concordance.
#' @param nfolds The number of folds, at least 3.
#' @param foldid,fold Each row's fold. `fold` is ncvreg's name.
#' @param alignment How the folds' paths are paired with the full one: by `"lambda"`, or by position (`"fraction"`).
#' @param grouped Whether the standard error comes from the folds' mean losses, rather than from the rows' losses.
#' @param keep Whether to return `fit.preval` and `foldid`.
#' @param gamma With `relax`, the blends to score, from 0 (the unpenalised refit) to 1 (the penalised fit); by default
#'   0, 0.25, 0.5, 0.75 and 1. Otherwise the concavity of MCP or SCAD.
#' @param relax Whether to choose a blend of the fit and its unpenalised refit, as well as lambda.
#' @param returnY Whether to return `Y`.
#' @param seed A whole number that fixes the folds without touching R's generator.
#' @param ... Other arguments of [penglm()], by name, such as `family`, `penalty`, `alpha` and `threads`.
#' @param id A label for each row. Rows with one label, such as a patient's visits, share a fold.
#' @param se Accepted so that scripts for ncvreg run. It must be `"quick"`.
#' @param repeats The number of draws of the folds to average over. More draws steady the choice of lambda.
#'
#' @return A list of class `cv.penglm`:
#' \item{lambda, cvm, cvsd, cvup, cvlo, nzero}{For each lambda, the mean loss, its standard error, the mean plus and
#'   minus that, and the number of non-zero coefficients.}
#' \item{lambda.min, lambda.1se, index}{The best lambda, the largest within one standard error of it, and their
#'   positions.}
#' \item{name}{The measure.}
#' \item{fit, glmnet.fit}{The [penglm()] fit to all rows, under two names.}
#' \item{fit.preval, Y}{If asked for, the held-out linear predictors and means, as rows by lambdas (or rows by
#'   outputs by lambdas). With `relax`, `fit.preval` is a list of these, one for each blend.}
#' \item{relaxed}{With `relax`: `statlist`, the curve of each blend in `gamma`, and the pairs `lambda.min` with
#'   `gamma.min` and `lambda.1se` with `gamma.1se`, at which [predict()] and [coef()] work.}
#' \item{foldid}{If kept, each row's fold in the first repeat; `NA` for a row that was not used.}
#' \item{cve, cvse, min, fold}{Under the ncvreg convention, its names for `cvm`, `cvsd`, `index[1]` and `foldid`.}
#' @references Verweij P and van Houwelingen H (1993). *Statistics in Medicine* 12, 2305-2314.
#' @seealso [predict.cv.penglm()], [plot.cv.penglm()], [summary.cv.penglm()], [assess.penglm()]
#' @examples
#' sim <- sim_penglm(n = 300, p = 20, family = "binomial", seed = 1)
#' cv <- cv.penglm(sim$x, sim$y, family = "binomial", type.measure = "auc", seed = 1)
#' cv
#' plot(cv)
#' coef(cv, s = "lambda.min")
#'
#' # Each chick's weighings stay in one fold
#' cv <- cv.penglm(log(weight) ~ Time * Diet, data = ChickWeight, id = Chick, penalty = "SCAD", seed = 1)
#' summary(cv)
#'
#' # The relaxed lasso, after screening that each fold repeats
#' weakest <- function(x, y, weights) order(abs(cor(x, y)))[1:10]
#' cv.penglm(sim$x, sim$y, family = "binomial", relax = TRUE, exclude = weakest, seed = 1)
#' @export
cv.penglm <- function(x, y, weights = NULL, offset = NULL, lambda = NULL, type.measure = "default", nfolds = 10,
                      foldid = NULL, alignment = "lambda", grouped = TRUE, keep = FALSE, gamma = NULL, relax = FALSE,
                      returnY = FALSE, seed = NULL, ..., data = NULL, strata = NULL, id = NULL, repeats = 1,
                      fold = NULL, se = "quick") {
  refuse_with_advice(...names(), c(penglm_advice, cluster = "Use threads, or with_workers() for other processes."))
  if (!identical(se, "quick")) {
    refuse("se: must be \"quick\", not ", described(se), ". For a steadier curve, use repeats.")
  }
  call <- match.call()
  dots <- list(...)
  passed_on <- match_dots(dots, penglm, cv.penglm)
  by_row <- c("weights", "offset", "strata", "foldid", "fold", "id")
  arguments <- resolve_penglm(c(given_arguments(call, environment(), parent.frame(), by_row, dots), passed_on))
  arguments[["se"]] <- NULL
  arguments[["type.measure"]] <- spelt_out(arguments[["type.measure"]], c("default", "deviance", "class", "auc"))
  arguments[["alignment"]] <- spelt_out(arguments[["alignment"]], c("lambda", "fraction"))
  arguments <- with_exclusions(resolve_folds(arguments, penglm_peer(arguments), used_penglm_rows), by_fold = TRUE)
  new_cv_penglm(run_fit("cv_penglm", arguments), arguments, kept_call(call, "cv.penglm"))
}

# The convention that the engine will report. The folds are drawn before it runs.
penglm_peer <- function(arguments) {
  is_concave <- isTRUE(arguments[["penalty"]] %in% c("MCP", "SCAD"))
  has_family <- isTRUE((arguments[["family"]] %||% "gaussian") %in% c("gaussian", "binomial", "poisson", "cox"))
  usual <- if (is_concave && has_family && is.null(arguments[["link"]])) "ncvreg"
  if (identical(arguments[["convention"]] %||% usual, "ncvreg")) "ncvreg" else "glmnet"
}

new_cv_penglm <- function(cv, arguments, call) {
  is_relaxed <- !is.null(cv[["relaxed"]])
  cv$fit <- new_penglm(cv$fit, arguments, inner_call(call, cv.penglm, "penglm", if (is_relaxed) "gamma"))
  # Without the data, which saveRDS() would write twice.
  cv$glmnet.fit <- replace(cv$fit, "training", list(NULL))

  steps <- step_labels(match(cv$lambda, cv$fit$lambda))
  rows <- row_labels(arguments[["x"]])
  held_out <- function(values) if (!is.null(values)) labelled_values(values, cv$fit, rows, steps)
  names(cv$nzero) <- steps
  names(cv$name) <- cv$type.measure
  cv$index <- matrix(cv$index, dimnames = list(c("min", "1se"), "Lambda"))
  cv[c("fit.preval", "Y")] <- lapply(cv[c("fit.preval", "Y")], held_out)
  if (cv$fit$convention == "ncvreg") {
    cv[c("cve", "cvse", "min", "fold")] <- list(cv$cvm, cv$cvsd, cv$index[1L], cv$foldid)
  }
  if (is.null(cv$fit.preval)) cv["foldid"] <- list(NULL)
  if (is_relaxed) cv <- with_labelled_blends(cv, held_out)
  structure(c(cv, list(call = call)), class = c(if (is_relaxed) "cv.relaxed.penglm", "cv.penglm"))
}

with_labelled_blends <- function(cv, held_out) {
  relaxed <- cv$relaxed
  names(relaxed$statlist) <- paste0("g:", relaxed$gamma)
  if (!is.null(cv$fit.preval)) cv$fit.preval <- lapply(relaxed$statlist, function(curve) held_out(curve$fit.preval))
  relaxed$statlist <- lapply(relaxed$statlist, function(curve) {
    c(curve[c("lambda", "cvm", "cvsd", "cvup", "cvlo")], list(nzero = stats::setNames(curve$nzero, names(cv$nzero))))
  })
  relaxed$index <- cbind(Lambda = stats::setNames(relaxed$index, c("min", "1se")), Gamma = relaxed$gamma.index)
  relaxed$gamma.index <- NULL
  cv$relaxed <- relaxed
  cv
}
