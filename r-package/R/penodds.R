#' Variable selection in the proportional-odds survival model
#'
#' Fits the lasso or the adaptive lasso to right-censored times by marginal likelihood (Lu and Zhang 2007), and chooses
#' lambda. The model suits groups whose hazards converge with time, where a Cox model's constant ratio is wrong.
#'
#' @section The model:
#' The log-odds of an event by time \eqn{t} are \eqn{H(t) + x'\beta}, where \eqn{H} is any rising function. A positive
#' coefficient means earlier events. At each \eqn{\lambda} the fit minimises
#' \deqn{-l(b) / n + \lambda \sum_j w_j |b_j|,}{-l(b) / n + lambda * sum(w * abs(b)),}
#' where \eqn{l} is the log probability of the observed ranks and \eqn{b} are the coefficients of the standardised
#' columns. The weights \eqn{w} are the penalty factors, for the adaptive lasso divided by the sizes of initial
#' estimates. The maximiser of \eqn{l} is called the MMLE. Tied events are summed over all their orders, and a row
#' censored at an event's time outlives it. No result depends on the order of the rows.
#'
#' @section Differences from the paper:
#' The paper computes \eqn{l} by importance sampling, which pulls estimates towards 0, so the default estimates are
#' larger than its printed ones. It tunes by GCV, which shrinks more than its tables show; BIC agrees with them.
#'
#' @section Formulas:
#' As for [penglm()], with [survival::Surv()] on the left. Which dummies are selected depends on a factor's reference
#' level. There is no intercept, and there are no strata, clusters or case weights.
#'
#' @param x The predictors: a numeric matrix, a data frame or one vector. Or a formula, with its data in `data` or in
#'   second place.
#' @param y A right-censored [survival::Surv()], or two columns: the time, and a status that is 1 for an event and 0 for
#'   censoring. Times may be 0.
#' @param penalty `"adaptive"`, `"lasso"`, or `"none"` for the MMLE.
#' @param criterion What chooses lambda: `"bic"`, `"gcv"` or `"aic"`.
#' @param init The adaptive lasso's initial estimates: `"mmle"`, `"lasso"` (chosen by the same criterion), `"ridge"`, or
#'   numbers on the scale of `x`. `"auto"` is `"mmle"`, or `"lasso"` if there are no fewer columns than events or (with
#'   a warning) the MMLE does not exist. A penalised column whose initial estimate is 0 stays 0.
#' @param nlambda The length of the default grid. With no fewer columns than events, the path ends after the first fit
#'   with more non-zero coefficients than half the events.
#' @param lambda.min.ratio The last lambda of the grid over the first: by default 0.01 if n < p, else 0.0001.
#' @param standardize Whether the lasso penalises the coefficients of standardised columns. Adaptive weights undo any
#'   scale.
#' @param method How the likelihood is computed: `"exact"` (quadrature), `"laplace"` (Laplace's approximation, in linear
#'   time) or `"sampling"` (the paper's). `"auto"` is `"exact"` up to 500 rows, else `"laplace"`.
#' @param nsim,seed The sampler's number of draws, and a whole number that fixes them. By default the seed is drawn from
#'   R's generator. Other methods draw nothing.
#' @param thresh A fit has converged when a Newton step would move no linear predictor by this much.
#' @param maxit The most Newton steps at one lambda.
#' @inheritParams penglm
#'
#' @return A list of class `penodds`. It is plain data, so [saveRDS()] keeps it whole. Its main fields:
#' \item{lambda, beta}{The values fitted, in decreasing order, and a matrix of coefficients, columns by lambdas.}
#' \item{df, edf, loglik, gcv, bic, aic}{At each lambda: the number of non-zero coefficients, the effective degrees of
#'   freedom, the log-likelihood and the criteria.}
#' \item{ess}{For the sampler, its effective number of draws at each lambda. Under 100 draws a warning.}
#' \item{index, lambda.best}{The position and the lambda of the chosen fit.}
#' \item{selected}{The numbers of its non-zero columns.}
#' \item{se, odds.ratio}{Its sandwich standard errors (`NA` where the coefficient is 0) and its odds ratios.}
#' \item{baseline}{Its \eqn{H}, for `x` and offset 0: a data frame of each event `time` and its `logodds`. The last is
#'   `Inf` if no row outlives it.}
#' \item{concordance}{Its Harrell's C on the rows that made it, which is optimistic.}
#' \item{mmle}{The unpenalised `beta`, `se`, `p.value` (Wald's) and `loglik`, or `NULL` if it was not fitted.}
#' \item{init, init.beta}{The source of the adaptive weights (`"mmle"`, `"lasso"`, `"ridge"` or `"user"`), and the
#'   initial estimates.}
#' \item{nullloglik, method, nobs, nevents}{The log-likelihood with no columns, the method used, and the numbers of rows
#'   and events.}
#' @references Lu W and Zhang HH (2007). Variable selection for proportional odds model. *Statistics in Medicine* 26,
#'   3771-3781.
#' @seealso [summary.penodds()], [predict.penodds()], [plot.penodds()], [tidy.penodds()], [sim_penodds()]
#' @examples
#' lung <- transform(survival::veteran, celltype = relevel(celltype, "large"))
#' fit <- penodds(survival::Surv(time, status) ~ ., data = lung)
#' summary(fit)
#' predict(fit, lung[1:3, ], type = "survival", times = c(30, 90, 365))
#' @export
penodds <- function(x, y, penalty = c("adaptive", "lasso", "none"), criterion = c("bic", "gcv", "aic"), init = "auto",
                    lambda = NULL, nlambda = 100, lambda.min.ratio = NULL, penalty.factor = NULL, offset = NULL,
                    standardize = TRUE, method = c("auto", "exact", "laplace", "sampling"), nsim = 2000, seed = NULL,
                    thresh = 1e-7, maxit = 50, threads = NULL, ..., data = NULL, unpenalized = NULL, exclude = NULL,
                    na.action = na.fail, trace.it = 0) {
  refuse_dots(...)
  call <- match.call()
  arguments <- given_arguments(call, environment(), parent.frame(), "offset")
  arguments <- spell_choices(arguments, penodds, c("penalty", "criterion", "method"))
  arguments <- resolve_data(resolve_na_action(arguments), as_survival)
  refuse_survival_specials(arguments[["design"]])
  if (identical(arguments[["method"]], "sampling")) arguments <- with_seed(arguments)
  new_penodds(run_fit("penodds", arguments[names(arguments) != "intercept"]), arguments, kept_call(call, "penodds"))
}

new_penodds <- function(fit, arguments, call) {
  columns <- column_labels(fit)
  by_column <- function(values) stats::setNames(nan_as_na(values), columns)
  dimnames(fit$beta) <- list(columns, step_labels(seq_along(fit$lambda)))
  for (name in c("se", "odds.ratio", "penalty.factor", if (!is.null(fit$init)) "init.beta")) {
    fit[[name]] <- by_column(fit[[name]])
  }
  for (name in setdiff(names(fit$mmle), "loglik")) fit$mmle[[name]] <- by_column(fit$mmle[[name]])
  fit$baseline <- list2DF(fit$baseline)
  new_fit(fit, arguments, call, "penodds")
}
