# CPU seconds (user and system) on one thread, and memory, for penodds.

# The median over rounds in which the calls take turns. A quick call is repeated, since the clock is coarse.
cpu_seconds <- function(calls, rounds = 5) {
  once <- function(call, repeats) sum(system.time(for (i in seq_len(repeats)) call())[1:2]) / repeats
  repeats <- vapply(calls, function(call) ceiling(0.2 / max(once(call, 1), 0.002)), 0)
  apply(replicate(rounds, mapply(once, calls, repeats)), 1, median)
}

# The growth of a fresh process's peak resident memory over one default fit. Only Linux reports it.
peak_megabytes <- function(n) {
  if (!file.exists("/proc/self/status")) return(NA)
  worker <- parallel::makePSOCKcluster(1)
  on.exit(parallel::stopCluster(worker))
  measure <- function(n) {
    peak <- function() as.numeric(gsub("\\D", "", grep("^VmHWM", readLines("/proc/self/status"), value = TRUE))) / 1024
    data <- nativepen::sim_penodds(n, seed = 1)
    before <- peak()
    nativepen::penodds(data$x, data$y, threads = 1)
    peak() - before
  }
  environment(measure) <- globalenv()
  parallel::clusterCall(worker, measure, n)[[1]]
}

beside_timereg <- function() {
  if (!requireNamespace("timereg", quietly = TRUE)) return(cat("timereg is not installed, so it is left out.\n"))
  data <- nativepen::sim_penodds(2000, beta = c(-0.7, 0, 0, -0.7, 0, 0, -0.7, 0, 0, 0), seed = 1)
  frame <- data.frame(time = data$y[, 1], status = data$y[, 2], data$x)
  formula <- reformulate(names(frame)[-(1:2)], quote(Event(time, status)), env = asNamespace("timereg"))
  ours <- function() nativepen::penodds(data$x, data$y, "none", threads = 1)
  theirs <- function() timereg::prop.odds(formula, frame, n.sim = 0)
  seconds <- cpu_seconds(list(ours, theirs), rounds = 3)
  cat(sprintf(
    "n = 2000, p = 10: penodds %.4f s, timereg %s %.2f s, ratio %.0f\n",
    seconds[1], utils::packageVersion("timereg"), seconds[2], seconds[2] / seconds[1]
  ))
  fit <- ours()
  cat(sprintf("The estimates differ by at most %.3f standard errors\n", max(abs(coef(fit) - theirs()$gamma) / fit$se)))
}

speed_tables <- function() {
  beside_timereg()
  rows <- lapply(c(100, 500, 1000, 10000, 30000, 100000), function(n) {
    data <- nativepen::sim_penodds(n, seed = 1)
    fit <- function(penalty) function() nativepen::penodds(data$x, data$y, penalty, threads = 1)
    seconds <- cpu_seconds(list(fit("none"), fit("adaptive")))
    data.frame(
      n = as.integer(n), method = fit("none")()$method, unpenalised = seconds[1], default = seconds[2],
      ratio = seconds[2] / seconds[1], peak_mb = peak_megabytes(n)
    )
  })
  print(do.call(rbind, rows), digits = 3, row.names = FALSE)
}
