#' Summarise a fit at one lambda
#'
#' Lists the selected columns. If the data are at hand and the fit has no weights, each penalised column also gets a
#' score `z` and a local marginal false discovery rate (Miller and Breheny 2023): the estimated probability that it is
#' unrelated to the outcome. The estimate uses a kernel density of all the scores, so it is rough with few columns.
#'
#' @param object A fit from [penglm()].
#' @param lambda,s One lambda, under either name. By default, the one with the least [BIC][BIC.penglm].
#' @param number Show this many of the best penalised columns, selected or not.
#' @param cutoff Show the penalised columns whose `mfdr` is at most this.
#' @param ... Must be empty.
#' @param which A position on the path, in place of `lambda`.
#' @param x,y,offset,X The data that made the fit, unless it kept them (`returnX`). For `print()`, `x` is the summary.
#' @param digits The number of significant digits.
#' @inheritParams mfdr
#' @return A list with `lambda`, the intercept `a0`, `nvars`, `dev.ratio` and two data frames: `table`, of the
#'   penalised columns (`Estimate`, and `z` and `mfdr` where available), and `unpenalized`.
#' @references Miller R and Breheny P (2023). *Statistics in Medicine* 42, 1412-1429.
#' @examples
#' sim <- sim_penglm(n = 200, p = 100, seed = 1)
#' summary(penglm(sim$x, sim$y, penalty = "MCP"), lambda = 0.12)
#' summary(penglm(sim$x, sim$y), lambda = 0.12, number = 8, x = sim$x, y = sim$y)
#' @export
summary.penglm <- function(object, lambda = NULL, number = NULL, cutoff = NULL, ..., s = NULL, which = NULL, x = NULL,
                           y = NULL, offset = NULL, data = NULL, X = NULL, threads = NULL) {
  refuse_dots(...)
  by_bic <- is.null(lambda) && is.null(s) && is.null(which)
  arguments <- list(
    lambda = lambda, s = s, which = if (by_bic) which.min(object$bic) else which, number = number, cutoff = cutoff,
    x = x, y = y, offset = offset, data = data, X = X, threads = threads
  )
  result <- call_engine("penglm_summary", with_training_data(object, resolve_aliases(arguments, c(lambda = "s"))))
  table <- list2DF(Filter(Negate(is.null), list(Estimate = result$estimate, z = result[["z"]], mfdr = result$mfdr)))
  rownames(table) <- make.unique(paste(rownames(object$beta)))[result$column]
  summary <- list(
    model = model_description(object), lambda = result$lambda, by.bic = by_bic && length(object$lambda) > 1L,
    a0 = result$a0, nvars = result$df, dev.ratio = result$dev.ratio, table = table[result$penalized, , drop = FALSE],
    unpenalized = table[!result$penalized, "Estimate", drop = FALSE]
  )
  structure(summary, class = "summary.penglm")
}

#' @rdname summary.penglm
#' @export
print.summary.penglm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  cat(
    "Model: ", x$model, "\n",
    "At lambda = ", format(x$lambda, digits = digits), if (x$by.bic) " (least BIC)", ":\n",
    "  Non-zero coefficients: ", x$nvars, "\n",
    "  Deviance explained:    ", sprintf("%.1f%%", 100 * x$dev.ratio), "\n",
    "  Intercept:             ", format(x$a0, digits = digits), "\n",
    sep = ""
  )
  table <- x$table
  if (!is.null(table$mfdr)) table$mfdr <- format.pval(table$mfdr, digits = 2L, eps = 1e-4, scientific = FALSE)
  print_section("Penalised columns", table, digits, ...)
  print_section("Unpenalised columns", x$unpenalized, digits, ...)
  invisible(x)
}

#' Summarise a cross-validated fit
#'
#' Shows the held-out performance and the coefficients at `lambda.min` and `lambda.1se`. The same folds chose lambda
#' and measured the performance, which is therefore somewhat optimistic.
#'
#' @param object A fit from [cv.penglm()].
#' @param x Its summary.
#' @param digits The number of significant digits.
#' @param ... Must be empty.
#' @return A list with the data frames `choices` and `coefficients` that are printed; `min`, the position of
#'   `lambda.min`; and these, for each `lambda`:
#' \item{cve, nvars}{The mean held-out loss, and the number of non-zero coefficients.}
#' \item{r.squared, snr}{The held-out R-squared (for binomial data, Cox and Snell's), and the signal-to-noise ratio
#'   that it implies.}
#' \item{sigma, pe}{The root mean squared error for gaussian data, and the share misclassified for binomial data.}
#' @examples
#' summary(cv.penglm(mpg ~ ., data = mtcars, seed = 1))
#' @export
summary.cv.penglm <- function(object, ...) {
  refuse_dots(...)
  at <- object$index[, 1L]
  held_out <- Filter(Negate(is.null), list(`R-squared` = object$r.squared, Sigma = object$sigma, Error = object$pe))
  choices <- choices_table(object)
  choices[names(held_out)] <- lapply(held_out, `[`, at)

  steps <- match(object$lambda[at], object$fit$lambda)
  estimates <- as.matrix(with_intercept(object$fit$a0[steps], object$fit$beta[, steps, drop = FALSE]))
  dimnames(estimates) <- list(make.unique(paste(rownames(estimates))), c("lambda.min", "lambda.1se"))
  summary <- list(
    model = model_description(object$fit), name = object$name, choices = choices,
    coefficients = as.data.frame(estimates[rowSums(estimates != 0) > 0L, , drop = FALSE]), min = at[["min"]],
    lambda = object$lambda, cve = object$cvm, nvars = object$nzero
  )
  structure(c(summary, object[c("r.squared", "snr", "sigma", "pe")]), class = "summary.cv.penglm")
}

#' @rdname summary.cv.penglm
#' @export
print.summary.cv.penglm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  cat("Model: ", x$model, "\n", "Measure: ", x$name, "\n\n", sep = "")
  print(x$choices, digits = digits, ...)
  table <- x$coefficients
  table[] <- lapply(table, function(column) ifelse(column == 0, ".", formatC(column, digits, format = "g", flag = "#")))
  print_section("Non-zero coefficients", table, digits, ...)
  invisible(x)
}

print_section <- function(title, table, digits, ...) {
  if (nrow(table) == 0L) return()
  cat("\n", title, ":\n", sep = "")
  print(table, digits = digits, ...)
}
