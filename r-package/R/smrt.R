#' Which predictors act on which of several outcomes
#'
#' Sparse multiple regulation testing (Agniel, Liao and Cai 2016). Fits a transformation model to each outcome, shrinks
#' the effects together, and draws the resamples that [smrt_test()] and [confint.smrt()] need. Outcomes may be
#' continuous, binary, ordinal, censored, cut off at limits of quantification or partly missing.
#'
#' @section The model:
#' Each outcome follows \eqn{P(y \le v) = F(\theta_v - x'\beta - z'\gamma)}{P(y <= v) = F(theta_v - x'beta - z'gamma)},
#' with a threshold for each distinct value but the last. So a positive effect raises the outcome, and only the order of
#' its values matters. Each is first fitted alone by maximum likelihood, which needs many more rows than columns. With
#' those estimates \eqn{b} and their profile information \eqn{I_m}, the sparse fit lowers
#' \deqn{\sum_m (\beta_m - b_m)' I_m (\beta_m - b_m) + 2 \sqrt{\lambda} \sum_j \sqrt{\sum_m |\beta_{jm}| / |b_{jm}|}.}{
#' sum_m (beta_m - b_m)' I_m (beta_m - b_m) + 2 sqrt(lambda) sum_j sqrt(sum_m |beta_jm| / |b_jm|).}
#' This is not convex: the fit is the one reached by coordinate descent from \eqn{b}, up the grid. The chosen lambda is
#' the first with the least value of the first sum plus `bic.penalty` for each non-zero effect.
#'
#' @section Formulas:
#' List the outcomes with `cbind()`, as in `cbind(bili, stage, death = Surv(time, status)) ~ trt + ascites`. Each keeps
#' its type. `z` may then be a formula too, such as `~ age + sex`, whose variables a `.` in `x` leaves out. Each dummy
#' of a factor is a predictor, so what is selected depends on the reference level.
#'
#' @section Separation:
#' An outcome that the columns put wholly in order is an error. If only some of its effects are infinite, there is a
#' warning: they are flagged in `separated`, their estimates mean nothing, and they have no error, interval or p-value.
#'
#' @param x The predictors: a numeric matrix, a data frame or one vector. Or a formula, with its data in `data` or in
#'   second place.
#' @param y The outcomes: a named list, a data frame, a matrix or one vector. Each is numeric, logical, a factor or text
#'   with two values, an ordered factor, or a [survival::Surv()] of type right, left or interval2 in which every row is
#'   exact or open on one side. `NA` drops a row from that outcome alone. The second of two levels is the higher, and
#'   text is sorted by code point.
#' @param z Covariates, which are neither penalised nor tested: as `x`, or a one-sided formula if `x` is a formula.
#' @param link `"logit"`, `"probit"`, `"cloglog"` or `"loglog"`: one for all, one for each outcome, or named by outcome,
#'   the rest being `"logit"`.
#' @param loq Limits of quantification, as `list(outcome = c(lower, upper))`. Values at or beyond a limit tie. A limit
#'   may be infinite.
#' @param penalty `"hlasso"`, the adaptive hierarchical lasso; `"alasso"`, an adaptive lasso for each outcome alone; or
#'   `"none"`, the paper's MRT.
#' @param lambda The grid, which is sorted upwards. By default 0, `10^-1`, `10^-0.9` and so on, until a fit is all zero.
#' @param bic.penalty The criterion's price for a non-zero effect: by default `min(n^0.1, log(n))`.
#' @param nperturb The number of perturbations, which give standard errors, intervals and the `"resampling"` reference.
#'   Each weights every subject's influence at random, and is shrunk and tuned anew. 0 skips them.
#' @param nperm The number of permutations, which give tests their usual reference. Each moves the rows of `x` among
#'   subjects, and refits one outcome at a time. 0 skips them.
#' @param perturb.weights,perm.index Your own draws, which override the counts: matrices with a row for each row of `x`
#'   and a column for each draw. Weights have mean and variance 1; each column of `perm.index` is a permutation.
#' @param perm.retune Whether each permutation chooses its own lambda, and does not use the fit's.
#' @param thresh The tolerance of a resample's fits, in squared standard errors.
#' @param seed A whole number that fixes the resamples. By default it is drawn from R's generator.
#' @param data A data frame for the formulas.
#' @param na.action `na.omit` drops the rows with a missing predictor or covariate. By default they are an error.
#' @inheritParams penglm
#'
#' @return A list of class `smrt`. It is plain data, so [saveRDS()] keeps it whole. With p predictors, M outcomes, L
#'   lambdas and B draws:
#' \item{beta, odds.ratio, stat}{The sparse estimates; their exponentials under the logit; and their sizes over the
#'   unpenalised standard errors, which are the test statistics. Each is p by M.}
#' \item{theta, gamma}{A list of each outcome's thresholds, and the covariates' coefficients, refitted beside `beta`.}
#' \item{lambda, path, bic}{The grid, the estimates along it (p by M by L), and each outcome's share of the criterion.}
#' \item{lambda.bic, bic.penalty}{The lambda chosen for each outcome (all equal unless `"alasso"`), and the price.}
#' \item{beta.init, se.init, info, gamma.init, theta.init, loglik}{The unpenalised fits. `info` is p by p by M.}
#' \item{values, nobs, link}{Each outcome's support points, number of rows and link. A point at `Inf` or `-Inf` holds
#'   the censored rows beyond every exact value.}
#' \item{separated}{Whether each effect is infinite.}
#' \item{draws, se}{The perturbations' estimates (p by M by B) and their standard deviations, or `NULL`.}
#' \item{perm, nfailed}{The permutations' statistics (p by M by B) or `NULL`, and each outcome's number of failed
#'   refits, whose statistics are `Inf`.}
#' \item{n, dropped}{The number of rows used, and those dropped.}
#' @references Agniel D, Liao KP and Cai T (2016). Estimation and testing for multiple regulation of multivariate mixed
#'   outcomes. *Biometrics* 72, 1194-1205.
#' @seealso [smrt_test()], [summary.smrt()], [predict.smrt()], [plot.smrt()], [sim_smrt()]
#' @examples
#' trial <- survival::pbc[1:312, ]
#' fit <- smrt(cbind(bili, albumin, protime, stage) ~ trt + ascites + hepato + spiders + edema, trial,
#'             z = ~ age + sex, nperturb = 199, nperm = 199, seed = 1)
#' fit
#' smrt_test(fit)
#' @export
smrt <- function(x, y, z = NULL, link = "logit", loq = NULL, penalty = c("hlasso", "alasso", "none"), lambda = NULL,
                 bic.penalty = NULL, nperturb = 1000, nperm = 1000, perturb.weights = NULL, perm.index = NULL,
                 perm.retune = FALSE, thresh = 1e-7, seed = NULL, threads = NULL, trace.it = 0, ..., data = NULL,
                 na.action = na.fail) {
  refuse_dots(...)
  call <- match.call()
  arguments <- spell_choices(given_arguments(call, environment(), parent.frame()), smrt, "penalty")
  arguments[["link"]] <- as_words(arguments[["link"]])
  arguments <- resolve_smrt_data(resolve_na_action(arguments))
  for (name in c("perturb.weights", "perm.index")) arguments[[name]] <- as_dense(arguments[[name]], name)
  arguments <- with_seed(arguments)
  kept <- list(design = arguments[["design"]], z.design = arguments[["z.design"]], call = kept_call(call, "smrt"))
  structure(c(label_smrt(run_fit("smrt", arguments)), kept), class = "smrt")
}

label_smrt <- function(fit) {
  effects <- list(column_labels(fit), fit$outcomes)
  size <- lengths(effects)
  covariates <- if (!is.null(fit$z.schema)) fit$z.schema$columns %||% sprintf("Z%d", seq_len(nrow(fit$gamma)))
  for (name in c("beta", "odds.ratio", "stat", "beta.init", "se.init", "separated", if (!is.null(fit[["se"]])) "se")) {
    fit[[name]] <- structure(nan_as_na(fit[[name]]), dimnames = effects)
  }
  for (name in c("path", "draws", "perm")) {
    if (!is.null(fit[[name]])) fit[[name]] <- array(fit[[name]], c(size, ncol(fit[[name]])), c(effects, list(NULL)))
  }
  fit$info <- array(fit$info, c(size[1L], size), c(effects[1L], effects))
  for (name in c("gamma", "gamma.init")) dimnames(fit[[name]]) <- list(covariates, fit$outcomes)
  colnames(fit$bic) <- fit$outcomes
  for (name in c("link", "theta", "theta.init", "lambda.bic", "loglik", "nobs", "values", "nfailed")) {
    names(fit[[name]]) <- fit$outcomes
  }
  fit
}
