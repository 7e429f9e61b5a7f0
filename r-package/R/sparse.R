# Paths of coefficients, held as a dgCMatrix of columns of x by lambdas.

nonzero_entries <- function(beta) {
  kept <- beta@x != 0
  list(row = beta@i[kept] + 1L, column = rep(seq_len(ncol(beta)), diff(beta@p))[kept], value = beta@x[kept])
}

# Stacks the intercepts on top. rbind() would do, at many times the cost.
with_intercept <- function(a0, beta) {
  starts <- beta@p + seq.int(0L, length(a0))
  is_slope <- replace(rep(TRUE, length(a0) + length(beta@x)), starts[seq_along(a0)] + 1L, FALSE)
  beta@i <- replace(integer(length(is_slope)), is_slope, beta@i + 1L)
  beta@x <- replace(replace(numeric(length(is_slope)), is_slope, beta@x), !is_slope, a0)
  beta@p <- starts
  beta@Dim <- beta@Dim + c(1L, 0L)
  with_dimnames(beta, c("(Intercept)", beta@Dimnames[[1L]]), beta@Dimnames[[2L]])
}

dense_path <- function(a0, beta, columns, steps) {
  entries <- nonzero_entries(beta)
  terms <- c(if (!is.null(a0)) "(Intercept)", columns)
  dense <- matrix(0, length(terms), length(steps), dimnames = list(terms, steps))
  if (!is.null(a0)) dense[1L, ] <- a0
  dense[cbind(entries$row + !is.null(a0), entries$column)] <- entries$value
  dense
}
