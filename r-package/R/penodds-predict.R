#' Predictions and coefficients of a proportional-odds fit
#'
#' @param object A fit from [penodds()].
#' @param newx,newdata New predictors, under either name. Columns are matched by name, and by position if either side
#'   has no names. A fit from a formula takes a data frame.
#' @param s One lambda, between whose neighbours on the path the coefficients are interpolated. By default, the chosen
#'   fit. Curves and quantiles exist only for that: for another, give [penodds()] that `lambda`.
#' @param type What to return:
#'   * `"link"`, `"response"`: the linear predictor, or its exponential, the odds ratio against a row of zeros.
#'   * `"survival"`: the probability of outliving each of `times`. The curves are right-continuous steps, 1 before the
#'     first event and flat after the last.
#'   * `"quantile"`: the first event time by which an event has each probability in `probs`, or `NA` if there is none.
#' @param times By default, the event times of the fit.
#' @param probs By default 0.5, for the median.
#' @param newoffset The offset of the new rows, if the fit had an `offset` argument.
#' @param ... Must be empty.
#' @inheritParams penglm
#' @return `predict()` gives a vector, or a matrix of rows by `times` or `probs`. `coef()` gives a named vector.
#'   `vcov()` gives the chosen fit's sandwich covariance, with zeros for the columns that it leaves out. `logLik()`
#'   gives its marginal log-likelihood, with the number of non-zero coefficients as the degrees of freedom.
#' @examples
#' fit <- penodds(survival::Surv(time, status) ~ karno + age + celltype, data = survival::veteran)
#' coef(fit)
#' patients <- data.frame(karno = c(40, 80), age = 60, celltype = "adeno")
#' predict(fit, patients, type = "quantile", probs = c(0.25, 0.5, 0.75))
#' @export
predict.penodds <- function(object, newx = NULL, s = NULL, type = "link", times = NULL, probs = NULL, newoffset = NULL,
                            ..., newdata = NULL, threads = NULL) {
  refuse_dots(...)
  type <- as_choice(type, "type", c("link", "response", "survival", "quantile"))
  arguments <- list(
    newx = newx, s = s, type = type, times = times, probs = probs, newoffset = newoffset, threads = threads,
    newdata = newdata
  )
  arguments <- resolve_aliases(arguments, c(newdata = "newx"))
  rows <- row_labels(arguments[["newx"]])
  result <- predict_odds(object, resolve_new_data(arguments, "newx", "newoffset", object$design))
  values <- nan_as_na(result$values)
  if (!is.matrix(values)) return(stats::setNames(values, if (length(rows) == length(values)) rows))
  dimnames(values) <- list(rows, as.character(result$at))
  values
}

#' @rdname predict.penodds
#' @export
coef.penodds <- function(object, s = NULL, ...) {
  refuse_dots(...)
  stats::setNames(predict_odds(object, list(s = s, type = "coefficients"))$values, rownames(object$beta))
}

#' @rdname predict.penodds
#' @importFrom stats vcov
#' @export
vcov.penodds <- function(object, ...) {
  refuse_dots(...)
  columns <- rownames(object$beta)
  covariance <- matrix(0, length(columns), length(columns), dimnames = list(columns, columns))
  selected <- selected_odds_columns(object)
  covariance[selected, selected] <- object$covariance
  covariance
}

#' @rdname predict.penodds
#' @export
logLik.penodds <- function(object, ...) {
  refuse_dots(...)
  structure(object$loglik[object$index], df = object$df[object$index], nobs = object$nobs, class = "logLik")
}

#' @rdname predict.penodds
#' @export
nobs.penodds <- function(object, ...) {
  refuse_dots(...)
  object$nobs
}

predict_odds <- function(fit, arguments) {
  needed <- .subset(fit, c("format.version", "lambda", "beta", "index", "baseline", "offset", "schema"))
  call_engine("penodds_predict", c(list(fit = needed), arguments))
}

# Some saved fits have the field under its former name.
selected_odds_columns <- function(fit) {
  fit[["selected"]] %||% fit[["active"]]
}
