#' Print and summarise a discrete-time frailty fit
#'
#' `print()` shows the refit's coefficients. `summary()` adds their standard errors, and odds ratios (for the logit
#' link) or hazard ratios (for cloglog) with intervals. The ratios compare subjects of equal frailty, for one unit of a
#' column. Errors, intervals and p-values ignore the selection; [stability()] shows how much that varies.
#'
#' @param object A fit from [discnet()] or [discnet_mi()].
#' @param x The fit, or its summary.
#' @param level The confidence level.
#' @param digits The number of significant digits.
#' @param ... For `print()`, arguments of [print.default()]. Otherwise it must be empty.
#' @return `summary()` gives a list with the data frames `table`, as from [tidy.discnet()], and `measures`, as from
#'   [glance.discnet()].
#' @examples
#' sim <- sim_discnet(200, 10, seed = 1)
#' fit <- discnet(sim$x, sim$y, alpha = 1, seed = 1)
#' fit
#' summary(fit, level = 0.9)
#' @export
summary.discnet <- function(object, level = 0.95, ...) {
  refuse_dots(...)
  summary <- list(
    model = discnet_description(object), table = tidy(object, conf.level = level), measures = glance(object),
    level = level, ratio = ratio_name(object), weak.variance = object$weak.variance
  )
  structure(summary, class = "summary.discnet")
}

#' @rdname summary.discnet
#' @export
summary.discnet_mi <- summary.discnet

#' @rdname summary.discnet
#' @export
print.discnet <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_call(x$call)
  cat(discnet_description(x), "\n", sep = "")
  print(coef(x)[c(1L, x$selected + 1L)], digits = digits, ...)
  invisible(x)
}

#' @rdname summary.discnet
#' @export
print.discnet_mi <- print.discnet

#' @rdname summary.discnet
#' @export
print.summary.discnet <- function(x, digits = 3L, ...) {
  check_print_options(...)
  number <- function(values) trimws(significant_text(values, digits))
  but_intercept <- function(cells) replace(cells, 1L, "")
  rows <- x$table
  measures <- x$measures
  cells <- list(
    number(rows$estimate), number(rows$std.error), probability_text(rows$p.value), but_intercept(number(rows$ratio)),
    but_intercept(paste(number(rows$ratio.low), "to", number(rows$ratio.high)))
  )
  names(cells) <- c("Estimate", "SE", "p", x$ratio, paste0(100 * x$level, "% interval"))
  if (!is.null(rows$count)) cells$Sets <- but_intercept(rows$count)
  table <- list2DF(cells)
  rownames(table) <- make.unique(paste(rows$term))
  cat(x$model, "\n", sep = "")
  print(table, ...)
  cat(
    "\n", sprintf("Log-likelihood %.2f, effective df %.1f, BIC %.2f\n", measures$logLik, measures$edf, measures$BIC),
    "A ratio above 1 means earlier events. Standard errors ignore the selection.\n",
    if (x$weak.variance) "No id has two events, so sigma2 is barely identified: it follows the ridge nu.s.\n",
    sep = ""
  )
  invisible(x)
}

ratio_name <- function(fit) {
  if (fit$link == "logit") "Odds ratio" else "Hazard ratio"
}

discnet_description <- function(fit) {
  paste0(
    "Discrete-time frailty model, ", fit$link, " link\n",
    fit$nspells, " rows", dropped_note(fit), ", ", fit$nids, " ids, ", fit$nevents, " events, ",
    fit$nobs, " person-periods in ", fit$nperiods, " periods\n",
    discnet_choice(fit), "\n",
    length(fit$selected), " of ", sum(fit$schema$widths), " columns refitted by ", toupper(fit$method),
    ", frailty variance ", signif(fit$mean.sigma2 %||% fit$refit$sigma2, 3L), if (fit$fixed.variance) " (fixed)", "\n",
    if (!all(vapply(fit[["refits"]] %||% list(fit$refit), `[[`, NA, "converged"))) "The refit did not converge.\n"
  )
}

