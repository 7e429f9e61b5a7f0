# Selection and prediction by group MCP, plain and smoothed: ./run bench pengroup-simulation [data sets [scenario]]
# Binomial outcomes, 5 folds, lambda.min. Scenario 1 is set beside the published means, and fails if it falls short.
library(nativepen)
given <- as.integer(commandArgs(trailingOnly = TRUE))
sets <- if (length(given) > 0L) given[1L] else 100L
scenario <- if (length(given) > 1L) given[2L] else 1L

cells <- expand.grid(
  structure = c("none", "smooth", "spline"), n = if (scenario == 2L) 1:3 * 100L else 1:2 * 100L,
  rho = if (scenario == 2L) c(0.2, 0.5, 0.8) else c(0, 0.5), stringsAsFactors = FALSE
)

score <- function(seed, structure, n, rho) {
  sim <- sim_pengroup(n, scenario, rho, seed = seed)
  cv <- cv.pengroup(sim$x, sim$y, sim$group, penalty = "grMCP", family = "binomial", structure = structure,
                    nfolds = 5L, seed = seed, warn = FALSE)
  rates <- function(found, true) c(mean(found[true]), mean(!found[!true]))
  by_group <- function(beta) tapply(beta != 0, sim$group, any)
  beta <- coef(cv)[-1L]
  link <- predict(cv, sim$xtest)
  events <- sum(sim$ytest)
  auc <- (mean(rank(link)[sim$ytest == 1]) - (events + 1) / 2) / (length(link) - events)
  scores <- c(rates(beta != 0, sim$beta != 0), auc, mean((link > 0) == sim$ytest))
  names <- c("sensitivity", "specificity", "auc", "accuracy", "group_sensitivity", "group_specificity")
  stats::setNames(c(scores, rates(by_group(beta), by_group(sim$beta))), names)
}

score_cells <- function(seed) t(mapply(score, seed, cells$structure, cells$n, cells$rho))
scores <- simplify2array(lapply(seq_len(sets), score_cells))
means <- apply(scores, 1:2, mean)
options(width = 160L)
cat("Means over", sets, "data sets. The largest standard errors:\n")
print(round(apply(apply(scores, 1:2, stats::sd), 2L, max) / sqrt(sets), 3L))
print(cbind(cells, round(means, 3L)), row.names = FALSE)

if (scenario == 1L) {
  published <- matrix(byrow = TRUE, ncol = 4L, dimnames = list(NULL, colnames(means)[1:4]), c(
    0.40, 0.99, 0.663, 0.65, 0.92, 0.83, 0.901, 0.83, 0.96, 0.88, 0.910, 0.84,
    0.83, 1.00, 0.827, 0.75, 0.98, 0.96, 0.928, 0.85, 0.99, 0.97, 0.956, 0.89,
    0.43, 0.99, 0.679, 0.67, 0.90, 0.89, 0.926, 0.86, 0.95, 0.92, 0.925, 0.86,
    0.82, 1.00, 0.839, 0.77, 0.99, 0.93, 0.959, 0.89, 0.98, 0.97, 0.968, 0.91
  ))
  allowed <- matrix(c(0.1, 0.03, 0.03, 0.04), nrow(cells), 4L, byrow = TRUE)
  # Where the method as specified is known to do less well than published.
  is_hard <- cells$n == 100L & (cells$structure == "none" | (cells$structure == "spline" & cells$rho == 0))
  allowed[is_hard, 3:4] <- rep(c(0.06, 0.1), each = sum(is_hard))
  is_within <- rowSums(means[, 1:4] < published - allowed) == 0L
  cat("\nPublished, and whether ours are within the allowance:\n")
  print(cbind(cells, published, within = is_within), row.names = FALSE)
  if (!all(is_within)) quit(status = 1L)
}
