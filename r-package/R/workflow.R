# What stability(), validate_fit() and imputed_fit() share. Each calls the user's estimator, and takes the arguments
# that it would have sent to the engine. So formulas, aliases and names are read in one place, by it.

estimator_names <- c(
  "penglm", "cv.penglm", "pengroup", "cv.pengroup", "psnr", "cv.psnr", "psnr_stagewise", "penodds", "discnet", "smrt"
)

# As in lm(), these are looked for among the columns of a formula's data first.
by_row_names <- c("weights", "offset", "foldid", "fold", "id", "subject", "strata", "outer.foldid")

# A user's own function is refused: what it did to the data before fitting could not be repeated in each replicate.
estimator_name <- function(estimator) {
  is_it <- function(name) identical(estimator, name) || identical(estimator, get0(name, topenv(), inherits = FALSE))
  name <- if (!is.null(estimator)) Find(is_it, estimator_names)
  name %||% refuse(
    "estimator: must be one of the functions ", toString(estimator_names), ", followed by its arguments, not ",
    described(estimator), "."
  )
}

# The estimator's arguments by name, evaluated but for those that may need a formula's data.
estimator_arguments <- function(name, dots, caller) {
  call <- tryCatch(
    match.call(get(name, topenv()), as.call(c(as.name(name), dots)), envir = caller),
    error = function(error) refuse(name, ": ", conditionMessage(error))
  )
  arguments <- as.list(call)[-1L]
  now <- !(names(arguments) %||% character(length(arguments))) %in% by_row_names
  arguments[now] <- lapply(arguments[now], eval, caller)
  for (filter in intersect(c("exclude", "penalty.factor"), names(Filter(is.function, arguments)))) {
    refuse(filter, ": a function of the data cannot be run in each replicate. Give fixed columns.")
  }
  arguments
}

with_row_arguments <- function(arguments, caller) {
  data <- if (inherits(arguments[["x"]], "formula")) as_formula_data(arguments[["data"]] %||% arguments[["y"]], "data")
  later <- names(arguments) %in% by_row_names
  arguments[later] <- lapply(arguments[later], eval, data, caller)
  arguments
}

# Calls the estimator with `stand_in` in the engine's place. `shared` are given to it only if it takes them.
with_stand_in <- function(name, arguments, shared, stand_in) {
  before <- engine$intercept
  on.exit(engine$intercept <- before)
  engine$intercept <- stats::setNames(list(stand_in), operation_name(name))
  shared <- Filter(Negate(is.null), shared[names(shared) %in% names(formals(get(name, topenv())))])
  do.call(name, c(arguments, shared), envir = topenv())
}

engine_arguments <- function(name, arguments, shared) {
  sent <- callCC(function(leave) with_stand_in(name, arguments, shared, leave))
  sent[!names(sent) %in% c("seed", "threads")]
}

operation_name <- function(name) {
  chartr(".", "_", name)
}

# Runs stability() or validate_fit(), whose `frame` holds the values of the arguments in `call`.
run_resampling <- function(operation, call, frame, caller) {
  name <- estimator_name(frame$estimator)
  own <- setdiff(names(call), c("", "estimator", "...", "trace.it"))
  by_row <- intersect(own, by_row_names)
  arguments <- with_row_arguments(c(estimator_arguments(name, call[["..."]], caller), as.list(call)[by_row]), caller)
  options <- c(mget(setdiff(own, by_row), frame), Map(as_rows, arguments[by_row], by_row))
  options[["seed"]] <- frame$seed %||% draw_seed()
  options[["resampling"]] <- spelt_out(options[["resampling"]], c("bootstrap", "half", "cv"))
  sent <- engine_arguments(name, arguments[!names(arguments) %in% by_row], options[c("seed", intersect("id", by_row))])
  sent <- c(list(estimator = operation_name(name)), sent[!names(sent) %in% names(options)], options)
  result <- call_engine(operation, sent, as_flag(frame$trace.it, "trace.it"))
  result$problems <- as_table(result$problems)
  c(result, list(estimator = name))
}

# The engine's list of columns, without those that do not apply.
as_table <- function(columns) {
  list2DF(lapply(Filter(Negate(is.null), columns), nan_as_na))
}

term_labels <- function(positions, terms) {
  ifelse(is.na(positions), "(Intercept)", if (is.null(terms)) paste0("V", positions) else terms[positions])
}

# A name for each row of a table of terms.
row_terms <- function(table) {
  if (is.null(table$outcome)) table$term else paste0(table$outcome, ": ", table$term)
}

describe_sample <- function(x) {
  paste0(x$nobs, " rows", if (x$units < x$nobs) paste0(" of ", x$units, " subjects"))
}

describe_problems <- function(problems, count, noun) {
  describe <- function(rows, verb) {
    first <- problems$message[rows][1L]
    if (any(rows)) paste0(sum(rows), " of ", count, " ", noun, " ", verb, ". The first: ", first, "\n")
  }
  paste0(c(describe(problems$failed, "failed, and are left out"), describe(!problems$failed, "warned")), collapse = "")
}

# The positions of the `top` terms that are selected most often, and at least once.
leading_terms <- function(table, top) {
  if (!is.numeric(top) || length(top) != 1L || !isTRUE(top >= 1)) {
    refuse("top: must be a number, at least 1, not ", described(top), ".")
  }
  rows <- order(-table$share, -abs(table$estimate))
  rows <- rows[table$share[rows] > 0]
  rows[seq_len(min(top, length(rows)))]
}

print_terms <- function(table, top, digits, ...) {
  rows <- leading_terms(table, top)
  if (length(rows) == 0L) return(cat("No term is ever selected.\n"))
  print(table[rows, ], digits = digits, row.names = FALSE, ...)
  more <- sum(table$share > 0) - length(rows)
  if (more > 0L) cat("and ", more, " more, selected less often: see tidy().\n", sep = "")
}
