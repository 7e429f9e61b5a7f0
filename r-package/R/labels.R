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

# The engine has one kind of missing number.
nan_as_na <- function(values) {
  if (is.double(values)) replace(values, is.nan(values), NA) else values
}

drop_single_column <- function(values) {
  if (ncol(values) == 1L) stats::setNames(values[, 1L], rownames(values)) else values
}
