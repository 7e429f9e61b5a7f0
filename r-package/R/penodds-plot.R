#' Plot a proportional-odds fit
#'
#' @param x A fit from [penodds()].
#' @param type What to draw:
#'   * `"path"`, `"criterion"`: the coefficients, or the criterion, against lambda. A dashed line marks the chosen fit,
#'     and the top axis counts the non-zero coefficients.
#'   * `"baseline"`: the log-odds of an event by each time, for a row of zeros.
#'   * `"survival"`: a curve for each row of `newx`, named by its row name.
#' @inheritParams predict.penodds
#' @inheritParams plot.penglm
#' @return `x`, invisibly.
#' @examples
#' fit <- penodds(survival::Surv(time, status) ~ karno + age + celltype, data = survival::veteran)
#' plot(fit)
#' patients <- data.frame(karno = c(40, 80), age = 60, celltype = "adeno", row.names = c("Frail", "Fit"))
#' plot(fit, "survival", patients, xlim = c(0, 400))
#' @export
plot.penodds <- function(x, type = "path", newx = NULL, newoffset = NULL, label = TRUE, sign.lambda = -1, ...,
                         newdata = NULL) {
  type <- as_choice(type, "type", c("path", "criterion", "baseline", "survival"))
  options <- graphical_options(...)
  if (type == "survival") {
    survival <- predict(x, newx, type = "survival", newoffset = newoffset, newdata = newdata)
    draw_survival_curves(x$baseline$time, survival, options)
  } else if (!is.null(newx %||% newdata %||% newoffset)) {
    refuse("type: must be \"survival\" to draw new rows, not ", described(type), ".")
  } else if (type == "baseline") {
    steps <- x$baseline[is.finite(x$baseline$logodds), ]
    axis <- list(at = c(steps$time, max(x$baseline$time)), title = "Time")
    open_panel(axis, steps$logodds, "Baseline log-odds of an event", NULL, options)
    draw_curves(axis$at, c(steps$logodds, max(steps$logodds)), options, type = "s", col = accent_colours[1L])
  } else {
    draw_odds_path(x, type, lambda_axis(x$lambda, sign.lambda), as_flag(label, "label"), options)
  }
  invisible(x)
}

draw_odds_path <- function(fit, type, axis, label, options) {
  if (type == "path") return(draw_chosen_path(fit, axis, label, options))
  open_panel(axis, fit[[fit$criterion]], toupper(fit$criterion), fit$df, options)
  draw_curves(axis$at, fit[[fit$criterion]], options, type = "p", col = "grey15", cex = 0.6)
  mark_choice(axis$at[fit$index])
}
