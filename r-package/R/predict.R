#' Predictions and coefficients
#'
#' Between the lambdas of the path, coefficients are interpolated linearly. Beyond its ends they are those of the
#' nearest fit, with a warning at the lower end; for an exact answer there, give [penglm()] that `lambda`.
#'
#' @param object A fit from [penglm()] or [cv.penglm()].
#' @param newx,newdata,X New predictors, under any one of these names. Columns are matched by name, and by position if
#'   either side has no names; levels are matched by label. A fit from a formula takes a data frame.
#' @param s,lambda The lambdas, under either name; by default the whole path. A cross-validated fit also takes
#'   `"lambda.1se"` (its default under the glmnet convention) and `"lambda.min"` (under ncvreg's).
#' @param type What to return:
#'   * `"link"`, `"response"`: the linear predictor, or the mean (for binomial data, the probability of the event).
#'   * `"class"`: the likelier class; its label under the glmnet convention, and 0 or 1 under ncvreg's.
#'   * `"coefficients"`: as `coef()`.
#'   * `"nonzero"`: a list with the positions of the non-zero coefficients at each lambda.
#'   * `"vars"`: the same with the columns' names, and a vector if there is one lambda.
#'   * `"nvars"`: their number.
#' @param exact,gamma Not supported yet: any value but the default is an error.
#' @param newoffset The offset of the new rows, if the fit had an `offset` argument.
#' @param ... For `coef()` and for a cross-validated fit, arguments of `predict.penglm()`. Anything else is an error.
#' @param which Positions on the path, in place of `s`.
#' @inheritParams penglm
#' @return Predictions are a matrix of rows by lambdas, and coefficients a sparse matrix with the intercept in its first
#'   row. Under the ncvreg convention both are dense, and one lambda gives a vector.
#' @examples
#' cv <- cv.penglm(mpg ~ ., data = mtcars, seed = 1)
#' coef(cv)
#' predict(cv, mtcars[1:3, ], s = "lambda.min")
#' predict(cv$fit, type = "vars", s = 2)
#' @export
predict.penglm <- function(object, newx = NULL, s = NULL, type = "link", exact = FALSE, newoffset = NULL, gamma = NULL,
                           ..., which = NULL, lambda = NULL, newdata = NULL, X = NULL, threads = NULL) {
  check_reserved(exact, "exact", FALSE)
  check_reserved(gamma, "gamma", NULL)
  refuse_dots(...)
  type <- as_choice(type, "type", c("link", "response", "class", "coefficients", "nonzero", "vars", "nvars"))
  arguments <- resolve_aliases(
    list(
      fit = engine_fit(object), newx = newx, s = s, which = which, newoffset = newoffset, threads = threads,
      lambda = lambda, newdata = newdata, X = X
    ),
    c(lambda = "s", newdata = "newx", X = "newx")
  )
  if (type %in% c("link", "response", "class")) {
    predict_rows(object, arguments, type)
  } else {
    predict_coefficients(object, arguments, type)
  }
}

#' @rdname predict.penglm
#' @export
coef.penglm <- function(object, s = NULL, exact = FALSE, ...) {
  predict.penglm(object, NULL, s, type = "coefficients", exact, NULL, NULL, ...)
}

#' @rdname predict.penglm
#' @export
predict.cv.penglm <- function(object, newx = NULL, s = NULL, ..., which = NULL, lambda = NULL) {
  if (!is.null(lambda)) {
    lambda <- chosen_lambda(object, lambda, "lambda")
  } else if (is.null(which)) {
    s <- chosen_lambda(object, s)
  }
  predict.penglm(object$fit, newx, s, ..., which = which, lambda = lambda)
}

#' @rdname predict.penglm
#' @export
coef.cv.penglm <- function(object, s = NULL, exact = FALSE, ...) {
  predict.cv.penglm(object, NULL, s, type = "coefficients", exact, NULL, NULL, ...)
}

predict_rows <- function(fit, arguments, type) {
  rows <- row_labels(arguments[["newx"]])
  arguments <- resolve_new_data(arguments, "newx", "newoffset", fit$design)
  result <- call_engine("penglm_predict", c(arguments, type = type))
  values <- result$values
  is_ncvreg <- fit$convention == "ncvreg"
  if (type == "class") values <- array(if (is_ncvreg) values - 1 else fit$classnames[values], dim(values))
  dimnames(values) <- list(rows, result_labels(fit, arguments, result$lambda))
  if (is_ncvreg) drop_single_column(values) else values
}

predict_coefficients <- function(fit, arguments, type) {
  arguments[c("newx", "newoffset")] <- NULL
  result <- call_engine("penglm_predict", c(arguments, type = "coefficients"))
  beta <- with_dimnames(result$beta, rownames(fit$beta), result_labels(fit, arguments, result$lambda))
  if (type == "coefficients") {
    coefficients <- with_intercept(result$a0, beta)
    return(if (fit$convention == "ncvreg") drop_single_column(as.matrix(coefficients)) else coefficients)
  }
  entries <- nonzero_entries(beta)
  positions <- entries$row
  if (type == "vars") names(positions) <- rownames(beta)[positions]
  nonzero <- stats::setNames(split(positions, factor(entries$column, seq_len(ncol(beta)))), colnames(beta))
  switch(type, nonzero = nonzero, nvars = lengths(nonzero), vars = if (ncol(beta) == 1L) nonzero[[1L]] else nonzero)
}

result_labels <- function(fit, arguments, lambda) {
  s <- arguments[["s"]]
  if (fit$convention == "ncvreg") return(lambda_labels(lambda))
  if (is.null(s)) return(step_labels(arguments[["which"]] %||% seq_along(lambda)))
  names(s) %||% paste0("s=", format(lambda))
}

drop_single_column <- function(values) {
  if (ncol(values) == 1L) stats::setNames(values[, 1L], rownames(values)) else values
}
