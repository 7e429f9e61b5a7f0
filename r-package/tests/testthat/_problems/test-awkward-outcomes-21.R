# Extracted from test-awkward-outcomes.R:21

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "nativepen", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
data <- make_data(family = "binomial")
x <- data$x
y <- data$y

# test -------------------------------------------------------------------------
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
