#' Print a fit
#'
#' A path shows the number of non-zero coefficients and the percentage of deviance explained at each lambda. A
#' relaxed fit adds the percentage for its refits, as `%Dev R`. A cross-validated fit shows its two choices of lambda.
#'
#' @param x A fit from [penglm()] or [cv.penglm()].
#' @param digits The number of significant digits.
#' @param ... Arguments of [print.default()], such as `max`.
#' @return `x`, invisibly.
#' @examples
#' penglm(mpg ~ ., data = mtcars, nlambda = 8)
#' @export
print.penglm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, model_description(x))
  cat("\n")
  path <- list(Df = x$df, `%Dev` = round(100 * x$dev.ratio, 2L), Lambda = signif(x$lambda, digits))
  if (!is.null(x[["relaxed"]])) {
    path <- append(path, list(`%Dev R` = round(100 * x$relaxed$dev.ratio[match(x$lambda, x$relaxed$lambda)], 2L)), 2L)
  }
  print(list2DF(path), digits = max(digits, 4L), ...)
  if (!is.null(x$convex.min)) cat("\nNot locally convex from fit ", x$convex.min, " on.\n", sep = "")
  invisible(x)
}

#' @rdname print.penglm
#' @export
print.cv.penglm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, model_description(x$fit))
  cat("Measure: ", x$name, "\n\n", sep = "")
  print(choices_table(x), digits = digits, ...)
  invisible(x)
}

choices_table <- function(cv) {
  relaxed <- cv[["relaxed"]]
  at <- (relaxed %||% cv)$index[, 1L]
  curves <- if (is.null(relaxed)) list(cv, cv) else relaxed$statlist[relaxed$index[, 2L]]
  chosen <- function(field) c(curves[[1L]][[field]][at[1L]], curves[[2L]][[field]][at[2L]])
  table <- data.frame(
    Lambda = chosen("lambda"), Index = at, Measure = chosen("cvm"), SE = chosen("cvsd"), Nonzero = chosen("nzero"),
    row.names = names(at)
  )
  if (is.null(relaxed)) table else cbind(Gamma = relaxed$gamma[relaxed$index[, 2L]], table)
}

model_description <- function(fit) {
  outcome <- if (is.list(fit$beta)) {
    paste0("; ", length(fit$beta), if (fit$family == "multinomial") " classes" else " responses")
  } else if (!is.null(fit$classnames)) {
    paste0("; event ", quoted(fit$classnames[2L]))
  }
  relaxed <- if (!is.null(fit[["relaxed"]])) "relaxed "
  paste0(relaxed, model_label(fit), "; n = ", fit$nobs, dropped_note(fit), ", p = ", fit$dim[1L], outcome)
}

# For example "binomial elastic net (alpha = 0.5)".
model_label <- function(fit) {
  kind <- if (fit$alpha == 0) "ridge" else if (fit$alpha < 1) "elastic net" else "lasso"
  penalty <- switch(fit$penalty, lasso = kind, adaptive = paste("adaptive", kind), fit$penalty)
  settings <- c(gamma = fit$gamma, tau = fit[["tau"]], alpha = if (fit$alpha > 0 && fit$alpha < 1) fit$alpha)
  paste0(family_label(fit), " ", penalty, in_brackets(sprintf("%s = %.4g", names(settings), settings)))
}

family_label <- function(fit) {
  if (is_cox(fit)) {
    ties <- switch(fit$cox.ties, efron = "Efron's ties", order = "ties by row order")
    return(paste0(if (fit$stratified) "stratified ", "Cox", in_brackets(ties)))
  }
  details <- c(sprintf("%s link", fit[["link"]]), sprintf("theta = %.4g", fit[["theta"]]))
  paste0(if (isTRUE(fit[["grouped"]])) "grouped ", fit$family, in_brackets(details))
}
