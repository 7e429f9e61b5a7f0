#' Plot a discrete-time frailty fit
#'
#' @param x A fit from [discnet()], or one from [discnet_mi()], which has only the last two types.
#' @param type What to draw:
#'   * `"path"`: the penalised coefficients against lambda, with a dashed line at the chosen one.
#'   * `"tuning"`: the criterion against `nu.s`, with a line for each `alpha` and a ring round the winner.
#'   * `"baseline"`: the refit's baseline in each period, under the ridge and calibrated.
#'   * `"survival"`: a curve for each row of `newx`, or one at the means of the columns.
#'   * `"forest"`: the refit's log odds ratios or log hazard ratios, with intervals.
#' @inheritParams predict.discnet
#' @inheritParams plot.penglm
#' @return `x`, invisibly.
#' @examples
#' sim <- sim_discnet(200, 10, seed = 1)
#' fit <- discnet(sim$x, sim$y, seed = 1)
#' plot(fit)
#' plot(fit, "forest")
#' plot(fit, "survival", sim$x[1:3, ])
#' @export
plot.discnet <- function(x, type = NULL, newx = NULL, newoffset = NULL, label = TRUE, sign.lambda = -1, level = 0.95,
                         ..., newdata = NULL) {
  types <- c(if (inherits(x, "discnet")) c("path", "tuning", "baseline"), "forest", "survival")
  type <- as_choice(type %||% types[1L], "type", types)
  options <- graphical_options(...)
  has_rows <- !is.null(newx %||% newdata %||% newoffset)
  if (has_rows && type != "survival") refuse("type: must be \"survival\" to draw new rows, not ", described(type), ".")
  switch(type,
    path = draw_chosen_path(x, lambda_axis(x$lambda, sign.lambda), as_flag(label, "label"), options),
    tuning = draw_discnet_tuning(x, options),
    baseline = draw_discnet_baseline(x$refit, options),
    forest = draw_discnet_forest(x, level, options),
    survival = {
      survival <- if (has_rows) {
        predict(x, newx, type = "survival", newoffset = newoffset, newdata = newdata)
      } else {
        predict_discnet(x, list(type = "survival", at.means = TRUE))$values
      }
      draw_survival_curves(seq_len(x$nperiods), survival, utils::modifyList(list(xlab = "Period"), options))
    }
  )
  invisible(x)
}

#' @rdname plot.discnet
#' @export
plot.discnet_mi <- plot.discnet

# The ridges are evenly spaced, since they may include 0.
draw_discnet_tuning <- function(fit, options) {
  cells <- fit$tuning
  scores <- if (fit$criterion == "cv") cells$cvm else cells$bic
  ridges <- sort(unique(cells$nu.s))
  alphas <- unique(cells$alpha)
  heights <- matrix(NA_real_, length(ridges), length(alphas))
  heights[cbind(match(cells$nu.s, ridges), match(cells$alpha, alphas))] <- scores
  title <- if (fit$criterion == "cv") "Held-out deviance" else "BIC"
  axis <- list(at = seq_along(ridges), title = "Ridge on the baseline (nu.s)")
  open_panel(axis, scores, title, NULL, utils::modifyList(list(xaxt = "n"), options))
  graphics::axis(1L, axis$at, ridges)
  style <- draw_curves(axis$at, heights, options, type = "o", col = path_colours(seq_along(alphas)), cex = 0.6)
  graphics::points(match(fit$nu.s, ridges), scores[fit$cell], cex = 2.2)
  graphics::legend("top", paste("alpha =", alphas), col = style$col, lwd = style$lwd, bty = "n", cex = label_size)
}

draw_discnet_baseline <- function(refit, options) {
  heights <- cbind(refit$calibrated, refit$baseline)
  axis <- list(at = seq_len(nrow(heights)), title = "Period")
  open_panel(axis, heights, "Baseline, on the scale of the link", NULL, options)
  style <- draw_curves(axis$at, heights, options, type = "o", col = accent_colours, cex = 0.6)
  corner <- if (heights[1L, 1L] < heights[nrow(heights), 1L]) "topleft" else "bottomleft"
  graphics::legend(corner, c("Calibrated", "Ridge"), col = style$col, lwd = style$lwd, bty = "n", inset = 0.02)
}

draw_discnet_forest <- function(fit, level, options) {
  if (length(fit$selected) == 0L) refuse("x: no column is selected, so there is nothing to draw.")
  terms <- lapply(discnet_terms(fit, level), `[`, -1L)
  title <- paste0("Log ", tolower(ratio_name(fit)), ", with its ", 100 * level, "% interval")
  finite <- function(ends) replace(ends, !is.finite(ends), NA)
  draw_terms(terms$term, terms$estimate, finite(terms$lower), finite(terms$upper), title, options)
}
