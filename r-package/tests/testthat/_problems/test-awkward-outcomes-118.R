# Extracted from test-awkward-outcomes.R:118

# setup ------------------------------------------------------------------------
library(testthat)
test_env <- simulate_test_env(package = "nativepen", path = "..")
attach(test_env, warn.conflicts = FALSE)

# prequel ----------------------------------------------------------------------
data <- make_data(family = "binomial")
x <- data$x
y <- data$y

# test -------------------------------------------------------------------------
rare <- replace(rep("common", 100), c(5, 50, 95), "rare")
run <- function(...) cv.penglm(x, rare, family = "binomial", nfolds = 5, lambda = c(0.1, 0.05), keep = TRUE, ...)
redrawn <- 0
for (seed in 1:12) {
    expect_length(unique(run(seed = seed)$foldid[rare == "rare"]), 3)
    first_draw <- withr::with_seed(seed, sample(rep_len(1:5, 100)))
    if (anyDuplicated(first_draw[rare == "rare"])) {
      expect_warning(cv <- withr::with_seed(seed, run()), "stratified", class = "nativepen_warning")
      expect_length(unique(cv$foldid[rare == "rare"]), 3)
      expect_identical(suppressWarnings(withr::with_seed(seed, run()))$foldid, cv$foldid)
      redrawn <- redrawn + 1
    } else {
      expect_identical(withr::with_seed(seed, run())$foldid, first_draw)
    }
  }
