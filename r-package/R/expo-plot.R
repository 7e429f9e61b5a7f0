#' Plot a step that prepared exposures
#'
#' * [expo_lod()]: each column's share under its limit of detection, with a line at `max.below`.
#' * [expo_log()]: the correlations of the new columns, each over the rows that have both values.
#' * [expo_lipid()]: each column's kappa with its 95% interval.
#' * [expo_screen()]: a panel for each column, with its curve, two standard errors either side, and its cut.
#'
#' @param x A result of one of those functions.
#' @param which The columns to draw, by name or position. By default those that were cut, or if none was, all that were
#'   tested; the 16 with the least p-values, if there are more.
#' @param ... Graphical parameters, such as `main`.
#' @return `x`, invisibly; but for `expo_log()`, the correlations.
#' @examples
#' pbc <- survival::pbc[1:312, ]
#' logged <- expo_log(pbc[c("bili", "chol", "copper", "alk.phos", "ast", "trig")])
#' plot(logged)
#' plot(expo_screen(logged$x, survival::Surv(pbc$time, pbc$status == 2)), which = 1:4)
#' @export
plot.expo_screen <- function(x, which = NULL, ...) {
  options <- graphical_options(...)
  in_grid(screened_columns(x, which), "Exposure", "Log hazard ratio", options, function(j, options) {
    band <- x$curve[, j] + outer(x$se[, j], c(-2, 2))
    # The band flares at the ends, where there are few rows.
    heights <- range(x$curve[, j]) + c(-2, 2) * stats::median(x$se[, j])
    draw_with(
      graphics::plot.default, options, range(x$grid[, j]), heights, type = "n", xlab = "", ylab = "", font.main = 1L,
      cex.main = 1, main = paste0(column_labels(x)[j], " (p = ", signif(x$p.value[[j]], 2L), ")")
    )
    graphics::polygon(c(x$grid[, j], rev(x$grid[, j])), c(band[, 1L], rev(band[, 2L])), col = "grey90", border = NA)
    graphics::abline(h = 0, col = "grey70")
    graphics::abline(v = x$cut[[j]], col = accent_colours[2L], lty = 2L, lwd = 1.5)
    draw_curves(x$grid[, j], x$curve[, j], options, col = accent_colours[1L])
    graphics::box()
  })
  invisible(x)
}

screened_columns <- function(screen, which) {
  tested <- seq_along(screen$p.value)[!is.na(screen$p.value)]
  if (length(tested) == 0L) refuse("x: no column was tested, so there is no curve to draw.")
  if (is.null(which)) {
    shown <- if (any(screen$flagged)) tested[screen$flagged[tested]] else tested
    return(sort(utils::head(shown[order(screen$p.value[shown])], 16L)))
  }
  shown <- if (is.character(which)) match(which, column_labels(screen)) else which
  if (!is.numeric(shown) || length(shown) == 0L || !all(shown %in% tested)) {
    refuse("which: must give the names or positions of columns that were tested, not ", described(which), ".")
  }
  shown
}

#' @rdname plot.expo_screen
#' @export
plot.expo_log <- function(x, ...) {
  options <- graphical_options(...)
  correlations <- call_engine("expo_correlations", list(x = as.matrix(x$x)))$correlations
  labels <- column_labels(x)
  places <- seq_along(labels)
  edges <- c(0, places) + 0.5
  colours <- grDevices::hcl.colors(41L, "Blue-Red 3")
  size <- max(min(0.9, 25 / length(labels)), 0.4)
  room <- min(max(graphics::strwidth(labels, "inches", cex = size)) + 0.3, 0.3 * min(graphics::par("fin")))
  old <- graphics::par(mai = c(room, room, 0.5, 1))
  on.exit(graphics::par(old))
  draw_with(
    graphics::image.default, options, edges, edges, correlations[, rev(places), drop = FALSE], zlim = c(-1, 1),
    col = colours, axes = FALSE, xlab = "", ylab = ""
  )
  graphics::axis(1L, places, labels, tick = FALSE, las = 2L, cex.axis = size, line = -0.5)
  graphics::axis(2L, places, rev(labels), tick = FALSE, las = 2L, cex.axis = size, line = -0.5)
  graphics::legend(
    max(edges), max(edges), seq(1, -1, by = -0.5), fill = colours[seq(41L, 1L, by = -10L)], title = "r", bty = "n",
    xpd = TRUE, cex = 0.85
  )
  invisible(structure(correlations, dimnames = list(labels, labels)))
}

#' @rdname plot.expo_screen
#' @export
plot.expo_lod <- function(x, ...) {
  draw_by_exposure(x, x$below, graphical_options(...), xlim = 0:1, xlab = "Share under the limit of detection")
  if (x$max.below < 1) graphics::abline(v = x$max.below, col = accent_colours[2L], lty = 2L, lwd = 1.5)
  invisible(x)
}

#' @rdname plot.expo_screen
#' @export
plot.expo_lipid <- function(x, ...) {
  draw_by_exposure(x, x$kappa, graphical_options(...), xlim = range(x$lower, x$upper), xlab = expression(kappa))
  graphics::segments(x$lower, rev(seq_along(x$kappa)), x$upper, col = accent_colours[1L], lwd = 1.5)
  invisible(x)
}

draw_by_exposure <- function(expo, values, options, ...) {
  draw_with(graphics::dotchart, options, rev(unname(values)), labels = rev(column_labels(expo)), pch = 19L, ...)
}
