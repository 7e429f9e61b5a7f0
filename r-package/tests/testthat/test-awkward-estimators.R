# Awkward input to every estimator gives the clean result, or an error that names the column and the cause.

rows <- 80
folds <- rep_len(1:3, rows)
whole <- rep_len(c(-3L, 0L, 7L, 2L, -1L, 5L, 1L), rows)
labels <- rep_len(c("b", "C", "a", "b", "\u00e9"), rows)
# Light penalties, so that every column counts, solved closely, so that results can be compared.
light <- list(
  penglm = list(lambda = c(1e-3, 9e-4), foldid = folds, thresh = 1e-14),
  pengroup = list(structure = "none", nlambda2 = NULL, lambda = c(0.01, 0.009), foldid = folds, thresh = 1e-14),
  psnr = list(lambda1 = 1e-4, lambda2 = 1e-4, foldid = folds, nfolds = NULL, thresh = 1e-12),
  penodds = list(penalty = "lasso", lambda = 0.001, thresh = 1e-12),
  discnet = list(alpha = 1, nu.s = 15, lambda = 0, criterion = "bic", sigma2 = 0, thresh = 1e-12),
  smrt = list(lambda = 0.001, nperturb = 2, nperm = 2, thresh = 1e-12)
)

# An estimator with clean data, of which x is sparse enough to be stored so.
make_model <- function(case, name, options = light[[name]], y = NULL) {
  data <- case$data(rows, 4)
  if (!is.null(y)) data$y <- y
  x <- ifelse(abs(data$x) < 0.4, 0, round(data$x * 64) / 64)
  colnames(x) <- c("age", "dose", "mass", "pulse")
  fit <- function(x, y = data$y, ...) {
    case$fit(list(x = x, y = y), utils::modifyList(options, list(...), keep.null = TRUE))
  }
  clean <- fit(x)
  list(
    name = name, x = x, frame = as.data.frame(x), y = data$y, fit = fit, clean = clean, expected = predict(clean, x),
    fitted = function(x, ...) predict(fit(x, ...), x), is_validated = !is.null(options$foldid)
  )
}
awkward_models <- Map(make_model, estimator_cases, names(estimator_cases))

# Other uses of an estimator, for the tests that name them.
for (name in c("penglm cox", "pengroup cox", "discnet cv")) {
  estimator <- sub(" .*", "", name)
  is_cox <- endsWith(name, "cox")
  more <- if (is_cox) list(family = "cox") else list(criterion = "cv", foldid = folds)
  y <- if (is_cox) awkward_models$penodds$y
  awkward_models[[name]] <- make_model(estimator_cases[[estimator]], name, modifyList(light[[estimator]], more), y)
}
validated <- c("penglm", "pengroup", "psnr", "discnet cv")

for_each <- function(description, check, among = names(light)) {
  for (model in awkward_models[among]) {
    testthat::test_that(paste0(model$name, ": ", description), {
      check(model)
    })
  }
}

expect_same <- function(actual, expected) {
  testthat::expect_lte(if (length(actual) == length(expected)) max(abs(actual - expected)) else Inf, 1e-5)
}

# Unlike expect_error(), this keeps no backtrace, which would take most of this file's time.
expect_naming <- function(code, ...) {
  said <- tryCatch(paste("a result of length", length(code)), nativepen_input_error = conditionMessage)
  is_named <- !startsWith(said, "a result") && all(vapply(c(...), grepl, NA, said, fixed = TRUE))
  testthat::expect(is_named, paste("Wanted an error with", toString(c(...)), "but got", said))
}

expect_refused <- function(model, x, ...) {
  expect_naming(model$fit(x), "x: ", ...)
  expect_naming(predict(model$clean, x), "newx: ", ...)
}

with_dose <- function(model, column) replace(model$frame, "dose", list(column))
as_sparse <- function(x) methods::as(methods::as(x, "CsparseMatrix"), "generalMatrix")
rows_of <- function(value, kept) {
  if (is.list(value)) return(lapply(value, rows_of, kept))
  if (is.matrix(value)) value[kept, , drop = FALSE] else value[kept]
}
slopes <- function(fit, count) utils::tail(as.matrix(coef(fit)), count)

# Each entry, zeros too, as two halves, in falling order.
untidy <- function(x) {
  sparse <- as_sparse(x)
  sparse@x <- c(x[rep(rows:1, 2), ]) / 2
  sparse@i <- rep(rows:1 - 1L, 2 * ncol(x))
  sparse@p <- as.integer(0:ncol(x) * 2 * rows)
  sparse
}

