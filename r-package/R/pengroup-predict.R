#' Predictions, coefficients and residuals of a group penalty
#'
#' Between the lambdas of the path, coefficients are interpolated linearly. Beyond its ends they are those of the
#' nearest fit, with a warning at the lower end.
#'
#' @inheritParams predict.penglm
#' @param object A fit from [pengroup()] or [cv.pengroup()].
#' @param s,lambda The lambdas, under either name; by default the whole path. A cross-validated fit also takes
#'   `"lambda.min"`, its default, and `"lambda.1se"`.
#' @param type What to return. The last five count group 0 too.
#'   * `"link"`, `"response"`: the linear predictor, or the mean (for a Cox model, the relative risk; see
#'     [survfit.pengroup()] for curves).
#'   * `"class"`: 1 if the event is the likelier class, else 0.
#'   * `"coefficients"`: as `coef()`.
#'   * `"vars"`, `"groups"`: the positions of the non-zero columns, or the labels of the non-zero groups; a list if
#'     there are several lambdas.
#'   * `"nvars"`, `"ngroups"`: their number.
#'   * `"norm"`: the Euclidean norm of each group's coefficients.
#' @param drop Whether one lambda gives a vector, rather than a matrix of one column.
#' @param ... For a cross-validated fit, arguments of the method for a path. Anything else is an error.
#' @return A matrix with a column for each lambda, unless `type` says otherwise. Residuals are deviance residuals, for
#'   the rows used.
#' @examples
#' cv <- cv.pengroup(mpg ~ wt + poly(hp, 2) + factor(cyl) + factor(gear), mtcars, seed = 1)
#' coef(cv)
#' predict(cv, mtcars[1:3, ])
#' predict(cv, type = "groups", s = "lambda.1se")
#' summary(residuals(cv))
#' @export
predict.pengroup <- function(object, newx = NULL, s = NULL, type = "link", which = NULL, newoffset = NULL, ...,
                             drop = TRUE, lambda = NULL, newdata = NULL, X = NULL, threads = NULL) {
  refuse_dots(...)
  by_row <- c("link", "response", "class")
  if (isTRUE(type %in% c("survival", "hazard", "median"))) {
    refuse("type: ", quoted(type), " is not supported. Use survfit(), and summary() or quantile() of its curves.")
  }
  type <- as_choice(type, "type", c(by_row, "coefficients", "vars", "groups", "nvars", "ngroups", "norm"))
  drop <- as_flag(drop, "drop")
  arguments <- resolve_aliases(
    list(
      fit = saved_model(object), newx = newx, s = s, which = which, newoffset = newoffset, threads = threads,
      lambda = lambda, newdata = newdata, X = X
    ),
    c(lambda = "s", newdata = "newx", X = "newx")
  )
  if (!type %in% by_row) return(describe_groups(object, arguments, type, drop))
  rows <- row_labels(arguments[["newx"]])
  arguments <- resolve_new_data(arguments, "newx", "newoffset", object$design)
  result <- call_engine("pengroup_predict", c(arguments, type = type))
  if (type == "class") result$values <- result$values - 1
  by_lambda(result$values, rows, result$lambda, drop)
}

saved_model <- function(fit) {
  .subset(fit, c("format.version", "family", "lambda", "beta", "offset", "schema"))
}

by_lambda <- function(values, rows, lambda, drop) {
  dimnames(values) <- list(rows, lambda_labels(lambda))
  if (drop) drop_single_column(values) else values
}

describe_groups <- function(fit, arguments, type, drop) {
  arguments[c("newx", "newoffset")] <- NULL
  result <- call_engine("pengroup_predict", c(arguments, list(type = "coefficients", group = as.integer(fit$group))))
  if (type == "norm") return(by_lambda(result$norm, levels(fit$group), result$lambda, drop))
  steps <- lambda_labels(result$lambda)
  slopes <- slope_rows(fit)
  beta <- dense_path(if (fit$family != "cox") result$a0, result$beta, rownames(fit$beta)[slopes], steps)
  if (type == "coefficients") return(if (drop) drop_single_column(beta) else beta)
  chosen <- lapply(stats::setNames(seq_along(steps), steps), function(k) {
    if (type %in% c("vars", "nvars")) return(which(drop_single_column(beta[slopes, k, drop = FALSE]) != 0))
    levels(fit$group)[result$norm[, k] != 0]
  })
  if (type %in% c("nvars", "ngroups")) lengths(chosen) else if (drop && length(chosen) == 1L) chosen[[1L]] else chosen
}

#' @rdname predict.pengroup
#' @export
coef.pengroup <- function(object, s = NULL, which = NULL, drop = TRUE, ..., lambda = NULL) {
  refuse_dots(...)
  predict.pengroup(object, NULL, s, "coefficients", which, drop = drop, lambda = lambda)
}

#' @rdname predict.pengroup
#' @export
residuals.pengroup <- function(object, s = NULL, which = NULL, drop = TRUE, ..., lambda = NULL) {
  refuse_dots(...)
  arguments <- resolve_aliases(list(fit = kept_rows(object), s = s, which = which, lambda = lambda), c(lambda = "s"))
  result <- call_engine("pengroup_residuals", arguments)
  by_lambda(result$values, NULL, result$lambda, as_flag(drop, "drop"))
}

# What a fit keeps of its rows, as the engine reads it.
kept_rows <- function(fit) {
  outcome <- c("y", "time", "start", "strata", "strata.names", "cox.ties")
  .subset(fit, intersect(c("format.version", "family", "lambda", "weights", "linear.predictors", outcome), names(fit)))
}

#' @rdname predict.pengroup
#' @export
predict.cv.pengroup <- function(object, newx = NULL, s = NULL, ..., which = NULL, lambda = NULL) {
  predict.pengroup(object$fit, newx, tuned_lambda(object, s, which, lambda), ..., which = which)
}

#' @rdname predict.pengroup
#' @export
coef.cv.pengroup <- function(object, s = NULL, which = NULL, ..., lambda = NULL) {
  coef.pengroup(object$fit, tuned_lambda(object, s, which, lambda), which, ...)
}

#' @rdname predict.pengroup
#' @export
residuals.cv.pengroup <- function(object, s = NULL, which = NULL, ..., lambda = NULL) {
  residuals.pengroup(object$fit, tuned_lambda(object, s, which, lambda), which, ...)
}
