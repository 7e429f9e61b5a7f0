#' How stable is the selection?
#'
#' Fits an estimator again to bootstrap or half samples, repeating all of its tuning each time, and reports how often
#' each term is selected and how its coefficient varies.
#'
#' Copies of a row, or of a subject, share a fold in the tuning. A replicate that cannot be fitted, such as a resample
#' with one class, is left out, with a warning that counts them.
#'
#' The intervals are percentiles of the penalised estimates, zeros included. They show how much an estimate varies. They
#' are not confidence intervals for the true coefficient, since they are shrunk with the estimate.
#'
#' @section What is repeated:
#' Everything that the estimator does: standardising, adaptive weights, the grid, the folds and the choice of lambda.
#' Arguments are evaluated once, so whatever was computed from the outcome beforehand (a screen of the columns, a
#' `penalty.factor` from a pilot fit) is not repeated, and flatters the result. The terms of a formula are evaluated
#' once, on all rows, and factors keep their levels in every replicate.
#'
#' @param estimator One of the functions [cv.penglm()], [penglm()], [cv.pengroup()], [pengroup()], [psnr()],
#'   [cv.psnr()], [psnr_stagewise()], [penodds()], [discnet()] and [smrt()].
#' @param ... The estimator's arguments, as in a call of it. For `print()`, arguments of [print.data.frame()]; for
#'   `plot()`, graphical parameters.
#' @param replicates The number of resamples.
#' @param resampling `"bootstrap"`, or `"half"` for half of the rows without replacement.
#' @param level The coverage of the intervals.
#' @param s Which fit of a path stands for it. After cross-validation, `"lambda.1se"` or `"lambda.min"`; the default is
#'   that of the estimator's `coef()`. For [penglm()] and [pengroup()], a criterion such as `"BIC"` or `"AIC"`, or one
#'   lambda.
#' @param id The subject of each row. Subjects are resampled whole, and the estimator is given `id` too if it takes one.
#' @param keep Whether to keep each replicate's rows and coefficients.
#' @param seed Fixes the resamples and all tuning. By default it is drawn from R's generator, so [set.seed()] works. The
#'   fit to all rows is the estimator's own with this `seed`.
#' @param threads The most threads to use. Replicates run side by side, and the result does not depend on it.
#' @param trace.it Whether to show a progress bar.
#' @return An object of class `"nativepen_stability"`:
#' \describe{
#' \item{table}{A data frame with a row for each term: `outcome` (if the model has several), `term`, `estimate` (from
#'   all rows), `share` (of the replicates that select it), `positive` (the share in which it is above 0), `mean`,
#'   `conf.low` and `conf.high`. `tidy()` gives it.}
#' \item{variables}{A data frame of the `share` of replicates that select any term of each `variable`, for any outcome.}
#' \item{size}{The number of variables in each replicate; `NA` if it failed.}
#' \item{problems}{A data frame of the replicates that `failed` or warned, with the `message`.}
#' \item{seeds}{The seed of each replicate's tuning.}
#' \item{draws, counts}{With `keep`, a column for each replicate: its coefficients, and how often it holds each row.}
#' \item{estimator, resampling, level, nobs, units, seed}{The settings, and the numbers of rows and of subjects.}
#' }
#' @seealso [validate_fit()], [imputed_fit()], and [with_workers()] to use other machines.
#' @examples
#' stable <- stability(cv.penglm, mpg ~ ., data = mtcars, replicates = 50, seed = 1)
#' stable
#' plot(stable)
#' plot(stable, "coefficients")
#' @export
stability <- function(estimator, ..., replicates = 200, resampling = "bootstrap", level = 0.95, s = NULL, id = NULL,
                      keep = FALSE, seed = NULL, threads = NULL, trace.it = 0) {
  result <- run_resampling("stability", match.call(expand.dots = FALSE), environment(), parent.frame())
  result$table$term <- term_labels(result$table$term, result$terms)
  result$table <- as_table(result$table)
  variables <- term_labels(seq_along(result$variable.share), result$variables)
  result$variables <- as_table(list(variable = variables, share = result$variable.share))
  result$size <- as.integer(result$size)
  if (!is.null(result$draws)) rownames(result$draws) <- row_terms(result$table)
  structure(result[!names(result) %in% c("terms", "variable.share")], class = "nativepen_stability")
}

#' @rdname stability
#' @param x The result.
#' @param top The most terms to show, from the most often selected.
#' @param digits The number of significant digits.
#' @export
print.nativepen_stability <- function(x, top = 20, digits = 3L, ...) {
  sizes <- row_statistics(t(x$size))$quartiles
  cat(
    "Stability of ", x$estimator, " over ", length(x$size), " ", x$resampling, " samples of ", describe_sample(x), "\n",
    "Variables selected: median ", sizes[3L], ", from ", sizes[1L], " to ", sizes[5L], "\n",
    describe_problems(x$problems, length(x$size), "replicates"), "\n", sep = ""
  )
  print_terms(x$table, top, digits, ...)
  invisible(x)
}

#' @rdname stability
#' @param type `"share"` draws how often each term is selected, and `"coefficients"` its estimate and interval. A hollow
#'   point is a term that the fit to all rows leaves out.
#' @export
plot.nativepen_stability <- function(x, type = "share", top = 20, ...) {
  options <- graphical_options(...)
  rows <- x$table[leading_terms(x$table, top), ]
  if (as_choice(type, "type", c("share", "coefficients")) == "share") {
    options[["xlim"]] <- options[["xlim"]] %||% c(0, 1)
    draw_terms(row_terms(rows), rows$share, 0, rows$share, "Share of replicates", options, rows$estimate != 0)
  } else {
    title <- paste0("Coefficient, with ", 100 * x$level, "% of replicates")
    draw_terms(row_terms(rows), rows$estimate, rows$conf.low, rows$conf.high, title, options, rows$estimate != 0)
  }
  invisible(x)
}

#' @rdname stability
#' @export
tidy.nativepen_stability <- function(x, ...) {
  refuse_dots(...)
  x$table
}

#' @rdname stability
#' @export
glance.nativepen_stability <- function(x, ...) {
  refuse_dots(...)
  list2DF(c(x[c("estimator", "resampling", "nobs")], replicates = length(x$size), failed = sum(x$problems$failed)))
}
