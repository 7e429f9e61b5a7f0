test_that("every kind of prediction follows from the coefficients", {
  data <- make_stages()
  y <- ordered(data$passed, labels = c("none", "ovulation", "pregnancy", "birth"))
  for (link in c("logit", "probit")) {
    fit <- unserialize(serialize(psnr(data$x, y, link = link), NULL))
    eta <- cbind(1, data$x) %*% coef(fit)
    response <- binomial(link)$linkinv(eta)
    cumulative <- t(apply(response, 1, cumprod))
    exactly <- cbind(1, cumulative) - cbind(cumulative, 0)
    expect_equal(predict(fit, data$x[, 8:1]), eta)
    expect_within(predict(fit, data$x, type = "response"), response, 1e-12)
    expect_within(predict(fit, data$x, type = "cumulative"), cumulative, 1e-12)
    expect_within(predict(fit, data$x, type = "prob"), exactly, 1e-12)
    expect_identical(predict(fit, data$x, type = "class"), ordered(levels(y), levels(y))[max.col(exactly, "first")])
  }
  expect_identical(dim(predict(fit, data$x[1, ], type = "prob")), c(1L, 4L))
  expect_refusal(coef(fit, s = 0.1), "s:", "which")
  expect_refusal(predict(fit, data$x, s = 0.1), "s:", "which")
  expect_refusal(coef(fit, 1000), "which")
  expect_refusal(predict(fit, data$x, type = "treatment"), "treatment")
  expect_refusal(predict(fit, data$x[, -1]), "newx", "x1")
  expect_refusal(predict(replace(fit, "stages", list(letters[1:7])), data$x), "fit")
})

test_that("treatment interactions are the centred products, and give odds ratios and an arm", {
  data <- make_trial()
  fit <- psnr(data$x, data$y, treatment = "arm", modifiers = c("bmi", "smokes"))
  plain <- model.matrix(~., data$x)[, -1]
  centred <- scale(plain[, c("bmi", "smokes")], scale = FALSE)
  by_hand <- psnr(cbind(plain, plain[, 1:2] * centred[, 1], plain[, 1:2] * centred[, 2]), data$y, unpenalized = 1:2)
  expect_within(coef(fit), coef(by_hand), 1e-9)
  expect_identical(rownames(fit$beta)[6:9], c("armlow:bmi", "armhigh:bmi", "armlow:smokes", "armhigh:smokes"))

  new <- make_trial(101, seed = 2)$x
  under <- function(arm, type) predict(fit, replace(new, "arm", arm), type = type)
  chances <- sapply(levels(new$arm), function(arm) under(arm, "cumulative")[, 2])
  expect_identical(as.integer(predict(fit, new, type = "treatment")), max.col(chances, "first"))

  odds <- psnr_odds(fit, new)
  expect_identical(unique(odds$modifier), c(NA, "bmi"))
  contrast <- under("high", "link")[, 2] - under("placebo", "link")[, 2]
  low <- new$bmi <= median(new$bmi)
  own <- odds[odds$stage == "stage2" & odds$arm == "high", ]
  expect_equal(own$odds.ratio, exp(c(mean(contrast), mean(contrast[low]), mean(contrast[!low]))))
  expect_identical(paste(own$side, own$n), c("all 101", "low 51", "high 50"))
  expect_identical(psnr_odds(fit, replace(new, "bmi", rep(c(20, 30), c(11, 90))))$n[1:3], c(101L, 11L, 90L))
  expect_refusal(psnr_odds(by_hand, new), "no treatment")
  expect_refusal(psnr_odds(psnr(data$x, data$y, treatment = "smokes", link = "probit"), new), "logit")
})

test_that("ROC curves count pairs among the right subjects", {
  data <- make_stages(lost = 0.2)
  fit <- psnr(data$x, data$y)
  x <- round(data$x)
  for (type in c("response", "cumulative")) {
    roc <- psnr_roc(fit, x, data$y, type)
    result <- if (type == "response") data$y[, 3] else ifelse(rowSums(data$y == 0, TRUE) > 0, 0, data$y[, 3])
    score <- predict(fit, x, type = type)[, 3]
    pairs <- sign(outer(score[result %in% 1], score[result %in% 0], "-"))
    expect_equal(roc$auc[["stage3"]], (mean(pairs) + 1) / 2)
    curve <- roc$curve[roc$curve$stage == "stage3", ]
    expect_equal(curve$sensitivity, vapply(curve$threshold, function(cut) mean(score[result %in% 1] >= cut), 0))
    expect_equal(curve$specificity, vapply(curve$threshold, function(cut) mean(score[result %in% 0] < cut), 0))
  }
  expect_refusal(psnr_roc(fit, x, pmin(data$passed, 2)), "y:", "stage 3")
  expect_refusal(psnr_roc(fit, x, data$y[, 1:2]), "y:", "the fit has 3")
})

