lung <- transform(survival::veteran, celltype = relevel(celltype, "large"))
everything <- survival::Surv(time, status) ~ .
sim <- sim_penodds(80, beta = c(-1.2, 0, 0.8, 0), seed = 1)
x <- sim$x
y <- sim$y
time <- y[, "time"]
status <- y[, "status"]

selected <- function(fit) names(which(coef(fit) != 0))
quick <- function(x, y, ...) penodds(x, y, ..., nlambda = 8)

test_that("the defaults select the variables of Table III", {
  fit <- penodds(everything, lung)
  expect_identical(selected(fit), c("celltypesmallcell", "celltypeadeno", "karno"))
  expect_within(coef(fit)[3:5], c(1.084, 1.249, -0.060), 5e-4)
  expect_within(fit$mmle$beta[1:5], c(0.1700, -0.0365, 1.2714, 1.3655, -0.0615), 1e-4)
  expect_within(fit$mmle$se[1:5], c(0.3137, 0.4782, 0.4446, 0.4698, 0.0092), 1e-4)
  expect_within(fit$mmle$loglik, -444.10254, 1e-5)
  expect_identical(selected(penodds(everything, lung, "lasso")), c("celltypesquamous", selected(fit)))
  by_gcv <- penodds(everything, lung, criterion = "gcv")
  expect_identical(selected(by_gcv), selected(fit))
  expect_within(by_gcv$lambda.best, 0.0486, 5e-5)
})

test_that("the sampler, averaged over seeds, gives the numbers of Table III", {
  errors <- c(0.302, 0.458, 0.418, 0.447, 0.008, 0.017, 0.015, 0.036)
  sampled <- function(...) {
    lapply(1:40, function(seed) {
      expect_warning(fit <- penodds(everything, lung, ..., method = "sampling", nsim = 500, seed = seed), "ess")
      fit
    })
  }
  expect_near <- function(fits, field, printed, share) {
    expect_lte(max(abs(rowMeans(sapply(fits, field)) - printed) - share * errors), 5e-4)
  }
  mmle <- sampled("none")
  expect_near(mmle, coef, c(0.144, -0.040, 1.085, 1.202, -0.054, -0.001, -0.013, 0.013), 0.15)
  expect_near(mmle, function(fit) fit$se, errors, 0.03)
  expect_near(sampled("lasso", lambda = 0.042), coef, c(0, -0.061, 0.620, 0.732, -0.049, 0, 0, 0), 0.15)
  expect_near(sampled("adaptive", lambda = 0.017), coef, c(0, 0, 0.706, 0.841, -0.053, 0, 0, 0), 0.15)
})

test_that("treatment interactions are as in the paper", {
  formula <- survival::Surv(time, status) ~ trt * (celltype + karno + diagtime + age + prior)
  interactions <- function(names) grep(":", names, value = TRUE)
  fit <- penodds(formula, lung)
  expect_gt(min(fit$mmle$p.value[interactions(rownames(fit$beta))]), 0.05)
  expect_length(interactions(selected(fit)), 0)
  lasso <- penodds(formula, lung, "lasso")
  expect_identical(interactions(selected(lasso)), c("trt:celltypesquamous", "trt:celltypesmallcell"))
})

test_that("the empty model is Kaplan-Meier's, with the null likelihood of an exact Cox model", {
  fit <- penodds(everything, lung, "lasso", lambda = 10)
  km <- survival::survfit(survival::Surv(time, status) ~ 1, lung)
  curve <- predict(fit, lung[1, ], type = "survival", times = c(0, km$time, 5000))
  expect_within(c(curve), c(1, km$surv, 0), 1e-10)
  expect_equal(fit$nullloglik, survival::coxph(survival::Surv(time, status) ~ age, lung, ties = "exact")$loglik[1])
  expect_output(print(summary(fit)), "No column is selected")

  steps <- penodds(c(1, 3, 2, 4), survival::Surv(1:4, c(1, 1, 1, 0)), "lasso", lambda = 10)
  expect_identical(c(predict(steps, 0, type = "quantile", probs = c(0, 0.25, 0.5, 0.51, 0.8))), c(1, 1, 2, 3, NA))
})

