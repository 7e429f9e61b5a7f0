# Survival outcomes, for any estimator.

# The outcome as the engine reads it. Which column is the time, and whether the values can be used, is for the engine.
as_survival <- function(y, name) {
  if (is.null(y)) return(NULL)
  if (inherits(y, "stratifySurv")) refuse(name, ": this model does not take strata.")
  if (inherits(y, "Surv") && !identical(attr(y, "type"), "right")) {
    refuse(name, ": must be right-censored, as in Surv(time, status), but has type ", quoted(attr(y, "type")), ".")
  }
  y <- if (inherits(y, "Surv")) unclass(y) else as_dense(y, name)
  if (is.atomic(y) || is.list(y)) attr(y, "survival") <- TRUE
  y
}

# The same for a model that also takes start-stop times, and no strata.
as_spells <- function(y, name) {
  if (inherits(y, "stratifySurv")) refuse(name, ": this model does not take strata.")
  as_cox_outcome(y, name)
}

# The same for a model that takes start-stop times and strata. Those go to the engine apart: see `strata_of`.
as_cox_outcome <- function(y, name) {
  if (!inherits(y, "Surv")) return(as_survival(y, name))
  if (!isTRUE(attr(y, "type") %in% c("right", "counting"))) {
    refuse(
      name, ": must be Surv(time, status) or Surv(start, stop, status), but has censoring of type ",
      quoted(attr(y, "type")), "."
    )
  }
  as_survival(unclass(y), name)
}

# The strata of a call, given as an argument or on the outcome (before or after `as_cox_outcome`).
strata_of <- function(y, strata) {
  attached <- attr(y, "strata", exact = TRUE)
  if (!is.null(attached) && !is.null(strata)) refuse("strata: y already has strata, from stratifySurv().")
  as_rows(strata %||% attached, "strata")
}

#' Give a survival outcome strata
#'
#' In a stratified Cox model each stratum has a baseline hazard of its own, and rows are compared only within it. An
#' outcome made by glmnet's function of this name serves too, and so does the `strata` argument of [penglm()].
#'
#' @param y A [survival::Surv()] object, right-censored or with start and stop times.
#' @param strata A label for each row of `y`.
#' @return `y` with the labels as its attribute `"strata"`, which follows it when rows are selected.
#' @examples
#' y <- with(survival::veteran, stratifySurv(survival::Surv(time, status), celltype))
#' attr(y[1:3], "strata")
#' @export
stratifySurv <- function(y, strata = rep(1L, NROW(y))) { # nolint: object_name_linter.
  if (!inherits(y, "Surv")) refuse("y: must be a Surv object.")
  if (NROW(strata) != NROW(y)) refuse("strata: has length ", NROW(strata), ", but y has ", NROW(y), " rows.")
  structure(y, strata = strata, class = union(c("nativepen_strata", "stratifySurv"), class(y)))
}

#' @export
`[.nativepen_strata` <- function(x, i, j, drop = TRUE) {
  strata <- attr(x, "strata")
  x <- structure(x, strata = NULL, class = setdiff(class(x), c("nativepen_strata", "stratifySurv")))
  if (missing(i)) i <- seq_len(nrow(x))
  if (!missing(j)) return(x[i, j, drop = drop])
  stratifySurv(x[i], strata[stats::setNames(seq_along(strata), rownames(x))[i]])
}

# These terms change a model in the survival package. Here they would silently be ordinary predictors.
refuse_survival_specials <- function(design) {
  for (variable in Filter(is.call, design$variables)) {
    name <- sub("^survival:::?", "", deparse1(variable[[1L]]))
    if (name %in% c("strata", "cluster", "tt", "ridge", "pspline") || startsWith(name, "frailty")) {
      argument <- c(strata = "strata", cluster = "id")[name]
      remedy <- if (!is.na(argument)) paste0(" If the function takes the argument ", argument, ", give it there.")
      refuse("x: ", deparse1(variable), " is not supported in this model's formula.", remedy)
    }
  }
}
