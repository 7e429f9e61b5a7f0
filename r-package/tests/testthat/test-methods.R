data <- make_data(family = "binomial")
x <- data$x
y <- data$y
lasso <- cv.penglm(x, y, family = "binomial", foldid = data$foldid)
mcp <- cv.penglm(x, y, family = "binomial", penalty = "MCP", foldid = data$foldid)

test_that("predictions are the coefficients applied to the rows, interpolated in lambda", {
  fit <- lasso$fit
  expect_within(predict(fit, x), cbind(1, x) %*% dense_coef(fit), 1e-12)
  expect_within(predict(fit, x, type = "response"), plogis(predict(fit, x)), 1e-14)
  expect_within(dense_coef(fit, s = mean(fit$lambda[9:10])), rowMeans(dense_coef(fit, which = 9:10)), 1e-12)
  expect_identical(colnames(coef(fit, which = 9:10)), c("s8", "s9"))
  expect_identical(unname(predict(fit, type = "nvars")), fit$df)
  expect_identical(predict(fit, type = "vars", which = 9), which(fit$beta[, 9] != 0))
  expect_identical(predict(fit, type = "nonzero", which = 1), list(s0 = integer()))
  expect_refusal(predict(fit), "newx")
  expect_refusal(predict(fit, x, s = 0.1, which = 2), "which")
  expect_refusal(predict(penglm(x, y), x, type = "class"), "class")
})

test_that("each convention has its default lambda and its shapes", {
  expect_identical(dense_coef(lasso), dense_coef(lasso$fit, s = lasso$lambda.1se))
  expect_identical(colnames(predict(lasso, x, s = c("lambda.min", "lambda.1se"))), c("lambda.min", "lambda.1se"))
  expect_identical(coef(lasso, lambda = "lambda.min"), coef(lasso, "lambda.min"))
  expect_identical(lasso$glmnet.fit, lasso$fit)
  expect_null(lasso$foldid)

  expect_identical(coef(mcp), coef(mcp$fit)[, mcp$min])
  expect_identical(coef(mcp, which = 3), coef(mcp$fit)[, 3])
  expect_identical(predict(mcp, X = x, type = "class"), as.numeric(predict(mcp, x) > 0))
  expect_identical(mcp[c("cve", "cvse", "fold")], list(cve = mcp$cvm, cvse = mcp$cvsd, fold = data$foldid))
})

test_that("the calls that fits keep can be run again", {
  expect_identical(coef(eval(lasso$fit$call)), coef(lasso$fit))
  expect_identical(update(lasso, penalty = "MCP")$cvm, mcp$cvm)
})

test_that("fits are plain data", {
  path <- withr::local_tempfile()
  for (cv in list(lasso, mcp)) {
    saveRDS(cv, path)
    expect_identical(readRDS(path), cv)
    expect_identical(predict(readRDS(path), x), predict(cv, x))
  }
  expect_null(lasso$fit$training)
  expect_refusal(predict(replace(lasso$fit, "format.version", 99L), x), "99")
})

test_that("mfdr() and summary() use the data kept, or take them again", {
  bare <- penglm(x, y, "binomial", penalty = "MCP", returnX = FALSE)
  expect_identical(mfdr(bare, x, y), mfdr(mcp))
  expect_refusal(mfdr(bare), "x")
  expect_identical(mfdr(mcp)$S, mcp$fit$df)
  expect_identical(summary(bare, 0.05, x = x, y = y), summary(mcp$fit, 0.05))
  expect_named(summary(mcp$fit, 0.05)$table, c("Estimate", "z", "mfdr"))
  expect_identical(nrow(summary(mcp$fit, 0.05, number = 7)$table), 7L)
  estimates <- coef(bare, 0.05)[-1]
  expect_equal(summary(bare, 0.05)$table, data.frame(Estimate = estimates[estimates != 0]))
  expect_identical(summary(bare)$lambda, bare$lambda[which.min(BIC(bare))])
  expect_refusal(mfdr(penglm(x, y, weights = data$weights), x, y), "weight")

  frame <- make_frame()
  formula <- y ~ age + dose * sex + offset(dose)
  kept <- summary(penglm(formula, frame, unpenalized = "age", returnX = TRUE), 0.05)
  expect_identical(summary(penglm(formula, frame, unpenalized = "age"), 0.05, data = frame), kept)
  expect_identical(rownames(kept$unpenalized), "age")
})

