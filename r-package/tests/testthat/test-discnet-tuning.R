d <- clustered_spells()
long <- person_periods(d$x, d$y, d$id)

test_that("the path starts at the least lambda that selects nothing", {
  fit <- discnet(d$x, d$y, d$id, alpha = 0.5, nu.s = 1, tune = "bic", nlambda = 4, lambda.min.ratio = 0.1,
                 group = c(1, 1, 2:7), unpenalized = "x3")
  expect_near(diff(log(fit$lambda)), rep(log(0.1) / 3, 3), 1e-12)
  near <- discnet(d$x, d$y, d$id, alpha = 0.5, nu.s = 1, lambda = fit$lambda[1] * c(0.99, 1.001),
                  group = c(1, 1, 2:7), unpenalized = "x3")
  expect_identical(c(fit$df[1], near$df), c(1L, 1L, 3L))
  expect_identical(near$beta[, 1], fit$beta[, 1])
})

test_that("BIC takes the first lambda whose refit is best, and dfmax ends the path", {
  fit <- discnet(d$x, d$y, d$id, alpha = 1, nu.s = 15, tune = "bic", nlambda = 12)
  refit_bic <- function(beta) {
    discnet(d$x, d$y, d$id, alpha = 1, nu.s = 15, lambda = 0, exclude = beta == 0)$refit$bic
  }
  bic <- apply(fit$beta, 2, refit_bic)
  expect_identical(fit$index, unname(which.min(round(bic, 8))))
  expect_near(c(fit$refit$bic, fit$tuning$bic), rep(min(bic), 2), 1e-8)
  for (most in c(2, 2.9)) {
    short <- discnet(d$x, d$y, d$id, alpha = 1, nu.s = 15, tune = "bic", nlambda = 12, dfmax = most)
    expect_identical(short$lambda, fit$lambda[fit$df <= most])
  }
})

test_that("the permutations' lambda is a quantile of the largest permuted score", {
  null <- discnet(d$x, d$y, d$id, alpha = 1, nu.s = 15, lambda = 10)
  score <- long$y - plogis(null$a0 + null$baseline[long$period] + null$frailty[paste(long$id), ])
  columns <- scale(long$x) * sqrt(null$nobs / (null$nobs - 1))
  set.seed(1)
  largest <- replicate(4000, max(abs(crossprod(columns, sample(score)))))
  for (share in c(0.5, 0.9)) {
    fit <- discnet(d$x, d$y, d$id, alpha = c(0.5, 1), nu.s = 15, nperm = 4000, perm.quantile = share, nlambda = 3,
                   seed = 1)
    expect_near(mean(largest < fit$nu * fit$alpha), share, 4 * sqrt(2 * share * (1 - share) / 4000))
    expect_equal(fit$tuning$lambda[1], 2 * fit$tuning$lambda[2])
    expect_identical(fit$lambda[3], fit$lambda.opt)
  }
})

test_that("each cell is the fit that it would be alone, and the first best wins", {
  fit <- discnet(d$x, d$y, d$id, alpha = c(0.8, 1), nu.s = c(100, 0.1, 1), nperm = 21, nlambda = 2, seed = 3)
  expect_identical(fit$tuning$alpha, rep(c(0.8, 1), 3))
  for (i in 1:6) {
    cell <- fit$tuning[i, ]
    alone <- discnet(d$x, d$y, d$id, alpha = cell$alpha, nu.s = cell$nu.s, nperm = 21, nlambda = 1, seed = 3)
    expect_near(alone$tuning[1:6], cell[1:6], 1e-6)
  }
  expect_identical(fit$cell, which(fit$tuning$bic <= min(fit$tuning$bic) + 1e-6)[1])
  expect_true(all(is.na(fit$tuning$cvm)))
  noise <- discnet(d$x[, 5:7], d$y, d$id, alpha = 1, nu.s = 1, perm.quantile = 1, seed = 1)
  expect_identical(c(length(noise$lambda), length(noise$selected)), c(1L, 0L))
})

test_that("cross-validation scores the refit on held-out ids", {
  foldid <- d$id %% 3
  fit <- discnet(d$x, d$y, d$id, "cloglog", c(1, 0.5), nu.s = c(1, 100), criterion = "cv", foldid = foldid, seed = 1)
  deviance <- function(fold, cell) {
    out <- foldid == fold
    refit <- discnet(d$x[!out, ], d$y[!out], d$id[!out], "cloglog", cell$alpha, cell$lambda, nu.s = cell$nu.s)$refit
    held <- person_periods(d$x[out, ], d$y[out], d$id[out])
    -2 * marginal_loglik(held, "cloglog", refit$a0 + refit$baseline, refit$beta, refit$sigma2)
  }
  expected <- vapply(1:4, function(i) sum(vapply(0:2, deviance, 0, fit$tuning[i, ])) / 40, 0)
  expect_near(fit$tuning$cvm, expected, 1e-5)
  expect_identical(fit$cell, which.min(round(expected, 5)))
  drawn <- function(...) {
    discnet(d$x, d$y, d$id, alpha = 1, nu.s = 1, lambda = 0.02, criterion = "cv", nfolds = 4, ...)$tuning$cvm
  }
  single <- vapply(1:6, function(seed) drawn(seed = seed), 0)
  expect_lt(abs(drawn(seed = 1, repeats = 6) - mean(single)), 2 * sd(single))
  expect_false(drawn(seed = 1, repeats = 2) == single[1])
})

