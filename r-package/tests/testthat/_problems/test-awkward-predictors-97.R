# Extracted from test-awkward-predictors.R:97

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "nativepen", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
data <- make_data(p = 4)
x <- data$x
y <- data$y
frame <- as.data.frame(x)
with_column <- function(column) replace(frame, "extra", list(column))
with_y <- function(x) list(x = x, y = y)
group <- rep_len(c("b", "B", "a", "b", "\u00e9"), 100)
dummies <- cbind(x, extraa = group == "a", extrab = group == "b", "extra\u00e9" = group == "\u00e9")

# test -------------------------------------------------------------------------
training <- with_column(factor(group))
fit <- penglm(training, y)
expected <- predict(fit, training)
rows <- which(group %in% c("a", "b"))
for (column in list(group[rows], factor(group[rows], c("b", "unseen", "a")))) {
    new <- replace(training[rows, ], "extra", list(column))
    expect_identical(unname(predict(fit, new)), unname(expected[rows, ]))
  }
expect_identical(predict(fit, cbind(day = Sys.Date(), rev(training))), expected)
