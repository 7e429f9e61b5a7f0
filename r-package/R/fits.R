# Running any estimator, and what its result keeps besides the engine's fields.

run_fit <- function(operation, arguments) {
  progress <- !is.null(arguments[["trace.it"]]) && as_flag(arguments[["trace.it"]], "trace.it")
  call_engine(operation, for_engine(arguments), progress)
}

for_engine <- function(arguments) {
  arguments[!names(arguments) %in% c("trace.it", "returnX", "design", "z.design")]
}

new_fit <- function(fit, arguments, call, class) {
  fit <- c(fit, list(design = arguments[["design"]], call = call))
  class(fit) <- class
  fit
}

# The call that a fit keeps. do.call() puts whole functions, data sets and environments into a call; they are left out.
kept_call <- function(call, name) {
  if (is.function(call[[1L]])) call[[1L]] <- as.name(name)
  for (i in seq_along(call)[-1L]) {
    value <- call[[i]]
    if (is.language(value)) {
      if (is.object(value)) call[[i]] <- as.call(as.list(unclass(value)))
    } else if (is_bulky(value)) {
      call[[i]] <- as.name(paste0("<", class(value)[1L], ">"))
    }
  }
  call
}

is_bulky <- function(value) {
  if (is.list(value)) return(is.object(value) || any(vapply(value, is_bulky, NA)))
  !is.null(value) && (!is.atomic(value) || length(value) > 100L)
}

# The call of `estimator` that gives the fit inside a cross-validation, which `tuner` made by `call`.
inner_call <- function(call, tuner, estimator, left_out = NULL) {
  call <- call[!names(call) %in% c(setdiff(names(formals(tuner)), names(formals(get(estimator)))), left_out)]
  call[[1L]] <- as.name(estimator)
  call
}
