# Only fits this large read the rounded copies of x and of the Gram matrix, and each vector width lays those out anew.
test_that("large fits are nearly optimal at every instruction set, and the same on any number of threads", {
  code <- quote({
    for (family in c("gaussian", "binomial")) {
      sim <- sim_penglm(701, 1503, family, nonzero = 30, seed = 1)
      x <- sweep(sim$x, 2, seq(-50, 50, length.out = 1503), `+`)
      fit <- function(threads) penglm(x, sim$y, family, nlambda = 40, threads = threads)
      one <- fit(1)
      z <- scale(x) * sqrt(701 / 700)
      scores <- crossprod(z, sim$y - predict(one, x, type = "response")) / 701
      level <- matrix(one$lambda, 1503, length(one$lambda), byrow = TRUE)
      beta <- as.matrix(one$beta)
      missed <- max(ifelse(beta == 0, abs(scores) - level, abs(scores - sign(beta) * level)))
      # glmnet's own bound on a last move is sqrt(thresh) standard deviations of y.
      writeLines(paste(max(one$df) > 300, missed < 0.3 * sqrt(1e-7) * sd(sim$y), identical(fit(2)$beta, one$beta)))
    }
  })
  for (level in nativepen_info()$instruction_sets) {
    output <- finish_r(start_r(code, c(NATIVEPEN_ISA = level)))
    expect_identical(tail(output, 3), c("TRUE TRUE TRUE", "TRUE TRUE TRUE", "status 0"), label = level)
  }
})

test_that("a wide sparse Cox path is finished, as its dense twin is", {
  withr::local_seed(1)
  x <- Matrix::rsparsematrix(400, 4000, 0.01)
  y <- survival::Surv(rexp(400, exp(as.vector(x[, 1:100] %*% rep(c(1, -1), 50)))), rbinom(400, 1, 0.7))
  expect_no_warning(sparse <- penglm(x, y, "cox", lambda.min.ratio = 0.03, nlambda = 40))
  dense <- penglm(as.matrix(x), y, "cox", lambda = sparse$lambda)
  expect_equal(sparse$dev.ratio, dense$dev.ratio, tolerance = 1e-3)
})

test_that("a nearly saturated multinomial fit is held by its true curvature", {
  withr::local_seed(1)
  x <- matrix(rbinom(450 * 380, 2, 0.25), 450)
  y <- factor(max.col(cbind(x[, 1] - x[, 2], x[, 3] - x[, 4], 0) - log(rexp(1350))))
  objective <- function(fit) {
    b <- do.call(rbind, lapply(fit$beta, function(beta) as.matrix(beta) * apply(x, 2, sd) * sqrt(449 / 450)))
    deviance(fit) / 900 + fit$lambda * colSums(0.05 * abs(b) + 0.95 * b^2 / 2)
  }
  usual <- penglm(x, y, "multinomial", alpha = 0.05)
  tight <- penglm(x, y, "multinomial", alpha = 0.05, lambda = usual$lambda, thresh = 1e-11)
  expect_lt(max(objective(usual) / objective(tight) - 1), 1e-5)
})

test_that("a tall sparse matrix, whose Gram matrix comes from its rows, gives the dense one's fits and folds", {
  withr::local_seed(1)
  x <- Matrix::rsparsematrix(3000, 150, 0.03)
  eta <- as.vector(x[, 1:60] %*% rep(c(1, -1), 30))
  outcomes <- list(
    gaussian = eta + rnorm(3000), binomial = rbinom(3000, 1, plogis(eta)), poisson = rpois(3000, exp(eta / 3)),
    multinomial = factor(max.col(cbind(eta, -eta, 0) - log(rexp(9000)))),
    cox = survival::Surv(rexp(3000, exp(eta / 2)), rbinom(3000, 1, 0.7))
  )
  weights <- rexp(3000)
  for (family in names(outcomes)) {
    tune <- function(x, threads) {
      cv.penglm(x, outcomes[[family]], family = family, weights = weights, nlambda = 15, lambda.min.ratio = 0.01,
                thresh = 1e-12, foldid = rep_len(1:3, 3000), threads = threads)
    }
    sparse <- tune(x, 1)
    dense <- tune(as.matrix(x), 1)
    expect_equal(sparse$cvm, dense$cvm, tolerance = 1e-5, label = family)
    expect_equal(predict(sparse$fit, x), predict(dense$fit, x), tolerance = 1e-5, label = family)
    expect_identical(tune(x, 2)$cvm, sparse$cvm, label = family)
  }
})

test_that("sparse Cox fits with heavy tails take long falls in lambda without stalling", {
  for (seed in 1:12) {
    withr::local_seed(seed)
    x <- Matrix::rsparsematrix(120, 500, 0.05, rand.x = function(count) rt(count, 2))
    eta <- pmax(pmin(Matrix::rowSums(x[, 1:20]), 2), -2)
    y <- survival::Surv(rexp(120, exp(eta)), rbinom(120, 1, 0.7))
    lambda <- penglm(x, y, "cox", nlambda = 2, lambda.min.ratio = 0.9)$lambda[1] * c(0.4, 0.1, 0.03)
    expect_no_warning(fit <- penglm(x, y, "cox", lambda = lambda, maxit = 15000))
    expect_equal(fit$dev.ratio, penglm(as.matrix(x), y, "cox", lambda = lambda)$dev.ratio, tolerance = 1e-2)
  }
})

test_that("tall sparse logistic fits, in which a column all but separates its few rows, are no worse than glmnet's", {
  skip_if_not_installed("glmnet")
  for (seed in 1:4) {
    withr::local_seed(seed)
    x <- Matrix::rsparsematrix(4000, 45, 0.01)[, rep(1:45, each = 10)]
    x@x <- sqrt(0.5) * (x@x + rnorm(length(x@x)))
    y <- rbinom(4000, 1, plogis(as.vector(x[, 1:200] %*% rep(c(1.6, -1.6), 100))))
    spread <- sqrt(Matrix::colMeans(x^2) - Matrix::colMeans(x)^2)
    objective <- function(fit) {
      eta <- as.matrix(cbind(1, x) %*% coef(fit))
      fit$lambda * Matrix::colSums(abs(fit$beta) * spread) - colMeans(plogis((2 * y - 1) * eta, log.p = TRUE))
    }
    peer <- glmnet::glmnet(x, y, "binomial")
    expect_lt(max(objective(penglm(x, y, "binomial", lambda = peer$lambda)) / objective(peer) - 1), 1e-6)
  }
})
