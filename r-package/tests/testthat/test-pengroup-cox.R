Surv <- survival::Surv # nolint: object_name_linter.

# survival's own model, held at these linear predictors.
held_coxph <- function(y, eta, ties, weights = rep(1, length(eta)), stratum = NULL) {
  strata <- survival::strata # nolint: object_usage_linter.
  model <- if (is.null(stratum)) y ~ eta else y ~ eta + strata(stratum)
  survival::coxph(model, init = 1, iter.max = 0L, ties = ties, weights = weights, robust = FALSE, model = TRUE)
}

test_that("Cox paths match grpsurv's", {
  data <- group_reference("data")
  table <- group_reference("paths")
  table <- table[table$family == "cox", ]
  expect_equal(nrow(table), 21L)
  for (rows in split(table, table[c("penalty", "alpha")], drop = TRUE)) {
    fit <- function(...) {
      pengroup(as.matrix(data[1:15]), Surv(data$time, data$status), reference_groups, rows$penalty[1L],
               alpha = rows$alpha[1L], thresh = 1e-18, ...)
    }
    path <- fit(lambda = rows$lambda)
    expect_lt(max(abs(t(path$beta) - rows[paste0("x", 1:15)])), 1e-6, label = rows$penalty[1L])
    expect_lt(max(0, abs(path$df - rows$df), na.rm = TRUE), 1e-6, label = rows$penalty[1L])
    expect_lt(abs(fit(nlambda = 1L)$lambda - rows$lambda.max[1L]), 1e-5, label = rows$penalty[1L])
  }
})

test_that("without a penalty the fit, its likelihood and its residuals are coxph's", {
  data <- spell_data(1L)
  strata <- survival::strata # nolint: object_usage_linter.
  for (ties in c("breslow", "efron")) {
    peer <- with(data, survival::coxph(y ~ x + strata(stratum) + offset(offset), list(stratum = data$strata),
                                       weights = weights, ties = ties, eps = 1e-11, robust = FALSE))
    fit <- with(data, pengroup(x, y, group, lambda = 0, weights = weights, offset = offset, strata = strata,
                               cox.ties = ties, thresh = 1e-20))
    expect_equal(coef(fit), coef(peer), tolerance = 1e-7, ignore_attr = TRUE)
    expect_equal(c(logLik(fit)), peer$loglik[2L])
    expect_equal(fit$df, ncol(data$x))
    expect_equal(residuals(fit), residuals(peer, "deviance") * sqrt(data$weights), tolerance = 1e-6, ignore_attr = TRUE)
  }
})

test_that("every Cox fit is stationary", {
  cases <- expand.grid(
    penalty = c("grLasso", "grMCP", "grSCAD"), structure = c("none", "spline"), ties = c("breslow", "efron"),
    stringsAsFactors = FALSE
  )
  for (seed in seq_len(nrow(cases))) {
    case <- cases[seed, ]
    data <- spell_data(seed)
    fit <- pengroup(
      data$x, stratifySurv(data$y, data$strata), replace(data$group, data$group == 3L, 0L), case$penalty,
      structure = case$structure, lambda2 = if (case$structure != "none") 0.5, alpha = if (seed %% 4L) 1 else 0.6,
      weights = data$weights, offset = data$offset, cox.ties = case$ties, nlambda = 8L, thresh = 1e-18
    ) |> expect_no_warning()
    martingale <- apply(data$x %*% fit$beta + data$offset, 2L, function(eta) {
      residuals(held_coxph(data$y, eta, case$ties, data$weights, data$strata))
    })
    expect_lt(group_violation(fit, data$x, martingale, data$weights), 1e-6, label = toString(case))
  }
})

test_that("cross-validation pools the held-out predictions, centred as in grpreg, as a plain loop does", {
  data <- spell_data(2L)
  folds <- rep_len(1:4, 120L)
  tune <- function(x = data$x, ...) {
    cv.pengroup(x, data$right, data$group, nlambda = 6L, foldid = folds, thresh = 1e-18, ...)
  }
  cv <- tune()
  eta <- matrix(0, 120L, 6L)
  for (k in 1:4) {
    fit <- pengroup(data$x[folds != k, ], data$right[folds != k], data$group, lambda = cv$lambda, thresh = 1e-18)
    eta[folds == k, ] <- predict(fit, sweep(data$x[folds == k, ], 2L, colMeans(data$x)))
  }
  time <- data$right[, "time"]
  losses <- (2 * (log(outer(time, time, `<=`) %*% exp(eta)) - eta))[data$right[, "status"] == 1, ]
  expect_equal(cv$cve, colMeans(losses), tolerance = 1e-7)
  expect_equal(cv$cvse, apply(losses, 2L, stats::sd) / sqrt(nrow(losses)), tolerance = 1e-7)
  expect_equal(unname(c(cv$cvm, cv$cvsd, cv$null.dev)), c(cv$cve, cv$cvse, cv$cve[1L]))

  expect_equal(expect_no_warning(tune(data$x + 1e4))$cvm, cv$cvm, tolerance = 1e-7)

  by_c <- tune(type.measure = "C")
  in_fold <- function(k) survival::concordance(data$right[folds == k] ~ eta[folds == k, 4L], reverse = TRUE)$concordance
  expect_equal(by_c$cvm[4L], mean(vapply(1:4, in_fold, 0)))
  expect_equal(by_c$min, which.max(by_c$cvm))
})

