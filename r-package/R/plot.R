#' Plot a path, a cross-validation curve or false discovery rates
#'
#' The top axis counts the non-zero coefficients. On a path, grey marks the fits that are not locally convex. On a
#' cross-validation curve, bars reach one standard error either side. A fit at lambda 0 has no place on a log axis, and
#' is left out with a warning.
#'
#' @param x A result of [penglm()], [cv.penglm()] or [mfdr()].
#' @param xvar The horizontal axis: `"lambda"` (its logarithm), `"norm"` (the sum of the coefficients' absolute values)
#'   or `"dev"` (the share of deviance explained).
#' @param label Whether to name the curves at their ends. If there is no room for all, the largest are named.
#' @param sign.lambda -1 to plot against `-log(lambda)`, so that models grow to the right, or 1 for `log(lambda)`.
#' @param ... Graphical parameters, such as `main`, `xlim`, `col` and `lwd`.
#' @param type.coef Not supported yet: must be `"coef"`.
#' @param type `"mFDR"` for the rate, or `"EF"` for the numbers selected and expected to be false.
#' @return `x`, invisibly.
#' @examples
#' cv <- cv.penglm(mpg ~ ., data = mtcars, penalty = "MCP", seed = 1)
#' plot(cv)
#' plot(cv$fit, label = TRUE)
#' plot(mfdr(cv), type = "EF")
#' @export
plot.penglm <- function(x, xvar = "lambda", label = FALSE, sign.lambda = -1, ..., type.coef = "coef") {
  check_reserved(type.coef, "type.coef", "coef")
  axis <- switch(as_choice(xvar, "xvar", c("lambda", "norm", "dev")),
    lambda = lambda_axis(x$lambda, sign.lambda),
    norm = list(at = Matrix::colSums(abs(x$beta)), title = "L1 norm"),
    dev = list(at = x$dev.ratio, title = "Share of deviance explained")
  )
  draw_paths(axis, x$beta, x$df, x$convex.min, as_flag(label, "label"), graphical_options(...))
  invisible(x)
}

#' @rdname plot.penglm
#' @export
plot.cv.penglm <- function(x, sign.lambda = -1, ...) {
  draw_cv_curve(lambda_axis(x$lambda, sign.lambda), x, graphical_options(...))
  invisible(x)
}

#' @rdname plot.penglm
#' @export
plot.nativepen_mfdr <- function(x, type = "mFDR", sign.lambda = -1, ...) {
  axis <- lambda_axis(x$lambda, sign.lambda)
  options <- graphical_options(...)
  if (as_choice(type, "type", c("mFDR", "EF")) == "mFDR") {
    open_panel(axis, c(0, 1), "Marginal false discovery rate", x$S, options)
    draw_curves(axis$at, x$mFDR, options, col = accent_colours[1L])
  } else {
    open_panel(axis, c(0, x$S), "Number of columns", x$S, options)
    style <- draw_curves(axis$at, cbind(x$S, x$EF), options, col = accent_colours)
    graphics::legend(
      if (sign.lambda < 0) "topleft" else "topright", c("Selected", "Expected to be false"),
      col = style$col, lty = style$lty, lwd = style$lwd, bty = "n"
    )
  }
  invisible(x)
}
