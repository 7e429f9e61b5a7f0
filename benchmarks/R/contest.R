# Times two calls on the same data, each in a fresh R process, so that neither inherits the other's memory.

# Runs in the worker. Peak memory is what Linux reports beyond the memory held just before the call.
measure_call <- function(call, data) {
  resident <- function(field) {
    status <- readLines("/proc/self/status")
    1024 * as.numeric(gsub("\\D", "", status[startsWith(status, field)]))
  }
  gc()
  has_proc <- file.exists("/proc/self/clear_refs")
  if (has_proc) writeLines("5", "/proc/self/clear_refs")
  before <- if (has_proc) resident("VmRSS")
  time <- system.time(value <- suppressWarnings(call(data)), gcFirst = FALSE)
  list(
    value = value, seconds = time[["user.self"]] + time[["sys.self"]], elapsed = time[["elapsed"]],
    bytes = if (has_proc) resident("VmHWM") - before else NA
  )
}

# A worker that holds the data, and has already loaded its packages by running `call` on a small problem.
start_worker <- function(file, call, small) {
  worker <- parallel::makeCluster(1)
  parallel::clusterCall(worker, function(file, call, small) {
    suppressWarnings(call(small))
    assign("held", readRDS(file), globalenv())
    NULL
  }, file, call, small)
  worker
}

run_on <- function(worker, call) {
  on_held_data <- function(measure, call) measure(call, get("held", globalenv()))
  parallel::clusterCall(worker, on_held_data, measure_call, call)[[1]]
}

# `peer` takes the data. `ours` takes the peer's result and returns a named list of functions of the data.
# Runs are interleaved, up to `rounds` of them while the peer has used less than `budget` seconds. Each entrant gets its
# median processor and elapsed times, and the value and the peak memory of its first run.
contest <- function(data, small, peer, ours, rounds = 5, budget = 10) {
  file <- tempfile(fileext = ".rds")
  saveRDS(data, file, compress = FALSE)
  workers <- list(peer = start_worker(file, peer, small))
  on.exit({
    lapply(workers, parallel::stopCluster)
    unlink(file)
  })
  results <- list(peer = run_on(workers$peer, peer))
  calls <- c(list(peer = peer), ours(results$peer$value))
  for (name in names(calls)[-1]) {
    workers[[name]] <- start_worker(file, calls[[name]], small)
    results[[name]] <- run_on(workers[[name]], calls[[name]])
  }
  times <- c("seconds", "elapsed")
  for (round in seq_len(rounds - 1)) {
    if (sum(results$peer$seconds) > budget) break
    for (name in names(calls)) {
      results[[name]][times] <- Map(c, results[[name]][times], run_on(workers[[name]], calls[[name]])[times])
    }
  }
  lapply(results, function(result) replace(result, times, lapply(result[times], stats::median)))
}
