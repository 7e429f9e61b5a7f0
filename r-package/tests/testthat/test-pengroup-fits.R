families <- c("gaussian", "binomial", "poisson")

test_that("paths match grpreg's", {
  data <- group_reference("data")
  table <- group_reference("paths")
  table <- table[table$family %in% families, ]
  for (rows in split(table, table[c("family", "penalty", "alpha")], drop = TRUE)) {
    columns <- seq_len(if (rows$penalty[1L] %in% c("gel", "cMCP")) 14L else 15L)
    fit <- function(...) {
      pengroup(as.matrix(data[columns]), data[[rows$family[1L]]], reference_groups[columns], rows$penalty[1L],
               rows$family[1L], alpha = rows$alpha[1L], thresh = 1e-18, ...)
    }
    path <- fit(lambda = rows$lambda)
    label <- toString(rows[1L, 1:3])
    expect_lt(max(abs(t(path$beta) - rows[c("a0", paste0("x", columns))]), na.rm = TRUE), 1e-6, label = label)
    expect_lt(max(0, abs(path$df - rows$df), na.rm = TRUE), 1e-6, label = label)
    expect_lt(abs(fit(nlambda = 1L)$lambda - rows$lambda.max[1L]), 1e-5, label = label)
  }
})

test_that("smoothed paths match grpreg's on the stacked design", {
  data <- group_reference("data")
  table <- group_reference("smooth")
  for (rows in split(table, table[c("structure", "penalty", "lambda2")], drop = TRUE)) {
    fit <- pengroup(as.matrix(data[1:15]), data$gaussian, reference_groups, rows$penalty[1L], lambda = rows$lambda,
                    structure = rows$structure[1L], lambda2 = rows$lambda2[1L], thresh = 1e-18)
    expect_lt(max(abs(t(fit$beta) - rows[-(1:4)])), 1e-6, label = toString(rows[1L, 1:3]))
  }
})

test_that("every fit is stationary", {
  cases <- expand.grid(
    family = families, penalty = c("grLasso", "grMCP", "grSCAD"), structure = c("none", "smooth", "spline"),
    is_wide = c(FALSE, TRUE), stringsAsFactors = FALSE
  )
  for (seed in seq_len(nrow(cases))) {
    case <- cases[seed, ]
    shape <- if (case$is_wide) list(n = 40L, sizes = c(5, 8, 1, 50, 7))
    data <- do.call(grouped_data, c(list(seed, case$family), shape))
    withr::local_seed(seed)
    weights <- stats::runif(length(data$y), 0.2, 2)
    offset <- stats::rnorm(length(data$y), 0, 0.2)
    fit <- pengroup(
      data$x, data$y, replace(data$group, data$group == 3L, sample(c(0L, 3L), 1L)), case$penalty, case$family,
      case$structure, if (case$structure != "none") 10^stats::runif(1L, -2, 2), sample(ncol(data$x)),
      alpha = sample(c(1, 1, 0.6), 1L), standardize = sample(c(TRUE, FALSE), 1L), weights = weights, offset = offset,
      nlambda = 30L, thresh = 1e-18, warn = FALSE
    ) |> expect_no_warning()
    expect_gt(length(fit$lambda), 2L)
    expect_lt(group_violation(fit, data$x, data$y, weights, offset), 1e-6, label = toString(case))
  }
})

test_that("the default tolerance holds where screening, and the solver without a Gram matrix, are at work", {
  data <- grouped_data(1L, "binomial", 120L, rep(10L, 150L))
  for (lambda2 in c(0, 3)) {
    fit <- pengroup(data$x, data$y, data$group, "grLasso", "binomial", "smooth", lambda2, lambda.min.ratio = 0.01)
    expect_lt(group_violation(fit, data$x, data$y), sqrt(1e-10 * fit$nulldev / 120 / 4))
  }
})

test_that("a smoothed path finishes where the unsmoothed trends separate the classes", {
  sim <- sim_pengroup(150L, seed = 1L)
  left_out <- c(9, 14, 17, 28, 35, 36, 48, 52, 55, 60, 65, 66, 70, 79, 85, 87, 92, 98, 104, 112, 118, 120, 121, 123,
                125, 127, 131, 141, 143, 148)
  expect_no_warning(pengroup(sim$x[-left_out, ], sim$y[-left_out], sim$group, "grMCP", "binomial", "spline", 5,
                             nlambda = 20L, warn = FALSE))
})

test_that("gel and cMCP solve their equations", {
  cases <- expand.grid(family = families, penalty = c("gel", "cMCP"), alpha = c(1, 0.5), stringsAsFactors = FALSE)
  for (seed in seq_len(nrow(cases))) {
    case <- cases[seed, ]
    data <- grouped_data(seed, case$family, 150L)
    fit <- pengroup(data$x, data$y, data$group, case$penalty, case$family, alpha = case$alpha, thresh = 1e-18)
    expect_length(fit$lambda, 100L)
    expect_lt(within_group_violation(fit, data$x, data$y), 1e-6, label = toString(case))
  }
})

