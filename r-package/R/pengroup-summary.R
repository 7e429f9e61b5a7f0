#' Print and summarise a group penalty
#'
#' A path prints its number of penalised groups, effective degrees of freedom and percentage of deviance explained at
#' each lambda. A summary lists the selected groups of one fit. There are no p-values: [pengroup_splits()] tells how
#' often each group is selected.
#'
#' @param x,object A fit from [pengroup()] or [cv.pengroup()], or its summary.
#' @param s,which One lambda, or one position on the path. By default the fit with the least BIC, or for a
#'   cross-validated fit `"lambda.min"`.
#' @inheritParams print.penglm
#' @return A summary is a list with the `lambda` chosen and the data frame `table`: each non-zero group's number of
#'   `columns`, how many are `nonzero`, and the Euclidean `norm` of their coefficients. For a cross-validated fit it
#'   also has `choices`, as printed, and the fields of [summary.cv.penglm()] at `lambda2.min`.
#' @examples
#' cv <- cv.pengroup(mpg ~ wt + poly(hp, 2) + factor(cyl) + factor(gear), mtcars, nlambda = 12, seed = 1)
#' cv$fit
#' summary(cv)
#' @export
print.pengroup <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, group_description(x))
  path <- list(
    Groups = group_counts(x), Df = round(x$df, 2L), `%Dev` = round(100 * x$dev.ratio, 2L),
    Lambda = signif(x$lambda, digits)
  )
  cat("\n")
  print(list2DF(path), digits = max(digits, 4L), ...)
  invisible(x)
}

#' @rdname print.pengroup
#' @export
print.cv.pengroup <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  print_heading(x$call, group_description(x$fit))
  cat("Measure: ", x$name, "\n\n", sep = "")
  print(group_choices(x), digits = digits, ...)
  invisible(x)
}

#' @rdname print.pengroup
#' @export
summary.pengroup <- function(object, s = NULL, which = NULL, ...) {
  refuse_dots(...)
  if (is.null(s) && is.null(which)) which <- which.min(object$bic)
  norm <- predict(object, s = s, which = which, type = "norm", drop = FALSE)
  if (ncol(norm) != 1L) refuse(if (is.null(s)) "which" else "s", ": must choose one lambda, not ", ncol(norm), ".")
  is_nonzero <- coef(object, s, which)[slope_rows(object)] != 0
  groups <- data.frame(
    columns = tabulate(object$group), nonzero = tabulate(object$group[is_nonzero], nrow(norm)), norm = norm[, 1L],
    row.names = levels(object$group)
  )
  summary <- list(
    model = group_description(object), lambda = unname(s %||% object$lambda[which]), table = groups[norm != 0, ]
  )
  structure(summary, class = "summary.pengroup")
}

#' @rdname print.pengroup
#' @export
summary.cv.pengroup <- function(object, s = NULL, which = NULL, ...) {
  summary <- summary.pengroup(object$fit, tuned_lambda(object, s, which, NULL), which, ...)
  choices <- with_held_out(group_choices(object), object)
  scored <- seq_along(object$cve)
  counts <- lapply(c(nvars = "nvars", ngroups = "ngroups"), function(type) predict(object, which = scored, type = type))
  more <- c(object[c("name", "min", "cve", "r.squared", "snr", "sigma", "pe")], counts, list(choices = choices))
  structure(c(summary, more), class = c("summary.cv.pengroup", "summary.pengroup"))
}

#' @rdname print.pengroup
#' @export
print.summary.pengroup <- function(x, digits = max(3L, getOption("digits") - 3L), ...) {
  check_print_options(...)
  cat("Model: ", x$model, "\n", sep = "")
  if (!is.null(x$choices)) print_section(x$name, x$choices, digits, ...)
  title <- paste("groups at lambda", signif(x$lambda, digits))
  if (nrow(x$table) == 0L) cat("\nNo ", title, ".\n", sep = "")
  print_section(paste("Non-zero", title), x$table, digits, ...)
  invisible(x)
}