for_each("every column counts in the clean fit", function(model) {
  for (name in colnames(model$x)) {
    expect_gt(max(abs(predict(model$clean, replace(model$frame, name, 1)) - model$expected)), 1e-3)
  }
})

for_each("a container changes nothing and is not changed", function(model) {
  x <- model$x
  containers <- list(
    model$frame, as.list(model$frame), I(x), Matrix::Matrix(x, sparse = FALSE), as_sparse(x), untidy(x),
    methods::as(x, "RsparseMatrix"), Matrix::sparseMatrix(rep(row(x), 2), rep(col(x), 2), x = rep(x / 2, 2), repr = "T")
  )
  if (requireNamespace("tibble", quietly = TRUE)) containers <- c(containers, list(tibble::as_tibble(x)))
  if (requireNamespace("data.table", quietly = TRUE)) containers <- c(containers, list(data.table::as.data.table(x)))
  for (container in containers) {
    before <- serialize(container, NULL)
    expect_same(model$fitted(container), model$expected)
    expect_identical(serialize(container, NULL), before)
  }
})

for_each("a matrix column is its columns", function(model) {
  expect_same(model$fitted(data.frame(age = model$x[, 1], rest = I(model$x[, -1]))), model$expected)
}, setdiff(names(light), "pengroup"))

for_each("a matrix column is a group", function(model) {
  x <- data.frame(first = I(model$x[, 1:3]), pulse = model$x[, 4])
  expect_same(predict(do.call(cv.pengroup, c(list(x, model$y), light$pengroup)), x), model$expected)
}, "pengroup")

for_each("sparse forms that store part of their entries are the whole matrix", function(model) {
  flags <- as_sparse(model$x > 0)
  for (x in list(flags, methods::as(flags, "nMatrix"))) expect_same(model$fitted(x), model$fitted((model$x > 0) + 0))
  square <- as_sparse(unname(model$x[1:4, ]))
  unit <- Matrix::diagN2U(Matrix::triu(square))
  for (x in list(Matrix::forceSymmetric(square), unit, Matrix::Diagonal(4))) {
    expect_same(predict(model$clean, x), predict(model$clean, as.matrix(x)))
  }
})

for_each("a malformed sparse matrix is refused", function(model) {
  broken <- function(form, part, place, value) {
    x <- methods::as(model$x, form)
    attr(x, part)[place] <- as.integer(value)
    x
  }
  faults <- list(
    broken("CsparseMatrix", "i", 3, rows), broken("CsparseMatrix", "i", 3, -1), broken("CsparseMatrix", "i", 3, NA),
    broken("CsparseMatrix", "p", 3, 1), broken("CsparseMatrix", "p", 5, 1e6), broken("RsparseMatrix", "j", 3, 1e9),
    broken("TsparseMatrix", "j", 3, 1e9)
  )
  for (x in faults) expect_refused(model, x, "malformed sparse matrix")
  expect_naming(model$fit(model$x, faults[[1]]), "y: ", "malformed sparse matrix")
})

for_each("a sparse matrix too large to make dense is refused", function(model) {
  x <- Matrix::sparseMatrix(1:4000, 1:4000, x = 1, dims = c(3e5, 4000))
  folding <- if (model$is_validated) list(foldid = rep_len(folds, 3e5))
  expect_naming(do.call(model$fit, c(list(x, rows_of(model$y, rep_len(1:rows, 3e5))), folding)), "300000 by 4000")
}, c("psnr", "penodds", "discnet", "smrt"))

for_each("whole numbers and flags are their values", function(model) {
  expected <- model$fitted(with_dose(model, whole + 0))
  columns <- list(whole, structure(whole + 0, labels = c(none = 0), class = "labelled"))
  if (requireNamespace("bit64", quietly = TRUE)) columns <- c(columns, list(bit64::as.integer64(whole)))
  for (column in columns) expect_same(model$fitted(with_dose(model, column)), expected)
  expect_same(model$fitted(with_dose(model, whole > 0)), model$fitted(with_dose(model, (whole > 0) + 0)))
})