test_that("the first group enters just below the top of the grid", {
  data <- grouped_data(2L, "poisson")
  fit <- function(...) pengroup(data$x, data$y, data$group, "grMCP", "poisson", "spline", 2, thresh = 1e-18, ...)
  top <- fit(nlambda = 1L)$lambda
  expect_equal(unname(predict(fit(lambda = top * (1 + c(1e-6, -1e-6))), type = "ngroups")), 0:1)
})

test_that("without a group penalty the fit is glm's, or a smoothing ridge", {
  for (family in families) {
    data <- grouped_data(3L, family, 200L)
    fit <- pengroup(data$x, data$y, data$group, family = family, lambda = 0, thresh = 1e-18)
    peer <- stats::glm(data$y ~ data$x, family = family, epsilon = 1e-14)
    expect_equal(unname(coef(fit)), unname(coef(peer)), tolerance = 1e-6)
    expect_equal(c(AIC(fit), BIC(fit), deviance(fit)), c(AIC(peer), BIC(peer), deviance(peer)))
    expect_equal(residuals(fit), unname(residuals(peer)), tolerance = 1e-6)
  }
  x <- scale(data$x, scale = FALSE)
  rough <- matrix(sin(seq_len(5L * ncol(x))), 5L)
  fit <- pengroup(x, data$y, rep(1, ncol(x)), structure = list(rough), lambda2 = 0.3, lambda = 0, standardize = FALSE)
  ridge <- solve(crossprod(x) / 200 + 0.6 * crossprod(rough), crossprod(x, data$y) / 200)
  expect_equal(unname(coef(fit)[-1L]), drop(ridge), tolerance = 1e-4)
})

test_that("groups of one give penglm's lasso", {
  data <- grouped_data(4L, "binomial")
  fit <- pengroup(data$x, data$y, family = "binomial", lambda = c(0.1, 0.03), thresh = 1e-18)
  peer <- penglm(data$x, data$y, "binomial", lambda = fit$lambda, thresh = 1e-18)
  expect_equal(unname(fit$beta), unname(as.matrix(coef(peer))), tolerance = 1e-6)
})

test_that("copies share equally, and a constant column is 0 unless it has neighbours", {
  data <- grouped_data(5L, sizes = c(4L, 3L))
  fit <- function(x, group, ...) coef(pengroup(x, data$y, group, lambda = 0.02, thresh = 1e-18, ...))[-1L]
  plain <- fit(data$x, data$group)
  copied <- fit(cbind(data$x, 10 * data$x[, 1L], 7, 7, 8), c(data$group, data$group[1L], 1L, 3L, 3L))
  expect_equal(unname(copied[1:8]), unname(c(plain[1L] / 2, plain[-1L], plain[1L] / 20)), tolerance = 1e-6)
  expect_identical(unname(copied[9:11]), c(0, 0, 0))
  smooth <- fit(cbind(data$x[, 1L], 7, data$x[, 2L]), rep(1, 3L), structure = "smooth", lambda2 = 1)
  expect_true(smooth[[2L]] != 0)
  expect_equal(smooth[[2L]], mean(smooth[-2L]))
})

test_that("the scale and the mean of the columns do not matter", {
  data <- grouped_data(6L)
  fitted <- function(x, ...) pengroup(x, data$y, data$group, nlambda = 10L, thresh = 1e-18, ...)$linear.predictors
  scales <- 10^seq(-100, 100, length.out = ncol(data$x))
  expect_equal(fitted(sweep(data$x, 2L, scales, `*`)), fitted(data$x), tolerance = 1e-6)
  expect_equal(fitted(data$x + 1e8), fitted(data$x), tolerance = 1e-6)
  smoothed <- function(x) fitted(x, structure = "spline", lambda2 = 2)
  expect_equal(smoothed(sweep(data$x, 2L, 10^(c(-100, 100, 0, 3, 50)[data$group]), `*`)), smoothed(data$x))
})

test_that("weights are repeated rows, and rows with missing values can be dropped", {
  data <- grouped_data(7L, "poisson")
  weights <- rep_len(0:2, 80L)
  fit <- function(x, y, ...) pengroup(x, y, data$group, "SCAD", "poisson", "smooth", 1, thresh = 1e-18, ...)$beta
  rows <- rep(1:80, weights)
  expect_equal(fit(data$x, data$y, weights = weights), fit(data$x[rows, ], data$y[rows]), tolerance = 1e-6)
  expect_warning(dropped <- fit(replace(data$x, 3L, NA), data$y, na.action = na.omit), "Dropped 1 of 80")
  expect_equal(dropped, fit(data$x[-3L, ], data$y[-3L]))
})

