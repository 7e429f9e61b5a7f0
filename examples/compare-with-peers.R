# Cross-validates the same models, on the same folds, with nativepen and with glmnet and ncvreg where they are
# installed. Exits with status 1 if they disagree.
# Usage: Rscript examples/compare-with-peers.R

suppressPackageStartupMessages(library(nativepen))

tolerance <- 1e-5

# Each peer runs at a tight tolerance, so that what is left is not its convergence error.
peers <- list(
  glmnet = function(x, y, ...) {
    tight <- list(thresh = 1e-16, maxit = 1e7)
    if ("control" %in% names(formals(glmnet::glmnet))) tight <- list(control = tight)
    cv <- do.call(glmnet::cv.glmnet, c(list(x, y, ...), tight))
    list(lambda = cv$lambda, cvm = cv$cvm, lambda.min = cv$lambda.min, fit = cv$glmnet.fit)
  },
  ncvreg = function(x, y, ...) {
    cv <- ncvreg::cv.ncvreg(x, y, ..., eps = 1e-10, max.iter = 1e7)
    list(lambda = cv$lambda, cvm = cv$cve, lambda.min = cv$lambda.min, fit = cv$fit)
  }
)

models <- list(
  glmnet = list(lasso = list(), `elastic net` = list(alpha = 0.5), ridge = list(alpha = 0)),
  ncvreg = list(MCP = list(penalty = "MCP"), SCAD = list(penalty = "SCAD"), Mnet = list(penalty = "MCP", alpha = 0.5))
)

largest_gap <- function(ours, theirs) {
  if (length(ours) == length(theirs)) max(abs(ours - theirs)) else Inf
}

compare <- function(peer, model, family) {
  sim <- sim_penglm(n = 500, p = 20, family = family, rho = 0.3, seed = 1)
  arguments <- c(list(sim$x, sim$y, family = family), models[[peer]][[model]])
  # One state of R's generator gives both packages the same folds.
  set.seed(1)
  ours <- do.call(cv.penglm, c(arguments, thresh = 1e-16))
  # ncvreg finds the first lambda of a binomial grid only to about 1e-5, so it is given the exact grid.
  if (peer == "ncvreg" && family == "binomial") arguments$lambda <- ours$fit$lambda
  set.seed(1)
  theirs <- do.call(peers[[peer]], arguments)
  data.frame(
    peer, model, family, lambda.min = ours$lambda.min, peer.lambda.min = theirs$lambda.min,
    grid.gap = largest_gap(log(ours$lambda), log(theirs$lambda)),
    coef.gap = largest_gap(as.matrix(coef(ours$fit)), as.matrix(coef(theirs$fit))),
    cvm.gap = largest_gap(ours$cvm, theirs$cvm)
  )
}

results <- NULL
for (peer in names(peers)) {
  if (!requireNamespace(peer, quietly = TRUE)) {
    cat(peer, "is not installed, so it is left out.\n")
    next
  }
  cat("Comparing with", peer, format(packageVersion(peer)), "\n")
  for (family in c("gaussian", "binomial")) {
    for (model in names(models[[peer]])) results <- rbind(results, compare(peer, model, family))
  }
}
if (is.null(results)) stop("Install glmnet or ncvreg to compare with.", call. = FALSE)

cat("\nA gap is the largest difference along the whole path. Binomial ncvreg fits use nativepen's grid.\n\n")
options(width = 120)
print(results, digits = 3, row.names = FALSE)
gaps <- with(results, c(grid.gap, coef.gap, cvm.gap, abs(lambda.min / peer.lambda.min - 1)))
agree <- all(gaps <= tolerance)
cat("\n", if (agree) "All" else "Not all", " agree to within ", tolerance, ".\n", sep = "")
quit(status = if (agree) 0 else 1)
