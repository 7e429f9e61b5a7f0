#' Fit each stage alone
#'
#' The comparators of [psnr()]: a separate regression on each stage's subjects. A penalised one is what [cv.penglm()]
#' gives at `lambda.min` on that stage's rows and folds.
#'
#' @inheritParams cv.psnr
#' @inheritParams psnr
#' @param method `"lasso"`; `"adaptive"`, whose factors are 1 over the standardised maximum likelihood estimates;
#'   `"scad"`, with gamma 3.7; or `"mle"`. The second and the last need more subjects than coefficients in every stage,
#'   and no separation.
#' @param support A logical matrix of columns, and then any interactions, by stages, which limits the terms that each
#'   stage may use. Row names are matched to their names. For valid tests after selection, use `"mle"` on **new** data
#'   with `support = fit$beta != 0`.
#' @param ... Must be empty. The arguments after it must be named in full.
#' @return A list of class `psnr_stagewise`, with `a0`, `beta`, `nobs` and `events` as for [psnr()], and:
#' \item{lambda, foldid}{For a penalised method, each stage's `lambda.min`, and each row's fold.}
#' \item{se, p.value, p.adjusted}{For `"mle"`, matrices like `beta` of standard errors, Wald p-values and those with
#'   Bonferroni's adjustment within each stage; `NaN` for a column that was not fitted.}
#' @examples
#' first <- sim_psnr(p = 20, setting = 2, seed = 1)
#' psnr_stagewise(first$x, first$y, "scad", nfolds = 5, seed = 1)
#'
#' # Select in one study and test in another
#' second <- sim_psnr(p = 20, setting = 2, seed = 2)
#' tests <- psnr_stagewise(second$x, second$y, "mle", support = psnr(first$x, first$y)$beta != 0)
#' head(tidy(tests))
#' plot(tests, type = "pvalues")
#' @export
psnr_stagewise <- function(x, y, method = c("lasso", "adaptive", "scad", "mle"), support = NULL, link = "logit",
                           nfolds = 10, foldid = NULL, seed = NULL, threads = NULL, ..., data = NULL, id = NULL,
                           repeats = 1, treatment = NULL, modifiers = NULL, penalty.factor = NULL, unpenalized = NULL,
                           exclude = NULL, trace.it = 0, na.action = na.fail) {
  refuse_dots(...)
  call <- match.call()
  arguments <- resolve_psnr(given_arguments(call, environment(), parent.frame(), c("foldid", "id")))
  arguments[["support"]] <- support_by_stage(support)
  if (!identical(arguments[["method"]], "mle")) arguments <- with_fold_seed(arguments)
  fit <- label_stages(run_fit("psnr_stagewise", arguments))
  new_fit(fit, arguments, kept_call(call, "psnr_stagewise"), "psnr_stagewise")
}

support_by_stage <- function(support) {
  if (is.null(support)) return(NULL)
  if (length(dim(support)) != 2L) {
    refuse("support: must be a matrix of columns by stages, not ", described(support), ".")
  }
  support <- as.matrix(support)
  lapply(seq_len(ncol(support)), function(m) stats::setNames(support[, m], rownames(support)))
}
