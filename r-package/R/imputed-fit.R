#' Fit multiply imputed data
#'
#' Tunes and fits an estimator on each imputed data set, all under one seed, and combines the fits: how often each term
#' is selected, its mean coefficient, and predictions averaged over the fits.
#'
#' Where the estimator gives standard errors ([penodds()], [discnet()], [smrt()], and [psnr_stagewise()] by maximum
#' likelihood), they are pooled by Rubin's (1987) rules, with large-sample degrees of freedom. A term counts as 0 in a
#' set that leaves it out: with no variance, but for [smrt()], whose perturbations give it one. Pooled errors ignore
#' selection and shrinkage, as those of each fit do. [discnet_mi()] instead refits one model to every set.
#'
#' @inheritParams stability
#' @param ... The estimator's arguments, in which `data`, or else `x`, is a list of imputed data frames or matrices, or
#'   mice's output. If `y` or `z` was imputed too, it is an unnamed list with an item for each set. For `predict()`,
#'   arguments of the estimator's own method, such as `type`; for `print()`, those of [print.data.frame()]; for
#'   `plot()`, graphical parameters.
#' @param seed Fixes the tuning of every set. By default it is drawn from R's generator.
#' @return An object of class `"nativepen_imputed"`:
#' \describe{
#' \item{table}{A data frame with a row for each term: `outcome` (if the model has several), `term`, `share` (of the
#'   sets that select it) and `estimate` (its mean); with standard errors also `std.error`, `df`, `p.value`, `conf.low`,
#'   `conf.high` and `fmi`, the fraction of missing information. `tidy()` gives it, and `coef()` its estimates.}
#' \item{estimates}{The coefficients, with a column for each set.}
#' \item{fitted}{Each row's prediction from its own imputed values, averaged over the sets, with a column for each
#'   outcome: the expected outcome, or for times and ordered outcomes the linear predictor.}
#' \item{fits}{The estimator's own result for each set; `NULL` for one that failed.}
#' \item{lambda}{For [penglm()] and [pengroup()], the lambda at which each path is read.}
#' \item{problems}{A data frame of the sets that `failed` or warned, with the `message`.}
#' \item{estimator, s, level, seed}{The settings.}
#' }
#' @seealso [stability()], [validate_fit()]
#' @examplesIf requireNamespace("mice", quietly = TRUE)
#' imputations <- mice::mice(survival::lung[-1], m = 5, seed = 1, printFlag = FALSE)
#' pooled <- imputed_fit(penodds, survival::Surv(time, status) ~ ., data = imputations)
#' pooled
#' plot(pooled)
#' predict(pooled, na.omit(survival::lung)[1:2, ], type = "survival", times = 365)
#' @export
imputed_fit <- function(estimator, ..., level = 0.95, s = NULL, seed = NULL, threads = NULL, trace.it = 0) {
  name <- estimator_name(estimator)
  caller <- parent.frame()
  sets <- lapply(split_imputations(estimator_arguments(name, match.call(expand.dots = FALSE)$..., caller)),
                 with_row_arguments, caller)
  shared <- list(seed = seed %||% draw_seed())
  sent <- c(
    list(engine_arguments(name, sets[[1L]], shared)),
    suppressWarnings(lapply(sets[-1L], engine_arguments, name = name, shared = shared))
  )
  options <- list(estimator = operation_name(name), sets = sent, level = level, s = s, threads = threads)
  result <- call_engine("imputed_fit", c(options, shared), as_flag(trace.it, "trace.it"))
  replay <- function(arguments, kept) {
    if (!is.null(kept)) suppressWarnings(with_stand_in(name, arguments, shared, function(sent) kept$fit))
  }
  result["lambda"] <- list(unlist(lapply(result$fits, function(kept) if (is.null(kept)) NA else kept$lambda)))
  if (all(is.na(result$lambda))) result["lambda"] <- list(NULL)
  result$fits <- Map(replay, sets, result$fits)
  warn_of_unlike_bases(result$fits)
  result$table$term <- term_labels(result$table$term, result$terms)
  result[c("table", "problems")] <- lapply(result[c("table", "problems")], as_table)
  rownames(result$estimates) <- row_terms(result$table)
  colnames(result$fitted) <- unique(result$table$outcome)
  structure(c(result[names(result) != "terms"], list(estimator = name, s = s)), class = "nativepen_imputed")
}

# The estimator's arguments for each set.
split_imputations <- function(arguments) {
  if (!is.null(arguments[["X"]])) refuse("X: give the imputed sets as x.")
  data <- if (!inherits(arguments[["x"]], "formula")) "x" else if (is.null(arguments[["data"]])) "y" else "data"
  sets <- list(imputed_sets(arguments[[data]], if (data == "x") "x" else "data"))
  names(sets) <- data
  count <- length(sets[[1L]])
  for (name in setdiff(c("y", "z"), data)) {
    value <- arguments[[name]]
    is_listed <- is.list(value) && is.null(names(value)) && all(vapply(value, NROW, 0) == nrow(sets[[1L]][[1L]]))
    if (is_imputed(value)) value <- imputed_sets(value, name) else if (!is_listed) next
    if (length(value) != count) refuse(name, ": has ", length(value), " imputed sets, but ", data, " has ", count, ".")
    sets[[name]] <- value
  }
  lapply(seq_len(count), function(k) replace(arguments, names(sets), lapply(sets, `[[`, k)))
}

