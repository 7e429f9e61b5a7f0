# Plots that set par() for themselves, and put it back.

# Calls draw(item, options) for each of `items`, in a grid that has one title for each axis.
in_grid <- function(items, xlab, ylab, options, draw) {
  old <- graphics::par(
    mfrow = grDevices::n2mfrow(length(items)), mar = c(2.5, 3.2, 1.8, 0.6), mgp = c(2, 0.6, 0),
    oma = c(1.5, 1.5, if (is.null(options[["main"]])) 0 else 2, 0)
  )
  on.exit(graphics::par(old))
  for (item in items) draw(item, options[!names(options) %in% c("main", "xlab", "ylab")])
  graphics::mtext(options[["xlab"]] %||% xlab, 1L, outer = TRUE, line = 0.2, cex = 0.9)
  graphics::mtext(options[["ylab"]] %||% ylab, 2L, outer = TRUE, line = 0.2, cex = 0.9)
  graphics::title(options[["main"]], outer = TRUE)
}

# A line for each term, the first on top, with a point on it.
draw_terms <- function(labels, points, from, to, title, options, filled = TRUE) {
  if (length(points) == 0L) refuse("x: no term is ever selected, so there is nothing to draw.")
  heights <- rev(seq_along(labels))
  margins <- graphics::par("mai")
  needed <- max(graphics::strwidth(labels, "inches", cex = label_size)) + 0.3
  before <- graphics::par(mai = replace(margins, 2L, max(margins[2L], min(needed, graphics::par("fin")[1L] / 2))))
  on.exit(graphics::par(before))
  axis <- list(at = c(0, from, to, points), title = title)
  open_panel(axis, c(0.5, length(labels) + 0.5), "", NULL, utils::modifyList(list(yaxt = "n"), options), function() {
    graphics::abline(v = 0, col = "grey70")
  })
  graphics::axis(2L, heights, labels, las = 1L, tick = FALSE, cex.axis = label_size, mgp = c(3, 0.3, 0), gap.axis = -1)
  colour <- options[["col"]] %||% accent_colours[1L]
  graphics::segments(from, heights, to, heights, col = colour, lwd = options[["lwd"]] %||% 1.8)
  graphics::points(points, heights, col = colour, pch = options[["pch"]] %||% 21L, bg = ifelse(filled, colour, "white"))
}
