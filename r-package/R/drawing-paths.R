# Coefficients along a path, with names at their ends.

draw_paths <- function(axis, beta, counts, convex_min, label, options, title = "Coefficient", opacity = 1) {
  shown <- which(!is.na(axis$at))
  paths <- t(as.matrix(beta[unique(nonzero_entries(beta)$row), , drop = FALSE]))
  ends <- paths[max(shown), ]
  labels <- if (label) colnames(paths)
  side <- if (axis$at[max(shown)] < axis$at[1L]) -1 else 1
  is_backwards <- !is.null(axis$limits)
  if (length(labels) > 0L) axis$limits <- sort(with_room_for(labels, axis$at, side), decreasing = is_backwards)
  open_panel(axis, c(0, paths[shown, ]), title, counts, options, function() {
    if (!is.null(convex_min) && convex_min %in% shown) shade_between(axis$at[shown[shown >= convex_min]])
    graphics::lines(range(axis$at[shown]), c(0, 0), col = "grey70")
  })
  if (ncol(paths) == 0L) return()
  colours <- rep_len(options[["col"]] %||% path_colours(ends), length(ends))
  draw_curves(axis$at, paths, replace(options, "col", list(grDevices::adjustcolor(colours, opacity))))
  if (label) draw_end_labels(axis$at[max(shown)], ends, labels, colours, if (is_backwards) -side else side)
}

# The same for a fit with a dense `beta` and the `index` of its chosen lambda.
draw_chosen_path <- function(fit, axis, label, options) {
  at <- which(fit$beta != 0, arr.ind = TRUE)
  beta <- sparseMatrix(at[, 1L], at[, 2L], x = fit$beta[at], dims = dim(fit$beta), dimnames = dimnames(fit$beta))
  draw_paths(axis, beta, fit$df, NULL, label, options)
  mark_choice(axis$at[fit$index])
}

mark_choice <- function(at) {
  graphics::abline(v = at, col = accent_colours[1L], lty = 2L, lwd = 1.5)
}

shade_between <- function(at) {
  limits <- graphics::par("usr")
  graphics::rect(min(at), limits[3L], max(at), limits[4L], col = "grey92", border = NA)
}

with_room_for <- function(labels, at, side) {
  inches <- max(graphics::strwidth(labels, "inches", cex = label_size)) + 0.15
  share <- min(inches / graphics::par("pin")[1L], 0.4)
  limits <- range(at, na.rm = TRUE)
  limits + diff(limits) * share / (1 - share) * if (side > 0) c(0, 1) else c(-1, 0)
}

draw_end_labels <- function(at, ends, labels, colours, side) {
  gap <- 1.35 * abs(graphics::strheight("M", cex = label_size))
  limits <- sort(graphics::par("usr")[3:4]) + 0.7 * c(gap, -gap)
  visible <- which(ends != 0 & ends >= limits[1L] - gap & ends <= limits[2L] + gap)
  named <- utils::head(visible[order(-abs(ends[visible]))], max(floor(0.8 * diff(limits) / gap), 1))
  if (length(named) == 0L) return()
  named <- named[order(ends[named])]
  # The nearest heights, in least squares, that keep the order and lie a gap apart.
  steps <- gap * (seq_along(named) - 1)
  heights <- pmin(pmax(stats::isoreg(ends[named] - steps)$yf, limits[1L]), limits[2L] - max(steps)) + steps
  leader <- side * graphics::xinch(0.15)
  graphics::segments(at, ends[named], at + leader, heights, col = colours[named], lwd = 0.5)
  graphics::text(
    at + 1.2 * leader, heights, labels[named], adj = c(side < 0, 0.5), cex = label_size, col = colours[named]
  )
}