test_that("printing names the model and shows its numbers", {
  expect_output(print(lasso$fit), "binomial lasso; n = 100, p = 8; event \"1\".*Df +%Dev +Lambda")
  expect_output(print(lasso), paste0("Binomial Deviance.*min +[0-9.]+ +", lasso$index[1], " "))
  expect_output(print(penglm(x, y, alpha = 0.5)), "gaussian elastic net (alpha = 0.5)", fixed = TRUE)
  expect_output(print(summary(mcp$fit, 0.05)), "MCP \\(gamma = 3\\).*lambda = 0.05.*Estimate +z +mfdr")
  expect_output(print(summary(lasso$fit, which = 1)), "Non-zero coefficients: 0")
  expect_output(print(summary(lasso)), "R-squared +Error.*lambda.min +lambda.1se")
  expect_output(print(list(lasso, lasso$fit), digits = 3), "Measure")
  expect_output(print(logLik(lasso$fit)), "logLik +df\n1 +-[0-9.]+ +1\n")
  expect_output(print(penglm(x, cbind(well = 1 - y, ill = y), "binomial")), "event \"ill\"")
  estimates <- summary(lasso)$coefficients
  expect_identical(estimates$lambda.1se, unname(coef(lasso)[rownames(estimates), 1]))
})

test_that("tidy() and glance() hold the fit's numbers", {
  fit <- lasso$fit
  table <- tidy(fit)
  expect_named(table, c("term", "step", "estimate", "lambda", "dev.ratio"))
  path <- as.matrix(coef(fit))
  expect_identical(table$estimate, path[cbind(match(table$term, rownames(path)), table$step)])
  expect_identical(nrow(table), sum(path != 0))
  expect_identical(tidy(fit, return_zeros = TRUE)$estimate, c(t(path)))
  expect_identical(tidy(lasso)$conf.high, lasso$cvm + lasso$cvsd)
  expect_identical(glance(fit)$nulldev, fit$nulldev)
  expect_identical(glance(lasso), data.frame(lambda.min = lasso$lambda.min, lambda.1se = lasso$lambda.1se, nobs = 100L))
})

test_that("plots span their data, take graphical parameters and leave par() alone", {
  withr::local_pdf(NULL)
  expect_x_range <- function(values) expect_equal(par("usr")[1:2], extendrange(values, f = 0.04))
  margins <- par("mar", "las", "xpd")
  plot(lasso$fit)
  expect_x_range(-log(lasso$fit$lambda))
  plot(lasso$fit, "norm", col = "red", lwd = 3, main = quote(beta))
  expect_x_range(colSums(abs(as.matrix(lasso$fit$beta))))
  plot(mcp$fit, xvar = "dev", label = TRUE, xlim = c(0, 2))
  expect_x_range(c(0, 2))
  plot(lasso, sign.lambda = 1, ylab = "Loss")
  expect_x_range(log(lasso$lambda))
  for (type in c("mFDR", "EF")) expect_silent(plot(mfdr(mcp), type))
  expect_identical(par("mar", "las", "xpd"), margins)

  for (lambda in list(0.05, c(9, 8))) expect_silent(plot(penglm(x, y, lambda = lambda), label = TRUE))
  expect_warning(plot(penglm(x, y, lambda = c(0.1, 0.05, 0))), "lambda 0", class = "nativepen_warning")
  expect_refusal(plot(lasso$fit, xvar = "step"), "xvar", "step")
})
