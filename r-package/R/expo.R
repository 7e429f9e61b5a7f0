#' Prepare chemical exposures for a model
#'
#' Four steps for a panel of measured concentrations, as Saha and Sundaram (2021) took for time to pregnancy. Each
#' takes the columns one by one, ignores and passes on `NA`, and returns the new columns in `$x`, named as before.
#' [predict()][predict.expo] repeats a step on other data with the limits, scales, powers or cuts that it learnt.
#'
#' * `expo_lod()` replaces values under a limit of detection, and drops columns that have too many.
#' * `expo_log()` takes `log(shift + x)`, and centres and scales it as [scale()] does.
#' * `expo_lipid()` adjusts chemicals that bind to lipids. It takes the Box-Cox transform, with power kappa, of
#'   `log(k + x) / log(1 + lipid)`, centred and scaled. `k` is 1 if the column is positive; else it puts the least value
#'   half the gap to the next above 1. Kappa is the posterior median in a logistic regression of `outcome` on that
#'   transform, by Laplace's method at 81 powers.
#' * `expo_screen()` fits a Cox model of a penalised cubic spline in each column, as `survival::pspline()` does, and
#'   tests its non-linear part. A column that fails becomes `1` above a cut and `0` at or below it. The cut is the
#'   quantile, of 0.10, 0.15, ..., 0.90, whose indicator follows the curve best. Columns with fewer than 10 distinct
#'   values are left alone.
#'
#' With multiple imputations, **fit a step once and predict on each set**. Otherwise the sets get different scales and
#' cuts, and pooling their coefficients means nothing. `expo_lipid()` and `expo_screen()` look at the outcome, so the
#' p-values of a later model on the same rows are too small.
#'
#' @inheritParams penglm
#' @param x A numeric matrix, data frame or vector of exposures.
#' @param lod The limit of detection: one number, or one for each column, in order or by name. A column with no limit
#'   takes 0.
#' @param fill A value under the limit becomes `fill * lod`. `NULL` keeps it.
#' @param max.below A column is dropped if a larger share of its measured values is under the limit.
#' @param shift What is added before the logarithm.
#' @param lipid Each row's lipid level, above 0. Where it is `NA`, so is the result.
#' @param outcome 0 or 1 for each row, or `NA` if unknown. For time to pregnancy: 1 if there was no event by cycle 12,
#'   and `NA` if the row was censored sooner.
#' @param kappa.range The ends of kappa's flat prior, between -10 and 10.
#' @param prior.sd The standard deviations of the normal priors on the intercept and the slope.
#' @param y `Surv(time, status)`, or `Surv(start, stop, status)` for late entry. Ties follow Efron's rule.
#' @param df The spline's degrees of freedom, from 2 to 12. It has `round(2.5 * df)` equal intervals.
#' @param level A column is cut if its p-value is below this.
#' @return A list of class `expo`, and of the function's name. It is plain data, so [saveRDS()] keeps it whole. `x` is a
#'   data frame if one was given, else a matrix. The other fields have a value for each of the given columns:
#' \item{`expo_lod()`}{`lod`, and `below`, the share under it; and `kept`, the positions of the columns that remain.}
#' \item{`expo_log()`}{`center` and `scale`. A constant column becomes 0.}
#' \item{`expo_lipid()`}{`kappa`, its 95% interval from `lower` to `upper`, and `shift`, which is `k`.}
#' \item{`expo_screen()`}{`table`, a data frame of `chisq`, `p.value`, `cut` (`NA` unless flagged) and `flagged`; and
#'   the matrices `grid`, `curve` and `se`: the log hazard ratio against the average row, and its standard error.}
#' @inherit discnet references
#' @seealso [predict.expo()], [plot.expo_screen()]
#' @examples
#' pbc <- survival::pbc[1:312, ]
#' labs <- pbc[c("bili", "copper", "alk.phos", "ast")]
#' detected <- expo_lod(labs, lod = c(bili = 0.5, copper = 15, alk.phos = 0, ast = 0))
#' detected
#'
#' logged <- expo_log(detected$x)
#' expo_screen(logged$x, survival::Surv(pbc$time, pbc$status == 2))
#'
#' alive <- ifelse(pbc$time > 1825, 1, ifelse(pbc$status == 2, 0, NA))
#' expo_lipid(labs, pbc$chol, alive)
#' @name expo
NULL

#' @rdname expo
#' @export
expo_lod <- function(x, lod, fill = 1 / sqrt(2), max.below = 1) {
  new_expo("lod", x, lod = lod, fill = fill, max.below = max.below)
}

#' @rdname expo
#' @export
expo_log <- function(x, shift = 1) {
  new_expo("log", x, shift = shift)
}

