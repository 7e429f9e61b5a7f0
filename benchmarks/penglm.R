# penglm against glmnet and ncvreg, at the peer's defaults and on the peer's grid.
#
#   ./run bench penglm [paths] [cv] [ncvreg] [tiny] [limit] [memory] [huge]
#
# With no arguments it runs every part. `paths` also draws artifacts/performance.png.
library(nativepen)

folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))
tools <- new.env()
for (file in c("accuracy.R", "designs.R", "timing.R")) sys.source(file.path(folder, "R", file), tools)

main_models <- c("gaussian", "binomial")
dense_shapes <- c("200x20000", "1000x1000", "100000x100")
sparse_shapes <- c("2000x50000s", "5000x5000s", "100000x1000s", "5000x400s")
other_shapes <- c("200x10000", "200x200", "20000x100", "500x10000s", "5000x400s")

cases <- function(...) expand.grid(..., stringsAsFactors = FALSE)
geometric_mean <- function(ratios) exp(mean(log(ratios)))

with_data <- function(fit, data, model, ...) {
  do.call(fit, c(alist(data$x, data$y), tools$model_arguments(model), list(...)))
}

tabulate_cases <- function(cases, measure) {
  table <- cbind(cases, do.call(rbind, do.call(Map, c(measure, cases))))
  print(table, digits = 3, row.names = FALSE, width = 200)
  invisible(table)
}

summarise_ratios <- function(ratios, by = rep("all", length(ratios))) {
  for (group in unique(by)) {
    own <- ratios[by == group]
    cat(sprintf("%s: geometric mean %.1f, least %.1f, of %d\n", group, geometric_mean(own), min(own), length(own)))
  }
}

# `excess` is the most by which our objective is above glmnet's, as a share of it.
one_path <- function(model, shape, rho, alpha) {
  data <- tools$design(shape, rho, model)
  race <- tools$interleave(list(
    peer = function(...) with_data(glmnet::glmnet, data, model, alpha = alpha),
    ours = function(values) with_data(penglm, data, model, alpha = alpha, lambda = values$peer$lambda, threads = 1)
  ))
  both <- lapply(race$values, function(fit) tools$objectives(data, model, fit, alpha))
  data.frame(
    peer_s = race$seconds[["peer"]], our_s = race$seconds[["ours"]],
    ratio = race$seconds[["peer"]] / race$seconds[["ours"]], fits = length(both$peer),
    excess = if (length(both$ours) == length(both$peer)) max(both$ours / both$peer - 1) else Inf
  )
}

draw_ratios <- function(table) {
  grDevices::png(file.path("artifacts", "performance.png"), 720, 400, type = "cairo")
  on.exit(grDevices::dev.off())
  models <- unique(table$model)
  is_sparse <- endsWith(table$shape, "s")
  graphics::par(mar = c(4, 7, 1, 1), las = 1)
  plot(table$ratio, match(table$model, models) + 0.3 * is_sparse - 0.15,
    log = "x", yaxt = "n", pch = ifelse(is_sparse, 1, 16), xlab = "Times as fast as glmnet", ylab = ""
  )
  graphics::axis(2, seq_along(models), models)
  graphics::abline(v = 1, lty = 2)
  graphics::legend("bottomright", c("dense", "sparse"), pch = c(16, 1), bty = "n")
}

paths <- function() {
  others <- c("poisson", "probit", "cox", "multinomial", "grouped", "mgaussian")
  table <- tabulate_cases(rbind(
    cases(rho = c(0, 0.5, 0.9), shape = dense_shapes, model = main_models, alpha = 1),
    cases(rho = 0.5, shape = dense_shapes, model = main_models, alpha = 0.5),
    cases(rho = c(0, 0.5), shape = sparse_shapes, model = main_models, alpha = 1),
    cases(rho = 0.5, shape = other_shapes, model = others, alpha = 1)
  ), one_path)
  summarise_ratios(table$ratio, table$model)
  summarise_ratios(table$ratio, ifelse(endsWith(table$shape, "s"), "sparse", "dense"))
  summarise_ratios(table$ratio)
  cat(sprintf("Objective no worse in %d of %d\n", sum(table$excess <= 1e-6), nrow(table)))
  draw_ratios(table)
}

cv <- function() {
  shapes <- c(dense_shapes, sparse_shapes[1])
  table <- tabulate_cases(cases(shape = shapes, model = main_models), function(shape, model) {
    data <- tools$design(shape, 0.5, model)
    foldid <- rep_len(1:10, nrow(data$x))
    race <- tools$interleave(list(
      peer = function(...) with_data(glmnet::cv.glmnet, data, model, foldid = foldid),
      one = function(...) with_data(cv.penglm, data, model, foldid = foldid, threads = 1),
      two = function(...) with_data(cv.penglm, data, model, foldid = foldid, threads = 2)
    ))
    data.frame(
      peer_s = race$seconds[["peer"]], our_s = race$seconds[["one"]],
      ratio = race$seconds[["peer"]] / race$seconds[["one"]], two = race$seconds[["peer"]] / race$elapsed[["two"]]
    )
  })
  summarise_ratios(c(table$ratio, table$two), rep(c("one thread", "two threads"), each = nrow(table)))
}

