# Base graphics for outcomes in stages. Plots with several panels set par() for themselves, and put it back.

# Okabe and Ito's colours, which stay apart under colour blindness.
group_colours <- function(count) {
  rep_len(c(accent_colours, "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "grey20"), count)
}

label_inches <- function(labels, size = 1) {
  min(max(0, graphics::strwidth(labels, "inches", cex = size)) + 0.3, 0.4 * graphics::par("din")[1L])
}

# Calls draw(m) for each title. `left` is room, in inches, for labels beside the first panel.
in_panels <- function(titles, main, draw, left = 0, ...) {
  columns <- if (left > 0) length(titles) else min(length(titles), 4L)
  old <- graphics::par(c("mfrow", "cex", "mar", "omi", "mgp", "pty"))
  on.exit(graphics::par(old))
  graphics::par(
    mfrow = c(ceiling(length(titles) / columns), columns), cex = 0.8, mgp = c(2.5, 0.7, 0),
    mar = c(4, if (left > 0) 0.5 else 4, 4, 0.8), omi = c(0, left, if (is.null(main)) 0 else 0.4, 0), ...
  )
  for (m in seq_along(titles)) {
    draw(m)
    graphics::title(titles[m], line = 2.2)
  }
  graphics::title(main, outer = TRUE)
}

draw_cell_signs <- function(cell, options) {
  signs <- sign(cell$beta[cell$selected, , drop = FALSE])
  draw_signs(array(signs, c(dim(signs), 1L), c(dimnames(signs), list(NULL))), options)
}

# `signs` is terms by stages by fits. A gap stands between fits.
draw_signs <- function(signs, options) {
  shape <- dim(signs)
  height <- max(shape[1L], 1L)
  size <- min(0.9, 0.75 * graphics::par("pin")[2L] / height / graphics::strheight("M", "inches"))
  old <- graphics::par(mai = replace(graphics::par("mai"), 2L, label_inches(rownames(signs), size)))
  on.exit(graphics::par(old))
  across <- outer(seq_len(shape[2L]), (seq_len(shape[3L]) - 1) * (shape[2L] + 0.5), `+`)
  graphics::plot.new()
  graphics::plot.window(range(across) + c(-0.5, 0.5), c(height + 0.5, 0.5), xaxs = "i", yaxs = "i")
  do.call(graphics::title, c(options[names(options) %in% c("main", "cex.main", "col.main")], line = 2.4), quote = TRUE)
  graphics::axis(1L, across, rep(colnames(signs), shape[3L]), tick = FALSE, line = -0.6, cex.axis = 0.9,
                 las = if (length(across) > 6L) 2L else 1L)
  if (shape[3L] > 1L) graphics::mtext(dimnames(signs)[[3L]], 3L, 0.3, at = colMeans(across), font = 2L)
  if (shape[1L] == 0L) return(graphics::text(mean(across), 1, "No variable is selected"))

  x <- rep(across, each = shape[1L])
  y <- rep(seq_len(shape[1L]), length(across))
  fills <- c(accent_colours[1L], "grey95", accent_colours[2L])[signs + 2]
  graphics::rect(x - 0.5, y - 0.5, x + 0.5, y + 0.5, col = fills, border = "white")
  graphics::text(x, y, c("-", "", "+")[signs + 2], col = "white", font = 2L, cex = size)
  graphics::mtext(rownames(signs), 2L, 0.4, at = seq_len(shape[1L]), las = 1L, cex = size * graphics::par("cex"))
  graphics::legend(
    mean(across), graphics::grconvertY(0, "nfc"), c("positive", "negative"), fill = accent_colours[2:1], border = NA,
    horiz = TRUE, bty = "n", xjust = 0.5, yjust = 0, xpd = NA, cex = 0.9
  )
}

# Chains run along lambda2, or along lambda1 if there is no nesting penalty.
chain_axis <- function(grid) {
  is_convex <- all(grid$lambda2 == 0)
  list(
    at = lambda_axis(if (is_convex) grid$lambda1 else grid$lambda2, -1)$at,
    title = if (is_convex) expression(-log(lambda[1])) else expression(-log(lambda[2])),
    chain = if (is_convex) rep(1L, nrow(grid)) else match(grid$lambda1, unique(grid$lambda1))
  )
}

draw_surface <- function(grid, values, title, marks, errors, options) {
  axis <- chain_axis(grid)
  ends <- cbind(values[marks] - errors, values[marks] + errors)
  settings <- utils::modifyList(list(type = "n", xlab = axis$title, ylab = title, las = 1L), options)
  do.call(graphics::plot.default, c(list(range(axis$at, na.rm = TRUE), range(values, ends)), settings), quote = TRUE)
  chains <- split(seq_along(values), axis$chain)
  colours <- grDevices::hcl.colors(length(chains) + 1L)[seq_along(chains)]
  for (k in seq_along(chains)) {
    cells <- chains[[k]]
    graphics::lines(axis$at[cells], values[cells], type = "o", col = colours[k], pch = 20L, cex = 0.6, lwd = 1.5)
  }
  symbols <- c(1L, 2L)[seq_along(marks)]
  graphics::segments(axis$at[marks], ends[, 1L], y1 = ends[, 2L], col = accent_colours[2L])
  graphics::points(axis$at[marks], values[marks], pch = symbols, cex = 1.8, lwd = 2, col = accent_colours[2L])
  lambda1 <- lapply(if (length(chains) > 1L) unique(grid$lambda1), function(at) bquote(lambda[1] == .(signif(at, 3L))))
  graphics::legend(
    "bottomleft", as.expression(c(lambda1, as.list(names(marks)))), bty = "n", cex = 0.85,
    col = c(colours[seq_along(lambda1)], rep(accent_colours[2L], length(marks))),
    pch = c(rep(20L, length(lambda1)), symbols), lty = rep(1:0, c(length(lambda1), length(marks)))
  )
}

draw_stage_paths <- function(fit, which, options) {
  axis <- chain_axis(fit$grid)
  cells <- seq_along(axis$chain)[axis$chain == axis$chain[which]]
  chosen <- axis$at[which]
  axis$at <- axis$at[cells]
  in_panels(fit$stages, options[["main"]], function(m) {
    beta <- fit$path.beta[, (cells - 1L) * length(fit$stages) + m, drop = FALSE]
    draw_paths(axis, beta, diff(beta@p), NULL, FALSE, options[names(options) != "main"])
    graphics::abline(v = chosen, lty = 2L, col = "grey30")
  })
}

draw_p_values <- function(p_values, terms) {
  heights <- -log10(pmax(p_values, .Machine$double.xmin))
  tested <- which(!is.na(heights))
  bounds <- -log10(0.05 / c(1, max(length(tested), 1L)))
  graphics::plot.default(
    c(0.5, max(length(tested), 1L) + 0.5), c(0, max(bounds, heights[tested])), type = "n", xaxt = "n", xlab = "",
    ylab = expression(-log[10](p)), las = 1L
  )
  graphics::abline(h = bounds, lty = c(3L, 2L), col = "grey40")
  graphics::segments(seq_along(tested), numeric(length(tested)), y1 = heights[tested], col = "grey70")
  graphics::points(heights[tested], pch = 19L, col = accent_colours[1L + (heights[tested] > bounds[2L])])
  graphics::axis(1L, seq_along(tested), terms[tested], las = 2L, cex.axis = 0.85, tick = FALSE, line = -0.4)
}

draw_count_bars <- function(counts) {
  colours <- group_colours(nrow(counts))
  at <- graphics::barplot(
    counts, beside = TRUE, col = colours, border = NA, ylim = c(0, 1.3 * max(counts, 1L)), las = 1L, ylab = "Variables"
  )
  graphics::text(at, counts, counts, pos = 3L, cex = 0.85)
  graphics::legend("top", rownames(counts), fill = colours, border = NA, bty = "n", ncol = min(nrow(counts), 3L))
}
