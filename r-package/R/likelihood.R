#' Deviance, likelihood and information criteria along a path
#'
#' The degrees of freedom are the number of non-zero coefficients, plus one for the intercept and, for gaussian data,
#' one for the variance. For the lasso that count is an unbiased estimate (Zou, Hastie and Tibshirani 2007); it
#' overstates the freedom of a fit with a ridge penalty.
#'
#' @param object A fit from [penglm()]; for `nobs()`, also one from [cv.penglm()].
#' @param ... Must be empty.
#' @param k The penalty for each degree of freedom.
#' @return One value for each lambda. `nobs()` gives the number of rows used, which leaves out those of weight 0.
#' @references Zou H, Hastie T and Tibshirani R (2007). *Annals of Statistics* 35, 2173-2192.
#' @examples
#' fit <- penglm(mpg ~ ., data = mtcars)
#' coef(fit, which = which.min(BIC(fit)))
#' @export
logLik.penglm <- function(object, ...) {
  refuse_dots(...)
  structure(object$loglik, df = object$loglik.df, nobs = object$nobs, class = c("nativepen_logLik", "logLik"))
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
