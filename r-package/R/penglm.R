#' Penalised generalised linear and Cox models
#'
#' Fits a path of models, from the empty one towards the unpenalised one, under the lasso, the elastic net, the
#' adaptive lasso, MCP, SCAD or SELO. A call to `glmnet()` gives the same numbers once it is renamed, and so does a call
#' to `ncvreg()` or `ncvsurv()` that names its `penalty` and `family`. Use [cv.penglm()] to choose a point on the path.
#'
#' @section Families:
#' | `family` | `y` |
#' |---|---|
#' | `"gaussian"` | numbers |
#' | `"binomial"` | two values, of which the second is the event; or two columns of counts, failures first |
#' | `"poisson"` | counts |
#' | `"multinomial"` | classes, or a column of counts for each |
#' | `"mgaussian"` | a column for each response |
#' | `"cox"` | `Surv(time, status)`, `Surv(start, stop, status)`, [stratifySurv()], or columns of times and status |
#' | a [family] object | as for [glm()], so two columns of counts have the successes first |
#'
#' Classes are in the order of a factor's levels, else sorted. The family objects are `gaussian()`, `binomial()`,
#' `poisson()`, `Gamma()`, `inverse.gaussian()`, their quasi forms and `MASS::negative.binomial(theta)`, with any link
#' that [make.link()] knows. A family's name with `link` or `theta` means the same. As in glmnet, `gaussian()` and
#' `"gaussian"` differ in `c` below. With several classes or responses, `offset` has a column for each.
#'
#' @section The model:
#' At each \eqn{\lambda} the fit minimises
#' \deqn{\frac12 \sum_i w_i d_i + \sum_j \left\{ P(|b_j|; \alpha \lambda f_j) +
#'   \frac{(1 - \alpha) \lambda f_j}{2c} b_j^2 \right\},}{sum(w * d) / 2 +
#'   sum(P(|b|; alpha * lambda * f) + (1 - alpha) * lambda * f * b^2 / (2 * c)),}
#' where \eqn{w} are the weights scaled to sum to 1, \eqn{d} the unit deviances, \eqn{f} the penalty factors and
#' \eqn{b} the coefficients of the standardised columns (divisor \eqn{n}). Coefficients are reported on the scale of
#' the data. For Cox's model the first term is minus the log partial likelihood over the sum of the weights. For
#' `"mgaussian"` and the grouped multinomial, \eqn{|b_j|} is the Euclidean norm of a column's coefficients, so that it
#' enters for all outputs at once. The slope of \eqn{P(t; l)} in \eqn{t} is:
#'
#' | `penalty` | Slope | Source |
#' |---|---|---|
#' | `"lasso"` | `l` | Tibshirani (1996); with `alpha < 1`, Zou and Hastie (2005) |
#' | `"adaptive"` | `l`, with each factor divided by `abs(init)^power` (standardised) | Zou (2006) |
#' | `"MCP"` | `max(l - t / gamma, 0)` | Zhang (2010) |
#' | `"SCAD"` | `l` up to `t = l`, then `max(gamma * l - t, 0) / (gamma - 1)` | Fan and Li (2001) |
#' | `"SELO"` | that of `l * log2(1 + t / (t + tau))` | Dicker, Huang and Lin (2013) |
#'
#' @section Conventions:
#' glmnet (Friedman, Hastie and Tibshirani 2010) and ncvreg (Breheny and Huang 2011) settle details differently, and
#' `convention` says which to follow.
#'
#' | | `"glmnet"` | `"ncvreg"` |
#' |---|---|---|
#' | Default for | all else | MCP and SCAD with `"gaussian"`, `"binomial"`, `"poisson"` or `"cox"` |
#' | `c` | `"gaussian"`: the standard deviation of `y - offset`; else 1 | 1 |
#' | Penalty factors | scaled to sum to the number of columns | as given |
#' | `lambda.min.ratio` | 0.01 if n < p, else 0.0001 | 0.001 if n > p, else 0.05 |
#' | The path ends early | when the deviance stops falling | when a fit that is not gaussian saturates |
#' | `rescale` | `FALSE` | `TRUE` |
#' | [coef()], [predict()] | matrices; coefficients sparse | dense; one lambda gives a vector; classes are 0 and 1 |
#' | [cv.penglm()] predicts at | `lambda.1se` | `lambda.min` |
#'
#' @section Data frames and formulas:
#' A factor or character column becomes a dummy for each level but the first, whatever `options(contrasts)` says and
#' for ordered factors too. Text is sorted by code point, and unused levels are dropped. Each dummy is penalised on its
#' own, so which ones are selected depends on the reference level. A logical column is a column of 0 and 1. Dates,
#' times and numbers held as text are errors.
#'
#' A formula may hold interactions, `offset()` terms and transformations such as [splines::ns()], whose knots are kept
#' for prediction. As in [lm()], `weights`, `offset` and `strata` are looked for in `data` first, `.` means every column
#' that is not on the left (so write `y ~ . - w`), and `- 1` removes the intercept and gives the first factor all its
#' dummies.
#'
#' @section Screening:
#' `exclude` may be a `function(x, y, weights)` that returns the columns to leave out. It gets the rows in use, with
#' factors as dummies. [cv.penglm()] calls it again on each training set, so that screening by `y` does not flatter the
#' score.
#'
#' @section Differences from glmnet and ncvreg:
#' * Unknown arguments, `alpha` outside 0 to 1, negative weights and infinite values are errors.
#' * Rows of weight 0 are as if absent, also when the grid is chosen. One column is enough.
#' * New data are matched to the fit by column name, and `s` below the end of the path draws a warning.
#' * The first lambda of a binomial grid is exact. ncvreg's is approximate, so its grid can differ in the fifth digit.
#' * Tied times follow Breslow. ncvreg breaks ties by row order, which `cox.ties = "order"` repeats.
#' * Under either convention `beta` is sparse and has no intercept row; [coef()] gives the peer's shape.
#'
#' @param x,X The predictors: a numeric matrix, a sparse matrix of the Matrix package (which stays sparse), a data
#'   frame, a list of columns or one vector. Or a formula, with its data in `data` or in second place. `X` is ncvreg's
#'   name.
#' @param y The outcome: see the section on families.
#' @param family The name of a family, or a [family] object.
#' @param weights A non-negative weight for each row.
#' @param offset A known part of the linear predictor, one value for each row.
#' @param alpha The share of the penalty that is not ridge, from 0 to 1.
#' @param nlambda The length of the grid. The path may end before the grid does.
#' @param lambda.min.ratio,lambda.min The last lambda of the grid over the first. `lambda.min` is ncvreg's name.
#' @param lambda A grid of your own, fitted in decreasing order.
#' @param standardize Whether the penalty applies to the coefficients of standardised columns.
#' @param intercept Whether to fit an intercept. It is never penalised, and Cox's model has none.
#' @param thresh,eps The convergence tolerance. `eps` is ncvreg's, and sets `thresh = eps^2`.
#' @param dfmax End the path after the first fit with more non-zero coefficients than this.
#' @param pmax End the path, with a warning, once more columns than this have ever been non-zero.
#' @param exclude,unpenalized Columns to leave out, and columns to keep in without a penalty: numbers, a logical mask or
#'   names. The name of a factor or of a formula's term covers all its columns.
#' @param penalty.factor A multiplier of the penalty for each column, or for each variable of a data frame: 0 leaves it
#'   unpenalised and `Inf` excludes it. In a named vector, columns left out get 1.
#' @param lower.limits,upper.limits Bounds on the coefficients, on the scale of the data: one number, one for each
#'   column, or a named vector for some. They must allow 0, and need a convex penalty.
#' @param maxit,max.iter The most passes over the coefficients, for the whole path. `max.iter` is ncvreg's name.
#' @param standardize.response For `"mgaussian"`, whether to scale each response to variance 1 for the fit.
#' @param type.multinomial `"ungrouped"` penalises each coefficient, and `"grouped"` the norm of each column's.
#' @param relax Whether also to refit each set of selected columns without a penalty (Meinshausen 2007; Hastie,
#'   Tibshirani and Tibshirani 2020). The `gamma` of [predict.penglm()] then blends the two fits.
#' @param cox.ties The treatment of tied event times: `"breslow"`, `"efron"` (the default of [survival::coxph()]) or
#'   `"order"`, in which the earlier row fails first.
#' @param trace.it 1 or `TRUE` for a progress bar.
#' @param control A list of `fdev` (the least gain in deviance explained for which the path goes on; 1e-5), `devmax`
#'   (the share explained at which it ends; 0.999) and `mnlam` (the fewest fits; 5). They govern glmnet's default
#'   grid, and `fdev` only with a convex penalty. As in glmnet the list may also hold
#'   `thresh`, `maxit`, `dfmax`, `pmax` and `trace.it`.
#' @param penalty `"lasso"`, `"adaptive"`, `"MCP"`, `"SCAD"` or `"SELO"`.
#' @param gamma The concavity: above 1 for MCP (default 3) and above 2 for SCAD (default 3.7).
#' @param tau The width of SELO: the smaller, the closer it comes to counting the non-zero coefficients.
#' @param init,power For the adaptive lasso, the pilot coefficients on the scale of the data, and their exponent. The
#'   default pilot is a ridge fit, which cross-validation repeats in each fold.
#' @param convention `"glmnet"` or `"ncvreg"`: see below.
#' @param rescale Whether the penalty is rescaled by each column's current curvature, as in Breheny and Huang (2011).
#'   With `FALSE`, a fit is a stationary point of the objective below.
#' @param convex Whether to find `convex.min`.
#' @param returnX Whether the fit keeps its data, for [mfdr()], [summary.penglm()], exact predictions and survival
#'   curves. By default it does so under the ncvreg convention only.
#' @param link,theta The name of a link, and the negative binomial's known `theta`, beside a `family` given by name:
#'   also `"quasibinomial"`, `"quasipoisson"`, `"Gamma"`, `"inverse.gaussian"` or `"negative.binomial"`.
#' @param strata For Cox's model, a label for each row. Each stratum has a baseline hazard of its own.
#' @param threads The most threads to use. Results do not depend on it. See [nativepen-package] for the default.
#' @param ... Must be empty. The arguments after it must be named in full.
#' @param data A data frame that holds the variables of a formula.
#' @param na.action [na.fail] (the default), or [na.omit] to drop the rows with missing values and say how many.
#' @param parallel,type.gaussian,type.logistic,warn Accepted so that scripts for glmnet and ncvreg run. They change
#'   nothing.
#'
#' @return A list of class `penglm`. It is plain data, so [saveRDS()] keeps it whole. Its main fields:
#' \item{lambda}{The values fitted, in decreasing order.}
#' \item{a0, beta}{The intercepts, and the other coefficients as a sparse matrix of columns by lambdas. With
#'   several classes or responses, `a0` has a row and `beta` a matrix for each. Cox's `a0` is `NULL`.}
#' \item{df, dfmat}{The number of columns in the model at each lambda, and that for each class or response.}
#' \item{dev.ratio, nulldev}{The share of the null deviance explained, and the null deviance.}
#' \item{nobs, dropped}{The number of rows used, and the rows dropped for missing values.}
#' \item{classnames}{The classes, or the names of the responses. Of two binomial classes the second is the event.}
#' \item{relaxed}{If `relax`, the unpenalised refits as a fit of their own. Sets of over n - 3 columns have none.}
#' \item{penalty.factor}{The factors in force, after adaptive weighting and scaling.}
#' \item{convex.min}{The position of the first fit that is not locally convex, or `NULL`. From there on, the objective
#'   may have other local minima.}
#'
#' @references
#' Breheny P and Huang J (2011). *Annals of Applied Statistics* 5, 232-253.
#'
#' Dicker L, Huang B and Lin X (2013). *Statistica Sinica* 23, 929-962.
#'
#' Fan J and Li R (2001). *Journal of the American Statistical Association* 96, 1348-1360.
#'
#' Friedman J, Hastie T and Tibshirani R (2010). *Journal of Statistical Software* 33(1), 1-22.
#'
#' Hastie T, Tibshirani R and Tibshirani R (2020). *Statistical Science* 35, 579-592.
#'
#' Meinshausen N (2007). *Computational Statistics and Data Analysis* 52, 374-393.
#'
#' Tibshirani R (1996). *Journal of the Royal Statistical Society B* 58, 267-288.
#'
#' Zhang C-H (2010). *Annals of Statistics* 38, 894-942.
#'
#' Zou H (2006). *Journal of the American Statistical Association* 101, 1418-1429.
#'
#' Zou H and Hastie T (2005). *Journal of the Royal Statistical Society B* 67, 301-320.
#' @seealso [predict.penglm()], [plot.penglm()], [summary.penglm()], [assess.penglm()], [logLik.penglm()],
#'   [tidy.penglm()]
#' @examples
#' sim <- sim_penglm(n = 200, p = 30, seed = 1)
#' fit <- penglm(sim$x, sim$y)
#' plot(fit, label = TRUE)
#' predict(fit, sim$x[1:3, ], s = c(0.1, 0.05))
#'
#' # MCP, with lambda chosen by BIC
#' mcp <- penglm(sim$x, sim$y, penalty = "MCP")
#' summary(mcp, which = which.min(BIC(mcp)))
#'
#' # A formula, with age always in the model
#' fit <- penglm(case ~ age + education + induced * spontaneous, data = infert, family = "binomial",
#'               unpenalized = "age")
#' coef(fit, s = 0.02)
#'
#' # Three classes that share their variables
#' fit <- penglm(Species ~ ., data = iris, family = "multinomial", type.multinomial = "grouped")
#' predict(fit, iris[c(1, 51, 101), ], s = 0.05, type = "class")
#'
#' # Cox's model, within cell types
#' fit <- penglm(survival::Surv(time, status) ~ trt + karno + age + prior, data = survival::veteran, family = "cox",
#'               strata = celltype)
#' coef(fit, s = 0.05)
#'
#' # Gamma regression in which no coefficient is positive
#' coef(penglm(mpg ~ ., data = mtcars, family = Gamma("log"), upper.limits = 0), s = 0.02)
#' @export
penglm <- function(x, y, family = "gaussian", weights = NULL, offset = NULL, alpha = 1, nlambda = 100,
                   lambda.min.ratio = NULL, lambda = NULL, standardize = TRUE, intercept = TRUE, thresh = 1e-7,
                   dfmax = NULL, pmax = NULL, exclude = NULL, penalty.factor = NULL, lower.limits = -Inf,
                   upper.limits = Inf, maxit = 1e5, standardize.response = FALSE, type.multinomial = "ungrouped",
                   relax = FALSE, trace.it = 0, cox.ties = "breslow", control = list(), penalty = "lasso",
                   gamma = NULL, tau = 0.005, init = NULL, power = 1, convention = NULL, rescale = NULL,
                   convex = TRUE, returnX = NULL, link = NULL, theta = NULL, strata = NULL, threads = NULL, ...,
                   data = NULL, unpenalized = NULL, na.action = na.fail, X = NULL, lambda.min = NULL,
                   max.iter = NULL, eps = NULL, parallel = NULL, type.gaussian = NULL, type.logistic = NULL,
                   warn = NULL) {
  refuse_with_advice(...names(), penglm_advice)
  refuse_dots(...)
  call <- match.call()
  arguments <- resolve_penglm(given_arguments(call, environment(), parent.frame(), c("weights", "offset", "strata")))
  new_penglm(run_fit("penglm", with_exclusions(arguments)), arguments, kept_call(call, "penglm"))
}

