#' ROC curves for each stage
#'
#' Scores a fit on any data, best on a second study. Curves of several fits can be drawn together.
#'
#' @param fit A fit from [psnr()], [cv.psnr()] or [psnr_stagewise()].
#' @param x Predictors, as `newx` of [predict.psnr()]. For `plot()` and `print()`, a result of `psnr_roc()`.
#' @param y Their outcome, in any of the forms of [psnr()]. A fit from a formula finds it in `x`.
#' @param type `"response"` scores the chance of passing a stage among those who met it. `"cumulative"` scores the
#'   chance of passing it and all before it, among all whose result is known.
#' @param ... For `plot()`, more results of `psnr_roc()` to overlay. Otherwise it must be empty.
#' @param labels A name for each curve in the legend.
#' @inheritParams predict.psnr
#' @inheritParams psnr
#' @inheritParams print.penglm
#' @return A list of class `psnr_roc`: `auc` for each stage, in which ties count half, and `curve`, a data frame of
#'   `stage`, `threshold`, `sensitivity` and `specificity`. A chance of at least the threshold is called a pass.
#' @examples
#' first <- sim_psnr(p = 30, setting = 2, seed = 1)
#' second <- sim_psnr(p = 30, setting = 2, seed = 2)
#' joint <- psnr_roc(psnr(first$x, first$y), second$x, second$y)
#' joint
#' plot(joint, psnr_roc(psnr_stagewise(first$x, first$y, seed = 1), second$x, second$y))
#' @export
psnr_roc <- function(fit, x, y = NULL, type = "response", ..., which = NULL, s = NULL, na.action = na.fail) {
  refuse_dots(...)
  cell <- psnr_cell(fit, which, s)
  fit <- cell$fit
  type <- as_choice(type, "type", c("response", "cumulative"))
  arguments <- resolve_na_action(list(x = x, y = as_rows(y, "y"), type = type, na.action = na.action))
  if (is.null(y) && !is.null(fit$design)) {
    arguments <- set_outcome(arguments, fit$design, as_formula_data(x, "x"), design_scope(fit$design))
  }
  result <- ask_cell("psnr_roc", cell, with_order(resolve_new_data(arguments, "x", "offset", fit$design)))
  result$stage <- factor(fit$stages[result$stage], fit$stages)
  roc <- list(
    auc = stats::setNames(result$auc, fit$stages), curve = list2DF(result[names(result) != "auc"]), type = type,
    label = fit[["method"]] %||% "psnr"
  )
  structure(roc, class = "psnr_roc")
}

#' @rdname psnr_roc
#' @export
print.psnr_roc <- function(x, digits = max(3L, getOption("digits") - 4L), ...) {
  check_print_options(...)
  among <- if (x$type == "response") "those who met each stage" else "all whose result is known"
  cat("Area under the ROC curve, among ", among, ":\n", sep = "")
  print(x$auc, digits = digits, ...)
  invisible(x)
}

#' Odds ratios of a treatment
#'
#' Compares each arm with the reference, in each stage: over all rows, and on either side of the median of each modifier
#' that has a non-zero interaction. Only the first stage compares the groups that were randomised; the later ones
#' condition on results that the treatment may have changed.
#'
#' @param fit A logit fit with a `treatment`, from [psnr()] or [cv.psnr()].
#' @param x The predictors of the subjects to average over. For `plot()`, a result of `psnr_odds()`.
#' @inheritParams predict.psnr
#' @return A data frame of class `psnr_odds`, whose `plot()` is a forest plot: `stage`, `arm`, `modifier` (`NA` for all
#'   rows), `side` (`"all"`; `"low"`, up to the median, or below it if that would be everyone; `"high"`), `n` and
#'   `odds.ratio`, the geometric mean of those rows' odds ratios.
#' @examples
#' set.seed(1)
#' trial <- data.frame(arm = gl(2, 1, 800, c("placebo", "drug")), bmi = rnorm(800, 28, 4), age = rnorm(800, 30, 5))
#' chance <- plogis(0.5 + (trial$arm == "drug") * (0.5 + (trial$bmi - 28) / 4))
#' passed <- rbinom(800, 1, chance) * (1 + rbinom(800, 1, chance))
#' fit <- psnr(trial, passed, treatment = "arm", modifiers = c("bmi", "age"))
#' odds <- psnr_odds(fit, trial)
#' odds
#' plot(odds)
#' table(predict(fit, trial, type = "treatment"))
#' @export
psnr_odds <- function(fit, x, ..., which = NULL, s = NULL) {
  refuse_dots(...)
  cell <- psnr_cell(fit, which, s)
  odds <- list2DF(ask_cell("psnr_odds", cell, resolve_new_data(list(x = x), "x", "offset", cell$fit$design)))
  odds$modifier[odds$side == "all"] <- NA
  structure(odds, class = c("psnr_odds", "data.frame"))
}

#' Compare the variables that fits select
#'
#' Terms are matched by name and stages by position, so the fits may come from different studies.
#'
#' @param ... For `psnr_compare()`, named fits from [psnr()], [cv.psnr()] or [psnr_stagewise()]. For `plot()` it must be
#'   empty.
#' @param x A result of `psnr_compare()`.
#' @param type `"signs"` for the fits' sign maps side by side; `"counts"` for the numbers selected in each stage; or
#'   `"overlap"` for how many of those all fits, some fits and only one fit select.
#' @return A data frame of class `psnr_compare`, with a row for each non-zero slope: `fit`, `stage`, `term` and
#'   `estimate`.
#' @examples
#' sim <- sim_psnr(p = 20, setting = 2, seed = 1)
#' both <- psnr_compare(psnr = psnr(sim$x, sim$y), lasso = psnr_stagewise(sim$x, sim$y, seed = 1))
#' table(both$fit, both$stage)
#' plot(both)
#' plot(both, type = "overlap")
#' @export
psnr_compare <- function(...) {
  fits <- list(...)
  if (is.null(names(fits)) || !all(nzchar(names(fits))) || anyDuplicated(names(fits))) {
    refuse("Give each fit a name of its own, as in psnr_compare(joint = fit, lasso = other).")
  }
  betas <- Map(function(fit, name) cell_coefficients(fit, name = name)$beta, fits, names(fits))
  stages <- colnames(betas[[1L]])
  tables <- Map(betas, names(fits), f = function(beta, name) {
    if (ncol(beta) != length(stages)) {
      refuse(name, ": has ", ncol(beta), " stages, but ", names(fits)[1L], " has ", length(stages), ".")
    }
    if (anyDuplicated(rownames(beta))) refuse(name, ": has repeated column names, so its terms cannot be matched.")
    colnames(beta) <- stages
    data.frame(fit = factor(name, names(fits)), long_coefficients(beta))[c(beta != 0), ]
  })
  table <- do.call(rbind, c(unname(tables), make.row.names = FALSE))
  table$stage <- factor(table$stage, stages)
  structure(table, class = c("psnr_compare", "data.frame"))
}
