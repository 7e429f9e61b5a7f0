test_that("an outcome that is not nested, or lacks a class, is refused by row or by stage", {
  data <- make_stages()
  refused <- function(y, ...) {
    for (fitter in c(psnr, cv.psnr, psnr_stagewise)) expect_refusal(fitter(data$x, y), "y:", ...)
  }
  with_row <- function(values) replace(data$y, cbind(7, 1:3), values)
  refused(with_row(c(1, 0, 1)), "row 7", "not nested", "stage 3")
  refused(with_row(c(1, NA, 0)), "row 7", "not nested", "stage 3")
  refused(with_row(c(NA, NA, NA)), "row 7", "stage 1", "na.omit")
  refused(with_row(c(1, 2, NA)), "row 7", "0, 1 or missing")
  refused(cbind(data$y[, 1:2], NA), "nobody", "stage 3")
  refused(cbind(data$y[, 1:2], birth = 0 * data$y[, 3]), "no passes", "stage 3", "birth")
  refused(replace(data$passed, data$passed == 2, 3), "no failures", "stage 3")
  refused(ordered(data$passed, 0:4), "no passes", "stage 4")
  refused(factor(data$passed), "order")
  refused(letters[data$passed + 1], "order")
  refused(pmin(data$passed, 1), "penglm")
  refused(replace(data$passed, 7, -1), "negative", "row 7")
  refused(replace(data$passed, 7, 1.5), "fractional", "row 7")
  refused(replace(data$passed, 7, 1e9), "at most 100", "row 7")
  refused(replace(data$passed, 7, NA), "missing", "row 7")
  refused(data$passed[-1], "length 299")
  foldid <- ifelse(data$passed == 3, 2, rep_len(1:3, 300))
  expect_refusal(cv.psnr(data$x, data$y, foldid = foldid), "fold 2", "no passes", "stage 3")
})

test_that("options that cannot be used are refused by name", {
  data <- make_trial(200)
  refused <- function(options, ...) expect_refusal(do.call(psnr, c(data, options)), ...)
  refused(list(lambda2 = Inf), "lambda2", "nested = TRUE")
  refused(list(lambda1 = -1), "lambda1", "negative")
  refused(list(a = 1), "a:")
  refused(list(tau = 0), "tau:")
  refused(list(link = "cloglog"), "link")
  refused(list(penalty.factor = numeric(5)), "penalty.factor")
  refused(list(modifiers = "bmi"), "modifiers", "treatment")
  refused(list(treatment = "dose"), "treatment", "dose")
  refused(list(treatment = "bmi"), "treatment", "0 and 1")
  refused(list(treatment = "armlow"), "treatment", "one variable")
  refused(list(treatment = "arm", modifiers = "arm"), "modifiers")
  refused(list(treatment = "arm", exclude = "arm"), "treatment", "excluded")
  refused(list(nestd = TRUE), "nested")
  expect_refusal(psnr(data$y ~ bmi - 1, data$x), "intercept")
  expect_refusal(psnr(replace(data$x, "bmi", Inf), data$y), "bmi", "infinite")
  expect_refusal(psnr_stagewise(data$x, data$y, support = matrix(TRUE, 5, 3)), "support", "3 stages")
  expect_refusal(psnr_stagewise(data$x, data$y, support = matrix(NA, 5, 2)), "support")
})

test_that("separation is an error without a penalty, and a warning with one", {
  data <- make_stages()
  x <- cbind(data$x, sure = data$passed == 3 & seq_len(300) <= 100)
  for (link in c("logit", "probit")) {
    expect_refusal(psnr(x, data$y, unpenalized = "sure", link = link), "separation", "sure", "stage 1")
    expect_refusal(psnr_stagewise(x, data$y, "mle", link = link), "separation", "stage 1")
  }
  expect_refusal(psnr_stagewise(make_stages(p = 250)$x, data$y, "adaptive"), "stage 1")
  expect_refusal(psnr_stagewise(cbind(data$x, data$x[, 1]), data$y, "mle"), "collinear")
  warnings <- capture_warnings(fit <- psnr(x, data$y, 0, 0))
  expect_match(warnings, "no finite optimum", all = FALSE)
  expect_false(fit$grid$converged)
  expect_warning(psnr(data$x, data$y, maxit = 1), "did not converge")
})

test_that("quasi-separation in pbc is named once", {
  skip_if_not_installed("survival")
  pbc <- na.omit(survival::pbc)
  x <- data.matrix(pbc[setdiff(names(pbc), c("id", "time", "status", "stage"))])
  warnings <- capture_warnings(fit <- psnr(x, pbc$stage - 1))
  expect_length(warnings, 1)
  named <- regmatches(warnings, gregexpr("[a-z]+\" in stage [1-3]", warnings))[[1]]
  separates <- sapply(1:3, function(m) {
    met <- pbc$stage >= m
    apply(x[met, ], 2, function(column) length(unique(column)) == 2 && any(table(column, pbc$stage[met] > m) == 0))
  })
  found <- which(separates & fit$beta != 0, arr.ind = TRUE)
  expect_setequal(named, paste0(rownames(found), "\" in stage ", found[, 2]))
  expect_true(all(c("hepato\" in stage 1", "ascites\" in stage 3") %in% named))
})

test_that("a treatment whose effect could not be read off the fit is refused", {
  sim <- sim_psnr(300, 9, 2, seed = 1)
  trial <- data.frame(age = sim$x[, 1], arm = rep_len(c("A", "B", "C"), 300), passed = rowSums(sim$y, na.rm = TRUE))
  expect_error(psnr(passed ~ arm * age, trial, treatment = "arm"), "arm:age.*modifiers")
  expect_error(psnr(passed ~ arm + I(age * (arm == "B")), trial, treatment = "arm"), "modifiers")
  lost <- sim$y
  lost[trial$arm == "A", 3] <- NA
  expect_error(psnr(trial[1:2], lost, treatment = "arm"), "arm \"A\" meets stage 3")
})
