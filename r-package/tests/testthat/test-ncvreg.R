skip_if_not_installed("ncvreg")

test_that("a script for ncvreg gives the same folds and results once it is renamed", {
  for (family in families) for (penalty in c("MCP", "SCAD")) {
    data <- make_data(200, 6, family)
    run <- function(cross_validate) {
      withr::local_seed(5)
      cv <- cross_validate(
        X = data$x, y = data$y, family = family, penalty = penalty, gamma = 8, nlambda = 20, lambda.min = 0.02,
        eps = 1e-9, max.iter = 1e6, nfolds = 5
      )
      list(cv = cv, next_draw = runif(1))
    }
    ours <- run(cv.penglm)
    theirs <- run(ncvreg::cv.ncvreg)
    expect_identical(ours$next_draw, theirs$next_draw)
    ours <- ours$cv
    theirs <- theirs$cv
    expect_equal(ours$fold, theirs$fold, tolerance = 0)
    for (field in c("lambda", "cve", "cvse", "min", "null.dev")) {
      expect_within(ours[[field]], theirs[[field]], 1e-6, field)
    }
    expect_equal(coef(ours), coef(theirs), tolerance = 1e-6)
    expect_equal(coef(ours$fit), coef(theirs$fit), tolerance = 1e-6)
    for (type in c("link", "response", if (family == "binomial") "class")) {
      expect_equal(predict(ours, data$x, type = type), predict(theirs, data$x, type = type), tolerance = 1e-6)
    }
    expect_equal(predict(ours$fit, type = "nvars"), predict(theirs$fit, type = "nvars"))
    expect_equal(predict(ours$fit, type = "vars"), predict(theirs$fit, type = "vars"))
    expect_within(as.matrix(mfdr(ours$fit)[1:3]), as.matrix(ncvreg::mfdr(theirs$fit)), 1e-5)
    expect_within(summary(ours)$r.squared, summary(theirs)$r.squared, 1e-6)
  }
})
