# Names for the parts of a result.

# Made once, since making them is a tenth of the cost of a small fit.
usual_step_labels <- sprintf("s%d", 0:99)

step_labels <- function(steps) {
  if (all(steps <= length(usual_step_labels))) usual_step_labels[steps] else sprintf("s%d", steps - 1L)
}

# Four decimals, as ncvreg shows, or more if the values would otherwise be confused.
lambda_labels <- function(lambda) {
  for (decimals in 4:15) {
    labels <- sprintf("%.*f", decimals, lambda)
    if (sum(duplicated(labels)) == sum(duplicated(lambda))) break
  }
  labels
}

column_labels <- function(fit) {
  fit$schema$columns %||% sprintf("V%d", seq_len(sum(fit$schema$widths)))
}

# Predictions carry row names only where the caller chose them.
row_labels <- function(x) {
  if (is.data.frame(x) && .row_names_info(x) <= 0L) NULL else rownames(x)
}

# dimnames<- dispatches and validates, which takes longer than a small fit.
with_dimnames <- function(sparse, rows, columns) {
  methods::`slot<-`(sparse, "Dimnames", check = FALSE, list(rows, columns))
}

# For example "binomial elastic net (alpha = 0.5)".
model_label <- function(fit) {
  kind <- if (fit$alpha == 0) "ridge" else if (fit$alpha < 1) "elastic net" else "lasso"
  penalty <- switch(fit$penalty, lasso = kind, adaptive = paste("adaptive", kind), fit$penalty)
  settings <- c(gamma = fit$gamma, alpha = if (fit$alpha > 0 && fit$alpha < 1) fit$alpha)
  details <- if (length(settings) > 0L) paste0(" (", toString(paste(names(settings), "=", signif(settings, 4L))), ")")
  paste0(fit$family, " ", penalty, details)
}
