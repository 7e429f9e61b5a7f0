data <- smrt_data()
x <- data$x
y <- data$y
frame <- data.frame(x, data$z, y, site = rep_len(c("north", "east", "west"), 120))
few <- function(...) smrt(..., nperturb = 3, nperm = 3, seed = 1)

test_that("an outcome that cannot be fitted is named", {
  refused <- function(bad, ...) expect_refusal(bare_smrt(x, list(ok = y$event, `a {0} %s` = bad)), "\"a {0} %s\"", ...)
  refused(rep(2, 120), "constant")
  refused(rep(NA, 120), "missing in every row")
  refused(survival::Surv(1:120, rep(0, 120)), "censored in every row")
  refused(replace(y$level, 8, -Inf), "infinite in row 8")
  refused(survival::Surv(1:120, 1:120 + (1:120 == 4), type = "interval2"), "interval-censored in row 4")
  refused(survival::Surv(1:120, 2:121, rep(1, 120)), "counting")
  refused(factor(frame$site), "3 categories", "ordered factor")
  refused(as.character(round(y$level)), "categories")
  refused(c("9", "10")[1 + y$event], "as text", "\"10\"")
  refused(c("-2", "-1")[1 + y$event], "as text")
  refused(c("1", "n/a")[1 + y$event], "as text", "\"n/a\"")
  refused(Sys.Date() + 1:120, "Date")
  refused(y$level[-1], "length 119")
  refused(c(1:5, rep(NA, 115)), "seen in 5 rows", "more than 5")
  refused(x[, 1] > x[, 2], "completely separated")
  refused(x[, 1] - x[, 3], "completely separated")
  expect_refusal(bare_smrt(x, list(a = y$level, a = y$event)), "several outcomes", "\"a\"")
  expect_refusal(bare_smrt(x, list()), "y:")
  expect_refusal(bare_smrt(x), "y:")
})

test_that("a column that cannot be fitted is named, with the outcome", {
  expect_refusal(bare_smrt(cbind(x, odd = is.na(y$level)), y[2:1]), "x:", "\"odd\" is constant", "\"level\"")
  expect_refusal(bare_smrt(cbind(x, sum = x[, 1] + x[, 2] + 3), y), "x:", "\"sum\" is collinear", "\"level\"")
  expect_refusal(bare_smrt(x, y, 2 * x[, 3]), "\"x3\" is collinear", "covariates")
  expect_refusal(bare_smrt(x, y, cbind(one = rep(1, 120))), "z:", "\"one\" is constant")
  expect_refusal(bare_smrt(frame["site"], replace(y$event, frame$site == "west", NA)), "\"sitewest\"", "\"y1\"")
  expect_refusal(bare_smrt(replace(x, 125, NA), y), "x:", "\"x2\"", "row 5")
  expect_refusal(bare_smrt(x, y, replace(data$z, 2, Inf)), "z:", "\"age\"", "infinite")
  expect_refusal(bare_smrt(x, y, data$z[-1, ]), "z:", "119")
})

