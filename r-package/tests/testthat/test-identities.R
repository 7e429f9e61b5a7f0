test_that("lambda = 0 gives lm() and glm(), with their likelihoods", {
  for (family in families) for (penalty in c("lasso", "MCP")) {
    data <- make_data(200, family = family)
    fit <- penglm(data$x, data$y, family, offset = data$offset, lambda = 0, penalty = penalty, thresh = 1e-16)
    exact <- glm(data$y ~ data$x, family, offset = data$offset, control = list(epsilon = 1e-12))
    expect_within(dense_coef(fit), coef(exact), 1e-6)
    expect_equal(as.numeric(logLik(fit)), as.numeric(logLik(exact)))
    expect_equal(c(AIC(fit), BIC(fit), deviance(fit), nobs(fit)), c(AIC(exact), BIC(exact), deviance(exact), 200))
  }
  data <- make_data()
  fit <- penglm(data$x, data$y, weights = data$weights, lambda = 0, thresh = 1e-16)
  expect_within(dense_coef(fit), coef(lm(data$y ~ data$x, weights = data$weights)), 1e-6)
})

test_that("a huge gamma gives the lasso", {
  for (family in families) for (penalty in c("MCP", "SCAD")) {
    data <- make_data(family = family)
    fit <- function(...) dense_coef(penglm(data$x, data$y, family, lambda = c(0.1, 0.03, 0.01), thresh = 1e-14, ...))
    expect_within(fit(penalty = penalty, gamma = 1e9), fit(), 1e-5)
  }
})

# How far a path is from meeting the optimality conditions of the objective in ?penglm.
optimality_breach <- function(fit, problem) {
  w <- problem$weights / sum(problem$weights)
  spread <- function(values, centre = sum(w * values)) sqrt(sum(w * (values - centre)^2))
  scales <- if (problem$standardize) apply(problem$x, 2, spread) else 1
  target <- problem$y - problem$offset
  y_scale <- if (problem$family == "binomial") 1 else if (problem$intercept) spread(target) else spread(target, 0)
  factors <- problem$penalty.factor / mean(problem$penalty.factor)
  inverse_link <- if (problem$family == "binomial") plogis else identity
  max(vapply(seq_along(fit$lambda), function(k) {
    residual <- w * (problem$y - inverse_link(drop(problem$offset + fit$a0[k] + problem$x %*% fit$beta[, k])))
    b <- fit$beta[, k] * scales
    l <- problem$alpha * fit$lambda[k] * factors
    score <- drop(residual %*% problem$x) / scales - (1 - problem$alpha) * fit$lambda[k] * factors * b / y_scale
    slope <- switch(problem$penalty,
      lasso = l,
      MCP = pmax(l - abs(b) / 3, 0),
      SCAD = pmin(l, pmax(3.7 * l - abs(b), 0) / 2.7)
    )
    max(ifelse(b == 0, abs(score) - l, abs(score - sign(b) * slope)), if (problem$intercept) abs(sum(residual)))
  }, 0))
}

test_that("random problems are solved to their optimality conditions", {
  for (seed in 1:60) {
    problem <- random_problem(seed)
    # A concave penalty can leave a wide binomial problem with no finite optimum.
    fit <- suppressWarnings(do.call(penglm, problem), classes = "nativepen_warning")
    expect_lte(optimality_breach(fit, problem), 1e-6, label = paste("seed", seed))
    expect_true(methods::validObject(coef(fit)))
  }
})

test_that("whole weights are repeated rows, and the order of rows and columns is immaterial", {
  for (seed in 1:20) {
    problem <- replace(random_problem(seed), "penalty", "lasso")
    expected <- dense_coef(do.call(penglm, problem))
    rows <- withr::with_seed(seed, sample(rep(seq_along(problem$y), problem$weights)))
    columns <- rev(seq_len(ncol(problem$x)))
    changed <- modifyList(problem, list(
      x = problem$x[rows, columns], y = problem$y[rows], offset = problem$offset[rows], weights = NULL,
      penalty.factor = problem$penalty.factor[columns]
    ))
    expect_within(dense_coef(do.call(penglm, changed))[c(1, 1 + columns), ], expected, 1e-5, paste("seed", seed))
  }
})

test_that("any number of threads gives the same bits", {
  for (family in families) for (penalty in c("lasso", "MCP")) {
    data <- make_data(600, 400, family)
    run <- function(threads) {
      cv.penglm(
        data$x, data$y, family = family, penalty = penalty, nlambda = 20, lambda.min.ratio = 0.15, seed = 1,
        keep = TRUE, threads = threads
      )
    }
    expect_identical(run(3), run(1))
  }
})
