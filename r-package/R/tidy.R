#' Fits as data frames
#'
#' The columns are those that broom gives for glmnet's fits.
#'
#' @param x A fit from [penglm()] or [cv.penglm()].
#' @param return_zeros Whether to include the coefficients that are zero.
#' @param ... Must be empty.
#' @return A data frame.
#' * `tidy()` of a path has a row for each coefficient at each lambda: `term`, `step`, `estimate`, `lambda` and
#'   `dev.ratio`.
#' * `tidy()` of a cross-validated fit has a row for each lambda: `lambda`, `estimate` (the measure), `std.error`,
#'   `conf.low` and `conf.high` (one standard error either side), and `nzero`.
#' * `glance()` has one row: `nulldev`, `npasses` and `nobs`; or `lambda.min`, `lambda.1se` and `nobs`.
#' @examples
#' cv <- cv.penglm(mpg ~ ., data = mtcars, seed = 1)
#' head(tidy(cv))
#' head(tidy(cv$fit))
#' glance(cv)
#' @export
tidy.penglm <- function(x, return_zeros = FALSE, ...) {
  refuse_dots(...)
  path <- with_intercept(x$a0, x$beta)
  if (as_flag(return_zeros, "return_zeros")) {
    dense <- as.matrix(path)
    entries <- list(row = c(row(dense)), column = c(col(dense)), value = c(dense))
  } else {
    entries <- nonzero_entries(path)
  }
  entries <- lapply(entries, `[`, order(entries$row))
  list2DF(list(
    term = rownames(path)[entries$row], step = entries$column, estimate = entries$value,
    lambda = x$lambda[entries$column], dev.ratio = x$dev.ratio[entries$column]
  ))
}

#' @rdname tidy.penglm
#' @export
tidy.cv.penglm <- function(x, ...) {
  refuse_dots(...)
  list2DF(list(
    lambda = x$lambda, estimate = x$cvm, std.error = x$cvsd, conf.low = x$cvlo, conf.high = x$cvup,
    nzero = unname(x$nzero)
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
  list2DF(c(x[c("lambda.min", "lambda.1se")], x$fit["nobs"]))
}