group_counts <- function(fit) {
  as.integer(colSums(fit$group.norm > 0 & fit$group.multiplier > 0))
}

group_choices <- function(cv) {
  at <- cv$index
  choices <- data.frame(
    Lambda2 = cv$lambda2.min, Lambda = cv$fit$lambda[at], Index = at, Measure = at_best_lambda2(cv, "cvm")[at],
    SE = at_best_lambda2(cv, "cvsd")[at], Groups = group_counts(cv$fit)[at], row.names = names(at)
  )
  if (any(cv$lambda2 > 0)) choices else choices[-1L]
}

group_description <- function(fit) {
  settings <- c(
    gamma = fit$gamma, tau = fit$tau, alpha = if (fit$alpha < 1) fit$alpha, lambda2 = if (fit$lambda2 > 0) fit$lambda2,
    threshold = if (fit$threshold > 0) fit$threshold
  )
  details <- c(if (fit$lambda2 > 0) setdiff(fit$structure, "none"), sprintf("%s = %.4g", names(settings), settings))
  paste0(
    fit$family, " ", fit$penalty, in_brackets(details), "; n = ", fit$n, dropped_note(fit),
    if (fit$family == "cox") paste0(", events = ", sum(fit$y == 1)),
    ", p = ", length(fit$group), ", groups = ", length(fit$group.labels),
    if (!is.null(fit$classnames)) paste0("; event ", quoted(fit$classnames[2L]))
  )
}

#' Group penalties as data frames
#'
#' @param x A fit from [pengroup()] or [cv.pengroup()].
#' @inheritParams tidy.penglm
#' @return A data frame.
#' * `tidy()` of a path has a row for each coefficient at each lambda: `term`, `group`, `position`, `step`, `estimate`,
#'   `lambda` and `dev.ratio`.
#' * `tidy()` of a cross-validated fit has a row for each pair that was scored: `lambda2`, `lambda`, `estimate` (the
#'   measure) and `std.error`.
#' * `glance()` has one row: `lambda2`, `nulldev` and `nobs`; or `lambda2.min`, `lambda.min`, `lambda.1se` and `nobs`.
#' @examples
#' cv <- cv.pengroup(mpg ~ wt + poly(hp, 2) + factor(cyl), mtcars, seed = 1)
#' head(tidy(cv))
#' tail(tidy(cv$fit))
#' glance(cv)
#' @export
tidy.pengroup <- function(x, return_zeros = FALSE, ...) {
  refuse_dots(...)
  entries <- which(t(x$beta != 0 | as_flag(return_zeros, "return_zeros")), arr.ind = TRUE, useNames = FALSE)
  step <- entries[, 1L]
  row <- entries[, 2L]
  column <- match(row, slope_rows(x))
  list2DF(list(
    term = rownames(x$beta)[row], group = as.character(x$group)[column], position = x$position[column],
    step = step, estimate = x$beta[cbind(row, step)], lambda = x$lambda[step], dev.ratio = x$dev.ratio[step]
  ))
}

#' @rdname tidy.pengroup
#' @export
tidy.cv.pengroup <- function(x, ...) {
  refuse_dots(...)
  cells <- list(
    lambda2 = rep(x$lambda2, each = NROW(x$cvm)), lambda = c(x$lambda), estimate = c(x$cvm), std.error = c(x$cvsd)
  )
  list2DF(lapply(cells, `[`, !is.na(cells$estimate)))
}

#' @rdname tidy.pengroup
#' @export
glance.pengroup <- function(x, ...) {
  refuse_dots(...)
  list2DF(c(x[c("lambda2", "nulldev")], nobs = x$n))
}

#' @rdname tidy.pengroup
#' @export
glance.cv.pengroup <- function(x, ...) {
  refuse_dots(...)
  list2DF(c(x[c("lambda2.min", "lambda.min", "lambda.1se")], nobs = x$fit$n))
}
