test_that("cross-validation matches grpreg's", {
  data <- group_reference("data")
  table <- group_reference("cv")
  for (rows in split(table, table$family)) {
    cv <- cv.pengroup(X = as.matrix(data[1:15]), data[[rows$family[1L]]], reference_groups, family = rows$family[1L],
                      lambda = rows$lambda, fold = data$fold, eps = 1e-9)
    expect_lt(max(abs(cbind(cv$cve, cv$cvse, cv$pe %||% NA) - rows[3:5]), na.rm = TRUE), 1e-6)
  }
})

test_that("a renamed grpreg script draws the same folds and gives the same numbers", {
  skip_if_not_installed("grpreg")
  for (family in c("gaussian", "binomial")) {
    data <- grouped_data(1L, family, 150L)
    run <- function(cv) withr::with_seed(1L, cv(data$x, data$y, data$group, family = family, nlambda = 20, eps = 1e-8))
    ours <- run(cv.pengroup)
    theirs <- run(grpreg::cv.grpreg)
    for (name in c("fold", "lambda", "cve", "cvse", "min", "lambda.min", "null.dev")) {
      expect_equal(ours[[name]], theirs[[name]], tolerance = 1e-5, ignore_attr = TRUE, label = name)
    }
    expect_equal(coef(ours), coef(theirs), tolerance = 1e-5)
    for (type in c("response", "nvars", "ngroups", "norm")) {
      expect_equal(predict(ours, data$x, type = type), predict(theirs, data$x, type = type), tolerance = 1e-5,
                   ignore_attr = TRUE, label = type)
    }
    for (criterion in c("BIC", "AIC", "GCV", "AICc", "EBIC")) {
      chosen <- list(select_pengroup(ours$fit, criterion), grpreg::select(theirs$fit, criterion))
      # grpreg gives its first binomial fit no degree of freedom, not even for the intercept.
      if (family == "binomial") chosen <- lapply(chosen, function(choice) choice$IC[-1L])
      expect_equal(chosen[[1L]], chosen[[2L]], tolerance = 1e-5, ignore_attr = TRUE, label = criterion)
    }
  }
})

test_that("cross-validation over both penalties is a plain loop, on any number of threads", {
  data <- grouped_data(2L, "poisson")
  folds <- rep_len(1:4, 80L)
  settings <- list(group = data$group, family = "poisson", structure = "smooth", nlambda = 8L, thresh = 1e-18)
  run <- function(f, rows, ...) do.call(f, c(list(data$x[rows, ], data$y[rows], ...), settings))
  cv <- run(cv.pengroup, TRUE, lambda2 = c(0, 5, 0.1), foldid = folds, returnY = TRUE, threads = 1L)
  expect_identical(cv$lambda2, c(5, 0.1, 0))
  for (k in 1:3) {
    whole <- run(pengroup, TRUE, lambda2 = cv$lambda2[k])
    means <- matrix(0, 80L, 8L)
    for (fold in 1:4) {
      fit <- run(pengroup, folds != fold, lambda2 = cv$lambda2[k], lambda = whole$lambda,
                 group.multiplier = whole$group.multiplier)
      means[folds == fold, ] <- predict(fit, data$x[folds == fold, ], type = "response")
    }
    losses <- rowsum(apply(means, 2L, stats::poisson()$dev.resids, y = data$y, wt = 1), folds) / 20
    expect_equal(cv$lambda[, k], whole$lambda)
    expect_equal(cv$cvm[, k], colMeans(losses), tolerance = 1e-6)
    expect_equal(cv$cvsd[, k], apply(losses, 2L, stats::sd) / 2, tolerance = 1e-6)
    if (k == cv$index2) expect_equal(list(cv$fit$beta, unname(cv$Y)), list(whole$beta, means), tolerance = 1e-6)
  }
  best <- which.min(cv$cvm)
  expect_identical(c(cv$lambda.min, cv$lambda2.min), c(cv$lambda[best], cv$lambda2[col(cv$cvm)[best]]))
  sim <- sim_pengroup(seed = 1L)
  tuned <- function(threads) {
    cv <- cv.pengroup(sim$x, sim$y, sim$group, structure = "spline", nlambda2 = 3L, nfolds = 3L, seed = 1L,
                      threads = threads)
    list(cv$cvm, cv$fit$beta)
  }
  expect_identical(tuned(3L), tuned(1L))
})

test_that("the default lambda2 spans the roughness of the groups", {
  data <- grouped_data(3L, "binomial")
  cv <- cv.pengroup(data$x, data$y, data$group, family = "binomial", structure = "spline", nlambda = 3L, seed = 1L)
  d <- unlist(lapply(4:6, function(q) svd(difference_matrix("spline", seq_len(q)))$d^2))
  expect_equal(cv$lambda2, exp(seq(log(0.25 / (2 * min(d))), log(0.25 / (20 * max(d))), length.out = 7L)))
})

