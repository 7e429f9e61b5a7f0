test_that("lambda = 0 gives glm() for every family and link", {
  skip_if_not_installed("MASS")
  objects <- list(
    binomial = list(binomial("probit"), binomial("cloglog"), binomial("cauchit"), quasibinomial()),
    poisson = list("poisson", poisson("sqrt"), quasipoisson, MASS::negative.binomial(2.345678)),
    positive = list(gaussian("log"), Gamma(), Gamma("identity"), inverse.gaussian("log"))
  )
  for (kind in names(objects)) for (object in objects[[kind]]) {
    data <- make_outcome(kind)
    weights <- ceiling(data$weights)
    fit <- penglm(data$x, data$y, object, weights, lambda = 0, thresh = 1e-18)
    exact <- glm(data$y ~ data$x, object, weights = weights, control = list(epsilon = 1e-15, maxit = 200))
    label <- paste(exact$family$family, exact$family$link)
    expect_within(dense_coef(fit), coef(exact), 1e-6, label)
    expect_equal(c(deviance(fit), fit$nulldev), c(deviance(exact), exact$null.deviance), label = label)
    expect_within(predict(fit, data$x, type = "response"), fitted(exact), 1e-5, label)
    expect_within(residuals(fit, x = data$x, y = data$y, weights = weights), residuals(exact), 1e-5, label)
    if (is.na(AIC(exact))) expect_refusal(AIC(fit), "no likelihood") else expect_equal(AIC(fit), AIC(exact))
    if (!is.character(object)) expect_identical(family(fit)[c("family", "link")], exact$family[c("family", "link")])
  }
})

test_that("a name with a link is the family object", {
  data <- make_outcome("poisson")
  path <- function(...) penglm(data$x, data$y, ..., nlambda = 5)$beta
  expect_identical(path("poisson", link = "sqrt"), path(poisson("sqrt")))
  expect_identical(path("quasipoisson"), path(quasi("log", "mu")))
  skip_if_not_installed("MASS")
  expect_identical(path("negative.binomial", theta = pi), path(MASS::negative.binomial(pi)))
})

test_that("lambda = 0 gives coxph(), with strata, start-stop times and either treatment of ties", {
  data <- make_outcome("cox")
  strata <- survival::strata
  for (y in list(data$y, survival::Surv(data$start, data$y[, 1], data$y[, 2]))) for (ties in c("breslow", "efron")) {
    fit <- penglm(data$x, y, "cox", data$weights, data$offset, lambda = 0, cox.ties = ties, strata = data$strata,
                  thresh = 1e-18)
    exact <- survival::coxph(
      y ~ data$x + strata(data$strata) + offset(data$offset), weights = data$weights, ties = ties, timefix = FALSE
    )
    expect_within(dense_coef(fit), coef(exact), 1e-6)
    expect_equal(AIC(fit), AIC(exact))
    expect_null(fit$a0)
    ours <- residuals(fit, x = data$x, y = y, weights = data$weights, offset = data$offset, strata = data$strata)
    expect_within(ours, sqrt(data$weights) * residuals(exact, "deviance"), 1e-5)
  }
})

test_that("lambda = 0 gives lm() for each response, and two classes give the logistic fit", {
  data <- make_outcome("mgaussian")
  fit <- penglm(data$x, data$y, "mgaussian", data$weights, data$offset, lambda = 0, thresh = 1e-18)
  expect_within(flat(coef(fit)), c(coef(lm(data$y - data$offset ~ data$x, weights = data$weights))), 1e-6)

  data <- make_outcome("binomial")
  halves <- coef(penglm(data$x, data$y, "multinomial", lambda = 0, thresh = 1e-18))
  expect_within(flat(halves$`1` - halves$`0`), coef(glm(data$y ~ data$x, binomial)), 1e-6)
})

# Minus the derivative of the loss in the linear predictors.
working_scores <- function(fit, y, eta, w) {
  if (is.character(family(fit))) {
    scores <- switch(fit$family,
      gaussian = y - eta,
      mgaussian = y - eta,
      binomial = y - plogis(eta),
      poisson = y - exp(eta),
      multinomial = diag(3)[y, ] - exp(eta) / rowSums(exp(eta)),
      cox = residuals(survival::coxph(y ~ offset(c(eta)), weights = w, ties = "breslow", robust = FALSE))
    )
    return(w * scores)
  }
  mean <- family(fit)$linkinv(eta)
  w * (y - mean) * family(fit)$mu.eta(eta) / family(fit)$variance(mean)
}