for_each("labels become dummies and are matched by label", function(model) {
  withr::local_options(contrasts = c("contr.sum", "contr.poly"))
  levels <- c("C", "a", "b", "\u00e9")
  expected <- model$fitted(unname(cbind(model$x[, -4], outer(labels, levels[-1], "=="))))
  for (column in list(labels, ordered(labels, c("none", levels)))) {
    x <- replace(model$frame, "pulse", list(column))
    fit <- model$fit(x)
    expect_same(predict(fit, x), expected)
  }
  kept <- labels %in% c("a", "b")
  for (column in list(labels[kept], factor(labels[kept], c("b", "unseen", "a")))) {
    expect_same(predict(fit, replace(x[kept, ], "pulse", list(column))), rows_of(expected, kept))
  }
  expect_naming(predict(fit, replace(x, "pulse", list(replace(labels, 17, "novel")))), "pulse", "novel", "row 17")
})

for_each("a mark for missing among labels gets a warning", function(model) {
  for (column in list(c("yes", "no", "n/a"), factor(c("yes", "no", "")), factor(c("0", "1", "?")))) {
    expect_warning(model$fit(with_dose(model, column[whole %% 3 + 1])), "dose.*not as missing")
  }
})

for_each("classes as text are never misread numbers or missing values", function(model) {
  ill <- model$x[, 1] > rep_len(c(-1, 1, 0), rows)
  fitted <- function(labels) {
    y <- labels[ill + 1]
    if (model$name == "smrt") model$fitted(model$x, list(ill = y)) else model$fitted(model$x, y, family = "binomial")
  }
  expected <- fitted(0:1)
  for (labels in list(c("0", "1"), c("+", "-"), factor(c("done", "n/a")))) expect_same(fitted(labels), expected)
  for (labels in list(c("0", "n/a"), c("yes", "NA"), c("1", "lost"), c("9", "10"), c("-1", "+1"))) {
    expect_naming(fitted(labels), "y: ", labels[2], "a factor")
  }
  for (labels in list(factor(c("0", "n/a")), factor(c("yes", "")), c("yes", "Yes"))) {
    expect_warning(fitted(labels), "^y: .*fitted as")
  }
}, c("penglm", "pengroup", "smrt"))

for_each("a column that is neither numbers nor labels is refused", function(model) {
  columns <- list(
    "n/a" = replace(whole, 17, "n/a"), "1,5" = replace(whole, 17, "1,5"), " 3" = replace(whole, 17, " 3"),
    id1 = paste0("id", 1:rows), "60 kg" = paste(60 + 1:rows %% 15, "kg"), Date = as.Date("2020-01-01") + 1:rows,
    difftime = as.difftime(whole, units = "days"), complex = whole * 1i, list = I(as.list(whole))
  )
  for (cause in names(columns)) expect_refused(model, with_dose(model, columns[[cause]]), "dose", cause)
  expect_refused(model, as.matrix(with_dose(model, columns[["n/a"]])), "matrix of text", "dose", "n/a")
})

for_each("a missing or infinite predictor is located", function(model) {
  for (cell in c(NA, NaN, -Inf)) {
    x <- replace(model$x, rows + 17, cell)
    cause <- if (is.na(cell)) "1 missing value" else "1 infinite value"
    for (container in list(x, as_sparse(x))) expect_refused(model, container, "dose", cause, "row 17")
  }
})

row_arguments <- list(
  "penglm cox" = c("weights", "offset", "strata", "foldid", "id"),
  "pengroup cox" = c("weights", "offset", "strata", "foldid", "id"),
  psnr = c("foldid", "id"), penodds = "offset", "discnet cv" = c("offset", "foldid", "id"), smrt = "z"
)
row_faults <- list(
  "1 missing" = replace(folds, 17, NA), "1 infinite" = replace(folds, 17, Inf), "n/a" = replace(folds, 17, "n/a"),
  "40" = folds[1:40]
)
for_each("every argument with a value for each row is checked", function(model) {
  for (name in row_arguments[[model$name]]) {
    for (cause in names(row_faults)) {
      given <- replace(list(foldid = NULL), name, row_faults[cause])
      expect_naming(do.call(model$fit, c(list(model$x), given)), paste0(name, ": "), cause)
    }
  }
}, names(row_arguments))

for_each("offsets and covariates are checked at prediction", function(model) {
  name <- if (model$name == "smrt") "z" else "offset"
  fit <- do.call(model$fit, stats::setNames(list(model$x, folds / 10), c("x", name)))
  faults <- c(row_faults, list(needed = NULL))
  for (cause in names(faults)) {
    given <- stats::setNames(faults[cause], paste0("new", name))
    expect_naming(do.call(predict, c(list(fit, model$x), given)), paste0("new", name, ": "), cause)
  }
}, setdiff(names(light), "psnr"))

