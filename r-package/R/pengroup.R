#' Regression with group penalties, and smoothing within groups
#'
#' Fits a path of linear, logistic, Poisson or Cox models in which columns enter by group: the group lasso, group MCP
#' and group SCAD. Where a group's columns are ordered, as in a spectrum, `structure` also smooths its coefficients.
#' The penalties `"gel"` and `"cMCP"` select columns within the groups as well. A call to `grpreg()` or `grpsurv()` runs
#' once it is renamed. Use [cv.pengroup()] to choose the penalties' strengths.
#'
#' @section The model:
#' At each \eqn{\lambda} the fit minimises
#' \deqn{\frac12 \sum_i w_i d_i + \sum_j \left\{ P_j(t_j) + \lambda_2 b_j' B_j b_j \right\}, \quad
#'   t_j^2 = b_j' (A_j + 2 \lambda_2 B_j / v) b_j,}{sum(w * d) / 2 + sum(P(t) + lambda2 * b'B b),  with
#'   t^2 = b'(A + 2 * lambda2 * B / v) b for each group,}
#' where \eqn{w} are the weights scaled to sum to 1, \eqn{d} the unit deviances, \eqn{b_j} a group's coefficients and
#' \eqn{A_j} the covariance of its columns. \eqn{B_j} is \eqn{L_j' L_j} times the mean variance of those columns, and
#' \eqn{L_j} takes first or second differences. A Cox model has minus the log partial likelihood, over the sum of the
#' weights, as the first term. \eqn{v} is 1 for gaussian and Cox models, 1/4 for binomial and the mean of `y` for
#' poisson. With `l = alpha * lambda * m`, `m` the group's multiplier and `u = v * t`, the slope of \eqn{P} is
#' `(1 - alpha) * lambda * m * u` plus:
#'
#' | `penalty` | Slope | Source |
#' |---|---|---|
#' | `"grLasso"` | `l` | Yuan and Lin (2006) |
#' | `"grMCP"` | `max(l - u / gamma, 0)` | Breheny and Huang (2015) |
#' | `"grSCAD"` | `min(l, max(gamma * l - u, 0) / (gamma - 1))` | Breheny and Huang (2015) |
#'
#' `"gel"` (Breheny 2015) and `"cMCP"` (Breheny and Huang 2009) penalise each standardised column, and relax that
#' penalty as its group grows. All but the group lasso give a local minimum, reached by warm starts down the path.
#'
#' @section Differences from grpreg:
#' * Every fit is stationary. grpreg admits groups late for gaussian data with `alpha < 1`, and columns late for
#'   binomial gel and cMCP, so its fits differ there.
#' * For poisson data grpreg's \eqn{v} is the largest fitted mean, so only the group lasso with `alpha = 1` agrees. It
#'   also ends a poisson path at 1% of the null deviance.
#' * The first lambda is exact. grpreg adds 1e-5 to it if there is a group 0.
#' * The first binomial fit has a degree of freedom for its intercept. grpreg gives it none.
#' * `grpsurv()` breaks ties by row order, which is `cox.ties = "order"` here, and sorts the rows of its results by
#'   time. Here they stay in the order given, linear predictors are not centred, and residuals are those of `coxph()`.
#' * `"gBridge"`, a matrix of several outcomes, and gel or cMCP for a Cox model are not supported.
#'
#' @inheritParams penglm
#' @param x,X The predictors, as for [penglm()]: a matrix (a sparse one stays sparse), a data frame or a formula. `X` is
#'   grpreg's name.
#' @param y The outcome: numbers, two classes (the second is the event), counts, or for a Cox model
#'   `Surv(time, status)`, `Surv(start, stop, status)` or a matrix of those columns.
#' @param group A label for each column, or for each variable of a data frame or term of a formula: numbers, text or a
#'   factor. If it has the columns' names, they are matched. Group 0 has no penalty. A group's columns need not be
#'   adjacent, and may be collinear or outnumber the rows; the limit is 3,000. By default each variable is a group.
#' @param penalty `"grLasso"`, `"grMCP"` or `"grSCAD"` (also spelt `"lasso"`, `"MCP"` and `"SCAD"`), `"gel"` or
#'   `"cMCP"`.
#' @param family `"gaussian"`, `"binomial"`, `"poisson"` or `"cox"`. A `Surv` outcome makes the last the default.
#' @param strata For a Cox model, a label for each row. Each stratum has a baseline hazard of its own.
#' @param cox.ties How a Cox model treats tied events: `"breslow"`, `"efron"`, or by row `"order"`.
#' @param structure `"none"`, `"smooth"` (first differences) or `"spline"` (second differences). Or a list with an entry
#'   for each group but 0, in the order of their labels or named by them: one of those words, or a matrix \eqn{L} whose
#'   columns are the group's in the order of `x`.
#' @param lambda2 The strength of smoothing, which a `structure` needs.
#' @param position Where each column lies along its group's curve, such as its wavelength. By default a group's columns
#'   are evenly spaced in the order of `x`.
#' @param gamma The concavity: above 1 for MCP and cMCP (default 3), and above 2 for SCAD (default 4).
#' @param alpha The share of the penalty that is not ridge: above 0 and at most 1.
#' @param tau The rate at which the penalty of `"gel"` decays.
#' @param lambda.min.ratio,lambda.min The last lambda of the grid over the first: by default 1e-4 (Cox: 0.001) if there
#'   are more rows than columns, else 0.05. `lambda.min` is grpreg's name.
#' @param log.lambda Whether the grid is even in `log(lambda)`, rather than in `lambda`.
#' @param group.multiplier A multiplier of the penalty for each group but 0; by default the square root of its rank, and
#'   1 for gel and cMCP. With 0 a group is always in, though still smoothed, and with `Inf` it is left out.
#' @param unpenalized,exclude The columns of whole groups, as names, numbers or a logical mask. They are short for a
#'   `group.multiplier` of 0 and of `Inf`. The name of a factor or of a formula's term covers its columns.
#' @param standardize Whether \eqn{B} carries the mean variance of the group's columns, which frees `lambda2` of their
#'   units. A group always has one scale, so that its curve keeps its shape.
#' @param threshold Each fit loses the penalised groups whose `group.norm` is below this share of the largest. It is not
#'   refitted.
#' @param dfmax,gmax End the path after the first fit with more penalised columns, or groups, than this.
#' @param thresh,eps The convergence tolerance. `eps` is grpreg's, and sets `thresh = eps^2`.
#' @param maxit,max.iter The most steps for one lambda. `max.iter` is grpreg's name.
#' @param warn Whether to warn when the path ends because the model saturates or the outcome is separated. A fit that
#'   does not converge always warns.
#' @param returnX Accepted so that scripts for grpreg run. It changes nothing.
#'
#' @return A list of class `pengroup`. It is plain data, so [saveRDS()] keeps it whole. Its main fields:
#' \item{lambda, lambda2}{The values fitted, in decreasing order, and the strength of smoothing.}
#' \item{beta, a0}{The coefficients as a dense matrix with a column for each lambda and the intercept in its first row,
#'   and that row again. A Cox model has neither.}
#' \item{df}{The effective degrees of freedom.}
#' \item{deviance, dev.ratio, nulldev}{The deviance, the share of the null deviance explained, and the null deviance.}
#' \item{group, group.multiplier}{Each column's group as a factor, and the multipliers in force.}
#' \item{group.norm}{For each group but 0 and each lambda, the standard deviation of its part of the linear predictor.}
#' \item{linear.predictors, y}{For the rows used. A Cox model keeps the status in `y`, beside `time`, `start` and
#'   `strata`.}
#' \item{n, dropped, iter}{The number of rows used, those dropped for missing values, and the solver's passes.}
#'
#' @references
#' Breheny P (2015). *Biometrics* 71, 731-740.
#'
#' Breheny P and Huang J (2009). *Statistics and Its Interface* 2, 369-380.
#'
#' Breheny P and Huang J (2015). *Statistics and Computing* 25, 173-187.
#'
#' Yuan M and Lin Y (2006). *Journal of the Royal Statistical Society B* 68, 49-67.
#' @seealso [predict.pengroup()], [plot.pengroup()], [select_pengroup()], [pengroup_splits()], [tidy.pengroup()],
#'   [survfit.pengroup()]
#' @examples
#' sim <- sim_pengroup(n = 200, seed = 1)
#' fit <- pengroup(sim$x, sim$y, sim$group, "grMCP", "binomial", structure = "spline", lambda2 = 5, gmax = 6)
#' plot(fit, norm = TRUE, label = TRUE)
#' plot(fit, type = "curves", s = 0.02)
#'
#' # Each term of a formula is a group; here the first is unpenalised
#' fit <- pengroup(mpg ~ wt + poly(hp, 3) + factor(cyl) + factor(gear), mtcars, group = 0:3)
#' select_pengroup(fit, "BIC")$beta
#'
#' fit <- pengroup(survival::Surv(time, status) ~ trt + celltype + poly(karno, 3) + poly(age, 3), survival::veteran)
#' summary(fit)
#' @export
pengroup <- function(x, y, group = NULL, penalty = "grLasso", family = "gaussian", structure = "none", lambda2 = NULL,
                     position = NULL, gamma = NULL, alpha = 1, tau = 1 / 3, lambda = NULL, nlambda = 100,
                     lambda.min.ratio = NULL, log.lambda = TRUE, group.multiplier = NULL, weights = NULL,
                     offset = NULL, standardize = TRUE, threshold = 0, dfmax = Inf, gmax = Inf, thresh = 1e-10,
                     maxit = 1000, warn = TRUE, threads = NULL, trace.it = 0, ..., data = NULL, na.action = na.fail,
                     strata = NULL, cox.ties = "breslow", X = NULL, lambda.min = NULL, max.iter = NULL, eps = NULL,
                     returnX = NULL, unpenalized = NULL, exclude = NULL) {
  refuse_dots(...)
  call <- match.call()
  arguments <- resolve_pengroup(given_arguments(call, environment(), parent.frame(), c("weights", "offset", "strata")))
  new_pengroup(run_fit("pengroup", arguments), arguments, kept_call(call, "pengroup"))
}