test_that("a formula takes cbind(), and NA in a later stage is not a missing row", {
  data <- make_stages(stages = 2, lost = 0.1)
  frame <- data.frame(data$x[, 1:3], first = data$y[, 1], second = replace(data$y[, 2], data$y[, 1] == 0, 0))
  frame$x1[1] <- NA
  frame$first[2] <- NA
  expect_warning(fit <- psnr(cbind(first, second) ~ x1 * x2 + x3, frame, na.action = na.omit), "Dropped 2 of 300")
  by_hand <- psnr(cbind(data$x[, 1:3], data$x[, 1] * data$x[, 2])[-(1:2), ], data$y[-(1:2), ])
  expect_identical(unname(coef(fit)), unname(coef(by_hand)))
  expect_identical(list(fit$stages, fit$dropped, nobs(fit)), list(c("first", "second"), 1:2, 298L))
  expect_identical(psnr_roc(fit, frame[-(1:2), ])$auc, psnr_roc(fit, frame[-(1:2), ], frame[-(1:2), 5:4])$auc)
})

test_that("summaries and tables describe the chosen cell", {
  sim <- sim_psnr(p = 20, setting = 5, seed = 1)
  fit <- psnr(sim$x, sim$y, lambda2 = 0)
  summary <- summary(fit)
  active <- summary$coefficients != 0
  expect_setequal(rownames(active), rownames(fit$beta)[rowSums(fit$beta != 0) > 0])
  expect_identical(summary$enters, fit$stages[max.col(active, "first")])
  expect_identical(summary$drops, fit$stages[apply(active, 1, function(row) which(!row & cumsum(row) > 0)[1])])
  expect_equal(summary$odds.ratio, exp(summary$coefficients))
  expect_equal(summary$stages$subjects, colSums(!is.na(sim$y)))
  joint <- psnr(sim$x, sim$y)
  expect_output(print(summary(joint)), "no evidence of an effect")
  expect_output(print(summary(joint, 1)), "No variable")
  expect_output(print(joint), "Chosen by EBIC")
  expect_identical(tidy(fit)$estimate, coef(fit)[coef(fit) != 0])
  expect_identical(glance(fit)$df, sum(fit$beta != 0))

  both <- psnr_compare(joint = joint, lasso = fit)
  expect_equal(c(table(both$stage, both$fit)), unname(c(colSums(joint$beta != 0), colSums(fit$beta != 0))))
  expect_equal(overlap_counts(both)["all fits", ], colSums(joint$beta != 0 & fit$beta != 0))
  expect_refusal(psnr_compare(joint, fit), "name")
})

test_that("every plot draws, for empty fits too, and leaves par() as it was", {
  withr::local_pdf(NULL)
  data <- make_trial(400)
  cv <- cv.psnr(data$x, data$y, nfolds = 3, seed = 1, treatment = "arm", modifiers = "bmi")
  mle <- psnr_stagewise(data$x, data$y, "mle")
  empty <- psnr(data$x, data$y, lambda1 = 1)
  before <- par(c("mfrow", "mai", "omi", "cex"))
  expect_no_warning({
    for (type in c("signs", "criterion", "path")) for (fit in list(cv$fit, empty)) plot(fit, type, main = "Title")
    for (type in c("signs", "deviance", "path")) plot(cv, type)
    for (type in c("signs", "pvalues")) plot(mle, type)
    for (type in c("signs", "counts", "overlap")) {
      plot(psnr_compare(cv = cv, mle = mle, empty = empty), type)
      plot(psnr_compare(empty = empty), type)
    }
    plot(psnr_roc(cv, data$x, data$y), alone = psnr_roc(mle, data$x, data$y))
    plot(psnr_odds(cv, data$x))
  })
  expect_equal(par(names(before)), before)
  expect_output(print(cv), "1se")
  expect_output(print(mle), "stagewise mle")
})

test_that("stages fitted alone take a treatment, its modifiers, and columns by name", {
  frame <- make_frame(400)
  passed <- findInterval(frame$y, c(4.2, 5.5))
  x <- frame[c("age", "dose", "sex", "site")]
  model <- list(x, passed, treatment = "sex", modifiers = "dose")
  support <- do.call(psnr, c(model, lambda1 = 1e-4, lambda2 = 0, exclude = "site"))$beta != 0
  tests <- do.call(psnr_stagewise, c(model, method = "mle", support = list(support)))
  x$centred <- x$dose - mean(x$dose)
  peer <- glm(passed == 2 ~ age + dose + sex + I((sex == "m") * centred), binomial, x, subset = passed > 0)
  expect_within(coef(tests)[c(TRUE, support[, 2]), 2], coef(peer), 1e-7)
  expect_within(predict(tests, x[passed > 0, ])[, 2], predict(peer), 1e-7)

  foldid <- rep_len(1:4, 400)
  options <- list(foldid = foldid, unpenalized = "site", exclude = "dose", penalty.factor = c(age = 2))
  lasso <- do.call(psnr_stagewise, c(list(x[1:4], passed), options))
  first <- do.call(cv.penglm, c(list(x[1:4], passed > 0, family = "binomial"), options))
  expect_within(coef(lasso)[, 1], as.vector(coef(first, s = "lambda.min")), 1e-10)
})
