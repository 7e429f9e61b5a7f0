frame <- make_frame()
new <- make_frame(15, seed = 2)
unpenalised <- function(formula, data = frame, ...) penglm(formula, data, lambda = 0, thresh = 1e-18, ...)

test_that("formulas give lm()'s columns, coefficients and predictions, whatever the contrasts", {
  formulas <- list(
    y ~ ., y ~ . - dose, y ~ . - age + age, y ~ log(age) + ., y ~ . + sex:site, y ~ .^2, y ~ (. - sex) * sex,
    y ~ age * site, y ~ site / dose, y ~ age:sex + age:sex:site, y ~ dose * sex * site, y ~ 0 + age + site + sex,
    y ~ age - 1, exp(y / 10) ~ poly(age, 2) * sex + I(dose^2), y ~ splines::ns(age, 3) + scale(dose),
    y ~ age + offset(dose) + offset(log(age)), y ~ cut(age, c(0, 45, 55, 200)) + factor(dose > 0.5)
  )
  for (formula in formulas) {
    exact <- lm(formula, frame)
    fit <- withr::with_options(list(contrasts = c("contr.sum", "contr.poly")), unpenalised(formula))
    estimates <- coef(fit)[, 1]
    if (!"(Intercept)" %in% names(coef(exact))) estimates <- estimates[-1]
    expect_equal(estimates, coef(exact), tolerance = 1e-6, label = deparse(formula))
    expect_within(predict(fit, new[-5]), predict(exact, new), 1e-6, deparse(formula))
    expect_within(predict(fit, newdata = droplevels(new[3, ])), predict(exact, new)[3], 1e-6, deparse(formula))
  }
})

test_that("a formula is the same as its frame, with data in either place and of any kind", {
  expected <- cv.penglm(frame[1:4], frame$y, seed = 1)
  expect_identical(cv.penglm(y ~ ., frame, seed = 1)$cvm, expected$cvm)
  expect_identical(coef(cv.penglm(y ~ ., data = as.list(frame), seed = 1)), coef(expected))
  expect_identical(coef(with(frame, penglm(y ~ age + dose + sex + site))), coef(expected$fit))
  numeric <- as.matrix(frame[c("age", "dose", "y")])
  expect_identical(predict(penglm(y ~ ., numeric), numeric), predict(penglm(numeric[, 1:2], frame$y), numeric))
  skip_if_not_installed("data.table")
  expect_identical(coef(penglm(y ~ ., data.table::as.data.table(frame))), coef(expected$fit))
})

test_that("weights, offsets, folds and ids are looked for in the data first", {
  frame$visit <- rep(1:30, 4)
  expected <- cv.penglm(frame[c("age", "sex")], frame$y, frame$dose, log(frame$age), id = frame$visit, seed = 1)
  cv <- cv.penglm(y ~ age + sex, frame, weights = dose, offset = log(age), id = visit, seed = 1)
  expect_identical(cv$cvm, expected$cvm)
  forward <- function(...) penglm(...)
  local({
    other <- list(dose = frame$age)
    expect_identical(coef(forward(y ~ sex, frame, weights = other$dose)), coef(penglm(y ~ sex, frame, weights = age)))
  })
})

test_that("a dot copes with thousands of columns and with any names", {
  wide <- make_data(30, 20000)
  colnames(wide$x)[1:7] <- c("a b", "`", "stop('parsed')", "", "run", "\u00e9", "...")
  table <- list2DF(c(setNames(asplit(wide$x, 2), colnames(wide$x)), list(y = wide$y)))
  fit <- penglm(y ~ . - x9, table, nlambda = 5)
  expect_identical(coef(fit), coef(penglm(wide$x[, -9], wide$y, nlambda = 5)))
  expect_identical(predict(fit, rev(table)), predict(fit, table))
})

test_that("rows are dropped only when asked, and their levels go with them", {
  frame$site <- factor(replace(as.character(frame$site), 1:2, "abroad"))
  frame$dose[1:2] <- NA
  for (formula in list(y ~ dose + site, y ~ dose + age:site, y ~ dose * site)) {
    expect_refusal(penglm(formula, frame), "data", "dose", "row 1")
    expected <- coef(penglm(formula, frame[-(1:2), ]))
    expect_warning(fit <- penglm(formula, frame, na.action = na.omit), "2", class = "nativepen_warning")
    expect_equal(coef(fit), expected)
    filled <- replace(frame, "dose", list(replace(frame$dose, 1:2, 0)))
    expect_equal(coef(penglm(formula, filled, weights = rep(0:1, c(2, 118)))), expected)
  }
  expect_refusal(penglm(log(age) ~ sex, replace(frame, "age", list(c(0, frame$age[-1])))), "log(age)", "row 1")
})

test_that("a term's label covers its columns", {
  fit <- penglm(y ~ age * site + poly(dose, 2), frame, unpenalized = c("age:site", "poly(dose, 2)"))
  always_in <- predict(fit, type = "vars", which = 1)
  expect_named(always_in, c("poly(dose, 2)1", "poly(dose, 2)2", "age:siteeast", "age:sitewest"))
  fit <- penglm(y ~ age * site, frame, penalty.factor = c("age:site" = Inf))
  expect_true(all(fit$beta[4:5, ] == 0))
})

test_that("new data must hold every variable, with known levels", {
  fit <- penglm(y ~ log(age) + dose:site, frame)
  age <- new$age
  expect_refusal(predict(fit, new[-1]), "newx", "age")
  expect_refusal(predict(fit, newdata = replace(new, "site", "south")), "newdata", "site", "south")
  expect_refusal(predict(fit, replace(new, "dose", NA_real_)), "newx", "dose")
  expect_refusal(predict(penglm(y ~ age + offset(dose), frame), new, newoffset = new$dose), "newoffset", "offset(dose)")
})

test_that("a formula that cannot be fitted says why", {
  expect_refusal(penglm(~age, frame), "outcome")
  expect_refusal(penglm(y ~ 1, frame), "no predictors")
  expect_refusal(penglm(y ~ y + age, frame), "outcome")
  expect_refusal(penglm(y ~ .), "data")
  expect_refusal(penglm(y ~ agee, frame), "agee")
  expect_refusal(penglm(y ~ . - agee, frame), "agee")
  expect_refusal(penglm(y ~ age + (1 | site), frame), "random")
  expect_refusal(penglm(y ~ age, frame$age), "data")
  expect_refusal(penglm(y ~ ., cbind(frame, age = 1)), "age")
  expect_refusal(penglm(y ~ age - 1, frame, intercept = TRUE), "intercept")
  expect_refusal(penglm(y ~ age * day, cbind(frame, day = Sys.Date())), "day", "Date")
  expect_refusal(penglm(frame[1:4], frame$y, data = frame), "data", "formula")
})

test_that("a saved fit holds the constants and functions of its formula, but not the data around it", {
  fit_inside <- function(direct) {
    clutter <- runif(1e6)
    centre <- 50
    many <- make_frame(20000)
    formula <- y ~ I(age - centre) + splines::ns(dose, 3) * sex
    if (direct) penglm(formula, many, nlambda = 5) else do.call(penglm, list(formula, many, nlambda = 5))
  }
  for (direct in c(TRUE, FALSE)) {
    fit <- fit_inside(direct)
    saved <- serialize(fit, NULL)
    expect_lt(length(saved), 20000)
    expect_identical(predict(unserialize(saved), cbind(new, centre = 0)), predict(fit, new))
  }
  halve <- function(value) value / 2
  expect_within(predict(unpenalised(y ~ halve(age)), new), predict(lm(y ~ age, frame), new), 1e-6)
})
