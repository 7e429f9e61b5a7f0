# The R half of test_parity.py, which makes the same calls in Python.
# Usage: Rscript results.R THREADS. Prints a line for each result: its name, then its numbers as hexadecimal floats.
library(nativepen)
threads <- as.integer(commandArgs(trailingOnly = TRUE))

emit <- function(case, results) {
  for (name in names(results)) {
    cat(paste0(case, "/", name), sprintf("%a", as.double(as.matrix(results[[name]]))), "\n")
  }
}

path_results <- function(fit, x, offset = NULL) {
  between <- (fit$lambda[2] + fit$lambda[3]) / 2
  list(
    lambda = fit$lambda, coef = coef(fit), dev_ratio = fit$dev.ratio, bic = fit$bic,
    response = predict(fit, x, s = between, type = "response", newoffset = offset)
  )
}

cv_results <- function(cv, x) {
  list(
    foldid = cv$foldid - 1, cvm = cv$cvm, cvsd = cv$cvsd, choices = c(cv$lambda.min, cv$lambda.1se),
    held_out = cv$fit.preval, link = predict(cv, x)
  )
}

as_frame <- function(x) {
  data.frame(
    dose = x[, 1],
    stage = factor(c("low", "mid", "high")[1 + (x[, 2] > -0.5) + (x[, 2] > 0.5)], c("mid", "low", "high")),
    site = c("bern", "Z\u00fcrich", "\u00c5re")[1 + (x[, 3] > -0.5) + (x[, 3] > 0.5)],
    treated = x[, 4] > 0,
    visits = as.integer(floor(x[, 5]))
  )
}

for (family in c("gaussian", "binomial")) {
  case <- function(name) paste0(family, "/", name)
  path <- function(x, y, ...) penglm(x, y, family = family, threads = threads, ...)
  tuned <- function(x, y, ...) cv.penglm(x, y, family = family, seed = 3, keep = TRUE, threads = threads, ...)

  data <- sim_penglm(n = 400, p = 600, family = family, seed = 1, threads = threads)
  emit(case("simulation"), list(x = data$x[, c(1:5, 600)], y = data$y, beta = data$beta))
  emit(case("wide"), path_results(path(data$x, data$y, nlambda = 30), data$x))
  emit(case("wide_cv"), cv_results(tuned(data$x, data$y, nfolds = 5, nlambda = 20, lambda.min.ratio = 0.1), data$x))

  x <- data$x[, 1:30]
  fit <- path(x, data$y, alpha = 0.5, weights = abs(data$x[, 31]), offset = data$x[, 32] / 4)
  emit(case("weighted"), path_results(fit, x, data$x[, 32] / 4))
  for (penalty in c("adaptive", "MCP", "SCAD")) {
    fit <- path(x, data$y, penalty = penalty)
    emit(case(penalty), c(path_results(fit, x), list(mfdr = mfdr(fit, x, data$y)$mFDR)))
    emit(case(paste0(penalty, "_cv")), cv_results(tuned(x, data$y, penalty = penalty, nlambda = 20), x))
  }
  emit(case("clustered_cv"), cv_results(tuned(x, data$y, id = rep(1:100, 4), repeats = 2, nlambda = 20), x))

  frame <- as_frame(x)
  y <- if (family == "binomial") c("no", "yes")[data$y + 1] else data$y
  emit(case("frame"), path_results(path(frame, y, unpenalized = "stage"), rev(frame)))
  emit(case("frame_cv"), cv_results(tuned(frame, y, penalty.factor = c(site = 2)), rev(frame)))
}

data <- sim_pengroup(n = 90, scenario = 3, rho = 0.3, seed = 1)
emit("pengroup/simulation", data[c("y", "ytest", "beta", "group")])
model <- list(data$x, data$y, data$group - 1, family = "binomial", penalty = "grMCP", structure = "spline",
              nlambda = 15, nlambda2 = 2, nfolds = 3, seed = 2, warn = FALSE, threads = threads)
cv <- do.call(cv.pengroup, model)
emit("pengroup/cv", list(
  cvm = cv$cvm[!is.na(cv$cvm)], coef = coef(cv$fit), df = cv$fit$df, link = predict(cv, data$xtest),
  residuals = residuals(cv)
))
splits <- do.call(pengroup_splits, c(model, nsplits = 2))
emit("pengroup/splits", list(test = splits$test - 1, predicted = splits$predicted, auc = splits$metrics$auc))

data <- sim_penodds(n = 150, seed = 1, threads = threads)
emit("penodds/simulation", list(x = data$x, time = data$y[, 1], status = data$y[, 2], c0 = data$c0))
frame <- as_frame(data$x)
y <- cbind(ceiling(10 * data$y[, 1]), data$y[, 2])
for (method in c("exact", "laplace", "sampling")) {
  fit <- penodds(frame, y, method = method, nsim = 4000, seed = 2, nlambda = 10, threads = threads)
  emit(paste0("penodds/", method), list(
    beta = fit$beta, gcv = fit$gcv, vcov = vcov(fit), survival = predict(fit, rev(frame), type = "survival")
  ))
}

data <- sim_psnr(p = 400, setting = 2, rho = 0.3, seed = 1, threads = threads)
cv <- cv.psnr(data$x, data$y, nfolds = 3, seed = 3, nlambda2 = 15, threads = threads)
emit("psnr/wide", list(coef = coef(cv), objective = cv$fit$grid$objective, cvm = cv$cvm, foldid = cv$foldid - 1))
frame <- as_frame(data$x)
fit <- psnr(frame, data$y, treatment = "stage", modifiers = "dose", threads = threads)
emit("psnr/trial", list(
  prob = predict(fit, rev(frame), type = "prob"), odds = psnr_odds(fit, frame)$odds.ratio,
  auc = psnr_roc(fit, frame, data$y)$auc,
  scad = coef(psnr_stagewise(frame, data$y, "scad", link = "probit", nfolds = 3, seed = 3, threads = threads))
))