test_that("survival curves are those of coxph at the same coefficients", {
  data <- spell_data(3L)
  fields <- c("n", "time", "n.risk", "n.event", "n.censor", "surv", "cumhaz")
  for (y in data[c("y", "right")]) {
    for (stratum in list(NULL, data$strata)) {
      fit <- pengroup(data$x, y, data$group, weights = data$weights, strata = stratum, nlambda = 5L)
      s <- mean(fit$lambda[2:3])
      eta <- predict(fit, data$x, s)
      peer <- held_coxph(y, eta, "efron", data$weights, stratum)
      new <- as.data.frame(c(list(eta = eta[1:3]), if (!is.null(stratum)) list(stratum = stratum[1:3])))
      ours <- survfit(fit, s, data$x[1:3, ], stratum[1:3])
      expect_equal(unclass(ours)[fields], unclass(survfit(peer, new))[fields], ignore_attr = TRUE)
      at_mean <- survfit(peer, data.frame(eta = stats::weighted.mean(eta, data$weights)))
      expect_equal(unclass(survfit(fit, s))[fields], unclass(at_mean)[fields], ignore_attr = TRUE)
      expect_equal(summary(ours, times = 5)$surv, summary(survfit(peer, new), times = 5)$surv)
    }
  }
  expect_length(survfit(fit), 5L)
  expect_error(survfit(fit, s, data$x[1:2, ]), "newstrata: is needed")
  expect_error(survfit(fit, s, data$x[1:2, ], c("a", "z")), "newstrata: has the stratum \"z\"")
  expect_error(survfit(fit, s, data$x[1:2, ], "a"), "newstrata: has length 1")
  expect_error(survfit(pengroup(data$x, eta), 0.1), "is not a Cox model")
})

test_that("curves do not change when a column is shifted far from 0", {
  data <- spell_data(4L)
  curves <- function(x) {
    survfit(pengroup(x, data$right, data$group, lambda = 0.01, thresh = 1e-18), newx = x[1:2, ])$surv
  }
  expect_equal(curves(data$x + 1e6), curves(data$x), tolerance = 1e-6)
})

test_that("a Cox fit has every method, with no intercept", {
  veteran <- survival::veteran
  cv <- cv.pengroup(Surv(time, status) ~ celltype + poly(karno, 2) + age, veteran, strata = trt, nlambda = 10L,
                    seed = 1)
  expect_null(cv$fit$a0)
  expect_equal(cv$fit$strata.names, c("1", "2"))
  expect_length(coef(cv), 6L)
  expect_equal(predict(cv, veteran, type = "response"), exp(predict(cv, veteran)))
  expect_equal(predict(cv, type = "vars"), which(coef(cv) != 0))
  expect_equal(sum(summary(cv)$table$nonzero), sum(coef(cv) != 0))
  expect_equal(tidy(cv$fit)$group[1L], "celltype")
  expect_output(print(cv), "events = 128")
  withr::local_pdf(NULL)
  for (type in c("cv", "path", "curves")) expect_no_error(plot(cv, type))
  expect_no_error(plot(survfit(cv, newx = veteran[1:2, ], newstrata = 1:2)))

  splits <- pengroup_splits(veteran[c("karno", "age")], Surv(veteran$time, veteran$status), nsplits = 2L, nfolds = 3L,
                            nlambda = 5L, seed = 1)
  tested <- veteran[splits$test[, 1L], ]
  expect_equal(
    splits$metrics$C[1L],
    survival::concordance(Surv(time, status) ~ splits$predicted[, 1L], tested, reverse = TRUE)$concordance
  )
})

test_that("a covariate that orders the events ends the path, and a strong one does not", {
  data <- spell_data(5L)
  time <- seq_len(120L)
  x <- cbind(-time, data$x[, 1:2])
  expect_warning(fit <- pengroup(x, Surv(time), lambda = c(0.1, 0)), "finite|saturat")
  expect_equal(fit$lambda, 0.1)
  expect_error(pengroup(x, Surv(time), 0:2), "no finite optimum")
  x[, 1L] <- x[, 1L] + 3 * data$x[, 3L] / stats::sd(data$x[, 3L])
  fit <- expect_no_warning(pengroup(x, Surv(time), lambda = 0, thresh = 1e-16))
  expect_equal(coef(fit), coef(survival::coxph(Surv(time) ~ x)), tolerance = 1e-5, ignore_attr = TRUE)
})

test_that("what a Cox model cannot use is refused by name", {
  data <- spell_data(6L)
  refused <- function(message, y = data$right, ...) {
    expect_error(pengroup(data$x, y, data$group, ...), message, class = "nativepen_input_error")
  }
  refused("penalty: gel and cMCP", penalty = "gel")
  refused("family: must be \"cox\"", family = "poisson")
  refused("strata: needs family", data$offset, strata = data$strata)
  refused("strata: y already has strata", stratifySurv(data$right), strata = data$strata)
  refused("strata: has 1 missing value, the first in row 2", strata = replace(data$strata, 2L, NA))
  refused("y: gives no ordering.* in its stratum", strata = 1:120)
  refused("y: .*1 time not after the start, the first in row 3", cbind(0, replace(1:120, 3L, 0), 1), family = "cox")
  refused("stop is not after the start", suppressWarnings(Surv(rep(1, 120L), 1:120, rep(1, 120L))))
  refused("y: has no events", Surv(1:120, rep(0, 120L)))
  refused("censoring of type \"left\"", Surv(1:120, rep(1, 120L), type = "left"))
  refused("cox.ties", cox.ties = "exact")
  expect_error(pengroup(Surv(time, status) ~ age + survival::cluster(trt), survival::veteran), "not supported")
  expect_error(pengroup_splits(data$x, data$y), "has start times")
  expect_warning(cv.pengroup(data$x, data$y, nlambda = 3L, seed = 1), "\\bid\\b")
})
