#' Summarise a fit at one lambda
#'
#' Lists the selected columns. If the data are at hand and [mfdr()] takes the fit, each penalised column also gets a
#' score `z` and a local marginal false discovery rate (Miller and Breheny 2023): the estimated probability that it is
#' unrelated to the outcome. The estimate uses a kernel density of all the scores, so it is rough with few columns.
#'
#' @param object A fit from [penglm()].
#' @param lambda,s One lambda, under either name. By default, the one with the least [BIC][BIC.penglm], or the
#'   last if the family has no likelihood.
#' @param number Show this many of the best penalised columns, selected or not.
#' @param cutoff Show the penalised columns whose `mfdr` is at most this.
#' @param ... Must be empty.
#' @param which A position on the path, in place of `lambda`.
#' @param sort Whether to list the columns by rising `mfdr`, rather than in their own order.
#' @param gamma For a fit made with `relax`, the blend, as in [predict.penglm()]. Below 1 there are no rates, and
#'   `dev.ratio` is `NaN`.
#' @param x,y,offset,strata,X The data that made the fit, unless it kept them (`returnX`). For `print()`, `x` is the
#'   summary.
#' @param digits The number of significant digits.
#' @inheritParams mfdr
#' @return A list with `lambda`, the intercept `a0`, `nvars`, `dev.ratio` and two data frames: `table`, of the
#'   penalised columns (`Estimate`, and `z` and `mfdr` where available), and `unpenalized`. With several classes or
#'   responses, their rows are named `output: column`.
#' @references Miller R and Breheny P (2023). *Statistics in Medicine* 42, 1412-1429.
#' @examples
#' sim <- sim_penglm(n = 200, p = 100, seed = 1)
#' summary(penglm(sim$x, sim$y, penalty = "MCP"), lambda = 0.12)
#' summary(penglm(sim$x, sim$y), lambda = 0.12, number = 8, x = sim$x, y = sim$y)
#' @export
summary.penglm <- function(object, lambda = NULL, number = NULL, cutoff = NULL, ..., s = NULL, which = NULL,
                           sort = TRUE, gamma = NULL, x = NULL, y = NULL, offset = NULL, strata = NULL, data = NULL,
                           X = NULL, threads = NULL) {
  refuse_with_advice(...names(), c(
    sigma = "It is estimated from the residuals, so leave it out.", method = "Leave it out, for the kernel estimate."
  ))
  refuse_dots(...)
  is_unchosen <- is.null(lambda) && is.null(s) && is.null(which)
  by_bic <- is_unchosen && !is.null(object[["bic"]])
  if (is_unchosen) which <- if (by_bic) which.min(object$bic) else length(object$lambda)
  arguments <- mget(c(
    "lambda", "s", "which", "gamma", "number", "cutoff", "x", "y", "offset", "strata", "data", "X", "threads"
  ))
  result <- call_engine("penglm_summary", with_training_data(object, resolve_aliases(arguments, c(lambda = "s"))))
  table <- list2DF(Filter(Negate(is.null), list(Estimate = result$estimate, z = result[["z"]], mfdr = result$mfdr)))
  columns <- make.unique(paste(column_labels(object)))[result$column]
  rownames(table) <- output_term_labels(object, columns, result[["output"]])
  rows <- if (as_flag(sort, "sort")) seq_len(nrow(table)) else order(result$column)
  is_penalized <- result$penalized[rows]
  summary <- list(
    model = model_description(object), lambda = result$lambda, by.bic = by_bic && length(object$lambda) > 1L,
    gamma = gamma, a0 = if (!is_cox(object)) stats::setNames(result$a0, rownames(object$a0)), nvars = result$df,
    dev.ratio = result$dev.ratio, table = table[rows[is_penalized], , drop = FALSE],
    unpenalized = table[rows[!is_penalized], "Estimate", drop = FALSE]
  )
  structure(summary, class = "summary.penglm")
}

output_term_labels <- function(fit, columns, outputs) {
  if (is.list(fit$beta)) make.unique(sprintf("%s: %s", fit$classnames[outputs], columns)) else columns
}

#' @rdname summary.penglm
#' @export
print.summary.penglm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  cat(
    "Model: ", x$model, "\n",
    "At lambda = ", format(x$lambda, digits = digits), if (x$by.bic) " (least BIC)",
    sprintf(" and gamma = %g", x[["gamma"]]), ":\n",
    if (length(x$a0) > 1L) "  Columns in the model:  " else "  Non-zero coefficients: ", x$nvars, "\n",
    if (!is.na(x$dev.ratio)) sprintf("  Deviance explained:    %.1f%%\n", 100 * x$dev.ratio),
    if (!is.null(x$a0)) c("  Intercept:             ", toString(format(x$a0, digits = digits, trim = TRUE)), "\n"),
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
#' @param include_fit Whether to add [summary.penglm()] at `lambda.min`, as `fit_summary`.
#' @param x Its summary.
#' @param digits The number of significant digits.
#' @param ... Must be empty.
#' @return A list with the data frames `choices` and `coefficients` that are printed; `min`, the position of
#'   `lambda.min`; and these, for each `lambda`:
#' \item{cve, nvars}{The mean held-out loss, and the number of non-zero coefficients.}
#' \item{r.squared, snr}{The held-out R-squared (for data that are not gaussian, Cox and Snell's), and the
#'   signal-to-noise ratio that it implies. With `relax` these are for the penalised fit.}
#' \item{sigma, pe}{The root mean squared error for gaussian data, and the share misclassified for classes.}
#' @examples
#' summary(cv.penglm(mpg ~ ., data = mtcars, seed = 1))
#' @export
summary.cv.penglm <- function(object, include_fit = FALSE, ...) {
  refuse_dots(...)
  choices <- choices_table(object)
  if (is.null(object[["relaxed"]])) choices <- with_held_out(choices, object)
  estimates <- do.call(cbind, sapply(c("lambda.min", "lambda.1se"), chosen_estimates, cv = object, simplify = FALSE))
  best <- chosen_point(object, "lambda.min", NULL)
  summary <- list(
    model = model_description(object$fit), name = object$name, choices = choices,
    coefficients = as.data.frame(estimates[rowSums(estimates != 0) > 0L, , drop = FALSE]),
    min = object$index[[1L]], lambda = object$lambda, cve = object$cvm, nvars = object$nzero,
    fit_summary = if (as_flag(include_fit, "include_fit")) summary(object$fit, unname(best$s), gamma = best$gamma)
  )
  structure(c(summary, object[c("r.squared", "snr", "sigma", "pe")]), class = "summary.cv.penglm")
}

# The coefficients of all outputs, as one named vector.
chosen_estimates <- function(cv, s) {
  outputs <- by_output(coef(cv, s, drop = FALSE))
  terms <- make.unique(paste(rownames(outputs[[1L]])))
  labels <- output_term_labels(cv$fit, terms, rep(seq_along(outputs), each = length(terms)))
  stats::setNames(unlist(lapply(outputs, as.vector)), labels)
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
  if (!is.null(x$fit_summary)) {
    cat("\n")
    print(x$fit_summary, digits = digits, ...)
  }
  invisible(x)
}
