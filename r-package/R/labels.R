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

# `beta` as a list, with a matrix for each class or response if there are several.
by_output <- function(beta) {
  if (is.list(beta)) beta else list(beta)
}

# Names the a0 and beta of `path`, which belongs to `fit`, and gives them glmnet's shapes.
labelled_path <- function(path, fit, columns, steps) {
  if (!is.list(path$beta)) {
    a0 <- if (!is_cox(fit)) stats::setNames(path$a0, steps)
    return(list(a0 = a0, beta = with_dimnames(path$beta, columns, steps)))
  }
  list(
    a0 = structure(path$a0, dimnames = list(fit$classnames, steps)),
    beta = stats::setNames(lapply(path$beta, with_dimnames, columns, steps), fit$classnames)
  )
}

# The engine's values by row, output and lambda, as a matrix or, for several outputs, an array.
labelled_values <- function(values, fit, rows, steps) {
  labels <- c(list(rows), if (is.list(fit$beta)) list(fit$classnames), list(steps))
  array(values, c(nrow(values), lengths(labels[-1L])), labels)
}

# For example "binomial elastic net (alpha = 0.5)".
model_label <- function(fit) {
  kind <- if (fit$alpha == 0) "ridge" else if (fit$alpha < 1) "elastic net" else "lasso"
  penalty <- switch(fit$penalty, lasso = kind, adaptive = paste("adaptive", kind), fit$penalty)
  settings <- c(gamma = fit$gamma, tau = fit[["tau"]], alpha = if (fit$alpha > 0 && fit$alpha < 1) fit$alpha)
  paste0(family_label(fit), " ", penalty, in_brackets(sprintf("%s = %.4g", names(settings), settings)))
}

family_label <- function(fit) {
  if (is_cox(fit)) {
    ties <- switch(fit$cox.ties, efron = "Efron's ties", order = "ties by row order")
    return(paste0(if (fit$stratified) "stratified ", "Cox", in_brackets(ties)))
  }
  details <- c(sprintf("%s link", fit[["link"]]), sprintf("theta = %.4g", fit[["theta"]]))
  paste0(if (isTRUE(fit[["grouped"]])) "grouped ", fit$family, in_brackets(details))
}

in_brackets <- function(details) {
  if (length(details) > 0L) paste0(" (", toString(details), ")")
}

# The engine has one kind of missing number.
nan_as_na <- function(values) {
  if (is.double(values)) replace(values, is.nan(values), NA) else values
}
