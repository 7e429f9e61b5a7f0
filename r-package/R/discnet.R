#' Discrete-time frailty survival with an elastic net
#'
#' For time counted in cycles or visits, with late entry, censoring and many correlated predictors (Saha and Sundaram
#' 2021). Chooses the penalties, selects columns, and refits those without the penalty to give estimates and standard
#' errors.
#'
#' @section The model:
#' Each row is a spell: the periods `start + 1` to `stop`. In period \eqn{s} the chance of the event is
#' \deqn{h(a_0 + \gamma_s + x'\beta + b_{id}), \quad b \sim N(0, \sigma^2),}{h(a0 + gamma[s] + x beta + b[id]),}
#' where \eqn{h} is the inverse link. With \eqn{N} person-periods, the fit maximises the log-likelihood less
#' \deqn{|b|^2 / 2\sigma^2 + \nu_s |\gamma|^2 / 2 + N\lambda \sum_g (\alpha \sqrt{m_g} |\beta_g| +
#'   (1 - \alpha) |\beta_g|^2 / 2),}{|b|^2 / (2 sigma2) + nu.s |gamma|^2 / 2 + N lambda elastic_net(beta),}
#' for groups of \eqn{m_g} columns. Entry in period \eqn{L} is `start = L - 1`, and a time-varying covariate is several
#' rows with one `subject`. The frailty is normal among those who enter.
#'
#' @section Subjects and clusters:
#' * One row for each subject: give neither `subject` nor `id`. Every row has a frailty of its own.
#' * Several rows for each subject: give `subject`. Its rows share a frailty, and spells that overlap are an error.
#' * Subjects in clusters, such as two eyes or a family: give `id`. Its rows share a frailty, and may overlap, so **`id`
#'   alone does not catch a subject's repeated or overlapping rows**. Give both to have that checked.
#'
#' A formula's `.` takes in these columns too, so write `. - id`.
#'
#' @section What to know before reporting:
#' * A large `nu.s` flattens the baseline and biases `beta` towards 0. Predictions use a baseline of their own.
#' * If no `id` has two events, `sigma2` is barely identified, and follows `nu.s`. Clusters identify it.
#' * The paper's refit underestimates `sigma2`; `refit = "aghq"` does so less.
#' * Standard errors ignore the selection, and the median of the permutations is no test: from noise it often selects
#'   something. `perm.quantile = 0.95` seldom does.
#' * For groups, prefer `tune = "bic"`.
#'
#' @param x The predictors: a numeric matrix, a data frame or one vector. Or a formula, with its data in `data` or in
#'   second place.
#' @param y `Surv(time, event)` or `Surv(start, stop, event)`, in whole periods with `0 <= start < stop`.
#' @param id A label for each row. Rows with one label, of a subject or a cluster, share a frailty and a fold, and their
#'   spells may overlap. By default `subject`, else the row.
#' @param subject A label for each row. Two spells of one subject must not overlap, and must have one `id`.
#' @param link `"logit"` for odds ratios, or `"cloglog"` for hazard ratios.
#' @param alpha The shares of the penalty that are not ridge, to choose from. Ties are usual and go to the first, so
#'   give one value to force it.
#' @param lambda Values of your own, among which BIC chooses. 0 selects every column.
#' @param group A label for each column, or for some by name. By default the dummies of a factor, and the columns of one
#'   term such as `ns(age, 4)`, are a group. No label is special.
#' @param nu.s The ridges on the baseline, to choose from. 0 needs events and survivors in every period.
#' @param tune What chooses lambda: `"perm"`, the value at which permuted data would first select a column, or `"bic"`.
#' @param criterion What chooses `alpha` and `nu.s`: the refit's `"bic"`, or `"cv"`, the deviance of held-out ids.
#' @param refit `"pql"`, the paper's penalised quasi-likelihood, or `"aghq"`, maximum likelihood by adaptive quadrature.
#' @param penalty.factor A multiplier of the penalty for each column, or for some by name, equal within a group.
#' @param sigma2 The frailty variance, up to 100; 0 for no frailty. By default it is estimated.
#' @param nperm,perm.quantile The number of permutations, and the quantile of their lambdas to take.
#' @param nlambda The length of the path.
#' @param lambda.min.ratio,dfmax When BIC chooses: the last lambda over the first, and the most non-zero coefficients
#'   (by default half the events, or no limit for a given `lambda`).
#' @param nfolds,foldid,repeats For `criterion = "cv"`: the number of folds or each row's fold, and the number of draws
#'   of the folds to average over.
#' @param standardize Whether each group is made orthonormal over the person-periods, or only centred.
#' @param thresh A fit has converged when no standardised parameter moves by this much.
#' @param seed A whole number that fixes the permutations and the folds. By default it is drawn from R's generator.
#' @inheritParams penglm
#'
#' @return A list of class `discnet`. It is plain data, so [saveRDS()] keeps it whole. Its main fields:
#' \item{refit}{The model to report: `a0`, `beta`, `baseline` (gamma), `calibrated` (what stands in for gamma in
#'   predictions), `frailty`, `sigma2`, `vcov`, `loglik`, `edf`, `bic` and `converged`.}
#' \item{selected}{The numbers of the columns in the refit. One that is collinear with earlier ones is left out.}
#' \item{alpha, nu.s, lambda.opt, nu}{The chosen penalties; `nu` is `nobs * lambda.opt`.}
#' \item{tuning}{A data frame with a row for each `alpha` and `nu.s`: its `lambda`, `df`, `sigma2`, `bic` and `cvm`.}
#' \item{lambda, a0, beta, baseline, frailty, sigma2, df, converged}{The penalised fits at the chosen `alpha` and
#'   `nu.s`, with a value or a column for each lambda. `frailty` has a row for each id, by first appearance.}
#' \item{nobs, nspells, nids, nevents}{The numbers of person-periods, rows, ids and events.}
#' \item{at.risk, events}{The same counts for each period.}
#' @references Saha A and Sundaram R (2021). Analyzing highly correlated chemical toxicants associated with time to
#'   pregnancy using discrete survival frailty modeling via elastic net. arXiv:2112.03762.
#' @seealso [summary.discnet()], [predict.discnet()], [plot.discnet()], [discnet_mi()], [sim_discnet()]
#' @examples
#' eyes <- transform(survival::retinopathy, period = ceiling(futime / 6))
#' fit <- discnet(survival::Surv(period, status) ~ trt + age + type + risk, eyes, id = id, link = "cloglog", seed = 1)
#' summary(fit)
#' predict(fit, eyes[1:2, ], type = "survival", times = c(2, 10))
#' @export
discnet <- function(x, y, id = NULL, link = c("logit", "cloglog"), alpha = c(1, 0.95, 0.8, 0.7, 0.6, 0.5),
                    lambda = NULL, group = NULL, nu.s = c(0.01, 0.1, 1, 15, 25, 50, 100), tune = c("perm", "bic"),
                    criterion = c("bic", "cv"), refit = c("pql", "aghq"), penalty.factor = NULL, sigma2 = NULL,
                    nperm = 500, perm.quantile = 0.5, nlambda = 50, lambda.min.ratio = 0.05, dfmax = NULL, nfolds = 10,
                    foldid = NULL, offset = NULL, standardize = TRUE, thresh = 1e-7, seed = NULL, threads = NULL, ...,
                    data = NULL, subject = NULL, unpenalized = NULL, exclude = NULL, repeats = 1, na.action = na.fail,
                    trace.it = 0) {
  refuse_dots(...)
  call <- match.call()
  arguments <- resolve_discnet(given_arguments(call, environment(), parent.frame(), discnet_by_row))
  new_discnet(run_fit("discnet", arguments), arguments, kept_call(call, "discnet"))
}