discnet_choice <- function(fit) {
  if (inherits(fit, "discnet_mi")) {
    sets <- length(fit$fits)
    return(paste0("Pooled over ", sets, " imputed sets at nu.s = ", fit$nu.s, ", min.share = ", fit$min.share))
  }
  rule <- if (fit$tune == "perm") " (by permutation)" else if (length(fit$lambda) > 1L) " (by BIC)"
  paste0(
    "lambda = ", signif(fit$lambda.opt, 4L), rule, ", alpha = ", fit$alpha, ", nu.s = ", fit$nu.s,
    if (nrow(fit$tuning) > 1L) paste0(" (best of ", nrow(fit$tuning), " by ", toupper(fit$criterion), ")")
  )
}

#' A discrete-time frailty fit as data frames
#'
#' @param x A fit from [discnet()] or [discnet_mi()].
#' @param conf.level The confidence level.
#' @param return_zeros Whether to include the columns that are not selected.
#' @param ... Must be empty.
#' @return `tidy()` has a row for the intercept and each selected column of the refit: `term`, `estimate`, `std.error`,
#'   `statistic`, `p.value`, `conf.low`, `conf.high`, and the odds or hazard `ratio` with `ratio.low` and `ratio.high`.
#'   A pooled fit adds `df` and the `count` of sets that selected the column.
#'
#'   `glance()` has one row: `lambda`, `alpha`, `nu.s`, `df`, `sigma2`, `edf`, `logLik`, `BIC`, `nobs` (person-periods),
#'   `nid` and `nevent`. For a pooled fit it has `nimp`, `nu.s`, `df`, the mean `sigma2` and the counts.
#' @examples
#' sim <- sim_discnet(200, 10, seed = 1)
#' fit <- discnet(sim$x, sim$y, alpha = 1, seed = 1)
#' tidy(fit)
#' glance(fit)
#' @export
tidy.discnet <- function(x, conf.level = 0.95, return_zeros = FALSE, ...) {
  refuse_dots(...)
  terms <- discnet_terms(x, conf.level)
  fields <- c(
    std.error = "se", statistic = "statistic", p.value = "p.value", conf.low = "lower", conf.high = "upper",
    ratio = "ratio", ratio.low = "ratio.lower", ratio.high = "ratio.upper", if (inherits(x, "discnet_mi")) c(df = "df")
  )
  estimates <- coef(x)
  refitted <- c(1L, x$selected + 1L)
  rows <- if (as_flag(return_zeros, "return_zeros")) seq_along(estimates) else refitted
  list2DF(c(
    list(term = names(estimates)[rows], estimate = unname(estimates[rows])),
    lapply(fields, function(field) terms[[field]][match(rows, refitted)]),
    if (inherits(x, "discnet_mi")) list(count = unname(c(NA, x$count)[rows]))
  ))
}

#' @rdname tidy.discnet
#' @export
tidy.discnet_mi <- tidy.discnet

#' @rdname tidy.discnet
#' @export
glance.discnet <- function(x, ...) {
  refuse_dots(...)
  list2DF(list(
    lambda = x$lambda.opt, alpha = x$alpha, nu.s = x$nu.s, df = length(x$selected), sigma2 = x$refit$sigma2,
    edf = x$refit$edf, logLik = x$refit$loglik, BIC = x$refit$bic, nobs = x$nobs, nid = x$nids, nevent = x$nevents
  ))
}

#' @rdname tidy.discnet
#' @export
glance.discnet_mi <- function(x, ...) {
  refuse_dots(...)
  list2DF(list(
    nimp = length(x$fits), nu.s = x$nu.s, df = length(x$selected), sigma2 = x$mean.sigma2, nobs = x$nobs, nid = x$nids,
    nevent = x$nevents
  ))
}
