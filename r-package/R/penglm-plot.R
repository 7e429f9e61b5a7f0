#' Plot a path, a cross-validation curve or false discovery rates
#'
#' The top axis counts the non-zero coefficients. On a path, grey marks the fits that are not locally convex. On a
#' cross-validation curve, bars reach one standard error either side. A fit at lambda 0 has no place on a log axis, and
#' is left out with a warning. A path of several classes or responses makes a plot for each, and a relaxed
#' cross-validation a curve for each blend.
#'
#' @param x A result of [penglm()], [cv.penglm()] or [mfdr()].
#' @param xvar The horizontal axis: `"lambda"` (its logarithm), `"norm"` (the sum of the coefficients' absolute values)
#'   or `"dev"` (the share of deviance explained).
#' @param label Whether to name the curves at their ends. If there is no room for all, the largest are named.
#' @param sign.lambda -1 to plot against `-log(lambda)`, so that models grow to the right, or 1 for `log(lambda)`.
#' @param ... Graphical parameters, such as `main`, `xlim`, `col` and `lwd`.
#' @param type.coef With several classes or responses, `"coef"` for a plot of each, or `"2norm"` for one plot of each
#'   column's Euclidean norm over them.
#' @param gamma For a fit made with `relax`, the blend to draw.
#' @param log.l Whether the axis of lambda is logarithmic.
#' @param shade Whether to mark the fits that are not locally convex.
#' @param alpha The opacity of the curves, from 0 to 1.
#' @param type What goes on the vertical axis. For cross-validation: `"cve"`, the measure; or the `"rsq"`, `"snr"`,
#'   `"scale"` (sigma) or `"pred"` (error rate) of [summary.cv.penglm()]; or `"all"`, for a plot of each that the family
#'   has. For [mfdr()]: `"mFDR"`, the rate, or `"EF"`, the numbers selected and expected to be false.
#' @param selected,vertical.line,se.bands,legend Whether to draw the counts on top, the lines at the chosen lambdas,
#'   the standard errors, and the legend.
#' @return `x`, invisibly.
#' @examples
#' cv <- cv.penglm(mpg ~ ., data = mtcars, penalty = "MCP", seed = 1)
#' plot(cv)
#' plot(cv$fit, label = TRUE)
#' plot(mfdr(cv), type = "EF")
#'
#' plot(penglm(Species ~ ., data = iris, family = "multinomial"), type.coef = "2norm", label = TRUE)
#' plot(cv.penglm(mpg ~ ., data = mtcars, relax = TRUE, seed = 1))
#' @export
plot.penglm <- function(x, xvar = "lambda", label = FALSE, sign.lambda = -1, ..., type.coef = "coef", gamma = NULL,
                        log.l = TRUE, shade = TRUE, alpha = 1) {
  options <- graphical_options(...)
  if (!is.numeric(alpha) || length(alpha) != 1L || !isTRUE(alpha >= 0 && alpha <= 1)) {
    refuse("alpha: must be an opacity from 0 to 1, not ", described(alpha), ".")
  }
  paths <- by_output(x$beta)
  if (!is.null(gamma)) {
    blend <- call_engine("penglm_predict", list(fit = engine_fit(x), gamma = gamma, type = "coefficients"))
    paths <- by_output(labelled_path(blend, x, column_labels(x), NULL)$beta)
  }
  axis <- switch(as_choice(xvar, "xvar", c("lambda", "norm", "dev")),
    lambda = lambda_axis(x$lambda, sign.lambda, log.l),
    norm = list(at = Reduce(`+`, lapply(paths, function(beta) Matrix::colSums(abs(beta)))), title = "L1 norm"),
    dev = list(at = x$dev.ratio, title = "Share of deviance explained")
  )
  draw <- function(beta, counts, title) {
    convex_min <- if (as_flag(shade, "shade")) x$convex.min
    draw_paths(axis, beta, counts, convex_min, as_flag(label, "label"), options, title, alpha)
  }
  if (as_choice(type.coef, "type.coef", c("coef", "2norm")) == "2norm") {
    draw(sqrt(Reduce(`+`, lapply(paths, `^`, 2))), x$df, "Norm of the coefficients")
  } else if (is.list(x$beta)) {
    for (k in seq_along(paths)) draw(paths[[k]], x$dfmat[k, ], paste("Coefficient:", x$classnames[k]))
  } else {
    draw(paths[[1L]], x$df, "Coefficient")
  }
  invisible(x)
}

#' @rdname plot.penglm
#' @export
plot.cv.penglm <- function(x, sign.lambda = -1, ..., type = "cve", log.l = TRUE, selected = TRUE, vertical.line = TRUE,
                           se.bands = TRUE) {
  options <- graphical_options(...)
  axis <- lambda_axis(x$lambda, sign.lambda, log.l)
  curves <- held_out_curves(x)
  type <- as_choice(type, "type", c(names(curves), "all"))
  trimmed <- function(curve) {
    if (!as_flag(se.bands, "se.bands") || is.null(curve$cvlo)) curve[c("cvlo", "cvup")] <- curve["cvm"]
    curve$nzero <- if (as_flag(selected, "selected")) x$nzero
    curve
  }
  has_lines <- as_flag(vertical.line, "vertical.line")
  for (name in if (type == "all") names(curves) else type) {
    if (name == "cve" && !is.null(x[["relaxed"]])) {
      chosen <- if (has_lines) x$relaxed$index[, 1L]
      draw_blend_curves(axis, lapply(x$relaxed$statlist, trimmed), x$relaxed$gamma, chosen, unname(x$name), options)
    } else {
      draw_cv_curve(axis, c(trimmed(curves[[name]]), list(index = if (has_lines) x$index)), options)
    }
  }
  invisible(x)
}

# Those that the family has, by ncvreg's names.
held_out_curves <- function(cv) {
  curves <- list(
    cve = cv[c("cvm", "cvlo", "cvup", "name")], rsq = list(cvm = cv$r.squared, name = "R-squared"),
    snr = list(cvm = cv$snr, name = "Signal-to-noise ratio"), scale = list(cvm = cv$sigma, name = "Sigma"),
    pred = list(cvm = cv$pe, name = "Error rate")
  )
  Filter(function(curve) !is.null(curve$cvm), curves)
}

#' @rdname plot.penglm
#' @export
plot.nativepen_mfdr <- function(x, type = "mFDR", sign.lambda = -1, ..., log.l = TRUE, selected = TRUE, legend = TRUE) {
  axis <- lambda_axis(x$lambda, sign.lambda, log.l)
  options <- graphical_options(...)
  counts <- if (as_flag(selected, "selected")) x$S
  has_legend <- as_flag(legend, "legend")
  if (as_choice(type, "type", c("mFDR", "EF")) == "mFDR") {
    open_panel(axis, c(0, 1), "Marginal false discovery rate", counts, options)
    draw_curves(axis$at, x$mFDR, options, col = accent_colours[1L])
    return(invisible(x))
  }
  open_panel(axis, c(0, x$S), "Number of columns", counts, options)
  style <- draw_curves(axis$at, cbind(x$S, x$EF), options, col = accent_colours)
  if (has_legend) {
    graphics::legend(
      if (sign.lambda < 0) "topleft" else "topright", c("Selected", "Expected to be false"),
      col = style$col, lty = style$lty, lwd = style$lwd, bty = "n"
    )
  }
  invisible(x)
}
