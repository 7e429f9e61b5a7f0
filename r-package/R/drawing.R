# Base graphics for any estimator. An axis is list(at, title), with a position for each fit, and with `limits` if it
# runs backwards. No function here changes par(), so users can add to a plot and arrange several.

accent_colours <- c("#0072B2", "#D55E00")

lambda_axis <- function(lambda, sign, log_l = TRUE) {
  if (!is.numeric(sign) || length(sign) != 1L || !sign %in% c(-1, 1)) {
    refuse("sign.lambda: must be -1 or 1, not ", described(sign), ".")
  }
  if (!as_flag(log_l, "log.l")) {
    return(list(at = lambda, title = expression(lambda), limits = if (sign < 0) rev(range(lambda, na.rm = TRUE))))
  }
  if (!any(lambda > 0)) refuse("x: there is no positive lambda to put on a log axis.")
  if (any(lambda == 0)) warn("The fit at lambda 0 is not drawn, because the axis is logarithmic.")
  list(
    at = sign * log(replace(lambda, lambda == 0, NA)),
    title = if (sign < 0) expression(-log(lambda)) else expression(log(lambda))
  )
}

# The graphics functions would only warn of a misspelt name.
graphical_options <- function(...) {
  known <- c("main", "sub", "xlab", "ylab", "xlim", "ylim", "axes", "frame.plot", names(graphics::par()))
  unknown <- setdiff(...names() %||% character(...length()), known)
  if (length(unknown) > 0L) refuse_unknown(unknown[1L], c(known, names(formals(sys.function(sys.parent())))))
  list(...)
}

# `counts` go along the top. `background` is called before the axes are drawn.
open_panel <- function(axis, heights, title, counts, options, background = function() NULL) {
  defaults <- list(xlab = axis$title, ylab = title, xlim = axis$limits, las = 1L)
  settings <- utils::modifyList(defaults, options[setdiff(names(options), c("main", "col", "lty", "lwd", "pch"))])
  panel <- function(...) {
    graphics::plot.default(range(axis$at, na.rm = TRUE), range(heights, finite = TRUE), type = "n", ...,
                           panel.first = background())
  }
  do.call(panel, settings, quote = TRUE)
  if (!is.null(counts) && !isFALSE(options[["axes"]])) draw_counts(axis$at, counts, options)
  title_style <- options[intersect(names(options), c("cex.main", "col.main", "font.main", "adj", "family"))]
  do.call(graphics::title, c(list(main = options[["main"]], line = 2.4), title_style), quote = TRUE)
}

# Each count stands over a fit that has it, and as many are shown as there is room for.
draw_counts <- function(at, counts, options) {
  size <- 0.85 * (options[["cex.axis"]] %||% graphics::par("cex.axis"))
  spacing <- max(graphics::strwidth(paste0(max(counts), "MM"), "inches", cex = size), graphics::par("pin")[1L] / 12)
  inches <- graphics::grconvertX(at, to = "inches")
  fits <- integer()
  for (fit in which(!is.na(at))) {
    if (all(abs(inches[fit] - inches[fits]) >= spacing)) fits <- c(fits, fit)
  }
  graphics::axis(3L, at[fits], counts[fits], cex.axis = size, col.axis = "grey30", tcl = -0.25, mgp = c(3, 0.5, 0))
}

# Returns the style used, which is `...` unless the user's `options` say otherwise.
draw_curves <- function(at, heights, options, ...) {
  style <- list(type = if (sum(!is.na(at)) > 1L) "l" else "p", lty = 1L, lwd = 1.8, pch = 19L)
  style <- utils::modifyList(style, list(...))
  style <- utils::modifyList(style, options[intersect(names(options), c("col", "lty", "lwd", "pch", "cex"))])
  do.call(graphics::matlines, c(list(at, heights), style))
  style
}

# Curves that end side by side get hues far apart.
path_colours <- function(ends) {
  golden_angle <- 137.5
  grDevices::hcl(h = 250 + golden_angle * (rank(ends, ties.method = "first") - 1), c = 70, l = 52)
}

label_size <- 0.75

# Calls a graphics function with `...`, where the user's `options` do not say otherwise.
draw_with <- function(draw, options, ...) {
  settings <- list(..., las = 1L)
  do.call(draw, c(settings[!names(settings) %in% names(options)], options), quote = TRUE)
}

# `survival` has a row for each curve, and a column for each of `times`.
draw_survival_curves <- function(times, survival, options) {
  axis <- list(at = c(0, times), title = "Time")
  open_panel(axis, c(0, 1), "Probability of survival", NULL, options)
  colours <- path_colours(seq_len(nrow(survival)))
  style <- draw_curves(axis$at, rbind(1, t(survival)), options, type = "s", col = colours)
  if (nrow(survival) %in% 2:12) {
    graphics::legend(
      "topright", rownames(survival) %||% paste("Row", seq_len(nrow(survival))),
      col = style$col, lty = style$lty, lwd = style$lwd, bty = "n", inset = 0.02
    )
  }
}
