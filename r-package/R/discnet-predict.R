#' Predictions and coefficients of a discrete-time frailty fit
#'
#' All of these use the refit, unless `s` is given. For a pooled fit they are means over the imputed sets, and the
#' covariance and intervals follow Rubin's rules.
#'
#' @param object A fit from [discnet()] or [discnet_mi()].
#' @param newx,newdata New predictors, under either name. Columns are matched by name, and by position if either side
#'   has no names. A fit from a formula takes a data frame.
#' @param type What to return:
#'   * `"link"`: the linear predictor, with the intercept but without the baseline.
#'   * `"hazard"`: the chance of the event in each period, among those who reach it.
#'   * `"survival"`: the chance of outliving each period.
#'   * `"pmf"`: the chance that the event falls in each period.
#' @param s A lambda of the path, for that penalised fit with its own baseline. Another value takes the nearest, with a
#'   warning.
#' @param frailty One value, or one for each row, to condition on. By default the frailty is integrated out, which gives
#'   the curves of a population, whose frailest members leave first.
#' @param varying Whether the rows of `newx` are one subject's periods, from the first to the last.
#' @param newoffset The offset of the new rows, if the fit had an `offset` argument.
#' @param baseline `"calibrated"` maximises the marginal likelihood with almost no ridge. `"ridge"` is the paper's, and
#'   can be far from the Kaplan-Meier curve.
#' @param times For `"survival"`, times in place of every period. Curves are steps, and flat after the last period.
#' @param parm The terms wanted, by name or by position among the intercept and the selected columns.
#' @param level The confidence level.
#' @param ... Must be empty.
#' @inheritParams penglm
#' @return `predict()` gives a vector for `"link"`, and otherwise a matrix of rows by periods. `coef()` gives the
#'   intercept and every column's coefficient. `vcov()` and `confint()` cover the intercept and the selected columns,
#'   and ignore the selection. `logLik()` is the refit's, and `nobs()` counts person-periods.
#' @examples
#' sim <- sim_discnet(200, 10, seed = 1)
#' fit <- discnet(sim$x, sim$y, alpha = 1, seed = 1)
#' cbind(coef(fit)[c(1, fit$selected + 1)], confint(fit))
#' round(predict(fit, sim$x[1:3, ], type = "survival"), 2)
#' @export
predict.discnet <- function(object, newx = NULL, type = c("link", "hazard", "survival", "pmf"), s = NULL,
                            frailty = NULL, varying = FALSE, newoffset = NULL, baseline = c("calibrated", "ridge"), ...,
                            times = NULL, newdata = NULL, threads = NULL) {
  refuse_dots(...)
  arguments <- list(
    newx = newx, type = first_choice(type, "type", c("link", "hazard", "survival", "pmf")), s = s, frailty = frailty,
    varying = varying, newoffset = newoffset, baseline = first_choice(baseline, "baseline", c("calibrated", "ridge")),
    times = times, threads = threads, newdata = newdata
  )
  arguments <- resolve_aliases(arguments, c(newdata = "newx"))
  rows <- row_labels(arguments[["newx"]] %||% refuse("newx: is needed, since a fit does not keep its data."))
  values <- predict_discnet(object, resolve_new_data(arguments, "newx", "newoffset", object$design))$values
  if (length(rows) != NROW(values)) rows <- NULL
  if (!is.matrix(values)) return(stats::setNames(values, rows))
  dimnames(values) <- list(rows, times %||% seq_len(ncol(values)))
  values
}

#' @rdname predict.discnet
#' @export
predict.discnet_mi <- predict.discnet

#' @rdname predict.discnet
#' @export
coef.discnet <- function(object, s = NULL, ...) {
  refuse_dots(...)
  stats::setNames(predict_discnet(object, list(s = s))$coefficients, c("(Intercept)", column_labels(object)))
}

#' @rdname predict.discnet
#' @export
coef.discnet_mi <- coef.discnet

#' @rdname predict.discnet
#' @export
vcov.discnet <- function(object, ...) {
  refuse_dots(...)
  object[["vcov"]] %||% object[["refit"]]$vcov
}

#' @rdname predict.discnet
#' @export
vcov.discnet_mi <- vcov.discnet

#' @rdname predict.discnet
#' @importFrom stats confint
#' @export
confint.discnet <- function(object, parm, level = 0.95, ...) {
  refuse_dots(...)
  terms <- discnet_terms(object, level)
  ends <- paste(format(50 + c(-50, 50) * level, digits = 3L, trim = TRUE), "%")
  intervals <- matrix(c(terms$lower, terms$upper), ncol = 2L, dimnames = list(terms$term, ends))
  if (missing(parm)) return(intervals)
  absent <- setdiff(parm, if (is.character(parm)) terms$term else c(-1, 1) %o% seq_along(terms$term))
  if (length(absent) > 0L) refuse("parm: ", described(absent[1L]), " is not the intercept or a selected column.")
  intervals[parm, , drop = FALSE]
}

#' @rdname predict.discnet
#' @export
confint.discnet_mi <- confint.discnet

#' @rdname predict.discnet
#' @export
logLik.discnet <- function(object, ...) {
  refuse_dots(...)
  structure(object$refit$loglik, df = object$refit$edf, nobs = object$nobs, class = "logLik")
}

#' @rdname predict.discnet
#' @export
nobs.discnet <- function(object, ...) {
  refuse_dots(...)
  object$nobs
}

#' @rdname predict.discnet
#' @export
nobs.discnet_mi <- nobs.discnet

discnet_fields <- function(fit) {
  needed <- c(
    "format.version", "link", "schema", "offset", "offset.mean", "means", "nperiods", "selected", "refit", "refits",
    "lambda", "a0", "beta", "baseline", "sigma2"
  )
  .subset(fit, names(fit) %in% needed)
}

predict_discnet <- function(fit, arguments) {
  call_engine("discnet_predict", c(list(fit = discnet_fields(fit)), arguments))
}

# The intercept and the selected columns, with their tests, intervals and ratios.
discnet_terms <- function(fit, level) {
  terms <- call_engine("discnet_terms", list(fit = discnet_fields(fit), level = level))
  c(list(term = c("(Intercept)", column_labels(fit)[fit$selected])), terms)
}
