#' Print a fit
#'
#' A path shows the number of non-zero coefficients and the percentage of deviance explained at each lambda. A
#' cross-validated fit shows its two choices of lambda.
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
  print_heading(x$call, x)
  cat("\n")
  path <- list(Df = x$df, `%Dev` = round(100 * x$dev.ratio, 2L), Lambda = signif(x$lambda, digits))
  print(list2DF(path), digits = max(digits, 4L), ...)
  if (!is.null(x$convex.min)) cat("\nNot locally convex from fit ", x$convex.min, " on.\n", sep = "")
  invisible(x)
}

#' @rdname print.penglm
#' @export
print.cv.penglm <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, x$fit)
  cat("Measure: ", x$name, "\n\n", sep = "")
  print(choices_table(x), digits = digits, ...)
  invisible(x)
}

choices_table <- function(cv) {
  at <- cv$index[, 1L]
  data.frame(
    Lambda = cv$lambda[at], Index = at, Measure = cv$cvm[at], SE = cv$cvsd[at], Nonzero = cv$nzero[at],
    row.names = names(at)
  )
}

print_heading <- function(call, fit) {
  cat("\nCall: ", paste(deparse(call), collapse = "\n"), "\n\n", "Model: ", model_description(fit), "\n", sep = "")
}

model_description <- function(fit) {
  dropped <- if (length(fit$dropped) > 0L) paste0(" (", length(fit$dropped), " dropped for missing values)")
  event <- if (!is.null(fit$classnames)) paste0("; event ", quoted(fit$classnames[2L]))
  paste0(model_label(fit), "; n = ", fit$nobs, dropped, ", p = ", fit$dim[1L], event)
}

# print() hands its own options down to the methods for a list's elements, so these must be let through.
check_print_options <- function(...) {
  known <- union(names(formals(print.default)), names(formals(print.data.frame)))
  unknown <- setdiff(...names() %||% character(...length()), known)
  if (length(unknown) > 0L) refuse_unknown(unknown[1L], setdiff(known, "x"))
}
