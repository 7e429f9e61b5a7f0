# Tables I to III of Lu and Zhang (2007). Each cell is printed as "paper / ours".

cells <- data.frame(n = c(100, 100, 200, 200), censoring = c(0.25, 0.4, 0.25, 0.4))

# Table II is averaged over the three effects.
paper <- rbind(
  mse.none = c(0.337, 0.439, 0.123, 0.163),
  mse.lasso = c(0.233, 0.336, 0.168, 0.158),
  mse.adaptive = c(0.229, 0.303, 0.115, 0.099),
  correct_zeros.lasso = c(4.0, 3.9, 3.8, 3.6),
  correct_zeros.adaptive = c(4.6, 4.4, 4.6, 4.7),
  incorrect_zeros.lasso = c(0, 0.1, 0, 0),
  incorrect_zeros.adaptive = c(0.1, 0.2, 0, 0),
  bias.lasso = c(0.243, 0.275, 0.188, 0.192),
  bias.adaptive = c(0.183, 0.207, 0.123, 0.127),
  sd.lasso = c(0.194, 0.207, 0.134, 0.148),
  sd.adaptive = c(0.240, 0.263, 0.149, 0.165),
  se.lasso = c(0.122, 0.120, 0.103, 0.109),
  se.adaptive = c(0.196, 0.203, 0.137, 0.147)
)

# A positive bias is towards 0. A dropped effect has a standard error of 0.
measure <- function(samples, ...) {
  fits <- lapply(samples, function(data) nativepen::penodds(data$x, data$y, ..., method = "laplace", threads = 1))
  truth <- samples[[1]]$beta
  effects <- truth != 0
  estimates <- vapply(fits, coef, truth)
  errors <- vapply(fits, function(fit) replace(fit$se, is.na(fit$se), 0), truth)[effects, ]
  misses <- estimates - truth
  c(
    mse = median(colSums(misses * (samples[[1]]$sigma %*% misses))),
    correct_zeros = mean(colSums(estimates[!effects, ] == 0)),
    incorrect_zeros = mean(colSums(estimates[effects, ] == 0)),
    bias = mean(-sign(truth[effects]) * misses[effects, ]),
    sd = mean(apply(estimates[effects, ], 1, sd)),
    se = mean(errors),
    coverage = mean(abs(misses[effects, ]) <= 1.96 * errors)
  )
}

simulation_tables <- function(count = 200) {
  ours <- vapply(seq_len(nrow(cells)), function(cell) {
    draw <- function(seed) nativepen::sim_penodds(cells$n[cell], cells$censoring[cell], seed = seed)
    samples <- lapply(1000 * cell + seq_len(count), draw)
    results <- cbind(
      none = measure(samples, "none"), lasso = measure(samples, "lasso"), adaptive = measure(samples),
      adaptive_by_gcv = measure(samples, criterion = "gcv")
    )
    setNames(c(t(results)), outer(colnames(results), rownames(results), function(fit, row) paste0(row, ".", fit)))
  }, numeric(28))
  printed <- paper[match(rownames(ours), rownames(paper)), ]
  table <- array(paste(ifelse(is.na(printed), "-", sprintf("%.3f", printed)), "/", sprintf("%.3f", ours)), dim(ours))
  dimnames(table) <- list(rownames(ours), sprintf("n = %d, %d%%", cells$n, 100 * cells$censoring))
  cat("Paper (50 data sets a cell) / ours (", count, ", Laplace likelihood)\n", sep = "")
  print(table, quote = FALSE, right = TRUE)
}

veteran_table <- function(seeds = 1:40) {
  lung <- survival::veteran
  lung$celltype <- relevel(lung$celltype, "large")
  fit <- function(...) nativepen::penodds(survival::Surv(time, status) ~ ., lung, ..., threads = 1)
  printed <- list(
    none = c(0.144, -0.040, 1.085, 1.202, -0.054, -0.001, -0.013, 0.013, 0.302, 0.458, 0.418, 0.447, 0.008, 0.017,
             0.015, 0.036),
    lasso = c(0, -0.061, 0.620, 0.732, -0.049, 0, 0, 0, 0, 0.048, 0.214, 0.251, 0.007, 0, 0, 0),
    adaptive = c(0, 0, 0.706, 0.841, -0.053, 0, 0, 0, 0, 0, 0.356, 0.397, 0.008, 0, 0, 0)
  )
  lambdas <- list(lasso = 0.042, adaptive = 0.017)
  numbers <- function(fit) c(coef(fit), replace(fit$se, is.na(fit$se), 0))
  shown <- function(values) sprintf("%.3f (%.3f)", values[1:8], values[9:16])
  for (penalty in names(printed)) {
    # Each of these warns that its effective sample size is small, which is the point.
    sampled <- suppressWarnings(lapply(seeds, function(seed) {
      fit(penalty, lambda = lambdas[[penalty]], method = "sampling", nsim = 500, seed = seed)
    }))
    default <- fit(penalty)
    cat("\nPenalty: ", penalty, "; median ess of 500 draws: ", signif(median(sapply(sampled, `[[`, "ess")), 2), "\n",
        sep = "")
    print(data.frame(
      paper = shown(printed[[penalty]]), sampled = shown(rowMeans(sapply(sampled, numbers))),
      default = shown(numbers(default)), row.names = names(coef(default))
    ))
  }
}
