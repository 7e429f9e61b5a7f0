# From a call to the list that the engine takes. Only what the caller wrote is sent: the defaults are the engine's.

# The values of the arguments in a matched `call`, from the `frame` of the function called.
# Those named in `by_row` are looked for among the columns of a formula's data first, as lm() does.
given_arguments <- function(call, frame, caller, by_row = character(), dots = NULL) {
  names <- names(call)[-1L]
  names <- names[!names %in% names(dots)]
  found <- NULL
  if ("x" %in% names && inherits(frame$x, "formula")) {
    data <- if ("data" %in% names) frame$data else if ("y" %in% names) frame$y
    data <- as_formula_data(data, "data")
    uses_data <- function(expression) any(free_variables(expression) %in% names(data))
    found <- lapply(Filter(uses_data, as.list(call)[intersect(by_row, names)]), eval, data, caller)
    names <- setdiff(names, names(found))
  }
  c(mget(as.character(names), envir = frame), found)
}

# For `...` that is there only because the generic has it, or to end matching by position.
refuse_dots <- function(...) {
  if (...length() > 0L) refuse_unknown(c(...names(), "")[1L], names(formals(sys.function(sys.parent()))))
}

refuse_unknown <- function(name, known) {
  known <- setdiff(known, c("...", "object"))
  if (is.na(name) || !nzchar(name)) refuse("There is an unnamed argument too many. Give it its name.")
  if (name == "formula" && "data" %in% known) refuse("formula: there is no such argument. Give the formula as x.")
  distance <- utils::adist(name, known, ignore.case = TRUE)
  if (any(distance <= 2L)) refuse(name, ": there is no such argument. Did you mean ", known[which.min(distance)], "?")
  refuse(name, ": there is no such argument.", if (length(known) > 0L) paste0(" These exist: ", toString(known), "."))
}

# Names the `dots` that `own` passes on to `target` as R would in a call of `target`, abbreviations included.
match_dots <- function(dots, target, own) {
  known <- names(formals(target))
  written <- names(dots) %||% character(length(dots))
  position <- match(written, known)
  abbreviated <- is.na(position)
  position[abbreviated] <- pmatch(written[abbreviated], known[seq_len(match("...", known) - 1L)], duplicates.ok = TRUE)
  if (anyNA(position)) refuse_unknown(written[is.na(position)][1L], union(names(formals(own)), known))
  if (anyDuplicated(position)) refuse(known[position[anyDuplicated(position)]], ": this argument is given twice.")
  names(dots) <- known[position]
  dots
}

# Sends `value` as `name`, and has messages call it what the caller wrote.
set_renamed <- function(arguments, name, value, written) {
  if (is.null(value)) return(arguments)
  if (!is.null(arguments[[name]])) {
    refuse(written, " and ", written_name(arguments, name), " set the same thing. Give only one of them.")
  }
  arguments[[name]] <- value
  arguments[["renamed"]] <- replace(as.list(arguments[["renamed"]]), name, written)
  arguments
}

written_name <- function(arguments, name) {
  arguments[["renamed"]][[name]] %||% name
}

# `aliases` is c(alias = "name", ...).
resolve_aliases <- function(arguments, aliases) {
  is_alias <- names(arguments) %in% names(aliases)
  given <- arguments[is_alias]
  arguments <- arguments[!is_alias]
  for (alias in names(given)) arguments <- set_renamed(arguments, aliases[[alias]], given[[alias]], alias)
  arguments
}

# The names that ncvreg and grpreg share, and `more`. Their tolerance is the square root of ours.
resolve_peer_names <- function(arguments, more = NULL) {
  if (is.numeric(arguments[["eps"]])) arguments[["eps"]] <- arguments[["eps"]] * abs(arguments[["eps"]])
  shared <- c(X = "x", lambda.min = "lambda.min.ratio", max.iter = "maxit", eps = "thresh", fold = "foldid")
  resolve_aliases(arguments, c(shared, more))
}

resolve_control <- function(arguments, known) {
  control <- arguments[["control"]]
  arguments[["control"]] <- NULL
  if (length(control) == 0L) return(arguments)
  if (!is.list(control) || is.null(names(control))) {
    refuse("control: must be a named list, not ", described(control), ".")
  }
  for (i in seq_along(control)) {
    name <- names(control)[i]
    if (!name %in% known) refuse("control: there is no setting ", quoted(name), ". These exist: ", toString(known), ".")
    arguments <- set_renamed(arguments, name, control[[i]], paste0("control$", name))
  }
  arguments
}

# `advice` says, for each argument of a peer that has no counterpart here, what to do instead.
refuse_with_advice <- function(given, advice, prefix = "") {
  for (name in given[given %in% names(advice)]) refuse(prefix, name, ": is not supported. ", advice[[name]])
}

resolve_na_action <- function(arguments) {
  action <- arguments[["na.action"]]
  arguments[["na.action"]] <- NULL
  is_action <- function(name) identical(action, name) || identical(action, getExportedValue("stats", name))
  if (is.null(action) || is_action("na.fail")) return(arguments)
  if (!is_action("na.omit") && !is_action("na.exclude")) {
    refuse("na.action: must be na.fail, or na.omit to drop the rows that have missing values.")
  }
  c(arguments, missing = "drop")
}