#' @rdname expo
#' @export
expo_lipid <- function(x, lipid, outcome, kappa.range = c(-2, 2), prior.sd = c(10, 2.5), threads = NULL) {
  new_expo(
    "lipid", x, lipid = as_rows(lipid, "lipid"), outcome = as_rows(outcome, "outcome"), kappa.range = kappa.range,
    prior.sd = prior.sd, threads = threads
  )
}

#' @rdname expo
#' @export
expo_screen <- function(x, y, df = 4, level = 0.1, threads = NULL) {
  screen <- new_expo("screen", x, y = as_spells(y, "y"), df = df, level = level, threads = threads)
  screen$table <- by_exposure(screen)
  screen
}

# What each step learns about a column.
expo_fields <- list(
  lod = c("lod", "below"), log = c("center", "scale"), lipid = c("kappa", "lower", "upper", "shift"),
  screen = c("chisq", "p.value", "cut", "flagged")
)

new_expo <- function(step, x, ...) {
  result <- call_engine(paste0("expo_", step), list(x = as_predictors(x, "x"), ...))
  for (name in expo_fields[[step]]) {
    result[[name]] <- stats::setNames(nan_as_na(result[[name]]), result$schema$columns)
  }
  result$x <- shaped_like(x, result$x, result)
  structure(result, class = c(paste0("expo_", step), "expo"))
}

# The engine's new columns, named, in the kind of container that was given.
shaped_like <- function(given, values, expo) {
  values <- nan_as_na(values)
  dimnames(values) <- list(row_labels(given), expo$schema$columns[expo$kept %||% TRUE])
  if (is.data.frame(given)) as.data.frame(values) else values
}

by_exposure <- function(expo) {
  table <- list2DF(lapply(unclass(expo)[expo_fields[[expo$step]]], unname))
  if (expo$step == "lod") table$kept <- seq_len(nrow(table)) %in% expo$kept
  `rownames<-`(table, make.unique(column_labels(expo)))
}

#' Repeat or show a step that prepared exposures
#'
#' @param object,x A result of [expo_lod()], [expo_log()], [expo_lipid()] or [expo_screen()].
#' @param newx,newdata The same columns for other rows, under either name. They are matched by name if both sides have
#'   names, and others are ignored. By default, the rows of the step itself.
#' @param lipid For `expo_lipid()`, the lipid level of each new row.
#' @param digits The number of significant digits.
#' @param ... Must be empty, but for options of `print()`.
#' @return `predict()` gives the new columns: a data frame if `newx` is one, else a matrix. `summary()` gives a data
#'   frame of what the step learnt, with a row for each column, and `tidy()` the same with the names in `term`.
#' @examples
#' logged <- expo_log(airquality[1:100, c("Ozone", "Solar.R")])
#' predict(logged, airquality[101:103, ])
#' tidy(logged)
#' @export
predict.expo <- function(object, newx = NULL, lipid = NULL, ..., newdata = NULL) {
  refuse_dots(...)
  arguments <- resolve_aliases(list(newx = newx, newdata = newdata), c(newdata = "newx"))
  given <- arguments[["newx"]]
  if (is.null(given) && is.null(lipid)) return(object$x)
  arguments <- resolve_new_data(arguments, "newx", "newoffset", NULL)
  fit <- unclass(object)[!names(object) %in% c("x", "table")]
  result <- call_engine("expo_predict", c(arguments, list(fit = fit, lipid = as_rows(lipid, "lipid"))))
  shaped_like(given, result$x, object)
}

#' @rdname predict.expo
#' @export
summary.expo <- function(object, ...) {
  refuse_dots(...)
  by_exposure(object)
}

#' @rdname predict.expo
#' @export
tidy.expo <- function(x, ...) {
  refuse_dots(...)
  list2DF(c(list(term = column_labels(x)), by_exposure(x)))
}

#' @rdname predict.expo
#' @export
print.expo <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  count <- length(column_labels(x))
  done <- switch(x$step,
    lod = paste0(
      "Values under the limit of detection ",
      if (is.null(x$fill)) "kept" else paste("set to", signif(x$fill, digits), "of it"), "; ", length(x$kept), " of ",
      count, " columns remain"
    ),
    log = paste0("log(", signif(x$shift, digits), " + x), centred and scaled"),
    lipid = "Box-Cox transform of log(shift + x) / log(1 + lipid), centred and scaled",
    screen = paste0(sum(x$flagged), " of ", count, " columns cut as non-linear (df = ", x$df, ", p < ", x$level, ")")
  )
  cat(done, "\n\n", sep = "")
  print(by_exposure(x), digits = digits, ...)
  invisible(x)
}
