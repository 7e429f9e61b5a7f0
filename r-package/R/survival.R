# Survival outcomes and curves, for any estimator.

# The outcome as the engine reads it. Which column is the time, and whether the values can be used, is for the engine.
as_survival <- function(y, name) {
  if (is.null(y)) return(NULL)
  if (inherits(y, "Surv") && !identical(attr(y, "type"), "right")) {
    refuse(name, ": must be right-censored, as in Surv(time, status), but has type ", quoted(attr(y, "type")), ".")
  }
  y <- if (inherits(y, "Surv")) unclass(y) else as_dense(y, name)
  if (is.atomic(y) || is.list(y)) attr(y, "survival") <- TRUE
  y
}

# These terms change a model in the survival package. Here they would silently be ordinary predictors.
refuse_survival_specials <- function(design) {
  for (variable in Filter(is.call, design$variables)) {
    name <- sub("^survival:::?", "", deparse1(variable[[1L]]))
    if (name %in% c("strata", "cluster", "tt", "ridge", "pspline") || startsWith(name, "frailty")) {
      refuse("x: ", deparse1(variable), " is not supported in this model's formula.")
    }
  }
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
