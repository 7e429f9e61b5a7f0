# Variable selection under proportional odds in the Veterans' Administration lung cancer trial, beside Table III of
# Lu and Zhang (2007).
# Usage: Rscript examples/veteran.R FOLDER, where FOLDER receives the plots.

suppressPackageStartupMessages(library(nativepen))

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1) stop("Usage: Rscript examples/veteran.R FOLDER", call. = FALSE)
dir.create(folder, showWarnings = FALSE, recursive = TRUE)

trial <- survival::veteran
trial$celltype <- relevel(trial$celltype, "large")
fit <- penodds(survival::Surv(time, status) ~ ., data = trial)
lasso <- penodds(survival::Surv(time, status) ~ ., data = trial, penalty = "lasso")
print(summary(fit))

estimates <- cbind(
  lasso = coef(lasso), `(paper)` = c(0, -0.061, 0.620, 0.732, -0.049, 0, 0, 0),
  adaptive = coef(fit), `(paper)` = c(0, 0, 0.706, 0.841, -0.053, 0, 0, 0)
)
cat("\nBeside Table III, whose sampled likelihood and larger lambda pull its estimates towards 0:\n")
print(round(estimates, 3))
cat("The same variables are selected:", all((estimates[, c(1, 3)] == 0) == (estimates[, c(2, 4)] == 0)), "\n")

patients <- trial[rep(1, 4), ]
patients[c("celltype", "karno")] <- expand.grid(c("large", "adeno"), c(80, 40))
rownames(patients) <- paste0(patients$celltype, ", Karnofsky ", patients$karno)
cat("\nDays by which a quarter, a half and three quarters have died:\n")
print(predict(fit, patients, type = "quantile", probs = c(0.25, 0.5, 0.75)))

path <- file.path(folder, "veteran.png")
png(path, width = 12, height = 10, units = "in", res = 110)
par(mfrow = c(2, 2), mar = c(4.5, 4.5, 4.5, 1))
plot(fit, main = "Adaptive-lasso path")
plot(fit, "criterion", main = "Choice of lambda")
plot(fit, "baseline", main = "Baseline")
plot(fit, "survival", patients, xlim = c(0, 600), xlab = "Days", main = "Predicted survival")
invisible(dev.off())
cat("\nWrote", path, "\n")