warn_of_unlike_bases <- function(fits) {
  variables <- lapply(Filter(Negate(is.null), fits), function(fit) (fit[["design"]] %||% fit[["fit"]]$design)$variables)
  differs <- vapply(seq_along(variables[[1L]]), function(k) length(unique(lapply(variables, `[`, k))) > 1L, NA)
  if (any(differs)) {
    warn(
      names(variables[[1L]])[differs][1L], ": its knots, centre or scale differ between the imputed sets, so the ",
      "mean of its coefficients means little. Fix them in the formula. Predictions are not affected."
    )
  }
}

#' @rdname imputed_fit
#' @param object,x The result.
#' @param newx New rows, as for the estimator's own `predict()`; or their imputed sets, one for each fit.
#' @export
predict.nativepen_imputed <- function(object, newx, ...) {
  options <- list(...)
  if (any(c("s", "lambda", "which") %in% names(options))) {
    refuse("s: was settled by imputed_fit(). Predict from each of its fits for another.")
  }
  if (missing(newx)) newx <- options[["newdata"]] %||% refuse("newx: is needed. For the sets' own rows, see fitted.")
  options[["newdata"]] <- NULL
  count <- length(object$fits)
  rows <- if (is_imputed(newx)) imputed_sets(newx, "newx") else rep(list(newx), count)
  if (length(rows) != count) refuse("newx: has ", length(rows), " imputed sets, but there are ", count, " fits.")
  one <- function(k) {
    chosen <- Filter(Negate(is.null), list(s = object$lambda[k] %||% object[["s"]]))
    do.call(predict, c(list(object$fits[[k]], rows[[k]]), chosen, options))
  }
  mean_prediction(lapply(which(!vapply(object$fits, is.null, NA)), one), options[["type"]])
}

mean_prediction <- function(values, type) {
  first <- values[[1L]]
  if (!is.double(first) || any(!is.na(pmatch(type, c("class", "treatment", "nvars", "ngroups"))))) {
    refuse("type: ", described(type), " gives nothing that can be averaged.")
  }
  if (!all(vapply(values, function(value) identical(dim(value), dim(first)), NA))) {
    refuse("The fits predict at different times or values. Give the ones that you want.")
  }
  first[] <- call_engine("imputed_mean", list(values = lapply(values, as.vector)))$mean
  first
}

#' @rdname imputed_fit
#' @export
coef.nativepen_imputed <- function(object, ...) {
  refuse_dots(...)
  table <- object$table
  if (is.null(table$outcome)) return(stats::setNames(table$estimate, table$term))
  terms <- table$term[seq_len(nrow(table) / ncol(object$fitted))]
  matrix(table$estimate, length(terms), dimnames = list(terms, colnames(object$fitted)))
}

#' @rdname imputed_fit
#' @export
print.nativepen_imputed <- function(x, top = 20, digits = 3L, ...) {
  count <- length(x$fits)
  cat(
    x$estimator, " on ", count, " imputed data sets of ", nrow(x$fitted), " rows\n",
    describe_problems(x$problems, count, "sets"), "\n", sep = ""
  )
  print_terms(x$table, top, digits, ...)
  if (!is.null(x$table$std.error)) cat("Rubin's rules, on errors that ignore any selection and shrinkage.\n")
  invisible(x)
}

#' @rdname imputed_fit
#' @details `plot()` draws each mean with its pooled interval, or else with its range over the sets. A hollow point is a
#'   term that some set leaves out.
#' @export
plot.nativepen_imputed <- function(x, top = 20, ...) {
  options <- graphical_options(...)
  shown <- leading_terms(transform(x$table, share = x$table$share * (x$table$term != "(Intercept)")), top)
  rows <- x$table[shown, ]
  ends <- row_statistics(x$estimates[shown, , drop = FALSE])$quartiles
  spread <- if (is.null(rows$conf.low)) "range over the sets" else paste0(100 * x$level, "% interval")
  draw_terms(
    row_terms(rows), rows$estimate, rows$conf.low %||% ends[, 1L], rows$conf.high %||% ends[, 5L],
    paste("Coefficient, with its", spread), options, rows$share == 1
  )
  invisible(x)
}

#' @rdname imputed_fit
#' @export
tidy.nativepen_imputed <- function(x, ...) {
  refuse_dots(...)
  x$table
}

#' @rdname imputed_fit
#' @export
glance.nativepen_imputed <- function(x, ...) {
  refuse_dots(...)
  list2DF(list(estimator = x$estimator, nobs = nrow(x$fitted), nimp = length(x$fits), failed = sum(x$problems$failed)))
}
