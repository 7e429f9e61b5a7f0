# The lambda, and the blend, that a method of a cross-validated fit is asked for.

# The lambda that `s` means for a cross-validated fit, named if it was chosen by name.
chosen_lambda <- function(cv, s, name = "s") {
  s <- s %||% if (cv$fit$convention == "ncvreg") "lambda.min" else "lambda.1se"
  if (!is.character(s) || length(s) == 0L) return(s)
  unlist((cv[["relaxed"]] %||% cv)[vapply(s, as_choice, "", name, c("lambda.1se", "lambda.min"))])
}

# The same, with the blend of a relaxed fit. As in glmnet that is by default gamma.1se, unless `s` is "lambda.min".
chosen_point <- function(cv, s, gamma, name = "s") {
  lambda <- chosen_lambda(cv, s, name)
  if (is.null(gamma) && !is.null(cv[["relaxed"]])) {
    is_named <- is.character(s) && length(s) > 0L
    blends <- if (is_named) sub("lambda", "gamma", names(lambda), fixed = TRUE) else "gamma.1se"
    gamma <- unique(unlist(cv$relaxed[blends]))
    if (length(gamma) > 1L) refuse(name, ": these go with different blends. Ask for one at a time, or give gamma.")
  }
  list(s = lambda, gamma = chosen_gamma(cv, gamma))
}

# The same for a method that takes `lambda` or `which` in place of `s`.
chosen_place <- function(cv, s, lambda, which, gamma) {
  point <- chosen_point(cv, lambda %||% s, gamma, if (is.null(lambda)) "s" else "lambda")
  if (!is.null(lambda)) return(list(s = s, lambda = point$s, gamma = point$gamma))
  list(s = if (is.null(which)) point$s else s, gamma = point$gamma)
}

chosen_gamma <- function(cv, gamma) {
  if (!is.character(gamma)) return(gamma)
  if (is.null(cv[["relaxed"]])) refuse("gamma: no blend was chosen. Cross-validate with relax = TRUE.")
  cv$relaxed[[as_choice(gamma, "gamma", c("gamma.1se", "gamma.min"))]]
}

# The lambdas that a method of a cross-validated fit is asked for, or NULL if `which` chooses.
tuned_lambda <- function(cv, s, which, lambda) {
  chosen <- resolve_aliases(list(s = s, lambda = lambda), c(lambda = "s"))[["s"]]
  if (is.null(chosen) && !is.null(which)) NULL else chosen_lambda(cv, chosen %||% "lambda.min")
}
