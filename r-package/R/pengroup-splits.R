#' Test a group penalty on repeated random splits
#'
#' Draws test rows at random, runs [cv.pengroup()] on the other rows, and predicts the test rows; and does so many
#' times. That gives an estimate of performance that tuning has not flattered, and how often each group is selected.
#' For binomial and survival data every test set has the same share of events as the whole.
#'
#' Splits share rows, so the spread of their results is not a standard error. Saturation draws no warning here.
#'
#' @inheritParams cv.pengroup
#' @param x The predictors or a formula, as for [pengroup()]; for the methods, a result of `pengroup_splits()`.
#' @param ... Other arguments of [cv.pengroup()] and [pengroup()], by name, but not `foldid` or `id`. For `c()`, results
#'   for different `replicates` of one call; for `plot()`, graphical parameters.
#' @param nsplits,ntest The number of splits, and of test rows in each: by default a fifth of the rows.
#' @param s `"lambda.min"` or `"lambda.1se"`.
#' @param cutoff A row is called an event if its probability is above this.
#' @param replicates Which of `1:nsplits` to run, and not, as in [stability()], how many. A split depends only on its
#'   number and the seed, so parts that are run apart with one `seed` can be joined by `c()`.
#' @param seed A whole number that fixes the splits and their folds. By default it is drawn from R's generator.
#' @return A list of class `pengroup_splits`:
#' \item{metrics}{A data frame with a row for each split: `split`, `lambda`, `lambda2`, and the test rows' `auc`,
#'   `accuracy`, `sensitivity` and `specificity`; for other families than binomial, their mean `deviance`. For a Cox
#'   model that is what they add to the training rows' deviance, and there is their concordance `C` too.}
#' \item{selected, frequency}{Whether each group but 0 is in each split's model, and the share of splits where it is.}
#' \item{test, predicted, train, foldid}{With a column for each split: the test rows and their predicted means, and the
#'   training rows and their folds.}
#' \item{roc.grid, roc.train, roc.test}{For binomial data, false-positive rates, and each split's sensitivity at them.}
#'
#' `tidy()` gives `metrics`, and `glance()` their means. `summary()` gives their means, standard deviations and
#' quartiles, and the frequencies in decreasing order.
#' @examples
#' sim <- sim_pengroup(n = 150, seed = 1)
#' splits <- pengroup_splits(sim$x, sim$y, sim$group, penalty = "grMCP", family = "binomial", structure = "spline",
#'                           lambda2 = c(1, 10), nfolds = 5, nsplits = 5, seed = 1)
#' splits
#' plot(splits, "roc")
#' plot(splits, "frequency")
#' @export
pengroup_splits <- function(x, y, group = NULL, ..., nsplits = 100, ntest = NULL, s = "lambda.min", cutoff = 0.5,
                            replicates = NULL, seed = NULL, lambda2 = NULL, nlambda2 = 7, type.measure = "deviance",
                            nfolds = 10, repeats = 1, weights = NULL, offset = NULL, data = NULL,
                            strata = NULL) {
  call <- match.call()
  dots <- list(...)
  passed_on <- match_dots(dots, pengroup, pengroup_splits)
  given <- given_arguments(call, environment(), parent.frame(), c("weights", "offset", "strata"), dots)
  arguments <- resolve_pengroup(c(given, passed_on))
  arguments <- with_seed(arguments)
  splits <- run_fit("pengroup_splits", arguments)
  splits$metrics <- list2DF(splits$metrics)
  splits$group.entries <- NULL
  rownames(splits$selected) <- splits$group.labels
  incidental <- c("x", "y", "design", "renamed", "nsplits", "replicates", "threads", "trace.it")
  splits$settings <- arguments[sort(setdiff(names(arguments), incidental))]
  splits$frequency <- row_statistics(splits$selected)$mean
  structure(c(splits, list(call = kept_call(call, "pengroup_splits"))), class = "pengroup_splits")
}

#' @rdname pengroup_splits
#' @export
c.pengroup_splits <- function(...) {
  parts <- list(...)
  shared <- c("family", "penalty", "seed", "fingerprint", "group.labels", "settings")
  is_alike <- function(part) {
    inherits(part, "pengroup_splits") && nrow(part$train) == nrow(parts[[1L]]$train) &&
      isTRUE(all.equal(part[shared], parts[[1L]][shared], tolerance = 0))
  }
  if (!all(vapply(parts, is_alike, NA))) {
    refuse("Only splits made with the same settings and seed, on the same data, can be joined.")
  }
  splits <- parts[[1L]]
  metrics <- do.call(rbind, lapply(unname(parts), `[[`, "metrics"))
  if (anyDuplicated(metrics$split)) refuse("Split ", metrics$split[anyDuplicated(metrics$split)], " is given twice.")
  sorted <- order(metrics$split)
  splits$metrics <- list2DF(lapply(metrics, `[`, sorted))
  for (name in names(Filter(is.matrix, unclass(splits)))) {
    splits[[name]] <- do.call(cbind, lapply(parts, `[[`, name))[, sorted, drop = FALSE]
  }
  splits$frequency <- row_statistics(splits$selected)$mean
  splits$call$replicates <- NULL
  splits
}

split_scores <- function(splits) {
  splits$metrics[setdiff(names(splits$metrics), c("split", "lambda", "lambda2"))]
}

score_statistics <- function(splits) {
  row_statistics(t(split_scores(splits)))
}

#' @rdname pengroup_splits
#' @param object A result of `pengroup_splits()`.
#' @export
summary.pengroup_splits <- function(object, ...) {
  refuse_dots(...)
  scores <- score_statistics(object)
  quartiles <- structure(scores$quartiles[, 2:4, drop = FALSE], dimnames = list(NULL, c("25%", "50%", "75%")))
  list(
    metrics = data.frame(scores[c("mean", "sd")], quartiles, check.names = FALSE),
    frequency = sort(object$frequency, decreasing = TRUE)
  )
}

#' @rdname pengroup_splits
#' @param digits The number of significant digits.
#' @export
print.pengroup_splits <- function(x, digits = 3L, ...) {
  check_print_options(...)
  summary <- summary(x)
  print_call(x$call)
  cat(ncol(x$test), " splits into ", nrow(x$train), " training and ", nrow(x$test), " test rows\n\n", sep = "")
  print(summary$metrics, digits = digits, ...)
  selected <- summary$frequency[summary$frequency > 0]
  cat("\n", length(selected), " of ", length(x$frequency), " groups were selected", sep = "")
  cat(if (length(selected) > 0L) "; the most often:\n" else ".\n")
  if (length(selected) > 0L) print(utils::head(selected, 10L), digits = digits)
  invisible(x)
}

#' @rdname pengroup_splits
#' @export
tidy.pengroup_splits <- function(x, ...) {
  refuse_dots(...)
  x$metrics
}

#' @rdname pengroup_splits
#' @export
glance.pengroup_splits <- function(x, ...) {
  refuse_dots(...)
  list2DF(c(nsplits = ncol(x$test), as.list(score_statistics(x)$mean)))
}