group_families <- c("gaussian", "binomial", "poisson", "cox")

resolve_pengroup <- function(arguments) {
  if ("X" %in% names(arguments)) {
    # In pengroup(X = a, b, c), R has matched b to x and c to y.
    places <- c("x", "y", "group")
    given <- names(arguments) %in% places
    if ("x" %in% names(arguments) && sum(given) < 3L) names(arguments)[given] <- places[1L + seq_len(sum(given))]
  }
  arguments <- resolve_peer_names(arguments, c(trace = "trace.it"))
  if (is.function(arguments[["family"]]) || is.list(arguments[["family"]])) {
    refuse("family: family objects are not supported. Give one of ", quoted(group_families), ", in quotes.")
  }
  if (is.list(arguments[["group"]]) && !is.data.frame(arguments[["group"]])) {
    refuse("group: must be a vector with a label for each column, not a list.")
  }
  arguments[["structure"]] <- as_words(arguments[["structure"]])
  arguments[["family"]] <- spelt_out(arguments[["family"]], group_families)
  arguments[["penalty"]] <- spelt_out(arguments[["penalty"]], c("grLasso", "grMCP", "grSCAD", "gel", "cMCP"))
  arguments[["type.measure"]] <- spelt_out(arguments[["type.measure"]], c("deviance", "class", "auc"))
  if (is.atomic(arguments[["group"]])) arguments[["group.columns"]] <- names(arguments[["group"]])
  arguments <- resolve_group_data(resolve_na_action(arguments))
  if (!is.null(arguments[["intercept"]])) refuse("x: the formula removes the intercept, which pengroup() cannot do.")
  spread_term_groups(arguments)
}

