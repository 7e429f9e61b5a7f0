# ./run bench psnr: the default grid against glmnet's three per-stage lasso paths, and how its cost grows with n and p.
# Times are CPU seconds (user and system) on one thread, summed over data sets, with the two packages interleaved.
library(nativepen)

cpu_seconds <- function(code) sum(system.time(code)[c("user.self", "sys.self")])

# The rows of each stage are cut out beforehand, so glmnet is not charged for the copies.
stage_data <- function(sim) {
  lapply(1:3, function(m) list(x = sim$x[!is.na(sim$y[, m]), ], y = stats::na.omit(sim$y[, m])))
}

race <- function(n, p, settings, runs, with_peer = TRUE) {
  times <- vapply(rep(settings, runs), function(setting) {
    sim <- sim_psnr(n, p, setting, seed = sample.int(1e6, 1))
    stages <- stage_data(sim)
    ours <- cpu_seconds(fit <- psnr(sim$x, sim$y, threads = 1))
    peer <- if (with_peer) cpu_seconds(for (stage in stages) glmnet::glmnet(stage$x, c(stage$y), "binomial")) else NA
    c(cells = nrow(fit$grid), psnr = ours, glmnet = peer)
  }, numeric(3))
  means <- rowMeans(times)
  data.frame(n, p, t(signif(means, 3)), ratio = round(means[["psnr"]] / means[["glmnet"]], 2))
}

# Linux can reset a process's peak of resident memory. A new process keeps earlier runs' free memory out of it.
peak_megabytes <- function(n, p) {
  if (!file.exists("/proc/self/clear_refs")) return(NA)
  code <- bquote({
    peak <- function() as.numeric(gsub("\\D", "", grep("^VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
    sim <- nativepen::sim_psnr(.(n), .(p), 2, seed = 1)
    cat(5, file = "/proc/self/clear_refs")
    before <- peak()
    fit <- nativepen::psnr(sim$x, sim$y, threads = 1)
    cat(round(peak() - before, 1))
  })
  as.numeric(system2(file.path(R.home("bin"), "Rscript"), "-", input = deparse(code), stdout = TRUE))
}

set.seed(1)
invisible(race(500, 100, 1, 1))
# With 5,000 rows, glmnet's default paths run on to a ten-thousandth of their first lambda, which takes half a minute.
results <- rbind(
  race(500, 100, 1:5, 4), race(500, 1000, 1:5, 4), race(5000, 1000, 1:5, 1, with_peer = FALSE), race(500, 10000, 1:5, 1)
)
results$x_mb <- round(8 * results$n * results$p / 2^20, 1)
results$psnr_peak_mb <- mapply(peak_megabytes, results$n, results$p)
cat("Instruction set:", nativepen_info()$instruction_set, "\n")
print(results, row.names = FALSE)