discnet_by_row <- c("id", "subject", "offset", "foldid")

resolve_discnet <- function(arguments) {
  arguments <- spell_choices(arguments, discnet, c("link", "tune", "criterion", "refit"))
  arguments[["subject"]] <- as_rows(arguments[["subject"]], "subject")
  arguments <- resolve_data(resolve_na_action(arguments), as_spells)
  refuse_survival_specials(arguments[["design"]])
  if (!is.null(arguments[["intercept"]])) refuse("x: the formula removes the intercept, which discnet() always fits.")
  is_random <- (is.null(arguments[["lambda"]]) && !identical(arguments[["tune"]], "bic")) ||
    (identical(arguments[["criterion"]], "cv") && is.null(arguments[["foldid"]]))
  if (is_random) arguments <- with_seed(arguments)
  resolve_discnet_groups(arguments)
}

# The engine sees each column of an interaction as a variable, so those are given their term's group here.
resolve_discnet_groups <- function(arguments) {
  group <- arguments[["group"]]
  if (is.list(group) && !is.data.frame(group)) refuse("group: must be a vector of labels, not a list.")
  interactions <- arguments[["design"]]$term_columns
  named <- if (is.atomic(group)) names(group)
  if (length(interactions) > 0L && is.null(named) && !is.null(group)) return(spread_term_groups(arguments))
  if (length(interactions) > 0L) {
    unnamed <- names(Filter(function(columns) !any(columns %in% named), interactions[!names(interactions) %in% named]))
    labels <- c(match(group, unique(group), incomparables = NA), length(group) + seq_along(unnamed))
    columns <- lapply(c(named, unnamed), function(name) interactions[[name]] %||% name)
    arguments[["group"]] <- rep(labels, lengths(columns))
    named <- unlist(columns)
  }
  arguments[["group.columns"]] <- named
  arguments
}

new_discnet <- function(fit, arguments, call) {
  columns <- column_labels(fit)
  steps <- step_labels(seq_along(fit$lambda))
  ids <- id_labels(fit, arguments)
  dimnames(fit$beta) <- list(columns, steps)
  dimnames(fit$baseline) <- list(seq_len(fit$nperiods), steps)
  dimnames(fit$frailty) <- list(ids, steps)
  names(fit$a0) <- steps
  names(fit$group) <- names(fit$penalty.factor) <- columns
  fit$tuning$cvm <- nan_as_na(fit$tuning$cvm)
  fit$tuning <- list2DF(fit$tuning)
  fit$refit <- name_refit(fit$refit, columns, fit$selected, ids)
  new_fit(fit, arguments, call, "discnet")
}

id_labels <- function(fit, arguments) {
  id <- arguments[["id"]] %||% arguments[["subject"]]
  if (is.null(id)) return(NULL)
  id <- (if (is.list(id)) id[[1L]] else id)[fit$id.rows]
  labels <- as.character(id)
  if (!is.double(id) || inherits(id, "integer64")) return(labels)
  # as.character() writes 100000 as "1e+05", and gives one name to ids that differ after 15 digits.
  id <- as.vector(unclass(id))
  ifelse(id == round(id), sprintf("%.0f", id), if (anyDuplicated(labels)) sprintf("%.17g", id) else labels)
}

name_refit <- function(refit, columns, selected, ids) {
  names(refit$beta) <- columns
  names(refit$frailty) <- ids
  dimnames(refit$vcov) <- rep(list(c("(Intercept)", columns[selected])), 2L)
  refit
}