# How far a path is from stationarity in the objective of ?penglm, with alpha = 1 and limits of `bound`.
stationarity_breach <- function(fit, data, bound) {
  w <- data$weights / sum(data$weights)
  scales <- sqrt(colSums(w * sweep(data$x, 2, colSums(w * data$x))^2))
  is_grouped <- fit$family == "mgaussian" || isTRUE(fit$grouped)
  max(vapply(fit$lambda, function(l) {
    eta <- drop(predict(fit, data$x, l, newoffset = data$offset, drop = FALSE))
    scores <- as.matrix(working_scores(fit, data$y, eta, w))
    g <- crossprod(data$x, scores) / scales
    beta <- utils::tail(do.call(cbind, lapply(c(coef(fit, l)), as.matrix)), nrow(g))
    size <- function(values) if (is_grouped) sqrt(rowSums(values^2)) + 0 * values else abs(values)
    t <- size(beta * scales)
    slope <- switch(fit$penalty,
      lasso = l,
      MCP = pmax(l - t / 3, 0),
      SCAD = pmin(l, pmax(3.7 * l - t, 0) / 2.7),
      SELO = l * fit$tau / (log(2) * (t + fit$tau) * (2 * t + fit$tau))
    )
    gap <- g - slope * beta * scales / t
    at_bound <- pmax(-sign(beta) * gap, 0)
    max(ifelse(t == 0, size(g) - slope, ifelse(abs(beta) > bound - 1e-12, at_bound, abs(gap))), abs(colSums(scores)))
  }, 0))
}

for (model in names(models)) {
  test_that(paste("every penalty is solved to its optimality conditions, dense or sparse:", model), {
    for (penalty in c("lasso", "MCP", "SCAD", "SELO")) {
      data <- model_data(model, seed = nchar(penalty))
      data$x <- thinned(data$x)
      bound <- if (penalty == "lasso") 0.12 else Inf
      arguments <- c(model_arguments(model, data), data[c("weights", "offset")], list(
        penalty = penalty, convention = "glmnet", nlambda = 6, lambda.min.ratio = 0.1, lower.limits = -bound,
        upper.limits = bound, thresh = 1e-14
      ))
      fit <- do.call(penglm, arguments)
      expect_gt(max(fit$df), 0)
      expect_lte(max(abs(flat(fit$beta))), bound * (1 + 1e-12))
      expect_lte(stationarity_breach(fit, data, bound), 1e-6, label = penalty)
      sparse <- do.call(penglm, replace(arguments, "x", list(Matrix::Matrix(data$x, sparse = TRUE))))
      # Under a concave penalty a multinomial's coefficients can have a shift that is free, but not its probabilities.
      means <- function(fit) flat(predict(fit, data$x, type = "response", newoffset = data$offset))
      expect_within(means(sparse), means(fit), 1e-5, penalty)
    }
  })

  test_that(paste("whole weights are repeated rows, and a huge gamma gives the lasso:", model), {
    data <- model_data(model)
    weights <- rep_len(c(1, 3, 0, 2), 120)
    rows <- rep(1:120, weights)
    arguments <- c(model_arguments(model, data), list(lambda = c(0.1, 0.02), thresh = 1e-14))
    path <- function(...) flat(coef(do.call(penglm, replace(arguments, ...names(), list(...)))))
    y <- if (is.matrix(data$y)) data$y[rows, ] else data$y[rows]
    expect_within(path(weights = weights), path(x = data$x[rows, ], y = y), 1e-5)
    expect_within(path(penalty = "MCP", gamma = 1e9), path(penalty = "lasso"), 1e-5)
  })
}

