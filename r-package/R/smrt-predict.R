#' Predictions and coefficients of a smrt fit
#'
#' @param object A fit from [smrt()].
#' @param newx,newdata New predictors, under either name. Columns are matched by name, and by position if either side
#'   has no names. A fit from a formula takes a data frame.
#' @param newz New covariates, if the fit had any. If they were a formula, they are by default found in `newx`.
#' @param type What to return:
#'   * `"link"`: `x %*% beta + z %*% gamma`, with a column for each outcome.
#'   * `"prob"`, `"cdf"`: the chance that `outcome` is at, or at or below, each of its support points.
#'   * `"median"`: its first support point at which the distribution function reaches 1/2. That is `Inf` if it lies
#'     among right-censored rows beyond every exact value.
#' @param outcome One outcome's name or number.
#' @param ... Must be empty.
#' @inheritParams penglm
#' @return `predict()` gives a matrix, or for medians a vector, which is an ordered factor if the outcome was
#'   categorical. `coef()` gives the sparse estimates, predictors by outcomes. `nobs()` gives the number of rows used.
#' @examples
#' trial <- survival::pbc[1:312, ]
#' fit <- smrt(cbind(bili, stage) ~ hepato + spiders, trial, z = ~ age, nperturb = 0, nperm = 0)
#' coef(fit)
#' patients <- data.frame(hepato = 0:1, spiders = 0:1, age = 50)
#' predict(fit, patients, type = "median", outcome = "bili")
#' predict(fit, patients, type = "prob", outcome = "stage")
#' @export
predict.smrt <- function(object, newx = NULL, newz = NULL, type = "link", outcome = 1, ..., newdata = NULL,
                         threads = NULL) {
  refuse_dots(...)
  type <- as_choice(type, "type", c("link", "prob", "cdf", "median"))
  arguments <- list(newx = newx, newz = newz, type = type, outcome = outcome, threads = threads, newdata = newdata)
  arguments <- resolve_aliases(arguments, c(newdata = "newx"))
  rows <- row_labels(arguments[["newx"]])
  if (is.null(newz) && !is.null(object$z.design)) {
    arguments <- set_renamed(arguments, "newz", arguments[["newx"]], written_name(arguments, "newx"))
  }
  arguments <- resolve_new_data(arguments, "newx", "newoffset", object[["design"]])
  arguments <- resolve_new_data(arguments, "newz", "newoffset", object$z.design)
  needed <- .subset(object, c("format.version", "outcomes", "link", "beta", "gamma", "theta", "schema", "z.schema"))
  result <- call_engine("smrt_predict", c(list(fit = needed), arguments))
  points <- object$values[[result$outcome]]
  if (length(rows) != NROW(result$values)) rows <- NULL
  if (type == "median") {
    if (is.character(points)) points <- ordered(points, points)
    return(stats::setNames(points[result$values], rows))
  }
  structure(result$values, dimnames = list(rows, if (type == "link") object$outcomes else as.character(points)))
}

#' @rdname predict.smrt
#' @export
coef.smrt <- function(object, ...) {
  refuse_dots(...)
  object$beta
}

#' @rdname predict.smrt
#' @export
nobs.smrt <- function(object, ...) {
  refuse_dots(...)
  object$n
}

#' Confidence intervals for the effects of a smrt fit
#'
#' Each interval stands alone: none is adjusted for the others.
#'
#' @param object A fit from [smrt()].
#' @param parm Effects, by position in `c(coef(object))` or by a name such as `"age:bili"`. A predictor's name stands
#'   for all its effects. By default all.
#' @param level The coverage.
#' @param type `"quantile"`, from the perturbations' quantiles, which the paper recommends; `"normal"`, from their
#'   standard deviation; or `"asymptotic"`, from the unpenalised standard error.
#' @param ... Must be empty.
#' @return A matrix with a row for each effect, and the lower and upper limits. They are `NA` for a separated effect.
#' @examples
#' sim <- sim_smrt(seed = 1)
#' confint(smrt(sim$x, sim$y, nperturb = 200, nperm = 0, seed = 1), "V1")
#' @importFrom stats confint
#' @export
confint.smrt <- function(object, parm = NULL, level = 0.95, type = "quantile", ...) {
  refuse_dots(...)
  type <- as_choice(type, "type", c("quantile", "normal", "asymptotic"))
  result <- call_engine("smrt_confint", list(fit = smrt_evidence(object), level = level, type = type))
  effects <- effect_frame(list(estimate = object$beta))
  labels <- paste(effects$term, effects$outcome, sep = ":")
  limits <- nan_as_na(result$limits)
  dimnames(limits) <- list(labels, paste(format(100 * result$probs, trim = TRUE, scientific = FALSE, digits = 3L), "%"))
  if (is.null(parm)) return(limits)
  rows <- lapply(parm, function(one) {
    found <- if (is.numeric(one)) seq_along(labels) == one else labels == one | effects$term == one
    if (!isTRUE(any(found))) refuse("parm: ", described(one), " is not an effect or a predictor of this fit.")
    which(found)
  })
  limits[unlist(rows), , drop = FALSE]
}