test_that("groups may be text, factors or named, and a frame's or a formula's are its terms", {
  data <- grouped_data(8L)
  colnames(data$x) <- paste0("c", seq_along(data$group))
  fit <- function(group, ...) pengroup(data$x, data$y, group, nlambda = 5L, thresh = 1e-18, ...)$beta
  expected <- fit(data$group)
  expect_equal(fit(letters[data$group]), expected)
  expect_equal(fit(factor(data$group, 7:1)), expected, tolerance = 1e-6)
  expect_equal(fit(rev(stats::setNames(factor(data$group), colnames(data$x)))), expected)
  expect_equal(fit(letters[data$group], group.multiplier = c(e = 5, a = 1, b = 2, c = 3, d = 4)),
               fit(data$group, group.multiplier = 1:5))

  formula <- pengroup(breaks ~ wool * tension, warpbreaks, lambda = c(2, 1))
  x <- stats::model.matrix(~ wool * tension, warpbreaks)
  expect_identical(levels(formula$group), c("wool", "tension", "wool:tension"))
  expect_equal(formula$beta, pengroup(x[, -1L], warpbreaks$breaks, attr(x, "assign")[-1L], lambda = c(2, 1))$beta)
  by_term <- pengroup(breaks ~ wool * tension, warpbreaks, group = c(0, 2, 1))
  expect_identical(as.integer(by_term$group), c(1L, 3L, 3L, 2L, 2L))
  expect_equal(predict(formula, warpbreaks[1:2, ]), formula$linear.predictors[1:2, ], ignore_attr = TRUE)
})

test_that("thresholding zeroes small groups and keeps the rest, and the mean of eta", {
  data <- grouped_data(9L, "binomial")
  fit <- function(...) pengroup(data$x, data$y, data$group, family = "binomial", lambda = 0.01, ...)
  plain <- fit()
  cut <- fit(threshold = 0.5)
  spreads <- vapply(1:5, function(g) stats::sd(data$x %*% (coef(plain)[-1L] * (data$group == g))), 0)
  expect_equal(c(plain$group.norm), spreads * sqrt(79 / 80))
  kept <- spreads >= 0.5 * max(spreads)
  expect_true(any(spreads[!kept] > 0))
  expect_equal(coef(cut)[-1L], coef(plain)[-1L] * kept[data$group])
  expect_equal(mean(cut$linear.predictors), mean(plain$linear.predictors))
  expect_equal(cut$deviance, -2 * sum(stats::dbinom(data$y, 1L, stats::plogis(cut$linear.predictors), log = TRUE)))
})

test_that("a path ends at its limits, and says so where it fails", {
  data <- grouped_data(10L, "binomial", 40L, rep(6L, 10L))
  fit <- function(...) pengroup(data$x, data$y, data$group, family = "binomial", ...)
  expect_identical(sum(predict(fit(gmax = 2), type = "ngroups") > 2L), 1L)
  expect_identical(sum(predict(fit(dfmax = 20), type = "nvars") > 20L), 1L)
  expect_identical(fit(gmax = 2.9)$lambda, fit(gmax = 2)$lambda)
  expect_identical(fit(dfmax = 17.9)$lambda, fit(dfmax = 17)$lambda)
  expect_warning(saturated <- fit("grMCP", lambda.min.ratio = 1e-3), "saturated|separation")
  expect_lte(max(saturated$dev.ratio), 0.99)
  expect_warning(fit(maxit = 1, thresh = 1e-18), "did not converge")
  counts <- data.frame(y = c(0, 0, 0, 2, 1, 4, 3, 5, 2), level = gl(3L, 3L))
  for (start in c(0.1, 0.2)) {
    expect_warning(pengroup(y ~ level, counts, family = "poisson", lambda = c(start, 0)), "no finite optimum")
  }
})

