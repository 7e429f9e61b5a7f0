skip_if_not_installed("glmnet")

variations <- function(data) {
  p <- ncol(data$x)
  factors <- rep_len(c(1, 2, 0.5), p)
  list(
    default = list(),
    `elastic net` = list(alpha = 0.4),
    weights = list(weights = data$weights),
    offset = list(offset = data$offset),
    penalty.factor = list(penalty.factor = replace(factors, c(2, 5), c(0, Inf))),
    exclude = list(exclude = c(1, 4)),
    unstandardised = list(standardize = FALSE),
    `no intercept` = list(intercept = FALSE),
    `own grid` = list(lambda = c(0.02, 0.2, 0.05, 0.1)),
    together = list(
      alpha = 0.7, weights = data$weights, offset = data$offset, penalty.factor = factors, exclude = 6, nlambda = 40
    )
  )
}

shapes <- list(tall = c(n = 150, p = 10), wide = c(n = 60, p = 90))

for (family in families) for (shape in names(shapes)) {
  data <- make_data(shapes[[shape]][["n"]], shapes[[shape]][["p"]], family)
  for (name in names(variations(data))) {
    arguments <- c(list(x = data$x, y = data$y, family = family), variations(data)[[name]])

    test_that(paste("the path and its cross-validation are glmnet's:", family, shape, name), {
      ours <- do.call(cv.penglm, c(arguments, list(foldid = data$foldid, thresh = 1e-14)))
      theirs <- tight_glmnet(glmnet::cv.glmnet, c(arguments, list(foldid = data$foldid)))
      fit <- do.call(penglm, c(arguments, thresh = 1e-14))
      expect_identical(fit$beta, ours$fit$beta)
      expect_within(log(fit$lambda), log(theirs$glmnet.fit$lambda), 1e-6)
      expect_within(dense_coef(fit), dense_coef(theirs$glmnet.fit), 1e-5)
      expect_within(fit$dev.ratio, theirs$glmnet.fit$dev.ratio, 1e-6)
      expect_equal(fit$nulldev, theirs$glmnet.fit$nulldev)
      expect_within(ours$cvm, theirs$cvm, 1e-5)
      expect_within(ours$cvsd, theirs$cvsd, 1e-5)
      expect_identical(ours$index, theirs$index)
      expect_equal(ours[c("lambda.min", "lambda.1se")], theirs[c("lambda.min", "lambda.1se")], tolerance = 1e-6)
    })
  }
}

test_that("ridge is glmnet's", {
  for (family in families) {
    arguments <- c(make_data(family = family)[c("x", "y")], family = family, alpha = 0)
    ours <- do.call(penglm, c(arguments, thresh = 1e-14))
    theirs <- tight_glmnet(glmnet::glmnet, arguments)
    expect_within(log(ours$lambda), log(theirs$lambda), 1e-6)
    expect_within(dense_coef(ours), dense_coef(theirs), 1e-5)
  }
})

test_that("set.seed() gives glmnet's folds and leaves the generator where glmnet does", {
  for (family in families) {
    arguments <- c(make_data(family = family)[c("x", "y")], family = family, keep = TRUE, nfolds = 7)
    ours <- withr::with_seed(3, list(cv = do.call(cv.penglm, c(arguments, thresh = 1e-14)), next_draw = runif(1)))
    theirs <- withr::with_seed(3, list(cv = tight_glmnet(glmnet::cv.glmnet, arguments), next_draw = runif(1)))
    expect_identical(ours$cv$foldid, theirs$cv$foldid)
    expect_identical(ours$next_draw, theirs$next_draw)
    expect_identical(ours$cv$index, theirs$cv$index)
    for (field in c("cvm", "cvsd", "fit.preval")) expect_within(ours$cv[[field]], theirs$cv[[field]], 1e-5, field)
  }
})

test_that("every measure and way of pooling is glmnet's", {
  measures <- list(gaussian = c("mse", "mae", "dev"), binomial = c("deviance", "mse", "mae", "class", "auc"))
  for (family in families) {
    data <- make_data(150, family = family)
    options <- c(lapply(measures[[family]], function(measure) list(type.measure = measure)),
                 list(list(grouped = FALSE), list(alignment = "fraction")))
    for (option in options) {
      arguments <- c(data[c("x", "y", "weights", "foldid")], family = family, nlambda = 25, option)
      ours <- do.call(cv.penglm, c(arguments, thresh = 1e-14))
      theirs <- tight_glmnet(glmnet::cv.glmnet, arguments)
      label <- paste(family, deparse(option))
      expect_within(ours$cvm, theirs$cvm, 1e-5, label)
      expect_within(ours$cvsd, theirs$cvsd, 1e-5, label)
      expect_identical(ours$index, theirs$index, label = label)
    }
  }
})

test_that("predictions have glmnet's values and shapes", {
  data <- make_data(family = "binomial")
  rownames(data$x) <- paste0("row", 1:100)
  arguments <- list(x = data$x, y = c("no", "yes")[data$y + 1], family = "binomial", offset = data$offset)
  ours <- do.call(penglm, c(arguments, thresh = 1e-14))
  theirs <- tight_glmnet(glmnet::glmnet, arguments)
  for (type in c("link", "resp", "class")) for (s in list(NULL, c(high = 0.1, low = 0.013, beyond = 9))) {
    expect_equal(
      predict(ours, data$x, s, type, newoffset = data$offset),
      predict(theirs, data$x, s, type, newoffset = data$offset),
      tolerance = 1e-6
    )
  }
  expect_s4_class(coef(ours), "dgCMatrix")
  expect_identical(dimnames(coef(ours)), dimnames(coef(theirs)))
  expect_identical(predict(ours, type = "nonzero")[-1], predict(theirs, type = "nonzero")[-1])
  fields <- c("df", "dim", "nobs", "offset", "classnames")
  expect_identical(ours[fields], theirs[fields])
  expect_within(deviance(ours), deviance(theirs), 1e-4)
})

test_that("two columns of counts are glmnet's", {
  data <- make_data(family = "binomial")
  counts <- cbind(failure = rep_len(1:3, 100) - data$y, success = data$y * rep_len(1:4, 100) + 1)
  arguments <- list(x = data$x, y = counts, family = "binomial")
  ours <- do.call(penglm, c(arguments, thresh = 1e-14))
  expect_within(dense_coef(ours), dense_coef(tight_glmnet(glmnet::glmnet, arguments)), 1e-5)
})

test_that("the adaptive lasso is ridge and then a weighted lasso, with a new pilot in each fold", {
  for (family in families) {
    data <- make_data(family = family)
    ours <- penglm(data$x, data$y, family, penalty = "adaptive", thresh = 1e-14)
    theirs <- two_step_glmnet(data$x, data$y, family)
    expect_within(log(ours$lambda), log(theirs$lambda), 1e-6)
    expect_within(dense_coef(ours), dense_coef(theirs), 1e-5)

    lambda <- c(0.1, 0.03, 0.01)
    cv <- cv.penglm(
      data$x, data$y, family = family, penalty = "adaptive", lambda = lambda, foldid = data$foldid, keep = TRUE,
      thresh = 1e-14
    )
    held_out <- data$foldid == 2
    fold <- two_step_glmnet(data$x[!held_out, ], data$y[!held_out], family, lambda = lambda)
    expect_within(cv$fit.preval[held_out, ], predict(fold, data$x[held_out, ]), 1e-5)
  }
})
