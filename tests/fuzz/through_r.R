# Makes random calls through the R package. Its arguments are a file with the code of one on each line, and the seed of
# the first. See fuzz.py for what it prints.
suppressMessages(library(nativepen))
pdf(NULL)

seconds_allowed <- 3
surv <- function(time, status) if (length(time)) survival::Surv(time, status) else cbind(time, status)

has_nan <- function(value) {
  (is.numeric(value) || inherits(value, "Matrix")) && anyNA(value)
}

# A resampling run outlives a defect in one replicate, and only tells of it.
require_no_defect <- function(condition) {
  if (grepl("a defect in NativePen", conditionMessage(condition), useBytes = TRUE)) stop(conditionMessage(condition))
}

# The result, or NULL after a refusal, and whether there was a warning.
attempt <- function(code, fit = NULL) {
  warned <- FALSE
  note <- function(condition) {
    require_no_defect(condition)
    warned <<- warned || inherits(condition, "nativepen_warning")
    invokeRestart("muffleWarning")
  }
  result <- tryCatch(
    withCallingHandlers(eval(code, list(fit = fit), globalenv()), warning = note),
    nativepen_input_error = require_no_defect, nativepen_memory_error = require_no_defect
  )
  list(result = result, warned = warned)
}

through_r <- function(calls) {
  first <- attempt(calls[[1L]])
  fit <- first$result
  if (is.null(fit)) return("refused")
  fields <- unclass(fit)[intersect(c("a0", "beta", "lambda", "cvm"), names(fit))]
  # With a column for each of several paths, cvm is padded where one has ended.
  if (is.matrix(fields$cvm) && !all(is.na(fields$cvm))) fields$cvm <- NULL
  missing <- Filter(has_nan, fields)
  if (!first$warned && length(missing)) return(paste("fault: NaN in", toString(names(missing))))
  if (is.object(fit)) utils::capture.output(print(fit))
  for (code in calls[-1L]) {
    made <- attempt(code, fit)
    method <- as.character(code[[1L]])
    if (method == "summary") utils::capture.output(print(made$result))
    # A curve may never fall as far as a quantile, and the tools for exposures pass missing values on.
    may_be_missing <- identical(code$type, "quantile") || (inherits(fit, "expo") && anyNA(fit$x))
    is_checked <- method %in% c("coef", "predict") && !any(first$warned, made$warned, may_be_missing)
    if (is_checked && has_nan(made$result)) return(paste("fault: NaN from", method))
  }
  "ran"
}

explain <- function(error) {
  if (grepl("time limit", conditionMessage(error), fixed = TRUE)) return("stopped")
  paste0("fault: ", conditionMessage(error), " in ", substr(deparse1(conditionCall(error)), 1L, 60L))
}

given <- commandArgs(TRUE)
lines <- readLines(given[1L])
for (k in seq_along(lines)) {
  seed <- as.integer(given[2L]) + k - 1L
  calls <- eval(str2lang(lines[k]))
  set.seed(seed)
  outcome <- tryCatch(error = explain, finally = setTimeLimit(), {
    setTimeLimit(cpu = seconds_allowed)
    through_r(calls)
  })
  writeLines(paste("seed", seed, gsub("\\s+", " ", outcome)))
  flush(stdout())
}