test_that("one seed gives the same bits on any number of threads, and set.seed() serves", {
  sim <- sim_discnet(400, 30, seed = 2)
  fit <- function(...) discnet(sim$x, sim$y, alpha = c(1, 0.5), nu.s = c(1, 15), nlambda = 2, ...)[c("tuning", "refit")]
  expect_identical(fit(seed = 1, criterion = "cv", threads = 3), fit(seed = 1, criterion = "cv", threads = 1))
  set.seed(1)
  first <- fit()
  expect_false(identical(fit(), first))
  set.seed(1)
  expect_identical(fit(), first)
})

test_that("imputed sets are pooled as mice pools them", {
  skip_if_not_installed("mice")
  set.seed(2)
  frame <- d$frame[c("id", "start", "stop", "event", paste0("x", 1:4))]
  frame$x2[sample(240, 60)] <- NA
  imputed <- mice::mice(frame, m = 4, maxit = 1, printFlag = FALSE)
  sets <- lapply(mice::complete(imputed, "all"), `[`, paste0("x", 1:4))
  fit <- discnet_mi(sets, d$y, 0.75, seed = 1, id = d$id, alpha = 1, nu.s = c(1, 15), nlambda = 2)
  own <- lapply(sets, discnet, d$y, d$id, alpha = 1, nu.s = c(1, 15), nlambda = 2, seed = 1)
  expect_identical(unname(fit$count), tabulate(unlist(lapply(own, `[[`, "selected")), 4))
  expect_identical(fit$selected, unname(which(fit$count >= 3)))
  expect_identical(fit$fits[[2]]$refit, own[[2]]$refit)
  expect_identical(fit$nu.s, sort(unname(vapply(own, `[[`, 0, "nu.s")))[2])

  refits <- lapply(sets, function(set) discnet(set[fit$selected], d$y, d$id, alpha = 1, lambda = 0, nu.s = fit$nu.s))
  for (term in c("(Intercept)", "x1", "x2")) {
    variances <- sapply(refits, function(one) vcov(one)[term, term])
    peer <- mice::pool.scalar(sapply(refits, coef)[term, ], variances)
    expect_near(coef(fit)[[term]], peer$qbar, 1e-8)
    expect_near(c(vcov(fit)[term, term], fit$pooled[term, "se"]^2), rep(peer$t, 2), 1e-8)
    expect_equal(fit$pooled[term, "df"], (peer$m - 1) * (1 + 1 / peer$r)^2)
    expect_near(confint(fit, term, 0.9), peer$qbar + qt(c(0.05, 0.95), peer$df) * sqrt(peer$t), 1e-4)
  }
  curves <- lapply(refits, predict, sets[[1]], "survival")
  expect_near(predict(fit, sets[[1]], "survival"), Reduce(`+`, curves) / 4, 1e-8)

  model <- survival::Surv(start, stop, event) ~ x1 + x2 + x3 + x4
  by_formula <- discnet_mi(model, data = imputed, min.share = 0.75, seed = 1, id = id, alpha = 1, nu.s = c(1, 15),
                           nlambda = 2)
  expect_identical(by_formula$pooled, fit$pooled)
  expect_identical(predict(by_formula, sets[[2]]), predict(fit, sets[[2]]))
  expect_output(print(summary(fit)), "Pooled over 4 imputed sets.*Sets")
  expect_identical(tidy(fit)$count, unname(c(NA, fit$count[fit$selected])))
  expect_identical(glance(fit)$nimp, 4L)
})

test_that("pooling copes with nothing kept, and with a column that one set cannot estimate", {
  none <- discnet_mi(list(d$x, d$x), d$y, lambda = 5, alpha = 1, nu.s = 1)
  expect_identical(rownames(none$pooled), "(Intercept)")
  expect_identical(none$pooled$df, Inf)
  flat <- d$x
  flat[, "x2"] <- 1
  sets <- list(d$x, d$x, flat)
  expect_warning(fit <- discnet_mi(sets, d$y, lambda = 0, alpha = 1, nu.s = 1), "leaves out column \"x2\"")
  expect_identical(fit$selected, c(1L, 3:8))
})

test_that("the workflow functions refit it whole", {
  stable <- stability(discnet, d$x, d$y, id = d$id, alpha = 1, nu.s = 15, nperm = 20, nlambda = 1, replicates = 8,
                      seed = 1)
  expect_identical(tidy(stable)$share[tidy(stable)$term == "x1"], 1)
})

test_that("the simulated data follow their design", {
  sim <- sim_discnet(20000, 13, "mixed", censor = 0, entry = 1, sigma2 = 0, seed = 1)
  expect_identical(sim$group, c(1:5, rep(6L, 4), rep(7L, 3), 8L))
  expect_near(cor(sim$x)[cbind(c(1, 2, 4, 3), c(2, 3, 5, 4))], c(0.7, 0.7, 0.4, 0), 0.03)
  expect_near(colMeans(sim$x[, 6:10]), c(rep(0.2, 4), 0.5), 0.012)
  fit <- discnet(sim$x, sim$y, alpha = 1, lambda = 0, nu.s = 0, sigma2 = 0)
  expect_lt(max(abs(fit$refit$beta - sim$beta) / sqrt(diag(vcov(fit)))[-1]), 4)
  expect_near(fit$refit$a0 + fit$refit$baseline, sim$baseline, 0.5)
  y <- sim_discnet(20000, 5, seed = 1)$y
  expect_near(c(mean(y[, 3] == 0), mean(y[, 1] > 0)), c(0.21, 0.34), 0.02)
})
