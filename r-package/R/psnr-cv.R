#' Cross-validate a regression of outcomes in stages
#'
#' Fits [psnr()] to all rows and then without each fold in turn, and scores every cell of the grid by its held-out
#' deviance. Folds spread each count of stages passed evenly. To tune `a` or `tau`, compare runs with one `foldid`.
#'
#' @inheritParams psnr
#' @inheritParams cv.penglm
#' @param foldid Each row's fold.
#' @param seed A whole number that fixes the folds, alike in R and Python. By default it is drawn from R's generator.
#' @param ... Other arguments of [psnr()], by name.
#' @return A list of class `cv.psnr`:
#' \item{fit}{The [psnr()] fit to all rows.}
#' \item{cvm, cvsd}{For each row of `fit$grid`, the held-out deviance of a subject and its standard error.}
#' \item{index}{The rows `min`, with the least `cvm`, and `1se`, with the fewest coefficients within one standard error
#'   of that. Methods choose between them with `s = "lambda.1se"` (the default) or `"lambda.min"`.}
#' \item{foldid}{Each row's fold in the first repeat; `NA` for a row that was not used.}
#' @examples
#' sim <- sim_psnr(p = 30, setting = 2, seed = 1)
#' cv <- cv.psnr(sim$x, sim$y, nfolds = 5, seed = 1)
#' cv
#' plot(cv)
#' head(coef(cv, s = "lambda.min"))
#' @export
cv.psnr <- function(x, y, nfolds = 10, foldid = NULL, seed = NULL, ..., data = NULL, id = NULL, repeats = 1) {
  call <- match.call()
  dots <- list(...)
  given <- given_arguments(call, environment(), parent.frame(), c("foldid", "id"), dots)
  arguments <- with_fold_seed(resolve_psnr(c(given, match_dots(dots, psnr, cv.psnr))))
  cv <- run_fit("cv_psnr", arguments)
  call <- kept_call(call, "cv.psnr")
  cv$fit <- new_psnr(cv$fit, arguments, inner_call(call, cv.psnr, "psnr"))
  names(cv$index) <- c("min", "1se")
  structure(c(cv, list(call = call)), class = "cv.psnr")
}
