#' Test which predictors act on which outcomes
#'
#' Adjusted p-values for the effects of a [smrt()] fit, from the draws that it holds. Nothing is refitted.
#'
#' @section The guard:
#' Shrinking an active predictor inflates a null one that is correlated with it, and no permutation shows this. The
#' paper's test then rejects the null one too often: over 10% of the time at level 5% and correlation 0.9. So by
#' default no p-value may fall below Holm's multiple of the effect's unpenalised Wald p-value. The price is power among
#' strongly correlated predictors. `method = "paper"` is for reproducing the paper, on nearly independent predictors.
#'
#' @param fit A fit from [smrt()].
#' @param k Reject for a predictor only if it acts on at least `k` outcomes. Its `k - 1` largest statistics are set
#'   aside, and take the p-value of the next, without a guard of their own.
#' @param fwer The chance of error that is allowed in a family.
#' @param scope A family is each `"predictor"`'s effects, or all effects (`"global"`).
#' @param adjust `"stepdown"` compares each statistic with the largest draw among it and the smaller ones; `"sup"`, with
#'   the largest of the family. `"none"` uses its own draws, and `"bonferroni"` multiplies that by the family's size.
#' @param reference The null distribution: `"permutation"`; `"resampling"`, the perturbations' distances from the
#'   estimate, which is conservative; or `"normal"`, with `"bonferroni"` or `"none"` only.
#' @param nfalse The number of false rejections in a family that do not yet count as an error.
#' @param fdp The share of false rejections that does not yet count as an error, in place of `nfalse`. Both need
#'   `k = 1` and the stepdown. With `fdp` the p-values are those for the `nfalse` that it chose at this `fwer`.
#' @param method `"guarded"`, or `"paper"` to leave out the guard.
#' @param x The result.
#' @param digits The number of significant digits.
#' @param ... For `print()`, arguments of [print.default()]. Otherwise it must be empty.
#' @inheritParams penglm
#' @return A list of class `smrt_test`: `p.adjusted`, `reject` and `stat`, each predictors by outcomes; `count`, each
#'   predictor's rejections; `nfalse` for each family; `ndraws`; and the settings. A separated effect has no p-value,
#'   and is not rejected. `tidy()` has a row for each effect.
#' @inherit smrt references
#' @seealso [plot.smrt_test()]
#' @examples
#' sim <- sim_smrt(seed = 1)
#' fit <- smrt(sim$x, sim$y, nperturb = 0, nperm = 199, seed = 1)
#' smrt_test(fit, k = 2)
#' table(truth = sim$beta != 0, rejected = smrt_test(fit, scope = "global", fdp = 0.1)$reject)
#' @export
smrt_test <- function(fit, k = 1, fwer = 0.05, scope = c("predictor", "global"),
                      adjust = c("stepdown", "sup", "bonferroni", "none"),
                      reference = c("permutation", "resampling", "normal"), nfalse = 0, fdp = NULL,
                      method = c("guarded", "paper"), threads = NULL) {
  if (!inherits(fit, "smrt")) refuse("fit: must be a fit from smrt(), not ", described(fit), ".")
  arguments <- given_arguments(match.call(), environment(), parent.frame())
  arguments <- spell_choices(arguments, smrt_test, c("scope", "adjust", "reference", "method"))
  arguments[["fit"]] <- smrt_evidence(fit)
  test <- call_engine("smrt_test", arguments)
  test$p.adjusted <- nan_as_na(test$p.adjusted)
  dimnames(test$p.adjusted) <- dimnames(test$reject) <- dimnames(fit$beta)
  names(test$count) <- rownames(fit$beta)
  structure(append(test, list(stat = fit$stat), 2L), class = "smrt_test")
}

# The engine takes arrays as matrices, effects by draws.
smrt_evidence <- function(fit) {
  flat <- function(draws) if (length(dim(draws)) == 3L) matrix(draws, ncol = dim(draws)[3L]) else draws
  needed <- .subset(fit, c("format.version", "beta", "stat", "beta.init", "se.init", "separated"))
  c(needed, list(draws = flat(fit[["draws"]]), perm = flat(fit[["perm"]])))
}

#' @rdname smrt_test
#' @export
print.smrt_test <- function(x, digits = 3L, ...) {
  check_print_options(...)
  cat(smrt_test_description(x), "\n", sep = "")
  shown <- x$count > 0L
  if (!any(shown)) {
    cat("Nothing is rejected.\n")
    return(invisible(x))
  }
  cells <- x$p.adjusted
  cells[] <- paste0(formatC(x$p.adjusted, digits, format = "g", flag = "#"), ifelse(x$reject, "*", " "))
  cat("Adjusted p-values of the ", sum(shown), " predictors with a rejection (*), of ", length(shown), ":\n", sep = "")
  print(noquote(cells[shown, , drop = FALSE], right = TRUE), ...)
  invisible(x)
}

#' @rdname smrt_test
#' @export
tidy.smrt_test <- function(x, ...) {
  refuse_dots(...)
  effect_frame(list(statistic = x$stat, p.adjusted = x$p.adjusted, reject = x$reject))
}

smrt_test_description <- function(test) {
  adjustment <- c(stepdown = "Stepdown", sup = "Sup", bonferroni = "Bonferroni", none = "Unadjusted")[[test$adjust]]
  error <- if (!is.null(test$fdp)) {
    paste("a false share over", test$fdp)
  } else if (test$nfalse[1L] > 0L) {
    paste("over", test$nfalse[1L], "false")
  } else {
    "a false rejection"
  }
  family <- if (test$adjust == "none") "effect" else test$scope
  paste0(
    adjustment, " test (", test$method, "), ", test$reference, " reference",
    if (test$ndraws > 0L) paste0(" of ", test$ndraws, " draws"), if (test$k > 1L) paste0(", k = ", test$k), "\n",
    "Chance of ", error, ": ", test$fwer, if (family == "global") " overall" else paste(" for each", family), "\n"
  )
}

# A row for each effect, from matrices of predictors by outcomes, the first of which has names.
effect_frame <- function(matrices) {
  first <- matrices[[1L]]
  labels <- list(term = rownames(first)[row(first)], outcome = colnames(first)[col(first)])
  list2DF(c(labels, lapply(Filter(Negate(is.null), matrices), as.vector)))
}
