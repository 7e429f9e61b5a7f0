#' Predictions and coefficients
#'
#' Between the lambdas of the path, coefficients are interpolated linearly. Beyond its ends they are those of the
#' nearest fit, with a warning at the lower end; `exact = TRUE` refits instead.
#'
#' @param object A fit from [penglm()] or [cv.penglm()].
#' @param newx,newdata,X New predictors, under any one of these names. Columns are matched by name, and by position if
#'   either side has no names; levels are matched by label. A fit from a formula takes a data frame.
#' @param s,lambda The lambdas, under either name; by default the whole path. A cross-validated fit also takes
#'   `"lambda.1se"` (its default under the glmnet convention) and `"lambda.min"` (under ncvreg's).
#' @param type What to return:
#'   * `"link"`, `"response"`: the linear predictor, or the mean: for classes a probability, and for Cox's model the
#'     relative risk. Survival curves come from `survfit()`.
#'   * `"class"`: the likeliest class; its label under the glmnet convention, and 0 or 1 under ncvreg's.
#'   * `"coefficients"`: as `coef()`.
#'   * `"nonzero"`: a list with the positions of the non-zero coefficients at each lambda. An ungrouped multinomial
#'     fit gives such a list for each class.
#'   * `"vars"`: the same with the columns' names, and a vector if there is one lambda.
#'   * `"nvars"`: the number of columns in the model.
#' @param exact Whether to refit the path with `s` among its lambdas, rather than interpolate.
#' @param gamma For a fit made with `relax`, the blend: 1 is the penalised fit and 0 its unpenalised refit. The default
#'   is 1. A cross-validated fit also takes `"gamma.1se"`, which is its default, and `"gamma.min"`, which is the default
#'   at `s = "lambda.min"`.
#' @param newoffset The offset of the new rows, if the fit had an `offset` argument.
#' @param ... For `coef()` and for a cross-validated fit, arguments of `predict.penglm()`. Anything else is an error.
#' @param which Positions on the path, in place of `s`.
#' @param drop Under the ncvreg convention, whether one lambda gives a vector.
#' @param x,y,weights,offset,strata,data For `exact`, the data that made the fit, unless it kept them (`returnX`).
#' @param penalty.factor,lower.limits,upper.limits With `exact`, these may be given again, as glmnet requires. The fit
#'   remembers them, and refuses others.
#' @inheritParams penglm
#' @return Predictions are a matrix of rows by lambdas, and coefficients a sparse matrix with the intercept in its first
#'   row. Under the ncvreg convention both are dense, and one lambda gives a vector. With several classes or responses,
#'   predictions are an array of rows by outputs by lambdas, and coefficients a list with a matrix for each output.
#'   Cox's model has no intercept.
#' @examples
#' cv <- cv.penglm(mpg ~ ., data = mtcars, seed = 1)
#' coef(cv)
#' predict(cv, mtcars[1:3, ], s = "lambda.min")
#' predict(cv$fit, type = "vars", s = 2)
#'
#' # Exactly at a lambda off the grid; and least squares on the columns selected there
#' fit <- penglm(mpg ~ ., data = mtcars, relax = TRUE)
#' coef(fit, s = 0.7, exact = TRUE, data = mtcars)
#' coef(fit, s = 0.7, gamma = 0)
#' @export
predict.penglm <- function(object, newx = NULL, s = NULL, type = "link", exact = FALSE, newoffset = NULL, gamma = NULL,
                           ..., which = NULL, lambda = NULL, newdata = NULL, X = NULL, drop = TRUE, x = NULL, y = NULL,
                           weights = NULL, offset = NULL, strata = NULL, data = NULL, penalty.factor = NULL,
                           lower.limits = NULL, upper.limits = NULL, threads = NULL) {
  refuse_dots(...)
  if (isTRUE(type %in% c("survival", "hazard", "median"))) {
    refuse("type: ", quoted(type), " is not supported. Use survfit() for curves, cumulative hazards and medians.")
  }
  type <- as_choice(type, "type", c("link", "response", "class", "coefficients", "nonzero", "vars", "nvars"))
  arguments <- resolve_aliases(
    list(
      newx = newx, s = s, which = which, gamma = gamma, newoffset = newoffset, threads = threads, lambda = lambda,
      newdata = newdata, X = X
    ),
    c(lambda = "s", newdata = "newx", X = "newx")
  )
  for_refit <- mget(c(training_arguments, "data", "penalty.factor", "lower.limits", "upper.limits"))
  arguments$fit <- fit_at(object, arguments, as_flag(exact, "exact"), for_refit)
  drop <- as_flag(drop, "drop") && object$convention == "ncvreg"
  if (type %in% c("link", "response", "class")) {
    predict_rows(object, arguments, type, drop)
  } else {
    predict_coefficients(object, arguments, type, drop)
  }
}

#' @rdname predict.penglm
#' @export
coef.penglm <- function(object, s = NULL, exact = FALSE, ...) {
  predict.penglm(object, NULL, s, type = "coefficients", exact = exact, ...)
}