test_that("methods agree with the fields, and with the survival package", {
  fit <- quick(everything, lung)
  link <- drop(model.matrix(everything, lung)[, -1] %*% coef(fit))
  expect_equal(unname(predict(fit, rev(lung))), unname(link))
  expect_equal(predict(fit, newdata = lung, type = "response"), exp(predict(fit, lung)))
  expect_equal(unname(predict(fit, lung, type = "survival")), unname(plogis(-outer(link, fit$baseline$logodds, "+"))))
  outcome <- survival::Surv(lung$time, lung$status)
  expect_equal(fit$concordance, survival::concordance(outcome ~ link, reverse = TRUE)$concordance)
  expect_equal(coef(fit, s = mean(fit$lambda[2:3])), rowMeans(fit$beta[, 2:3]))
  expect_warning(coef(fit, s = 0), "below the end")
  expect_equal(sqrt(diag(vcov(fit))), replace(fit$se, is.na(fit$se), 0))
  expect_equal(c(AIC(fit), BIC(fit), nobs(fit)), c(fit$aic[fit$index], min(fit$bic), 137))
  expect_equal(fit$gcv, -fit$loglik / (137 * (1 - fit$edf / 137)^2))
  expect_identical(tidy(fit)$term, selected(fit))
  expect_equal(tidy(fit, return_zeros = TRUE)$odds.ratio, unname(exp(coef(fit))))
  expect_identical(glance(fit)$nevent, 128L)
  expect_output(print(fit), "karno")
  expect_output(print(summary(fit)), "1.27 \\(0.445\\).*ignore selection")
  expect_identical(predict(unserialize(serialize(fit, NULL)), lung), predict(fit, lung))
  expect_refusal(predict(fit, lung, s = 0.1, type = "survival"), "s:", "refit")
  expect_refusal(predict(fit, lung, times = 1), "times")
  expect_refusal(predict(fit, lung, type = "quantile", probs = 2), "probs")
  expect_refusal(predict(fit, lung, type = "survival", times = -1), "times", "negative")
  fit$index <- 99
  expect_refusal(coef(fit), "damaged")
})

test_that("each plot draws", {
  withr::local_pdf(NULL)
  fit <- quick(x, y)
  for (type in c("path", "criterion", "baseline")) expect_identical(expect_silent(plot(fit, type)), fit)
  expect_silent(plot(fit, "survival", x[1:3, ], xlim = c(0, 2)))
  expect_equal(par("usr")[3:4], c(-0.04, 1.04))
  expect_refusal(plot(fit, "survival"), "newx")
  expect_refusal(plot(fit, newx = x), "type")
})

test_that("every form of the outcome gives one fit", {
  expected <- quick(x, y)$beta
  forms <- list(
    cbind(time, status), unname(cbind(time, status)), data.frame(dead = status == 1, days = time),
    list(status = status, time = time), survival::Surv(time, status + 1), survival::Surv(time - min(time), status)
  )
  for (form in forms) expect_identical(quick(x, form)$beta, expected)
})

test_that("a row censored at time 0 keeps its values in an interaction", {
  frame <- data.frame(time = replace(time, 5, 0), status = replace(status, 5, 0), a = x[, 1], b = x[, 3])
  by_formula <- quick(survival::Surv(time, status) ~ a * b, frame, penalty = "lasso")
  by_hand <- with(frame, quick(cbind(a, b, a * b), cbind(time, status), penalty = "lasso"))
  expect_equal(unname(by_formula$beta), unname(by_hand$beta))
})

test_that("an outcome that cannot be used is refused with its cause", {
  expect_refusal(penodds(x, cbind(time, status = 0)), "y", "no events")
  expect_refusal(penodds(x, survival::Surv(replace(time, 3, -1), status)), "negative", "row 3")
  expect_refusal(penodds(x, survival::Surv(replace(time, 4, NA), status)), "missing", "row 4")
  expect_refusal(penodds(x, cbind(replace(time, 4, Inf), status)), "infinite")
  expect_refusal(penodds(x, cbind(time, status + 1)), "status", "other than 0 and 1")
  expect_refusal(penodds(x, cbind(a = status, b = rev(status))), "either could be the time")
  expect_refusal(penodds(x, time), "right-censored")
  expect_refusal(penodds(x, y[-1]), "length 79")
  expect_refusal(penodds(x, survival::Surv(rep(1, 80), rep(1, 80))), "no ordering")
  others <- list(
    survival::Surv(time, status, type = "left"), survival::Surv(time, time + 1, status),
    survival::Surv(time, time + 1, type = "interval2"), survival::Surv(time, factor(status))
  )
  for (other in others) expect_refusal(penodds(x, other), "right-censored")
  expect_refusal(penodds(survival::Surv(time, status) ~ age + survival::strata(trt), lung), "strata")
})

