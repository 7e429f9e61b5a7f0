# The data that made a fit, for the methods that need them again.

training_arguments <- c("x", "y", "weights", "offset", "strata")

# Completes `arguments` with the fit and the data that made it: those given, else those that it kept. An operation's
# data are those that `arguments` name, even as NULL.
with_training_data <- function(fit, arguments) {
  design <- fit$design
  if (is.null(design) && !is.null(arguments[["data"]])) refuse("data: the fit has no formula, so give x and y.")
  arguments <- resolve_aliases(arguments, c(X = "x", data = "x"))
  by_row <- intersect(names(arguments), training_arguments)
  if (all(vapply(arguments[by_row], is.null, NA))) {
    kept <- intersect(by_row, names(fit$training))
    arguments[kept] <- fit$training[kept]
  } else {
    arguments <- resolve_outcome(with_formula_outcome(arguments, design, "x"), fit$family)
    arguments[["weights"]] <- as_rows(arguments[["weights"]], "weights")
    arguments <- resolve_new_data(arguments, "x", "offset", design)
  }
  c(list(fit = engine_fit(fit)), arguments)
}

# Takes y from the data frame in argument `name`, if there is a formula.
with_formula_outcome <- function(arguments, design, name) {
  if (is.null(design) || is.null(arguments[[name]])) return(arguments)
  data <- as_formula_data(arguments[[name]], written_name(arguments, name))
  set_outcome(arguments, design, data, design_scope(design), function(y, name) y)
}
