#' Penalised regression of outcomes that come in stages
#'
#' For binary outcomes of which each is seen only if the one before was a success, such as ovulation, pregnancy and live
#' birth. Fits all stages at once, under the lasso and a penalty that favours keeping a selected variable in the later
#' stages, where subjects are few (Bi, Feng, Li and Zhang 2022), and chooses both penalties by the extended BIC.
#'
#' @section The model:
#' The chance of passing stage \eqn{m}, once it is met, is \eqn{F(a_m + x'b_m)}. With \eqn{u_{jm}} the size of a
#' coefficient when columns are standardised over all \eqn{n} rows, and \eqn{u_{j0} = 0}, the objective is
#' \deqn{-\ell / n + \sum_j f_j \sum_m \{\lambda_1 u_{jm} + \lambda_2 [\rho(u_{j,m-1} + a u_{jm}) - \rho(u_{jm})]\},}{
#'   -loglik / n + sum(f[j] * (lambda1 * u[j, m] + lambda2 * (rho(u[j, m - 1] + a * u[j, m]) - rho(u[j, m])))),}
#' where \eqn{\rho(t) = \log_2(1 + t / (t + \tau))}{rho(t) = log2(1 + t / (t + tau))}. Each fit is a local minimum,
#' reached from the empty model as `lambda2` falls at a fixed `lambda1`; the global minimum selects poorly. Your own
#' values of `lambda2` are approached along the default ones, so one cell of the default grid can be asked for alone.
#'
#' **A carried coefficient is no evidence of an effect.** The penalty keeps a variable in the later stages whether or
#' not it acts there. For valid tests, fit [psnr_stagewise()] with `method = "mle"` to new data.
#'
#' @param x The predictors: a numeric matrix or a data frame, as for [penglm()]. Or a formula, with its data in `data`
#'   or in second place.
#' @param y The outcome, in any of three forms.
#'   * An ordered factor, whose levels run from failing the first stage to passing the last. Every level must occur.
#'   * The number of stages passed.
#'   * A matrix or data frame with a column of 0, 1 or `NA` for each stage (`cbind()` in a formula). After a 0, both 0
#'     and `NA` mean that the stage was not met. `NA` after a 1 is a loss to follow-up: that subject counts in the
#'     earlier stages only.
#' @param lambda1 The strengths of the lasso. By default 2, 1, 1/2 and 1/4 times the least standard deviation of a
#'   stage's null score.
#' @param lambda2 The strengths of the nesting penalty. With `lambda2 = 0` each stage is a lasso, and the default
#'   `lambda1` is a path of up to 50 values.
#' @param nlambda2 The length of the default `lambda2`. A default chain ends once it is clearly past its best.
#' @param a,tau The shape of the nesting penalty: `a` above 1 and `tau` above 0. The nearer `a` is to 1, the more it
#'   costs to drop a variable beside what it costs to add one.
#' @param link `"logit"` or `"probit"`.
#' @param criterion `"ebic"` (Chen and Chen 2008), which is BIC unless there are more than `sqrt(n)` columns, or
#'   `"bic"`.
#' @param nested Whether a selected variable must stay in every later stage.
#' @param treatment The name of a factor or a 0/1 column. It is not penalised.
#' @param modifiers The names of columns whose interactions with the treatment are added. Each is an arm's dummy times
#'   the centred column, is penalised, and is built again by [predict.psnr()].
#' @param penalty.factor A multiplier of both penalties for each column, as for [penglm()]. Interactions get 1, and all
#'   are then scaled to a mean of 1.
#' @param standardize Whether the penalties apply to the coefficients of standardised columns.
#' @param thresh The largest miss of the stationarity conditions that is allowed.
#' @param maxit The most Newton steps in one cell of the grid.
#' @param na.action [na.fail] (the default), or [na.omit] to drop the rows that lack a predictor or the result of the
#'   first stage, and say how many.
#' @inheritParams penglm
#' @return A list of class `psnr`. It is plain data, so [saveRDS()] keeps it whole. Its main fields:
#' \item{a0, beta}{The chosen cell's intercepts, and its other coefficients as columns by stages.}
#' \item{lambda1, lambda2, best}{Its penalties, and its row in `grid`.}
#' \item{grid}{A row for each cell: `lambda1`, `lambda2`, `df` (non-zero slopes), `nvar` (columns active in any stage),
#'   `loglik`, `objective`, `criterion`, `converged` and `nested`. [coef.psnr()] gives any cell's coefficients.}
#' \item{nobs, events}{The numbers who met and who passed each stage.}
#' \item{dropped}{The rows dropped for missing values.}
#' @references
#' Bi X, Feng L, Li C and Zhang H (2022). *Journal of the American Statistical Association* 117, 602-616.
#'
#' Chen J and Chen Z (2008). *Biometrika* 95, 759-771.
#' @seealso [cv.psnr()], [predict.psnr()], [summary.psnr()], [plot.psnr()], [psnr_roc()], [psnr_odds()],
#'   [psnr_stagewise()], [psnr_compare()]
#' @examples
#' sim <- sim_psnr(setting = 2, seed = 1)
#' fit <- psnr(sim$x, sim$y)
#' summary(fit)
#' plot(fit)
#' predict(fit, sim$x[1:3, ], type = "cumulative")
#'
#' # A formula, with an ordered factor on its left
#' trial <- data.frame(sim$x[, 1:10], reached = ordered(rowSums(sim$y, na.rm = TRUE), labels = letters[1:4]))
#' coef(psnr(reached ~ ., data = trial, nested = TRUE))
#' @export
psnr <- function(x, y, lambda1 = NULL, lambda2 = NULL, nlambda2 = 40, a = 1.1, tau = 0.005, link = c("logit", "probit"),
                 criterion = c("ebic", "bic"), nested = FALSE, treatment = NULL, modifiers = NULL,
                 penalty.factor = NULL, standardize = TRUE, thresh = 1e-7, maxit = 500, threads = NULL, trace.it = 0,
                 ..., data = NULL, unpenalized = NULL, exclude = NULL, na.action = na.fail) {
  refuse_dots(...)
  call <- match.call()
  arguments <- resolve_psnr(given_arguments(call, environment(), parent.frame()))
  new_psnr(run_fit("psnr", arguments), arguments, kept_call(call, "psnr"))
}

label_stages <- function(fit) {
  for (name in c("a0", "nobs", "events", if (!is.null(fit[["lambda"]])) "lambda")) names(fit[[name]]) <- fit$stages
  labels <- list(fit$term.names %||% column_labels(fit), fit$stages)
  for (name in names(Filter(is.matrix, fit))) dimnames(fit[[name]]) <- labels
  fit
}

new_psnr <- function(fit, arguments, call) {
  fit$grid <- list2DF(fit$grid)
  new_fit(label_stages(fit), arguments, call, "psnr")
}