test_that("an estimate that does not exist is refused, or replaced with a warning", {
  awkward <- list(collinear = cbind(x, sum = x[, 1] + x[, 2]), monotone = cbind(x, late = time > median(time)))
  for (cause in names(awkward)) {
    name <- colnames(awkward[[cause]])[5]
    expect_refusal(penodds(awkward[[cause]], y, "none"), cause, name)
    expect_refusal(penodds(awkward[[cause]], y, init = "mmle"), cause)
    expect_refusal(penodds(awkward[[cause]], y, "lasso", unpenalized = c(1, 2, 5)), cause)
    expect_warning(fit <- quick(awkward[[cause]], y, lambda.min.ratio = 0.1), cause)
    expect_identical(fit$init, "lasso")
    expect_warning(fit <- penodds(awkward[[cause]], y, "lasso", lambda = c(0, 0.1)), cause)
    expect_identical(fit$lambda, 0.1)
  }
  expect_refusal(penodds(x[1:4, ], y[1:4], "none"), "too few events")
  expect_warning(quick(x, y, "lasso", maxit = 1), "did not converge")
})

test_that("options are checked", {
  expect_refusal(penodds(x, y, lambda = -1), "lambda", "negative")
  expect_refusal(penodds(x, y, penalty.factor = c(1, -1, 1, 1)), "penalty.factor", "negative")
  expect_refusal(penodds(x, y, "none", lambda = 1), "lambda")
  expect_refusal(penodds(x, y, "lasso", init = "ridge"), "init")
  expect_refusal(penodds(x, y, weights = time), "weights")
  expect_refusal(penodds(x, y, method = "sampling", nsim = 1e8), "nsim")
  expect_refusal(penodds(x, y, "none", offset = 1e4 * x[, 1]), "offset")
  expect_refusal(sim_penodds(censoring = 1), "censoring")
})

test_that("awkward columns and rows give the clean fit", {
  expected <- quick(x, y)
  padded <- quick(cbind(x, 7, rev(x[, 1])), y, penalty.factor = c(1, 1, 1, 1, 1, Inf))
  expect_identical(unname(padded$beta), unname(rbind(expected$beta, 0, 0)))
  scaled <- sweep(x, 2, c(1e100, 1e-100, 1, 1), "*") + rep(c(0, 0, 1e9, 0), each = 80)
  curves <- function(fit, x) predict(fit, x, type = "survival")
  expect_within(curves(quick(scaled, y), scaled), curves(expected, x), 1e-6)
  expect_refusal(penodds(replace(x, 2, NA), y), "x", "missing", "row 2")
  longer <- c(y, y[1], survival::Surv(NA_real_, 1))
  expect_warning(dropped <- quick(rbind(x, NA, 1), longer, na.action = na.omit), "2 of")
  expect_identical(dropped$beta, expected$beta)
  expect_true(all(quick(x, y, init = c(1, 1, 0, 1))$beta[3, ] == 0))
})

test_that("an offset is a column whose coefficient is known", {
  frame <- data.frame(time, status, a = x[, 1], b = x[, 3] + 5)
  full <- penodds(survival::Surv(time, status) ~ a + b, frame, "none")
  frame$known <- coef(full)[["b"]] * frame$b
  part <- penodds(survival::Surv(time, status) ~ a + offset(known), frame, "none")
  expect_within(predict(part, frame, type = "survival"), predict(full, frame, type = "survival"), 1e-7)
})

test_that("only the sampler draws from R's generator", {
  withr::local_seed(1)
  state <- .Random.seed
  quick(x, y)
  expect_identical(.Random.seed, state)
  sampled <- function(seed) withr::with_seed(seed, suppressWarnings(quick(x, y, method = "sampling", nsim = 50))$beta)
  expect_identical(sampled(1), sampled(1))
  expect_false(identical(sampled(1), sampled(2)))
})
