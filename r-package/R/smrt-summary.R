#' Print and summarise a smrt fit
#'
#' `print()` shows the predictors that have a non-zero effect. `summary()` and `tidy()` have a row for each effect, with
#' its standard error and quantile interval if the fit has perturbations, and its adjusted p-value if it has
#' permutations. A printed summary leaves out the effects that are 0.
#'
#' @param object A fit from [smrt()].
#' @param x The fit, or its summary.
#' @param test A result of [smrt_test()] for this fit. By default, the test with its default settings.
#' @param level,conf.level The coverage of the intervals.
#' @param digits The number of significant digits.
#' @param ... For `print()`, arguments of [print.default()]. Otherwise it must be empty.
#' @return `tidy()` has `term`, `outcome`, `estimate`, `std.error`, `conf.low`, `conf.high`, `odds.ratio` (under the
#'   logit), `statistic`, `p.adjusted`, `reject`, and the unpenalised `estimate.init` and `std.error.init`. `glance()`
#'   has one row: `nobs`, `noutcomes`, `npredictors`, `nselected` (the predictors with a non-zero effect), `df` (those
#'   effects), `lambda` (`NA` if the outcomes chose differently), `nperturb` and `nperm`. `summary()` gives a list with
#'   the first as `table`.
#' @examples
#' trial <- survival::pbc[1:312, ]
#' fit <- smrt(cbind(bili, stage) ~ trt + hepato + spiders, trial, nperturb = 199, nperm = 199, seed = 1)
#' summary(fit)
#' tidy(fit, test = smrt_test(fit, scope = "global"))
#' glance(fit)
#' @export
summary.smrt <- function(object, test = NULL, level = 0.95, ...) {
  refuse_dots(...)
  test <- test_to_report(object, test)
  summary <- list(
    model = smrt_description(object), table = tidy(object, test, level), level = level %||% 0.95,
    test = if (!is.null(test)) smrt_test_description(test), separated = as.vector(object$separated)
  )
  structure(summary, class = "summary.smrt")
}

#' @rdname summary.smrt
#' @export
print.smrt <- function(x, digits = 3L, ...) {
  check_print_options(...)
  print_call(x$call)
  cat(smrt_description(x), "\n", sep = "")
  cells <- x$beta
  cells[] <- ifelse(x$separated, "?", ifelse(x$beta == 0, ".", significant_text(x$beta, digits)))
  shown <- rowSums(cells != ".") > 0L
  if (any(shown)) print(noquote(cells[shown, , drop = FALSE], right = TRUE), ...) else cat("No effect is selected.\n")
  if (any(x$separated)) cat("? is a separated effect, whose estimate is infinite.\n")
  invisible(x)
}

#' @rdname summary.smrt
#' @export
print.summary.smrt <- function(x, digits = 3L, ...) {
  check_print_options(...)
  rows <- x$table[x$table$estimate != 0 | x$separated, ]
  separated <- x$separated[x$table$estimate != 0 | x$separated]
  number <- function(values) {
    if (!is.null(values)) ifelse(is.na(values) | separated, "", significant_text(values, digits))
  }
  cells <- list(
    Predictor = rows$term, Outcome = rows$outcome, Estimate = replace(number(rows$estimate), separated, "separated"),
    SE = number(rows[["std.error"]]), Lower = number(rows$conf.low), Upper = number(rows$conf.high),
    `Odds ratio` = number(rows$odds.ratio), `Adjusted p` = number(rows$p.adjusted),
    ` ` = if (!is.null(rows$reject)) ifelse(rows$reject, "*", "")
  )
  cat(x$model, "\n", sep = "")
  if (nrow(rows) == 0L) {
    cat("No effect is selected.\n")
    return(invisible(x))
  }
  print(list2DF(Filter(Negate(is.null), cells)), row.names = FALSE, ...)
  cat(
    "\nA positive effect raises the outcome. Effects that are 0 are not shown.\n",
    if (!is.null(rows$conf.low)) paste0("Errors and ", 100 * x$level, "% intervals are from the perturbations.\n"),
    x[["test"]], sep = ""
  )
  invisible(x)
}

#' @rdname summary.smrt
#' @export
tidy.smrt <- function(x, test = NULL, conf.level = 0.95, ...) {
  refuse_dots(...)
  test <- test_to_report(x, test)
  limits <- if (!is.null(x$draws)) confint(x, level = conf.level)
  effect_frame(list(
    estimate = x$beta, std.error = x[["se"]], conf.low = limits[, 1L], conf.high = limits[, 2L],
    odds.ratio = x$odds.ratio, statistic = x$stat, p.adjusted = test$p.adjusted, reject = test$reject,
    estimate.init = x$beta.init, std.error.init = x$se.init
  ))
}

#' @rdname summary.smrt
#' @export
glance.smrt <- function(x, ...) {
  refuse_dots(...)
  lambda <- unique(x$lambda.bic)
  list2DF(list(
    nobs = x$n, noutcomes = ncol(x$beta), npredictors = nrow(x$beta), nselected = sum(rowSums(x$beta != 0) > 0L),
    df = sum(x$beta != 0), lambda = if (length(lambda) == 1L) lambda else NA_real_,
    nperturb = dim(x$draws)[3L] %||% 0L, nperm = dim(x[["perm"]])[3L] %||% 0L
  ))
}

test_to_report <- function(fit, test) {
  if (is.null(test)) return(if (!is.null(fit[["perm"]])) smrt_test(fit))
  if (!inherits(test, "smrt_test") || !identical(test$stat, fit$stat)) {
    refuse("test: must be a result of smrt_test() for this fit.")
  }
  test
}

smrt_description <- function(fit) {
  counts <- glance(fit)
  penalty <- c(hlasso = "adaptive hierarchical lasso", alasso = "marginal adaptive lassos", none = "no penalty")
  outcomes <- paste0(fit$outcomes, " (", fit$link, ifelse(fit$nobs < fit$n, paste0(", n = ", fit$nobs), ""), ")")
  paste0(
    "Transformation models, ", penalty[[fit$penalty]], "\n",
    "Outcomes: ", toString(outcomes), "\n",
    "n = ", fit$n, dropped_note(fit), ", predictors = ", counts$npredictors, ", covariates = ", nrow(fit$gamma),
    ", perturbations = ", counts$nperturb, ", permutations = ", counts$nperm, "\n",
    if (fit$penalty != "none") {
      paste0(
        "At lambda = ", toString(signif(if (is.na(counts$lambda)) fit$lambda.bic else counts$lambda, 4L)), ": ",
        counts$df, " non-zero, in ", counts$nselected, " of the predictors\n"
      )
    }
  )
}