#' @rdname predict.penglm
#' @export
predict.cv.penglm <- function(object, newx = NULL, s = NULL, ..., gamma = NULL, which = NULL, lambda = NULL) {
  at <- chosen_place(object, s, lambda, which, gamma)
  predict.penglm(object$fit, newx, at$s, ..., gamma = at$gamma, which = which, lambda = at$lambda)
}

#' @rdname predict.penglm
#' @export
coef.cv.penglm <- function(object, s = NULL, exact = FALSE, ...) {
  predict.cv.penglm(object, NULL, s, type = "coefficients", exact = exact, ...)
}

# In glmnet's methods for relaxed fits, gamma follows s.

#' @rdname predict.penglm
#' @export
predict.relaxed.penglm <- function(object, newx = NULL, s = NULL, gamma = NULL, ...) {
  predict.penglm(object, newx, s, ..., gamma = gamma)
}

#' @rdname predict.penglm
#' @export
coef.relaxed.penglm <- function(object, s = NULL, gamma = NULL, ...) {
  coef.penglm(object, s, ..., gamma = gamma)
}

#' @rdname predict.penglm
#' @export
predict.cv.relaxed.penglm <- function(object, newx = NULL, s = NULL, gamma = NULL, ...) {
  predict.cv.penglm(object, newx, s, ..., gamma = gamma)
}

#' @rdname predict.penglm
#' @export
coef.cv.relaxed.penglm <- function(object, s = NULL, gamma = NULL, ...) {
  coef.cv.penglm(object, s, ..., gamma = gamma)
}

# The engine's fit from which to predict: a refit, if it must be exact at lambdas that are not on the path.
fit_at <- function(fit, arguments, exact, for_refit) {
  given <- names(Filter(Negate(is.null), for_refit))
  if (!exact && length(given) > 0L) {
    refuse(given[1L], ": goes with exact = TRUE. New rows are newx, and their offset is newoffset.")
  }
  if (!exact || (all(arguments[["s"]] %in% fit$lambda) && length(given) == 0L)) return(engine_fit(fit))
  for_refit <- c(spread_term_names(for_refit, fit$design$term_columns), arguments[names(arguments) %in% "threads"])
  for_refit$s <- arguments[["s"]] %||% fit$lambda
  call_engine("penglm_refit", with_training_data(fit, for_refit))
}

predict_rows <- function(fit, arguments, type, drop) {
  rows <- row_labels(arguments[["newx"]])
  arguments <- resolve_new_data(arguments, "newx", "newoffset", fit$design)
  result <- call_engine("penglm_predict", c(arguments, type = type))
  steps <- result_labels(fit, arguments, result$lambda)
  values <- result$values
  if (type == "class") {
    classes <- if (fit$convention == "ncvreg") values - 1 else fit$classnames[values]
    values <- array(classes, dim(values), list(rows, steps))
  } else {
    values <- labelled_values(values, fit, rows, steps)
  }
  if (drop) drop_single_column(values) else values
}

predict_coefficients <- function(fit, arguments, type, drop) {
  arguments[c("newx", "newoffset")] <- NULL
  result <- call_engine("penglm_predict", c(arguments, type = "coefficients"))
  steps <- result_labels(fit, arguments, result$lambda)
  if (type == "nvars") return(stats::setNames(result$df, steps))
  path <- labelled_path(result, fit, column_labels(fit), steps)
  if (type != "coefficients") {
    if (is.list(path$beta) && identical(fit[["grouped"]], FALSE)) return(lapply(path$beta, nonzero_columns, type))
    return(nonzero_columns(Reduce(function(one, other) abs(one) + abs(other), by_output(path$beta)), type))
  }
  coefficients <- path_coefficients(path)
  if (fit$convention != "ncvreg") return(coefficients)
  if (drop) drop_single_column(as.matrix(coefficients)) else as.matrix(coefficients)
}

# A path's a0 on top of its beta, in the shape of the latter.
path_coefficients <- function(path) {
  if (is.null(path$a0)) return(path$beta)
  if (!is.list(path$beta)) return(with_intercept(path$a0, path$beta))
  Map(function(beta, output) with_intercept(path$a0[output, ], beta), path$beta, seq_along(path$beta))
}

nonzero_columns <- function(beta, type) {
  entries <- nonzero_entries(beta)
  positions <- entries$row
  if (type == "vars") names(positions) <- rownames(beta)[positions]
  nonzero <- stats::setNames(split(positions, factor(entries$column, seq_len(ncol(beta)))), colnames(beta))
  if (type == "vars" && ncol(beta) == 1L) nonzero[[1L]] else nonzero
}

result_labels <- function(fit, arguments, lambda) {
  s <- arguments[["s"]]
  if (fit$convention == "ncvreg") return(lambda_labels(lambda))
  if (is.null(s)) return(step_labels(arguments[["which"]] %||% seq_along(lambda)))
  names(s) %||% paste0("s=", format(lambda))
}