test_that("bad input is refused by name", {
  data <- grouped_data(11L, "binomial")
  refused <- function(pattern, ..., x = data$x, y = data$y, group = data$group) {
    expect_error(pengroup(x, y, group, ...), pattern, class = "nativepen_input_error")
  }
  refused("group: has length 3, but x has 18 columns", group = 1:3)
  refused("group: the value for column 2 is missing", group = replace(data$group, 2L, NA))
  refused("group: .*nothing is penalised", group = 0 * data$group)
  refused("group.multiplier: has length 2", group.multiplier = 1:2)
  refused("group.multiplier: must be 0 or more", group.multiplier = c(1, -1, 1, 1, 1))
  refused("group.multiplier: leaves no penalised", group.multiplier = rep(0, 5L))
  refused("position: has length 2", position = 1:2)
  refused("position: .* are tied", position = rep(1, 18L), structure = "smooth", lambda2 = 1)
  refused("structure: has length 2", structure = list("smooth", "none"), lambda2 = 1)
  refused("structure: the matrix for group \"1\" has 2 columns", structure = diag(2L), lambda2 = 1)
  refused("structure: must be one of", structure = "wiggly", lambda2 = 1)
  refused("lambda2: is needed", structure = "smooth")
  refused("lambda2: is above 0, but", lambda2 = 1)
  refused("lambda2: must be one number", structure = "smooth", lambda2 = 1:2)
  refused("lambda2: .*negative", structure = "smooth", lambda2 = -1)
  refused("lambda2: gel and cMCP cannot", penalty = "gel", structure = "smooth", lambda2 = 1)
  refused("gamma: ", penalty = "grSCAD", gamma = 2)
  refused("alpha: ", alpha = 0)
  refused("threshold: ", threshold = 2)
  refused("penalty: \"gBridge\" is not supported", penalty = "gBridge")
  refused("y: has 1 column, but a survival outcome has 2", family = "cox")
  refused("y: has 1 negative count", family = "poisson", y = replace(data$y, 1L, -1))
  refused("y: has 2 columns", y = cbind(data$y, data$y))
  refused("Did you mean lambda", lamda = 1)
  refused("group: the unpenalised columns separate y", family = "binomial", x = cbind(data$y, data$x),
          group = c(0, data$group))
})

test_that("a spline over many decades solves its stacked least-squares problem", {
  sim <- sim_penglm(60, 20, seed = 1)
  position <- 10^seq(0, 7, length.out = 20)
  gaps <- diff(position) / mean(diff(position))
  rough <- diff(diff(diag(20)) / gaps) / sqrt((gaps[-1] + gaps[-19]) / 2)
  stacked <- rbind(sqrt(2 * 0.1 * 60) * rough, scale(sim$x, scale = FALSE))
  expected <- qr.coef(qr(stacked, LAPACK = TRUE), c(numeric(18), sim$y - mean(sim$y)))
  fit <- pengroup(sim$x, sim$y, rep(1, 20),
    structure = "spline", lambda2 = 0.1, lambda = 0, position = position, standardize = FALSE, thresh = 1e-18
  )
  expect_equal(coef(fit)[-1], expected, tolerance = 1e-5, ignore_attr = TRUE)
})

test_that("values named by group are matched however the numbers are spelt, or refused", {
  sim <- sim_penglm(60, 12, seed = 1)
  group <- rep(1:3, each = 4) * 1e5
  fit <- pengroup(sim$x, sim$y, group, group.multiplier = setNames(1:3, c(3e5, 2e5, 1e5)))
  expect_equal(fit$group.multiplier, 3:1, ignore_attr = TRUE)
  expect_error(pengroup(sim$x, sim$y, group, group.multiplier = c(a = 1, b = 2, c = 3)), "no value for group")
})

test_that("constant columns do not count toward a group's size in cMCP", {
  sim <- sim_penglm(60, 12, seed = 1)
  group <- rep(1:3, each = 4)
  padded <- pengroup(cbind(sim$x, 1, 1, 1, 1), sim$y, c(group, 1, 1, 1, 1), "cMCP")
  expect_equal(padded$linear.predictors, pengroup(sim$x, sim$y, group, "cMCP")$linear.predictors, tolerance = 1e-8)
})

test_that("a score that is only rounding gives the null fit alone, with a warning", {
  data <- grouped_data(1L)
  y <- stats::residuals(stats::lm(data$y ~ data$x))
  expect_warning(fit <- pengroup(data$x, y, data$group), "No penalised column is correlated")
  expect_equal(fit$lambda, 0)
  expect_length(pengroup(data$x, y + 1e-7 * data$y, data$group, nlambda = 5L)$lambda, 5L)
  expect_length(pengroup(data$x, data$y, data$group, group.multiplier = rep(1e15, 5L), nlambda = 5L)$lambda, 5L)
})

test_that("a smoothed group whose scales hide a direction draws a warning", {
  data <- grouped_data(2L, sizes = c(5L, 5L))
  fit <- function(x) pengroup(x, data$y, data$group, structure = "spline", lambda2 = 1, nlambda = 3L)
  scaled <- function(factor) sweep(data$x, 2L, replace(rep(1, 10L), match(2L, data$group), factor), `*`)
  expect_warning(fit(scaled(1e9)), "group \"2\" differ so much in scale")
  expect_equal(expect_no_warning(fit(scaled(1e4)))$group.multiplier[["2"]], sqrt(5))
})

test_that("a factor of structures keeps its names", {
  sim <- sim_penglm(50, 6, seed = 1)
  structure <- factor(c(b = "smooth", a = "none"))
  fit <- pengroup(sim$x, sim$y, rep(c("a", "b"), each = 3), structure = structure, lambda2 = 1, nlambda = 3)
  expect_identical(fit$structure, c(a = "none", b = "smooth"))
})