test_that("bad options are refused", {
  expect_refusal(bare_smrt(x, y, loq = list(titre = 0:1)), "loq", "\"titre\" is not an outcome")
  expect_refusal(bare_smrt(x, y, loq = list(level = c(1, 1))), "loq", "\"level\"", "increase")
  expect_refusal(bare_smrt(x, y, loq = list(level = c(NA, 1))), "loq", "increase")
  expect_refusal(bare_smrt(x, y, loq = list(level = 1)), "loq", "two numbers")
  expect_refusal(bare_smrt(x, y, loq = list(grade = 1:2)), "loq", "not numeric")
  expect_refusal(bare_smrt(x, y, loq = 0:1), "loq", "names")
  expect_refusal(bare_smrt(x, y, link = c("logit", "probit")), "link", "4 outcomes")
  expect_refusal(bare_smrt(x, y, link = "cauchit"), "link", "cauchit")
  expect_refusal(bare_smrt(x, y, perm.index = cbind(1:120, c(1, 1:119))), "perm.index", "column 2", "row 2 repeats 1")
  expect_refusal(bare_smrt(x, y, perm.index = 0:119), "perm.index", "1 to 120")
  expect_refusal(bare_smrt(x, y, perturb.weights = matrix(1, 119, 2)), "perturb.weights", "119")
  expect_refusal(bare_smrt(x, y, perturb.weights = c(NA, rep(1, 119))), "perturb.weights", "missing")
  expect_refusal(bare_smrt(x, y, lambda = -1), "lambda")
  expect_refusal(bare_smrt(x, y, lambda = 1, penalty = "none"), "lambda")
  expect_refusal(bare_smrt(x, y, lamda = 1), "Did you mean lambda")
  expect_refusal(smrt(x, y, nperm = -1), "nperm")
  expect_refusal(smrt(x, matrix(y$level, 120, 20), nperm = 1e6), "nperm", "limit")
  expect_refusal(sim_smrt(rho = -0.5), "rho")
  expect_refusal(sim_smrt(levels = 1), "levels")
  expect_refusal(sim_smrt(beta = c(1, NA)), "beta")
})

test_that("a separated effect warns and has no error, interval or p-value, while the others stand", {
  marker <- as.numeric(seq_len(120) %in% which(y$event)[1:9])
  for (link in smrt_links) {
    expect_warning(
      fit <- smrt(cbind(x, marker), y[1:2], link = link, nperturb = 19, nperm = 19, seed = 1),
      "\"event\" is partly separated by column \"marker\""
    )
    expect_identical(which(fit$separated), 10L)
    test <- smrt_test(fit)
    for (values in list(fit$se, test$p.adjusted, confint(fit)[, 1], confint(fit, type = "asymptotic")[, 2])) {
      expect_identical(unname(which(is.na(values))), 10L)
    }
    expect_false(test$reject[10])
    expect_identical(which(!is.na(fit$odds.ratio)), if (link == "logit") 1:9 else integer())
    rest <- bare_smrt(x[marker == 0, ], y$event[marker == 0], link = link)
    expect_within(cbind(fit$beta.init[1:4, 2], fit$se.init[1:4, 2]), cbind(rest$beta.init, rest$se.init), 1e-5)
  }
  expect_output(print(fit), "separated effect")
  expect_output(print(summary(fit)), "marker +event +separated")
  withr::local_pdf(NULL)
  expect_silent(list(plot(fit), plot(test)))
  expect_warning(bare_smrt(x, y[2], cbind(marker)), "z: .*\"marker\"")
})

test_that("separation is found at a factor's reference level, and in many rows", {
  withr::local_seed(1)
  many <- data.frame(dose = rnorm(30000), site = gl(3, 10000))
  event <- rbinom(30000, 1, plogis(many$dose)) * (many$site != 1)
  expect_warning(fit <- bare_smrt(many, event), "\"site2\", column \"site3\"")
  expect_identical(c(fit$separated), c(FALSE, TRUE, TRUE))
  expect_within(fit$beta.init[1], coef(glm(event ~ ., binomial, many, subset = site != 1))[["dose"]], 1e-6)
})

test_that("a permutation whose refit is separated counts against rejection", {
  moves <- cbind(1:8, c(1, 2, 3, 5, 4, 6, 7, 8))
  expect_warning(fit <- bare_smrt(1:8, c(0, 0, 0, 1, 0, 1, 1, 1), perm.index = moves), "1 of 2 permutations")
  expect_identical(list(fit$perm[2], fit$nfailed), list(Inf, c(y1 = 1L)))
})