for_each("incomplete rows are dropped on request", function(model) {
  x <- replace(model$x, rows + 17, NA)
  folding <- if (model$is_validated) list(foldid = folds[-17])
  clean <- do.call(model$fit, c(list(x[-17, ], rows_of(model$y, -17)), folding))
  for (container in list(x, as_sparse(x))) {
    expect_warning(fit <- model$fit(container, na.action = na.omit), "Dropped 1 of 80")
    expect_same(predict(fit, model$x), predict(clean, model$x))
  }
})

for_each("new columns are matched by name", function(model) {
  x <- model$x
  for (new in list(cbind(day = Sys.Date(), rev(model$frame)), cbind(1, x[, 4:1]), as_sparse(x[, 4:1]), unname(x))) {
    expect_same(predict(model$clean, new), model$expected)
  }
  for (row in list(x[7, , drop = FALSE], rev(x[7, ]), model$frame[7, ], as_sparse(x)[7, , drop = FALSE])) {
    expect_same(predict(model$clean, row), rows_of(model$expected, 7))
  }
  expect_naming(predict(model$clean, x[, -2]), "newx", "dose")
  expect_naming(predict(model$clean, unname(x)[, -2]), "newx", "3 columns", "4")
})

for_each("odd names come back unchanged, and repeated ones predict only in their order", function(model) {
  x <- model$x
  colnames(x) <- c(iconv("gr\u00f6\u00dfe", "UTF-8", "latin1"), "", "%s `a`", "{0}")
  fit <- model$fit(x)
  expect_identical(rownames(slopes(fit, 4)), colnames(x))
  expect_same(predict(fit, x[, 4:1]), model$expected)
  colnames(x) <- c("a", "a", "b", "c")
  fit <- model$fit(x)
  expect_same(predict(fit, x), model$expected)
  expect_naming(predict(fit, x[, 4:1]), "repeated")
})

for_each("one column works and none does not", function(model) {
  expect_same(model$fitted(model$x[, 1]), model$fitted(model$frame[1]))
  expect_refused(model, model$x[0, ], "no rows")
  expect_refused(model, model$x[, 0], "no columns")
})

for_each("constant columns get 0, or in smrt have no effect to test", function(model) {
  for (container in c(identity, as_sparse)) {
    x <- container(cbind(model$x, same = 0.1, none = 0))
    if (model$name == "smrt") {
      expect_naming(model$fit(x), "same", "constant")
    } else {
      fit <- model$fit(x)
      expect_true(all(slopes(fit, 2) == 0))
      expect_same(predict(fit, x), model$expected)
    }
  }
})

for_each("a factor with one level is a constant column", function(model) {
  x <- cbind(model$frame, site = factor("here", c("away", "here")))
  if (model$name == "smrt") return(expect_naming(model$fit(x), "site", "constant"))
  expect_same(model$fitted(x), model$expected)
})

for_each("a whole group of constant columns gets 0", function(model) {
  fit <- function(x, group) get(model$name)(x, model$y, group = group, alpha = 1, lambda = 0.01, thresh = 1e-12)
  x <- cbind(model$x[, 1:2], same = 0.1, seven = 7, model$x[, 3:4])
  padded <- fit(x, c(1, 1, 2, 2, 3, 3))
  expect_true(all(slopes(padded, 4)[1:2] == 0))
  expect_same(predict(padded, x), predict(fit(model$x, c(1, 1, 3, 3)), model$x))
}, c("pengroup", "discnet"))

with_column_of_first_fold <- function(model, elsewhere) cbind(model$x, rare = elsewhere + (folds == 1) * whole)
estimator_of <- function(model) get(paste0(if (model$is_validated) "cv.", model$name))

for_each("a column that is constant in a training fold leaves no trace of rounding", function(model) {
  scores <- function(x) if (model$name == "discnet cv") model$fit(x)$tuning$cvm else model$fit(x)$cvm
  expected <- scores(with_column_of_first_fold(model, 0))
  expect_true(is.finite(min(expected)))
  x <- with_column_of_first_fold(model, 0.1)
  for (container in list(x, as_sparse(x))) expect_same(scores(container), expected)
}, validated)

