#' Marginal false discovery rates along a path
#'
#' Estimates how many of the columns selected at each lambda are unrelated to the outcome (Breheny 2019; Miller and
#' Breheny 2019). A column that merely correlates with a real predictor does not count as false. It takes unweighted
#' fits of the families `"gaussian"`, `"binomial"`, `"poisson"` and `"cox"`, without limits or SELO.
#'
#' @param fit A fit from [penglm()] or [cv.penglm()].
#' @param x,y,offset,strata,X The data that made the fit, unless it kept them (`returnX`). A gaussian fit with
#'   standardised columns needs none. `X` is ncvreg's name for `x`.
#' @param ... Must be empty.
#' @param data In place of `x` and `y`, the data frame that made a fit from a formula.
#' @inheritParams penglm
#' @return A data frame with a row for each lambda: `EF`, the expected number of false selections; `S`, the number of
#'   penalised columns selected; `mFDR`, their ratio; and `lambda`. It has a [plot][plot.penglm] method.
#' @references
#' Breheny P (2019). *Biostatistics* 20, 299-314.
#'
#' Miller R and Breheny P (2019). *Biometrical Journal* 61, 889-901.
#' @examples
#' sim <- sim_penglm(n = 200, p = 50, seed = 1)
#' rates <- mfdr(penglm(sim$x, sim$y, penalty = "MCP"))
#' tail(rates[rates$mFDR < 0.1, ], 1)
#' plot(rates)
#' @export
mfdr <- function(fit, ...) {
  UseMethod("mfdr")
}

#' @rdname mfdr
#' @export
mfdr.penglm <- function(fit, x = NULL, y = NULL, offset = NULL, ..., strata = NULL, data = NULL, X = NULL,
                        threads = NULL) {
  refuse_dots(...)
  arguments <- list(x = x, y = y, offset = offset, strata = strata, data = data, X = X, threads = threads)
  rates <- call_engine("penglm_mfdr", with_training_data(fit, arguments))
  structure(list2DF(c(rates[c("EF", "S", "mFDR")], fit["lambda"])), class = c("nativepen_mfdr", "data.frame"))
}

#' @rdname mfdr
#' @export
mfdr.cv.penglm <- function(fit, ...) {
  mfdr(fit$fit, ...)
}