# What to do in place of the peers' arguments that have no counterpart.
penglm_advice <- c(
  path = "Relaxed fits are solved directly, so leave it out.",
  maxp = "Sets of up to n - 3 columns are refitted. Use dfmax to end the path sooner.",
  check.args = "Leave it out."
)

control_advice <- c(
  eps = "Give the grid as lambda, to go below a lambda.min.ratio of 1e-6.",
  big = "Give lower.limits and upper.limits, which may be infinite.",
  pmin = "Probabilities are not clipped in fitting. Use devmax to end the path sooner.",
  exmx = "The linear predictor is not clipped. Use devmax to end the path sooner.",
  prec = "Use thresh.", epsnr = "Use thresh.", mxit = "Use maxit.", mxitnr = "Use maxit.", itrace = "Use trace.it.",
  factory = "Settings last for one call, so leave it out."
)

resolve_penglm <- function(arguments) {
  names <- names(arguments)
  # In penglm(X = a, b), R has matched b to x.
  if ("X" %in% names && !"y" %in% names) names(arguments)[names == "x"] <- "y"
  arguments <- resolve_peer_names(arguments)
  refuse_with_advice(names(arguments[["control"]]), control_advice, "control$")
  arguments <- resolve_control(arguments, c("fdev", "devmax", "mnlam", "thresh", "maxit", "dfmax", "pmax", "trace.it"))
  arguments <- resolve_family(arguments[!names(arguments) %in% c("parallel", "type.gaussian", "type.logistic", "warn")])
  arguments[["type.multinomial"]] <- spelt_out(arguments[["type.multinomial"]], c("ungrouped", "grouped"))
  arguments[["cox.ties"]] <- spelt_out(arguments[["cox.ties"]], c("breslow", "efron", "order"))
  if (!is.null(arguments[["returnX"]])) arguments[["returnX"]] <- as_flag(arguments[["returnX"]], "returnX")
  # Factors and pilots are often cut from the coefficients of another fit, which are a Matrix.
  for (name in c("penalty.factor", "init", "lower.limits", "upper.limits")) {
    arguments[[name]] <- as_dense(arguments[[name]], name)
  }

  arguments <- resolve_data(resolve_na_action(arguments), function(y, name) y, used_penglm_rows)
  if (is_cox(arguments)) refuse_survival_specials(arguments[["design"]])
  if (is.function(arguments[["exclude"]])) arguments[["exclude"]] <- exclusion_rule(arguments)
  resolve_outcome(arguments, arguments[["family"]])
}

