# Cross-validated fits to the Mayo Clinic's trial in primary biliary cholangitis, printed beside glmnet's.
# Usage: Rscript examples/demo.R FOLDER, where FOLDER receives the plots.

suppressPackageStartupMessages(library(nativepen))
if (!requireNamespace("glmnet", quietly = TRUE)) stop("This demo needs the package glmnet.", call. = FALSE)

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1) stop("Usage: Rscript examples/demo.R FOLDER", call. = FALSE)
dir.create(folder, showWarnings = FALSE, recursive = TRUE)

options(warn = 1)

heading <- function(text) cat("\n== ", text, " ==\n", sep = "")

# glmnet 5 takes its tolerance in `control`, and glmnet 4 as an argument.
cv_glmnet <- function(..., thresh) {
  if ("control" %in% names(formals(glmnet::glmnet))) {
    glmnet::cv.glmnet(..., control = list(thresh = thresh))
  } else {
    glmnet::cv.glmnet(..., thresh = thresh)
  }
}

print_beside <- function(ours, theirs) {
  numbers <- function(cv) {
    c(lambda.min = cv$lambda.min, lambda.1se = cv$lambda.1se, `least CV loss` = min(cv$cvm), coef(cv)[, 1])
  }
  table <- cbind(nativepen = numbers(ours), glmnet = numbers(theirs))
  cat("\nBeside glmnet, with the coefficients that are not zero at lambda.1se:\n")
  print(round(table[rowSums(table != 0) > 0, ], 6))
  cat("Largest difference:", format(max(abs(table[, 1] - table[, 2])), digits = 2), "\n")
}

save_plot <- function(name, draw) {
  path <- file.path(folder, name)
  png(path, width = 12, height = 5.5, units = "in", res = 130)
  on.exit(dev.off())
  par(mfrow = c(1, 2), mar = c(4.5, 4.5, 4.5, 1))
  draw()
  cat("Wrote", path, "\n")
}

info <- nativepen_info()
cat(sprintf("nativepen %s, instruction set: %s, threads: %d\n", info$version, info$instruction_set, info$threads))

trial <- na.omit(survival::pbc[1:312, ])
# No one in stage 1 died within five years, so as a level of its own it would have no finite odds.
trial$stage <- cut(trial$stage, c(0, 2, 3, 4), c("1-2", "3", "4"))
trial$trt <- factor(trial$trt, 1:2, c("active", "placebo"))

# Patients who left follow-up alive within five years have no known outcome.
five_years <- 5 * 365.25
followed <- trial[trial$status == 2 | trial$time >= five_years, ]
followed$outcome <- ifelse(followed$time < five_years, "dead", "alive")
death <- outcome ~ trt + age + sex + ascites + hepato + spiders + edema + stage + albumin + platelet + log(bili) +
  log(chol) + log(copper) + log(alk.phos) + log(ast) + log(trig) + log(protime)

heading("Lasso for death within five years")
set.seed(1)
lasso <- cv.penglm(death, data = followed, family = "binomial", thresh = 1e-14)
print(lasso)
x <- model.matrix(death, followed)[, -1]
set.seed(1)
print_beside(lasso, cv_glmnet(x, followed$outcome, family = "binomial", thresh = 1e-14))

heading("Elastic net for log bilirubin")
bilirubin <- update(update(death, ~ . - log(bili)), log(bili) ~ .)
set.seed(1)
net <- cv.penglm(bilirubin, data = trial, alpha = 0.5, thresh = 1e-14)
print(net)
x <- model.matrix(bilirubin, trial)[, -1]
set.seed(1)
print_beside(net, cv_glmnet(x, log(trial$bili), alpha = 0.5, thresh = 1e-14))

heading("MCP for death within five years, adjusted for treatment")
set.seed(1)
mcp <- cv.penglm(death, data = followed, family = "binomial", penalty = "MCP", unpenalized = "trt")
print(summary(mcp$fit, lambda = mcp$lambda.min))

cat("\n")
save_plot("pbc-lasso.png", function() {
  plot(lasso$fit, label = TRUE, main = "Death within five years: lasso path")
  plot(lasso, main = "Ten-fold cross-validation")
})
save_plot("pbc-elastic-net.png", function() {
  plot(net$fit, label = TRUE, main = "Log bilirubin: elastic-net path")
  plot(net, main = "Ten-fold cross-validation")
})
save_plot("pbc-mcp.png", function() {
  plot(mcp$fit, label = TRUE, main = "Death within five years: MCP path")
  plot(mfdr(mcp), type = "EF", main = "Selections expected to be false")
})
