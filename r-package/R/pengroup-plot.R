#' Plot a group penalty, its cross-validation or its splits
#'
#' The top axis counts the penalised groups in the model. A cross-validated fit has a curve for each `lambda2`, with
#' bars of one standard error on the best.
#'
#' @param x A result of [pengroup()], [cv.pengroup()] or [pengroup_splits()].
#' @param type For a path, `"path"` (the coefficients, coloured by group) or `"curves"` (a panel for each selected
#'   group, with its coefficients against their positions; the 36 largest if there are more). For a cross-validated
#'   fit, `"cv"` or either of those.
#'   For splits, `"roc"` (each split's test curve, and the mean training and test curves),
#'   `"metrics"` or `"frequency"` (of the 30 groups selected most often).
#' @param s The lambda of the curves. By default the fit with the least BIC, or for a cross-validated fit
#'   `"lambda.min"`.
#' @param norm Whether to draw each group's `group.norm`, rather than the coefficients.
#' @param label Whether to name the groups at the end of the path.
#' @param log.l Whether the horizontal axis is `-log(lambda)`, rather than `lambda` itself. Models grow to the right.
#' @param ... Graphical parameters, such as `main`, `xlim` and `lwd`.
#' @return `x`, invisibly.
#' @examples
#' sim <- sim_pengroup(n = 100, seed = 1)
#' cv <- cv.pengroup(sim$x, sim$y, sim$group, family = "binomial", structure = "spline", nlambda2 = 3, nfolds = 5,
#'                   seed = 1)
#' plot(cv)
#' plot(cv, "path", norm = TRUE, label = TRUE)
#' plot(cv, "curves", s = "lambda.1se")
#' @export
plot.pengroup <- function(x, type = "path", s = NULL, norm = FALSE, label = FALSE, log.l = TRUE, ...) {
  options <- graphical_options(...)
  if (as_choice(type, "type", c("path", "curves")) == "curves") {
    draw_group_curves(x, s %||% x$lambda[which.min(x$bic)], options)
  } else {
    draw_group_paths(x, lambda_axis(x$lambda, -1, log.l), as_flag(norm, "norm"), as_flag(label, "label"), options)
  }
  invisible(x)
}

#' @rdname plot.pengroup
#' @export
plot.cv.pengroup <- function(x, type = "cv", s = "lambda.min", log.l = TRUE, ...) {
  type <- as_choice(type, "type", c("cv", "path", "curves"))
  if (type == "cv") {
    draw_cv_curves(x, log.l, graphical_options(...))
  } else {
    plot.pengroup(x$fit, type, chosen_lambda(x, s), log.l = log.l, ...)
  }
  invisible(x)
}

#' @rdname plot.pengroup
#' @export
plot.pengroup_splits <- function(x, type = if (x$family == "binomial") "roc" else "metrics", ...) {
  options <- graphical_options(...)
  switch(as_choice(type, "type", c("roc", "metrics", "frequency")),
    roc = draw_split_curves(x, options),
    metrics = draw_with(graphics::boxplot, options, split_scores(x), col = "grey92", ylab = "On the test rows"),
    frequency = draw_frequencies(x$frequency, options)
  )
  invisible(x)
}

draw_group_paths <- function(fit, axis, norm, label, options) {
  paths <- t(if (norm) fit$group.norm else fit$beta[slope_rows(fit), , drop = FALSE])
  groups <- if (norm) fit$group.labels else as.character(fit$group)
  is_drawn <- colSums(paths != 0) > 0L
  paths <- paths[, is_drawn, drop = FALSE]
  groups <- groups[is_drawn]
  last <- max(which(!is.na(axis$at)))
  ends <- paths[last, ]
  # A group is named at its line that ends furthest from 0.
  named <- vapply(split(seq_along(ends), groups), function(lines) lines[which.max(abs(ends[lines]))], 0L)
  label <- label && length(named) > 0L
  side <- if (is.null(axis$limits)) 1 else -1
  if (label) axis$limits <- sort(with_room_for(names(named), axis$at, side), decreasing = side < 0)
  options[["xlim"]] <- options[["xlim"]] %||% axis$limits
  title <- if (norm) "Standard deviation of the group's effect" else "Coefficient"
  open_panel(axis, c(0, paths[seq_len(last), ]), title, group_counts(fit), options, function() {
    graphics::lines(range(axis$at, na.rm = TRUE), c(0, 0), col = "grey70")
  })
  if (length(named) == 0L) return()
  colours <- path_colours(ends[named])[match(groups, names(named))]
  style <- draw_curves(axis$at, paths, options, col = colours, lwd = if (norm) 1.8 else 1.1)
  if (label) draw_end_labels(axis$at[last], ends[named], names(named), rep_len(style$col, length(ends))[named], 1)
}

