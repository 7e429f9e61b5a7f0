# Randomness. Seeds and folds come from R's generator unless the caller fixes them, so that set.seed() works.

draw_seed <- function() {
  sample.int(.Machine$integer.max, 1L)
}

with_seed <- function(arguments) {
  arguments[["seed"]] <- arguments[["seed"]] %||% draw_seed()
  arguments
}

# Settles where the folds come from. With nothing asked for, they are those that `peer` would draw.
resolve_folds <- function(arguments, peer, used = used_rows) {
  if (!is.null(arguments[["foldid"]]) || !is.null(arguments[["seed"]])) return(arguments)
  repeats <- arguments[["repeats"]] %||% 1
  is_plain <- is.null(arguments[["id"]]) && is.numeric(repeats) && identical(as.numeric(repeats), 1)
  foldid <- if (is_plain) draw_peer_folds(arguments, peer, used(arguments))
  if (is.null(foldid)) return(with_seed(arguments))
  # The engine seeds a second draw from the first, so R's generator stays where the peer would leave it.
  replace(arguments, c("foldid", "redraw"), list(foldid, TRUE))
}

# NULL if no folds can be drawn; the engine then says why.
draw_peer_folds <- function(arguments, peer, used) {
  nfolds <- arguments[["nfolds"]] %||% 10L
  if (!is.numeric(nfolds) || length(nfolds) != 1L || !nfolds %in% seq_len(sum(used))[-(1:2)]) return(NULL)
  labels <- rep_len(seq_len(nfolds), sum(used))
  y <- if (is_cox(arguments)) status_column(arguments[["y"]]) else arguments[["y"]]
  has_events <- isTRUE(arguments[["family"]] %in% c("binomial", "cox"))
  like_first <- switch(peer, ncvreg = is_like_first_of_two(y, used), grpreg = if (has_events) is_event(y, used))
  if (is.null(like_first)) {
    folds <- shuffled(labels)
  } else {
    first <- seq_len(sum(like_first))
    folds <- integer(length(labels))
    folds[like_first] <- shuffled(labels[first])
    folds[!like_first] <- shuffled(labels[-first])
  }
  replace(rep(NA_integer_, length(used)), used, folds)
}

# The peers take the last column for the status. Folds are sound whichever it is.
status_column <- function(y) {
  if (is.list(y)) as_parts(y)[length(y)] else if (is.matrix(y)) y[, ncol(y)]
}

# Whether each used row of y equals the first; NULL unless y takes exactly two values.
is_like_first_of_two <- function(y, used) {
  parts <- as_parts(y)
  if (length(parts) != 1L || NCOL(parts[[1L]]) != 1L) return(NULL)
  values <- as.vector(unclass(take_rows(parts[[1L]], used)))
  if (length(unique(values)) == 2L) values %in% values[1L]
}

# The same for the second of the two values.
is_event <- function(y, used) {
  like_first <- is_like_first_of_two(y, used)
  if (is.null(like_first)) return(NULL)
  values <- as.vector(unclass(take_rows(as_parts(y)[[1L]], used)))
  values %in% sort(unique(values), method = "radix", na.last = FALSE)[2L]
}

shuffled <- function(values) {
  values[sample.int(length(values))]
}
