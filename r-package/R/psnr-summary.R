#' Print and summarise a fit of outcomes in stages
#'
#' The summary lists each stage's subjects and passes and, for each selected variable, its coefficients, its odds ratios
#' and the stages where it enters and drops out. It gives no p-values: see [psnr_stagewise()] for valid ones.
#'
#' @param x,object A fit from [psnr()], [cv.psnr()] or [psnr_stagewise()], or its summary.
#' @inheritParams predict.psnr
#' @inheritParams print.penglm
#' @param ... For `print()`, arguments of [print.default()]. Otherwise it must be empty.
#' @return `print()` returns `x`, invisibly. The summary is a list of `stages` (a data frame of `subjects`, `passed` and
#'   `selected`), `cell` (the row of the grid), the matrices `coefficients` and, for the logit link, `odds.ratio`, and
#'   the stages' names `enters` and `drops`.
#' @examples
#' sim <- sim_psnr(setting = 4, seed = 1)
#' fit <- psnr(sim$x, sim$y)
#' fit
#' summary(fit)
#' @export
summary.psnr <- function(object, which = NULL, ..., s = NULL) {
  refuse_dots(...)
  cell <- cell_coefficients(object, which, s)
  fit <- cell$fit
  coefficients <- cell$beta[cell$selected, , drop = FALSE]
  odds <- if (!is.null(cell$odds.ratio)) array(cell$odds.ratio, dim(coefficients), dimnames(coefficients))
  result <- list(
    model = psnr_description(fit), stages = stage_table(fit, cell$beta), cell = fit[["grid"]][cell$which, ],
    coefficients = coefficients, odds.ratio = odds, enters = fit$stages[cell$enters], drops = fit$stages[cell$drops]
  )
  structure(result, class = "summary.psnr")
}

#' @rdname summary.psnr
#' @export
summary.psnr_stagewise <- summary.psnr

#' @rdname summary.psnr
#' @export
summary.cv.psnr <- function(object, s = NULL, ..., which = NULL) {
  refuse_dots(...)
  summary.psnr(object, which, s = s)
}

#' @rdname summary.psnr
#' @export
print.summary.psnr <- function(x, digits = max(3L, getOption("digits") - 4L), ...) {
  check_print_options(...)
  cat("Model: ", x$model, "\n", if (!is.null(x$cell)) cell_description(x$cell, digits), "\n", sep = "")
  print(x$stages, ...)
  if (nrow(x$coefficients) == 0L) {
    cat("\nNo variable is selected.\n")
    return(invisible(x))
  }
  shown <- function(values) replace(formatC(values, digits, format = "fg", flag = "#"), x$coefficients == 0, ".")
  cat("\nCoefficients:\n")
  drops <- replace(x$drops, is.na(x$drops), "")
  print(noquote(cbind(shown(x$coefficients), enters = x$enters, drops = drops), right = TRUE))
  if (!is.null(x$odds.ratio)) {
    cat("\nOdds ratios:\n")
    print(noquote(shown(x$odds.ratio), right = TRUE))
  }
  if (any(x$cell$lambda2 > 0)) {
    cat("\nThe penalty carries variables into later stages: a carried coefficient is no evidence of an effect.\n")
  }
  invisible(x)
}

#' @rdname summary.psnr
#' @export
print.psnr <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, psnr_description(x))
  cat("Chosen by ", toupper(x$criterion), " from ", nrow(x$grid), " cells. ", sep = "")
  cat(cell_description(x$grid[x$best, ], digits), "\n", sep = "")
  print(stage_table(x), ...)
  invisible(x)
}

#' @rdname summary.psnr
#' @export
print.cv.psnr <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, psnr_description(x$fit))
  cat("Measure: held-out deviance of a subject\n\n")
  choices <- data.frame(cell = x$index, x$fit$grid[x$index, c("lambda1", "lambda2", "df", "nvar")])
  print(cbind(choices, cvm = x$cvm[x$index], cvsd = x$cvsd[x$index]), digits = digits, ...)
  invisible(x)
}