for_each("a column that is constant in an outer training fold is ignored there", function(model) {
  held_out <- function(x) {
    group <- if (model$name == "pengroup") c(1, 1, 1, 2, 2)[seq_len(ncol(x))]
    options <- utils::modifyList(light[[model$name]], list(foldid = NULL, group = group, seed = 1))
    checked <- do.call(validate_fit, c(list(estimator_of(model), x, model$y, outer.foldid = folds), options))
    rows_of(checked$link, folds == 1)
  }
  x <- with_column_of_first_fold(model, 0.1)
  if (model$name == "smrt") return(expect_warning(held_out(x), "1 of 3 replicates failed.*constant"))
  expect_same(held_out(x), held_out(model$x))
})

# The copy is in a group of its own, as the original is.
with_copy <- function(model) cbind(model$x[, 4:1], twin = model$x[, 1])
allowing_collinear_refit <- function(code) {
  withCallingHandlers(code, warning = function(said) {
    if (startsWith(conditionMessage(said), "The refit leaves out")) invokeRestart("muffleWarning")
  })
}

for_each("a copy of a column changes no prediction of the lasso, and in smrt is named", function(model) {
  x <- with_copy(model)
  if (model$name == "smrt") return(expect_naming(model$fit(x), "twin", "collinear"))
  fitted <- if (model$name == "psnr") function(x) model$fitted(x, lambda2 = 0) else model$fitted
  expect_same(allowing_collinear_refit(fitted(x)), fitted(x[, 1:4]))
})

for_each("copies share equally in the elastic net", function(model) {
  fit <- allowing_collinear_refit(model$fit(with_copy(model), alpha = 0.5, lambda = c(0.02, 0.01)))
  shares <- utils::tail(as.matrix(coef(fit, s = 0.01)), 2)
  expect_gt(shares[1], 0.1)
  expect_same(shares[1], shares[2])
}, c("penglm", "pengroup", "discnet"))

# A survival model's linear predictor has no intercept to absorb a shift.
centred <- function(values) scale(values, scale = FALSE)

for_each("a full set of dummies spans what the usual set does", function(model) {
  x <- unname(cbind(model$x[, 1:3], diag(3)[whole %% 3 + 1, ]))
  if (model$name == "smrt") return(expect_naming(model$fit(x), "column 6", "collinear"))
  faint <- if (model$name == "psnr") list(lambda1 = 0, lambda2 = 0) else list(lambda = c(2e-8, 1e-8))
  fitted <- function(x) centred(do.call(model$fitted, c(list(x), faint)))
  expect_same(allowing_collinear_refit(fitted(x)), fitted(x[, 1:5]))
})

for_each("the scale and origin of a column do not matter", function(model) {
  moved <- t(t(model$x) * c(1e-100, 1e100, 1e-8, 1) + c(0, 0, 0, 2^30))
  for (x in list(moved, as_sparse(moved))) expect_same(centred(model$fitted(x)), centred(model$expected))
})

for_each("an outcome may be a matrix or a frame, of one column if it is a vector", function(model) {
  frame <- as.data.frame(if (is.matrix(model$y)) unclass(model$y) else model$y)
  for (y in list(frame, as.matrix(frame))) expect_same(model$fitted(model$x, y), model$expected)
})

for_each("an unusable outcome is refused", function(model) {
  with_first <- function(change) {
    if (is.list(model$y)) return(replace(model$y, 1, list(change(model$y[[1]]))))
    if (is.matrix(model$y)) data.frame(time = change(model$y[, 1]), status = model$y[, 2]) else change(model$y + 0)
  }
  expect_naming(model$fit(model$x, rows_of(model$y, -1)), "y: ", "79")
  expect_naming(model$fit(model$x, with_first(function(y) replace(y, 17, Inf))), "y: ", "infinite", "row 17")
  expect_naming(model$fit(model$x, with_first(function(y) replace(y, 17, "n/a"))), "y: ", "n/a")
  expect_naming(model$fit(model$x, with_first(function(y) as.Date("2020-01-01") + y)), "y: ", "Date")
  # In smrt a missing outcome leaves the row out of that outcome alone.
  if (model$name != "smrt") {
    expect_naming(model$fit(model$x, with_first(function(y) replace(y, 17, NA))), "y: ", "1 missing", "row 17")
  }
})

