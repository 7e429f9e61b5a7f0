# Classed errors and warnings. Messages are pasted, never formatted, since they hold the user's text.

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = c("nativepen_input_error", "nativepen_error")))
}

warn <- function(...) {
  warning(warningCondition(paste0(...), class = "nativepen_warning"))
}

raise_engine_error <- function(status, message) {
  # In the order of the statuses in nativepen.h. A reply lacks its message only when memory ran out.
  classes <- c("nativepen_input_error", "nativepen_stopped", "nativepen_memory_error", "nativepen_fault")
  class <- if (is.null(message)) "nativepen_memory_error" else classes[status]
  stop(errorCondition(message %||% "There is not enough memory.", class = c(class, "nativepen_error")))
}

quoted <- function(text) {
  paste0("\"", text, "\"", collapse = ", ")
}

# A value as a message shows it.
described <- function(value) {
  if (is.null(value) || (is.atomic(value) && !is.object(value) && length(value) <= 5L)) {
    return(deparse1(as.vector(value), control = NULL))
  }
  if (is.function(value)) "a function" else paste("an object of class", class(value)[1L], "and length", length(value))
}

# Base R has this only from 4.4.
`%||%` <- function(value, fallback) {
  if (is.null(value)) fallback else value
}