test_that("a split is cv.pengroup on its training rows, and ranges of splits join", {
  data <- grouped_data(4L, "binomial", 100L)
  settings <- list(group = data$group, family = "binomial", structure = "smooth", nlambda2 = 2L, nlambda = 10L)
  run <- function(...) do.call(pengroup_splits, c(list(data$x, data$y, nsplits = 3L, cutoff = 0.4, ...), settings))
  splits <- run(seed = 1L)
  for (r in 1:3) {
    test <- splits$test[, r]
    cv <- do.call(cv.pengroup, c(list(data$x[-test, ], data$y[-test], foldid = splits$foldid[, r]), settings))
    p <- predict(cv, data$x[test, ], type = "response")
    event <- data$y[test] == 1
    expect_equal(sum(event), round(20 * mean(data$y)))
    expect_equal(splits$predicted[, r], p)
    expect_identical(names(which(splits$selected[, r])), predict(cv, type = "groups"))
    auc <- mean(sign(outer(p[event], p[!event], `-`)) + 1) / 2
    rates <- c(mean((p > 0.4) == event), mean(p[event] > 0.4), mean(p[!event] <= 0.4))
    expected <- c(r, cv$lambda.min, cv$lambda2.min, auc, rates)
    expect_equal(unlist(splits$metrics[r, ], use.names = FALSE), expected)
    expect_equal(mean(splits$roc.test[, r]), auc, tolerance = 0.02)
  }
  joined <- c(run(seed = 1L, replicates = 3L), run(seed = 1L, replicates = 1:2))
  expect_identical(joined[names(joined) != "call"], splits[names(splits) != "call"])
  describe <- function(values) c(mean = mean(values), sd = sd(values), quantile(values, 1:3 / 4))
  expect_equal(as.matrix(summary(splits)$metrics), t(sapply(splits$metrics[-(1:3)], describe)))
  expect_equal(splits$frequency, rowMeans(splits$selected))
  expect_error(c(splits, splits), "given twice")
  expect_error(c(splits, run(seed = 2L, replicates = 1L)), "same settings and seed")
  expect_error(run(ntest = 1L), "ntest: ")
})

test_that("the simulations have their designs", {
  uneven <- c(10, 10, 15, 15, 30, 40, rep(20, 14))
  sizes <- list(rep(20, 20), rep(20, 20), uneven, rep(20, 50), replace(uneven, 6L, 90))
  for (scenario in 1:5) {
    sim <- sim_pengroup(50L, scenario, 0.6, 2000L, seed = scenario)
    expect_equal(tabulate(sim$group), sizes[[scenario]])
    expect_equal(unique(sim$group[sim$beta != 0]), if (scenario %in% c(3, 5)) c(1, 2, 6) else c(3, 4, 7, 8))
    expect_lt(max(abs(stats::cor(sim$xtest[, 20L], sim$xtest[, c(19L, 21L)]) - c(0.6, 0.6 * (scenario == 2L)))), 0.1)
    refit <- suppressWarnings(stats::glm(sim$ytest ~ I(sim$xtest %*% sim$beta), "binomial"))
    expect_lt(abs(coef(refit)[2L] - 1), 0.25)
  }
})

test_that("every method runs, also on a fit that was saved", {
  data <- grouped_data(5L, "binomial")
  settings <- list(data$x, data$y, data$group - 1L, family = "binomial", nlambda = 20L, nfolds = 3L, seed = 1L)
  smoothed <- unserialize(serialize(do.call(cv.pengroup, c(settings, structure = "smooth")), NULL))
  splits <- do.call(pengroup_splits, c(settings, nsplits = 2L))
  withr::local_pdf(NULL)
  for (result in list(smoothed, smoothed$fit, do.call(cv.pengroup, settings), splits)) {
    expect_output(print(result), "Call: ")
    expect_lt(length(utils::capture.output(evalq(print(summary(result)), list(result = result), globalenv()))), 30L)
    expect_s3_class(tidy(result), "data.frame")
    expect_identical(nrow(glance(result)), 1L)
    expect_invisible(plot(result, main = "Title"))
  }
  expect_invisible(plot(smoothed, log.l = FALSE))
  expect_invisible(plot(smoothed$fit, norm = TRUE, label = TRUE, log.l = FALSE))
  expect_invisible(plot(smoothed, "curves", s = smoothed$fit$lambda[10L]))
  for (type in c("metrics", "frequency")) expect_invisible(plot(splits, type))
  between <- mean(smoothed$fit$lambda[5:6])
  expect_equal(coef(smoothed, between), rowMeans(smoothed$fit$beta[, 5:6]))
  expect_equal(predict(smoothed, data$x, lambda = between), drop(cbind(1, data$x) %*% coef(smoothed, between)))
  expect_identical(predict(smoothed, type = "groups", which = 1L), "0")
})

test_that("splits of different data are not joined", {
  data <- grouped_data(1L)
  part <- function(x, k) pengroup_splits(x, data$y, data$group, nlambda = 3L, nfolds = 3L, replicates = k, seed = 1)
  expect_refusal(c(part(data$x, 1L), part(replace(data$x, 7L, 0), 2L)), "same data")
})

test_that("splits with no pair to compare still have a summary", {
  y <- survival::Surv(c(9, 0.5, 3, 0.4), rep(1, 4))
  splits <- suppressWarnings(pengroup_splits(
    cbind(c(-1.3, 2.2, 0.9, 1.4)), y, group = 1, family = "cox", nlambda = 4, nfolds = 3, nsplits = 2, seed = 1
  ))
  expect_true(anyNA(splits$metrics))
  expect_equal(summary(splits)$metrics[["50%"]], unname(sapply(splits$metrics[-(1:3)], median, na.rm = TRUE)))
})
