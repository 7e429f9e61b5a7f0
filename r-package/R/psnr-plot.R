#' Plot a fit of outcomes in stages
#'
#' @param x A fit from [psnr()], [cv.psnr()] or [psnr_stagewise()].
#' @param type What to draw:
#'   * `"signs"`: the selected variables by stages, each positive, negative or blank.
#'   * `"criterion"`: the tuning surface, as a curve along `lambda2` for each `lambda1`.
#'   * `"path"`: each stage's coefficients along `lambda2`, at the cell's `lambda1`.
#'   * `"deviance"`: the held-out deviance, drawn like the criterion, with bars of one standard error at the two
#'     choices.
#'   * `"pvalues"`: for maximum likelihood, each stage's p-values, with lines at 0.05 and at its Bonferroni bound.
#' @param ... Graphical parameters, such as `main`.
#' @inheritParams predict.psnr
#' @return `x`, invisibly.
#' @examples
#' sim <- sim_psnr(setting = 2, seed = 1)
#' fit <- psnr(sim$x, sim$y)
#' plot(fit)
#' plot(fit, type = "criterion")
#' plot(fit, type = "path")
#' @export
plot.psnr <- function(x, type = "signs", which = NULL, ...) {
  options <- graphical_options(...)
  cell <- cell_coefficients(x, which)
  switch(as_choice(type, "type", c("signs", "criterion", "path")),
    signs = draw_cell_signs(cell, options),
    criterion = draw_surface(x$grid, x$grid$criterion, toupper(x$criterion), c(chosen = cell$which), 0, options),
    path = draw_stage_paths(x, cell$which, options)
  )
  invisible(x)
}

#' @rdname plot.psnr
#' @export
plot.cv.psnr <- function(x, type = "deviance", s = NULL, ...) {
  options <- graphical_options(...)
  cell <- cell_coefficients(x, s = s)
  switch(as_choice(type, "type", c("deviance", "signs", "path")),
    deviance = draw_surface(x$fit$grid, x$cvm, "Held-out deviance", x$index, x$cvsd[x$index], options),
    signs = draw_cell_signs(cell, options),
    path = draw_stage_paths(x$fit, cell$which, options)
  )
  invisible(x)
}

#' @rdname plot.psnr
#' @export
plot.psnr_stagewise <- function(x, type = "signs", ...) {
  options <- graphical_options(...)
  if (as_choice(type, "type", c("signs", "pvalues")) == "signs") {
    draw_cell_signs(cell_coefficients(x), options)
  } else {
    if (is.null(x$p.value)) refuse("type: \"pvalues\" needs a fit with method = \"mle\".")
    in_panels(x$stages, options[["main"]], function(m) draw_p_values(x$p.value[, m], rownames(x$beta)))
  }
  invisible(x)
}

#' @rdname psnr_roc
#' @export
plot.psnr_roc <- function(x, ..., labels = NULL) {
  rocs <- list(x, ...)
  is_alike <- function(roc) inherits(roc, "psnr_roc") && length(roc$auc) == length(x$auc)
  if (!all(vapply(rocs, is_alike, NA))) refuse("...: must be results of psnr_roc() with as many stages as x.")
  given <- names(rocs) %||% character(length(rocs))
  labels <- labels %||% ifelse(nzchar(given), given, vapply(rocs, `[[`, "", "label"))
  if (length(labels) != length(rocs)) refuse("labels: has length ", length(labels), " for ", length(rocs), " curves.")
  colours <- group_colours(length(rocs))
  in_panels(names(x$auc), NULL, pty = "s", function(m) {
    graphics::plot.default(0:1, 0:1, "l", col = "grey75", xlab = "1 - specificity", ylab = "Sensitivity", las = 1L)
    for (k in seq_along(rocs)) {
      curve <- rocs[[k]]$curve[as.integer(rocs[[k]]$curve$stage) == m, ]
      graphics::lines(1 - curve$specificity, curve$sensitivity, col = colours[k], lwd = 1.8)
    }
    areas <- formatC(vapply(rocs, function(roc) roc$auc[[m]], 0), 3L, format = "f")
    graphics::legend("bottomright", paste(labels, areas), col = colours, lwd = 1.8, bty = "n", title = "AUC")
  })
  invisible(x)
}

#' @rdname psnr_odds
#' @export
plot.psnr_odds <- function(x, ...) {
  refuse_dots(...)
  groups <- paste0(x$arm, ": ", ifelse(is.na(x$modifier), "all", paste(x$side, x$modifier)), " (n = ", x$n, ")")
  heights <- -match(groups, unique(groups))
  stages <- unique(x$stage)
  is_all <- x$side == "all"
  in_panels(stages, NULL, left = label_inches(groups), function(m) {
    own <- x$stage == stages[m]
    graphics::plot.default(
      range(x$odds.ratio, 0.8, 1.25, finite = TRUE), range(heights) + c(-0.5, 0.5),
      type = "n", log = "x", yaxt = "n", xlab = "Odds ratio", ylab = ""
    )
    graphics::abline(v = 1, col = "grey60")
    graphics::segments(1, heights[own], x$odds.ratio[own], col = "grey60")
    graphics::points(x$odds.ratio[own], heights[own], pch = ifelse(is_all[own], 15L, 19L), cex = 1.3,
                     col = accent_colours[1L + !is_all[own]])
    if (m == 1L) graphics::axis(2L, unique(heights), unique(groups), las = 1L, tick = FALSE, xpd = NA)
  })
  invisible(x)
}

#' @rdname psnr_compare
#' @export
plot.psnr_compare <- function(x, type = "signs", ...) {
  refuse_dots(...)
  type <- as_choice(type, "type", c("signs", "counts", "overlap"))
  if (type == "signs") {
    term <- factor(x$term, unique(x$term[order(x$stage)]))
    signs <- tapply(x$estimate, list(term, x$stage, x$fit), sign, default = 0)
    draw_signs(signs, list())
  } else {
    draw_count_bars(if (type == "counts") table(x$fit, x$stage) else overlap_counts(x))
  }
  invisible(x)
}

# For each stage, how many terms all the fits select, how many some do, and how many only each one does.
overlap_counts <- function(comparison) {
  fits <- levels(comparison$fit)
  sharing <- stats::ave(seq_len(nrow(comparison)), comparison$stage, comparison$term, FUN = length)
  kinds <- c("all fits", if (length(fits) > 2L) "some fits", paste("only", fits))
  kind <- ifelse(sharing == length(fits), "all fits", ifelse(sharing > 1L, "some fits", paste("only", comparison$fit)))
  first <- !duplicated(comparison[c("stage", "term")])
  table(factor(kind, kinds)[first], comparison$stage[first])
}