new_penglm <- function(fit, arguments, call) {
  if (arguments[["returnX"]] %||% (fit$convention == "ncvreg")) {
    training <- arguments[names(arguments) %in% training_arguments]
  } else {
    training <- NULL
  }
  as_penglm(fit, step_labels(seq_along(fit$lambda)), arguments[["design"]], training, call)
}

as_penglm <- function(fit, steps, design, training, call) {
  fit[c("a0", "beta")] <- labelled_path(fit, fit, column_labels(fit), steps)
  if (!is.null(fit[["dfmat"]])) dimnames(fit$dfmat) <- dimnames(fit$a0)
  if (fit$family == "multinomial") fit$grouped <- fit$type.multinomial == "grouped"
  is_relaxed <- !is.null(fit[["relaxed"]])
  if (is_relaxed) {
    fit$relaxed <- as_penglm(fit$relaxed, steps[match(fit$relaxed$lambda, fit$lambda)], design, NULL, call)
  }
  fit <- c(fit, list(dim = by_output(fit$beta)[[1L]]@Dim, design = design, training = training, call = call))
  class(fit) <- c(if (is_relaxed) "relaxed.penglm", "penglm")
  fit
}

# The fit as the engine gave it.
engine_fit <- function(fit) {
  fit <- .subset(fit, !names(fit) %in% c("dim", "grouped", "design", "training", "call"))
  if (is_cox(fit)) fit$a0 <- numeric(length(fit$lambda))
  if (!is.null(fit[["relaxed"]])) fit$relaxed <- engine_fit(fit$relaxed)
  fit
}
