# ./run bench growth [name ...]: how time and memory grow at ten times the usual n, and at ten times the usual p.
#
# Each estimator runs its default tuning on one thread, in a fresh process for each size. Time is processor time, and
# memory is the rise in the peak beyond the data. Columns are independent, and the first ten have an effect.

suppressPackageStartupMessages(library(nativepen))
tools <- new.env()
for (file in c("timing.R", "designs.R")) sys.source(file.path("benchmarks", "R", file), tools)

# `needs` gives the factors that the job itself asks for: time and memory at 10 n, then time and memory at 10 p.
job <- function(estimator, n, p, model, needs, why, ..., is_sparse = FALSE) {
  list(
    estimator = estimator, n = n, p = p, model = model, needs = needs, why = why, options = list(...),
    is_sparse = is_sparse
  )
}

# The default grid ends 100 times lower for tall data than for wide, so one ratio is set for all three sizes.
path_job <- function(estimator, n, p, model, ...) {
  why <- "it reads x, n p numbers"
  job(estimator, n, p, model, c(10, 10, 10, 10), why, family = model, lambda.min.ratio = 0.05, ...)
}

jobs <- list(
  gaussian = path_job("penglm", 1000, 1000, "gaussian"),
  binomial = path_job("penglm", 1000, 1000, "binomial"),
  cox = path_job("penglm", 1000, 1000, "cox"),
  sparse = path_job("penglm", 10000, 5000, "gaussian", is_sparse = TRUE),
  pengroup = path_job("pengroup", 1000, 1000, "binomial"),
  psnr = job("psnr", 500, 1000, "stages", c(10, 10, 10, 10), "each cell of the grid reads x, n p numbers"),
  penodds = job(
    "penodds", 10000, 20, "cox", c(10, 10, 100, 10),
    "the adaptive weights and standard errors need the p x p information, a sum of n p^2 terms"
  ),
  discnet = job("discnet", 500, 150, "periods", c(10, 10, 10, 10), "each permutation and fit reads x, n p numbers"),
  smrt = job(
    "smrt", 10000, 20, "mixed", c(10, 10, 100, 10),
    "each outcome's fit, and each resample's, needs the p x p information, a sum of n p^2 terms",
    nperturb = 20, nperm = 20
  )
)

job_data <- function(job, n, p) {
  set.seed(1)
  x <- tools$predictors(n, p, 0, job$is_sparse)
  eta <- as.vector(x[, 1:10] %*% rep(c(0.5, -0.5), 5)) * if (job$is_sparse) 10 else 1
  noisy <- function() eta + rlogis(n)
  y <- switch(job$model,
    stages = (noisy() > -1) * (1 + (noisy() > -1) * (1 + (noisy() > 0))),
    periods = survival::Surv(pmin(1 + rgeom(n, plogis(eta - 2)), 10), rbinom(n, 1, 0.7)),
    mixed = list(level = noisy(), grade = ordered(findInterval(noisy(), -2:2)), high = noisy() > 0),
    tools$outcome(job$model, eta)
  )
  c(list(x = x, y = y), if (job$estimator == "pengroup") list(group = (seq_len(p) - 1) %/% 5 + 1))
}

job_call <- function(job) {
  force(job)
  function(data) {
    set.seed(1)
    do.call(getExportedValue("nativepen", job$estimator), c(data, job$options, threads = 1))
    NULL
  }
}

# Memory is that of the first run. Time is the median of up to ten runs, as many as fill half a second.
cost <- function(job, n, p) {
  file <- tempfile(fileext = ".rds")
  saveRDS(job_data(job, n, p), file, compress = FALSE)
  worker <- tools$start_worker(file, job_call(job), job_data(job, if (job$is_sparse) 1000 else 200, 10))
  on.exit({
    parallel::stopCluster(worker)
    unlink(file)
  })
  runs <- list(tools$run_on(worker, job_call(job)))
  seconds <- function() vapply(runs, `[[`, 0, "seconds")
  while (sum(seconds()) < 0.5 && length(runs) < 10) runs <- c(runs, list(tools$run_on(worker, job_call(job))))
  c(seconds = stats::median(seconds()), megabytes = runs[[1]]$bytes / 1e6)
}

growth <- function(job) {
  usual <- cost(job, job$n, job$p)
  factors <- c(cost(job, 10 * job$n, job$p), cost(job, job$n, 10 * job$p)) / usual
  cells <- sprintf("%.1f (%g)", factors, job$needs)
  names(cells) <- c("10 n: time", "memory", "10 p: time", "memory")
  c(n = job$n, p = job$p, signif(usual, 2), cells)
}

wanted <- commandArgs(trailingOnly = TRUE)
if (!all(wanted %in% names(jobs))) stop("The names are: ", toString(names(jobs)), call. = FALSE)
if (length(wanted) > 0) jobs <- jobs[wanted]
options(width = 140)
cat("Cost at the usual size, then its growth, with the growth that the job needs in brackets.\n\n")
print(do.call(rbind, lapply(jobs, growth)), quote = FALSE, right = TRUE)
cat("\n", sprintf("%s: %s.\n", names(jobs), vapply(jobs, `[[`, "", "why")), sep = "")