draw_group_curves <- function(fit, s, options) {
  groups <- summary(fit, s)$table
  groups <- groups[rownames(groups) %in% fit$group.labels, ]
  if (nrow(groups) == 0L) refuse("s: no group is selected at lambda ", signif(s, 4L), ", so there is no curve to draw.")
  shown <- rownames(groups)[rank(-groups$norm, ties.method = "first") <= 36L]
  beta <- coef(fit, s)[slope_rows(fit)]
  in_grid(shown, "Position", "Coefficient", options, function(group, options) {
    columns <- which(fit$group == group)
    columns <- columns[order(fit$position[columns])]
    draw_with(
      graphics::plot.default, options, fit$position[columns], beta[columns], type = "o", pch = 19L, cex = 0.5,
      lwd = 1.6, col = accent_colours[1L], xlab = "", ylab = "", ylim = range(0, beta[fit$group %in% shown]),
      main = paste("Group", group), font.main = 1L, cex.main = 1
    )
    graphics::abline(h = 0, col = "grey70")
  })
}

draw_cv_curves <- function(cv, log_l, options) {
  means <- as.matrix(cv$cvm)
  axis <- lambda_axis(replace(c(cv$lambda), is.na(c(means)), cv$lambda.min), -1, log_l)
  at <- replace(matrix(axis$at, nrow(means)), is.na(means), NA)
  best <- at[, cv$index2]
  bars <- means[, cv$index2] + outer(at_best_lambda2(cv, "cvsd"), c(-1, 1))
  options[["xlim"]] <- options[["xlim"]] %||% axis$limits %||% range(at, na.rm = TRUE)
  axis$at <- best
  if (length(cv$lambda2) == 1L) {
    curve <- list(cvlo = bars[, 1L], cvup = bars[, 2L], nzero = group_counts(cv$fit))
    return(draw_cv_curve(axis, c(cv[c("cvm", "name", "index")], curve), options))
  }
  # Overfitted ends would flatten the part that matters, so the view reaches only a little past the null model's score.
  null <- means[1L, cv$index2]
  reach <- 0.5 * max(abs(null - bars[cv$min, ]))
  is_gain <- cv$type.measure %in% c("auc", "C")
  near <- if (is_gain) means else pmin(c(means, bars), null + reach)
  open_panel(axis, c(near, bars[cv$min, ]), cv$name, group_counts(cv$fit), options)
  graphics::segments(best, bars[, 1L], best, bars[, 2L], col = "grey85")
  graphics::abline(v = best[cv$index], col = "grey30", lty = c(2L, 3L))
  colours <- grDevices::hcl.colors(ncol(at) + 1L, "viridis")[seq_len(ncol(at))]
  style <- draw_curves(at, means, options, col = colours, lwd = replace(rep(1.3, ncol(at)), cv$index2, 3))
  graphics::legend(
    if (is_gain) "bottomright" else "bottomleft", legend = sprintf("%.3g", cv$lambda2),
    title = expression(lambda[2]), col = style$col, lwd = style$lwd, lty = style$lty, cex = 0.8, bg = "white",
    box.col = "grey80", inset = 0.02
  )
}

draw_split_curves <- function(splits, options) {
  if (splits$family != "binomial") refuse("type: \"roc\" needs the binomial family.")
  rates <- c(0, splits$roc.grid)
  draw_with(graphics::plot.default, options, 0:1, 0:1, type = "n", xlab = "1 - specificity", ylab = "Sensitivity")
  graphics::matlines(rates, rbind(0, splits$roc.test), col = grDevices::adjustcolor(accent_colours[1L], 0.15), lty = 1L)
  graphics::abline(0, 1, col = "grey60", lty = 3L)
  means <- rbind(0, cbind(row_statistics(splits$roc.test)$mean, row_statistics(splits$roc.train)$mean))
  style <- draw_curves(rates, means, options, col = accent_colours, lwd = 2.5, lty = 1:2)
  labels <- c(sprintf("Test (mean AUC %.3f)", score_statistics(splits)$mean[["auc"]]), "Training")
  graphics::legend("bottomright", labels, col = style$col, lwd = style$lwd, lty = style$lty, bty = "n")
}

draw_frequencies <- function(frequency, options) {
  shown <- utils::head(sort(frequency, decreasing = TRUE), min(max(sum(frequency > 0), 1L), 30L))
  draw_with(
    graphics::dotchart, options, rev(shown), xlim = 0:1, pch = 19L, xlab = "Share of splits that select the group"
  )
}
