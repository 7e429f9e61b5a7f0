#' Cross-validate a penalised regression
#'
#' Fits [penglm()] to all rows and then without each fold in turn, and scores every lambda on the rows held out.
#' Standardisation and the adaptive lasso's pilot are repeated in each fold.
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
#' classes, so the first is twice the Brier score.
#'
#' @inheritParams penglm
#' @param x The predictors or a formula, as for [penglm()].
#' @param type.measure The loss: `"deviance"` (the default; for gaussian data the mean squared error), `"mse"` or
#'   `"mae"`; for binomial data also `"class"` or `"auc"`.
#' @param nfolds The number of folds, at least 3.
#' @param foldid,fold Each row's fold. `fold` is ncvreg's name.
#' @param alignment How the folds' paths are paired with the full one: by `"lambda"`, or by position (`"fraction"`).
#' @param grouped Whether the standard error comes from the folds' mean losses, rather than from the rows' losses.
#' @param keep Whether to return `fit.preval` and `foldid`.
#' @param relax Not supported yet: must be `FALSE`.
#' @param returnY Whether to return `Y`.
#' @param seed A whole number that fixes the folds without touching R's generator.
#' @param ... Other arguments of [penglm()], by name, such as `family`, `penalty`, `alpha` and `threads`.
#' @param id A label for each row. Rows with one label, such as a patient's visits, share a fold.
#' @param repeats The number of draws of the folds to average over. More draws steady the choice of lambda.
#'
#' @return A list of class `cv.penglm`:
#' \item{lambda, cvm, cvsd, cvup, cvlo, nzero}{For each lambda, the mean loss, its standard error, the mean plus and
#'   minus that, and the number of non-zero coefficients.}
#' \item{lambda.min, lambda.1se, index}{The best lambda, the largest within one standard error of it, and their
#'   positions.}
#' \item{name}{The measure.}
#' \item{fit, glmnet.fit}{The [penglm()] fit to all rows, under two names.}
#' \item{fit.preval, Y}{If asked for, the held-out linear predictors and means, as rows by lambdas.}
#' \item{foldid}{If kept, each row's fold in the first repeat; `NA` for a row that was not used.}
#' \item{cve, cvse, min, fold}{Under the ncvreg convention, its names for `cvm`, `cvsd`, `index[1]` and `foldid`.}
#' @seealso [predict.cv.penglm()], [plot.cv.penglm()], [summary.cv.penglm()]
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
#' @export
cv.penglm <- function(x, y, weights = NULL, offset = NULL, lambda = NULL, type.measure = "default", nfolds = 10,
                      foldid = NULL, alignment = "lambda", grouped = TRUE, keep = FALSE, gamma = NULL, relax = FALSE,
                      returnY = FALSE, seed = NULL, ..., data = NULL, id = NULL, repeats = 1, fold = NULL) {
  call <- match.call()
  dots <- list(...)
  passed_on <- match_dots(dots, penglm, cv.penglm)
  by_row <- c("weights", "offset", "foldid", "fold", "id")
  arguments <- resolve_penglm(c(given_arguments(call, environment(), parent.frame(), by_row, dots), passed_on))
  arguments[["type.measure"]] <- spelt_out(arguments[["type.measure"]], c("default", "deviance", "class", "auc"))
  arguments[["alignment"]] <- spelt_out(arguments[["alignment"]], c("lambda", "fraction"))
  arguments <- resolve_folds(arguments, penglm_peer(arguments))
  new_cv_penglm(run_penglm("cv_penglm", arguments), arguments, kept_call(call, "cv.penglm"))
}

# The convention that the engine will report. The folds are drawn before it runs.
penglm_peer <- function(arguments) {
  is_concave <- identical(arguments[["penalty"]], "MCP") || identical(arguments[["penalty"]], "SCAD")
  if (identical(arguments[["convention"]] %||% (if (is_concave) "ncvreg"), "ncvreg")) "ncvreg" else "glmnet"
}

new_cv_penglm <- function(cv, arguments, call) {
  cv_only <- setdiff(names(formals(cv.penglm)), names(formals(penglm)))
  fit_call <- call[!names(call) %in% cv_only]
  fit_call[[1L]] <- quote(penglm)
  cv$fit <- new_penglm(cv$fit, arguments, fit_call)
  # Without the data, which saveRDS() would write twice.
  cv$glmnet.fit <- replace(cv$fit, "training", list(NULL))

  steps <- step_labels(match(cv$lambda, cv$fit$lambda))
  names(cv$nzero) <- steps
  names(cv$name) <- cv$type.measure
  cv$index <- matrix(cv$index, dimnames = list(c("min", "1se"), "Lambda"))
  for (name in c("fit.preval", "Y")) {
    if (!is.null(cv[[name]])) dimnames(cv[[name]]) <- list(row_labels(arguments[["x"]]), steps)
  }
  if (cv$fit$convention == "ncvreg") {
    cv[c("cve", "cvse", "min", "fold")] <- list(cv$cvm, cv$cvsd, cv$index[1L], cv$foldid)
  }
  if (is.null(cv$fit.preval)) cv["foldid"] <- list(NULL)
  structure(c(cv, list(call = call)), class = "cv.penglm")
}

# The lambda that `s` means for a cross-validated fit, named if it was chosen by name.
chosen_lambda <- function(cv, s, name = "s") {
  s <- s %||% if (cv$fit$convention == "ncvreg") "lambda.min" else "lambda.1se"
  if (!is.character(s)) return(s)
  unlist(cv[vapply(s, as_choice, "", name, c("lambda.1se", "lambda.min"))])
}
