#' Fits as data frames
#'
#' The columns are those that broom gives for glmnet's fits.
#'
#' @param x A fit from [penglm()] or [cv.penglm()].
#' @param return_zeros Whether to include the coefficients that are zero.
#' @param ... Must be empty.
#' @return A data frame.
#' * `tidy()` of a path has a row for each coefficient at each lambda: `term`, `step`, `estimate`, `lambda` and
#'   `dev.ratio`; and first `class` or `response`, if there are several.
#' * `tidy()` of a cross-validated fit has a row for each lambda: `lambda`, `estimate` (the measure), `std.error`,
#'   `conf.low` and `conf.high` (one standard error either side), and `nzero`. With `relax` there is a row for each
#'   lambda and `gamma`.
#' * `glance()` has one row: `nulldev`, `npasses` and `nobs`; or `lambda.min`, `lambda.1se` and `nobs`, which
#'   with `relax` are followed by `gamma.min` and `gamma.1se`.
#' @examples
#' cv <- cv.penglm(mpg ~ ., data = mtcars, seed = 1)
#' head(tidy(cv))
#' head(tidy(cv$fit))
#' glance(cv)
#' @export
tidy.penglm <- function(x, return_zeros = FALSE, ...) {
  refuse_dots(...)
  tables <- lapply(by_output(path_coefficients(x)), tidy_path, x, as_flag(return_zeros, "return_zeros"))
  if (!is.list(x$beta)) return(tables[[1L]])
  stacked(tables, if (x$family == "multinomial") "class" else "response", x$classnames)
}

# One table below another, after a column `name` that holds each one's label.
stacked <- function(tables, name, labels) {
  label <- stats::setNames(list(rep(labels, vapply(tables, nrow, 0L))), name)
  list2DF(c(label, do.call(rbind, unname(tables))))
}

tidy_path <- function(path, fit, with_zeros) {
  if (with_zeros) {
    dense <- as.matrix(path)
    entries <- list(row = c(row(dense)), column = c(col(dense)), value = c(dense))
  } else {
    entries <- nonzero_entries(path)
  }
  entries <- lapply(entries, `[`, order(entries$row))
  list2DF(list(
    term = rownames(path)[entries$row], step = entries$column, estimate = entries$value,
    lambda = fit$lambda[entries$column], dev.ratio = fit$dev.ratio[entries$column]
  ))
}

#' @rdname tidy.penglm
#' @export
tidy.cv.penglm <- function(x, ...) {
  refuse_dots(...)
  if (is.null(x[["relaxed"]])) return(tidy_curve(x))
  stacked(lapply(x$relaxed$statlist, tidy_curve), "gamma", x$relaxed$gamma)
}

tidy_curve <- function(curve) {
  list2DF(list(
    lambda = curve$lambda, estimate = curve$cvm, std.error = curve$cvsd, conf.low = curve$cvlo, conf.high = curve$cvup,
    nzero = unname(curve$nzero)
  ))
}

#' @rdname tidy.penglm
#' @export
glance.penglm <- function(x, ...) {
  refuse_dots(...)
  list2DF(x[c("nulldev", "npasses", "nobs")])
}

#' @rdname tidy.penglm
#' @export
glance.cv.penglm <- function(x, ...) {
  refuse_dots(...)
  relaxed <- x[["relaxed"]]
  list2DF(c((relaxed %||% x)[c("lambda.min", "lambda.1se")], x$fit["nobs"], relaxed[c("gamma.min", "gamma.1se")]))
}