# A fit that ncvreg left unfinished does not count against it.
one_nonconvex_path <- function(shape, model, penalty) {
  data <- tools$design(shape, 0.5, model)
  fit <- function(fitter, ...) with_data(fitter, data, model, penalty = penalty, convex = FALSE, returnX = FALSE, ...)
  race <- tools$interleave(list(
    peer = function(...) fit(ncvreg::ncvreg),
    ours = function(values) fit(penglm, lambda = values$peer$lambda, threads = 1)
  ))
  missed <- lapply(race$values, function(fit) tools$stationarity_residuals(data, model, penalty, coef(fit), fit$lambda))
  data.frame(
    peer_s = race$seconds[["peer"]], our_s = race$seconds[["ours"]],
    ratio = race$seconds[["peer"]] / race$seconds[["ours"]],
    fits = length(missed$ours), peer_fits = length(missed$peer),
    residual = max(missed$ours), peer_residual = max(missed$peer[cumsum(race$values$peer$iter) < 10000])
  )
}

ncvreg <- function() {
  if (!requireNamespace("ncvreg", quietly = TRUE)) return(cat("ncvreg is not installed.\n"))
  shapes <- c("200x20000", "500x500", "20000x100")
  table <- tabulate_cases(cases(shape = shapes, model = main_models, penalty = c("MCP", "SCAD")), one_nonconvex_path)
  summarise_ratios(table$ratio)
}

tiny <- function() {
  tabulate_cases(cases(model = main_models), function(model) {
    data <- sim_penglm(100, 10, model, seed = 1)
    often <- function(fit) function(...) for (i in 1:1000) fit(data$x, data$y, model)
    seconds <- tools$interleave(list(peer = often(glmnet::glmnet), ours = often(penglm)), budget = 3)$seconds
    data.frame(peer_ms = seconds[["peer"]], our_ms = seconds[["ours"]], ratio = seconds[["peer"]] / seconds[["ours"]])
  })
}

# A pass is a product of x with a vector by BLAS, which memory limits.
limit <- function() {
  old <- options(matprod = "blas")
  on.exit(options(old))
  tabulate_cases(cases(shape = dense_shapes[-2], model = main_models), function(shape, model) {
    data <- tools$design(shape, 0.5, model)
    v <- rnorm(nrow(data$x))
    seconds <- tools$interleave(list(
      pass = function(...) for (i in 1:50) crossprod(data$x, v),
      path = function(...) with_data(penglm, data, model, threads = 1)
    ))$seconds / c(50, 1)
    data.frame(gb_per_s = 8e-9 * length(data$x) / seconds[["pass"]], passes = seconds[["path"]] / seconds[["pass"]])
  })
}

peak_bytes <- function(call, data, small) {
  file <- tempfile(fileext = ".rds")
  saveRDS(data, file, compress = FALSE)
  environment(call) <- globalenv() # So that it travels without the data.
  worker <- tools$start_worker(file, call, small)
  on.exit({
    parallel::stopCluster(worker)
    unlink(file)
  })
  tools$run_on(worker, call)$bytes
}

memory <- function() {
  tabulate_cases(cases(shape = dense_shapes, model = main_models), function(shape, model) {
    data <- c(tools$design(shape, 0.5, model), model = model)
    copies <- function(call) {
      peak_bytes(call, data, c(tools$design("200x20", 0, model), model = model)) / 8 / length(data$x)
    }
    data.frame(
      copies = copies(function(data) nativepen::penglm(data$x, data$y, data$model, threads = 1)),
      peer_copies = copies(function(data) glmnet::glmnet(data$x, data$y, data$model))
    )
  })
}

# The whole default path on 10 million entries, which take 120 MB.
huge <- function() {
  set.seed(1)
  x <- Matrix::sparseMatrix(sample.int(1e5, 1e7, TRUE), sample.int(1e6, 1e7, TRUE), x = rnorm(1e7), dims = c(1e5, 1e6))
  data <- list(x = x, y = as.vector(x[, 1:2000] %*% rep(c(2, -2), 1000)) + rnorm(1e5))
  fit <- function(data) nativepen::penglm(data$x, data$y, threads = 1)
  seconds <- system.time(bytes <- peak_bytes(fit, data, tools$design("200x20", 0, "gaussian")))[["elapsed"]]
  cat(sprintf("100,000 x 1,000,000: %.0f MB at the peak, and %.0f s with the worker's start\n", bytes / 1e6, seconds))
}

parts <- list(paths = paths, cv = cv, ncvreg = ncvreg, tiny = tiny, limit = limit, memory = memory, huge = huge)
asked <- commandArgs(trailingOnly = TRUE)
if (!all(asked %in% names(parts))) stop("The parts are ", toString(names(parts)), ".")
info <- nativepen_info()
cat(sprintf("nativepen %s (%s), glmnet %s\n", info$version, info$instruction_set, utils::packageVersion("glmnet")))
options(width = 200)
for (part in if (length(asked)) asked else names(parts)) {
  cat("\n", part, "\n", sep = "")
  parts[[part]]()
}
