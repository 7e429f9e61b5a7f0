data <- make_data(family = "binomial")
x <- data$x
y <- data$y

test_that("a binary outcome may be coded any way, and classes carry its labels", {
  labels <- c("alive", "dead")[y + 1]
  codings <- list(y == 1, as.integer(y), 2 * y + 3, labels, factor(labels, c("unused", "alive", "dead")))
  event <- predict(penglm(x, y, "binomial"), x, s = 0.02, type = "response") > 0.5
  for (coding in codings) {
    expect_same_results(list(x = x, y = coding), list(x = x, y = y), family = "binomial")
    classes <- as.character(coding[match(0:1, y)])
    expect_identical(c(predict(penglm(x, coding, "binomial"), x, s = 0.02, type = "class")), classes[event + 1])
  }
})

test_that("an outcome that does not suit the family is refused", {
  for (fitter in list(penglm, cv.penglm)) {
    expect_refusal(fitter(x, rep("dead", 100), family = "binomial"), "y", "dead")
    expect_refusal(fitter(x, replace(y, 5, 7), family = "binomial"), "y", "7")
    expect_refusal(fitter(x, replace(0 * y, 5, 1), family = "binomial"), "y")
    expect_refusal(fitter(x, cbind(replace(y, 5, -2), 1), family = "binomial"), "y", "-2")
    expect_refusal(fitter(x, factor(y)), "y")
    expect_refusal(fitter(x, rep(1, 100)), "y")
    expect_refusal(fitter(x, Sys.Date() + 1:100), "y", "Date")
    expect_refusal(fitter(x), "y")
  }
  skip_if_not_installed("survival")
  expect_refusal(penglm(x, survival::Surv(1:100, y), "binomial"), "y", "survival")
})

test_that("missing, infinite or too few values are refused in every argument, and never recycled", {
  for (name in c("y", "weights", "offset")) for (fitter in list(penglm, cv.penglm)) {
    with_value <- function(value) do.call(fitter, replace(data[c("x", "y")], name, list(value)))
    for (bad in c(NA, Inf)) expect_refusal(with_value(replace(data[[name]], c(23, 50), bad)), name, "2", "row 23")
    expect_refusal(with_value(data[[name]][1:50]), name, "50", "100")
  }
  expect_refusal(cv.penglm(x, y, foldid = 1:5), "foldid", "5", "100")
  expect_refusal(cv.penglm(x, y, foldid = replace(data$foldid, 23, NA)), "foldid", "row 23")
  expect_refusal(cv.penglm(x, y, id = 1:50), "id", "50", "100")
  expect_refusal(penglm(x, y, penalty.factor = c(1, 2)), "penalty.factor", "2", "8")
  expect_refusal(penglm(x, y, penalty.factor = c(NA, rep(1, 7))), "penalty.factor")
  expect_refusal(penglm(x, y, lambda = c(0.1, NA)), "lambda")
  fit <- penglm(x, y, offset = data$offset)
  expect_refusal(predict(fit, x), "newoffset")
  expect_refusal(predict(fit, x, newoffset = 1:2), "newoffset", "2", "100")
  expect_refusal(predict(fit, x, newoffset = replace(data$offset, 23, NA)), "newoffset", "row 23")
  expect_refusal(coef(fit, s = NA_real_), "s")
})

test_that("rows of weight 0 are as if absent, in the grid and in the folds", {
  for (penalty in c("lasso", "MCP")) {
    wide <- make_data(60, 50, "binomial")
    weights <- replace(wide$weights, seq(1, 60, by = 4), 0)
    run <- function(rows) {
      withr::local_seed(1)
      cv <- function() {
        cv.penglm(wide$x[rows, ], wide$y[rows], weights[rows], family = "binomial", penalty = penalty, keep = TRUE,
                  nlambda = 20, nfolds = 5, thresh = 1e-14)
      }
      # Wide binomial MCP paths saturate.
      suppressWarnings(cv(), classes = "nativepen_warning")
    }
    with_zeros <- run(TRUE)
    without <- run(weights > 0)
    expect_identical(with_zeros$foldid, replace(rep(NA, 60), weights > 0, without$foldid))
    expect_identical(nobs(with_zeros), 45L)
    expect_within(with_zeros$lambda, without$lambda, 1e-12)
    expect_within(with_zeros$cvm, without$cvm, 1e-6)
  }
  for (fitter in list(penglm, cv.penglm)) {
    expect_refusal(fitter(x, y, weights = replace(data$weights, 9, -1)), "weights", "row 9")
    expect_refusal(fitter(x, y, weights = rep(0, 100)), "weights")
  }
})