test_that("containers, formulas and links by name give the same fit", {
  usual <- smrt_numbers(few(x, y, data$z))
  expect_identical(smrt_numbers(few(as.data.frame(x), frame[names(y)], c(data$z))), usual)
  expect_identical(smrt_numbers(few(Matrix::Matrix(x, sparse = TRUE), y, data$z)), usual)
  expect_identical(smrt_numbers(few(cbind(level, event, grade, time) ~ . - site, frame, ~age)), usual)
  expect_identical(smrt_numbers(few(cbind(level, event, grade, time) ~ x1 + x2 + x3 + x4, frame, frame["age"])), usual)
  both <- cbind(level = y$level, event = y$event)
  expect_identical(few(x, both)$beta, few(x, y[1:2])$beta)
  expect_identical(few(both ~ x1, frame)$outcomes, c("level", "event"))
  expect_identical(few(cbind(a = -level, log(age)) ~ x1, frame)$outcomes, c("a", "log(age)"))
  expect_identical(unname(few(x, y, link = c(grade = "probit"))$link), c("logit", "logit", "probit", "logit"))
  expect_identical(dim(few(x[, 1], y$level)$draws), c(1L, 1L, 3L))

  expect_refusal(few(cbind(level, event) ~ x1 + level, frame), "\"level\" is also a predictor")
  expect_refusal(few(level ~ x1 + offset(age), frame), "offset")
  expect_refusal(few(level ~ x1 - 1, frame), "intercept")
  expect_refusal(few(level ~ x1, frame, age ~ site), "z:", "left")
  expect_refusal(few(x, y, ~age), "z:", "formula")
})

test_that("digits as text keep their order, and a level that is NA is missing", {
  expect_identical(smrt_numbers(few(x, c("0", "1")[1 + y$event])), smrt_numbers(few(x, y$event)))
  for (outcome in list(y$grade, factor(y$event))) {
    holed <- replace(outcome, 1:9, NA)
    expect_identical(smrt_numbers(few(x, addNA(holed))), smrt_numbers(few(x, holed)))
    expect_identical(smrt_numbers(few(addNA(holed) ~ x1, frame)), smrt_numbers(few(x[, 1], holed)))
  }
})

test_that("na.omit drops rows for predictors and covariates, but not for outcomes", {
  holed <- transform(frame, x1 = replace(x1, 2, NA), age = replace(age, 5, NA), site = replace(site, 5, "south"))
  formula <- cbind(level, time) ~ x1 + x2:site
  expect_refusal(few(formula, holed, ~age), "missing")
  expect_warning(fit <- few(formula, holed, ~age, na.action = na.omit), "Dropped 2 of 120")
  expect_identical(smrt_numbers(fit), smrt_numbers(few(formula, holed[-c(2, 5), ], ~age)))
  expect_identical(list(fit$dropped, nobs(fit)), list(c(2L, 5L), 118L))

  given <- function(rows, ...) {
    bare_smrt(formula, holed[rows, ], ~age, perm.index = c(seq_along(rows)[-1], 1), perturb.weights = rows / 60, ...)
  }
  dropped <- suppressWarnings(given(1:120, na.action = na.omit))
  expect_identical(smrt_numbers(dropped), smrt_numbers(given((1:120)[-c(2, 5)])))
})

test_that("predictions match columns by name, and agree with one another", {
  fit <- bare_smrt(cbind(level, event, grade, time) ~ x1 + x2 + site, frame, ~ poly(age, 2), link = smrt_links)
  new <- frame[c(4, 9, 20), rev(names(frame))]
  columns <- cbind(model.matrix(~ x1 + x2 + site, frame)[, -1], poly(frame$age, 2))[c(4, 9, 20), ]
  expect_equal(predict(fit, new), columns %*% rbind(coef(fit), fit$gamma))
  for (m in 1:4) {
    cdf <- predict(fit, newdata = new, type = "cdf", outcome = m)
    expect_equal(t(apply(predict(fit, new, type = "prob", outcome = fit$outcomes[m]), 1, cumsum)), cdf)
    medians <- predict(fit, new, type = "median", outcome = m)
    expect_identical(as.character(medians), colnames(cdf)[rowSums(cdf < 0.5) + 1])
  }
  expect_identical(levels(predict(fit, new, type = "median", outcome = "grade")), levels(y$grade))
  expect_type(predict(fit, new[1, ], type = "median", outcome = "event"), "logical")
  expect_refusal(predict(fit, new, outcome = "size"), "outcome", "\"size\"")
  expect_refusal(predict(fit, new, outcome = 5), "outcome", "1 to 4")
  expect_refusal(predict(fit, new[c("x1", "x2", "site")]), "\"age\"")
  expect_refusal(predict(bare_smrt(x, y, data$z), x), "newz", "needed")
  expect_refusal(predict(bare_smrt(x, y), x, data$z), "newz", "has none")
})

