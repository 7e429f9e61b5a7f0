#' Predictions and coefficients of outcomes in stages
#'
#' Two penalties name a cell of the grid, so cells are chosen by `which`, and are never interpolated.
#'
#' @param object A fit from [psnr()], [cv.psnr()] or [psnr_stagewise()].
#' @param newx,newdata New predictors, under either name, matched to the fit as by [predict.penglm()].
#' @param which A row of the fit's `grid`. By default the chosen one.
#' @param type What to return, for M stages:
#'   * `"link"`: each stage's linear predictor.
#'   * `"response"`: the chance of passing each stage once it is met.
#'   * `"cumulative"`: the chance of passing each stage and all before it.
#'   * `"prob"`: the chance of passing exactly 0 to M stages.
#'   * `"class"`: the likeliest of those, as a count, or as a level if the outcome was a factor.
#'   * `"treatment"`: the arm with the highest chance of passing every stage. `newx` must still hold the treatment's
#'     column, but its values do not matter.
#' @param s For a cross-validated fit, `"lambda.1se"` (the default) or `"lambda.min"`.
#' @param ... Must be empty.
#' @inheritParams penglm
#' @return Predictions are a matrix with a row for each new row, or a vector for `"class"` and `"treatment"`.
#'   Coefficients are a matrix with a column for each stage and the intercepts in its first row.
#' @examples
#' sim <- sim_psnr(p = 12, seed = 1)
#' fit <- psnr(sim$x, sim$y)
#' coef(fit)
#' predict(fit, sim$x[1:3, ], type = "prob")
#' @export
predict.psnr <- function(object, newx = NULL, which = NULL, type = "link", ..., s = NULL, newdata = NULL,
                         threads = NULL) {
  refuse_dots(...)
  cell <- psnr_cell(object, which, s)
  fit <- cell$fit
  type <- as_choice(type, "type", c("link", "response", "cumulative", "prob", "class", "treatment"))
  arguments <- list(newx = newx, newdata = newdata, type = type, threads = threads)
  arguments <- resolve_aliases(arguments, c(newdata = "newx"))
  rows <- row_labels(arguments[["newx"]])
  values <- ask_cell("psnr_predict", cell, resolve_new_data(arguments, "newx", "newoffset", fit$design))$values
  classes <- if (is.null(fit$levels)) 0:length(fit$stages) else ordered(fit$levels, fit$levels)
  switch(type,
    class = stats::setNames(classes[c(values) + 1L], rows),
    treatment = stats::setNames(factor(fit$treatment$arms, fit$treatment$arms)[c(values)], rows),
    structure(values, dimnames = list(rows, if (type == "prob") as.character(classes) else fit$stages))
  )
}

#' @rdname predict.psnr
#' @export
predict.psnr_stagewise <- predict.psnr

#' @rdname predict.psnr
#' @export
predict.cv.psnr <- function(object, newx = NULL, s = NULL, type = "link", ..., which = NULL, newdata = NULL,
                            threads = NULL) {
  refuse_dots(...)
  predict.psnr(object, newx, which, type, s = s, newdata = newdata, threads = threads)
}

#' @rdname predict.psnr
#' @export
coef.psnr <- function(object, which = NULL, ..., s = NULL) {
  refuse_dots(...)
  cell <- cell_coefficients(object, which, s)
  rbind(`(Intercept)` = cell$a0, cell$beta)
}

#' @rdname predict.psnr
#' @export
coef.psnr_stagewise <- coef.psnr

#' @rdname predict.psnr
#' @export
coef.cv.psnr <- function(object, s = NULL, ..., which = NULL) {
  refuse_dots(...)
  coef.psnr(object, which, s = s)
}

# The fit that holds the coefficients, and the row of its grid that is meant.
psnr_cell <- function(object, which = NULL, s = NULL, name = "fit") {
  if (!inherits(object, c("psnr", "cv.psnr", "psnr_stagewise"))) {
    refuse(name, ": must be a fit from psnr(), cv.psnr() or psnr_stagewise(), not ", described(object), ".")
  }
  is_cv <- inherits(object, "cv.psnr")
  if (!is.null(s) && !(is_cv && is.character(s))) {
    refuse(
      "s: one lambda does not name a cell. Give a row of the grid as which",
      if (is_cv) ", or s = \"lambda.1se\" or \"lambda.min\"", "."
    )
  }
  if (!is_cv) return(list(fit = object, which = which %||% object[["best"]]))
  if (!is.null(s) && !is.null(which)) refuse("which: cannot be given with s.")
  s <- as_choice(s %||% "lambda.1se", "s", c("lambda.1se", "lambda.min"))
  list(fit = object$fit, which = which %||% object$index[[if (s == "lambda.min") "min" else "1se"]])
}

ask_cell <- function(operation, cell, arguments = list()) {
  call_engine(operation, c(list(fit = engine_fit(cell$fit), which = cell$which), arguments))
}

cell_coefficients <- function(object, which = NULL, s = NULL, name = "fit") {
  cell <- psnr_cell(object, which, s, name)
  result <- ask_cell("psnr_coef", cell)
  dimnames(result$beta) <- dimnames(cell$fit$beta)
  c(result, cell)
}