test_that("the relaxed fit is least squares on the columns selected", {
  data <- make_outcome("gaussian")
  fit <- penglm(data$x, data$y, relax = TRUE, nlambda = 6, lambda.min.ratio = 0.05, thresh = 1e-16)
  for (step in 2:6) {
    selected <- predict(fit, type = "vars", which = step)
    refit <- coef(fit, gamma = 0, which = step)[c(1, 1 + selected), ]
    # A blend of 0 keeps 1e-5 of the penalised fit, as glmnet's does.
    expect_within(refit, coef(lm(data$y ~ data$x[, selected])), 1e-5)
  }
  expect_within(dense_coef(fit, gamma = 0.3), 0.3 * dense_coef(fit) + 0.7 * dense_coef(fit$relaxed), 1e-12)
})

test_that("a stopping rule that the path does not read draws a warning", {
  x <- as.matrix(mtcars[-1])
  fit <- function(...) penglm(x, mtcars$mpg, nlambda = 5, ...)
  for (control in list(list(fdev = 0.1), list(devmax = 0.5), list(mnlam = 2))) {
    expect_warning(fit(penalty = "MCP", control = control), paste0(names(control), ": has no effect"))
  }
  expect_warning(fit(penalty = "SELO", control = list(fdev = 0.1)), "fdev: has no effect")
  expect_no_warning(fit(penalty = "SCAD", control = list(fdev = 0)))
})

test_that("a bound on the columns need not be whole, and a value for each may come as a Matrix", {
  x <- as.matrix(mtcars[-1])
  path <- function(...) suppressWarnings(penglm(x, mtcars$mpg, nlambda = 20, ...))$beta
  expect_identical(path(dfmax = 3.9), path(dfmax = 3))
  expect_identical(path(pmax = 4.5), path(pmax = 4))
  expect_refusal(path(dfmax = -0.5), "dfmax")
  pilot <- coef(penglm(x, mtcars$mpg, alpha = 0, lambda = 1))[-1, , drop = FALSE]
  expect_identical(path(penalty.factor = 1 / abs(pilot)), path(penalty.factor = 1 / abs(pilot[, 1])))
  expect_identical(path(penalty = "adaptive", init = pilot), path(penalty = "adaptive", init = pilot[, 1]))
})

test_that("huge counts converge as far as rounding allows", {
  for (size in c(1e7, 1e9, 1e11, 1e13)) for (seed in 1:8) for (thresh in c(1e-7, 1e-14)) {
    set.seed(seed)
    x <- matrix(stats::rnorm(900), 150)
    means <- size * exp(0.3 * x[, 1] - 0.2 * x[, 2])
    y <- round(means + sqrt(means) * stats::rnorm(150))
    fit <- expect_no_warning(penglm(x, y, "poisson", lambda = size * c(0.1, 1e-4, 0), thresh = thresh))
    expected <- suppressWarnings(stats::glm.fit(cbind(1, x), y, family = stats::poisson()))$coefficients
    expect_within(unname(coef(fit)[, 3]), expected, 1e-9)
  }
})

test_that("the units of y only rescale a fit, whatever the link, or are refused", {
  withr::local_seed(1)
  x <- matrix(rnorm(3000), 150)
  y <- exp(0.3 * x[, 1] - 0.3 * x[, 2] + 0.2 * x[, 3]) * rgamma(150, 20, 20)
  powers <- c(log = 0, identity = 1, sqrt = 0.5, inverse = -1, `1/mu^2` = -2)
  families <- list(
    gaussian("log"), gaussian("inverse"), gaussian("sqrt"), Gamma(), Gamma("identity"), inverse.gaussian(),
    inverse.gaussian("identity"), quasipoisson(), quasipoisson("identity")
  )
  for (family in families) {
    slopes <- function(unit) {
      fit <- penglm(x, y * unit, family, nlambda = 10, lambda.min.ratio = 0.05)
      as.matrix(fit$beta) / unit^powers[[family$link]]
    }
    for (unit in 10^c(-30, -14, -7, 9)) {
      expect_equal(slopes(unit), slopes(1), tolerance = 1e-6, label = paste(family$family, family$link, unit))
    }
    expect_error(slopes(1e-135), "^y: .*Rescale it")
  }
  responses <- cbind(y, x[, 4] + rnorm(150)) * 1e-60
  expect_error(penglm(x * 1e-100, responses, "mgaussian", standardize = FALSE), "^x: column 1 .* extreme a scale")
})