#' @rdname summary.psnr
#' @export
print.psnr_stagewise <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, psnr_description(x))
  cat("\n")
  stages <- stage_table(x)
  stages$lambda <- x$lambda
  print(stages, digits = digits, ...)
  invisible(x)
}

#' Fits of outcomes in stages as data frames
#'
#' @param x,object A fit from [psnr()], [cv.psnr()] or [psnr_stagewise()].
#' @inheritParams predict.psnr
#' @inheritParams tidy.penglm
#' @return
#' * `tidy()` of a fit has a row for each coefficient: `stage`, `term` and `estimate`, and for maximum likelihood
#'   `std.error`, `p.value` and `p.adjusted`.
#' * `tidy()` of a cross-validated fit is the grid, with the held-out deviance as `estimate`, and its `std.error`.
#' * `glance()` has one row: the chosen cell of the grid, if there is one, and `nobs`.
#' * `nobs()` is the number of rows used.
#' @examples
#' sim <- sim_psnr(p = 12, seed = 1)
#' fit <- psnr(sim$x, sim$y)
#' head(tidy(fit))
#' glance(fit)
#' @export
tidy.psnr <- function(x, which = NULL, return_zeros = FALSE, ...) {
  refuse_dots(...)
  estimates <- coef.psnr(x, which)
  table <- long_coefficients(estimates)
  if (!is.null(x[["se"]])) {
    tests <- lapply(x[c("se", "p.value", "p.adjusted")], function(values) c(rbind(NA, values)))
    table[c("std.error", "p.value", "p.adjusted")] <- tests
  }
  kept <- as_flag(return_zeros, "return_zeros") | c(estimates != 0 | row(estimates) == 1L)
  list2DF(lapply(table, `[`, kept))
}

#' @rdname tidy.psnr
#' @export
tidy.psnr_stagewise <- tidy.psnr

#' @rdname tidy.psnr
#' @export
tidy.cv.psnr <- function(x, ...) {
  refuse_dots(...)
  cbind(x$fit$grid, estimate = x$cvm, std.error = x$cvsd)
}

#' @rdname tidy.psnr
#' @export
glance.psnr <- function(x, ...) {
  refuse_dots(...)
  list2DF(c(x$grid[x$best, ], nobs = nobs.psnr(x)))
}

#' @rdname tidy.psnr
#' @export
glance.cv.psnr <- function(x, s = NULL, ...) {
  refuse_dots(...)
  list2DF(c(tidy.cv.psnr(x)[psnr_cell(x, s = s)$which, ], nobs = nobs.psnr(x)))
}

#' @rdname tidy.psnr
#' @export
glance.psnr_stagewise <- function(x, ...) {
  refuse_dots(...)
  list2DF(list(method = x$method, df = sum(x$beta != 0), nobs = nobs.psnr(x)))
}

#' @rdname tidy.psnr
#' @export
nobs.psnr <- function(object, ...) {
  refuse_dots(...)
  psnr_cell(object)$fit$nobs[[1L]]
}

#' @rdname tidy.psnr
#' @export
nobs.cv.psnr <- nobs.psnr

#' @rdname tidy.psnr
#' @export
nobs.psnr_stagewise <- nobs.psnr

long_coefficients <- function(estimates) {
  list(stage = colnames(estimates)[col(estimates)], term = rownames(estimates)[row(estimates)], estimate = c(estimates))
}

stage_table <- function(fit, beta = fit$beta) {
  data.frame(subjects = fit$nobs, passed = fit$events, selected = colSums(beta != 0), row.names = fit$stages)
}

psnr_description <- function(fit) {
  kind <- if (inherits(fit, "psnr")) "sequentially nested" else paste("stagewise", fit$method)
  paste0(kind, ", ", fit$link, " link; n = ", fit$nobs[[1L]], dropped_note(fit), ", p = ", nrow(fit$beta))
}

cell_description <- function(cell, digits) {
  paste0(
    "Cell ", row.names(cell), ": lambda1 = ", signif(cell$lambda1, digits),
    ", lambda2 = ", signif(cell$lambda2, digits), if (!cell$converged) " (not converged)", "\n"
  )
}