for_each("survival outcomes take any usual form", function(model) {
  time <- model$y[, 1]
  event <- model$y[, 2]
  for (y in list(survival::Surv(time, event + 1), data.frame(died = event, days = time), unname(cbind(time, event)))) {
    expect_same(model$fitted(model$x, y), model$expected)
  }
  expect_naming(model$fit(model$x, survival::Surv(replace(time, 17, -1), event)), "y: ", "negative", "row 17")
  expect_naming(model$fit(model$x, cbind(time, status = replace(event, 17, 2))), "y: ", "0 and 1", "row 17")
  expect_naming(model$fit(model$x, survival::Surv(time, 0 * event)), "y: ", "no events")
  at_zero <- survival::Surv(replace(time, which.min(time), 0), event)
  if (model$name != "discnet") expect_same(model$fitted(model$x, at_zero), model$expected)
  if (model$name == "discnet") expect_naming(model$fit(model$x, at_zero), "y: ", "stops at 0")
  unspent <- cbind(start = replace(0 * time, 17, time[17]), stop = time, status = event)
  expect_naming(model$fit(model$x, unspent), "y: ", if (model$name == "penodds") "3 columns" else c("start", "row 17"))
}, c("penodds", "discnet", "penglm cox", "pengroup cox"))

for_each("few events are spread over the folds", function(model) {
  y <- survival::Surv(model$y[, 1], 1:rows <= 3)
  for (seed in 1:5) {
    fitted <- model$fitted(model$x, y, foldid = NULL, nfolds = 3, seed = seed, lambda = c(0.1, 0.05))
    expect_true(all(is.finite(fitted)))
  }
  expect_naming(model$fit(model$x, y, foldid = sort(folds)), "fold 1", "no event")
}, c("penglm cox", "pengroup cox", "discnet cv"))

for_each("a Cox path that would overflow is kept so far", function(model) {
  x <- cbind(order = -rank(model$y[, 1]), model$x[, -1])
  said <- capture_warnings(fit <- model$fit(x, lambda = c(0.1, 0.01, 0)))
  expect_match(said, "path ends", all = FALSE)
  expect_true(all(is.finite(c(fit$cvm, predict(fit, x)))))
}, c("penglm cox", "pengroup cox"))

for_each("rows of weight 0 are absent", function(model) {
  kept <- 1:rows %% 7 > 0
  expected <- predict(model$fit(model$x[kept, ], model$y[kept], foldid = folds[kept]), model$x)
  for (x in list(model$x, as_sparse(model$x))) expect_same(model$fitted(x, weights = kept), expected)
  grid <- model$fit(model$x[kept, ], model$y[kept], foldid = folds[kept], lambda = NULL)$lambda
  expect_same(model$fit(model$x, weights = kept, lambda = NULL)$lambda, grid)
  for (bad in list(kept - 0.5, 0 * kept, kept[1:40])) expect_naming(model$fit(model$x, weights = bad), "weights")
}, c("penglm", "pengroup"))

for_each("an infinite penalty factor excludes, and none is recycled", function(model) {
  expect_true(all(slopes(model$fit(model$x, penalty.factor = c(1, 0, 1, Inf)), 1) == 0))
  expect_naming(model$fit(model$x, penalty.factor = 1:2), "penalty.factor", "2")
}, c("penglm", "psnr", "penodds", "discnet"))

for_each("an infinite group multiplier excludes, and none is recycled", function(model) {
  expect_same(model$fitted(model$x, group.multiplier = c(1, Inf)), model$fitted(model$x[, 1:3], group.multiplier = 1))
  expect_naming(model$fit(model$x, group.multiplier = 1:3), "group.multiplier", "3")
}, "pengroup")

for_each("an option out of range is refused with its value", function(model) {
  refused <- function(name, value) {
    expect_naming(do.call(model$fit, stats::setNames(list(model$x, value), c("x", name))), name, value)
  }
  refused(if (model$name == "psnr") "lambda1" else "lambda", -1)
  refused("thresh", -1)
  if (model$name %in% c("penglm", "pengroup", "discnet")) refused("alpha", 2)
})

for_each("unusable folds are refused", function(model) {
  expect_naming(model$fit(model$x, nfolds = 1, foldid = NULL), "nfolds", "1")
  expect_naming(model$fit(model$x, foldid = folds[1:40]), "foldid", "40")
  if (model$name == "discnet cv") return()
  given <- if (model$name == "pengroup") list(y = model$y > 0, family = "binomial") else list(y = model$y)
  expect_naming(do.call(model$fit, c(list(model$x, foldid = replace(folds, given$y == 0, 1)), given)), "fold 1")
}, validated)

