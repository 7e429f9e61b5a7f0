# The parts of printed results that the estimators share.

# print() hands its own options down to the methods for a list's elements, so these must be let through.
check_print_options <- function(...) {
  known <- union(names(formals(print.default)), names(formals(print.data.frame)))
  unknown <- setdiff(...names() %||% character(...length()), known)
  if (length(unknown) > 0L) refuse_unknown(unknown[1L], setdiff(known, "x"))
}

print_call <- function(call) {
  cat("\nCall: ", deparse1(call, "\n", 60L), "\n\n", sep = "")
}

print_heading <- function(call, model) {
  print_call(call)
  cat("Model: ", model, "\n", sep = "")
}

print_section <- function(title, table, digits, ...) {
  if (nrow(table) == 0L) return()
  cat("\n", title, ":\n", sep = "")
  print(table, digits = digits, ...)
}

# What follows the number of rows, if others were dropped.
dropped_note <- function(fit) {
  if (length(fit$dropped) > 0L) paste0(" (", length(fit$dropped), " dropped for missing values)")
}

in_brackets <- function(details) {
  if (length(details) > 0L) paste0(" (", toString(details), ")")
}

significant_text <- function(values, digits) {
  sub("\\.$", "", formatC(values, digits, format = "g", flag = "#"))
}

probability_text <- function(p) {
  ifelse(is.na(p), "", ifelse(p < 1e-4, "<0.0001", sprintf("%.4f", p)))
}

# A cross-validation's table of its two choices, with how well each did on the rows held out.
with_held_out <- function(choices, cv) {
  held_out <- Filter(Negate(is.null), list(`R-squared` = cv$r.squared, Sigma = cv$sigma, Error = cv$pe))
  choices[names(held_out)] <- lapply(held_out, `[`, c(cv$index))
  choices
}
