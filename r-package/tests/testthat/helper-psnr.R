# Outcomes in stages, drawn without the package: correlated columns with unequal means and scales.
make_stages <- function(n = 300, p = 8, stages = 3, seed = 1, lost = 0) {
  withr::local_seed(seed)
  z <- matrix(rnorm(n * p), n) + 0.4 * rnorm(n)
  y <- matrix(NA_real_, n, stages)
  met <- rep(TRUE, n)
  for (m in seq_len(stages)) {
    y[met, m] <- rbinom(n, 1, plogis(0.8 + z[, 1] - 0.8 * z[, min(m + 1, p)]))[met]
    met <- y[, m] %in% 1 & runif(n) >= lost
  }
  x <- sweep(sweep(z, 2, runif(p, 0.5, 3), "*"), 2, rnorm(p), "+")
  colnames(x) <- paste0("x", seq_len(p))
  list(x = x, y = y, passed = rowSums(y, na.rm = TRUE))
}

column_spreads <- function(x) {
  sqrt(colMeans(scale(x, scale = FALSE)^2))
}

# The objective of ?psnr and the largest miss of its stationarity conditions, from the coefficients alone.
audit_cell <- function(fit, x, y, which, coefficients = coef(fit, which)) {
  cell <- fit$grid[which, ]
  scales <- if (fit$standardize) column_spreads(x) else 1
  b <- coefficients[-1, , drop = FALSE] * scales
  side <- 2 * y - 1
  margin <- side * cbind(1, x) %*% coefficients
  log_chance <- if (fit$link == "logit") plogis(margin, log.p = TRUE) else pnorm(margin, log.p = TRUE)
  slope <- side * if (fit$link == "logit") plogis(-margin) else exp(dnorm(margin, log = TRUE) - log_chance)
  slope[is.na(y)] <- 0
  score <- crossprod(scale(x, scale = FALSE), slope) / scales / nrow(x)

  rho <- function(t) log2(1 + t / (t + fit$tau))
  rho_slope <- function(t) fit$tau / (log(2) * (t + fit$tau) * (2 * t + fit$tau))
  u <- abs(b)
  joined <- cbind(0, u[, -ncol(u), drop = FALSE]) + fit$a * u
  bend <- fit$a * rho_slope(joined) - rho_slope(u) + cbind(rho_slope(joined)[, -1, drop = FALSE], 0)
  threshold <- fit$penalty.factor * (cell$lambda1 + cell$lambda2 * bend)
  miss <- ifelse(b == 0, abs(score) - threshold, abs(score - sign(b) * threshold))
  varies <- apply(!is.na(y), 2, function(met) apply(x[met, , drop = FALSE], 2, var) > 0)
  penalty <- sum(fit$penalty.factor * (cell$lambda1 * u + cell$lambda2 * (rho(joined) - rho(u))))
  loglik <- sum(log_chance, na.rm = TRUE)
  c(
    miss = max((miss * scales / column_spreads(x))[varies], abs(colMeans(slope))), loglik = loglik,
    objective = penalty - loglik / nrow(x)
  )
}

audit_grid <- function(fit, x, y) {
  as.data.frame(t(vapply(seq_len(nrow(fit$grid)), audit_cell, numeric(3), fit = fit, x = x, y = y)))
}

make_trial <- function(n = 900, seed = 1) {
  withr::local_seed(seed)
  trial <- data.frame(
    arm = factor(sample(c("placebo", "low", "high"), n, TRUE), c("placebo", "low", "high")),
    bmi = rnorm(n, 28, 4), age = rnorm(n, 30, 5), smokes = rbinom(n, 1, 0.3)
  )
  chance <- plogis(0.6 - (trial$age - 30) / 8 + (trial$arm == "high") * (0.3 + (trial$bmi - 28) / 3))
  list(x = trial, y = rbinom(n, 1, chance) * (1 + rbinom(n, 1, chance)))
}
