# Curves of cross-validation.

draw_cv_curve <- function(axis, cv, options) {
  open_panel(axis, c(cv$cvlo, cv$cvup), unname(cv$name), cv$nzero, options)
  graphics::segments(axis$at, cv$cvlo, axis$at, cv$cvup, col = "grey70")
  graphics::abline(v = axis$at[cv$index], col = accent_colours, lty = c(2L, 3L), lwd = 1.5)
  draw_curves(axis$at, cv$cvm, options, type = "p", col = "grey15", cex = 0.6)
  if (is.null(cv$index)) return()
  graphics::legend(
    emptiest_corner(axis$at, cv), legend = expression(lambda[min], lambda["1se"]), col = accent_colours,
    lty = c(2L, 3L), lwd = 1.5, bg = "white", box.col = "grey80", inset = 0.02
  )
}

# `curves` are those of cross-validation, one for each of `blends`. Lines mark the fits that are `chosen`.
draw_blend_curves <- function(axis, curves, blends, chosen, title, options) {
  part <- function(name) do.call(cbind, lapply(curves, `[[`, name))
  colours <- rep_len(options[["col"]] %||% grDevices::hcl.colors(length(blends) + 1L), length(blends))
  open_panel(axis, c(part("cvlo"), part("cvup")), title, curves[[1L]]$nzero, options)
  shown <- which(!is.na(axis$at))
  for (k in seq_along(curves)) {
    band <- c(curves[[k]]$cvlo[shown], rev(curves[[k]]$cvup[shown]))
    graphics::polygon(axis$at[c(shown, rev(shown))], band, col = grDevices::adjustcolor(colours[k], 0.1), border = NA)
  }
  graphics::abline(v = axis$at[chosen], col = accent_colours, lty = c(2L, 3L), lwd = 1.5)
  style <- draw_curves(axis$at, part("cvm"), options, col = colours)
  graphics::legend(
    emptiest_corner(axis$at, c(curves[[length(curves)]], list(index = chosen))), legend = blends,
    title = expression(gamma), col = colours, lty = style$lty, lwd = style$lwd, bg = "white", box.col = "grey80",
    inset = 0.02
  )
}

emptiest_corner <- function(at, cv) {
  x <- graphics::grconvertX(at, to = "npc")
  top <- graphics::grconvertY(cv$cvup, to = "npc") > 0.75
  bottom <- graphics::grconvertY(cv$cvlo, to = "npc") < 0.25
  covered <- cbind(
    topright = top & x > 0.7, topleft = top & x < 0.3, bottomright = bottom & x > 0.7, bottomleft = bottom & x < 0.3
  )
  covered[cv$index, ] <- cbind(x > 0.7, x < 0.3, x > 0.7, x < 0.3)[cv$index, ]
  names(which.min(colSums(covered, na.rm = TRUE)))
}
