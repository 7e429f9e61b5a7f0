# ./run bench psnr-table1 [data sets]: Table 1 of Bi, Feng, Li and Zhang (2022), at n = 500 with the defaults of psnr().
# Each entry is a median: false positives by stage / false negatives by stage, and the total squared error.
library(nativepen)

count <- as.integer(c(commandArgs(trailingOnly = TRUE), 100)[1])

# `paper` is the published row. `expected` is from a separate implementation of the same route, in plain C.
reference <- utils::read.csv(strip.white = TRUE, text = "
  p,    setting, rho, paper,                expected
  100,  1,       0,   0 0 1/0 0 0 1.23,     0 0 0/0 0 1 2.27
  100,  2,       0,   0 0 0/0 0 0 0.92,     0 0 0/0 0 0 1.36
  100,  3,       0,   1 1 7/0 0 0 1.47,     0 0 0/0 0 0 1.14
  100,  4,       0,   0 1 13/0 0 0 2.11,    0 0 3/0 0 0 1.01
  100,  5,       0,   1 3 8/0 0 0 2.18,     0 2 5/0 0 0 1.09
  500,  1,       0,   0 0 1/0 0 0 1.72,     0 0 1/0 0 1 3.23
  500,  2,       0,   ,                     0 0 1/0 0 0 1.73
  500,  3,       0,   0 0 6/0 0 0 2.54,     0 0 1/0 0 0 1.94
  500,  4,       0,   0 0.5 9/0 0 0 3.04,   0 0 4/0 0 0 1.77
  500,  5,       0,   0 2 5/0 0 0 3.71,     0 2 5/0 0 0 1.56
  1000, 1,       0,   0 0 1.5/0 0 0 2.02,   0 0 1/0 0 1 3.34
  1000, 2,       0,   0 0 2/0 0 0 1.52,     0 0 1/0 0 1 2.64
  1000, 3,       0,   0 0 4/0 0 1 3.19,     0 0 1/0 0 0 2.02
  1000, 4,       0,   0 1 9/0 0 0 3.50,     0 0 4/0 0 0 2.10
  1000, 5,       0,   0 2 5/0 1 0 4.21,     0 2 6/0 0 1 1.77
  100,  2,       0.5, ,                     1 0 1/0 1 2 3.3
")

medians <- function(fitter, p, setting, rho, count) {
  errors <- vapply(seq_len(count), function(seed) {
    sim <- sim_psnr(500, p, setting, rho, seed = 1000 * (p + setting) + seed)
    beta <- fitter(sim$x, sim$y)$beta
    c(colSums(beta != 0 & sim$beta == 0), colSums(beta == 0 & sim$beta != 0), sum((beta - sim$beta)^2))
  }, numeric(7))
  apply(errors, 1, stats::median)
}

entry <- function(values) {
  sprintf("%s/%s %.2f", paste(values[1:3], collapse = " "), paste(values[4:6], collapse = " "), values[7])
}

# About three standard errors over 100 data sets: 1 for a count, and 30% for the squared error.
agrees <- function(values, text) {
  target <- as.numeric(strsplit(text, "[ /]")[[1]])
  if (length(target) == 0) NA else all(abs(values[1:6] - target[1:6]) <= 1) && abs(values[7] / target[7] - 1) <= 0.3
}

ours <- Map(medians, list(psnr), reference$p, reference$setting, reference$rho, count)
options(width = 140)
print(row.names = FALSE, cbind(
  reference,
  measured = vapply(ours, entry, ""),
  as_expected = mapply(agrees, ours, reference$expected), as_paper = mapply(agrees, ours, reference$paper)
))

cat("\nThe stagewise comparators at p = 100, on the first", ceiling(count / 5), "of those data sets:\n")
comparators <- reference[reference$p == 100, c("setting", "rho")]
for (method in c("lasso", "scad")) {
  fitter <- function(x, y) suppressWarnings(psnr_stagewise(x, y, method, seed = 1))
  results <- Map(medians, list(fitter), 100, comparators$setting, comparators$rho, ceiling(count / 5))
  comparators[[method]] <- vapply(results, entry, "")
}
print(comparators, row.names = FALSE)
