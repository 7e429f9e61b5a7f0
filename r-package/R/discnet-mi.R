#' Discrete-time frailty survival over imputed data
#'
#' Tunes [discnet()] on each imputed data set, keeps the columns that enough of them select, refits those on each set,
#' and pools the refits by Rubin's rules. The pooled errors allow for the imputation, but not for the selection.
#'
#' Prepare exposures once and apply that to each set, or their cuts and scales differ and pooling means nothing. A
#' formula's terms, such as the knots of `ns()`, are fixed on the first set for the same reason.
#'
#' @param x A list of at least two matrices or data frames, or a `mids` object from mice, all of whose columns are then
#'   predictors. Or a formula, with the imputations in `data` or in second place.
#' @param y The outcome, as for [discnet()]. It, the ids and the offset must be the same in every set.
#' @param min.share The share of the sets that must select a column.
#' @param seed One seed serves every set.
#' @param ... Other arguments of [discnet()], by name.
#' @param data For a formula, a list of data frames or a `mids` object.
#' @inheritParams penglm
#' @return A list of class `discnet_mi`, with the methods of a [discnet()] fit but `logLik()`. Its predictions are the
#'   mean over the refits. Its main fields:
#' \item{count, selected}{How many sets selected each column, and the numbers of the columns kept.}
#' \item{pooled}{A data frame with a row for each term: `estimate`, `se`, `df`, `p.value`, and the 95% interval from
#'   `lower` to `upper`.}
#' \item{vcov}{The pooled covariance.}
#' \item{nu.s}{The refits' ridge: the lower median of the sets' choices.}
#' \item{fits, refits}{Each set's own fit, and its refit of the kept columns.}
#' @references Rubin DB (1987). *Multiple Imputation for Nonresponse in Surveys*. Wiley.
#' @examples
#' sim <- sim_discnet(200, 10, seed = 1)
#' sets <- lapply(1:3, function(set) replace(sim$x, 1:20, sample(sim$x[, 1], 20)))
#' summary(discnet_mi(sets, sim$y, alpha = 1, seed = 1))
#' @export
discnet_mi <- function(x, y, min.share = 0.6, seed = NULL, threads = NULL, ..., data = NULL) {
  call <- match.call()
  is_formula <- inherits(x, "formula")
  if (is_formula && !is.null(data) && !missing(y)) refuse("y: the formula names the outcome, so leave y out.")
  sets <- if (is_formula) imputed_sets(data %||% if (!missing(y)) y, "data") else imputed_sets(x, "x")
  options <- match_dots(as.list(match.call(expand.dots = FALSE)$...), discnet, discnet_mi)
  for (i in seq_along(options)) {
    is_column <- is_formula && names(options)[i] %in% discnet_by_row &&
      any(free_variables(options[[i]]) %in% colnames(sets[[1L]]))
    value <- if (is_column) shared_by_sets(options[[i]], names(options)[i], sets, parent.frame()) else ...elt(i)
    options[i] <- list(value)
  }
  first <- if (is_formula) list(x = x, data = sets[[1L]]) else list(x = sets[[1L]], y = if (!missing(y)) y, data = data)
  arguments <- resolve_discnet(c(first, options, list(seed = seed, threads = threads, min.share = min.share)))
  design <- arguments[["design"]]
  if (is_formula) {
    for (term in c(list(design$response), design$offsets)) {
      shared_by_sets(term, variable_label(term), sets, environment(x))
    }
  }
  arguments[["x"]] <- lapply(sets, function(set) {
    read <- resolve_new_data(list(x = set, renamed = arguments[["renamed"]]), "x", "offset", design)
    read[c("x", if (is_formula) "renamed")]
  })
  new_discnet_mi(run_fit("discnet_mi", arguments), arguments, kept_call(call, "discnet_mi"))
}

# The value of an expression that must not depend on the imputation.
shared_by_sets <- function(expression, name, sets, scope) {
  values <- lapply(sets, function(set) eval(expression, as_formula_data(set, "data"), scope))
  differs <- !vapply(values, function(value) identical(as.vector(value), as.vector(values[[1L]])), NA)
  if (any(differs)) {
    refuse(
      name, ": differs between imputed sets 1 and ", which.max(differs), ", but only predictors may. See imputed_fit()."
    )
  }
  values[[1L]]
}

new_discnet_mi <- function(fit, arguments, call) {
  columns <- column_labels(fit)
  terms <- c("(Intercept)", columns[fit$selected])
  names(fit$count) <- columns
  fit$fits <- lapply(fit$fits, new_discnet, arguments, call)
  fit$refits <- lapply(fit$refits, name_refit, columns, fit$selected, id_labels(fit, arguments))
  dimnames(fit$vcov) <- list(terms, terms)
  fit$pooled <- data.frame(fit$pooled, row.names = make.unique(paste(terms)))
  new_fit(fit, arguments, call, "discnet_mi")
}