test_that("na.omit drops rows, says how many, and draws the folds of the rest", {
  frame <- as.data.frame(x)
  frame$x2[c(3, 10)] <- NA
  y[20] <- NA
  weights <- replace(data$weights, 30, NA)
  kept <- -c(3, 10, 20, 30)
  run <- function(...) withr::with_seed(1, cv.penglm(..., family = "binomial", penalty = "SCAD", nlambda = 10))
  expect_warning(dropped <- run(frame, y, weights, na.action = na.omit), "4", class = "nativepen_warning")
  clean <- run(frame[kept, ], y[kept], weights[kept])
  expect_identical(dropped$fit$dropped, c(3L, 10L, 20L, 30L))
  expect_identical(dropped$fold[kept], clean$fold)
  expect_within(dropped$cvm, clean$cvm, 1e-10)
  expect_output(print(dropped), "n = 96 (4 dropped", fixed = TRUE)
  expect_refusal(penglm(frame, y, na.action = na.pass), "na.action")
  expect_refusal(penglm(replace(x, 1, Inf), data$y, na.action = na.omit), "x", "infinite")

  fit <- suppressWarnings(penglm(frame, y, "binomial", penalty = "MCP", na.action = "na.omit", nlambda = 10))
  clean <- penglm(frame[-c(3, 10, 20), ], y[-c(3, 10, 20)], "binomial", penalty = "MCP", nlambda = 10)
  expect_equal(mfdr(fit), mfdr(clean))
})

test_that("separation gives finite numbers, and a warning where there is no optimum", {
  separated <- as.numeric(x[, 1] > median(x[, 1]))
  expect_true(all(is.finite(dense_coef(penglm(x, separated, "binomial")))))
  for (option in list(list(lambda = c(0.1, 0)), list(penalty = "MCP"), list(penalty = "SCAD", convention = "glmnet"))) {
    expect_warning(
      fit <- do.call(penglm, c(list(x, separated, "binomial"), option)), "separat|saturat", class = "nativepen_warning"
    )
    expect_true(all(is.finite(dense_coef(fit))))
  }
  expect_condition(penglm(x, separated, "binomial", unpenalized = "x1"), "separat", class = "nativepen_warning")
})

test_that("a rare class is spread over the folds, by a second draw if need be", {
  rare <- replace(rep("common", 100), c(5, 50), "rare")
  run <- function(...) cv.penglm(x, rare, family = "binomial", nfolds = 5, lambda = c(0.1, 0.05), keep = TRUE, ...)
  redrawn <- 0
  for (seed in 1:25) {
    expect_length(unique(run(seed = seed)$foldid[rare == "rare"]), 2)
    first_draw <- withr::with_seed(seed, sample(rep_len(1:5, 100)))
    if (anyDuplicated(first_draw[rare == "rare"])) {
      expect_warning(cv <- withr::with_seed(seed, run()), "drawn again", class = "nativepen_warning")
      expect_length(unique(cv$foldid[rare == "rare"]), 2)
      expect_identical(suppressWarnings(withr::with_seed(seed, run()))$foldid, cv$foldid)
      redrawn <- redrawn + 1
    } else {
      expect_identical(withr::with_seed(seed, run())$foldid, first_draw)
    }
  }
  expect_gt(redrawn, 0)
  expect_refusal(run(foldid = replace(data$foldid, c(5, 50), 4)), "foldid", "4", "rare")
})

test_that("s below the path, and a fit that does not converge, draw warnings", {
  fit <- penglm(x, data$offset + x[, 1], alpha = 0)
  expect_warning(last <- dense_coef(fit, s = 0), "s", class = "nativepen_warning")
  expect_identical(last, dense_coef(fit, which = length(fit$lambda)))
  expect_warning(penglm(x, y, "binomial", maxit = 20), "maxit", class = "nativepen_warning")
  messages <- capture_warnings(cv.penglm(x, y, family = "binomial", foldid = data$foldid, maxit = 20))
  expect_match(messages, "[Ff]old", all = FALSE)
})
