#' Deviance, likelihood and information criteria along a path
#'
#' The degrees of freedom are the number of non-zero coefficients, plus one for each intercept and one for a
#' dispersion that is estimated, as the gaussian variance is.
#' For the lasso that count is an unbiased estimate (Zou, Hastie and Tibshirani 2007); it overstates the freedom of a
#' fit with a ridge penalty. Cox's likelihood is the partial one, and its `BIC()` counts rows, not events. The quasi
#' families and `"mgaussian"` have a deviance but no likelihood.
#'
#' @param object A fit from [penglm()]; for `nobs()`, also one from [cv.penglm()].
#' @param ... Must be empty.
#' @param REML Must be `FALSE`.
#' @param k The penalty for each degree of freedom.
#' @return One value for each lambda. `nobs()` gives the number of rows used, which leaves out those of weight 0.
#' @references Zou H, Hastie T and Tibshirani R (2007). *Annals of Statistics* 35, 2173-2192.
#' @examples
#' fit <- penglm(mpg ~ ., data = mtcars)
#' coef(fit, which = which.min(BIC(fit)))
#' @export
logLik.penglm <- function(object, REML = FALSE, ...) { # nolint: object_name_linter. The generic's usual name.
  refuse_dots(...)
  if (as_flag(REML, "REML")) refuse("REML: is not supported. Leave it out, for the full likelihood.")
  require_likelihood(object)
  structure(object$loglik, df = object$loglik.df, nobs = object$nobs, class = c("nativepen_logLik", "logLik"))
}

require_likelihood <- function(fit) {
  if (is.null(fit[["loglik"]])) {
    refuse("object: the ", fit$family, " family has no likelihood. Use deviance(), or choose lambda by cv.penglm().")
  }
}

# The method for logLik would run the degrees of freedom together into one number.
#' @export
print.nativepen_logLik <- function(x, ...) {
  check_print_options(...)
  print(data.frame(logLik = as.numeric(x), df = attr(x, "df")), ...)
  invisible(x)
}

# The default methods would take a second fit and misread the two paths as a table of models.

#' @rdname logLik.penglm
#' @export
AIC.penglm <- function(object, ..., k = 2) {
  refuse_dots(...)
  AIC(logLik(object), k = k)
}

#' @rdname logLik.penglm
#' @export
BIC.penglm <- function(object, ...) {
  refuse_dots(...)
  require_likelihood(object)
  object$bic
}

#' @rdname logLik.penglm
#' @export
deviance.penglm <- function(object, ...) {
  refuse_dots(...)
  object$deviance
}

#' @rdname logLik.penglm
#' @export
nobs.penglm <- function(object, ...) {
  refuse_dots(...)
  object$nobs
}

#' @rdname logLik.penglm
#' @export
nobs.cv.penglm <- function(object, ...) {
  nobs(object$fit, ...)
}