test_that("tables, printing and heat maps show the fit", {
  fit <- smrt(x, y, data$z, link = c(time = "cloglog"), nperturb = 39, nperm = 39, seed = 1)
  test <- smrt_test(fit, k = 2)
  table <- tidy(fit, test, 0.8)
  expect_identical(table$estimate, fit$beta[cbind(table$term, table$outcome)])
  expect_equal(table$odds.ratio, ifelse(table$outcome == "time", NA, exp(table$estimate)))
  expect_identical(table$conf.high, unname(confint(fit, level = 0.8)[, 2]))
  expect_identical(table[names(tidy(test))], tidy(test))
  expect_identical(summary(fit)$table$p.adjusted, c(smrt_test(fit)$p.adjusted))
  expect_identical(unlist(glance(fit)[c("df", "nperm")]), c(df = sum(fit$beta != 0), nperm = 39L))
  expect_refusal(tidy(bare_smrt(x, y), test), "test")
  expect_output(print(fit), "level (logit, n = 106)", fixed = TRUE)
  expect_output(print(summary(fit)), "Odds ratio Adjusted p")
  expect_output(print(test), "k = 2")

  empty <- smrt(x, y, lambda = 1e9, nperturb = 0, nperm = 19)
  expect_output(print(summary(empty)), "No effect")
  expect_output(print(smrt_test(empty)), "Nothing is rejected")
  withr::local_pdf(NULL)
  margins <- par("mar")
  for (drawn in list(fit, test, empty, smrt_test(empty))) expect_identical(plot(drawn, all = FALSE, main = "A"), drawn)
  expect_identical(par("mar"), margins)
  expect_refusal(plot(fit, mian = "A"), "main")
})

test_that("a fit saved in format 1 still predicts and tests", {
  saved <- readRDS(test_path("saved", "smrt-1.rds"))
  expect_equal(predict(saved$fit, saved$new, type = "cdf", outcome = "grade"), saved$cdf, tolerance = 1e-12)
  expect_equal(tidy(saved$fit), saved$table, tolerance = 1e-12)
  expect_refusal(smrt_test(replace(saved$fit, "format.version", 2L)), "format version 2")
})

test_that("Ctrl-C stops the unpenalised fits and each kind of resampling", {
  skip_on_os("windows")
  process <- start_r(quote({
    small <- sim_smrt(1000, seed = 1)
    wide <- matrix(stats::rnorm(6000 * 1500), 6000)
    calls <- expression(
      smrt(wide, matrix(stats::rnorm(6000 * 8), 6000), threads = 1),
      smrt(small$x, small$y, nperturb = 1e5, threads = 2),
      smrt(small$x, small$y, nperturb = 0, nperm = 1e5, threads = 2)
    )
    for (call in calls) {
      writeLines(tryCatch({
        writeLines("started")
        eval(call)
      }, interrupt = function(condition) "interrupted"))
      Sys.sleep(0.3)
    }
    writeLines(format(dim(smrt(small$x, small$y, nperturb = 0, nperm = 2)$perm)[3]))
  }))
  withr::defer(process$kill_tree())
  for (call in 1:3) {
    expect_true(await_line(process, "started"))
    Sys.sleep(0.5)
    process$interrupt()
    expect_true(await_line(process, "interrupted", seconds = 1))
  }
  expect_identical(finish_r(process), c("2", "status 0"))
})

test_that("links may be a factor, with or without names", {
  sim <- sim_smrt(100, beta = cbind(1, 1), seed = 1)
  for (link in list(factor(c("probit", "logit")), factor(c(y2 = "logit", y1 = "probit")))) {
    expect_identical(smrt(sim$x, sim$y, link = link, nperturb = 0, nperm = 0)$link, c(y1 = "probit", y2 = "logit"))
  }
})