# A fit's warnings and its error. If there is no error, its predictions must be finite.
what_is_said <- function(model, arguments) {
  fit_or_error <- function() tryCatch(do.call(model$fit, c(list(model$x), arguments)), error = conditionMessage)
  said <- testthat::capture_warnings(fit <- fit_or_error())
  if (is.character(fit)) return(c(said, fit))
  testthat::expect_true(all(is.finite(predict(fit, model$x))))
  said
}

for_each("separation is named, and gives no infinite number", function(model) {
  above <- model$x[, 1] > 0
  arguments <- switch(model$name,
    penglm = , pengroup = list(above, family = "binomial", lambda = c(0.1, 0.05, 0)),
    psnr = list(above * (1 + (model$x[, 2] > 0)), lambda1 = 0, lambda2 = 0),
    penodds = list(survival::Surv(exp(-model$x[, 1]), rep(1, rows)), lambda = 0),
    discnet = list(survival::Surv(2 - above, above)),
    smrt = list(list(above = above))
  )
  expect_match(what_is_said(model, arguments), "separat", all = FALSE)
  # smrt has no unpenalized, and names separation whatever the penalty.
  if (model$name == "smrt") return()
  firm <- if (model$name == "psnr") list(lambda1 = 0.01, lambda2 = 0.01) else list(lambda = c(0.1, 0.05))
  arguments[c(names(firm), "unpenalized")] <- c(firm, list(1:3))
  expect_match(what_is_said(model, arguments), "separat", all = FALSE)
})

for_each("separation ends a path whose penalty levels off", function(model) {
  for (penalty in paste0(if (model$name == "pengroup") "gr", c("MCP", "SCAD"))) {
    arguments <- list(model$x[, 1] > 0, family = "binomial", penalty = penalty, lambda = NULL, nlambda = 30)
    expect_match(what_is_said(model, arguments), "path ends.*separat", all = FALSE)
  }
}, c("penglm", "pengroup"))

for_each("a lambda beyond the path gets a warning", function(model) {
  expect_warning(predict(model$clean, model$x, s = if (model$name == "discnet") 1 else 0), "For the exact fit")
}, c("penglm", "pengroup", "penodds", "discnet"))

for_each("a fit that runs out of steps says so", function(model) {
  # One step solves a linear model.
  said <- what_is_said(model, c(maxit = 1, if (model$name == "pengroup") list(model$y > 0, family = "binomial")))
  expect_match(said, "converge", all = FALSE)
  if (model$is_validated) expect_match(said, "Fold 2.*converge", all = FALSE)
}, c("penglm", "pengroup", "psnr", "penodds"))

for_each("two classes may have any labels, and a rare one is spread over the folds", function(model) {
  fitted <- function(y, ...) model$fitted(model$x, y, family = "binomial", ...)
  ill <- model$x[, 1] > rep_len(c(-1, 1, 0), rows)
  text <- ifelse(ill, "yes", "no")
  for (y in list(ill + 0, text, factor(text, c("maybe", "no", "yes")))) expect_same(fitted(y), fitted(ill))
  expect_naming(fitted(replace(text, 17, "maybe")), "y: ", "3 classes", "maybe")
  for (seed in 1:5) expect_true(all(is.finite(fitted(1:rows <= 3, foldid = NULL, seed = seed, lambda = c(0.1, 0.05)))))
}, c("penglm", "pengroup"))

for_each("predicted classes carry labels, and other families refuse what they cannot fit", function(model) {
  fit <- model$fit(model$x, ifelse(model$x[, 1] > rep_len(c(-1, 1, 0), rows), "yes", "no"), family = "binomial")
  classes <- if (model$name == "pengroup") c(0, 1) else c("no", "yes") # As in grpreg, and in glmnet.
  expect_identical(unname(c(predict(fit, model$x, type = "class"))), classes[1 + (predict(fit, model$x) > 0)])
  expect_naming(model$fit(model$x, factor(labels), family = "gaussian"), "y: ", "gaussian", "categories")
  expect_naming(model$fit(model$x, replace(folds, 17, -1), family = "poisson"), "y: ", "negative", "row 17")
}, c("penglm", "pengroup"))

for_each("an unused level of an ordered outcome is dropped, unless it is a stage", function(model) {
  y <- ordered(c("a", "b", "c")[whole %% 3 + 1], c("a", "b", "c", "unused"))
  if (model$name == "psnr") return(expect_naming(model$fit(model$x, y), "y: ", "stage 3", "unused"))
  expect_same(model$fitted(model$x, list(grade = y)), model$fitted(model$x, list(grade = whole %% 3)))
}, c("psnr", "smrt"))