# A Surv outcome makes Cox's the default family.
resolve_group_data <- function(arguments) {
  family <- arguments[["family"]]
  as_outcome <- function(y, name) {
    if (!inherits(y, "Surv") && !identical(family, "cox")) return(as_rows(y, name))
    if (!identical(family %||% "cox", "cox")) refuse("family: must be \"cox\", since ", name, " is a survival outcome.")
    as_cox_outcome(y, name)
  }
  arguments <- resolve_data(arguments, as_outcome)
  if (is.null(attr(arguments[["y"]], "survival"))) return(arguments)
  refuse_survival_specials(arguments[["design"]])
  arguments[["strata"]] <- strata_of(arguments[["y"]], arguments[["strata"]])
  replace(arguments, "family", "cox")
}

new_pengroup <- function(fit, arguments, call) {
  steps <- lambda_labels(fit$lambda)
  columns <- column_labels(fit)
  names(fit$a0) <- steps
  if (fit$family == "cox") fit["a0"] <- list(NULL)
  fit$beta <- dense_path(fit$a0, fit$beta, columns, steps)
  has_free <- anyNA(fit$group)
  codes <- replace(fit$group, is.na(fit$group), 0L) + has_free
  fit$group <- structure(codes, levels = make.unique(c(if (has_free) "0", fit$group.labels)), class = "factor")
  names(fit$group.multiplier) <- names(fit$structure) <- fit$group.labels
  dimnames(fit$group.norm) <- list(fit$group.labels, steps)
  colnames(fit$linear.predictors) <- steps
  fit$group.entries <- NULL
  new_fit(fit, arguments, call, "pengroup")
}

# The places of a fit's columns among its coefficients, which begin with the intercept if there is one.
slope_rows <- function(fit) {
  seq_along(fit$group) + (fit$family != "cox")
}
