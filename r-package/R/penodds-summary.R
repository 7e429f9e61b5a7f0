#' Print and summarise a proportional-odds fit
#'
#' `print()` shows the chosen fit's non-zero coefficients. `summary()` shows each estimate with its standard error, as
#' in Table III of Lu and Zhang (2007), beside the unpenalised ones if they were fitted.
#'
#' The errors of a penalised fit ignore selection and shrinkage, so intervals made from them cover too seldom. To see
#' how much an estimate really varies, use [stability()].
#'
#' @param object A fit from [penodds()].
#' @param x The fit, or its summary.
#' @param digits The number of significant digits.
#' @param ... For `print()`, arguments of [print.default()]. Otherwise it must be empty.
#' @return `summary()` gives a list with the data frames `table`, as from [tidy.penodds()] with every column, and
#'   `measures`, as from [glance.penodds()].
#' @inherit penodds references
#' @examples
#' sim <- sim_penodds(seed = 1)
#' fit <- penodds(sim$x, sim$y)
#' fit
#' summary(fit)
#' @export
summary.penodds <- function(object, ...) {
  refuse_dots(...)
  summary <- list(
    model = odds_description(object), penalty = object$penalty, table = tidy(object, return_zeros = TRUE),
    measures = glance(object), mmle.loglik = object$mmle$loglik
  )
  structure(summary, class = "summary.penodds")
}

#' @rdname summary.penodds
#' @export
print.penodds <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_call(x$call)
  cat(odds_description(x), "\n", sep = "")
  selected <- selected_odds_columns(x)
  if (length(selected) > 0L) print(coef(x)[selected], digits = digits, ...) else cat("No column is selected.\n")
  invisible(x)
}

#' @rdname summary.penodds
#' @export
print.summary.penodds <- function(x, digits = 3L, ...) {
  check_print_options(...)
  number <- function(values) significant_text(values, digits)
  with_error <- function(estimate, error) {
    if (!is.null(estimate)) ifelse(is.na(error), "0 (-)", paste0(number(estimate), " (", number(error), ")"))
  }
  # Without the unpenalised fit there may be thousands of zeros, and nothing to say about them.
  rows <- x$table[!is.null(x$mmle.loglik) | !is.na(x$table$std.error), ]
  measures <- x$measures
  is_penalised <- x$penalty != "none"
  cells <- list(
    with_error(rows$mmle, rows$mmle.std.error),
    if (!is.null(rows$mmle)) probability_text(rows$mmle.p.value),
    if (is_penalised) with_error(rows$estimate, rows$std.error),
    ifelse(is.na(rows$std.error), "", number(rows$odds.ratio))
  )
  names(cells) <- c("MMLE (SE)", "p", if (x$penalty == "lasso") "Lasso (SE)" else "Adaptive (SE)", "Odds ratio")
  table <- list2DF(Filter(Negate(is.null), cells))
  rownames(table) <- make.unique(paste(rows$term))
  cat(x$model, "\n", sep = "")
  if (nrow(table) > 0L) print(table, ...) else cat("No column is selected.\n")
  cat(
    sprintf("\nLog-likelihood %.2f (no columns %.2f", measures$logLik, measures$null.logLik),
    if (is_penalised) sprintf(", MMLE %.2f", x$mmle.loglik), ")\n",
    sprintf("BIC %.2f, AIC %.2f, GCV %.4f", measures$BIC, measures$AIC, measures$GCV),
    sprintf(", concordance %.3f\n", measures$concordance),
    "An odds ratio above 1 means earlier events.\n",
    if (is_penalised) "Penalised errors ignore selection and shrinkage: see stability() for how estimates vary.\n",
    sep = ""
  )
  invisible(x)
}

odds_description <- function(fit) {
  adaptive <- paste0("adaptive lasso (", fit$init, " weights)")
  penalty <- switch(fit$penalty, none = "no penalty", lasso = "lasso", adaptive)
  paste0(
    "Proportional odds, ", penalty, "; ", fit$method, " likelihood\n",
    "n = ", fit$nobs, dropped_note(fit), ", events = ", fit$nevents, ", p = ", nrow(fit$beta), "\n",
    if (fit$penalty != "none") {
      rule <- if (length(fit$lambda) > 1L) paste0(" (least ", toupper(fit$criterion), " of ", length(fit$lambda), ")")
      paste0("At lambda = ", signif(fit$lambda.best, 4L), rule, ": ", fit$df[fit$index], " non-zero\n")
    }
  )
}

#' A proportional-odds fit as data frames
#'
#' @param x A fit from [penodds()].
#' @param return_zeros Whether to include the columns that the chosen fit leaves out.
#' @param ... Must be empty.
#' @return `tidy()` has a row for each coefficient of the chosen fit: `term`, `estimate`, `std.error`, `odds.ratio` and,
#'   if the unpenalised model was fitted, `mmle`, `mmle.std.error` and `mmle.p.value`. `glance()` has one row: `lambda`,
#'   `df`, `edf`, `logLik`, `null.logLik`, `AIC`, `BIC`, `GCV`, `concordance`, `nobs` and `nevent`.
#' @examples
#' sim <- sim_penodds(seed = 1)
#' fit <- penodds(sim$x, sim$y)
#' tidy(fit)
#' glance(fit)
#' @export
tidy.penodds <- function(x, return_zeros = FALSE, ...) {
  refuse_dots(...)
  rows <- if (as_flag(return_zeros, "return_zeros")) seq_len(nrow(x$beta)) else selected_odds_columns(x)
  columns <- list(
    term = rownames(x$beta), estimate = x$beta[, x$index], std.error = x$se, odds.ratio = x$odds.ratio,
    mmle = x$mmle$beta, mmle.std.error = x$mmle$se, mmle.p.value = x$mmle$p.value
  )
  list2DF(lapply(Filter(Negate(is.null), columns), function(column) unname(column[rows])))
}

#' @rdname tidy.penodds
#' @export
glance.penodds <- function(x, ...) {
  refuse_dots(...)
  at <- x$index
  list2DF(list(
    lambda = x$lambda.best, df = x$df[at], edf = x$edf[at], logLik = x$loglik[at], null.logLik = x$nullloglik,
    AIC = x$aic[at], BIC = x$bic[at], GCV = x$gcv[at], concordance = x$concordance, nobs = x$nobs, nevent = x$nevents
  ))
}