for_each("a rare stage is spread over the folds", function(model) {
  y <- ifelse(1:rows <= 3, 2, model$y > 0)
  for (seed in 1:5) expect_silent(model$fit(model$x, y, foldid = NULL, nfolds = 3, seed = seed, lambda1 = 0.05))
}, "psnr")

test_that("groups may be unsorted, have gaps, or be text", {
  model <- awkward_models$pengroup
  fitted <- function(x, group) predict(pengroup(x, model$y, group, lambda = 0.05, thresh = 1e-14), x)
  expected <- fitted(model$x[, c(1, 3, 2, 4)], c(1, 1, 2, 2))
  for (group in list(c(7, 3, 7, 3), c("b", "a", "b", "a"))) expect_same(fitted(model$x, group), expected)
  expect_naming(fitted(model$x, c(1, NA, 2, 2)), "group", "missing")
  expect_naming(fitted(model$x, 1:2), "group", "length 2")
})

for_each("a misspelt argument is refused", function(model) {
  expect_naming(model$fit(model$x, lamda = 1), "lamda")
  expect_naming(predict(model$clean, model$x, tipe = "link"), "tipe")
  for (method in c(coef, summary, print, plot, tidy, glance)) expect_naming(method(model$clean, lamda = 1), "lamda")
})

saved <- function(model, write = utils::write.csv, numbered = FALSE) {
  utils::capture.output(write(model$frame, row.names = numbered, quote = FALSE))
}
read <- function(lines, ...) utils::read.csv(text = lines, ...)

for_each("a file that was read rightly gives the clean result", function(model) {
  semicolons <- read(saved(model, utils::write.csv2), sep = ";", dec = ",")
  for (x in list(read(c(rbind(saved(model), ""))), read(gsub(",", ", ", saved(model))), semicolons)) {
    expect_same(predict(model$fit(x), model$x), model$expected)
  }
})

for_each("a file that was misread is refused, or gets a warning", function(model) {
  lines <- saved(model)
  commas <- saved(model, utils::write.csv2)
  expect_naming(model$fit(read(gsub(",", ";", lines))), "age.dose", "text")
  expect_naming(model$fit(read(commas, sep = ";")), "age", "numbers or dates as text")
  expect_naming(model$fit(read(c("Trial,,,", lines[-2]))), "Trial", "as text", "age")
  expect_naming(model$fit(read(c(lines[-2], "Total,1,2,3"))), "age", "as text", "Total")
  expect_naming(model$fit(read(c(lines[-2], ",,,"))), "age", "1 missing", "row 80")
  expect_naming(model$fit(read(paste0(lines, ","))), "\"X\"", "80 missing")
  expect_naming(model$fit(read(paste0(lines, ",")), na.action = na.omit), "\"X\"", "every row")
  first_warning <- function(x) tryCatch(model$fit(x), warning = conditionMessage, error = conditionMessage)
  expect_match(first_warning(read(saved(model, numbered = TRUE))), "\"X\" looks like row numbers")
  factors <- read(commas, sep = ";", stringsAsFactors = TRUE)
  if (model$name == "penglm") expect_match(first_warning(with_dose(model, factors$dose)), "dose.*look like numbers")
})

for_each("a formula gives the same fit, and shows the columns of a file that was misread", function(model) {
  outcome <- model$y
  left <- if (model$name == "smrt") quote(cbind(level, high)) else quote(outcome)
  formula <- stats::reformulate(colnames(model$x), left)
  fit <- function(frame) {
    data <- if (model$name == "smrt") c(frame, outcome) else frame
    more <- switch(model$name, penglm = list(family = "binomial"), pengroup = list(group = c(1, 1, 1, 2)))
    do.call(estimator_of(model), c(list(formula, data = data), more, light[[model$name]]))
  }
  clean <- fit(model$frame)
  expect_same(predict(clean, rev(model$frame)), model$expected)
  expect_naming(fit(read(gsub(",", ";", saved(model)))), "age", "The columns are \"age.dose.mass.pulse\"")
  for (cell in c("1,5", NA)) {
    dirty <- with_dose(model, if (is.na(cell)) replace(whole, 17, NA) else replace(whole, 17, cell))
    expect_naming(fit(dirty), "dose", if (is.na(cell)) "row 17" else cell)
    expect_naming(predict(clean, dirty), "dose", if (is.na(cell)) "row 17" else cell)
  }
})
