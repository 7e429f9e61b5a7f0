# Options that are words or flags.

# Spells out an abbreviation, as match.arg() would. Anything else is left for the engine to judge.
spelt_out <- function(value, choices) {
  position <- if (is.character(value) && length(value) == 1L) pmatch(value, choices) else NA
  if (is.na(position)) value else choices[position]
}

# Spells out the arguments `names`, whose choices are their defaults in `f`.
spell_choices <- function(arguments, f, names) {
  for (name in intersect(names, names(arguments))) {
    choices <- eval(formals(f)[[name]])
    arguments[[name]] <- if (!identical(arguments[[name]], choices)) spelt_out(arguments[[name]], choices)
  }
  arguments
}

# The next three check options that never reach the engine.
as_choice <- function(value, name, choices) {
  value <- spelt_out(value, choices)
  if (!is.character(value) || length(value) != 1L || !value %in% choices) {
    refuse(name, ": must be one of ", quoted(choices), ", not ", described(value), ".")
  }
  value
}

as_flag <- function(value, name) {
  if (!(is.logical(value) || is.numeric(value)) || length(value) != 1L || !value %in% 0:1) {
    refuse(name, ": must be TRUE or FALSE (or 1 or 0), not ", described(value), ".")
  }
  value == 1L
}

first_choice <- function(value, name, choices) {
  if (identical(value, choices)) choices[1L] else as_choice(value, name, choices)
}

# A factor's levels would reach the engine in place of its names.
as_words <- function(value) {
  if (is.factor(value)) stats::setNames(as.character(value), names(value)) else value
}
