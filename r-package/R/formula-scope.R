# What a fit keeps of its formula's surroundings: not the environment, which may hold any amount of data.

# Splits what the terms refer to into columns, which new data must supply, and constants, which are copied.
remember_scope <- function(design, data, scope, rows) {
  predictors <- c(Filter(is.language, design$variables), design$offsets)
  expressions <- c(predictors, design$response)
  variables <- variables_in(expressions)
  outside <- mget(setdiff(variables, names(data)), scope, inherits = TRUE, ifnotfound = list(NULL))
  constants <- Filter(function(value) NROW(value) != rows, outside)
  columns <- c(unlist(Filter(is.character, design$variables)), setdiff(variables_in(predictors), names(constants)))

  called <- setdiff(unlist(lapply(expressions, all.names)), variables)
  repeat {
    is_home <- isNamespace(scope) || nzchar(environmentName(scope))
    # A package's functions will be found again; the user's own may not be.
    if (!is_home || identical(scope, globalenv())) {
      found <- mget(setdiff(intersect(called, names(scope)), names(constants)), scope)
      constants <- c(constants, Filter(is.function, found))
    }
    if (is_home) break
    scope <- parent.env(scope)
  }
  list(columns = unname(columns), constants = Filter(Negate(is.null), constants), home = scope)
}

design_scope <- function(design) {
  list2env(design$constants, parent = design$home)
}

variables_in <- function(expressions) {
  as.character(unique(unlist(lapply(expressions, free_variables))))
}

# Like all.vars(), but `b` is not a variable in a$b, nor is either name in a::b.
free_variables <- function(expression) {
  if (!is.call(expression)) return(if (is.name(expression)) setdiff(as.character(expression), ""))
  operator <- operator_of(expression)
  if (operator %in% c("::", ":::")) return(NULL)
  operands <- if (operator %in% c("$", "@")) list(expression[[2L]]) else as.list(expression)[-1L]
  unlist(lapply(operands, free_variables), use.names = FALSE)
}

operator_of <- function(expression) {
  if (is.call(expression) && is.name(expression[[1L]])) as.character(expression[[1L]]) else ""
}
